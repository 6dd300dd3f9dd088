"""Read a CVRPLIB or VRPLIB `.sol` file, in which `Route #k` belongs to vehicle k."""

import re
from decimal import Decimal

from hffavrp.errors import excerpt
from hffavrp.formats.routes import Route, Stated, assemble
from hffavrp.formats.text import Line
from hffavrp.instance import Instance

ROUTE = re.compile(r"route\s*#?\s*([-+]?\d+)\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"(?:total\s+)?cost\b\s*[:=]?\s*([-+.]?\d\S*).*", re.IGNORECASE)
# A damaged route must not pass for a remark: its customers might never be missed.
_DAMAGED = re.compile(r"route\s*[#:\d]|\w*\s*#\s*\d+\s*:\s*\d", re.IGNORECASE)
_NUMBERS = re.compile(r"[\d\s,]+$|[^:]*(\d\s*:\s*|:\s*\d+\s+)\d[\d\s]*$")


def read_sol(lines: list[Line], instance: Instance | None) -> Stated:
    routes, remarks = [], []
    cost: Decimal | None = None
    for line in lines:
        if match := ROUTE.fullmatch(line.text):
            words = match[2].replace(",", " ").split()
            customers = [line.whole(word, "a customer") for word in words]
            routes.append(Route(line, line.whole(match[1], "the route number"), customers))
        elif match := _COST.fullmatch(line.text):
            if cost is not None:
                raise line.error("a second cost; a .sol file holds one solution")
            cost = line.decimal(match[1], "the cost")
        else:
            remarks.append(line)
    # A remark that lists a customer whom the routes lack is a route; "Loads: 6 2 11" is not.
    visited = {customer for route in routes for customer in route.customers}
    last = instance.nc if instance else len(visited) + 1
    lacking = {str(customer) for customer in range(1, last + 1) if customer not in visited}
    for line in remarks:
        listed = re.findall(r"\d+", line.text.rpartition(":")[2])
        if _DAMAGED.match(line.text) or (_NUMBERS.match(line.text) and lacking & set(listed)):
            raise line.error(
                f"expected 'Route #k: customers', not {excerpt(line.text)}; start a remark with #"
            )
    return Stated(assemble(Line(lines[0].source), routes, instance), cost)
