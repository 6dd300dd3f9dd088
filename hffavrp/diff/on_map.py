"""A few changes drawn on two maps: A beside B."""

from collections import Counter
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import withStroke

from hffavrp.diff.changes import Changes, Routes
from hffavrp.diff.ground import FAINT, Ground, mark
from hffavrp.diff.text import shortened, vehicle_with_kind
from hffavrp.distances.metric import Metric
from hffavrp.formats.plan import Name
from hffavrp.presentation.figures import BLUE, GREEN, ORANGE
from hffavrp.solution import Floats

# For the changed routes, in turn. No grey, which is for the routes that are the same.
_COLOURS = [BLUE, ORANGE, GREEN, "#E0201B", "#8E44C9", "#8B5A2B", "#FF8FC8", "#45D0F0"]
_COLOURS += ["#9ACD1E", "#14146E", "#E8D500", "#D400A8", "#1E5A1E", "#A9A2F5", "#FF9980"]
_COLOURS += ["#7A0030", "#6B6B00", "#00575F", "#D2B48C", "#303030"]
# Up to this many stops all are named, and above it those that change.
_MAX_NAMED = 25
_FONT = 6.5


class _Label(NamedTuple):
    text: str
    # It goes beside the one of these points that has the most room.
    anchors: Floats
    style: dict[str, Any]


def draw(changes: Changes, ground: Ground, figure: Figure) -> None:
    scale = float(np.clip((100 / len(ground.places)) ** 0.4, 0.3, 1))
    same = [pair.before for pair in changes.pairs if pair.same]
    changed = [pair for pair in changes.pairs if not pair.same]
    sides = {p.a: p.before for p in changed if p.before}, {p.b: p.after for p in changed if p.after}
    moved = [item.customer for item in changes.moved]
    edits = {"dropped": [*changes.dropped]}, {"added": [*changes.added]}
    legend: dict[str, Line2D] = {}
    panels = zip(figure.subplots(1, 2), changes.titles, sides, colours(*sides), edits, strict=True)
    for axes, title, routes, colour_of, own in panels:
        axes.set_title(title, parse_math=False, fontsize=10)
        height, inches = ground.frame(axes, 5.1, 6)
        tones = [colour_of[k] for k in routes]
        _draw_routes(axes, ground, same, [FAINT] * len(same), 0.6 * scale)
        _draw_routes(axes, ground, [*routes.values()], tones, scale)
        if not changes.operator.reversible:
            _draw_directions(axes, ground, [*routes.values()], tones, scale)
        marked = {"moved": moved, **own}
        points = {name: ground.of(stops) for name, stops in marked.items()}
        legend |= mark(axes, points | {"depot": np.reshape(ground.depots, (-1, 2))}, 8 * scale**0.5)

        named = [stop for stops in marked.values() for stop in stops]
        if len(ground.places) <= _MAX_NAMED:
            named = [stop for route in (*routes.values(), *same) for stop in route]
        halo = {"path_effects": [withStroke(linewidth=2, foreground="white")]}
        labels = [_Label(shortened(stop), ground.of([stop]), halo) for stop in named]
        for k, route in routes.items():
            box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": colour_of[k], "alpha": 0.9}
            labels.append(_Label(vehicle_with_kind(changes, k), ground.of(route), {"bbox": box}))
        _draw_labels(axes, labels, [ground.of(route) for route in routes.values()], 72 * inches)
    figure.set_size_inches(10.5, height + 1.25)
    legend["changed route, coloured by the stops it shares"] = Line2D([], [], color=BLUE, lw=2)
    legend |= {"same route": Line2D([], [], color=FAINT)} if same else {}
    figure.legend(
        legend.values(),
        legend,
        loc="outside lower center",
        ncols=len(legend),
        fontsize=8,
        title=_capacities(changes),
        title_fontsize=8,
    )


def colours(
    a: dict[int, list[Name]], b: dict[int, list[Name]]
) -> tuple[dict[int, str], dict[int, str]]:
    """A colour for each route. One of A and one of B have the same if they share the most stops."""
    route_in_b = {stop: m for m, route in b.items() for stop in route}
    shared = Counter((k, route_in_b[s]) for k, route in a.items() for s in route if s in route_in_b)
    palette, ours, theirs = cycle(_COLOURS), dict[int, str](), dict[int, str]()
    for (k, m), _ in shared.most_common():
        if k not in ours and m not in theirs:
            ours[k] = theirs[m] = next(palette)
    ours |= {k: next(palette) for k in a if k not in ours}
    return ours, theirs | {m: next(palette) for m in b if m not in theirs}


def _capacities(changes: Changes) -> str | None:
    """What the kinds on the labels mean, if they are the instance's and few."""
    costing, kinds = changes.costing, changes.operator.kinds
    if costing and isinstance(kinds, tuple) and kinds == Metric.of(costing.instance).kinds:
        capacities = dict(zip(kinds, costing.a.capacities, strict=True))
        if 1 < len(capacities) <= 8:
            return ", ".join(f"kind {k} carries {most:,}" for k, most in capacities.items())
    return None


def _draw_routes(
    axes: Axes, ground: Ground, routes: Routes, tones: list[str], width: float
) -> None:
    """The legs at the depot are thin: they are long, and they all cross in one place."""
    for path, tone in zip(map(ground.of, routes), tones, strict=True):
        if ground.depot and len(path):
            legs = np.array([path[0], ground.depot, path[-1]])
            axes.add_collection(
                LineCollection([legs], colors=tone, lw=width / 2, ls="--", alpha=0.6)
            )
        axes.plot(*path.T, marker="o", ms=4.5 * width, mew=0, lw=1.7 * width, c=tone, gid="route")


def _draw_directions(
    axes: Axes, ground: Ground, routes: Routes, tones: list[str], scale: float
) -> None:
    """An arrowhead halfway along the first leg."""
    for path, tone in zip(map(ground.of, routes), tones, strict=True):
        leg = np.array([*([ground.depot] if ground.depot else []), *path[:2]])[:2]
        if len(leg) == 2:
            dx, dy = leg[1] - leg[0]
            head = MarkerStyle(">").rotated(rad=np.arctan2(dy, dx))
            axes.plot(*leg.mean(axis=0), marker=head, ms=7 * scale, c=tone)


def _draw_labels(axes: Axes, labels: list[_Label], paths: list[Floats], unit: float) -> None:
    """Put each label where it is clearest of lines and other labels. `unit` is in points."""
    samples = max(4, 600 // (1 + sum(map(len, paths))))
    along = [np.linspace(path[:-1], path[1:], samples).reshape(-1, 2) for path in paths]
    centres = unit * np.vstack([np.empty((0, 2)), *paths, *along])
    halves = np.full_like(centres, 1)
    halves[: sum(map(len, paths))] = 4
    low, high = unit * axes.viewLim.get_points()
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    around = np.clip(1.4 * np.column_stack([np.sin(angles), np.cos(angles)]), -1, 1)
    for text, anchors, style in (label for label in labels if len(label.anchors)):
        half = np.array([0.3 * _FONT * len(text), 0.5 * _FONT]) + (2 if "bbox" in style else 0)
        anchors = anchors[:: 1 + len(anchors) // 10]
        spots = (unit * anchors[:, None] + around * (half + 4.5)).reshape(-1, 2)
        gaps = (np.abs(spots[:, None] - centres) - half - halves).max(axis=2).min(1, initial=2)
        gaps[((spots - half < low) | (spots + half > high)).any(axis=1)] -= 10  # Off the map.
        best = gaps.argmax()  # The first with a gap of 2 points, if there is one.
        centres, halves = np.vstack([centres, spots[best]]), np.vstack([halves, half])
        x, y = spots[best] / unit
        axes.text(
            x, y, text, ha="center", va="center", size=_FONT, zorder=5, parse_math=False, **style
        )
