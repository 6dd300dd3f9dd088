"""Algorithm 1 of RR-7263 exactly as printed: `temp` is never cleared.

A step that puts its index on hold therefore also exchanges it with the index of an earlier step.
Such a swap is counted even when it changes nothing, and the swaps need not end at the second
solution. Searches cover the whole solution, and the memory list is searched oldest first.
O(N + nv^2).
"""

from hffavrp.distances.exchange.kernel import CURRENT, GOAL, HELD, SPARE, WHERE, begin, exchange
from hffavrp.machine.compiled import portable, unsigned
from hffavrp.solution import Entries


@portable()
def distance(a: Entries, b: Entries, work: Entries) -> int:
    begin(a, b, work)
    # The list is the indices of `joined[:joins]` whose flag in `held` is still set.
    current, held, joined = work[CURRENT], work[HELD], work[SPARE]
    count = joins = 0
    temp = unsigned(0)  # Index 0 never moves, so it stands for "temp does not exist".
    for i in range(1, len(a) - 1):
        here, wanted = current[i], b[i]
        if here == wanted:
            continue
        taken = wanted
        if wanted != 0:
            temp = work[WHERE, wanted]
            if here == 0:
                held[temp] = 0
        else:
            for k in range(joins):
                if held[joined[k]] and current[joined[k]] == 0:
                    temp = joined[k]
                    break
            else:
                if current[work[GOAL, here]] == 0:
                    temp = work[GOAL, here]
                else:
                    held[i], joined[joins] = 1, i
                    joins += 1
                    taken = current[temp]
        if temp != 0:
            count = exchange(work, i, here, temp, taken, count, record=True)
    return count


exchanges = distance
