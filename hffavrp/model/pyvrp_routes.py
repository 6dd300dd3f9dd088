"""Take the routes out of a `pyvrp.Solution`, by its interface alone: pyvrp is never imported."""

from itertools import accumulate
from typing import Any

from hffavrp.errors import InputError


def routes_of(solution: Any, data: Any) -> list[list[int]]:
    """One route for each vehicle of `data`. PyVRP lists only the used ones, in no fixed order."""
    if not (hasattr(solution, "unplanned") and hasattr(data, "vehicle_types")):
        raise InputError(
            "expected a Solution and its ProblemData from PyVRP 0.14 or later "
            "(of a Result, pass `result.best`)"
        )
    if data.num_depots != 1 or data.num_shipments:
        raise InputError(
            "the PyVRP data has several depots or has shipments; the model has neither"
        )
    free = [iter(slots) for slots in _slots(data.vehicle_types())]
    routes: list[list[int]] = [[] for _ in range(data.num_vehicles)]
    for route in solution.routes():
        if route.num_trips() > 1:
            raise InputError("a PyVRP route reloads at the depot; in the model a route is one trip")
        kind = route.vehicle_type()
        slot = next(free[kind], None) if kind < len(free) else None
        if slot is None:
            raise InputError(f"the PyVRP data has too few vehicles of type {kind} for the solution")
        routes[slot] = [activity.idx + 1 for activity in route if activity.is_client()]
    if (visits := sum(map(len, routes))) != data.num_clients:
        raise InputError(
            f"the PyVRP solution visits {visits} clients, but its data has {data.num_clients}"
        )
    return routes


def _slots(kinds: list[Any]) -> list[list[int]]:
    """The vehicles of each type, from 0."""
    ends = list(accumulate(kind.num_available for kind in kinds))
    in_turn = [list(range(end - k.num_available, end)) for k, end in zip(kinds, ends, strict=True)]
    # `pyvrp.read` merges equal vehicles even if they are apart in the file, and lists their places
    # in the name of the type. Following it keeps vehicle k that of `read_instance`.
    named = [[int(w) if w.isdecimal() else -1 for w in kind.name.split(",")] for kind in kinds]
    is_from_file = (
        list(map(len, named)) == list(map(len, in_turn))
        and named == sorted(named)
        and sorted(slot for slots in named for slot in slots) == list(range(ends[-1]))
    )
    return named if is_from_file else in_turn
