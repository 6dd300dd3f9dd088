"""The closed form, in O(N).

Draw an arrow a[i] -> b[i] for every index i. The exchange distance is nc minus the number of cycles
that hold customers only. The proof is in docs/proof.md.
"""

from hffavrp.distances.exchange.kernel import CURRENT, KERNEL, WHERE, begin, exchange
from hffavrp.machine.compiled import compiled
from hffavrp.solution import Entries


@compiled(KERNEL)
def distance(a: Entries, b: Entries, work: Entries) -> int:
    # Add the arrows one at a time, which unlike chasing them has no branch to mispredict. Those so
    # far form chains: the one that ends at x starts at start[x], the one from y ends at end[y]. A
    # chain that reaches a zero ends at a spare slot instead, so it can never close.
    start, end = work[0], work[1]
    nc = 0
    for x in range(len(a)):
        start[x] = end[x] = x
        nc += a[x] != 0
    start[0] = end[0] = len(a) - 1
    cycles = 0
    for i in range(1, len(a) - 1):
        x, y = a[i], b[i]
        first, last = start[x], end[y]
        cycles += first == y
        end[first], start[last] = last, first
    return nc - cycles


@compiled(KERNEL)
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    # Any exchange that puts a customer in its final place lies on a shortest path.
    begin(a, b, work)
    count = 0
    for i in range(1, len(a) - 1):
        if b[i] != 0 and work[CURRENT, i] != b[i]:
            count = exchange(work, i, work[CURRENT, i], work[WHERE, b[i]], b[i], count)
    return count
