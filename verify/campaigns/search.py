"""The BFS of one size: its layers, its diameter, and a cross-check of a sample from each layer."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hffavrp.solution import Solution
from verify.campaigns.base import Campaign
from verify.campaigns.tally import TRUTH, Tally
from verify.operators.base import Operator
from verify.terms.claims import Witness
from verify.terms.sizes import Size
from verify.truth import Disagreement, Inconclusive, agreed
from verify.truth.ranking import unranked
from verify.truth.table import Table

SAMPLE = 5  # Pairs from each layer.
ORACLES = ("cpsat", "bfs-plain")


@dataclass(frozen=True)
class Search:
    size: Size

    weight: ClassVar = 1
    checksum: ClassVar = 0  # Its layers have to add up instead.

    def run(self, campaign: Campaign, tally: Tally) -> None:
        operator = campaign.operator
        starts = operator.starts(self.size)
        order = np.random.default_rng(self.size).permutation(len(starts))
        tables = (operator.view(starts[k]).table for k in order)
        record(operator, tables, len(starts), campaign.solver_seconds, tally)


def record(
    operator: Operator, tables: Iterable[Table], count: int, seconds: float, tally: Tally
) -> None:
    """Add up the layers of the `count` searches of a size, and put a sample to other oracles."""
    asked: Counter[int] = Counter()
    for number, table in enumerate(tables):
        size = Size(table.nc, table.nv)
        rng = np.random.default_rng([*size, number])
        for depth, solutions in enumerate(table.layer_sizes):
            tally.add((str(size), TRUTH, f"layer {depth}"), solutions)
            for _ in range(min(SAMPLE - asked[depth], -(-SAMPLE // count), solutions)):
                _cross_check(operator, table, depth, rng, seconds, tally)
                asked[depth] += 1
        note_diameter(operator, table, tally)


def layer_sizes(size: Size, tally: Tally) -> list[int]:
    """The layers that a Search recorded; none if the run stopped before it."""
    layers: list[int] = []
    while solutions := tally.sums[str(size), TRUTH, f"layer {len(layers)}"]:
        layers.append(solutions)
    return layers


def note_diameter(operator: Operator, table: Table, tally: Tally) -> None:
    """Record a complete BFS whose diameter is not nc, against the half of the claim it breaks."""
    if operator.claims_max_order and table.diameter != table.nc:
        ends = table.solution(table.start), table.solution(int(table.depths.argmax()))
        half = "farther" if table.diameter > table.nc else "none-that-far"
        group = str(Size(table.nc, table.nv))
        tally.offer((group, TRUTH, half), Witness.of(table.diameter, ends, ()))


def _cross_check(
    operator: Operator,
    table: Table,
    depth: int,
    rng: np.random.Generator,
    seconds: float,
    tally: Tally,
) -> None:
    """Ask about one pair from a layer, moved to a random first solution."""
    size = Size(table.nc, table.nv)
    ends = np.vstack([unranked(*size, r, r + 1) for r in (table.start, _sample(table, depth, rng))])
    a, b = map(Solution, operator.random_view(table, rng).carried(ends, np.empty_like(ends)))
    if table.depths[table.start] != 0:
        raise Disagreement(a, a, {"bfs": table.depths[table.start], "identity": 0})
    # A larger plain graph takes longer to build than a whole run.
    plain = size.solutions <= 720 and operator.reaches("bfs-plain", a, b)
    for name in ORACLES[: 1 + plain]:
        try:
            agreed(a, b, {"bfs": depth, name: len(operator.ask(name, a, b, seconds))})
            tally.add((str(size), TRUTH, name))
        except Inconclusive:
            tally.add((str(size), TRUTH, "undecided"))


def _sample(table: Table, depth: int, rng: np.random.Generator) -> int:
    """A rank in a layer, found piece by piece to keep memory at a byte a solution."""
    piece = 1 << 20
    for k in rng.permutation(-(-len(table.depths) // piece)):
        found = np.flatnonzero(table.depths[k * piece : (k + 1) * piece] == depth)
        if len(found):
            return int(k * piece + rng.choice(found))
    raise RuntimeError(f"BFS counted a layer {depth} that holds no solution")
