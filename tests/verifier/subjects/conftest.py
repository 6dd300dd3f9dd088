import textwrap

import pytest

from tests.verifier.running import EXAMPLES
from verify.subjects import foreign
from verify.subjects.function import Function

PRELUDE = f"""
import os, random, signal, sys, time
sys.path.append({str(EXAMPLES)!r})
from my_distance import distance

def first(times=1):
    "True only so many times, in all processes together."
    for k in range(times):
        try:
            return open(f"once-{{k}}", "x").close() or True
        except FileExistsError:
            pass

calls = 0
def f(a, b):
    global calls
    calls += 1
    d = distance(a, b)
"""


@pytest.fixture
def written(tmp_path, monkeypatch):
    """A subject that runs `body` with the right answer in `d`, in a scratch folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(foreign, "_SOAK", 0.1)
    monkeypatch.setattr(foreign, "_PAUSE", 0)

    def write(body, **options):
        body = textwrap.indent(textwrap.dedent(body) + "\nreturn d\n", "    ")
        (tmp_path / "f.py").write_text(PRELUDE + body)
        return Function("f.py:f", **options)

    return write
