from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from hffavrp import Solution, random_solution, read_instance
from hffavrp.landscape import exchange_moves, search
from hffavrp.landscape.search import LocalSearch
from hffavrp.model.cost_rules import RULES
from tests.library.landscape.plain import relocated

NEIGHBOURS = {"exchange": Solution.neighbours, "relocate": relocated}
either_operator = pytest.mark.parametrize("operator", NEIGHBOURS)


@pytest.fixture
def roomy(write):
    """Unlike vehicles with room to spare, so that exchanges with a zero shift whole routes."""
    rng = np.random.default_rng(1)
    demands = "\n".join(f"{node} {rng.integers(1, 4)}" for node in range(2, 11))
    lengths = " ".join(map(str, rng.uniform(1, 50, 100)))
    fleet = "CAPACITIES 7 12 9 15\nVARIABLE_COSTS 1 2.5 1.5 3\nFIXED_COSTS 5 0 20 9"
    text = f"{fleet}\nNUMBER_OF_VEHICLES 2 1 1 1\nDEMAND_SECTION\n1 0\n{demands}"
    return read_instance(write(f"{text}\nEDGE_WEIGHT_SECTION\n{lengths}"))


def feasible_starts(instance, count):
    drawn = (random_solution(instance.nc, instance.nv, seed) for seed in range(200))
    return [s for s in drawn if instance.is_feasible(s)][:count]


@either_operator
@pytest.mark.parametrize("rule", RULES)
def test_each_step_is_a_feasible_move_at_its_true_cost(roomy, rule, operator, monkeypatch):
    monkeypatch.setattr(search, "_PIECE", 40)
    moves, rng = LocalSearch(roomy, 5, rule, operator), np.random.default_rng(len(rule))
    (here,) = feasible_starts(roomy, 1)
    costs = moves.costs_along(here, 100, np.random.default_rng(len(rule)))
    assert len(costs) == 100
    for cost in costs:
        there = moves.wander(here, 1, rng)
        assert there in NEIGHBOURS[operator](here) and roomy.is_feasible(there)
        assert cost == pytest.approx(roomy.cost(there, rule), rel=1e-12)
        here = there


@either_operator
def test_a_full_ledger_changes_nothing(roomy, operator, monkeypatch):
    moves, (start,) = LocalSearch(roomy, 5, "unrounded", operator), feasible_starts(roomy, 1)
    whole = moves.costs_along(start, 3000, np.random.default_rng(0))
    monkeypatch.setattr(search, "_ROWS_A_STEP", 0)
    assert moves.costs_along(start, 3000, np.random.default_rng(0)) == pytest.approx(whole)


@either_operator
def test_a_step_is_uniform_over_the_feasible_neighbours(roomy, operator):
    moves, rng = LocalSearch(roomy, 5, "unrounded", operator), np.random.default_rng(0)
    for start in (*feasible_starts(roomy, 1), Solution("0 0 1 0 2 3 4 0 0 5 6 7 8 9 0")):
        counts = Counter(moves.wander(start, 1, rng) for _ in range(3000))
        assert set(counts) == set(filter(roomy.is_feasible, NEIGHBOURS[operator](start)))
        assert stats.chisquare(list(counts.values())).pvalue > 0.001


@either_operator
@pytest.mark.parametrize("dear", [1, 20])  # At 20, fixed costs decide which vehicles are used.
def test_a_descent_ends_in_a_local_optimum(roomy, operator, dear):
    roomy = replace(roomy, fixed_costs=tuple(dear * cost for cost in roomy.fixed_costs))
    moves, rng = LocalSearch(roomy, 5, "unrounded", operator), np.random.default_rng(0)
    for start in feasible_starts(roomy, 25):
        end = moves.descend(start, rng)
        assert roomy.is_feasible(end) and roomy.cost(end) < roomy.cost(start)
        around = filter(roomy.is_feasible, NEIGHBOURS[operator](end))
        assert roomy.cost(end) <= min(map(roomy.cost, around))
        assert moves.descend(end, rng) == end


@pytest.mark.parametrize("fixed", [None, 60.0])
def test_an_exchange_is_taken_exactly_if_it_is_feasible_and_gains(roomy, fixed):
    if fixed:  # One tariff, so that four arcs decide the exchanges with a zero too.
        roomy = replace(roomy, unit_costs=(1.0,) * 5, fixed_costs=(fixed,) * 5)
    moves = LocalSearch(roomy, 5, "unrounded", "exchange")
    for start in feasible_starts(roomy, 30):
        for i, j in combinations(range(1, len(start) - 1), 2):
            end = start.exchange(i, j) if start[i] != start[j] else start
            gains = roomy.is_feasible(end) and roomy.cost(end) < roomy.cost(start) - 1e-9
            state, order = moves._state(start), np.array([i, j])
            assert exchange_moves.sweep(moves._model, moves._lengths, state, order) == gains


def test_full_vehicles_can_exchange_but_not_relocate(write):
    text = "CAPACITY: 1\nDEMAND_SECTION\n1 0\n2 1\n3 1\nNODE_COORD_SECTION\n1 0 0\n2 0 1\n3 0 2"
    instance, rng = read_instance(write(text)), np.random.default_rng(0)
    walks = (LocalSearch(instance, 2, "rounded", operator) for operator in NEIGHBOURS)
    assert [len(w.costs_along(Solution("0 1 0 2 0"), 5, rng)) for w in walks] == [5, 0]


def test_kernels_are_not_reached_with_a_bad_start(hillside):
    moves = LocalSearch(hillside, 3, "unrounded", "exchange")
    for start, cause in (("0 1 2 3 4 5 6 0 0 0", "not feasible"), ("0 1 0", "size")):
        with pytest.raises(ValueError, match=cause):
            moves.wander(Solution(start), 1, np.random.default_rng(0))
