"""A comparison drawn without a map: each route of A above its match in B."""

from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from hffavrp.diff.changes import Changes, RoutePair
from hffavrp.diff.text import headline
from hffavrp.presentation.figures import BLUE, ORANGE

# A route wraps after `_WIDTH` customers. A strip is one line of A above one line of B.
_WIDTH, _MAX_STRIPS = 30, 30
_STAYS = "#E4E4E4"
# In cells: the margin for the names of routes, and the height of a strip with the gap below it.
_MARGIN, _PITCH = 5, 2.7

# The customers of A and of B in one column; 0 is a gap.
Column = tuple[int, int]


class _Strip(NamedTuple):
    pair: RoutePair
    columns: list[Column]
    continued: bool


def aligned(pair: RoutePair, moved: set[int]) -> list[Column]:
    """Each customer that stays shares a column with itself; one that moves faces a gap."""
    rest = pair.after[:] if pair.reversed else pair.after[::-1]
    columns = []
    for customer in pair.before:
        if customer in moved:
            columns.append((customer, 0))
            continue
        while (other := rest.pop()) != customer:
            columns.append((0, other))
        columns.append((customer, customer))
    return columns + [(0, other) for other in reversed(rest)]


def draw(changes: Changes, titles: tuple[str, str], figure: Figure) -> None:
    strips, left_out = _strips(changes)
    width = _MARGIN + max(10, *(len(strip.columns) for strip in strips))
    height = _PITCH * len(strips)
    cell = max(0.4, 0.09 * len(str(changes.a.nc)) + 0.05)
    figure.set_size_inches(cell * width, 0.27 * height + 1.5)
    figure.suptitle("\n".join([headline(changes), *titles]), fontsize=11, parse_math=False)
    axes = figure.subplots()
    axes.set(xlim=(-_MARGIN, width - _MARGIN), ylim=(height - 0.6, -0.1))
    axes.set_axis_off()
    for k, strip in enumerate(strips):
        _draw_strip(axes, strip, _PITCH * k)
    legend = {"stays": _STAYS, "moves from here": ORANGE, "moves to here": BLUE}
    handles = [Patch(color=colour, label=label) for label, colour in legend.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, title=left_out or None)


def _strips(changes: Changes) -> tuple[list[_Strip], str]:
    """The strips that fit, those with a move first in line, and a sentence on the others."""
    moved = {item.customer for item in changes.moved}
    strips = []
    for pair in changes.pairs:
        columns = aligned(pair, moved)
        for start in range(0, len(columns), _WIDTH):
            strips.append(_Strip(pair, columns[start : start + _WIDTH], start > 0))
    if len(strips) <= _MAX_STRIPS:
        return strips, ""
    changed = [strip for strip in strips if any(x != y for x, y in strip.columns)]
    drawn = (changed or strips)[:_MAX_STRIPS]
    missing = len(moved - {x for strip in drawn for x, _ in strip.columns})
    if len(changed) > len(drawn):
        return drawn, f"Only the first rows fit. Moves that start further down: {missing:,}."
    return drawn, "Rows without a move are left out." if changed else "Only the first rows fit."


def _draw_strip(axes: Axes, strip: _Strip, top: float) -> None:
    pair = strip.pair
    names = f"route {pair.a} of A", f"route {pair.b} of B{', reversed' if pair.reversed else ''}"
    for side, (name, colour, ink) in enumerate(
        zip(names, (ORANGE, BLUE), ("black", "white"), strict=True)
    ):
        y = top + side
        caption = f"{name} …" if strip.continued else name
        axes.text(-0.3, y + 0.5, caption, ha="right", va="center", size=9)
        if not (pair.before, pair.after)[side]:
            axes.text(0.1, y + 0.5, "empty", va="center", size=9, c="grey", style="italic")
        for x, column in enumerate(strip.columns):
            if column[side]:
                fill, text = (_STAYS, "black") if column[0] == column[1] else (colour, ink)
                axes.add_artist(Rectangle((x, y), 1, 1, fc=fill, ec="white", lw=1.5))
                label = str(column[side])
                axes.text(x + 0.5, y + 0.53, label, ha="center", va="center", c=text, size=9)
