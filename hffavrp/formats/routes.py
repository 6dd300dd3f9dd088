"""What every solution format is read into, and the checks that name the line at fault."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from hffavrp.formats.text import MAX_VEHICLES, Line
from hffavrp.instance import Instance
from hffavrp.solution import Solution


class Route(NamedTuple):
    line: Line
    vehicle: int
    customers: list[int]


class Loaded(NamedTuple):
    label: str
    solution: Solution
    stated_cost: Decimal | None


class Stated(NamedTuple):
    """A solution as a file gives it, with the cost that the file claims for it."""

    solution: Solution
    cost: Decimal | None = None


def assemble(start: Line, routes: Iterable[Route], instance: Instance | None) -> Solution:
    """Put each route in its vehicle's place; a vehicle that has none stays empty."""
    placed: dict[int, Route] = {}
    for line, vehicle, customers in routes:
        if not 1 <= vehicle <= MAX_VEHICLES:
            raise line.error(f"route {vehicle}: routes are numbered from 1 to {MAX_VEHICLES:,}")
        if instance and instance.nv and vehicle > instance.nv:
            raise line.error(f"route {vehicle} has no vehicle: the fleet has {instance.nv}")
        if vehicle in placed:
            first = placed[vehicle].line.number
            raise line.error(f"route {vehicle} is repeated (first on line {first})")
        if len(customers) > 1 and customers[0] == customers[-1] == 0:
            customers = customers[1:-1]
        placed[vehicle] = Route(line, vehicle, customers)
    visits = sum(len(route.customers) for route in placed.values())
    if not visits:
        raise start.error("no route has a customer")
    _require_each_once(start, list(placed.values()), instance.nc if instance else None)
    vehicles = range(1, max(placed) + 1)
    return Solution.from_routes(placed[k].customers if k in placed else [] for k in vehicles)


def _require_each_once(start: Line, routes: list[Route], nc: int | None) -> None:
    visited = {customer for route in routes for customer in route.customers}
    last = nc or sum(len(route.customers) for route in routes)
    missing = next((c for c in range(1, last + 1) if c not in visited), None)
    if nc is None and missing and missing > max(visited):
        lack = f" (in place of customer {missing}, if there are {last})"
    else:
        lack = f" and customer {missing} is missing" if missing else ""

    seen: dict[int, Route] = {}
    for route in routes:
        for customer in route.customers:
            if customer == 0:
                raise route.line.error(
                    f"route {route.vehicle} holds a 0, the depot; customers count from 1"
                )
            if nc and customer > nc:
                raise route.line.error(
                    f"customer {customer} is outside the instance's 1..{nc}{lack}"
                )
            if first := seen.get(customer):
                where = f" on line {first.line.number}" if first.line != route.line else ""
                raise route.line.error(
                    f"customer {customer} of route {route.vehicle} is repeated "
                    f"(first in route {first.vehicle}{where}){lack}"
                )
            seen[customer] = route
    if missing and nc:
        raise start.error(
            f"customer {missing} is missing; the routes visit {len(seen)} of the instance's {nc}"
        )
    if missing:
        raise seen[max(seen)].line.error(
            f"customer {max(seen)} is here, but customer {missing} is missing from every route"
        )
