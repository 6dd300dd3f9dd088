"""The broken-pairs distance, which sees who follows whom and nothing of positions or vehicles."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from hffavrp.errors import InputError
from hffavrp.solution import Entries, Integers, Solution, SolutionLike, as_solution, entries_of


def broken_pairs(a: SolutionLike, b: SolutionLike, *, directed: bool = True) -> int:
    """The number of arcs of one solution that the other lacks, whichever way round gives more.

    Arcs from and to the depot count; an empty route has none. Unless `directed`, an arc equals its
    reverse, as suits a symmetric instance. The numbers of routes may differ.

    >>> broken_pairs("0 1 2 0 3 0", "0 3 0 1 2 0")
    0
    >>> [broken_pairs("0 1 2 3 0", "0 3 2 1 0", directed=d) for d in (True, False)]
    [4, 0]
    """
    first, second = as_solution(a, "first solution"), as_solution(b, "second solution")
    if first.nc != second.nc:
        raise InputError(f"different sizes: nc={first.nc} and nc={second.nc}")
    return int(_broken(_neighbours(first), _neighbours(second), directed))


def pairwise_broken_pairs(solutions: Sequence[Solution], *, directed: bool) -> Integers:
    """`broken_pairs` for every i < j, in the layout of `pdist`."""
    links = np.stack([_neighbours(solution) for solution in solutions], axis=1)
    rows = [_broken(links[:, i], links[:, i + 1 :], directed) for i in range(len(solutions))]
    return np.concatenate(rows)


def _broken(one: Entries, others: Entries, directed: bool) -> Integers:
    """The broken pairs between the `_neighbours` of one solution and those of one or of many."""
    count = partial(np.count_nonzero, axis=None if others.ndim == 2 else -1)
    before, after, other_before, other_after = one[0], one[1], others[0], others[1]
    first, other_first = before == 0, other_before == 0
    if directed:
        kept = count(after == other_after) + count(first & other_first)
    else:
        last, other_last = after == 0, other_after == 0
        kept = count(((after == other_after) | (after == other_before)) & ~last)
        # A customer has one arc at the depot if it is first or last, and two if it is both.
        kept += count((first | last) & (other_first | other_last))
        kept += count(first & last & other_first & other_last)
    return len(after) + np.maximum(np.count_nonzero(first), count(other_first)) - kept


def _neighbours(solution: Solution) -> Entries:
    """The entries before and after each customer 1..nc, as two rows."""
    entries = entries_of(solution)
    links = np.empty((2, solution.nc + 1), np.uint32)
    inner = entries[1:-1].astype(np.intp)
    links[0][inner], links[1][inner] = entries[:-2], entries[2:]
    return links[:, 1:]
