"""What every solution format is read into, and the checks that name the line at fault."""

import re
from bisect import bisect_left
from collections import Counter
from decimal import Decimal
from typing import Literal, NamedTuple

import numpy as np

from hffavrp.formats.text import Line
from hffavrp.instance import Instance, vehicles_by_kind
from hffavrp.model.arrays import MAX_VEHICLES
from hffavrp.solution import Solution, trusted

# What a layout says of who drives a route: it names the vehicles; it gives an order, which may be
# that of the vehicles or of the used routes; or it says nothing.
Numbering = Literal["vehicles", "order", "none"]

LAYOUTS = (
    "The layouts that are read are lines 'Route #k: 1 2', one route a line, one solution a line "
    "as '0 1 2 0 3 0', JSON as [[1, 2], [3]], and LKH's tour and MTSP solution files"
)


class Route(NamedTuple):
    line: Line
    vehicle: int
    customers: list[int]
    kind: int | None = None


class Loaded(NamedTuple):
    label: str
    solution: Solution
    stated_cost: Decimal | None


class Stated(NamedTuple):
    """A solution as a file gives it, with the cost that the file claims for it."""

    solution: Solution
    cost: Decimal | None = None
    numbering: Numbering = "order"
    # Lines that carry data and were not read.
    skipped: tuple[Line, ...] = ()
    # A guess at the vehicles that the reader had to make.
    assumed: str = ""
    is_tour: bool = False
    # LKH's measure of the constraints that the solution breaks, unless it is 0.
    penalty: str | None = None


def stops(text: str) -> list[str]:
    """The words of a route, between spaces, commas or arrows, and perhaps in brackets."""
    text = text.strip("()[] \t")
    if re.fullmatch(r"0(\s*-\s*\d+)*\s*-\s*0", text):  # Without the depot, it could be a date.
        text = text.replace("-", " ")
    return re.sub(r",|-{1,2}>|=>|[>→]", " ", text).split()


def with_kinds(line: Line, routes: list[Route], words: list[str]) -> list[Route]:
    """Give the routes, in the order of their numbers, the vehicle kinds that a line lists."""
    kinds = [line.whole(word, "a vehicle type") for word in words]
    routes = sorted(routes, key=lambda route: route.vehicle)
    listed = [k for k, r in enumerate(routes) if any(r.customers) or len(kinds) == len(routes)]
    if len(kinds) != len(listed):
        raise line.error(f"{len(kinds)} vehicle types for {len(listed)} routes; give one a route")
    for k, kind in zip(listed, kinds, strict=True):
        if routes[k].kind not in (None, kind):
            raise line.error(f"route {routes[k].vehicle} has the type {routes[k].kind} already")
        routes[k] = routes[k]._replace(kind=kind)
    return routes


def assemble(
    start: Line, routes: list[Route], instance: Instance | None, numbering: Numbering = "order"
) -> Stated:
    """Put each route in its vehicle's place; a vehicle that has none stays empty."""
    if all(route.kind is None for route in routes):
        return Stated(_solution(start, routes, instance), None, numbering)
    routes = _numbered_through(routes)
    if instance:
        return Stated(_solution(start, _seated(routes, instance), instance), None, "vehicles")
    assumed = "its vehicle types mean nothing without the instance, so route k goes to vehicle k"
    mixed = any(route.kind for route in routes)
    return Stated(_solution(start, routes, None), assumed=assumed if mixed else "")


def _numbered_through(routes: list[Route]) -> list[Route]:
    """Routes that have a kind may count from 0, or anew for each kind."""
    for route in routes:
        if route.kind is None and any(route.customers):
            raise route.line.error(f"route {route.vehicle} has no vehicle type, but others have")
    numbers = {route.vehicle for route in routes}
    distinct = len({(route.kind, route.vehicle) for route in routes}) == len(routes)
    if distinct and (0 in numbers or len(numbers) < len(routes)):
        return [route._replace(vehicle=k) for k, route in enumerate(routes, 1)]
    _by_number(routes, None)
    return sorted(routes, key=lambda route: route.vehicle)


def _seated(routes: list[Route], instance: Instance) -> list[Route]:
    """Give each route the first free vehicle of its kind, unless all are on their kind already."""
    kinds = vehicles_by_kind(instance, routes[-1].vehicle)

    def is_on_its_kind(route: Route) -> bool:
        kind, k = route.kind or 0, route.vehicle - 1
        vehicles = kinds[kind] if kind < len(kinds) else ()
        return bisect_left(vehicles, k) < bisect_left(vehicles, k + 1)

    used = [route for route in routes if any(route.customers)]
    if all(map(is_on_its_kind, used)):
        return routes
    taken = Counter[int]()
    seated = []
    for route in used:
        kind = route.kind or 0
        cause = f"route {route.vehicle} has the vehicle type {kind}, but the instance"
        if kind >= len(kinds):
            raise route.line.error(f"{cause}'s types are 0..{len(kinds) - 1}")
        if taken[kind] == len(kinds[kind]):
            raise route.line.error(f"{cause} has only {len(kinds[kind])} of it; types count from 0")
        seated.append(route._replace(vehicle=kinds[kind][taken[kind]] + 1))
        taken[kind] += 1
    return seated


def _by_number(routes: list[Route], nv: int | None) -> dict[int, Route]:
    placed: dict[int, Route] = {}
    for line, vehicle, customers, _ in routes:
        if not 1 <= vehicle <= MAX_VEHICLES:
            raise line.error(f"route {vehicle}: routes are numbered from 1 to {MAX_VEHICLES:,}")
        if nv and vehicle > nv:
            raise line.error(f"route {vehicle} has no vehicle: the fleet has {nv}")
        if vehicle in placed:
            first = placed[vehicle].line.number
            raise line.error(f"route {vehicle} is repeated (first on line {first})")
        if len(customers) > 1 and customers[0] == customers[-1] == 0:
            customers = customers[1:-1]
        placed[vehicle] = Route(line, vehicle, customers)
    return placed


def _solution(start: Line, routes: list[Route], instance: Instance | None) -> Solution:
    placed = _by_number(routes, instance.nv if instance else None)
    if not any(route.customers for route in placed.values()):
        raise start.error("no route has a customer")
    _require_each_once(start, list(placed.values()), instance.nc if instance else None)
    # No loop over the vehicles: a file of two lines may name vehicle 99,999.
    customers = [customer for k in sorted(placed) for customer in placed[k].customers]
    zeros_before = [k for k in sorted(placed) for _ in placed[k].customers]
    entries = np.zeros(len(customers) + max(placed) + 1, np.uint32)
    entries[np.arange(len(customers)) + zeros_before] = customers
    return trusted(entries, len(customers))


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
