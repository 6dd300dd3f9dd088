"""The arc lengths of a `.vrp` file: an explicit matrix in a TSPLIB layout, or coordinates."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.errors import InputError
from hffavrp.formats.text import MAX_NUMBER, NUMBER, Line
from hffavrp.formats.tsplib import Field
from hffavrp.instance import Lengths

KEYWORDS = ("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION")

_TYPES = ("EXPLICIT", "EUC_2D", "EXACT_2D", "CEIL_2D", "FLOOR_2D")
_LAYOUTS = (
    "FULL_MATRIX",
    *(
        f"{side}{diagonal}_{order}"
        for order in ("ROW", "COL")
        for diagonal in ("", "_DIAG")
        for side in ("UPPER", "LOWER")
    ),
)


class Weights(NamedTuple):
    lengths: Lengths
    symmetric: bool
    # The cost rule that the weights suggest.
    rule: str


def read_weights(file: Line, fields: dict[str, Field], nodes: list[int], reason: str) -> Weights:
    """Read the lengths between `nodes`: the file's nodes from 0, the depot first."""
    section = fields.get("EDGE_WEIGHT_SECTION")
    kind = "EXPLICIT" if section else "EUC_2D"
    if declared := fields.get("EDGE_WEIGHT_TYPE"):
        kind = declared.choice(_TYPES)
    if section and kind != "EXPLICIT":
        raise section.line.error(f"EDGE_WEIGHT_SECTION needs the type EXPLICIT, not {kind}")
    if section:
        named = fields.get("EDGE_WEIGHT_FORMAT")
        layout = named.choice(_LAYOUTS) if named else "FULL_MATRIX"
        matrix = _matrix(section, layout, len(nodes), reason)[np.ix_(nodes, nodes)]
        return Weights(partial(_look_up, matrix), np.array_equal(matrix, matrix.T), "unrounded")

    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    if needed not in fields:
        raise (declared.line if declared else file).error(f"no {needed}, which {kind} needs")
    points = _points(fields[needed], nodes, reason)
    # TSPLIB rounds EUC_2D, but that would wipe out an instance drawn in the unit square.
    rounded = kind == "EUC_2D" and np.array_equal(points, np.floor(points))
    return Weights(partial(_measure, points, kind), True, "rounded" if rounded else "unrounded")


def read_drawing(
    fields: dict[str, Field], nodes: list[int], reason: str
) -> NDArray[np.float64] | None:
    """Where to draw `nodes`. No result depends on it, so a faulty section is passed over."""
    for key in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        with suppress(KeyError, InputError):
            return _points(fields[key], nodes, reason)
    return None


def _points(section: Field, nodes: list[int], reason: str) -> NDArray[np.float64]:
    return np.array(
        [
            [float(row.decimal(word, "a coordinate", signed=True)) for word in words]
            for row, words in section.table("node", len(nodes), reason, width=2)
        ]
    )[nodes]


def _matrix(section: Field, layout: str, n: int, reason: str) -> NDArray[np.float64]:
    rows = [_numbers(row) for row in section.rows]
    values = np.concatenate([[], *rows])
    diagonal = "DIAG" in layout
    needed = n * n if layout == "FULL_MATRIX" else n * (n - 1) // 2 + n * diagonal
    if len(values) != needed:
        raise section.line.error(
            f"{reason}, so a {layout} has {needed:,} numbers; {section.key} has {len(values):,}"
        )
    if layout == "FULL_MATRIX":
        given = np.ones((n, n), bool)
    else:
        given = np.tri(n, k=0 if diagonal else -1, dtype=bool)
        # In a symmetric matrix, one triangle by columns is the other by rows.
        if layout.startswith("UPPER") == layout.endswith("ROW"):
            given = given.T
    matrix = np.zeros((n, n))
    matrix[given] = values
    # Files put a huge number or -1 there to forbid loops; for us 0 -> 0 is an unused vehicle.
    np.fill_diagonal(matrix, 0)
    wrong = ((matrix < 0) | (matrix > MAX_NUMBER))[given]
    if wrong.any():
        index = wrong.argmax()
        row = section.rows[np.searchsorted(np.cumsum([len(r) for r in rows]), index, "right")]
        raise row.error(f"the length {values[index]:g} is outside 0..{MAX_NUMBER:.0e}")
    return matrix if layout == "FULL_MATRIX" else matrix + matrix.T


def _numbers(row: Line) -> NDArray[np.float64]:
    words = row.text.split()
    for word in words:
        if not NUMBER.fullmatch(word):
            row.decimal(word, "a length")  # Raises, in the usual words.
    return np.array(words, np.float64)


def _look_up(
    matrix: NDArray[np.float64], tails: NDArray[np.integer], heads: NDArray[np.integer]
) -> NDArray[np.float64]:
    return matrix[tails, heads]


def _measure(
    points: NDArray[np.float64], kind: str, tails: NDArray[np.integer], heads: NDArray[np.integer]
) -> NDArray[np.float64]:
    lengths = np.sqrt(((points[tails] - points[heads]) ** 2).sum(axis=-1))
    if kind == "CEIL_2D":
        return np.ceil(lengths)
    return np.floor(lengths) if kind == "FLOOR_2D" else lengths
