"""Which rows of two matrices of solutions are measured against each other."""

from hffavrp.machine.compiled import compiled
from hffavrp.solution import Entries

# How the rows of xs meet those of ys: k with k, each with all, or i with every j > i.
PAIRED, ALL, TRIANGLE = range(3)


def pairing(xs: Entries, ys: Entries) -> int:
    """The pattern that takes each row of `xs`, or its only row, to the same row of `ys`."""
    if xs.shape[1] != ys.shape[1] or len(xs) not in (1, len(ys)):
        raise ValueError(f"cannot pair rows of shapes {xs.shape} and {ys.shape}")
    return ALL if len(xs) == 1 else PAIRED


@compiled()
def columns_of(pattern: int, i: int, count: int) -> tuple[int, int]:
    """The start and stop of those of the `count` rows of ys that row `i` of xs meets."""
    if pattern == PAIRED:
        return i, i + 1
    return 0 if pattern == ALL else i + 1, count
