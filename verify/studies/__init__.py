"""The rest of the paper: its statements, its layers, and feasible solutions."""

from collections.abc import Iterable, Iterator
from itertools import combinations

Node = tuple[int, ...]  # The entries of a solution.


def neighbours(a: Node) -> Iterator[tuple[int, int, Node]]:
    """The two indices of each exchange, and the solution that it gives."""
    for i, j in combinations(range(1, len(a) - 1), 2):
        if a[i] != a[j]:
            yield i, j, (*a[:i], a[j], *a[i + 1 : j], a[i], *a[j + 1 :])


def shown(entries: Iterable[int]) -> str:
    """A solution in a sentence."""
    return f"`{' '.join(map(str, entries))}`"
