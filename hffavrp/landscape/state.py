"""What the kernels of both operators work on: an instance, a solution and a ledger of arcs."""

from typing import NamedTuple

import numpy as np

from hffavrp.machine.compiled import compiled
from hffavrp.solution import Floats, Integers

# A gain below this share of the cost at stake is rounding error; taking it could cycle for ever.
NOISE = 1e-12


class Model(NamedTuple):
    """An instance under one cost rule, without its lengths. Node 0 is the depot."""

    demands: Integers
    capacities: Integers
    unit_costs: Floats
    fixed_costs: Floats
    # Equal for two vehicles if they, and all between them, have the same unit and fixed cost.
    tariffs: Integers
    # The customers from the lightest to the heaviest, and their demands.
    by_demand: Integers
    rising_demands: Integers


class State(NamedTuple):
    """A solution. Route k opens at index `zeros[k]`, and customer c is on route `route_of[c]`."""

    entries: Integers
    zeros: Integers
    loads: Integers
    route_of: Integers


class Ledger(NamedTuple):
    """The arcs that a walk takes away (sign -1) and adds (+1), in the first `used[0]` rows.

    A walk's steps do not depend on lengths. So its kernel only lists arcs, which are priced
    afterwards, and no matrix of lengths is needed.
    """

    rows: Integers  # Step, sign, vehicle, tail, head.
    used: Integers


@compiled()
def has_room(ledger: Ledger, state: State) -> bool:
    """Whether one more step fits, even if it replaces every arc."""
    return ledger.used[0] + 2 * len(state.entries) <= len(ledger.rows)


@compiled()
def enter(ledger: Ledger, step: int, sign: int, vehicle: int, tail: int, head: int) -> None:
    row = ledger.rows[ledger.used[0]]
    row[0], row[1], row[2], row[3], row[4] = step, sign, vehicle, tail, head
    ledger.used[0] += 1


@compiled()
def below(rng: np.random.Generator, n: int) -> int:
    return int(rng.random() * n)


@compiled()
def count_up_to(rising: Integers, limit: int) -> int:
    """How many of some sorted values are at most `limit`."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        if rising[middle] <= limit:
            low = middle + 1
        else:
            high = middle
    return low


@compiled()
def route_at(state: State, i: int) -> int:
    """The route of the arc that leaves index i."""
    customer = state.entries[i]
    return state.route_of[customer] if customer else count_up_to(state.zeros, i) - 1


@compiled()
def refresh(model: Model, state: State, first: int, last: int) -> None:
    """Derive routes `first` to `last` from the entries. The zeros at both ends have not moved."""
    k, load = first, 0
    for i in range(state.zeros[first] + 1, state.zeros[last + 1] + 1):
        customer = state.entries[i]
        if customer:
            state.route_of[customer] = k
            load += model.demands[customer]
        else:
            state.loads[k], state.zeros[k + 1] = load, i
            k, load = k + 1, 0
