"""The conventions by which the literature rounds and scales the cost of a solution.

Under every rule a used vehicle costs fixed + unit * length, and an unused one nothing. This module
imports nothing heavy, because `--help` lists the rules.
"""

from typing import NamedTuple

from hffavrp.errors import InputError, excerpt


class Rule(NamedTuple):
    summary: str
    # Arc lengths and fixed costs are multiplied by `scale` before any rounding.
    scale: int = 1
    rounds_arcs: bool = False
    divisor: int = 1


RULES = {
    "unrounded": Rule("arcs as the matrix or the coordinates give them"),
    "rounded": Rule("each arc rounded to the nearest integer", rounds_arcs=True),
    "hundredths": Rule("arcs unrounded, the total divided by 100", divisor=100),
    "thousandths": Rule(
        "arcs and fixed costs times 1000, each arc then rounded", scale=1000, rounds_arcs=True
    ),
}


def rule_named(name: str) -> Rule:
    if name not in RULES:
        raise InputError(f"unknown cost rule {excerpt(name)}; choose from {', '.join(RULES)}")
    return RULES[name]
