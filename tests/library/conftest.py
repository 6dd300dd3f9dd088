import json
import os
import re
from pathlib import Path

import pytest

from hffavrp import read_instance
from hffavrp.cli import group
from tests.paths import HILLSIDE


@pytest.fixture
def benchmarks():
    """The public benchmark files, which are not ours to ship."""
    folder = os.environ.get("HFFAVRP_BENCHMARK_FILES")
    if not folder:
        pytest.skip("HFFAVRP_BENCHMARK_FILES does not name a folder of public benchmark files")
    return Path(folder).resolve(strict=True)


@pytest.fixture(scope="session")
def hillside():
    return read_instance(HILLSIDE)


@pytest.fixture
def write(tmp_path):
    """Put text or bytes in a scratch file, and return its path."""

    def save(content, name="file.txt"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run `hffavrp ...` in this process, in a scratch folder; return stdout (or JSON), stderr."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        group.main(list(map(str, arguments)), standalone_mode=False)
        out, err = capsys.readouterr()
        err = re.sub(r"Compiling .*\n", "", err)  # Said by whichever test compiles first.
        return json.loads(out) if "--json" in arguments else out, err

    return run
