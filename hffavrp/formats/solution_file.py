"""Tell the format of a solution file by its content, and read it."""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain

from hffavrp.errors import InputError, excerpt
from hffavrp.formats.json_routes import read_json
from hffavrp.formats.notation import read_notation, read_with_remarks
from hffavrp.formats.remarks import COST, KINDS, is_title, with_data
from hffavrp.formats.route_lines import has_route_lines, read_route_lines
from hffavrp.formats.routes import LAYOUTS, Stated, stops
from hffavrp.formats.salesmen import SALESMEN, read_salesmen
from hffavrp.formats.sol import ROUTE, read_sol
from hffavrp.formats.text import FilePath, Line, printable, read_lines
from hffavrp.formats.tour import read_tour
from hffavrp.formats.vrp import is_instance
from hffavrp.instance import Instance, require_instance
from hffavrp.solution import Solution

_TOUR = re.compile(r"tour[_ ]section|type\s*:\s*tour\b", re.IGNORECASE)
_INSTANCE = re.compile(r"(demand|node_coord|edge_weight)_section", re.IGNORECASE)
_MISPLACED = "this is an instance, where a solution is expected"
_JSON = re.compile(r'\{\s*("|\}|$)|\[\s*([\[\]{]|$)|\[[\d\s,]*$')


def read_solutions(path: FilePath, instance: Instance | None = None) -> list[Solution]:
    """Read every solution in a file, whose layout is told by its content. Nothing is padded.

    A tour needs its `instance`, and so do vehicle types: without it they give a warning. Any other
    layout is checked against the instance, if that is given.

    Raises
    ------
    InputError
        If the file holds no solution, or a faulty one. The message names file, line and cause.
    """
    return _warned(path, list(parse(read_lines(path), instance)))


def read_solution(path: FilePath, instance: Instance | None = None) -> Solution:
    """As `read_solutions`, for a file that holds exactly one."""
    return _warned(path, [parse_one(read_lines(path), instance)])[0]


def parse(lines: list[Line], instance: Instance | None) -> Iterator[Stated]:
    """The solutions in the lines of a file, one at a time, so that a limit can end the reading."""
    require_instance(instance)
    try:
        yield from _parse(lines, instance)
    except InputError:
        # An instance without keywords looks like routes until they fail to make a solution.
        if any(_INSTANCE.match(line.text) for line in lines) or not is_instance(lines):
            raise
        raise Line(lines[0].source).error(_MISPLACED) from None


def _parse(lines: list[Line], instance: Instance | None) -> Iterable[Stated]:
    if any(_TOUR.match(line.text) for line in lines):
        return [read_tour(lines, instance)]
    if any(ROUTE.match(line.text) for line in lines):
        return [read_sol(lines, instance)]
    if any(SALESMEN.match(line.text) for line in lines):
        return [read_salesmen(lines, instance)]
    for line in lines:
        if _INSTANCE.match(line.text):
            raise line.error(_MISPLACED)
    start = next((k for k, line in enumerate(lines) if _starts_data(line.text)), len(lines))
    titles, rows = lines[:start], lines[start:]
    if rows and _JSON.match(rows[0].text):
        found = read_json(rows, instance)
    elif has_route_lines(lines):
        return [read_route_lines(lines, instance)]
    elif row := _only_row_beside_a_cost_or_kinds(lines):
        return [read_with_remarks(row, lines, instance)]
    elif rows:
        found = _pool(rows, instance)
    else:
        raise lines[0].error(f"no solution in {excerpt(lines[0].text)} or below. {LAYOUTS}")
    first = next(found)
    for line in titles:
        if KINDS.match(line.text) and re.search(r"\d", line.text):
            raise line.error(
                "vehicle types go with the routes of one solution, or in a JSON object"
            )
    return chain([first._replace(skipped=with_data(titles) + first.skipped)], found)


def parse_one(lines: list[Line], instance: Instance | None) -> Stated:
    found = parse(lines, instance)
    first = next(found)
    if others := sum(1 for _ in found):
        raise Line(lines[0].source).error(
            f"{1 + others} solutions where one is expected; `hffavrp matrix` compares many"
        )
    return first


def _starts_data(text: str) -> bool:
    return bool(_JSON.match(text)) or not is_title(text)


def _only_row_beside_a_cost_or_kinds(lines: list[Line]) -> Line | None:
    others = [line for line in lines if not (COST.match(line.text) or KINDS.match(line.text))]
    rows = [line for line in others if _starts_data(line.text)] if others != lines else []
    return rows[0] if len(rows) == 1 else None


def _pool(rows: list[Line], instance: Instance | None) -> Iterator[Stated]:
    try:
        for row in rows:
            yield Stated(read_notation(row, instance))
    except InputError as error:
        # Rows of one length from 0 to 0 are meant as a pool, so the cause alone will do.
        framed = all(re.fullmatch(r"[\s(\[]*0\b[\w\s,]*\b0[\s)\]]*", row.text) for row in rows)
        if framed and len({len(stops(row.text)) for row in rows}) == 1:
            raise
        raise InputError(f"{error}. {LAYOUTS}") from None


def _warned(path: FilePath, found: list[Stated]) -> list[Solution]:
    for assumed in {stated.assumed for stated in found} - {""}:
        warnings.warn(f"{printable(str(path))}: {assumed}", stacklevel=3)
    return [stated.solution for stated in found]
