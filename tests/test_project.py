"""The project as a whole: its layers, its committed reports, its manual and its packages."""

import doctest
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from reports.index import index, questions
from tests.paths import ROOT

PAGES = [ROOT / "README.md", ROOT / "reports" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REBUILD = list(questions())
QUICK = 4  # So many commands of rebuild.sh are rerun by `make test`; all but the last two if slow.


def test_the_index_lists_every_report_that_the_script_rebuilds():
    assert (ROOT / "reports" / "README.md").read_text() == index()


def on_the_front_page(command):
    return re.findall(rf"^\$ {command}\n(.*?)^[$`]", PAGES[0].read_text(), re.M | re.S)


@pytest.mark.slow
@pytest.mark.parametrize("command", [REBUILD[0], "verify random --trials 10000"])
def test_the_front_page_shows_all_that_is_printed(command, cli):
    assert on_the_front_page(command) == [cli(*command.split()).stdout]


@pytest.mark.parametrize(
    "command",
    [*REBUILD[:QUICK], *(pytest.param(line, marks=pytest.mark.slow) for line in REBUILD[QUICK:-2])],
)
def test_a_committed_report_is_not_stale(command, cli, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    done = cli(*shlex.split(command))
    assert done.returncode == 0 and on_the_front_page(command) in ([], [done.stdout])
    fresh = {path.name: path.read_bytes() for path in (tmp_path / "reports").glob("*.*")}
    assert len(fresh) == 2
    assert fresh == {name: (ROOT / "reports" / name).read_bytes() for name in fresh}


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in p.read_text()], ids=lambda p: p.name)
def test_the_python_examples_of_the_manual(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


def test_the_notebook_guide_runs_and_draws_its_pictures(tmp_path, monkeypatch):
    pytest.importorskip("pyvrp")
    monkeypatch.chdir(ROOT)
    cells = runpy.run_path("docs/figures/notebook.py")["run"](tmp_path)
    assert len(cells["steps"]) - 1 == cells["change"].distance > 0 == cells["gaps"][-1]
    shown = re.findall(r"figures/(notebook-.*png)", (ROOT / "docs" / "notebook.md").read_text())
    assert sorted(path.name for path in tmp_path.iterdir()) == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_of_the_manual_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [title.lower().replace(" ", "-") for title in titles]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_of_the_manual_runs(page, tmp_path):
    for folder in ("examples", "verify"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    pattern = r"^(?:\$ )?((?:verify|hffavrp|g\+\+|python3) (?!.*--scheduler).*)"
    for block in re.findall(r"^```(?:sh|console)\n(.*?)^```", page.read_text(), re.M | re.S):
        for line in re.findall(pattern, block, re.M):
            done = subprocess.run(line, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path})
            assert done.returncode == line.endswith("# exits 1"), line


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_works_when_installed_outside_the_checkout(source, tmp_path):
    def run(*argv):
        return subprocess.check_output(argv, cwd=tmp_path, text=True)

    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "*.egg-info"))
        run(sys.executable, "-m", "build", "--outdir", "dist", "copy")
        (package,) = (tmp_path / "dist").glob("*.whl")
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--quiet", package)
    assert run("env/bin/hffavrp", "distance", "0 1 2 0", "0 2 1 0") == "1\n"
    document = json.loads(run("env/bin/verify", "exhaustive", "--nc", "6", "--nv", "2", "--json"))
    assert document == json.loads((ROOT / "reports" / "exhaustive-nc6-nv2.json").read_text())
    (installed,) = tmp_path.glob("env/lib/*/site-packages")
    for data in ("hffavrp/py.typed", "verify/py.typed", "verify/studies/paper/table2.csv"):
        assert (installed / data).is_file()
