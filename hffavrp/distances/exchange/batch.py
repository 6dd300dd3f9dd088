"""Run any algorithm over many pairs without returning to Python.

The rows must be valid solutions of one size.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType

import numpy as np
from numba import types

from hffavrp.distances.exchange import kernel_of
from hffavrp.distances.exchange.kernel import workspace
from hffavrp.distances.pairing import Distances, columns_of, pairing
from hffavrp.machine.compiled import ROWS, WORK, compiled
from hffavrp.solution import Entries

kernel: Callable[..., int]  # Bound in each method's own copy of `_loop`.


def paired(method: str, xs: Entries, ys: Entries) -> Distances:
    """The distance from each row of `xs`, or from its only row, to the same row of `ys`."""
    out = np.empty(len(ys), np.int64)
    fill(method, xs, ys, pairing(xs, ys), out)
    return out


def fill(method: str, xs: Entries, ys: Entries, pattern: int, out: Distances) -> None:
    """Write the distances of a pattern of pairs to `out`."""
    loop_of(method)(xs, ys, pattern, workspace(xs.shape[1]), out)


def _loop(xs: Entries, ys: Entries, pattern: int, work: Entries, out: Distances) -> None:
    k = 0
    for i in range(len(xs)):
        for j in range(*columns_of(pattern, i, len(ys))):
            out[k] = kernel(xs[i], ys[j], work)  # noqa: F821
            k += 1


@cache
def loop_of(method: str) -> Callable[..., None]:
    """`_loop` compiled around one method's kernel.

    Numba caches neither a closure over a kernel nor a kernel passed by value, and a function
    pointer costs 50 microseconds to pass and cannot be inlined. A global has none of these faults.
    """
    loop = FunctionType(_loop.__code__, globals() | {"kernel": kernel_of(method)})
    return compiled(types.void(ROWS, ROWS, types.int64, WORK, types.int64[::1]))(loop)
