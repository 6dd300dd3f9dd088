"""The simple greedy algorithm (RR-7263, section 3.3). An upper bound.

Scan from left to right. At a mismatch, swap in the first matching entry to the right, even a zero
that is already in place. An index finds customers in O(1); only zeros are searched for.
"""

from hffavrp.distances.exchange.kernel import CURRENT, GOAL, WHERE, begin, exchange
from hffavrp.machine.compiled import portable, unsigned
from hffavrp.solution import Entries


@portable()
def scan(a: Entries, b: Entries, work: Entries, with_choice: bool, record: bool) -> int:
    begin(a, b, work)
    current = work[CURRENT]
    count = 0
    zero = 0  # No zero lies after i and before this index.
    for i in range(1, len(a) - 1):
        here, wanted = current[i], b[i]
        if here == wanted:
            continue
        if wanted != 0:
            j = work[WHERE, wanted]
            zero = min(zero, j if here == 0 else zero)
        elif with_choice and current[work[GOAL, here]] == 0:
            j = work[GOAL, here]
        else:
            j = unsigned(max(zero, i + 1))
            while current[j] != 0:
                j = unsigned(j + 1)
            zero = j
        count = exchange(work, i, here, j, wanted, count, record)
    return count


@portable()
def distance(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, with_choice=False, record=False)


@portable()
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, with_choice=False, record=True)
