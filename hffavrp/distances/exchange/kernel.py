"""What the algorithms share: a signature, a workspace and the exchange itself."""

import numpy as np
from numba import types

from hffavrp.machine.compiled import ROW, WORK, compiled, unsigned
from hffavrp.solution import Entries

KERNEL = types.int64(ROW, ROW, WORK)

# The rows of the workspace. Exchange k swapped the indices FIRST[k] and SECOND[k]; CURRENT is the
# first solution as exchanged so far; WHERE[c] and GOAL[c] are the indices of customer c in CURRENT
# and in the second solution. Slot 0 of those two is written freely and never read.
FIRST, SECOND, CURRENT, WHERE, GOAL, HELD, SPARE = range(7)


def workspace(length: int) -> Entries:
    """Scratch space for solutions of `length` entries. No kernel relies on what it holds."""
    return np.empty((SPARE + 1, length), np.uint32)


@compiled()
def begin(a: Entries, b: Entries, work: Entries) -> None:
    """Fill CURRENT, WHERE and GOAL, and clear HELD."""
    for i in range(len(a)):
        here, wanted = a[i], b[i]
        work[CURRENT, i] = here
        work[WHERE, here] = i
        work[GOAL, wanted] = i
        work[HELD, i] = 0


@compiled()
def exchange(work: Entries, i: int, x: int, j: int, y: int, count: int) -> int:
    """Swap entry `x` at index `i` with `y` at `j`, as exchange number `count`; return count + 1.

    Callers know both entries, and reading them again would wait on the previous exchange.
    """
    work[CURRENT, i], work[CURRENT, j] = y, x
    work[WHERE, y], work[WHERE, x] = i, j
    work[FIRST, unsigned(count)], work[SECOND, unsigned(count)] = i, j
    return count + 1
