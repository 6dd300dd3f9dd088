"""An HFF-AVRP instance (RR-7263, section 1), and the cost and feasibility of a solution."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.errors import InputError, excerpt
from hffavrp.model.cost_rules import rule_named
from hffavrp.solution import Floats, Solution, SolutionLike, as_solution

Lengths = Callable[[NDArray[np.integer], NDArray[np.integer]], Floats]


class Vehicle(NamedTuple):
    capacity: int
    unit_cost: float
    fixed_cost: float


@dataclass(frozen=True, eq=False)
class Instance:
    """Customers, a fleet and the length of every arc. `read_instance` builds and validates one.

    Attributes
    ----------
    demands
        One for each customer 1..nc. The customers are the file's nodes in order, less the depot.
    capacities, unit_costs, fixed_costs
        One for each vehicle; or a single one, for all vehicles, if `nv` is None.
    nv
        The size of the fleet, or None if the file states none.
    depot
        The depot's place among the file's nodes, from 1. In a solution the depot is always 0.
    rule
        The cost rule that applies when none is named.
    symmetric
        Whether every arc is as long as its reverse.
    ignored
        What the file states and the model has no place for, such as time windows.
    """

    name: str
    demands: tuple[int, ...] = field(repr=False)
    capacities: tuple[int, ...] = field(repr=False)
    unit_costs: tuple[float, ...] = field(repr=False)
    fixed_costs: tuple[float, ...] = field(repr=False)
    nv: int | None
    depot: int
    rule: str
    symmetric: bool
    ignored: tuple[str, ...]
    # A function, so that coordinates never have to be expanded into a matrix.
    _lengths: Lengths = field(repr=False)
    # From here on a field needs a default, which is what an older pickle then gets.
    _points: Floats | None = field(default=None, repr=False)
    # LKH's lengths, if the file has a SCALE.
    _scaled: Lengths | None = field(default=None, repr=False)
    # How many vehicles there are of each kind, if the file gives the fleet by kind.
    _counts: tuple[int, ...] = field(default=(), repr=False)
    # Where the file was not taken at its word, or could mean something else.
    _assumed: tuple[str, ...] = field(default=(), repr=False)

    @property
    def nc(self) -> int:
        """The number of customers."""
        return len(self.demands)

    def cost(self, solution: SolutionLike, rule: str | None = None) -> float:
        """The sum of fixed + unit * length over the vehicles used, under a cost rule."""
        checked = self._checked(solution)
        rule = self.rule if rule is None else rule
        entries = np.array(checked)
        tails, heads = entries[:-1], entries[1:]
        vehicle = np.cumsum(tails == 0) - 1
        _, unit, fixed = np.array(fleet(self, checked.nv)).T
        driving = unit[vehicle] * arc_lengths(self, tails, heads, rule)
        starting = rule_named(rule).scale * fixed[vehicle[(tails == 0) & (heads != 0)]]
        # An exact sum, so that the same routes in another order tie to the last bit.
        return math.fsum([*driving, *starting]) / rule_named(rule).divisor

    def loads(self, solution: SolutionLike) -> list[int]:
        """The total demand on each route."""
        routes = self._checked(solution).routes
        return [sum(self.demands[customer - 1] for customer in route) for route in routes]

    def is_feasible(self, solution: SolutionLike) -> bool:
        """Whether every route's load is within the capacity of its own vehicle."""
        loads = self.loads(solution)
        vehicles = fleet(self, len(loads))
        return all(load <= v.capacity for load, v in zip(loads, vehicles, strict=True))

    def _checked(self, solution: SolutionLike) -> Solution:
        checked = as_solution(solution, "solution")
        require_fit(checked, self)
        return checked


def require_instance(value: object) -> None:
    """Refuse anything but an Instance or None; a path is the likely mistake."""
    if not isinstance(value, Instance | None):
        raise InputError(f"expected an Instance, from read_instance, not {excerpt(value)}")


def require_fit(solution: Solution, instance: Instance) -> None:
    """Refuse a solution of other customers, or with more routes than there are vehicles."""
    if solution.nc != instance.nc:
        raise InputError(f"the solution has {solution.nc} customers, the instance {instance.nc}")
    if instance.nv is not None and solution.nv > instance.nv:
        raise InputError(
            f"the solution has {solution.nv} routes, the instance a fleet of {instance.nv}"
        )


def fleet(instance: Instance, nv: int) -> list[Vehicle]:
    """The vehicles that drive routes 1..nv."""
    vehicles = list(map(Vehicle, instance.capacities, instance.unit_costs, instance.fixed_costs))
    return vehicles * nv if instance.nv is None else vehicles[:nv]


def vehicles_by_kind(instance: Instance, nv: int) -> list[Sequence[int]]:
    """The vehicles of each kind, from 0; `nv` counts only if the fleet has no stated size.

    The kinds are the file's. If it names none, equal vehicles make a kind, as in PyVRP.
    """
    if instance._counts:
        return [range(*ends) for ends in pairwise(accumulate(instance._counts, initial=0))]
    kinds = defaultdict(list)
    for k, vehicle in enumerate(fleet(instance, instance.nv or nv)):
        kinds[vehicle].append(k)
    return list(kinds.values())


def assumptions(instance: Instance) -> tuple[str, ...]:
    """What the reader had to assume of the file, a sentence each."""
    return instance._assumed


def coordinates(instance: Instance) -> Floats | None:
    """Where to draw the depot and each customer, as nc + 1 rows (x, y), if the file says."""
    return None if instance._points is None else instance._points.copy()


def arc_lengths(
    instance: Instance, tails: NDArray[np.integer], heads: NDArray[np.integer], rule: str
) -> Floats:
    """The lengths of arcs between customers or the depot, scaled and rounded as a rule says."""
    convention = rule_named(rule)
    measure = (rule == "scaled" and instance._scaled) or instance._lengths
    lengths = convention.scale * measure(tails, heads) / convention.per
    if convention.rounding is None:
        return lengths
    # TSPLIB's nint takes a half up; numpy's round would take it to the even side.
    return np.floor(lengths + 0.5 if convention.rounding == "nearest" else lengths)
