"""The relocate distance as a researcher might write it.

Vehicles are identical and routes reversible. `by_assignment` is right, and the others are wrong.
"""

from difflib import SequenceMatcher
from itertools import groupby, pairwise

import numpy as np
from scipy.optimize import linear_sum_assignment


def _routes(solution):
    zeros = [i for i, x in enumerate(solution) if x == 0]
    return [solution[i + 1 : j] for i, j in pairwise(zeros)]


def _subsequence(r, s):
    row = [0] * (len(s) + 1)
    for x in r:
        above = row[:]
        for j, y in enumerate(s, 1):
            row[j] = above[j - 1] + 1 if x == y else max(above[j], row[j - 1])
    return row[-1]


def _either_way(common):
    return lambda r, s: max(common(r, s), common(r, s[::-1]))


def _cells(a, b, cell=_either_way(_subsequence)):  # noqa: B008
    return np.array(
        [[cell(r, s) if set(r) & set(s) else 0 for s in _routes(b)] for r in _routes(a)]
    )


def _best(a, cells):
    return max(a) - int(cells[linear_sum_assignment(cells, maximize=True)].sum())


def by_assignment(a, b):
    return _best(a, _cells(a, b))


def greedy_matching(a, b):
    cells, kept = _cells(a, b), 0
    while cells.any():
        i, j = np.unravel_index(cells.argmax(), cells.shape)
        kept += cells[i, j]
        cells[i], cells[:, j] = 0, 0
    return max(a) - kept


def each_route_takes_its_best(a, b):
    return max(a) - _cells(a, b).max(axis=1).sum()


def subsequence_of_the_whole_tour(a, b):
    return len(a) - _subsequence(a, b)


def subsequence_without_zeros(a, b):
    return max(a) - _either_way(_subsequence)([x for x in a if x], [x for x in b if x])


def never_reversed(a, b):
    return _best(a, _cells(a, b, _subsequence))


def all_reversed_or_none(a, b):
    return min(never_reversed(a, b), never_reversed(a, b[::-1]))


def never_traded(a, b):
    return max(a) - _cells(a, b).trace()


def routes_sorted_then_compared(a, b):
    def ordered(s):
        routes = sorted(_routes(s), key=lambda route: min(route, default=0))
        return [0, *(x for route in routes for x in (*route, 0))]

    return never_traded(ordered(a), ordered(b))


def order_ignored(a, b):
    return _best(a, _cells(a, b, lambda r, s: len(set(r) & set(s))))


def common_substring(a, b):
    def longest(r, s):
        return SequenceMatcher(None, r, s).find_longest_match().size

    return _best(a, _cells(a, b, _either_way(longest)))


def matched_by_overlap(a, b):
    overlap = _cells(a, b, lambda r, s: len(set(r) & set(s)))
    return max(a) - _cells(a, b)[linear_sum_assignment(overlap, maximize=True)].sum()


def empty_routes_count(a, b):
    used = [sum(key for key, _ in groupby(s, bool)) for s in (a, b)]
    return by_assignment(a, b) + abs(used[0] - used[1])


def routes_are_cycles(a, b):
    def rotated(r, s):
        return max(_subsequence(r, s[k:] + s[:k]) for k in range(len(s)))

    return _best(a, _cells(a, b, _either_way(rotated)))


WRONG = [
    greedy_matching,
    each_route_takes_its_best,
    subsequence_of_the_whole_tour,
    subsequence_without_zeros,
    never_reversed,
    all_reversed_or_none,
    never_traded,
    routes_sorted_then_compared,
    order_ignored,
    common_substring,
    matched_by_overlap,
    empty_routes_count,
    routes_are_cycles,
]
