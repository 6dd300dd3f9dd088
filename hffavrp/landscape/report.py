"""A landscape as Markdown and as JSON."""

from collections.abc import Mapping
from typing import Any

from hffavrp import __version__
from hffavrp.landscape.analysis import RANDOM_SOLUTIONS, Landscape, Measure, rule_of_stated_cost
from hffavrp.landscape.statistics import Spread, Undefined, correlation_length, spread
from hffavrp.model.cost_rules import RULES
from hffavrp.model.evaluation import as_number, shown
from hffavrp.presentation import markdown

_MAX_ROWS = 30


def as_json(landscape: Landscape) -> dict[str, Any]:
    """Every number of the report. An undefined statistic is null, its reason under "undefined"."""
    reasons: dict[str, str] = {}

    def value(key: str, statistic: Any) -> Any:
        if isinstance(statistic, Undefined):
            reasons[key] = statistic.reason
            return None
        return statistic._asdict() if isinstance(statistic, Spread) else statistic

    def measure(key: str, found: Measure) -> dict[str, Any]:
        return {
            "fdc": value(f"{key}.fdc", found.correlation),
            "spread": value(f"{key}.spread", spread(found.pairs)),
            "random_spread": value(f"{key}.random_spread", spread(found.random_pairs)),
            "to_best": None if found.to_best is None else found.to_best.tolist(),
        }

    curve, settings = landscape.autocorrelation, landscape.settings
    return {
        "format": 1,
        "instance": landscape.instance.name,
        "nc": landscape.instance.nc,
        "nv": landscape.points[0].solution.nv,
        "rule": landscape.rule,
        "canonical": settings.canonical,
        "seed": settings.seed,
        "sample": settings.sample,
        "best": landscape.best,
        "exchange": measure("exchange", landscape.exchange),
        "broken_pairs": measure("broken_pairs", landscape.broken_pairs),
        "walk": {
            "steps": settings.steps,
            "autocorrelation": value(
                "walk.autocorrelation", curve if isinstance(curve, Undefined) else curve.tolist()
            ),
            "correlation_length": value("walk.correlation_length", correlation_length(curve)),
        },
        "undefined": reasons,
        "solutions": [
            {
                "label": p.label,
                "cost": as_number(p.cost),
                "feasible": p.feasible,
                "sampled": p.sampled,
                "entries": list(p.solution),
            }
            for p in landscape.points
        ],
    }


def headlines(landscape: Landscape) -> list[tuple[str, str]]:
    """The results in a few lines, for the terminal and the top of the report."""
    best = landscape.points[landscape.best[0]] if landscape.best else None
    curve = landscape.autocorrelation
    rows = [("Best cost", str(shown(best.cost)) if best else "undefined: no solution is feasible")]
    for name, measure in _measures(landscape).items():
        rows.append((f"Fitness-distance correlation, {name}", _number(measure.correlation, 3)))
    for name, measure in _measures(landscape).items():
        ours = spread(measure.pairs)
        mean = _number(ours if isinstance(ours, Undefined) else ours.mean, 1)
        rows.append(
            (f"Mean distance, {name}", f"{mean} (random: {measure.random_pairs.mean():.1f})")
        )
    return [
        *rows,
        (
            "Autocorrelation at lag 1",
            _number(curve if isinstance(curve, Undefined) else curve[1], 3),
        ),
        ("Correlation length", _number(correlation_length(curve), 1)),
    ]


def as_markdown(landscape: Landscape, images: Mapping[str, str], command: str) -> str:
    """The report. `images` gives the file names of the "cost", "spread" and "walk" figures."""
    instance, settings = landscape.instance, landscape.settings
    ignored = ", ".join(instance.ignored)
    return markdown.document(
        f"# Landscape of {markdown.text(instance.name)}",
        f"nc = {instance.nc}, nv = {landscape.points[0].solution.nv}, "
        f"{'symmetric' if instance.symmetric else 'asymmetric'} lengths. Every cost follows the "
        f"rule `{landscape.rule}`: {RULES[landscape.rule].summary}."
        + (f" Not modelled: {markdown.text(ignored)}." if ignored else ""),
        markdown.table(["Statistic", "Value"], headlines(landscape)),
        _what_is_measured(landscape),
        "## Cost against distance",
        f"![Cost against distance to the best solution]({images['cost']})",
        "The correlation is Pearson's, between cost and distance to the nearest best solution, "
        "over the feasible solutions that cost more than the best. Near 1, cost falls as the best "
        "is approached; near 0, distance says nothing of cost. It describes this sample, and the "
        "best is the best in it, not a proven optimum.",
        "## Spread of distances",
        f"![Distances between all pairs]({images['spread']})",
        _spreads(landscape),
        f"The baseline is every pair of {RANDOM_SOLUTIONS} solutions drawn uniformly, whatever "
        "their loads. A distance that gives these solutions the same spread sees nothing that they "
        "have in common. With many vehicles, random routes are short and share their depot arcs, "
        "which lowers the baseline of broken pairs.",
        "## Random walk",
        f"![Autocorrelation of cost along a random walk]({images['walk']})",
        "The walk starts at the best solution and draws each step uniformly from the exchanges "
        f"that keep it feasible. It discards {landscape.burn_in:,} steps and measures the next "
        f"{settings.steps:,}. The correlation length is -1 / ln r(1); the longer, the smoother the "
        "landscape. Tight capacities can confine the walk to a small part of it.",
        "## Solutions",
        *_solutions(landscape),
        "## Reproduce",
        f"With hffavrp {__version__}:",
        markdown.block(command, "sh"),
    )


def _measures(landscape: Landscape) -> dict[str, Measure]:
    ours = "canonical exchange" if landscape.settings.canonical else "exchange"
    return {ours: landscape.exchange, "broken pairs": landscape.broken_pairs}


def _number(value: float | Undefined, decimals: int) -> str:
    return f"undefined: {value.reason}" if isinstance(value, Undefined) else f"{value:.{decimals}f}"


def _what_is_measured(landscape: Landscape) -> str:
    order = (
        "Here the routes of identical vehicles were first put in canonical order."
        if landscape.settings.canonical
        else "It also counts the order of identical vehicles, which `--canonical` removes."
    )
    arcs = "edges" if landscape.instance.symmetric else "directed arcs"
    return (
        "The exchange distance is positional: moving one customer shifts every entry that it "
        f"passes. {order} Broken pairs counts the {arcs} of one solution that the other lacks, and "
        "is blind to positions and vehicles."
    )


def _spreads(landscape: Landscape) -> str:
    rows = []
    for name, measure in _measures(landscape).items():
        for among, pairs in (("these", measure.pairs), ("random", measure.random_pairs)):
            s = spread(pairs)
            if isinstance(s, Undefined):
                rows.append([name, among, 0, *["undefined"] * 4])
            else:
                rows.append([name, among, s.pairs, s.min, f"{s.mean:.1f}", f"{s.sd:.1f}", s.max])
    return markdown.table(["Distance", "Solutions", "Pairs", "Min", "Mean", "SD", "Max"], rows)


def _solutions(landscape: Landscape) -> list[str]:
    points, sample = landscape.points, landscape.settings.sample
    measures = _measures(landscape)
    sampled = sum(p.sampled for p in points)
    origin = f"Given: {len(points) - sampled:,}."
    if sample:
        origin += (
            f" Descents: {sample:,}. New local optima among their ends: {sampled:,}. Each descent "
            f"takes a feasible walk of 1 to {landscape.instance.nc} exchanges from a given "
            "solution, then improving exchanges until none is left. A short walk ends both near "
            "its start and near its cost, which by itself raises the correlation."
        )
    if len(landscape.best) > 1:
        origin += (
            f" {len(landscape.best):,} solutions tie for the best; distances are to the nearest."
        )
    if len(points) > _MAX_ROWS:
        origin += f" The table has the first {_MAX_ROWS}, given ones first; `--json` has all."
    decimals = max(len(f"{shown(p.cost):f}".rstrip("0").partition(".")[2]) for p in points)
    rows = []
    for k in sorted(range(len(points)), key=lambda k: (points[k].sampled, points[k].cost))[
        :_MAX_ROWS
    ]:
        p = points[k]
        fits = rule_of_stated_cost(landscape.instance, p) or "fits no rule"
        rows.append(
            [
                markdown.text(p.label),
                f"{p.cost:.{decimals}f}",
                "" if p.stated_cost is None else f"{p.stated_cost} ({fits})",
                "yes" if p.feasible else "no",
                *(
                    "undefined" if m.to_best is None else int(m.to_best[k])
                    for m in measures.values()
                ),
            ]
        )
    header = ["Solution", "Cost", "Stated cost", "Feasible", *(f"To best, {m}" for m in measures)]
    return [origin, markdown.table(header, rows)]
