import pickle
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from hffavrp import (
    InputError,
    Relocate,
    Solution,
    all_solutions,
    cdist,
    distance,
    pdist,
    random_solution,
    read_instance,
    read_solution,
    relocations,
)
from hffavrp.distances.operators import metric_of
from hffavrp.distances.pairing import paired
from hffavrp.distances.relocate import assignment
from hffavrp.distances.relocate.moves import prices
from hffavrp.model.kinds import kind_numbers
from tests import plain

IDENTICAL, REVERSIBLE = Relocate("identical"), Relocate("identical", reversible=True)


def best(table):
    return table[linear_sum_assignment(table, maximize=True)].sum()


def replay(a, b, op):
    """Check the moves one by one, and return how many there are."""
    moves, matches = relocations(a, b, op)
    routes, goals, kinds = a.routes, b.routes, kind_numbers(op.kinds, a.nv)
    for customer, from_route, from_position, to_route, to_position in moves:
        assert routes[from_route].pop(from_position) == customer
        assert 0 <= to_position <= len(routes[to_route])
        routes[to_route].insert(to_position, customer)
    assert routes == [goals[k][:: -1 if turned else 1] for k, turned in matches]
    assert sorted(match.route for match in matches) == list(range(a.nv))
    assert tuple(kinds[match.route] for match in matches) == kinds
    assert op.reversible or not any(match.reversed for match in matches)
    return len(moves)


@pytest.mark.parametrize(
    ("size", "op", "counts"),
    [
        ((3, 3), Relocate(), [60, 648, 1728, 1164]),
        ((3, 3), IDENTICAL, [306, 2376, 918]),
        ((3, 3), REVERSIBLE, [576, 2808, 216]),
        ((4, 3), Relocate([1, 1, 2]), [696, 12072, 54120, 53784, 8928]),
    ],
)
def test_the_pairs_at_each_distance_are_those_that_bfs_counts(size, op, counts):
    solutions = list(all_solutions(*size))
    assert np.bincount(cdist(solutions, solutions, operator=op).ravel()).tolist() == counts


@pytest.mark.parametrize("seed", range(4))
def test_distance_moves_and_prices_agree_with_a_dense_table_and_scipy(seed):
    rng = np.random.default_rng(seed)
    for _ in range(150):
        nc, nv = rng.integers(1, [40, 9])
        a, b = random_solution(nc, nv, rng), random_solution(nc, nv, rng)
        kinds = rng.integers(0, rng.choice([1, 2, 99]), nv)
        op = Relocate(kinds, rng.random() < 0.5)
        table = np.array(
            [[plain.common_length(x, y, op.reversible) for y in b.routes] for x in a.routes]
        )
        table *= kinds[:, None] == kinds
        assert nc - best(table) == distance(a, b, operator=op) == replay(a, b, op)
        of_a, of_b = prices(a, b, op)
        assert min(of_a + of_b) >= 0 and sum(of_a + of_b) == best(table)
        assert (np.add.outer(of_a, of_b) >= table).all()
        at_home = sum(k == match.route for k, match in enumerate(relocations(a, b, op).matches))
        assert at_home == best(table * 100 + np.eye(nv, dtype=int)) % 100


@given(st.integers(1, 30), st.sampled_from([1, 3, 10**12]), st.floats(0, 1), st.integers(0, 999))
def test_the_assignment_is_as_heavy_as_scipys(size, heaviest, density, seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(1, heaviest + 1, (size, size)) * (rng.random((size, size)) < density)
    rows, columns = map(np.ascontiguousarray, table.nonzero())
    first = np.searchsorted(rows, np.arange(size + 1))
    work = np.full((assignment.HEIGHT, size), -7)
    assert assignment.assign(size, first, columns, table[rows, columns], work) == best(table)
    matched = [(r, c) for c, r in enumerate(work[assignment.OWNER]) if r != size]
    assert sum(table[cell] for cell in matched) == best(table)
    assert max(Counter(r for r, _ in matched).values(), default=1) == 1


def test_ties_go_the_way_a_planner_expects():
    same = Solution("0 0 1 0 0 2 3 0")
    assert relocations(same, same, REVERSIBLE) == ([], [(k, False) for k in range(4)])
    swapped = relocations("0 1 2 0 3 4 0", "0 3 2 0 1 4 0", REVERSIBLE)
    assert swapped.matches == [(0, False), (1, False)]


@pytest.mark.parametrize("op", [Relocate(), REVERSIBLE, Relocate([*"abab"])])
def test_every_way_of_calling_gives_the_same_distances(op):
    rows = np.array([random_solution(12, 4, seed) for seed in range(9)], np.uint32)
    square = np.array([[distance(a, b, operator=op) for b in rows] for a in rows])
    assert np.array_equal(cdist(rows[:4], rows, operator=op), square[:4])
    assert np.array_equal(pdist(rows, operator=op), square[np.triu_indices(9, 1)])
    assert np.array_equal(paired(metric_of(op), "exact", rows[:1], rows), square[0])
    assert np.array_equal(paired(metric_of(op), "exact", rows[:-1], rows[1:]), square.diagonal(1))
    assert (
        pdist([], operator=op).shape
        == paired(metric_of(op), "exact", rows[:0], rows[:0]).shape
        == (0,)
    )


@pytest.mark.parametrize("nv", [1, 2500])
def test_30000_customers(nv):
    a, b = (random_solution(30_000, nv, seed) for seed in (1, 2))
    kept = sum(map(sum, prices(a, b, REVERSIBLE)))
    assert replay(a, b, REVERSIBLE) == distance(a, b, operator=REVERSIBLE) == 30_000 - kept


def test_the_two_best_known_solutions_of_x148(benchmarks):
    def find(name):
        return next(benchmarks.rglob(f"X148-HVRP.{name}"))

    instance = read_instance(find("vrp"))
    a, b = (read_solution(find(name), instance=instance) for name in ("sol", "older.sol"))
    op = Relocate.of(instance)
    assert [replay(a, b, each) for each in (Relocate(), Relocate(op.kinds), op)] == [138, 66, 35]


def test_an_operator_is_a_value():
    op = Relocate(np.array([7, 7, 3]), np.True_)
    assert {op, pickle.loads(pickle.dumps(op))} == {Relocate(iter([7, 7, 3]), True)}
    assert repr(op) == "Relocate(kinds=(7, 7, 3), reversible=True)"
    with pytest.raises(AttributeError):
        op.kinds = None


def test_the_operator_of_an_instance(hillside):
    fleet = {"capacities": (5, 9, 5, 5), "unit_costs": (1, 1, 1, 1), "fixed_costs": (0, 0, 0, 2)}
    assert Relocate.of(replace(hillside, nv=4, symmetric=False, **fleet)) == Relocate([1, 2, 1, 3])
    assert Relocate.of(replace(hillside, nv=None, symmetric=True)) == REVERSIBLE


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Relocate("1,1,2"), "None, 'identical' or one label"),
        (lambda: Relocate({1, 2}), "one label for each vehicle"),
        (lambda: Relocate(3), "not 3"),
        (lambda: Relocate([]), "empty"),
        (lambda: Relocate([1, [2]]), r"kinds\[1\] is \[2\]"),
        (lambda: Relocate([float("nan")]), "equal to itself"),
        (lambda: Relocate(reversible="no"), "True or False"),
        (lambda: Relocate.of("x.vrp"), "expected an Instance"),
        (lambda: distance("0 1 0", "0 1 0", operator=Relocate([1, 2])), "has 2, and nv=1"),
        (lambda: pdist(["0 1 0"], operator=Relocate([1, 2])), "has 2, and nv=1"),
        (lambda: cdist([], ["0 1 0"], operator=Relocate([1, 2])), "has 2, and nv=1"),
        (lambda: relocations("0 1 0 0", "0 1 0 0", Relocate([1])), "has 1, and nv=2"),
        (lambda: relocations("0 1 0", "0 1 0", "exchange"), "takes 'relocate'"),
        (lambda: relocations("0 1 0", "0 1 0 0", IDENTICAL), "different sizes"),
        (lambda: distance("0 1 0", "0 1 0", "on-hold", operator=IDENTICAL), "not 'on-hold'"),
        (lambda: pdist([], operator="relocated"), "hffavrp.Relocate"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
