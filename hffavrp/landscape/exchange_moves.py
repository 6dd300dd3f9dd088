"""Feasible exchanges: the kernels of a random walk and of a descent.

An exchange with a zero hands every route between its two indices to the next vehicle, so it can
change loads and costs far from the four arcs that it replaces. Indices come in order: i < j.
"""

import numpy as np

from hffavrp.landscape.state import (
    NOISE,
    Ledger,
    Model,
    State,
    below,
    enter,
    has_room,
    refresh,
    route_at,
)
from hffavrp.machine.compiled import compiled
from hffavrp.solution import Floats, Integers


@compiled()
def _swap(entries: Integers, i: int, j: int) -> None:
    entries[i], entries[j] = entries[j], entries[i]


@compiled()
def _is_feasible(model: Model, state: State, i: int, j: int) -> bool:
    """Whether two entries differ, and swapping them overloads no vehicle."""
    entries, loads, capacities = state.entries, state.loads, model.capacities
    x, y = entries[i], entries[j]
    if x == y:
        return False
    gain = model.demands[y] - model.demands[x]
    if x != 0 and y != 0:
        k, m = state.route_of[x], state.route_of[y]
        return k == m or (loads[k] + gain <= capacities[k] and loads[m] - gain <= capacities[m])
    first, last = route_at(state, i - 1), route_at(state, j)
    if last > first + 1:
        # Two routes become one where the zero was. That settles most cases.
        k, m = (first, first + 1) if x == 0 else (last, last - 1)
        if loads[k] + loads[m] + abs(gain) > capacities[k]:
            return False
    vehicle, load = first, 0
    for p in range(state.zeros[first] + 1, state.zeros[last + 1]):
        entry = y if p == i else x if p == j else entries[p]
        vehicle, load = (vehicle, load + model.demands[entry]) if entry else (vehicle + 1, 0)
        if load > capacities[vehicle]:
            return False
    return True


@compiled()
def _exchange(model: Model, state: State, i: int, j: int) -> None:
    x, y = state.entries[i], state.entries[j]
    first, last = route_at(state, i - 1), route_at(state, j)
    _swap(state.entries, i, j)
    if x == 0 or y == 0:
        refresh(model, state, first, last)
    else:
        state.route_of[x], state.route_of[y] = last, first
        state.loads[first] += model.demands[y] - model.demands[x]
        state.loads[last] -= model.demands[y] - model.demands[x]


@compiled()
def _enter_arcs(
    model: Model, state: State, i: int, j: int, ledger: Ledger, step: int, sign: int
) -> None:
    """List the arcs that the exchange replaces, and those that it gives another tariff."""
    entries, zeros = state.entries, state.zeros
    for p in (i - 1, i, j):
        enter(ledger, step, sign, route_at(state, p), entries[p], entries[p + 1])
    if j - 1 > i:
        enter(ledger, step, sign, route_at(state, j - 1), entries[j - 1], entries[j])
    if entries[i] == 0 or entries[j] == 0:
        shift = -1 if entries[i] == 0 else 1
        for k in range(route_at(state, i), route_at(state, j - 1) + 1):
            if model.tariffs[k] != model.tariffs[k + shift]:
                for p in range(max(zeros[k], i + 1), min(zeros[k + 1], j - 1)):
                    enter(ledger, step, sign, k, entries[p], entries[p + 1])


@compiled()
def _can_move(model: Model, state: State) -> bool:
    for j in range(1, len(state.entries) - 1):
        for i in range(j - 1, 0, -1):
            if _is_feasible(model, state, i, j):
                return True
    return False


@compiled(allocates=True)
def walk(model: Model, state: State, rng: np.random.Generator, steps: int, ledger: Ledger) -> int:
    """Take up to `steps` feasible exchanges, each drawn uniformly; say how many were taken."""
    if not _can_move(model, state):
        return 0
    interior, step = len(state.entries) - 2, 0
    while step < steps and has_room(ledger, state):
        a, b = 1 + below(rng, interior), 1 + below(rng, interior)
        i, j = min(a, b), max(a, b)
        if _is_feasible(model, state, i, j):
            _enter_arcs(model, state, i, j, ledger, step, -1)
            _exchange(model, state, i, j)
            _enter_arcs(model, state, i, j, ledger, step, 1)
            step += 1
    return step


@compiled()
def _drive(model: Model, lengths: Floats, state: State, first: int, last: int) -> float:
    """The cost of routes `first` to `last`, by the entries between their outer zeros."""
    cost, length, vehicle = 0.0, 0.0, first
    for i in range(state.zeros[first], state.zeros[last + 1]):
        tail, head = state.entries[i], state.entries[i + 1]
        length += lengths[tail, head]
        if head == 0:
            if tail != 0:
                cost += model.fixed_costs[vehicle] + model.unit_costs[vehicle] * length
            vehicle, length = vehicle + 1, 0.0
    return cost


@compiled()
def _at_stake(
    model: Model, lengths: Floats, state: State, first: int, last: int, with_zero: bool
) -> float:
    if with_zero or first == last:
        return _drive(model, lengths, state, first, last)
    return _drive(model, lengths, state, first, first) + _drive(model, lengths, state, last, last)


@compiled()
def sweep(model: Model, lengths: Floats, state: State, order: Integers) -> bool:
    """Try every pair of the indices in `order` once; say whether any exchange was taken."""
    entries = state.entries
    improved = False
    for a in range(len(order)):
        for b in range(a):
            i, j = min(order[a], order[b]), max(order[a], order[b])
            x, y = entries[i], entries[j]
            if x == y:
                continue
            k = state.route_of[x] if x else route_at(state, i - 1)
            m, with_zero = route_at(state, j), x == 0 or y == 0
            # If no route between i and j changes its tariff, four arcs tell whether the exchange
            # can gain.
            if j > i + 1 and (not with_zero or model.tariffs[k] == model.tariffs[m]):
                p, q, r, s = entries[i - 1], entries[i + 1], entries[j - 1], entries[j + 1]
                at_i = lengths[p, y] + lengths[y, q] - lengths[p, x] - lengths[x, q]
                at_j = lengths[r, x] + lengths[x, s] - lengths[r, y] - lengths[y, s]
                may_empty = (x == 0 and (r == 0 or s == 0)) or (y == 0 and (p == 0 or q == 0))
                if model.unit_costs[k] * at_i + model.unit_costs[m] * at_j >= 0 and not may_empty:
                    continue
            if _is_feasible(model, state, i, j):
                before = _at_stake(model, lengths, state, k, m, with_zero)
                _swap(entries, i, j)
                after = _at_stake(model, lengths, state, k, m, with_zero)
                _swap(entries, i, j)
                if after < before * (1 - NOISE):
                    _exchange(model, state, i, j)
                    improved = True
    return improved
