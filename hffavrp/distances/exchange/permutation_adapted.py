"""The permutation-adapted algorithm (RR-7263, section 3.3), in O(N). An upper bound.

Number the zeros of each solution from left to right, which makes both permutations. Their distance
is the length minus the number of cycles: k - 1 exchanges for each cycle of k indices.
"""

from hffavrp.distances.exchange.kernel import FIRST, SECOND, SPARE, WHERE
from hffavrp.machine.compiled import portable, unsigned
from hffavrp.solution import Entries


@portable()
def scan(a: Entries, b: Entries, work: Entries, record: bool) -> int:
    where, wanted = work[WHERE], work[SPARE]
    # Zeros take the names after the customers, from the top down.
    name_a = name_b = len(a) - 2
    for i in range(1, len(a) - 1):
        x, y = a[i], b[i]
        where[unsigned(name_a) if x == 0 else x] = i
        wanted[i] = unsigned(name_b) if y == 0 else y
        name_a -= x == 0
        name_b -= y == 0
    # Zeros keep their order, so every cycle longer than 1 holds a customer. That customer walks
    # round it, filling each index it leaves: no exchange swaps two zeros.
    count = 0
    for customer in range(1, name_a + 1):
        i = where[customer]
        while wanted[i] != customer:
            entry = wanted[i]
            j = where[entry]
            where[entry] = i
            if record:
                work[FIRST, unsigned(count)], work[SECOND, unsigned(count)] = i, j
            count += 1
            i = j
    return count


@portable()
def distance(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, record=False)


@portable()
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, record=True)
