"""Read JSON: a list of routes, an object with "routes" and "cost", or many of either."""

import json
from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from typing import Any

from hffavrp.errors import excerpt
from hffavrp.formats.notation import read_notation
from hffavrp.formats.routes import Route, Stated, assemble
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
    cost = None
    if isinstance(value, tuple):
        value, cost = _members(line, value)
    if not isinstance(value, list):
        raise line.error(f"expected a list of routes, not {excerpt(value)}")
    if value and all(isinstance(entry, _Number) for entry in value):
        return Stated(read_notation(line._replace(text=" ".join(value)), instance), cost)
    routes = []
    for k, route in enumerate(value, 1):
        if not isinstance(route, list):
            raise line.error(f"route {k} is {excerpt(route)}, not a list of customers")
        what = f"a customer of route {k}"
        routes.append(Route(line, k, [line.whole(_word(line, c, what), what) for c in route]))
    return Stated(assemble(line, routes, instance), cost)


def _members(line: Line, pairs: tuple[tuple[str, Any], ...]) -> tuple[Any, Decimal | None]:
    routes, costs = (
        [v for k, v in pairs if k.strip().lower() == key] for key in ("routes", "cost")
    )
    if len(routes) != 1 or len(costs) > 1:
        raise line.error('a JSON object needs "routes" once, and may have "cost" once')
    if not costs or costs[0] in (None, "Infinity"):
        return routes[0], None
    return routes[0], line.decimal(_word(line, costs[0], "the cost"), "the cost")


def _word(line: Line, value: Any, what: str) -> str:
    if not isinstance(value, str):
        kinds: dict[type, str] = {list: "a list", tuple: "an object"}
        kind = kinds.get(type(value)) or json.dumps(value)
        raise line.error(f"{what} is {kind}, not a number")
    return value.strip()
