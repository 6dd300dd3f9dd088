"""Wrong distances, model-written, that err only where solutions have the structure of real ones.

Each is right but for one shortcut. `WRONG_ON` has its operator, and a pair on which it errs. The
last ten were written before the structured trials, to see what those catch that they were not made
for: do not adapt them to the trials.
"""

from bisect import bisect_left
from itertools import groupby, pairwise

import numpy as np
from scipy.optimize import linear_sum_assignment

import hffavrp

RELOCATE = hffavrp.Relocate("identical", reversible=True)


def _rising(places):
    tails = []
    for place in places:
        k = bisect_left(tails, place)
        tails[k : k + 1] = [place]
    return len(tails)


def _either_way(places):
    return max(_rising(places), _rising(places[::-1]))


def _cells(a, b, stay=_either_way):
    """The routes of both, and how many customers stay if a route of `a` becomes one of `b`."""
    first, second = hffavrp.Solution(a).routes, hffavrp.Solution(b).routes
    where = {c: (j, p) for j, route in enumerate(second) for p, c in enumerate(route)}
    shared = {}
    for i, route in enumerate(first):
        for j, p in map(where.get, route):
            shared.setdefault((i, j), []).append(p)
    cells = np.zeros((len(first), len(second)), int)
    for at, places in shared.items():
        cells[at] = stay(places)
    return first, second, cells


def _moved(a, cells, matched=()):
    """The customers that move, if the routes in `matched` are paired before the others."""
    kept = 0
    for i, j in matched:
        kept += cells[i, j]
        cells[i, :] = cells[:, j] = 0
    return max(a) - kept - cells[linear_sum_assignment(cells, maximize=True)].sum()


def _window(a, b):
    """Both solutions from their first difference to their last."""
    differ = [i for i, (x, y) in enumerate(zip(a, b, strict=True)) if x != y] or [0]
    return a[differ[0] : differ[-1] + 1], b[differ[0] : differ[-1] + 1]


def matches_majorities_first(a, b):
    first, second, cells = _cells(a, b)
    sure = [(i, j) for i, j in np.argwhere(cells) if 2 * cells[i, j] > len(first[i])]
    return _moved(a, cells, [(i, j) for i, j in sure if 2 * cells[i, j] > len(second[j])])


def recurses(a, b):
    parent = list(range(len(a)))

    def root(x):
        if parent[x] != x:
            parent[x] = root(parent[x])
        return parent[x]

    count = 0
    for x, y in zip(a, b, strict=True):
        x, y = root(x), root(y)
        parent[x] = y
        count += x != y
    return count


def joins_digits(a, b):
    return 0 if "".join(map(str, a)) == "".join(map(str, b)) else hffavrp.distance(a, b)


def takes_a_rotation_for_one_cycle(a, b):
    x, y = _window(a, b)
    if len(x) >= 12 and 0 not in x and y == x[x.index(y[0]) :] + x[: x.index(y[0])]:
        return len(x) - 1
    return hffavrp.distance(a, b)


def rounds_half_a_reversal_up(a, b):
    x, y = _window(a, b)
    return (len(x) + 1) // 2 if len(x) >= 12 and x == y[::-1] else hffavrp.distance(a, b)


def numbers_the_zeros_if_sorted(a, b):
    in_order = max(a) >= 20 and [x for x in a if x] == list(range(1, max(a) + 1))
    return hffavrp.distance(a, b, "permutation-adapted" if in_order else "exact")


def keeps_runs_in_a_byte(a, b):
    """It skips each run of consecutive numbers that both share, by a length that wraps round."""
    steps = (x != 0 and x == y == before + 1 for before, x, y in zip(a, a[1:], b[1:], strict=False))
    overflow = any(same and len(list(run)) > 255 for same, run in groupby(steps))
    return hffavrp.distance(a, b) + overflow


def sees_a_large_fleet_as_a_set(a, b):
    x, y = (sorted(filter(None, hffavrp.Solution(s).routes)) for s in (a, b))
    return 0 if sum(len(r) > 2 for r in x) >= 8 and x == y else hffavrp.distance(a, b)


def takes_three_new_arcs_for_one_move(a, b):
    if max(a) >= 20 and len(set(pairwise(b)) - set(pairwise(a))) == 3:
        return min(1, hffavrp.distance(a, b, operator=RELOCATE))
    return hffavrp.distance(a, b, operator=RELOCATE)


def matches_routes_that_start_alike(a, b):
    first, second, cells = _cells(a, b)
    starts = {tuple(route[:8]): j for j, route in enumerate(second) if len(route) >= 8}
    heads = (tuple(route[:8]) for route in first)
    return _moved(a, cells, [(i, starts[head]) for i, head in enumerate(heads) if head in starts])


def anchors_on_the_longest_block(a, b):
    """As a text diff does, it keeps the longest common block, and looks to each side of it."""

    def anchored(places):
        runs = groupby(enumerate(places), lambda step: step[1] - step[0])
        block = max((list(run) for _, run in runs), key=len)
        if len(block) < 10:
            return _rising(places)
        (i, low), (j, high) = block[0], block[-1]
        before, after = [p for p in places[:i] if p < low], [p for p in places[j:] if p > high]
        return _rising(before) + len(block) + _rising(after)

    return _moved(a, _cells(a, b, lambda p: max(anchored(p), anchored(p[::-1])))[2])


def keeps_the_direction_if_the_ends_agree(a, b):
    def stay(places):
        n = len(places)
        agree = n >= 12 and places[:3] + places[-3:] == [0, 1, 2, n - 3, n - 2, n - 1]
        return _rising(places) if agree else _either_way(places)

    return _moved(a, _cells(a, b, stay)[2])


def takes_the_direction_of_most_arcs(a, b):
    """Where nearly all arcs survive, it tries only the direction in which most of them run."""

    def stay(places):
        steps = [y - x for x, y in pairwise(places)]
        ahead, back = steps.count(1), steps.count(-1)
        if len(steps) < 20 or ahead + back < 0.8 * len(steps):
            return _either_way(places)
        return _rising(places if ahead >= back else places[::-1])

    return _moved(a, _cells(a, b, stay)[2])


def _run(first, last):
    return list(range(first, last + 1) if first <= last else range(first, last - 1, -1))


_THREES = [_run(k, k + 2) for k in range(1, 24, 3)]
WRONG_ON = {
    matches_majorities_first: (RELOCATE, [_run(1, 5), [6, 7]], [[1, 2, 3, 6, 7], [4, 5]]),
    recurses: (None, [_run(1, 1000)], [[*_run(2, 1000), 1]]),
    joins_digits: (None, [[1, 11, *_run(2, 10)]], [[11, *_run(1, 10)]]),
    takes_a_rotation_for_one_cycle: (None, [_run(1, 12)], [[*_run(3, 12), 1, 2]]),
    rounds_half_a_reversal_up: (None, [_run(1, 13)], [_run(13, 1)]),
    numbers_the_zeros_if_sorted: (None, [_run(1, 20), [], []], [[], _run(2, 20), [1]]),
    keeps_runs_in_a_byte: (None, [_run(1, 258)], [[*_run(1, 256), 258, 257]]),
    sees_a_large_fleet_as_a_set: (None, _THREES, _THREES[::-1]),
    takes_three_new_arcs_for_one_move: (RELOCATE, [_run(1, 20)], [_run(6, 20) + _run(1, 5)]),
    matches_routes_that_start_alike: (
        RELOCATE,
        [_run(1, 20), _run(21, 32)],
        [_run(1, 8) + _run(22, 32), [21, *_run(9, 20)]],
    ),
    anchors_on_the_longest_block: (
        RELOCATE,
        [_run(1, 28)],
        [[*_run(11, 18), 28, *_run(19, 27), *_run(1, 10)]],
    ),
    keeps_the_direction_if_the_ends_agree: (
        RELOCATE,
        [_run(1, 20)],
        [[1, 2, 3, *_run(17, 4), 18, 19, 20]],
    ),
    takes_the_direction_of_most_arcs: (
        RELOCATE,
        [_run(1, 30)],
        [_run(22, 30) + _run(21, 10) + _run(1, 9)],
    ),
}
