"""The with-choice greedy algorithm (RR-7263, section 3.3). An upper bound.

The simple greedy scan, except that when a zero is wanted and the final place of the displaced
customer holds a zero, it takes that one.
"""

from hffavrp.distances.exchange.simple_greedy import scan
from hffavrp.machine.compiled import portable
from hffavrp.solution import Entries


@portable()
def distance(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, with_choice=True, record=False)


@portable()
def exchanges(a: Entries, b: Entries, work: Entries) -> int:
    return scan(a, b, work, with_choice=True, record=True)
