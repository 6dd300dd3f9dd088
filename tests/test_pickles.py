"""Pickles that earlier releases wrote."""

import pickle

from hffavrp import Relocate, Solution, distance, read_solution
from tests.paths import FLEET, STORED


def stored(name, release="0.1.0"):
    return pickle.loads((STORED / release / f"{name}.pickle").read_bytes())


def test_a_solution_opens():
    assert stored("solution") == Solution("0 2 1 0 3 0")


def test_an_instance_opens_with_its_lengths():
    assert stored("instance-matrix").cost(read_solution(FLEET / "best.sol")) == 300
    assert stored("instance-coordinates").cost("0 1 0") == 2.8


def test_a_relocate_opens_with_its_variant():
    operator = stored("relocate", "0.2.0")
    assert operator == Relocate(["van", "van", "truck"], reversible=True)
    assert distance("0 1 2 0 0 3 0", "0 0 2 1 0 3 0", operator=operator) == 0
