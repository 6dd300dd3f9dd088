"""A landscape as Markdown and as JSON."""

from collections.abc import Mapping
from typing import Any

from hffavrp import __version__
from hffavrp.landscape.analysis import Landscape, Measure, Point
from hffavrp.landscape.statistics import SATURATION, Spread, Undefined, correlation_length, spread
from hffavrp.model.cost_rules import RULES
from hffavrp.model.evaluation import agrees, as_number, choose_rule, shown
from hffavrp.presentation import markdown, wording

Table = tuple[list[str], list[list[str]]]

_MAX_ROWS = 30
# A walk shorter than this many correlation lengths underestimates that length noticeably.
_LONG_ENOUGH = 100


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
            "share_of_random": value(f"{key}.share_of_random", found.share_of_random),
            "saturated": value(f"{key}.saturated", found.saturated),
            "to_best": None if found.to_best is None else found.to_best.tolist(),
        }

    curve, settings = landscape.autocorrelation, landscape.settings
    return {
        "format": 1,
        "instance": landscape.instance.name,
        "nc": landscape.instance.nc,
        "nv": landscape.points[0].solution.nv,
        "rule": landscape.rule,
        "ignored": list(landscape.instance.ignored),
        **landscape.variant.to_json(),
        "operator": settings.operator.name,
        "canonical": settings.canonical,
        "seed": settings.seed,
        "sample": settings.sample,
        "best": landscape.best,
        **{key: measure(key, found) for key, found in landscape.measures.items()},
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


def named_measures(landscape: Landscape) -> dict[str, Measure]:
    """The three distances, under the names that a reader sees."""
    exchange = "canonical exchange" if landscape.settings.canonical else "exchange"
    names = {"exchange": exchange, "relocate": "relocate", "broken_pairs": "broken pairs"}
    return {names[key]: measure for key, measure in landscape.measures.items()}


def headlines(landscape: Landscape) -> Table:
    """The results that do not depend on a distance."""
    best = landscape.points[landscape.best[0]] if landscape.best else None
    curve, moves = landscape.autocorrelation, moves_of(landscape)
    return ["Statistic", "Value"], [
        [
            wording.feasible(landscape.instance, "Best cost that is feasible")
            if landscape.instance.ignored
            else "Best cost",
            str(shown(best.cost)) if best else "undefined: no solution is feasible",
        ],
        [
            "Autocorrelation at lag 1",
            _number(curve if isinstance(curve, Undefined) else curve[1], ".4f"),
        ],
        [f"Correlation length, in {moves}", _number(correlation_length(curve), ".1f")],
    ]


def side_by_side(landscape: Landscape) -> Table:
    """A column for each distance. `remarks` says why a cell is undefined."""

    def column(m: Measure) -> list[str]:
        ours = spread(m.pairs)
        numbers = [
            (ours if isinstance(ours, Undefined) else ours.mean, ".1f"),
            (m.random_pairs.mean(), ".1f"),
            (m.share_of_random, ".0%"),
            (m.correlation, ".3f"),
        ]
        return ["undefined" if isinstance(n, Undefined) else f"{n:{form}}" for n, form in numbers]

    measures = named_measures(landscape)
    titles = ["Mean distance", "Random mean", "Share of random", "Fitness-distance correlation"]
    rows = zip(titles, *map(column, measures.values()), strict=True)
    return ["Statistic", *(name.capitalize() for name in measures)], list(map(list, rows))


def remarks(landscape: Landscape) -> list[str]:
    """Plain sentences on which of the figures not to trust."""
    said, reasons = [], []
    for name, measure in named_measures(landscape).items():
        if measure.saturated is True:
            said.append(
                f"The {name.replace('broken ', 'broken-')} distance is saturated: it puts these "
                f"solutions {measure.share_of_random:.0%} as far apart as random ones, so its "
                "correlation means little."
            )
        values = measure.share_of_random, measure.correlation
        reasons += [value.reason for value in values if isinstance(value, Undefined)]
    if all(measure.saturated is False for measure in landscape.measures.values()):
        said.append("No distance is saturated.")
    if reasons:
        said.append(f"Undefined, because {'; '.join(dict.fromkeys(reasons))}.")
    length = correlation_length(landscape.autocorrelation)
    if not isinstance(length, Undefined) and landscape.settings.steps < _LONG_ENOUGH * length:
        said.append(
            f"The walk is shorter than {_LONG_ENOUGH} correlation lengths, so that length is a "
            "rough estimate and likely too low. More --steps improve it."
        )
    return said


def moves_of(landscape: Landscape) -> str:
    return f"{landscape.settings.operator.noun}s"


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
        markdown.table(*side_by_side(landscape)),
        *remarks(landscape),
        markdown.table(*_escaped(headlines(landscape))),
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
        f"The baseline is every pair of {landscape.random_solutions} solutions drawn uniformly, "
        "whatever their loads. A distance is called saturated if its mean over these solutions is "
        f"at least {SATURATION:.0%} of the baseline's: it then sees little that they have in "
        "common. With many vehicles, random routes are short and resemble each other, which "
        "lowers the baselines of relocate and broken pairs.",
        "## Random walk",
        f"![Autocorrelation of cost along a random walk]({images['walk']})",
        "The walk starts at the best solution and draws each step uniformly from the feasible "
        f"solutions one {settings.operator.noun} away. It discards "
        f"{landscape.burn_in:,} steps and measures the next {settings.steps:,}. "
        "The correlation length is -1 / ln r(1); the longer, the smoother the "
        "landscape. Tight capacities can confine the walk to a small part of it.",
        "## Solutions",
        *_solutions(landscape),
        "## Reproduce",
        f"With hffavrp {__version__}:",
        markdown.block(command, "sh"),
    )


def _escaped(table: Table) -> Table:
    return table[0], [list(map(markdown.text, row)) for row in table[1]]


def _number(value: float | Undefined, form: str) -> str:
    return f"undefined: {value.reason}" if isinstance(value, Undefined) else f"{value:{form}}"


def _what_is_measured(landscape: Landscape) -> str:
    order = (
        "Here the routes of identical vehicles were first put in canonical order."
        if landscape.settings.canonical
        else "It also counts the order of identical vehicles."
    )
    arcs = "edges" if landscape.instance.symmetric else "directed arcs"
    return (
        "The exchange distance is positional: moving one customer shifts every entry that it "
        f"passes. {order} The relocate distance is the fewest customers to move; here "
        f"{landscape.variant.variant_in_words()}. Broken pairs counts the {arcs} of "
        "one solution that the other lacks, and is blind to positions and vehicles."
    )


def _spreads(landscape: Landscape) -> str:
    rows = []
    for name, measure in named_measures(landscape).items():
        for among, pairs in (("these", measure.pairs), ("random", measure.random_pairs)):
            s = spread(pairs)
            if isinstance(s, Undefined):
                rows.append([name, among, 0, *["undefined"] * 4])
            else:
                rows.append([name, among, s.pairs, s.min, f"{s.mean:.1f}", f"{s.sd:.1f}", s.max])
    return markdown.table(["Distance", "Solutions", "Pairs", "Min", "Mean", "SD", "Max"], rows)


def _stated(landscape: Landscape, point: Point) -> str:
    """The cost that a solution's file states, and the rule that gives it."""
    instance, solution, stated = landscape.instance, point.solution, point.stated_cost
    if stated is None:
        return ""
    rule = choose_rule(instance, solution, stated)
    return f"{stated} ({rule if agrees(instance.cost(solution, rule), stated) else 'fits no rule'})"


def _solutions(landscape: Landscape) -> list[str]:
    points, sample = landscape.points, landscape.settings.sample
    measures = named_measures(landscape)
    sampled = sum(p.sampled for p in points)
    origin = f"Given: {len(points) - sampled:,}."
    if sample:
        origin += (
            f" Descents: {sample:,}. New local optima among their ends: {sampled:,}. Each descent "
            f"takes a feasible walk of 1 to {landscape.instance.nc} {moves_of(landscape)} from a "
            "given solution, then improving ones until none is left. A short walk ends both near "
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
        rows.append(
            [
                markdown.text(p.label),
                f"{p.cost:.{decimals}f}",
                _stated(landscape, p),
                "yes" if p.feasible else "no",
                *(
                    "undefined" if m.to_best is None else int(m.to_best[k])
                    for m in measures.values()
                ),
            ]
        )
    feasible = markdown.text(wording.feasible(landscape.instance, "Feasible"))
    header = ["Solution", "Cost", "Stated cost", feasible, *(f"To best, {m}" for m in measures)]
    return [origin, markdown.table(header, rows)]
