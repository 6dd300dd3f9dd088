"""`hffavrp diff`: what changed from one solution to another."""

from pathlib import Path

from hffavrp.commands import guards
from hffavrp.commands.arguments import load_model, loaded_pair
from hffavrp.commands.console import announce_compilation, note, print_json
from hffavrp.commands.operator import chosen_metric
from hffavrp.diff.comparison import compare, drawing
from hffavrp.errors import InputError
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
    if instance:
        rule = guards.rule_for(instance, given, rule)
    announce_compilation()
    found = compare(first, second, instance, operator, rule=rule)
    if plot:
        from hffavrp.presentation.figures import render

        titles = f"A: {_short(given[0].label)}", f"B: {_short(given[1].label)}"
        write_atomically(plot, render(drawing(found, titles), plot.suffix))
        note(f"Wrote {plot}")
    if as_json:
        print_json(found.to_json())
    else:
        print(found)


def _short(label: str) -> str:
    return label if len(label) <= 60 else f"…{label[-59:]}"
