"""Read lines `Route #k: ...`: the `.sol` files of CVRPLIB and VRPLIB, and what PyVRP prints."""

import re

from hffavrp.errors import excerpt
from hffavrp.formats.remarks import complete
from hffavrp.formats.routes import Route, Stated, stops
from hffavrp.formats.text import Line
from hffavrp.instance import Instance

ROUTE = re.compile(
    r"(?:(?:vehicle\s*)?type[\s:]*([^\s,:]+)[\s,]+)?route\s*(?:#\s*)?([-+]?\d+)\s*:(.*)",
    re.IGNORECASE,
)
# PyVRP prints its clients from C0.
_CLIENT = re.compile(r"\bc\d", re.IGNORECASE)


def read_sol(lines: list[Line], instance: Instance | None) -> Stated:
    matches = {line: match for line in lines if (match := ROUTE.fullmatch(line.text))}
    clients = any(_CLIENT.search(match[3]) for match in matches.values())
    routes = [
        Route(
            line,
            line.whole(match[2], "the route number"),
            [_customer(line, word, clients) for word in stops(match[3])],
            line.whole(match[1], "the vehicle type") if match[1] else None,
        )
        for line, match in matches.items()
    ]
    others = [line for line in lines if line not in matches]
    printed = clients or any(line.text.lower() == "solution results" for line in others)
    return complete(routes, others, instance, "none" if printed else "order", printed=printed)


def _customer(line: Line, word: str, clients: bool) -> int:
    if word == "|":
        raise line.error("the route reloads at the depot ('|'); in the model a route is one trip")
    if clients and not _CLIENT.match(word):
        raise line.error(f"{excerpt(word)} is among PyVRP's clients C0, C1, ..., but is not one")
    return line.whole(word[1:], "a client") + 1 if clients else line.whole(word, "a customer")
