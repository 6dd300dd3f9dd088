"""The pairs of solutions to compare on."""

from collections.abc import Iterator

import numpy as np

from hffavrp import Solution, random_solution


def sizes(limit: int) -> list[tuple[int, int]]:
    """Every (nc, nv) with nc + nv <= `limit`."""
    return [(nc, total - nc) for total in range(2, limit + 1) for nc in range(1, total)]


def random_pairs(count: int, low: int, high: int, seed: int) -> Iterator[tuple[Solution, Solution]]:
    """Pairs with nc from `low` to `high`, evenly spaced on a log scale, and nv from 1 to nc.

    Independent solutions have few cycles, so in every second pair only some entries are shuffled.
    """
    rng = np.random.default_rng(seed)
    for k, nc in enumerate(np.geomspace(low, high, count).round().astype(int)):
        a = random_solution(nc, round(nc ** rng.random()), rng)
        entries = np.array(a)
        share = 1 if k % 2 else rng.random()
        moving = 1 + np.flatnonzero(rng.random(len(a) - 2) < share)
        entries[moving] = rng.permutation(entries[moving])
        yield a, Solution(entries)
