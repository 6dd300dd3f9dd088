"""Draw figures whose bytes depend on neither the day nor the user's matplotlib settings."""

from collections.abc import Callable
from io import BytesIO

import matplotlib.style
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PINK = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"

_STYLE = {"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False}


def png(draw: Callable[[Figure], None]) -> bytes:
    """The picture that `draw` puts on an empty figure."""
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(layout="constrained")
        draw(figure)
        buffer = BytesIO()
        figure.savefig(buffer, format="png", dpi=110, metadata={"Software": None})
    return buffer.getvalue()
