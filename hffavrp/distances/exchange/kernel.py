"""What the algorithms share: a workspace and the exchange itself."""

import numpy as np

from hffavrp.machine.compiled import portable, unsigned
from hffavrp.solution import Entries

# The rows of the workspace. Exchange k swapped the indices FIRST[k] and SECOND[k]; CURRENT is the
# first solution as exchanged so far; WHERE[c] and GOAL[c] are the indices of customer c in CURRENT
# and in the second solution. Slot 0 of those two is written freely and never read.
FIRST, SECOND, CURRENT, WHERE, GOAL, HELD, SPARE = range(7)
HEIGHT = SPARE + 1


def workspace(length: int) -> Entries:
    """Scratch space for solutions of `length` entries. No kernel relies on what it holds."""
    return np.empty((HEIGHT, length), np.uint32)


@portable()
def begin(a: Entries, b: Entries, work: Entries) -> None:
    """Fill CURRENT, WHERE and GOAL."""
    for i in range(len(a)):
        here, wanted = a[i], b[i]
        work[CURRENT, i] = here
        work[WHERE, here] = work[GOAL, wanted] = i


@portable()
def exchange(work: Entries, i: int, x: int, j: int, y: int, count: int, record: bool) -> int:
    """Swap entry `x` at index `i` with `y` at `j`, as exchange number `count`; return count + 1.

    Callers know both entries, and reading them again would wait on the previous exchange. A scan
    that leaves `y` at `i` for good reads neither again, so that half is only for the `record`.
    The flag is a constant in each kernel, and costs nothing to test.
    """
    if record:
        work[FIRST, unsigned(count)], work[SECOND, unsigned(count)] = i, j
        work[CURRENT, i], work[WHERE, y] = y, i
    work[CURRENT, j], work[WHERE, x] = x, j
    return count + 1
