"""Draw distance.png, the README's picture of the exchange distance: python docs/figures/draw.py"""

import io
from itertools import accumulate, pairwise
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image, PngImagePlugin

from hffavrp import Solution, exchanges
from hffavrp.presentation.figures import BLUE, ORANGE, render
from hffavrp.presentation.output import write_atomically

A, B = Solution("0 1 4 3 0 2 5 0"), Solution("0 1 2 0 3 4 5 0")
# The depot, then each customer.
PLACES = [(3.5, 1.0), (0.7, 1.7), (1.7, 4.1), (4.0, 4.6), (6.2, 3.8), (6.4, 1.4)]
VEHICLES = [BLUE, ORANGE]

SWAPS = exchanges(A, B)
STEPS = list(accumulate(SWAPS, lambda solution, swap: solution.exchange(*swap), initial=A))


def draw(figure: Figure) -> None:
    figure.set_size_inches(2.6 * len(STEPS), 3.3)
    figure.suptitle(f"The exchange distance from A to B is {len(SWAPS)}: no fewer swaps will do")
    for k, axes in enumerate(figure.subplots(1, len(STEPS))):
        title = "A" if k == 0 else f"after swap {k}{': B' if k == len(SWAPS) else ''}"
        axes.set_title(title, fontsize=11)
        axes.set(xlim=(-0.8, 7.8), ylim=(-3, 5.3), aspect="equal")
        axes.set_axis_off()
        draw_routes(axes, STEPS[k])
        draw_entries(axes, STEPS[k], SWAPS[k] if k < len(SWAPS) else ())


def draw_routes(axes: Axes, solution: Solution) -> None:
    for route, colour in zip(solution.routes, VEHICLES, strict=True):
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.8, "shrinkA": 9, "shrinkB": 9}
        for tail, head in pairwise([0, *route, 0]):
            axes.annotate("", PLACES[head], PLACES[tail], arrowprops=arrow)
    for node, place in enumerate(PLACES):
        paper, ink = ("white", "black") if node else ("black", "white")
        axes.plot(*place, "o" if node else "s", ms=17, mfc=paper, mec="black")
        axes.annotate(str(node), place, ha="center", va="center_baseline", color=ink)
    axes.annotate("depot", PLACES[0], (0, -19), textcoords="offset points", ha="center", size=8)


def draw_entries(axes: Axes, solution: Solution, swap: tuple[int, ...]) -> None:
    vehicle = -1
    for i, entry in enumerate(solution):
        vehicle += entry == 0
        fill = VEHICLES[vehicle] if entry else "black"
        axes.add_artist(Rectangle((i - 0.47, -1.5), 0.94, 1, color=fill, lw=0))
        ink = "black" if fill == ORANGE else "white"
        axes.text(i, -1, str(entry), ha="center", va="center_baseline", color=ink, weight="bold")
    if swap:
        i, j = swap
        arrow = {"arrowstyle": "<|-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
        arrow["connectionstyle"] = f"bar,fraction={-0.7 / (j - i)}"
        axes.annotate("", (i, -1.55), (j, -1.55), arrowprops=arrow)
        axes.text((i + j) / 2, -2.45, "swap", ha="center", va="top", size=9)


def picture() -> bytes:
    """The PNG. Its description lists the solutions drawn, for screen readers and for the tests."""
    description, data = PngImagePlugin.PngInfo(), io.BytesIO()
    description.add_text("Description", " -> ".join(map(str, STEPS)))
    Image.open(io.BytesIO(render(draw))).save(data, "png", pnginfo=description, optimize=True)
    return data.getvalue()


if __name__ == "__main__":
    write_atomically(Path(__file__).with_name("distance.png"), picture())
