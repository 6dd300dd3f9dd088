"""Read JSON: a list of routes, an object with "routes" and "cost", or many of either."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from hffavrp.errors import excerpt
from hffavrp.formats.notation import read_notation
from hffavrp.formats.remarks import KINDS
from hffavrp.formats.routes import LAYOUTS, Route, Stated, assemble, with_kinds
from hffavrp.formats.text import Line
from hffavrp.instance import Instance


class _Number(str):
    """A number as it was written, so that `Line` judges it as in any other format."""


def read_json(lines: list[Line], instance: Instance | None) -> Iterator[Stated]:
    for line, document in _documents(lines):
        if not _holds_several(document):
            yield _solution(line, document, instance)
            continue
        for k, item in enumerate(document, 1):
            yield _solution(line._replace(source=f"{line.source}, solution {k}"), item, instance)


def _documents(lines: list[Line]) -> Iterator[tuple[Line, Any]]:
    """Each top-level value with its first line; JSON Lines has several."""
    text = "\n".join(line.text for line in lines)
    starts = list(accumulate((len(line.text) + 1 for line in lines[:-1]), initial=0))
    decoder = json.JSONDecoder(
        parse_int=_Number, parse_float=_Number, parse_constant=_Number, object_pairs_hook=tuple
    )
    position = 0
    while position < len(text):
        line = lines[bisect_right(starts, position) - 1]
        try:
            document, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            raise lines[error.lineno - 1].error(f"not valid JSON: {error.msg}") from None
        except RecursionError:
            raise line.error("the JSON is nested too deeply to be a list of routes") from None
        yield line, document
        while text[position : position + 1].isspace():
            position += 1


def _holds_several(document: Any) -> bool:
    if not isinstance(document, list) or not document:
        return False
    first = document[0]
    if isinstance(first, tuple) or (
        isinstance(first, list) and first and isinstance(first[0], list)
    ):
        return True
    # Rows in the paper's notation. Routes that name the depot differ: only one holds customer 1.
    return all(isinstance(row, list) and row[:1] == ["0"] and "1" in row for row in document)


def _solution(line: Line, value: Any, instance: Instance | None) -> Stated:
    if not isinstance(value, tuple):
        return _routes(line, value, None, instance)
    members: dict[str, list[Any]] = {"routes": [], "cost": [], "kinds": []}
    skipped = []
    for key, member in value:
        name = key.strip().lower()
        if name in ("routes", "cost") or KINDS.fullmatch(f"{name}:"):
            members[name if name in members else "kinds"].append(member)
        else:
            skipped.append(line._replace(text=f'"{key}": ...'))
    routes, costs, kinds = members.values()
    if len(routes) != 1 or len(costs) > 1 or len(kinds) > 1:
        raise line.error(
            'a JSON object needs "routes" once, and may have "cost" and "vehicle_types" once. '
            + LAYOUTS
        )
    found = _routes(line, routes[0], kinds[0] if kinds else None, instance)
    if costs == ["Infinity"]:
        skipped.append(line._replace(text='"cost": Infinity'))
    elif costs and costs[0] is not None:
        found = found._replace(cost=line.decimal(_word(line, costs[0], "the cost"), "the cost"))
    return found._replace(skipped=tuple(skipped))


def _routes(line: Line, value: Any, kinds: Any, instance: Instance | None) -> Stated:
    if not isinstance(value, list):
        raise line.error(f"expected a list of routes, not {_described(value)}. {LAYOUTS}")
    if value and all(isinstance(entry, _Number) for entry in value):
        solution = read_notation(line._replace(text=" ".join(value)), instance)
        if kinds is None:
            return Stated(solution)
        value = [list(map(str, route)) for route in solution.routes]
    routes = []
    for k, route in enumerate(value, 1):
        if isinstance(route, tuple) and "steps" in dict(route):
            raise line.error(
                "this is VROOM's layout, which is not read: its job ids need not be customer "
                f"numbers. Write each vehicle's jobs as a list of customers from 1. {LAYOUTS}"
            )
        if not isinstance(route, list):
            cause = f"route {k} is {_described(route)}, not a list of customers"
            raise line.error(f"{cause}. {LAYOUTS}")
        what = f"a customer of route {k}"
        routes.append(Route(line, k, [line.whole(_word(line, c, what), what) for c in route]))
    if kinds is not None:
        listed = kinds if isinstance(kinds, list) else [kinds]
        text = " ".join(_word(line, kind, "a vehicle type") for kind in listed)
        routes = with_kinds(line, routes, re.findall(r"[^\s,]+", text))
    return assemble(line, routes, instance)


def _word(line: Line, value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise line.error(f"{what} is {_described(value)}, not a number")
    return value.strip()


def _described(value: Any) -> str:
    """A value in JSON's words, not Python's."""
    if isinstance(value, list | tuple):
        return "a list" if isinstance(value, list) else "an object"
    return excerpt(value) if isinstance(value, str) else json.dumps(value)
