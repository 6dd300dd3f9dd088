"""The broken-pairs distance, which sees who follows whom and nothing of positions or vehicles."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hffavrp.errors import InputError
from hffavrp.solution import Solution, SolutionLike, as_solution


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
    return int(pairwise_broken_pairs([first, second], directed=directed)[0])


def pairwise_broken_pairs(solutions: Sequence[Solution], *, directed: bool) -> NDArray[np.int64]:
    """`broken_pairs` for every i < j, in the layout of `pdist`."""
    before, after = np.array([_neighbours(solution) for solution in solutions]).swapaxes(0, 1)
    arcs = after.shape[1] + (before == 0).sum(axis=1)
    at_depot = (before == 0).astype(np.int8) + (after == 0)
    rows = []
    for i in range(len(solutions)):
        rest = slice(i + 1, None)
        if directed:
            kept = (after[i] == after[rest]).sum(axis=1)
            kept += ((before[i] == 0) & (before[rest] == 0)).sum(axis=1)
        else:
            adjacent = (after[i] == after[rest]) | (after[i] == before[rest])
            kept = (adjacent & (after[i] != 0)).sum(axis=1)
            kept += np.minimum(at_depot[i], at_depot[rest]).sum(axis=1)
        rows.append(np.maximum(arcs[i], arcs[rest]) - kept)
    return np.concatenate(rows)


def _neighbours(solution: Solution) -> NDArray[np.int32]:
    """The entries before and after each customer 1..nc, as two rows."""
    entries = np.array(solution, np.int32)
    places = np.argsort(entries)[-solution.nc :]
    return np.array([entries[places - 1], entries[places + 1]])
