"""Read the paper's notation, one solution a line."""

from hffavrp.errors import InputError
from hffavrp.formats.text import Line
from hffavrp.instance import Instance, require_fit
from hffavrp.solution import Solution


def read_notation(line: Line, instance: Instance | None) -> Solution:
    try:
        solution = Solution(line.text)
        if instance:
            require_fit(solution, instance)
    except InputError as error:
        raise line.error(str(error)) from None
    return solution
