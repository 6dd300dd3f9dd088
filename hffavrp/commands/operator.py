"""The options that choose an operator, for both command lines. `--help` imports this module."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import click

from hffavrp.distances.relocate import Relocate
from hffavrp.errors import InputError, excerpt

if TYPE_CHECKING:
    from hffavrp.instance import Instance

F = TypeVar("F", bound=Callable[..., Any])
# None if `--kinds` is absent; else "identical", or one label for each vehicle.
Kinds: TypeAlias = str | tuple[str, ...] | None


def variant_options(command: F) -> F:
    """Add the parameters `kinds` and `reversible`, which are None unless they are given."""
    command = click.option(
        "--reversible/--directed",
        default=None,
        help="Whether a route equals its reverse, for relocations. Default: directed, unless an "
        "instance has symmetric lengths.",
    )(command)
    return click.option(
        "--kinds",
        metavar="KINDS",
        callback=_parse_kinds,
        help="Which vehicles may trade routes, for relocations: 'identical', or a label for each, "
        "as in 1,1,2. Default: all differ, unless an instance says otherwise.",
    )(command)


def operator_options(command: F) -> F:
    """Add the parameter `operator` as well. `chosen_operator` takes all three."""
    return click.option(
        "--operator",
        type=click.Choice(["exchange", "relocate"]),
        default="exchange",
        show_default=True,
        help="The move that is counted: swap two entries, or put one customer elsewhere.",
    )(variant_options(command))


def chosen_operator(
    operator: str, kinds: Kinds, reversible: bool | None, instance: Instance | None = None
) -> Relocate | None:
    """What the options ask for. None is the exchange."""
    if operator == "relocate":
        return chosen_variant(kinds, reversible, instance)
    if kinds is not None:
        raise InputError("--kinds needs --operator relocate")
    if reversible is not None:
        raise InputError(
            f"--{'reversible' if reversible else 'directed'} needs --operator relocate"
        )
    return None


def chosen_variant(kinds: Kinds, reversible: bool | None, instance: Instance | None) -> Relocate:
    """The relocation that the options ask for. What they leave open comes from the instance."""
    default = Relocate.of(instance) if instance else Relocate()
    return Relocate(
        default.kinds if kinds is None else kinds,
        default.reversible if reversible is None else reversible,
    )


def _parse_kinds(_context: click.Context, _option: click.Parameter, text: str | None) -> Kinds:
    if text is None or text == "identical":
        return text
    labels = tuple(label.strip() for label in text.split(","))
    if not all(labels):
        raise click.BadParameter(
            f"{excerpt(text)} has an empty label; give 'identical', or a label for each vehicle, "
            "as in 1,1,2"
        )
    return labels
