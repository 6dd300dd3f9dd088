"""Run the relocate kernel over many pairs without returning to Python.

The rows must be valid solutions of one size.
"""

from functools import lru_cache

import numpy as np
from numba import types

from hffavrp.distances.pairing import columns_of, pairing
from hffavrp.distances.relocate import Relocate, kind_numbers
from hffavrp.distances.relocate.kernel import distance, prepare, workspace
from hffavrp.machine.compiled import ROW, ROWS, WORK, compiled
from hffavrp.solution import Entries, Integers


def paired(op: Relocate, xs: Entries, ys: Entries) -> Integers:
    """The distance from each row of `xs`, or from its only row, to the same row of `ys`."""
    out = np.empty(len(ys), np.int64)
    fill(op, xs, ys, pairing(xs, ys), out)
    return out


def fill(op: Relocate, xs: Entries, ys: Entries, pattern: int, out: Integers) -> Entries:
    """Write the distances of a pattern of pairs to `out`; return the last pair's workspace."""
    work = workspace(xs.shape[1])
    if len(xs):
        kinds = _kinds(op, xs.shape[1] - int(np.count_nonzero(xs[0])) - 1)
        _loop(xs, ys, pattern, kinds, op.reversible, work, out)
    return work


@lru_cache(maxsize=16)
def _kinds(op: Relocate, nv: int) -> Entries:
    return np.array(kind_numbers(op, nv), np.uint32)


@compiled(types.void(ROWS, ROWS, types.int64, ROW, types.boolean, WORK, types.int64[::1]))
def _loop(
    xs: Entries,
    ys: Entries,
    pattern: int,
    kinds: Entries,
    reversible: bool,
    work: Entries,
    out: Integers,
) -> None:
    k = 0
    for i in range(len(xs)):
        prepare(xs[i], kinds, work)
        for j in range(*columns_of(pattern, i, len(ys))):
            out[k] = distance(ys[j], kinds, reversible, work)
            k += 1
