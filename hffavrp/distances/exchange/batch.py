"""Run any algorithm over one pair or many, without returning to Python.

The rows must be valid solutions of one size.
"""

# ruff: noqa: F821
from collections.abc import Callable
from functools import cache
from types import FunctionType

import numpy as np
from numba import types

from hffavrp.distances.exchange import kernel_of, module_of
from hffavrp.distances.exchange.kernel import HEIGHT, workspace
from hffavrp.distances.pairing import columns_of, pairing
from hffavrp.machine.compiled import ROW, ROWS, WORK, compiled
from hffavrp.solution import Entries, Integers

# Bound in each method's own copy of `_loop` and `_single`.
kernel: Callable[..., int]
two_distances: Callable[..., tuple[int, int]] | None


def paired(method: str, xs: Entries, ys: Entries) -> Integers:
    """The distance from each row of `xs`, or from its only row, to the same row of `ys`.

    Each comes from the very kernel that `hffavrp.distance` runs, since this is what is verified.
    """
    out = np.empty(len(ys), np.int64)
    loop_of(method)(xs, ys, pairing(xs, ys), False, workspace(xs.shape[1]), out)
    return out


def fill(method: str, xs: Entries, ys: Entries, pattern: int, out: Integers) -> None:
    """Write the distances of a pattern of pairs to `out`."""
    loop_of(method)(xs, ys, pattern, True, workspace(xs.shape[1]), out)


def _loop(
    xs: Entries, ys: Entries, pattern: int, in_twos: bool, work: Entries, out: Distances
) -> None:
    k = 0
    for i in range(len(xs)):
        start, stop = columns_of(pattern, i, len(ys))
        if two_distances is not None:
            while in_twos and start + 1 < stop:
                out[k], out[k + 1] = two_distances(xs[i], ys[start], ys[start + 1], work)
                start, k = start + 2, k + 2
        for j in range(start, stop):
            out[k] = kernel(xs[i], ys[j], work)
            k += 1


def _single(a: Entries, b: Entries) -> int:
    return kernel(a, b, np.empty((HEIGHT, len(a)), np.uint32))


@cache
def loop_of(method: str) -> Callable[..., None]:
    """`_loop` compiled around one method's kernel."""
    signature = types.void(ROWS, ROWS, types.int64, types.boolean, WORK, types.int64[::1])
    return compiled(signature)(_bound(_loop, method))


@cache
def single_of(method: str) -> Callable[[Entries, Entries], int]:
    """One method's kernel with a workspace of its own, which is quicker than passing one."""
    return compiled(types.int64(ROW, ROW), allocates=True)(_bound(_single, method))


def _bound(function: Callable[..., object], method: str) -> FunctionType:
    """A copy of `function` in which the global kernels are those of `method`.

    Numba caches neither a closure over a kernel nor a kernel passed by value, and a function
    pointer costs 50 microseconds to pass and cannot be inlined. A global has none of these faults.
    """
    two = getattr(module_of(method), "two_distances", None)
    kernels = {"kernel": kernel_of(method), "two_distances": two}
    return FunctionType(function.__code__, globals() | kernels)
