"""The outcome of a breadth-first search, and how a symmetry lends it to other first solutions."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.machine.compiled import compiled, unsigned
from hffavrp.solution import Entries, Integers, Solution
from verify.truth.ranking import ranks, unranked

NO_PATH = -1  # In place of a distance.


@dataclass(frozen=True)
class Table:
    """A complete search: `depths[r]` is the distance from rank `start` to rank r, or NO_PATH."""

    nc: int
    nv: int
    start: int
    depths: NDArray[np.uint8 | np.int32]
    layer_sizes: list[int]

    @property
    def diameter(self) -> int:
        return len(self.layer_sizes) - 1

    def solution(self, rank: int) -> Solution:
        return Solution(unranked(self.nc, self.nv, rank, rank + 1)[0])

    def view(self, places: Integers | None = None, names: Entries | None = None) -> "View":
        """Seen through a permutation of the indices, or of the customers, or as it is."""
        places = np.arange(self.nc + self.nv + 1) if places is None else places
        names = np.arange(self.nc + 1, dtype=np.uint32) if names is None else names
        return View(self, places, names)


class View(NamedTuple):
    """A search seen from a solution `a`, to which a symmetry of the graph takes its start.

    The symmetry moves index i to `places[i]`, and renames customer c as `names[c]`.
    """

    table: Table
    places: Integers
    names: Entries

    def carried(self, rows: Entries, out: Entries, last: "View | None" = None) -> Entries:
        """Apply the symmetry. Each row ends as far from `a` as it was from the start.

        If `out` holds what the view `last` made of these rows, only what differs is written.
        """
        columns = np.arange(len(self.places))
        if last and np.array_equal(last.names, self.names):
            columns = columns[last.places != self.places]
        _carry(rows, columns, self.places[columns], self.names, out)
        return out

    def distances(self, rows: Entries) -> Integers:
        """The distance from `a` to each row."""
        back = np.empty(rows.shape, np.uint32)
        names = np.argsort(self.names).astype(np.uint32)
        _carry(rows, self.places, np.arange(len(self.places)), names, back)
        return self.table.depths[ranks(back, self.table.nc)].astype(np.int64)


@compiled()
def _carry(
    rows: Entries, columns: Integers, places: Integers, names: Entries, out: Entries
) -> None:
    for k in range(len(rows)):
        for i in range(len(columns)):
            out[k, unsigned(places[i])] = names[rows[k, unsigned(columns[i])]]
