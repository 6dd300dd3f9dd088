"""Broken pairs over many pairs. Each solution is first rewritten as its customers' neighbours, so
that a pair is compared entry by entry, several at a time.
"""

import numpy as np

from hffavrp.distances.metric import Metric
from hffavrp.distances.pairing import Pairs, columns_of
from hffavrp.machine.compiled import ROWS, Runner, portable, signed, unsigned
from hffavrp.solution import Entries, Integers


def encoded(rows: Entries) -> Entries:
    """For each solution: its routes in use, the entry after each customer, and the one before."""
    nc = int(np.count_nonzero(rows[0]))
    links = np.empty((len(rows), 1 + 2 * nc), np.uint32)
    inner = rows[:, 1:-1]
    row, at = np.nonzero(inner)
    customers = inner[row, at]
    links[row, customers], links[row, nc + customers] = rows[row, at + 2], rows[row, at]
    links[:, 0] = (links[:, 1 + nc :] == 0).sum(axis=1)
    return links


def fill(metric: Metric, method: str, batch: Pairs, run: Runner) -> None:
    run(_loop)(batch.xs, batch.ys, batch.pattern, metric.reversible, batch.out)


@portable()
def _kept(x: Entries, y: Entries, reversible: bool) -> int:
    """The arcs that two encoded solutions share."""
    nc, kept = len(x) // 2, unsigned(0)
    after, before, other_after, other_before = x[1:], x[1 + nc :], y[1:], y[1 + nc :]
    for c in range(nc):
        p, q, r, s = before[c], after[c], other_before[c], other_after[c]
        if reversible:
            # A customer has one arc at the depot if it is first or last, and two if it is both.
            onward = (q != 0) & ((q == s) | (q == r))
            one = ((p == 0) | (q == 0)) & ((r == 0) | (s == 0))
            kept = unsigned(kept + onward + one + ((p | q | r | s) == 0))
        else:
            kept = unsigned(kept + (q == s) + ((p | r) == 0))
    return signed(kept)


@portable(f"void({ROWS}, {ROWS}, int64, boolean, int64[::1])")
def _loop(xs: Entries, ys: Entries, pattern: int, reversible: bool, out: Integers) -> None:
    nc, k = xs.shape[1] // 2, 0
    for i in range(len(xs)):
        for j in range(*columns_of(pattern, i, len(ys))):
            out[k] = nc + max(xs[i, 0], ys[j, 0]) - _kept(xs[i], ys[j], reversible)
            k += 1
