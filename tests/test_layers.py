"""The floor plan: which module may import which."""

import ast
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import grimp
import networkx as nx
import pytest

from tests.paths import ROOT

PACKAGES = ("hffavrp", "verify")


@pytest.fixture(scope="module")
def imports():
    """Every import of the source, late ones and those for typing included."""
    graph = grimp.build_graph(*PACKAGES, include_external_packages=True, cache_dir=None)
    return {
        (m, other) for m in graph.modules for other in graph.find_modules_directly_imported_by(m)
    }


def lint(folder):
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_imports_go_down_the_layers():
    done = lint(ROOT)
    assert done.returncode == 0, done.stdout


def test_an_oracle_that_imports_an_algorithm_is_noticed(tmp_path):
    for package in PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package, ignore=lambda *_: ["__pycache__"])
    shutil.copy(ROOT / ".importlinter", tmp_path)
    (tmp_path / "verify" / "truth" / "cheat.py").write_text("import hffavrp.distances.measure")
    assert "shares no code with an algorithm BROKEN" in lint(tmp_path).stdout


def test_no_modules_import_each_other_in_a_circle(imports):
    # The package itself only names the public interface, and loads each name on first use.
    graph = nx.DiGraph([edge for edge in imports if edge[0] != "hffavrp"])
    assert list(nx.simple_cycles(graph)) == []


def test_only_the_commands_know_of_terminals(imports):
    terminal = ("click", "rich", "hffavrp.commands")
    users = {module for module, imported in imports if imported.startswith(terminal)}
    assert {module.split(".")[1] for module in users} == {"cli", "commands"}


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        for node in ast.parse(path.read_text("utf-8")).body
        if isinstance(node, ast.ClassDef)
    )
    assert names["Solution"] == 1 == max(names.values()), names.most_common(3)
