"""Pickles that release 0.1.0 wrote."""

import pickle

from hffavrp import Solution, read_solution
from tests.paths import FLEET, STORED


def stored(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_a_solution_opens():
    assert stored("solution") == Solution("0 2 1 0 3 0")


def test_an_instance_opens_with_its_lengths():
    assert stored("instance-matrix").cost(read_solution(FLEET / "best.sol")) == 300
    assert stored("instance-coordinates").cost("0 1 0") == 2.8
