"""The truth about any move, which is known only by asking its function about solutions."""

from collections.abc import Callable

from hffavrp.solution import Entries

# For each of some solutions, the distinct other solutions one move away, one a row.
Ask = Callable[[Entries], list[Entries]]
