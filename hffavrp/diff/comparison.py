"""`compare`, and the object that it returns."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from hffavrp.diff import text
from hffavrp.diff.changes import Changes, as_json, changes_between, costing_of
from hffavrp.distances.operators import OperatorLike, metric_of
from hffavrp.distances.relocate import RelocateMetric
from hffavrp.errors import InputError
from hffavrp.instance import Instance, require_instance
from hffavrp.presentation import html
from hffavrp.solution import SolutionLike, as_pair

if TYPE_CHECKING:
    from collections.abc import Callable

    from matplotlib.figure import Figure


class Comparison:
    """What changed from A to B. Print it, or leave it as the last value of a Jupyter cell."""

    def __init__(self, changes: Changes) -> None:
        self._changes = changes

    @property
    def distance(self) -> int:
        """The fewest customers to move."""
        return len(self._changes.moved)

    def to_json(self) -> dict[str, Any]:
        """The document that `hffavrp diff --json` prints."""
        return as_json(self._changes)

    def plot(self) -> Figure:
        """The picture that `hffavrp diff --plot` draws."""
        from hffavrp.presentation.figures import drawn

        return drawn(drawing(self, ("A", "B")))

    def __str__(self) -> str:
        return text.as_text(self._changes)

    def __repr__(self) -> str:
        return f"<Comparison: {text.headline(self._changes)}>"

    def _repr_html_(self) -> str:
        return f"<pre>{html.paragraph(self)}</pre>"


def compare(
    a: SolutionLike,
    b: SolutionLike,
    instance: Instance | None = None,
    operator: OperatorLike = None,
    *,
    rule: str | None = None,
) -> Comparison:
    """Which routes match, and the fewest customers to move from `a` to `b`.

    >>> compare([[1, 2], [3]], [[1], [3, 2]]).distance
    1
    """
    require_instance(instance)
    default = RelocateMetric.of(instance) if instance else RelocateMetric()
    metric = metric_of(default if operator is None else operator)
    if not isinstance(metric, RelocateMetric):
        raise InputError(f"compare takes 'relocate' or a hffavrp.Relocate, not {metric.name!r}")
    first, second = as_pair(a, b, (instance.nv if instance else None) or metric.fleet)
    costing = costing_of(instance, rule or instance.rule, first, second) if instance else None
    return Comparison(changes_between(first, second, metric, costing))


def drawing(comparison: Comparison, titles: tuple[str, str]) -> Callable[[Figure], None]:
    from hffavrp.diff import as_rows, on_map

    changes = comparison._changes
    points = changes.costing.instance.coordinates if changes.costing else None
    if points is None:
        return partial(as_rows.draw, changes, titles)
    return partial(on_map.draw, changes, points, titles)
