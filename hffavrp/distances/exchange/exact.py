"""The closed form, in O(N).

Draw an arrow a[i] -> b[i] for every index i. The exchange distance is nc minus the number of cycles
that hold customers only. The proof is in docs/proof.md.
"""

from hffavrp.distances.exchange.kernel import CURRENT, WHERE, begin, exchange
from hffavrp.machine.compiled import compiled
from hffavrp.solution import Entries


@compiled()
def distance(a: Entries, b: Entries, work: Entries) -> int:
    # Add the customers' arrows one at a time, and count those that close no cycle. The arrows so
    # far form chains: the one that ends at x starts at start[x], the one from y ends at end[y].
    # No arrow leaves a zero, so a chain that reaches one never closes.
    start, end = work[0], work[1]
    for x in range(len(a)):
        start[x] = end[x] = x
    count = 0
    for i in range(1, len(a) - 1):
        x, y = a[i], b[i]
        if x != 0:
            first, last = start[x], end[y]
            count += first != y
            end[first], start[last] = last, first
    return count


@compiled()
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    # Any exchange that puts a customer in its final place lies on a shortest path.
    begin(a, b, work)
    count = 0
    for i in range(1, len(a) - 1):
        if b[i] != 0 and work[CURRENT, i] != b[i]:
            count = exchange(work, i, work[CURRENT, i], work[WHERE, b[i]], b[i], count, True)
    return count
