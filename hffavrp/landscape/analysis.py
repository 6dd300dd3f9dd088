"""Measure a landscape. The result holds every number; nothing here prints."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.distances.arcs import pairwise_broken_pairs
from hffavrp.distances.measure import pdist
from hffavrp.errors import InputError
from hffavrp.formats.routes import Loaded
from hffavrp.instance import Instance
from hffavrp.landscape import moves, statistics
from hffavrp.landscape.statistics import Undefined
from hffavrp.machine.cores import in_threads
from hffavrp.model.evaluation import agrees, choose_rule
from hffavrp.model.route_order import canonical
from hffavrp.model.space import random_solution
from hffavrp.solution import Solution

MAX_SOLUTIONS = 2_000
# Limits on nc + nv: a walk needs the whole matrix of lengths, and a descent prices every exchange.
MAX_SIZE, MAX_SIZE_SAMPLED = 5_000, 2_000

# Their 4,950 pairs are the baseline.
RANDOM_SOLUTIONS = 100
# Steps for each entry of the solution. The drift away from a good start is not ruggedness.
BURN_IN = 20

Distances = NDArray[np.int64]


class Settings(NamedTuple):
    rule: str | None
    canonical: bool
    sample: int
    steps: int
    seed: int


class Point(NamedTuple):
    label: str
    solution: Solution
    stated_cost: Decimal | None
    cost: float
    feasible: bool
    sampled: bool


class Measure(NamedTuple):
    """What one distance makes of the points. Without a feasible point, `to_best` is None."""

    pairs: Distances
    random_pairs: Distances
    to_best: Distances | None
    correlation: float | Undefined


@dataclass(frozen=True)
class Landscape:
    instance: Instance
    settings: Settings
    rule: str
    points: list[Point]
    # The indices of the feasible points of least cost.
    best: list[int]
    exchange: Measure
    broken_pairs: Measure
    burn_in: int
    autocorrelation: NDArray[np.float64] | Undefined


def require_tractable(instance: Instance, given: Sequence[Loaded], sample: int) -> None:
    """Refuse what `analyse` cannot do, before any work."""
    size = instance.nc + given[0].solution.nv
    limit = MAX_SIZE_SAMPLED if sample else MAX_SIZE
    if size > limit:
        scope = "with --sample" if sample else "for a landscape"
        raise InputError(f"nc + nv is {size:,}; the limit {scope} is {limit:,}")
    if len(given) + sample > MAX_SOLUTIONS:
        raise InputError(
            f"{len(given):,} given and {sample:,} sampled solutions are past the limit of "
            f"{MAX_SOLUTIONS:,}"
        )
    if sample and not any(instance.is_feasible(item.solution) for item in given):
        raise InputError("--sample starts from a feasible solution, and none of those given is")


def analyse(instance: Instance, given: Sequence[Loaded], settings: Settings) -> Landscape:
    """Analyse solutions of one size. Each part has its own stream of the seed, as has a descent."""
    nv = given[0].solution.nv
    rule = settings.rule or _common_rule(instance, given)
    model = moves.model_of(instance, nv, rule)
    for_sample, for_walk, for_baseline = np.random.default_rng(settings.seed).spawn(3)

    def as_measured(solution: Solution) -> Solution:
        return canonical(solution, instance) if settings.canonical else solution

    def point(item: Loaded, sampled: bool) -> Point:
        solution = as_measured(item.solution)
        cost, feasible = instance.cost(solution, rule), instance.is_feasible(solution)
        return Point(item.label, solution, item.stated_cost, cost, feasible, sampled)

    points = [point(item, sampled=False) for item in given]
    starts = [p.solution for p in points if p.feasible]
    known = {p.solution for p in points}
    for k, optimum in enumerate(_local_optima(model, starts, for_sample.spawn(settings.sample)), 1):
        found = point(Loaded(f"descent {k}", optimum, None), sampled=True)
        if found.solution not in known:
            known.add(found.solution)
            points.append(found)

    least = min((p.cost for p in points if p.feasible), default=0)
    best = [k for k, p in enumerate(points) if p.feasible and p.cost <= least * (1 + 1e-12)]
    baseline = [
        as_measured(random_solution(instance.nc, nv, for_baseline)) for _ in range(RANDOM_SOLUTIONS)
    ]
    broken = partial(pairwise_broken_pairs, directed=not instance.symmetric)

    burn_in = BURN_IN * (instance.nc + nv)
    curve: NDArray[np.float64] | Undefined = Undefined("no solution is feasible")
    if best:
        _, costs = moves.walk(model, points[best[0]].solution, burn_in + settings.steps, for_walk)
        lags = min(settings.steps // 10, max(10, instance.nc + nv))
        curve = statistics.autocorrelation(costs[burn_in:], lags)
    return Landscape(
        instance,
        settings,
        rule,
        points,
        best,
        _measure(pdist, points, best, baseline),
        _measure(broken, points, best, baseline),
        burn_in,
        curve,
    )


def rule_of_stated_cost(instance: Instance, item: Loaded | Point) -> str | None:
    """The rule that gives the cost which a solution's file states, if there is one."""
    if item.stated_cost is None:
        return None
    rule = choose_rule(instance, item.solution, item.stated_cost)
    return rule if agrees(instance.cost(item.solution, rule), item.stated_cost) else None


def _common_rule(instance: Instance, given: Sequence[Loaded]) -> str:
    rules = (rule_of_stated_cost(instance, item) for item in given)
    fallback = choose_rule(instance, given[0].solution, given[0].stated_cost)
    return next(filter(None, rules), fallback)


def _local_optima(
    model: moves.Model, starts: list[Solution], streams: list[np.random.Generator]
) -> list[Solution]:
    def reach(k: int) -> Solution:
        start, rng = starts[k % len(starts)], streams[k]
        # A good start is a local optimum already, so leave it first, by a little or a lot.
        away, _ = moves.walk(model, start, int(rng.integers(1, start.nc + 1)), rng)
        return moves.descend(model, away, rng)

    return in_threads(reach, range(len(streams)))


def _measure(
    pairwise: Callable[[list[Solution]], Distances],
    points: list[Point],
    best: list[int],
    baseline: list[Solution],
) -> Measure:
    pairs = pairwise([p.solution for p in points])
    if not best:
        return Measure(pairs, pairwise(baseline), None, Undefined("no solution is feasible"))
    upper = np.zeros((len(points), len(points)), np.int64)
    upper[np.triu_indices(len(points), 1)] = pairs
    to_best = (upper + upper.T)[best].min(axis=0)
    # The best itself, at the least cost and distance 0, would pull any correlation towards 1.
    others = np.array([p.feasible for p in points])
    others[best] = False
    costs = np.array([p.cost for p in points])
    correlation = statistics.fitness_distance_correlation(costs[others], to_best[others])
    return Measure(pairs, pairwise(baseline), to_best, correlation)
