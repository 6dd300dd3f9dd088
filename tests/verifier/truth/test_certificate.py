import ast
import copy
import json
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hffavrp import InputError, Solution, distance, exchanges, random_solution
from tests.paths import STORED
from verify import checker
from verify.checker import check, parse
from verify.cli import verify
from verify.commands import certificate as command
from verify.truth.exchange.bfs_plain import solution_graph
from verify.truth.exchange.certificate import certify

# Written by release 0.1.0. Never regenerate it: later releases must go on accepting it.
FIXTURE = STORED / "0.1.0" / "certificate.json"
GOOD = json.loads(FIXTURE.read_text())
MOVES = GOOD["exchanges"]


def test_a_format_1_certificate_stays_valid():
    assert check(parse(FIXTURE.read_bytes())) == 5


@pytest.mark.parametrize(("nc", "nv"), [(1, 1), (1, 4), (4, 1), (3, 2), (3, 3)])
def test_every_pair_is_certified_at_its_bfs_distance(nc, nv):
    for a, lengths in nx.all_pairs_shortest_path_length(solution_graph(nc, nv)):
        for b, true in lengths.items():
            assert check(json.loads(json.dumps(certify(Solution(a), Solution(b))))) == true


def test_a_hundred_thousand_customers():
    a, b = (random_solution(100_000, 5000, seed) for seed in (1, 2))
    assert check(certify(a, b)) == distance(a, b, "on-hold")


def test_different_sizes_are_refused():
    with pytest.raises(InputError, match="different sizes"):
        certify(Solution("0 1 0"), Solution("0 1 2 0"))


LONGER = {"exchanges": [*MOVES, [1, 2], [1, 2]], "distance": 7}
TAMPERINGS = [
    (LONGER, "not shortest: 7 exchanges, but the lower bound is 5"),
    (LONGER | {"cycles": []}, "each customer once"),
    (LONGER | {"cycles": [], "paths": [[1, 3], [2], *GOOD["paths"]]}, r"paths\[0\] does not"),
    ({"cycles": [[1, 3, 2]]}, r"cycles\[0\] does not follow"),
    ({"cycles": [[1], [3], [2]]}, r"cycles\[0\] does not follow"),
    ({"cycles": [[1, 3], [2], [2]]}, "each customer once"),
    ({"cycles": [[1, 3], [2], []]}, "lists of integers"),
    ({"cycles": [[1, 3], [2], [0]]}, "each customer once"),
    ({"cycles": GOOD["cycles"] + GOOD["paths"], "paths": []}, r"cycles\[2\] does not follow"),
    ({"paths": [[4], [5, 7, 6]]}, r"paths\[1\] does not follow"),
    ({"distance": 4}, "distance is 4, with 5 exchanges"),
    ({"distance": 5.0}, "not an integer"),
    ({"exchanges": MOVES[:-1], "distance": 4}, "do not lead"),
    ({"exchanges": MOVES[::-1]}, "do not lead|equal entries"),
    ({"exchanges": [[5, 7], *MOVES]}, "equal entries"),
    ({"exchanges": [[1, 1], *MOVES]}, "equal entries"),
    ({"exchanges": [[0, 1], *MOVES]}, r"bad exchanges\[0\]"),
    ({"exchanges": [[1, 10], *MOVES]}, r"bad exchanges\[0\]"),
    ({"exchanges": [[1, -9], *MOVES[1:]]}, r"bad exchanges\[0\]"),
    ({"exchanges": [[1, 2, 3], *MOVES[1:]]}, r"bad exchanges\[0\]"),
    ({"exchanges": [[True, 2], *MOVES[1:]]}, "lists of integers"),
    ({"a": GOOD["b"]}, "do not lead|equal entries"),
    ({"a": [*GOOD["a"], 0]}, "differ in size"),
    ({"a": [0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]}, "differ in size"),
    ({"a": GOOD["a"][1:]}, "a is not of the form"),
    ({"a": [0, 0], "b": [0, 0]}, "a is not of the form"),
    ({"b": [0, 3, 3, *GOOD["b"][3:]]}, "b does not hold each"),
    ({"format": 2}, "format must be the integer 1"),
    ({"format": True}, "format must be the integer 1"),
    ({"note": "unchecked"}, "the keys must be"),
]


@pytest.mark.parametrize(("change", "reason"), TAMPERINGS)
def test_tampering_is_rejected_for_its_reason(change, reason):
    with pytest.raises(ValueError, match=reason):
        check(GOOD | change)


def test_every_change_of_one_number_is_rejected():
    def places(value):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key]) if isinstance(value[key], list) else [(value, key)]

    document = copy.deepcopy(GOOD)
    for (holder, key), wrong in product(list(places(document)), range(-12, 13)):
        right, holder[key] = holder[key], wrong
        if wrong != right:
            with pytest.raises(ValueError):
                check(document)
        holder[key] = right


def test_no_story_about_cycles_saves_a_greedy_sequence():
    a, b = Solution("0 1 2 0 0 0"), Solution("0 0 2 0 1 0")
    longer = [list(move) for move in exchanges(a, b, "simple-greedy")]
    assert len(longer) > distance(a, b)
    stories = [[], [[1]], [[2]], [[1], [2]], [[1, 2]], [[2, 1]]]
    for cycles, paths in product(stories, repeat=2):
        forged = {"exchanges": longer, "distance": len(longer), "cycles": cycles, "paths": paths}
        with pytest.raises(ValueError):
            check(certify(a, b) | forged)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 11) | st.floats() | st.text(max_size=2),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=1), inner),
    max_leaves=6,
)


@pytest.mark.parametrize("key", GOOD)
@given(value=JSON)
def test_any_other_value_is_a_value_error(key, value):
    if value != GOOD[key]:
        for document in (GOOD | {key: value}, value, {k: GOOD[k] for k in GOOD if k != key}):
            with pytest.raises(ValueError):
                check(document)


@pytest.mark.parametrize(
    "data",
    [b"", b"\xff\xfe{", b"\x80", b"[" * 200_000, b"9" * 5000, b'{"a": 1, "a": 1}'],
    ids=["empty", "cut", "binary", "deep", "huge", "repeated"],
)
def test_malformed_content_is_a_value_error(data):
    with pytest.raises(ValueError):
        check(parse(data))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(encoding):
    assert check(parse(FIXTURE.read_text().replace("\n", "\r\n").encode(encoding))) == 5


def test_the_checker_runs_alone(tmp_path):
    tree = ast.parse(Path(checker.__file__).read_text())
    imports = [ast.unparse(n) for n in ast.walk(tree) if isinstance(n, ast.Import | ast.ImportFrom)]
    assert imports == ["import json", "import sys", "from typing import Any"]
    script = shutil.copy(checker.__file__, tmp_path)
    (tmp_path / "bad.json").write_text(json.dumps(GOOD | LONGER))
    for arguments, status in ([FIXTURE], 0), (["bad.json"], 1), (["missing.json"], 2), ([], 2):
        command = [sys.executable, "-I", "-S", script, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (status, False)


def test_the_command(cli, tmp_path):
    done = cli("verify", "certificate", FIXTURE)
    assert (done.returncode, done.stdout) == (0, "Valid: the distance is 5 (nc=7, nv=3).\n")
    (tmp_path / "cut.json").write_text("{")
    done = cli("verify", "certificate", "cut.json", "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["valid"], answer["distance"]) == (1, False, None)
    assert "line 1 column 2" in answer["reason"]
    for unreadable in ("missing.json", "."):
        done = cli("verify", "certificate", unreadable)
        assert (done.returncode, done.stdout) == (2, "")
        assert f"cannot read {unreadable}" in done.stderr


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(command, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="past the limit"):
        command.certificate.main([str(FIXTURE)], standalone_mode=False)


def test_a_released_certificate_of_relocations_is_valid(capsys):
    path = STORED / "0.2.0" / "certificate.json"
    assert verify.main(["certificate", str(path)], standalone_mode=False) == 0
    assert "the distance is 1 " in capsys.readouterr().out
