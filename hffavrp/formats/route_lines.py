"""Read one route a line, with or without arrows, as OR-Tools' examples print it too."""

import re

from hffavrp.errors import excerpt
from hffavrp.formats.remarks import COST, KINDS, complete, is_title
from hffavrp.formats.routes import Route, Stated, stops
from hffavrp.formats.text import Line
from hffavrp.instance import Instance

_HEADING = re.compile(r"route\s+for\s+vehicle\s+(\d+)\s*:\s*(.*)", re.IGNORECASE)
# OR-Tools' examples put the load or the time after each stop.
_ANNOTATION = re.compile(r"(?<=\s)[A-Za-z]+\s?\([^()]*\)")


def has_route_lines(lines: list[Line]) -> bool:
    """Whether the lines are the routes of one solution. In a pool, each would hold customer 1."""
    if any(_HEADING.match(line.text) for line in lines):
        return True
    routes: list[list[str]] = []
    holders = 0
    for words in filter(None, (_numbers(line.text) for line in lines)):
        holders += "1" in words
        if holders > 1 or "0" in words[1:-1]:
            return False
        routes.append(words)
    if len(routes) == 1:  # Alone and without arrows, it is in the paper's notation.
        return any(re.search("[>→]", line.text) and _numbers(line.text) for line in lines)
    # A column of single numbers may as well be one tour.
    return any(len(words) > 1 for words in routes)


def read_route_lines(lines: list[Line], instance: Instance | None) -> Stated:
    headed = any(_HEADING.match(line.text) for line in lines)
    routes: list[Route] = []
    others = []
    vehicle = None
    for line in lines:
        text = line.text
        if heading := _HEADING.fullmatch(text):
            vehicle, text = line.whole(heading[1], "the vehicle") + 1, heading[2]
        if words := _numbers(text):
            if headed and vehicle is None:
                raise line.error("this route has no 'Route for vehicle k:' of its own")
            customers = [line.whole(word, "a customer") for word in words]
            routes.append(Route(line, vehicle or len(routes) + 1, customers))
            vehicle = None
        elif COST.match(text) or KINDS.match(text) or _is_remark(text, first=not routes):
            others += [line._replace(text=text)]
        else:
            raise line.error(f"expected a route such as '0 -> 1 -> 2 -> 0', not {excerpt(text)}")
    if not routes:
        raise lines[0].error("no route has a customer")
    found = complete(routes, others, instance, "vehicles" if headed else "order", printed=True)
    if headed and all(route.vehicle > 1 for route in routes):
        return found._replace(assumed="its vehicles are taken to count from 0, as in OR-Tools")
    return found


def _numbers(text: str) -> list[str]:
    """The stops of a line that holds nothing else."""
    words = stops(_ANNOTATION.sub("", text))
    return [word.lstrip("0") or "0" for word in words] if "".join(words).isdecimal() else []


def _is_remark(text: str, *, first: bool) -> bool:
    """A mistyped route is none. Below the first route, a line with a number needs a word."""
    worded = first or re.search(r"[^\W\d_]{2}|^\D*$", text)
    return bool(worded) and not re.search(r"\d\s*(->|→)|^\W*0\s", text) and is_title(text)
