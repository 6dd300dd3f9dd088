"""Random walks and descents among the feasible solutions of an instance, by either operator."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from hffavrp.instance import Instance, fleet
from hffavrp.landscape import exchange_moves, relocate_moves
from hffavrp.landscape.state import Ledger, Model, State, refresh
from hffavrp.model.prices import Prices
from hffavrp.solution import Floats, Integers, Solution

_KERNELS = {"exchange": exchange_moves, "relocate": relocate_moves}
# Steps in one call of a kernel, so that Ctrl-C is prompt.
_PIECE = 1_000
# What a step usually enters in the ledger. If steps enter more, the piece ends early.
_ROWS_A_STEP = 8


class LocalSearch:
    """Moves between solutions as they are written: to a search, every vehicle has its number."""

    def __init__(self, instance: Instance, nv: int, rule: str, operator: str) -> None:
        self._kernels = _KERNELS[operator]
        self._prices = prices = Prices(instance, nv, rule)
        demands = np.array([0, *instance.demands], np.int64)
        by_demand = 1 + np.argsort(demands[1:], kind="stable")
        new_tariff = (np.diff(prices.unit) != 0) | (np.diff(prices.fixed) != 0)
        self._model = Model(
            demands,
            np.array([vehicle.capacity for vehicle in fleet(instance, nv)], np.int64),
            prices.unit,
            prices.fixed,
            np.cumsum([0, *new_tariff], dtype=np.int64),
            by_demand,
            demands[by_demand],
        )

    def wander(self, start: Solution, steps: int, rng: np.random.Generator) -> Solution:
        """The end of a walk, each step of which is drawn uniformly from the feasible neighbours."""
        state = self._state(start)
        for _ in self._pieces(state, steps, rng):
            pass
        return Solution(state.entries)

    def costs_along(self, start: Solution, steps: int, rng: np.random.Generator) -> Floats:
        """The cost after each step of the same walk.

        If `start` has no feasible neighbour there are no costs. Otherwise the walk cannot get
        stuck, because a move can be undone.
        """
        state, costs = self._state(start), [np.empty(0)]
        # Each piece starts from a full evaluation, so that rounding errors do not pile up.
        before = self._prices.of_routes(state.entries).sum()
        for rows in self._pieces(state, steps, rng):
            step, sign, vehicle, tail, head = rows.T
            changes = np.bincount(step, sign * self._prices.of_arcs(vehicle, tail, head))
            costs.append(before + changes.cumsum())
            before = self._prices.of_routes(state.entries).sum()
        return np.concatenate(costs)

    def descend(self, start: Solution, rng: np.random.Generator) -> Solution:
        """Take improving feasible moves, as they come in random order, until there is none."""
        state, interior = self._state(start), len(start) - 2
        while self._kernels.sweep(self._model, self._lengths, state, 1 + rng.permutation(interior)):
            pass
        return Solution(state.entries)

    @cached_property
    def _lengths(self) -> Floats:
        return self._prices.instance.lengths(self._prices.rule)

    def _pieces(self, state: State, steps: int, rng: np.random.Generator) -> Iterator[Integers]:
        """Walk, and yield the ledger of each piece of the way."""
        room = _ROWS_A_STEP * _PIECE + 4 * len(state.entries)
        ledger = Ledger(np.empty((room, 5), np.int64), np.zeros(1, np.int64))
        while taken := self._kernels.walk(self._model, state, rng, min(steps, _PIECE), ledger):
            yield ledger.rows[: ledger.used[0]]
            ledger.used[0], steps = 0, steps - taken

    def _state(self, start: Solution) -> State:
        # The kernels check no bounds, and with no feasible way back a walk would never end.
        model, entries = self._model, np.array(start)
        if (start.nc + 1, start.nv) != (len(model.demands), len(model.capacities)):
            raise ValueError("the solution is not of the model's size")
        loads, route_of = np.empty_like(model.capacities), np.zeros_like(model.demands)
        state = State(entries, np.flatnonzero(entries == 0), loads, route_of)
        refresh(model, state, 0, start.nv - 1)
        if (loads > model.capacities).any():
            raise ValueError("the solution is not feasible")
        return state
