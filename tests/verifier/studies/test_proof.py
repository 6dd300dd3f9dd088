"""Each step of docs/proof.md passes its check, and each check refutes a broken subject."""

import re

import pytest

from hffavrp.distances.exchange.on_hold import trace
from tests.paths import ROOT
from tests.plain import permutation_adapted
from verify.studies.paper import lemmas
from verify.studies.paper.described import ALGORITHMS
from verify.studies.paper.spaces import space_of, spaces_up_to


@pytest.fixture(scope="module")
def spaces():
    return [*spaces_up_to(5), space_of(2, 4)]


@pytest.mark.parametrize("name", lemmas.CHECKS)
def test_each_step_holds(name, spaces):
    assert lemmas.checked(name, spaces).verdict == "holds"


@pytest.mark.slow
@pytest.mark.parametrize("name", lemmas.CHECKS)
def test_each_step_holds_at_a_size_beyond_the_report(name):
    assert lemmas.checked(name, [space_of(4, 3)]).verdict == "holds"


def counts_paths_too(a, b):
    return max(a) - len(lemmas.strands(a, b))


def hamming(a, b):
    return sum(x != y for x, y in zip(a, b, strict=True))


def forgetful(a, b):
    return (step._replace(memory=[]) for step in trace(a, b))


def miscounting(a, b):
    return (step._replace(distance=step.distance + 1) for step in trace(a, b))


def without_loops(nc, nv):
    return (x for x in lemmas.arrangements(nc, nv) if (nc,) not in x[0])


BROKEN = [
    ("Lemma 1", counts_paths_too),
    ("Lemma 2", permutation_adapted),
    ("Lemma 2", hamming),
    ("Lemma 3", permutation_adapted),
    ("Lemma 4", forgetful),
    ("Lemma 4", miscounting),
    ("Lemma 4", lambda a, b: list(trace(a, b))[:-1]),
    ("Lemma 5", without_loops),
    ("Lemma 5", lambda nc, nv: 2 * list(lemmas.arrangements(nc, nv))),
    ("Theorem 1", permutation_adapted),
    ("Theorem 2", "on-hold-literal"),
    ("Theorem 3", lambda nc, nv: lemmas.layer_sizes(nc, nv + 1)),
    ("Theorem 4", lambda nc, nv: nc),
    ("Theorem 5", 3),
]


@pytest.mark.parametrize(("name", "subject"), BROKEN)
def test_each_check_refutes_a_broken_subject(name, subject, spaces, monkeypatch):
    statement, check = lemmas.CHECKS[name]
    monkeypatch.setitem(lemmas.CHECKS, name, (statement, lambda space: check(space, subject)))
    finding = lemmas.checked(name, spaces)
    assert finding.verdict == "refuted"
    assert finding.counterexample["solutions"]


def test_the_page_the_checks_and_the_broken_subjects_name_the_same_steps():
    page = (ROOT / "docs" / "proof.md").read_text("utf-8")
    stated = set(re.findall(r"^\*\*((?:Lemma|Theorem) \d+)", page, re.MULTILINE))
    assert stated == set(lemmas.CHECKS) == {name for name, _ in BROKEN}


def test_theorem_5_is_sharp_for_all_but_on_hold():
    space = space_of(3, 3)
    assert [m for m in ALGORITHMS if not any(lemmas.theorem_2(space, m))] == ["on-hold"]


def test_one_vehicle_gives_the_stirling_numbers():
    assert lemmas.layer_sizes(6, 1) == [1, 15, 85, 225, 274, 120]
