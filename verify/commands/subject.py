"""The options that choose what is judged."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from hffavrp.algorithms import METHODS
from hffavrp.errors import InputError, excerpt
from verify.limits import SOLVER_SECONDS, TIMEOUT

if TYPE_CHECKING:
    from verify.subjects.base import Subject

F = TypeVar("F", bound=Callable[..., Any])


def options(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Several options as one decorator, listed in this order."""

    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _seconds(name: str, default: float, description: str) -> Callable[[F], F]:
    def check(_context: click.Context, _option: click.Parameter, value: float) -> float:
        if not 0 < value < math.inf:
            raise click.BadParameter(f"{value:g} is not a positive number of seconds")
        return value

    return click.option(
        name, default=default, callback=check, show_default=True, metavar="S", help=description
    )


subject_options = options(
    click.option(
        "--algorithm",
        metavar="NAME",
        help=f"The subject: {', '.join(METHODS)}, or your own function as file.py:func or "
        "module:func.  [default: on-hold]",
    ),
    click.option(
        "--command",
        metavar="PROGRAM",
        help="The subject is this program, which reads lines like '0 1 2 0 | 0 2 1 0', prints a "
        "distance for each, and answers an empty line with an empty line and a flush.",
    ),
    _seconds("--timeout", TIMEOUT, "Seconds your function or program may take over one pair."),
    _seconds("--solver-seconds", SOLVER_SECONDS, "Seconds CP-SAT may take over one pair."),
)


def is_foreign(algorithm: str | None, command: str | None) -> bool:
    return command is not None or algorithm not in (None, *METHODS)


def choose_subject(algorithm: str | None, command: str | None, timeout: float) -> "Subject":
    from verify.subjects.base import BuiltIn
    from verify.subjects.command import Command
    from verify.subjects.function import Function

    if command is not None:
        if algorithm is not None:
            raise InputError("give --algorithm or --command, not both")
        return Command(command, timeout)
    if algorithm is None or algorithm in METHODS:
        return BuiltIn(algorithm or "on-hold")
    if not all(algorithm.rpartition(":")):
        raise InputError(
            f"unknown algorithm {excerpt(algorithm)}; choose from {', '.join(METHODS)}, "
            "or name your function as file.py:func or module:func"
        )
    return Function(algorithm, timeout)
