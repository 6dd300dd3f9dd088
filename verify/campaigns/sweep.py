"""Evaluate a rectangle of pairs, some first solutions by some ranks, and compare with BFS.

The second solutions are not looked up in the BFS table. The table is read in order, and each of its
solutions is carried by the symmetry that takes its start to the first solution. That is a
bijection, so every second solution comes up once, with its true distance attached.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice
from math import factorial

import numpy as np

from hffavrp.solution import Entries
from verify.campaigns.base import Campaign
from verify.campaigns.comparison import compare
from verify.campaigns.tally import TRUTH, Tally
from verify.terms.sizes import Size, Symmetry
from verify.truth.ranking import unranked

_BATCH = 1 << 16  # Pairs in one call of a subject. Fewer, and threads queue for the GIL.


@dataclass(frozen=True)
class Sweep:
    size: Size
    firsts: range
    ranks: range
    symmetry: Symmetry

    @property
    def weight(self) -> int:
        return len(self.firsts) * len(self.ranks)

    def run(self, campaign: Campaign, tally: Tally) -> None:
        size, symmetry, group = self.size, self.symmetry, str(self.size)
        firsts = first_solutions(size, symmetry, self.firsts)
        stands_for = factorial(size.nc) if symmetry == "renaming" else 1
        if symmetry == "none":
            views = [campaign.operator.search(size, rank).view() for rank in self.firsts]
        else:
            views = [campaign.operator.view(a) for a in firsts]

        batch = _scaled(_BATCH, size)
        for start in self.ranks[::batch]:
            stop = min(start + batch, self.ranks.stop)
            block = unranked(*size, start, stop)
            seconds = np.empty_like(block)
            for a, view in zip(firsts, views, strict=True):
                view.carried(block, seconds)
                true = view.table.depths[start:stop].astype(np.int64)
                for subject in campaign.contestants:
                    got = subject.evaluate(a[None], seconds)
                    compare(a, seconds, true, got, tally, group, subject.name, stands_for)
                tally.add((group, TRUTH, "evaluated"), len(block))
                tally.add((group, TRUTH, "covered"), len(block) * stands_for)
                if campaign.stops_at(tally):
                    return


def sweeps(size: Size, symmetry: Symmetry, pairs: int) -> Iterator[Sweep]:
    """Cut a size into rectangles of about `pairs` pairs."""
    firsts, ranks = range(size.firsts(symmetry)), range(size.solutions)
    pairs, batch = _scaled(pairs, size), _scaled(_BATCH, size)
    width = batch * max(1, pairs // (batch * len(firsts)))
    if symmetry == "none":  # Each first solution has a BFS of its own, which should serve it whole.
        width = max(width, pairs)
    height = max(1, pairs // min(width, len(ranks)))
    for top in firsts[::height]:
        for left in ranks[::width]:
            yield Sweep(size, firsts[top : top + height], ranks[left : left + width], symmetry)


def _scaled(pairs: int, size: Size) -> int:
    """Fewer pairs where solutions are long, for the same time and memory."""
    return pairs * 13 // max(13, sum(size) + 1)


def first_solutions(size: Size, symmetry: Symmetry, which: range) -> Entries:
    """Solutions by rank; with renaming, only those whose customers come in increasing order."""
    if symmetry != "renaming":
        return unranked(*size, which.start, which.stop)
    rows = np.zeros((len(which), sum(size) + 1), np.uint32)
    places = list(islice(combinations(range(1, sum(size)), size.nc), which.start, which.stop))
    np.put_along_axis(rows, np.array(places), np.arange(1, size.nc + 1), axis=1)
    return rows
