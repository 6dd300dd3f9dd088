"""The BFS of one size: its layers, its diameter, and a cross-check of a sample from each layer."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hffavrp import Solution, random_solution
from hffavrp.solution import entries_of
from verify.campaigns.base import Campaign, note_diameter
from verify.campaigns.tally import TRUTH, Tally
from verify.terms.sizes import Size
from verify.truth.exchange import Disagreement, Inconclusive, agreed, ask, reaches
from verify.truth.exchange.bfs import Table, table_of
from verify.truth.ranking import to_origin

SAMPLE = 5  # Pairs from each layer.


@dataclass(frozen=True)
class Survey:
    size: Size

    ORACLES: ClassVar = ("cpsat", "bfs-plain")
    weight: ClassVar = 1

    def run(self, campaign: Campaign, tally: Tally) -> None:
        table, group = table_of(*self.size), str(self.size)
        for depth, solutions in enumerate(table.layer_sizes):
            tally.add((group, TRUTH, f"layer {depth}"), solutions)
        note_diameter(table, tally)
        cross_check(table, campaign.solver_seconds, tally)


def layer_sizes(size: Size, tally: Tally) -> list[int]:
    """The layers that a Survey recorded; none if the run stopped before it."""
    layers: list[int] = []
    while solutions := tally.sums[str(size), TRUTH, f"layer {len(layers)}"]:
        layers.append(solutions)
    return layers


def cross_check(table: Table, seconds: float, tally: Tally) -> None:
    """Ask other oracles about pairs from every layer, each moved to a random first solution."""
    size = Size(table.nc, table.nv)
    if table.depths[0] != 0 or table.layer_sizes[0] != 1:
        origin = table.solution(0)
        raise Disagreement(origin, origin, {"bfs": "a wrong layer 0", "identity": 0})
    rng = np.random.default_rng(size)
    plain = size.solutions <= 720  # A larger plain graph takes longer to build than a whole run.
    for depth, solutions in enumerate(table.layer_sizes):
        for _ in range(min(SAMPLE, solutions)):
            a, moved = random_solution(*size, rng), np.empty(sum(size) + 1, np.uint32)
            moved[to_origin(entries_of(a))] = entries_of(_sample(table, depth, rng))
            b = Solution(moved)
            for name in ["cpsat"] + ["bfs-plain"] * (plain and reaches("bfs-plain", a, b)):
                try:
                    agreed(a, b, {"bfs": depth, name: len(ask(name, a, b, seconds))})
                    tally.add((str(size), TRUTH, name))
                except Inconclusive:
                    tally.add((str(size), TRUTH, "undecided"))


def _sample(table: Table, depth: int, rng: np.random.Generator) -> Solution:
    """A solution of a layer, found piece by piece to keep memory at a byte a solution."""
    piece = 1 << 20
    for k in rng.permutation(-(-len(table.depths) // piece)):
        found = np.flatnonzero(table.depths[k * piece : (k + 1) * piece] == depth)
        if len(found):
            return table.solution(int(k * piece + rng.choice(found)))
    raise RuntimeError(f"BFS counted a layer {depth} that holds no solution")
