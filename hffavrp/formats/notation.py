"""Read the paper's notation, one solution a line."""

from hffavrp.errors import InputError
from hffavrp.formats.remarks import complete
from hffavrp.formats.routes import Route, Stated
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


def read_with_remarks(row: Line, lines: list[Line], instance: Instance | None) -> Stated:
    """The one solution among some lines, which may give its cost and its vehicle types."""
    routes = [Route(row, k, r) for k, r in enumerate(read_notation(row, instance).routes, 1)]
    return complete(routes, [line for line in lines if line != row], instance)
