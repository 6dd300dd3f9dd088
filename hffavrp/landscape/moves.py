"""Feasible exchanges: random walks and descents.

An exchange with a zero hands every route between its two indices to the next vehicle, so a move is
priced by driving the routes that it touches. The usual formula over four arcs serves only to
discard moves early, where it is exact.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.instance import Instance, arc_lengths, fleet
from hffavrp.machine.compiled import compiled
from hffavrp.model.cost_rules import rule_named
from hffavrp.solution import Solution

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

# A gain below this share of the routes' cost is rounding error; taking it could cycle for ever.
_NOISE = 1e-12
# Steps in one call of a kernel, so that Ctrl-C is prompt.
_PIECE = 1_000


class Model(NamedTuple):
    """An instance under one cost rule, as the kernels take it. Index 0 is the depot."""

    lengths: Floats
    demands: Integers
    capacities: Integers
    unit_costs: Floats
    fixed_costs: Floats
    # Equal for two vehicles if they, and all between them, have the same unit and fixed cost.
    tariffs: Integers


class _State(NamedTuple):
    """A feasible solution. Route k opens at index `zeros[k]`; `route[i]` is open at index i."""

    entries: Integers
    zeros: Integers
    route: Integers
    costs: Floats


def model_of(instance: Instance, nv: int, rule: str) -> Model:
    nodes = np.arange(instance.nc + 1)
    lengths = np.empty((len(nodes), len(nodes)))
    for tail in nodes:
        lengths[tail] = arc_lengths(instance, np.full_like(nodes, tail), nodes, rule)
    capacities, unit, fixed = zip(*fleet(instance, nv), strict=True)
    convention = rule_named(rule)
    return Model(
        lengths,
        np.array([0, *instance.demands], np.int64),
        np.array(capacities, np.int64),
        np.array(unit) / convention.divisor,
        np.array(fixed) * convention.scale / convention.divisor,
        np.cumsum([0, *((np.diff(unit) != 0) | (np.diff(fixed) != 0))], dtype=np.int64),
    )


def walk(
    model: Model, start: Solution, steps: int, rng: np.random.Generator
) -> tuple[Solution, Floats]:
    """Take steps drawn uniformly from the feasible exchanges; give the end and each step's cost.

    If `start` has no feasible neighbour there are no costs. Otherwise the walk cannot get stuck,
    because an exchange can be undone.
    """
    state = _state(model, start)
    costs = np.empty(steps if _can_move(model, state) else 0)
    for done in range(0, len(costs), _PIECE):
        _walk(model, state, rng, costs[done : done + _PIECE])
    return Solution(state.entries), costs


def descend(model: Model, start: Solution, rng: np.random.Generator) -> Solution:
    """Take improving feasible exchanges, as they come in random order, until there is none."""
    state = _state(model, start)
    while _sweep(model, state, 1 + rng.permutation(len(start) - 2)):
        pass
    return Solution(state.entries)


def _state(model: Model, start: Solution) -> _State:
    # The kernels check no bounds, and with no feasible way back a walk would never end.
    if (start.nc + 1, start.nv) != (len(model.demands), len(model.capacities)):
        raise ValueError("the solution is not of the model's size")
    entries = np.array(start)
    state = _State(entries, np.empty(start.nv + 1, np.int64), entries.copy(), np.empty(start.nv))
    if _refresh(model, state) == np.inf:
        raise ValueError("the solution is not feasible")
    return state


@compiled()
def _drive(model: Model, entries: Integers, start: int, stop: int, vehicle: int) -> float:
    """The cost of the routes between the zeros at `start` and `stop`; infinite on an overload."""
    cost, length, load = 0.0, 0.0, 0
    for i in range(start, stop):
        tail, head = entries[i], entries[i + 1]
        length += model.lengths[tail, head]
        load += model.demands[head]
        if load > model.capacities[vehicle]:
            return np.inf
        if head == 0:
            if tail != 0:
                cost += model.fixed_costs[vehicle] + model.unit_costs[vehicle] * length
            vehicle, length, load = vehicle + 1, 0.0, 0
    return cost


@compiled()
def _refresh(model: Model, state: _State) -> float:
    """Derive the rest of the state from its entries, and return the cost."""
    k = -1
    for i in range(len(state.entries)):
        if state.entries[i] == 0:
            k += 1
            state.zeros[k] = i
        state.route[i] = k
    total = 0.0
    for k in range(len(state.costs)):
        state.costs[k] = _drive(model, state.entries, state.zeros[k], state.zeros[k + 1], k)
        total += state.costs[k]
    return total


@compiled()
def _swap(entries: Integers, i: int, j: int) -> None:
    entries[i], entries[j] = entries[j], entries[i]


@compiled()
def _price(model: Model, state: _State, i: int, j: int) -> tuple[float, float]:
    """The cost of the routes that an exchange touches, before and after. Infinite if barred."""
    entries, zeros = state.entries, state.zeros
    if entries[i] == entries[j]:
        return 0.0, np.inf
    first, last = state.route[min(i, j) - 1], state.route[max(i, j)]
    _swap(entries, i, j)
    if entries[i] != 0 and entries[j] != 0 and first != last:
        before = state.costs[first] + state.costs[last]
        after = _drive(model, entries, zeros[first], zeros[first + 1], first)
        after += _drive(model, entries, zeros[last], zeros[last + 1], last)
    else:
        before = 0.0
        after = _drive(model, entries, zeros[first], zeros[last + 1], first)
        if after < np.inf:
            for k in range(first, last + 1):
                before += state.costs[k]
    _swap(entries, i, j)
    return before, after


@compiled()
def _can_move(model: Model, state: _State) -> bool:
    for i in range(1, len(state.entries) - 1):
        for j in range(1, i):
            if _price(model, state, i, j)[1] < np.inf:
                return True
    return False


@compiled(allocates=True)
def _walk(model: Model, state: _State, rng: np.random.Generator, costs: Floats) -> None:
    interior = len(state.entries) - 2
    step = 0
    while step < len(costs):
        i, j = 1 + int(rng.random() * interior), 1 + int(rng.random() * interior)
        if _price(model, state, i, j)[1] < np.inf:
            _swap(state.entries, i, j)
            costs[step] = _refresh(model, state)
            step += 1


@compiled()
def _sweep(model: Model, state: _State, order: Integers) -> bool:
    """Try every pair of indices once; say whether any exchange was taken."""
    entries, route, lengths = state.entries, state.route, model.lengths
    improved = False
    for a in range(len(order)):
        for b in range(a):
            i, j = min(order[a], order[b]), max(order[a], order[b])
            x, y = entries[i], entries[j]
            if x == y:
                continue
            # If no route between i and j changes its tariff, four arcs tell whether the exchange
            # can gain. This stands inline because a call would cost more than the test.
            k, m = route[i - 1], route[j]
            if j > i + 1 and ((x != 0 and y != 0) or model.tariffs[k] == model.tariffs[m]):
                p, q, r, s = entries[i - 1], entries[i + 1], entries[j - 1], entries[j + 1]
                at_i = lengths[p, y] + lengths[y, q] - lengths[p, x] - lengths[x, q]
                at_j = lengths[r, x] + lengths[x, s] - lengths[r, y] - lengths[y, s]
                may_empty = (x == 0 and (r == 0 or s == 0)) or (y == 0 and (p == 0 or q == 0))
                if model.unit_costs[k] * at_i + model.unit_costs[m] * at_j >= 0 and not may_empty:
                    continue
            before, after = _price(model, state, i, j)
            if after < before * (1 - _NOISE):
                _swap(entries, i, j)
                _refresh(model, state)
                improved = True
    return improved
