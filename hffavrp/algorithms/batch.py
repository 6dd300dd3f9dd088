"""Run any algorithm over many pairs without returning to Python.

The kernel arrives as a function pointer, so a batch runs the very machine code of a single call.
The rows must be valid solutions of one size.
"""

from collections.abc import Callable

import numpy as np
from numba import types
from numpy.typing import NDArray

from hffavrp.algorithms import kernel_of
from hffavrp.algorithms.kernel import KERNEL, WORK, workspace
from hffavrp.compiled import ROWS, compiled
from hffavrp.solution import Entries

Kernel = Callable[..., int]
Distances = NDArray[np.int64]

_POINTER, _OUT = types.FunctionType(KERNEL), types.int64[::1]


def paired(method: str, xs: Entries, ys: Entries) -> Distances:
    """The distance from each row of `xs`, or from its only row, to the same row of `ys`."""
    if xs.shape[1] != ys.shape[1] or len(xs) not in (1, len(ys)):
        raise ValueError(f"cannot pair rows of shapes {xs.shape} and {ys.shape}")
    out = np.empty(len(ys), np.int64)
    _paired(kernel_of(method), xs, ys, workspace(xs.shape[1]), out)
    return out


@compiled(types.void(_POINTER, ROWS, ROWS, WORK, _OUT))
def _paired(kernel: Kernel, xs: Entries, ys: Entries, work: Entries, out: Distances) -> None:
    step = len(xs) > 1
    for k in range(len(ys)):
        out[k] = kernel(xs[k * step], ys[k], work)


@compiled(types.void(_POINTER, ROWS, ROWS, types.boolean, WORK, _OUT))
def crossed(
    kernel: Kernel, xs: Entries, ys: Entries, triangle: bool, work: Entries, out: Distances
) -> None:
    """Fill `out` row by row with xs[i] to ys[j], for all j or in a `triangle` for j > i."""
    k = 0
    for i in range(len(xs)):
        for j in range(i + 1 if triangle else 0, len(ys)):
            out[k] = kernel(xs[i], ys[j], work)
            k += 1
