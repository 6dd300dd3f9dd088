"""Run any algorithm over many pairs without returning to Python.

The rows must be valid solutions of one size.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType

import numpy as np
from numba import types
from numpy.typing import NDArray

from hffavrp.distances.exchange import kernel_of
from hffavrp.distances.exchange.kernel import WORK, workspace
from hffavrp.machine.compiled import ROWS, compiled
from hffavrp.solution import Entries

Distances = NDArray[np.int64]

# How the rows of xs meet those of ys: k with k, each with all, or i with every j > i.
PAIRED, ALL, TRIANGLE = range(3)

kernel: Callable[..., int]  # Bound in each method's own copy of `_loop`.


def paired(method: str, xs: Entries, ys: Entries) -> Distances:
    """The distance from each row of `xs`, or from its only row, to the same row of `ys`."""
    if xs.shape[1] != ys.shape[1] or len(xs) not in (1, len(ys)):
        raise ValueError(f"cannot pair rows of shapes {xs.shape} and {ys.shape}")
    out = np.empty(len(ys), np.int64)
    loop_of(method)(xs, ys, ALL if len(xs) == 1 else PAIRED, workspace(xs.shape[1]), out)
    return out


def _loop(xs: Entries, ys: Entries, pattern: int, work: Entries, out: Distances) -> None:
    k = 0
    for i in range(len(xs)):
        start = 0 if pattern == ALL else i if pattern == PAIRED else i + 1
        for j in range(start, i + 1 if pattern == PAIRED else len(ys)):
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
