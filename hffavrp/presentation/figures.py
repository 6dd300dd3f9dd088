"""Draw without a display or global state, and to the same bytes each time."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PINK = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
GREY = "#999999"

_STYLE: Any = {
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.hashsalt": "hffavrp",
}
_UNDATED = {"png": {"Software": None}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def render(draw: Callable[[Figure], None], suffix: str = ".png") -> bytes:
    """What `draw` puts on an empty figure, as PNG, SVG or PDF, whatever the user's settings."""
    kind, data = suffix.lower().removeprefix("."), io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # A file name in another script.
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(data, format=kind, dpi=110, metadata=_UNDATED[kind])
    return data.getvalue()
