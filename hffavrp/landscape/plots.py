"""The figures of a landscape. Given solutions and descents never share a statistic."""

from collections.abc import Iterable, Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hffavrp.landscape.analysis import NONE_FEASIBLE, Group, Landscape, Measure
from hffavrp.landscape.statistics import (
    Departure,
    Undefined,
    correlation_length,
    far_from_exponential,
)
from hffavrp.landscape.summary import GROUPS, interval_of, moves_of, named_measures, number
from hffavrp.presentation.figures import BLUE, GREY, ORANGE, RED
from hffavrp.solution import Floats

# The marker, colour and size of each kind of point, from the bottom layer to the top.
_STYLES = {
    "descents": (".", BLUE, 45),
    "given": ("s", ORANGE, 25),
    "infeasible": ("x", GREY, 35),
    "best": ("*", RED, 150),
}


def cost_against_distance(landscape: Landscape, figure: Figure) -> None:
    heights, best = np.array([p.cost for p in landscape.points]), landscape.best_cost
    ylabel = "cost"  # No gap can be taken to a best cost of 0.
    if not isinstance(best, Undefined) and best > 0:
        heights, ylabel = 100 * (heights / best - 1), "gap to the best cost, %"
    for axes, name, measure, key in _panels(figure, landscape, ylabel):
        if measure.to_best is None:
            _say_undefined(axes, NONE_FEASIBLE)
            continue
        places = np.column_stack([measure.to_best, heights])
        _scatter(axes, landscape, places, {*landscape.members[key], *landscape.best})
        group = measure.groups[key]
        interval = "no interval" if isinstance(group.interval, Undefined) else interval_of(group)
        _title(axes, key, group, f"correlation {number(group.correlation, '.2f')} ({interval})")
        axes.set_xlabel(f"{name} to the best")
        axes.ticklabel_format(axis="y", useOffset=False)
    _legend(figure)


def spread_of_distances(landscape: Landscape, figure: Figure) -> None:
    for axes, name, measure, key in _panels(figure, landscape, "share of pairs"):
        group, top = measure.groups[key], max(1, measure.matrix.max(), measure.random_pairs.max())
        # Bins of a whole width, or integers would alias into stripes.
        width = 1 + top // 80
        edges = np.arange(0, top + width + 1, width) - 0.5
        for values, label, colour, fill in (
            (group.pairs, GROUPS[key], _STYLES[key][1], True),
            (measure.random_pairs, "random solutions", "black", False),
        ):
            if len(values):
                shares = np.histogram(values, edges)[0] / len(values)
                axes.stairs(shares, edges, fill=fill, alpha=0.75, color=colour, label=label)
        _title(axes, key, group, f"share of random mean: {number(group.share_of_random, '.0%')}")
        axes.set_xlabel(name)
    _legend(figure)


def map_of_solutions(landscape: Landscape, figure: Figure) -> None:
    figure.set_size_inches(11, 4.2)
    measures = named_measures(landscape)
    for axes, (name, measure) in zip(figure.subplots(1, 3), measures.items(), strict=True):
        if isinstance(scaling := measure.scaling, Undefined):
            axes.set_title(name)
            _say_undefined(axes, scaling)
            continue
        _scatter(axes, landscape, scaling.coordinates, range(len(landscape.points)))
        axes.set_aspect("equal", adjustable="datalim")
        captured = f"the two axes capture {scaling.captured:.0%}"
        if measure.groups["given"].saturated is True:
            axes.set_title(f"{name}: saturated, so the map says little\n{captured}", color=RED)
        else:
            axes.set_title(f"{name}\n{captured}")
    _legend(figure)


def autocorrelation_of_walk(landscape: Landscape, figure: Figure) -> None:
    figure.set_size_inches(6.5, 3.6)
    axes = figure.subplots()
    curve = landscape.autocorrelation
    if isinstance(curve, Undefined):
        _say_undefined(axes, curve)
        return
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(curve, color=BLUE, label="measured")
    if not isinstance(correlation_length(curve), Undefined):
        decay = curve[1] ** np.arange(len(curve))
        axes.plot(decay, "--", color=ORANGE, label="exponential decay from lag 1")
    if isinstance(far_from_exponential(curve, landscape.settings.steps), Departure):
        axes.set_title("far from exponential", color=RED)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=f"lag, in {moves_of(landscape)}", ylabel="autocorrelation of cost")
    _legend(figure)


FIGURES = {
    "cost": cost_against_distance,
    "spread": spread_of_distances,
    "map": map_of_solutions,
    "walk": autocorrelation_of_walk,
}


def _panels(
    figure: Figure, landscape: Landscape, ylabel: str
) -> Iterator[tuple[Axes, str, Measure, str]]:
    """A row for each group of solutions, and a column for each distance."""
    measures, rows = named_measures(landscape), len(landscape.members)
    figure.set_size_inches(11, 0.5 + 3.5 * rows)
    grid = figure.subplots(rows, len(measures), sharey="row", squeeze=False)
    for row, key in zip(grid, landscape.members, strict=True):
        row[0].set_ylabel(ylabel)
        for axes, (name, measure) in zip(row, measures.items(), strict=True):
            ticks = MaxNLocator(6, steps=[1, 2, 5], integer=True, min_n_ticks=1)
            axes.xaxis.set_major_locator(ticks)
            yield axes, name if name == "broken pairs" else f"{name} distance", measure, key


def _scatter(axes: Axes, landscape: Landscape, places: Floats, shown: Iterable[int]) -> None:
    """Mark the points whose indices are `shown`, each in the style of its kind."""
    kinds = {k: key for key, indices in landscape.members.items() for k in indices}
    kinds |= {k: "infeasible" for k, point in enumerate(landscape.points) if not point.feasible}
    kinds |= dict.fromkeys(landscape.best, "best")
    for kind, (marker, colour, size) in _STYLES.items():
        if chosen := [k for k in sorted(shown) if kinds[k] == kind]:
            x, y = places[chosen].T
            axes.scatter(x, y, size, colour, marker=marker, label=GROUPS.get(kind, kind))


def _title(axes: Axes, key: str, group: Group, statistic: str) -> None:
    if group.saturated is True:
        axes.set_title(f"{GROUPS[key]}: saturated\n{statistic}", color=RED)
    else:
        axes.set_title(f"{GROUPS[key]}\n{statistic}")


def _legend(figure: Figure) -> None:
    found = {a.get_label(): a for axes in figure.axes for a in axes.get_legend_handles_labels()[0]}
    if found:
        figure.legend(handles=list(found.values()), loc="outside lower center", ncols=4)


def _say_undefined(axes: Axes, undefined: Undefined) -> None:
    axes.text(0.5, 0.5, f"undefined: {undefined.reason}", ha="center", transform=axes.transAxes)
    axes.set_axis_off()
