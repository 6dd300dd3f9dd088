"""Tell the format of a solution file by its content, and read it."""

import re

from hffavrp.errors import excerpt
from hffavrp.formats.json_routes import read_json
from hffavrp.formats.notation import read_notation
from hffavrp.formats.routes import Stated
from hffavrp.formats.sol import ROUTE, read_sol
from hffavrp.formats.text import FilePath, Line, read_lines
from hffavrp.formats.tour import read_tour
from hffavrp.instance import Instance, require_instance
from hffavrp.solution import Solution

_TOUR = re.compile(r"tour[_ ]section|type\s*:\s*tour\b", re.IGNORECASE)
_INSTANCE = re.compile(r"(demand|node_coord|edge_weight)_section", re.IGNORECASE)
_JSON = re.compile(r'\{\s*("|\}|$)|\[\s*([\[\]{]|$)|\[[\d\s,]*$')


def read_solutions(path: FilePath, instance: Instance | None = None) -> list[Solution]:
    """Read every solution in a `.sol`, `.tour`, JSON or one-a-line file. Nothing is padded.

    A tour needs its `instance`. Any other format is checked against it, if it is given.

    Raises
    ------
    InputError
        If the file holds no solution, or a faulty one. The message names file, line and cause.
    """
    return [stated.solution for stated in parse(read_lines(path), instance)]


def read_solution(path: FilePath, instance: Instance | None = None) -> Solution:
    """As `read_solutions`, for a file that holds exactly one."""
    return parse_one(read_lines(path), instance).solution


def parse(lines: list[Line], instance: Instance | None) -> list[Stated]:
    """The solutions in the lines of a file; there is at least one."""
    require_instance(instance)
    if is_tour(lines):
        return [read_tour(lines, instance)]
    if any(ROUTE.match(line.text) for line in lines):
        return [read_sol(lines, instance)]
    for line in lines:
        if _INSTANCE.match(line.text):
            raise line.error("this is an instance, where a solution is expected")
    for start, line in enumerate(lines):
        if _JSON.match(line.text):
            return list(read_json(lines[start:], instance))
        if not _is_title(line.text):
            return [Stated(read_notation(row, instance)) for row in lines[start:]]
    raise lines[0].error(
        f"no solution in {excerpt(lines[0].text)} or below; expected lines 'Route #k: ...', "
        "a TOUR_SECTION, JSON routes, or lines such as '0 1 2 0 3 0'"
    )


def is_tour(lines: list[Line]) -> bool:
    return any(_TOUR.match(line.text) for line in lines)


def parse_one(lines: list[Line], instance: Instance | None) -> Stated:
    found = parse(lines, instance)
    if len(found) > 1:
        raise Line(lines[0].source).error(
            f"{len(found)} solutions where one is expected; `hffavrp matrix` compares many"
        )
    return found[0]


def _is_title(text: str) -> bool:
    """A mistyped first solution must not pass for a title, so a title is not mostly numbers."""
    words = re.split(r"[\s,;]+", text.strip("()[] \"'"))
    numbers = sum(word.isdigit() for word in words)
    framed = numbers > len(words) / 2 and "0" in (words[0], words[-1])
    # However it is punctuated, a line without a word that counts 1, 2, ... lists customers.
    values = sorted(filter(None, map(float, re.findall(r"[0-9]+(?:\.0+\b)?", text))))
    counts = len(values) > 1 and values == list(range(1, len(values) + 1))
    spelt = re.search(r"[^\W\d_]{2}", text)
    return not framed and numbers <= 0.7 * len(words) and bool(spelt or not counts)
