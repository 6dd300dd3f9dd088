"""Feasible relocations: the kernels of a random walk and of a descent.

The relocation (i, j) takes the customer at index i and puts it just before the entry at index j.
It changes nothing if j is i or i + 1.
"""

import numpy as np

from hffavrp.landscape.state import (
    NOISE,
    Ledger,
    Model,
    State,
    below,
    count_up_to,
    enter,
    has_room,
    route_at,
)
from hffavrp.machine.compiled import compiled, unsigned
from hffavrp.solution import Floats, Integers


@compiled()
def _relocate(model: Model, state: State, i: int, j: int) -> None:
    entries, customer = state.entries, state.entries[i]
    source, target = state.route_of[customer], route_at(state, j - 1)
    if i < j:
        for p in range(i, j - 1):
            entries[unsigned(p)] = entries[unsigned(p + 1)]
        entries[j - 1] = customer
    else:
        for p in range(i, j, -1):
            entries[unsigned(p)] = entries[unsigned(p - 1)]
        entries[j] = customer
    for k in range(min(source, target), max(source, target)):
        state.zeros[unsigned(k + 1)] += -1 if i < j else 1
    state.route_of[customer] = target
    state.loads[source] -= model.demands[customer]
    state.loads[target] += model.demands[customer]


@compiled()
def _stops(state: State, k: int) -> int:
    return state.zeros[k + 1] - state.zeros[k] - 1


@compiled()
def _reorderings(stops: int) -> int:
    """The orders of one route that are one relocation away."""
    return (stops - 1) ** 2 if stops else 0


@compiled()
def _neighbours_into(model: Model, state: State, k: int) -> int:
    """How many feasible neighbours come of putting a customer somewhere in route k."""
    room = model.capacities[k] - state.loads[k]
    guests = count_up_to(model.rising_demands, room)
    if guests:
        for i in range(state.zeros[k] + 1, state.zeros[k + 1]):
            guests -= model.demands[state.entries[i]] <= room
    return _reorderings(_stops(state, k)) + guests * (_stops(state, k) + 1)


@compiled()
def _draw(
    model: Model, state: State, rng: np.random.Generator, counts: Integers, total: int
) -> tuple[int, int]:
    """A feasible neighbour, uniformly: first the route that receives, by `counts`, then the move.

    Drawing any relocation until one is feasible would take thousands of tries a step in a large
    fleet that is nearly full.
    """
    k, ticket = 0, below(rng, total)
    while ticket >= counts[k]:
        k, ticket = k + 1, ticket - counts[k]
    stops, first = _stops(state, k), state.zeros[k] + 1
    if ticket < _reorderings(stops):
        while True:
            i, j = first + below(rng, stops), first + below(rng, stops + 1)
            # One place back gives the same solution as the customer before going one place on.
            if abs(i - j) > 1:
                return i, j
    fitting = count_up_to(model.rising_demands, model.capacities[k] - state.loads[k])
    customer = model.by_demand[below(rng, fitting)]
    while state.route_of[customer] == k:
        customer = model.by_demand[below(rng, fitting)]
    i = state.zeros[state.route_of[customer]]
    while state.entries[i] != customer:
        i += 1
    return i, first + below(rng, stops + 1)


@compiled(allocates=True)
def walk(model: Model, state: State, rng: np.random.Generator, steps: int, ledger: Ledger) -> int:
    """Take up to `steps` feasible relocations, each drawn uniformly; say how many were taken."""
    entries, counts = state.entries, np.empty_like(state.loads)
    for k in range(len(counts)):
        counts[k] = _neighbours_into(model, state, k)
    total, step = counts.sum(), 0
    while total and step < steps and has_room(ledger, state):
        i, j = _draw(model, state, rng, counts, total)
        customer = entries[i]
        source, target = state.route_of[customer], route_at(state, j - 1)
        for sign, k, tail, head in (
            (-1, source, entries[i - 1], entries[i + 1]),
            (1, target, entries[j - 1], entries[j]),
        ):
            enter(ledger, step, sign, k, tail, customer)
            enter(ledger, step, sign, k, customer, head)
            enter(ledger, step, -sign, k, tail, head)
        _relocate(model, state, i, j)
        if source != target:
            for k in (source, target):
                total -= counts[k]
                counts[k] = _neighbours_into(model, state, k)
                total += counts[k]
        step += 1
    return step


@compiled()
def _with_and_without(
    model: Model, lengths: Floats, k: int, tail: int, customer: int, head: int
) -> tuple[float, float]:
    """What vehicle k pays from `tail` to `head`: by way of a customer, and directly."""
    visiting = model.unit_costs[k] * (lengths[tail, customer] + lengths[customer, head])
    if tail == 0 and head == 0:
        return visiting + model.fixed_costs[k], 0.0
    return visiting, model.unit_costs[k] * lengths[tail, head]


@compiled()
def sweep(model: Model, lengths: Floats, state: State, order: Integers) -> bool:
    """Give the customer at each index of `order` the first place that gains; say if any moved.

    The places are tried in that order too, and then the one before the last zero.
    """
    entries = state.entries
    improved = False
    for i in order:
        customer = entries[i]
        if customer == 0:
            continue
        k = state.route_of[customer]
        stays, gone = _with_and_without(model, lengths, k, entries[i - 1], customer, entries[i + 1])
        for place in range(len(order) + 1):
            j = order[place] if place < len(order) else len(entries) - 1
            m = route_at(state, j - 1)
            overloads = m != k and state.loads[m] + model.demands[customer] > model.capacities[m]
            if overloads or j == i or j == i + 1:
                continue
            comes, direct = _with_and_without(
                model, lengths, m, entries[j - 1], customer, entries[j]
            )
            if gone + comes < (stays + direct) * (1 - NOISE):
                _relocate(model, state, i, j)
                improved = True
                break
    return improved
