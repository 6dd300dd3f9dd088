"""The closed form, in O(N).

Draw an arrow a[i] -> b[i] for every index i. The exchange distance is nc minus the number of cycles
that hold customers only. The proof is in docs/proof.md.
"""

from hffavrp.algorithms.kernel import CURRENT, KERNEL, WHERE, begin, exchange
from hffavrp.compiled import compiled
from hffavrp.solution import Entries


@compiled(KERNEL)
def distance(a: Entries, b: Entries, work: Entries) -> int:
    after, before = work[0], work[1]
    nc = 0
    for i in range(len(a)):
        x, y = a[i], b[i]
        after[x] = y
        before[y] = x
        nc += x != 0
    # Splice the customers out one at a time, which unlike chasing arrows has no branch to
    # mispredict. A cycle of customers ends as a loop on its last member; a path from 0 to 0 never.
    cycles = 0
    for customer in range(1, nc + 1):
        x, y = before[customer], after[customer]
        cycles += y == customer
        after[x] = y
        before[y] = x
    return nc - cycles


@compiled(KERNEL)
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    # Any exchange that puts a customer in its final place lies on a shortest path.
    begin(a, b, work)
    count = 0
    for i in range(1, len(a) - 1):
        if b[i] != 0 and work[CURRENT, i] != b[i]:
            count = exchange(work, i, work[WHERE, b[i]], count)
    return count
