"""Draw without a display or global state, and to the same bytes each time."""

import io
import warnings
from collections.abc import Callable, Sequence

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

# Past these numbers of solutions, cells and then axes are too small for text.
_MAX_NUMBERED, _MAX_LABELLED = 15, 40


def render(draw: Callable[[], Figure], suffix: str = ".png") -> bytes:
    """The content of a PNG, SVG or PDF file, whatever the user's matplotlib settings."""
    kind = suffix.lower().removeprefix(".")
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    data = io.BytesIO()
    style = matplotlib.style.context(["default", {"svg.hashsalt": "hffavrp"}])
    with style, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # A file name in another script.
        draw().savefig(data, format=kind, dpi=130, metadata=undated)
    return data.getvalue()


def heat_map(matrix: NDArray[np.int64], labels: Sequence[str], measure: str) -> Figure:
    """A matrix of distances, from each row to each column."""
    n, top = len(labels), max(1, int(matrix.max()))
    figure = Figure(figsize=(7.5, 6.4), layout="compressed")
    axes = figure.subplots()
    image = axes.imshow(matrix, vmin=0, vmax=top, extent=(0.5, n + 0.5, n + 0.5, 0.5))
    figure.colorbar(image, label=measure, ticks=MaxNLocator(integer=True))
    if n <= _MAX_LABELLED:
        short = [label if len(label) <= 30 else f"{label[:12]}…{label[-17:]}" for label in labels]
        for axis, rotation in ((axes.xaxis, 90), (axes.yaxis, 0)):
            axis.set_ticks(range(1, n + 1), short, rotation=rotation, parse_math=False)
        axes.tick_params(labelsize=9 if n <= _MAX_NUMBERED else 7)
    else:
        axes.set(xlabel="solution, in the order given", ylabel="solution, in the order given")
    if n <= _MAX_NUMBERED:
        for (i, j), value in np.ndenumerate(matrix):
            colour = "black" if value > 0.55 * top else "white"
            axes.text(j + 1, i + 1, str(value), ha="center", va="center", color=colour, fontsize=8)
    return figure
