"""Draw one random trial: a size, three solutions, and the true distance between the first two."""

from dataclasses import dataclass

import numpy as np

from hffavrp import Solution, random_solution
from verify.terms.sizes import Size
from verify.truth.exchange.generator import paper_pair
from verify.truth.exchange.planting import most_edges, plant

# Table 1 of RR-7263, as Table 2 uses it.
PAPER_SIZES = [
    Size(nc, nv)
    for nc, fleets in ((10, (1, 2, 5)), (100, (5, 20, 50)), (1000, (50, 200, 500)))
    for nv in fleets
]
# Family: its share of the trials, then the ranges of nc and nv.
FAMILIES = {
    "small": (0.35, range(1, 7), range(1, 6)),
    "medium": (0.25, range(7, 65), range(1, 81)),
    "paper": (0.20, range(10, 1001), range(1, 501)),
    "large": (0.20, range(65, 1001), range(1, 501)),
}
BFS_SOLUTIONS = 200_000

# The matching model grows with the misplaced entries and with the square of the misplaced zeros.
_SOLVER_ENTRIES, _SOLVER_ZEROS = 1200, 50


@dataclass(frozen=True)
class Trial:
    family: str
    source: str  # planted, uniform or paper
    a: Solution
    b: Solution
    c: Solution
    planted: int | None


def has_bfs(size: Size) -> bool:
    return size.nc <= 8 and sum(size) <= 64 and size.solutions <= BFS_SOLUTIONS


def draw(rng: np.random.Generator, nc: range | None, nv: range | None, *, solved: bool) -> Trial:
    """A trial whose truth is in reach of BFS, of planting, or if it will be `solved`, of CP-SAT."""
    family, size = _size(rng, nc, nv)
    top = most_edges(*size)
    any_pair_is_solvable = size.nv <= _SOLVER_ZEROS and size.nc <= _SOLVER_ENTRIES
    if solved and not any_pair_is_solvable:
        top = min(top, _SOLVER_ZEROS)
    sources = ["planted"]
    if has_bfs(size) or solved:
        sources += ["uniform"] * (has_bfs(size) or any_pair_is_solvable)
        sources += ["paper"] * (size.nv <= size.nc)
    source, d = sources[rng.integers(len(sources))], _distance(rng, top)

    if source == "planted":
        a = _first(rng, size)
        b, c = plant(a, d, rng)
        if rng.random() < 0.25:
            c = plant(a, min(top, 1), rng).b
        return Trial(family, source, a, b, c, d)
    if source == "uniform":
        a, b = random_solution(*size, rng), random_solution(*size, rng)
    else:
        a, b = map(Solution, paper_pair(*size, d, rng))
    return Trial(family, source, a, b, plant(a, _distance(rng, top), rng).b, None)


def _size(rng: np.random.Generator, nc: range | None, nv: range | None) -> tuple[str, Size]:
    family = list(FAMILIES)[rng.choice(len(FAMILIES), p=[f[0] for f in FAMILIES.values()])]
    _, customers, vehicles = FAMILIES[family]
    size = Size(_within(rng, customers), _within(rng, vehicles))
    if family == "paper":
        size = PAPER_SIZES[rng.integers(len(PAPER_SIZES))]
    if nc or nv:
        family = "requested"
        size = Size(_within(rng, nc) if nc else size.nc, _within(rng, nv) if nv else size.nv)
    return family, size


def _within(rng: np.random.Generator, numbers: range) -> int:
    """Mostly uniform, with extra weight on both ends, where bugs live."""
    toss = rng.random()
    return numbers[0 if toss < 0.08 else -1 if toss < 0.16 else rng.integers(len(numbers))]


def _distance(rng: np.random.Generator, top: int) -> int:
    """Any distance up to `top`; a third of them short, since uniform pairs never are."""
    if rng.random() < 1 / 3:
        return min(top, int((top + 1) ** (rng.random() ** 2)))
    return _within(rng, range(top + 1))


def _first(rng: np.random.Generator, size: Size) -> Solution:
    """Uniform, or with the empty routes of a real fleet: in one run, at the start or at the end."""
    if rng.random() < 0.75:
        return random_solution(*size, rng)
    used = _within(rng, range(1, size.nv + 1))
    routes = random_solution(size.nc, used, rng).routes
    at = _within(rng, range(used + 1))
    routes[at:at] = [[]] * (size.nv - used)
    return Solution(np.array([0, *(x for route in routes for x in (*route, 0))]))
