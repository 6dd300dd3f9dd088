from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hffavrp
from hffavrp import METHODS, all_solutions, cdist, distance, exchanges, random_solution
from hffavrp.distances.exchange.on_hold import trace
from tests import plain

S1, S2 = "0 1 3 2 7 0 6 0 4 5 0", "0 1 3 2 0 4 7 5 0 6 0"


@st.composite
def pairs(draw):
    interior = [*range(1, draw(st.integers(1, 25)) + 1), *[0] * draw(st.integers(0, 15))]
    return [[0, *draw(st.permutations(interior)), 0] for _ in "ab"]


def test_the_worked_example_step_by_step():
    steps = [(s.i, s.exchange, str(s.solution), s.memory, s.distance) for s in trace(S1, S2)]
    assert steps == [
        (1, None, S1, [], 0),
        (2, None, S1, [], 0),
        (3, None, S1, [], 0),
        (4, None, S1, [4], 0),
        (5, (5, 8), "0 1 3 2 7 4 6 0 0 5 0", [4], 1),
        (6, (4, 6), "0 1 3 2 6 4 7 0 0 5 0", [4], 2),
        (7, (7, 9), "0 1 3 2 6 4 7 5 0 0 0", [4], 3),
        (8, None, "0 1 3 2 6 4 7 5 0 0 0", [4], 3),
        (9, (4, 9), S2, [], 4),
    ]


def test_the_worked_example_by_each_method():
    assert [distance(S1, S2, method) for method in METHODS] == [4, 5, 5, 5, 4, 4]


def test_algorithm_1_as_printed_fails_with_three_customers():
    a, b = "0 1 2 3 0 0", "0 2 0 1 3 0"
    assert (distance(a, b, "on-hold-literal"), distance(a, b)) == (4, 3)


def check(method, a, b):
    made = exchanges(a, b, method)
    assert len(made) == distance(a, b, method) == plain.DISTANCES[method](a, b)
    if method in plain.EXCHANGES:
        assert made == plain.EXCHANGES[method](a, b)
    if method != "on-hold-literal":
        solution = hffavrp.Solution(a)
        for i, j in made:
            solution = solution.exchange(i, j)
        assert list(solution) == b


@pytest.mark.parametrize("method", METHODS)
def test_each_kernel_matches_its_plain_twin_on_every_small_pair(method):
    for size in [(1, 1), (3, 1), (3, 3), (2, 4)]:
        for a, b in product(map(list, all_solutions(*size)), repeat=2):
            check(method, a, b)


@pytest.mark.parametrize("method", ["exact", "on-hold"])
def test_a_pair_has_one_distance_alone_and_as_either_of_two(method):
    solutions = list(all_solutions(4, 3))
    alone = np.array([[distance(a, b, method) for b in solutions] for a in solutions[::7]])
    assert np.array_equal(cdist(solutions[::7], solutions, method), alone)
    assert np.array_equal(cdist(solutions[::7], solutions[1:], method), alone[:, 1:])


@pytest.mark.parametrize("method", METHODS)
@given(pair=pairs())
def test_each_kernel_matches_its_plain_twin_on_larger_pairs(method, pair):
    check(method, *pair)


@pytest.mark.parametrize("method", METHODS)
@given(pair=pairs(), seed=st.integers(0, 99))
def test_renaming_the_customers_changes_no_result(method, pair, seed):
    names = np.append(0, np.random.default_rng(seed).permutation(max(pair[0])) + 1)
    assert distance(names[pair[0]], names[pair[1]], method) == distance(*pair, method)


@pytest.mark.parametrize("method", METHODS)
def test_100000_customers(method):
    customers = list(range(1, 100_001))
    assert distance([0, *customers, 0, 0], [0, 0, *customers, 0], method) == 100_000
    a, b = (random_solution(100_000, 5_000, seed) for seed in (1, 2))
    assert len(exchanges(a, b, method)) == distance(a, b, method) > 99_000
    if method in ("exact", "on-hold"):
        assert distance(a, b, method) == plain.closed_form(list(a), list(b))
