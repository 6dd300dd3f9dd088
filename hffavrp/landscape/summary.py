"""The main results of a landscape as tables and sentences, for a terminal, a notebook or a page."""

from collections.abc import Callable

from hffavrp.landscape import statistics
from hffavrp.landscape.analysis import Group, Landscape, Measure
from hffavrp.landscape.statistics import Undefined
from hffavrp.model.evaluation import shown
from hffavrp.presentation import wording
from hffavrp.presentation.wording import counted

# The groups of solutions, by their keys in the JSON.
GROUPS = {"given": "given solutions", "descents": "local optima of descents"}
# A walk shorter than this many correlation lengths underestimates that length noticeably.
_LONG_ENOUGH = 100

Rows = list[list[str]]


def summary(
    landscape: Landscape, paragraph: Callable[[str], str], table: Callable[[list[str], Rows], str]
) -> list[str]:
    """Its parts in order. `paragraph` and `table` turn plain text into the format wanted."""
    return [
        *(table(*_side_by_side(landscape, key)) for key in landscape.members),
        *map(paragraph, _on_distances(landscape)),
        table(["Statistic", "Value"], _headlines(landscape)),
        *map(paragraph, _on_walk(landscape)),
    ]


def as_text(landscape: Landscape) -> str:
    return "\n\n".join(summary(landscape, str, _aligned))


def named_measures(landscape: Landscape) -> dict[str, Measure]:
    """The three distances, under the names that a reader sees."""
    exchange = "canonical exchange" if landscape.settings.canonical else "exchange"
    names = {"exchange": exchange, "relocate": "relocate", "broken_pairs": "broken pairs"}
    return {names[key]: measure for key, measure in landscape.measures.items()}


def moves_of(landscape: Landscape) -> str:
    return f"{landscape.settings.operator.noun}s"


def number(value: float | Undefined, form: str) -> str:
    return "undefined" if isinstance(value, Undefined) else f"{value:{form}}"


def interval_of(group: Group) -> str:
    ends = group.interval
    return "undefined" if isinstance(ends, Undefined) else f"{ends[0]:.2f} to {ends[1]:.2f}"


def _aligned(header: list[str], rows: Rows) -> str:
    rule = ["-" * max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return "\n".join(wording.in_columns([header, rule, *rows], "   "))


def _side_by_side(landscape: Landscape, key: str) -> tuple[list[str], Rows]:
    """One group of solutions, with a column for each distance."""

    def column(measure: Measure) -> list[str]:
        group = measure.groups[key]
        return [
            f"{group.pairs.mean():.1f}" if len(group.pairs) else "undefined",
            f"{measure.random_pairs.mean():.1f}",
            number(group.share_of_random, ".0%"),
            number(group.correlation, ".2f"),
            interval_of(group),
        ]

    measures = named_measures(landscape)
    titles = ["Mean distance", "Random mean", "Share of random"]
    titles += ["Fitness-distance correlation", "Its 95% confidence interval"]
    rows = zip(titles, *map(column, measures.values()), strict=True)
    header = [f"{GROUPS[key]} ({len(landscape.members[key]):,})", *measures]
    return [title.capitalize() for title in header], list(map(list, rows))


def _on_distances(landscape: Landscape) -> list[str]:
    """How to read the tables, and which of their figures not to trust."""
    said = [f"For the relocate distance, {landscape.variant.variant_in_words()}."]
    groups = [group for m in landscape.measures.values() for group in m.groups.values()]
    for name, measure in named_measures(landscape).items():
        if shares := [
            f"the {GROUPS[key]} {group.share_of_random:.0%}"
            for key, group in measure.groups.items()
            if group.saturated is True
        ]:
            said.append(
                f"The {name.replace('broken ', 'broken-')} distance is saturated: it puts "
                f"{' and '.join(shares)} as far apart as random solutions, so its correlation "
                "among them means little."
            )
    if all(group.saturated is False for group in groups):
        said.append("No distance is saturated.")
    if any(not isinstance(group.interval, Undefined) for group in groups):
        said.append("The intervals are Fisher's, and assume independently found solutions.")
    if "descents" in landscape.members:
        starts = sum(p.feasible and not p.sampled for p in landscape.points)
        said.append(
            f"The descents set out from {counted(min(starts, landscape.settings.sample), 'start')} "
            "and may end close by, so they are not independent. Their figures describe those "
            "surroundings, and their intervals are too narrow for the landscape as a whole."
        )
    elif landscape.settings.sample:
        said.append("The descents found no new local optimum.")
    values = [value for group in groups for value in (group.share_of_random, group.interval)]
    if reasons := dict.fromkeys(value.reason for value in values if isinstance(value, Undefined)):
        said.append(f"Undefined, because {'; '.join(reasons)}.")
    return said


def _headlines(landscape: Landscape) -> Rows:
    """The results that do not depend on a distance."""

    def explained(value: float | Undefined, form: str) -> str:
        return f"undefined: {value.reason}" if isinstance(value, Undefined) else f"{value:{form}}"

    instance, curve, best = landscape.instance, landscape.autocorrelation, landscape.best_cost
    length = statistics.correlation_length(curve)
    title = wording.feasible(instance, "Best cost that is feasible")
    return [
        [
            title if instance.ignored else "Best cost",
            explained(best if isinstance(best, Undefined) else shown(best), ""),
        ],
        [
            "Autocorrelation at lag 1",
            explained(curve if isinstance(curve, Undefined) else curve[1], ".4f"),
        ],
        [f"Correlation length, in {moves_of(landscape)}", explained(length, ".1f")],
    ]


def _on_walk(landscape: Landscape) -> list[str]:
    """Why the correlation length may mislead."""
    curve, steps = landscape.autocorrelation, landscape.settings.steps
    length, said = statistics.correlation_length(curve), []
    if isinstance(far := statistics.far_from_exponential(curve, steps), statistics.Departure):
        said.append(
            f"The autocorrelation is far from exponential: at lag {far.lag:,} it is "
            f"{far.measured:.2f}, where the correlation length implies {far.implied:.2f}. That "
            "length describes only the first few steps."
        )
    if not isinstance(length, Undefined) and steps < _LONG_ENOUGH * length:
        said.append(
            f"The walk is shorter than {_LONG_ENOUGH} correlation lengths, so that length is a "
            "rough estimate and likely too low. More steps improve it."
        )
    return said
