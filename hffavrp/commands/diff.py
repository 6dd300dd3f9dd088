"""`hffavrp diff`: what changed from one solution to another."""

from functools import partial
from pathlib import Path

from hffavrp.commands import guards
from hffavrp.commands.arguments import load_model, loaded_pair
from hffavrp.commands.console import announce_compilation, note, print_json
from hffavrp.commands.operator import chosen_metric
from hffavrp.diff import comparison, text
from hffavrp.errors import InputError
from hffavrp.instance import Instance
from hffavrp.model.kinds import Kinds
from hffavrp.presentation.output import require_outputs, write_atomically


def run(
    a: str,
    b: str,
    *,
    instance_path: Path | None,
    plot: Path | None,
    kinds: Kinds,
    reversible: bool | None,
    rule: str | None,
    as_json: bool,
) -> None:
    if rule and not instance_path:
        raise InputError("--rule needs --instance")
    require_outputs([plot], [Path(a), Path(b), instance_path])
    guards.require_suffix(plot, "--plot", guards.PICTURES)
    instance = load_model(instance_path) if instance_path else None
    operator = chosen_metric("relocate", kinds, reversible, instance)
    given = loaded_pair(a, b, instance)
    first, second = (item.solution for item in given)
    guards.require_fitting_kinds(operator, first.nv)
    guards.hint_at_kinds([first, second], instance, operator)
    costing = None
    if instance:
        rule = guards.rule_for(instance, given, rule)
        costing = comparison.costing_of(instance, rule, first, second)
    announce_compilation()
    found = comparison.compare(first, second, operator, costing)
    if plot:
        titles = f"A: {_short(given[0].label)}", f"B: {_short(given[1].label)}"
        write_atomically(plot, _picture(found, instance, titles, plot.suffix))
        note(f"Wrote {plot}")
    if as_json:
        print_json(comparison.as_json(found))
    else:
        print(text.as_text(found))


def _picture(
    found: comparison.Comparison, instance: Instance | None, titles: tuple[str, str], suffix: str
) -> bytes:
    from hffavrp.diff import as_rows, on_map
    from hffavrp.presentation.figures import render

    points = instance.coordinates if instance else None
    if points is None:
        return render(partial(as_rows.draw, found, titles), suffix)
    return render(partial(on_map.draw, found, points, titles), suffix)


def _short(label: str) -> str:
    return label if len(label) <= 60 else f"…{label[-59:]}"
