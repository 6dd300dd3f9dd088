"""A comparison drawn on the map: A beside B."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import withStroke

from hffavrp.diff.changes import Changes
from hffavrp.diff.text import across_kinds, headline
from hffavrp.presentation.figures import BLUE, GREEN, ORANGE
from hffavrp.solution import Floats

_FAINT = "#C8C8C8"
# For the changed routes, in turn. No grey, which is for the routes that are the same.
_COLOURS = [BLUE, ORANGE, GREEN, "#E0201B", "#8E44C9", "#8B5A2B", "#FF8FC8", "#45D0F0"]
_COLOURS += ["#9ACD1E", "#14146E", "#E8D500", "#D400A8", "#1E5A1E", "#A9A2F5", "#FF9980"]
# Past this many moved customers, their numbers would hide the map.
_MAX_LABELLED = 60


def draw(changes: Changes, points: Floats, titles: tuple[str, str], figure: Figure) -> None:
    """`points` has the depot and then each customer."""
    width, height = np.ptp(points, axis=0)
    figure.set_size_inches(15, 1.3 + 7.3 * np.clip(height / width if width else 1, 0.4, 1.2))
    figure.suptitle(headline(changes) + across_kinds(changes))
    moved = [item.customer for item in changes.moved]
    scale = float(np.clip((200 / len(points)) ** 0.4, 0.25, 1))
    changed = [pair for pair in changes.pairs if not pair.same]
    colours = [_COLOURS[k % len(_COLOURS)] for k in range(len(changed))]
    same = [pair.before for pair in changes.pairs if pair.same]
    sides = [pair.before for pair in changed], [pair.after for pair in changed]
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, title, routes in zip(panels, titles, sides, strict=True):
        axes.set_title(title, parse_math=False)
        axes.set_aspect("equal")
        axes.set_axis_off()
        _draw_routes(axes, points, same, [_FAINT] * len(same), 0.6 * scale, layer=1)
        _draw_routes(axes, points, routes, colours, 1.2 * scale, layer=2)
        colour_of = {c: colour for r, colour in zip(routes, colours, strict=True) for c in r}
        if moved:
            axes.scatter(
                *points[moved].T,
                s=75 * scale**2,
                color=[colour_of[customer] for customer in moved],
                edgecolors="black",
                linewidths=1.3 * scale,
                zorder=3,
            )
        if not changes.operator.reversible:
            _draw_directions(axes, points, routes, colours, scale)
        axes.plot(*points[0], "s", color="black", markersize=9, zorder=4)
    if len(moved) <= _MAX_LABELLED:
        offsets = _label_offsets(points, moved, [*sides[0], *sides[1]])
        for customer, offset in zip(moved, offsets, strict=True):
            for axes in panels:
                axes.annotate(
                    str(customer),
                    tuple(points[customer]),
                    tuple(offset),
                    textcoords="offset points",
                    ha="center",
                    va="center",
                    fontsize=8.5,
                    path_effects=[withStroke(linewidth=2.5, foreground="white")],
                    zorder=5,
                )
    legend = {
        "moved customer": Line2D([], [], marker="o", ms=9, mfc="white", mec="black", ls=""),
        "changed route, in one colour on both sides": Line2D([], [], marker=".", color=BLUE, lw=2),
        "same route": Line2D([], [], marker=".", color=_FAINT),
        "leg from or to the depot": Line2D([], [], color="grey", lw=0.8, ls="--"),
        "depot": Line2D([], [], marker="s", color="black", ls=""),
    }
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=len(legend))


def _draw_routes(
    axes: Axes,
    points: Floats,
    routes: list[list[int]],
    colours: list[str],
    weight: float,
    layer: int,
) -> None:
    """The legs at the depot are thin: they are long, and they all cross in one place."""
    used = [(route, colour) for route, colour in zip(routes, colours, strict=True) if route]
    if not used:
        return
    tones = [colour for _, colour in used]
    legs = [points[[route[0], 0, route[-1]]] for route, _ in used]
    paths = [points[route] for route, _ in used]
    axes.add_collection(
        LineCollection(legs, colors=tones, lw=0.5 * weight, ls="--", alpha=0.6, zorder=layer)
    )
    axes.add_collection(LineCollection(paths, colors=tones, lw=1.8 * weight, zorder=layer))
    dots = [colour for route, colour in used for _ in route]
    x, y = np.concatenate(paths).T
    axes.scatter(x, y, s=24 * weight, color=dots, lw=0, zorder=layer)


def _draw_directions(
    axes: Axes, points: Floats, routes: list[list[int]], colours: list[str], scale: float
) -> None:
    """An arrowhead halfway from the depot to the first customer."""
    for route, colour in zip(routes, colours, strict=True):
        if route:
            dx, dy = points[route[0]] - points[0]
            head = MarkerStyle(">").rotated(rad=np.arctan2(dy, dx))
            axes.plot(*points[[0, route[0]]].mean(axis=0), marker=head, ms=7 * scale, c=colour)


def _label_offsets(points: Floats, labelled: list[int], routes: list[list[int]]) -> list[Floats]:
    """For each label, in points, the side of its customer that is clearest of marks and lines."""
    on_paper = points * 480 / (np.ptp(points, axis=0).max() or 1)
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    sides = np.column_stack([14 * np.sin(angles), 11 * np.cos(angles)])
    arcs = np.array([arc for route in routes for arc in pairwise(route)], int).reshape(-1, 2)
    marked = np.unique([0, *(customer for route in routes for customer in route)])
    spots: list[Floats] = []
    for customer in labelled:
        here = on_paper[customer]
        lines = on_paper[np.setdiff1d(arcs[(arcs == customer).any(axis=1)], customer)] - here
        lines *= 20 / np.linalg.norm(lines, axis=1, keepdims=True).clip(min=20)
        taken = np.vstack([on_paper[marked[marked != customer]], here + lines, *spots])
        gaps = np.linalg.norm((here + sides)[:, None] - taken, axis=2).min(axis=1)
        spots.append(here + sides[np.minimum(gaps, 22).argmax()])
    return [spot - on_paper[customer] for customer, spot in zip(labelled, spots, strict=True)]
