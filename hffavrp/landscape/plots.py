"""The three figures of a landscape report."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hffavrp.landscape.analysis import Landscape, Measure
from hffavrp.landscape.report import moves_of, named_measures
from hffavrp.landscape.statistics import Undefined, correlation_length
from hffavrp.presentation.figures import BLUE, GREY, ORANGE, RED


def cost_against_distance(landscape: Landscape, figure: Figure) -> None:
    figure.set_size_inches(11, 4)
    costs = np.array([p.cost for p in landscape.points])
    kinds = np.array(
        [
            "infeasible" if not p.feasible else "local optimum" if p.sampled else "given"
            for p in landscape.points
        ]
    )
    kinds[landscape.best] = "best"
    styles = [
        ("local optimum", ".", BLUE, 45),
        ("given", "s", ORANGE, 35),
        ("infeasible", "x", GREY, 35),
        ("best", "*", RED, 150),
    ]
    for axes, name, measure in _panels(figure, landscape):
        if measure.to_best is None:
            _say_undefined(axes, Undefined("no solution is feasible"))
            continue
        for kind, marker, colour, size in styles:
            if (chosen := kinds == kind).any():
                axes.scatter(
                    measure.to_best[chosen], costs[chosen], size, colour, marker=marker, label=kind
                )
        r = measure.correlation
        _title(axes, measure, "correlation", r if isinstance(r, Undefined) else f"{r:.2f}")
        axes.set_xlabel(f"{name} to the best")
        axes.ticklabel_format(axis="y", useOffset=False)
    _finish(figure, "cost")


def spread_of_distances(landscape: Landscape, figure: Figure) -> None:
    figure.set_size_inches(11, 3.6)
    for axes, name, measure in _panels(figure, landscape):
        top = max(measure.pairs.max(initial=1), measure.random_pairs.max())
        # Bins of a whole width, or integers would alias into stripes.
        width = 1 + top // 80
        edges = np.arange(0, top + width + 1, width) - 0.5
        for values, label, colour, fill in (
            (measure.pairs, "these solutions", BLUE, True),
            (measure.random_pairs, "random solutions", "black", False),
        ):
            if len(values):
                shares = np.histogram(values, edges)[0] / len(values)
                axes.stairs(shares, edges, fill=fill, alpha=0.75, color=colour, label=label)
        if not isinstance(share := measure.share_of_random, Undefined):
            _title(axes, measure, "mean", f"{share:.0%} of random")
        axes.set_xlabel(name)
    _finish(figure, "share of pairs")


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
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel(f"lag, in {moves_of(landscape)}")
    _finish(figure, "autocorrelation of cost")


def _panels(figure: Figure, landscape: Landscape) -> Iterator[tuple[Axes, str, Measure]]:
    measures = named_measures(landscape)
    panels = figure.subplots(1, len(measures), sharey=True)
    for axes, (name, measure) in zip(panels, measures.items(), strict=True):
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5], integer=True, min_n_ticks=1))
        yield axes, name if name == "broken pairs" else f"{name} distance", measure


def _title(axes: Axes, measure: Measure, statistic: str, value: str | Undefined) -> None:
    title = f"{statistic} {'undefined' if isinstance(value, Undefined) else value}"
    if measure.saturated is True:
        axes.set_title(f"{title}: saturated", color=RED)
    else:
        axes.set_title(title)


def _finish(figure: Figure, ylabel: str) -> None:
    figure.axes[0].set_ylabel(ylabel)
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", ncols=4)


def _say_undefined(axes: Axes, undefined: Undefined) -> None:
    axes.text(0.5, 0.5, f"undefined: {undefined.reason}", ha="center", transform=axes.transAxes)
    axes.set_axis_off()
