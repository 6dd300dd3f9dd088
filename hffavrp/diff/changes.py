"""What differs between two solutions. Routes and stops count from 1, each in its own solution."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hffavrp.distances.metric import Metric
from hffavrp.distances.relocate.moves import relocations
from hffavrp.instance import Instance, fleet
from hffavrp.model.evaluation import as_number
from hffavrp.model.prices import Prices
from hffavrp.solution import Solution


class RoutePair(NamedTuple):
    """Route `a` of the first solution and its match `b` in the second, each as it is written."""

    a: int
    b: int
    reversed: bool
    before: list[int]
    after: list[int]
    # How many customers stay where they are.
    kept: int

    @property
    def same(self) -> bool:
        return self.kept == len(self.before) == len(self.after)


class Stop(NamedTuple):
    route: int
    stop: int


class Moved(NamedTuple):
    customer: int
    source: Stop
    target: Stop


class Account(NamedTuple):
    """What an instance makes of one solution. The lists have an item for each route."""

    cost: float
    feasible: bool
    costs: list[float]
    loads: list[int]
    capacities: list[int]


class Costing(NamedTuple):
    instance: Instance
    rule: str
    a: Account
    b: Account


@dataclass(frozen=True)
class Changes:
    a: Solution
    b: Solution
    operator: Metric
    # In the order of A. Two empty routes make no pair.
    pairs: list[RoutePair]
    # In the order of A.
    moved: list[Moved]
    # Routes of A and B that are equal, but on vehicles that may not trade them.
    handed_over: list[tuple[int, int]]
    costing: Costing | None


def changes_between(a: Solution, b: Solution, operator: Metric, costing: Costing | None) -> Changes:
    moves, matches = relocations(a, b, operator)
    moving = {move.customer for move in moves}
    ours, theirs = a.routes, b.routes
    pairs = [
        RoutePair(k + 1, m + 1, backwards, route, theirs[m], len(set(route) - moving))
        for k, (route, (m, backwards)) in enumerate(zip(ours, matches, strict=True))
        if route or theirs[m]
    ]
    sources, targets = _stops(ours), _stops(theirs)
    moved = [Moved(c, source, targets[c]) for c, source in sources.items() if c in moving]
    handed_over = []
    for pair in pairs:
        if pair.before and not pair.kept:
            m = targets[pair.before[0]].route
            if pair.before in (theirs[m - 1], theirs[m - 1][::-1] if operator.reversible else []):
                handed_over.append((pair.a, m))
    return Changes(a, b, operator, pairs, moved, handed_over, costing)


def costing_of(instance: Instance, rule: str, a: Solution, b: Solution) -> Costing:
    prices = Prices(instance, a.nv, rule)
    capacities = [vehicle.capacity for vehicle in fleet(instance, a.nv)]

    def account(s: Solution) -> Account:
        total, costs = instance.cost(s, rule), prices.of_routes(s).tolist()
        return Account(total, instance.is_feasible(s), costs, instance.loads(s), capacities)

    return Costing(instance, rule, account(a), account(b))


def as_json(changes: Changes) -> dict[str, Any]:
    costing = changes.costing

    def route(pair: RoutePair) -> dict[str, Any]:
        found: dict[str, Any] = {"a": pair.a, "b": pair.b, "reversed": pair.reversed}
        found |= {"same": pair.same, "kept": pair.kept}
        found["customers"] = {"a": pair.before, "b": pair.after}
        if costing:
            a, b, k, m = costing.a, costing.b, pair.a - 1, pair.b - 1
            found["cost"] = _change(a.costs[k], b.costs[m])
            found["load"] = _change(a.loads[k], b.loads[m])
            found["capacity"] = {"a": a.capacities[k], "b": b.capacities[m]}
        return found

    document: dict[str, Any] = {"format": 1, "distance": len(changes.moved)}
    document |= changes.operator.to_json()
    document |= {"nc": changes.a.nc, "nv": changes.a.nv}
    if costing:
        document |= {
            "rule": costing.rule,
            "cost": _change(costing.a.cost, costing.b.cost),
            "feasible": {"a": costing.a.feasible, "b": costing.b.feasible},
            "ignored": list(costing.instance.ignored),
        }
    return document | {
        "routes": list(map(route, changes.pairs)),
        "handed_over": [{"a": k, "b": m} for k, m in changes.handed_over],
        "moves": [
            {"customer": customer, "from": source._asdict(), "to": target._asdict()}
            for customer, source, target in changes.moved
        ],
    }


def _stops(routes: list[list[int]]) -> dict[int, Stop]:
    return {c: Stop(k, i) for k, route in enumerate(routes, 1) for i, c in enumerate(route, 1)}


def _change(a: float, b: float) -> dict[str, float]:
    return {"a": as_number(a), "b": as_number(b), "change": as_number(b - a)}
