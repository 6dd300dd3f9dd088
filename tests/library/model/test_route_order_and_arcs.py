from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

from hffavrp import (
    BrokenPairs,
    InputError,
    all_solutions,
    broken_pairs,
    canonical,
    cdist,
    pdist,
    random_solution,
)


def test_canonical_distance_is_a_metric_on_sets_of_routes():
    solutions = list(all_solutions(3, 3))
    forms = [canonical(s) for s in solutions]
    d = cdist(forms, forms)
    same = [[sorted(a.routes) == sorted(b.routes) for a in solutions] for b in solutions]
    assert np.array_equal(d == 0, same) and np.array_equal(d, d.T)
    assert (d[:, None, :] <= d[:, :, None] + d[None, :, :]).all()


def test_routes_move_only_between_identical_vehicles(hillside):
    assert canonical("0 0 4 2 0 5 6 3 1 0", hillside).routes == [[4, 2], [], [5, 6, 3, 1]]
    for seed in range(50):
        s = random_solution(6, 3, seed)
        form = canonical(s, hillside)
        assert form.routes[2] == s.routes[2] and canonical(form, hillside) == form
        assert hillside.cost(form) == hillside.cost(s)


def plain_broken_pairs(a, b, directed):
    x, y = (
        Counter(arc if directed else frozenset(arc) for arc in pairwise(s) if arc != (0, 0))
        for s in (a, b)
    )
    return max((x - y).total(), (y - x).total())


@pytest.mark.parametrize("directed", [True, False])
def test_broken_pairs_against_sets_of_arcs(directed):
    solutions = [s for nv in (1, 2, 3) for s in all_solutions(4, nv)][::3]
    expected = [plain_broken_pairs(a, b, directed) for a, b in combinations(solutions, 2)]
    assert pdist(solutions, operator=BrokenPairs(directed)).tolist() == expected


def test_refusals(hillside):
    with pytest.raises(InputError, match="different sizes"):
        broken_pairs("0 1 0", "0 1 2 0")
    with pytest.raises(InputError, match="the instance 6"):
        canonical("0 1 0", hillside)
