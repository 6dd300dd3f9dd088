"""Hold the cost that a file states against the cost rules."""

import math
from collections.abc import Sequence
from decimal import Decimal

from hffavrp.instance import Instance
from hffavrp.model.cost_rules import RULES
from hffavrp.solution import Solution


def agrees(cost: float, stated: Decimal) -> bool:
    """Whether a cost rounds to the digits stated.

    An integer has to be met to two decimals. Otherwise a wrong cost would often pass as the
    rounded total of some other rule.
    """
    return abs(cost - float(stated)) <= 0.5 * 10.0 ** (_exponent(stated) or -2) + 1e-13 * cost


def choose_rule(instance: Instance, solution: Solution, stated: Decimal | None) -> str:
    """The first rule that gives the stated cost, the instance's own being tried first.

    If none does, the first that has the right order of magnitude, so that the two can be compared.
    """
    if not stated:
        return instance.rule

    def misfit(rule: str) -> tuple[bool, float]:
        cost = instance.cost(solution, rule)
        decades = round(abs(math.log10(cost) - float(stated.log10()))) if cost else math.inf
        return not agrees(cost, stated), decades

    return min([instance.rule, *RULES], key=misfit)


def common_rule(instance: Instance, given: Sequence[tuple[Solution, Decimal | None]]) -> str:
    """The one rule by which to cost some solutions, each given with the cost that it states."""
    chosen = [(choose_rule(instance, s, stated), s, stated) for s, stated in given if stated]
    fitting = (rule for rule, s, stated in chosen if agrees(instance.cost(s, rule), stated))
    return next(fitting, chosen[0][0] if chosen else instance.rule)


def shown(cost: float, stated: Decimal | None = None) -> int | float:
    """A cost to print: to two decimals, or to the digits stated, or else to at least six."""
    digits = 5 - Decimal(cost).adjusted() if stated is None else -_exponent(stated)
    return as_number(round(cost, max(2, digits)))


def as_number(value: float | Decimal) -> int | float:
    """An integer if the value is one, so that 784 does not print as 784.0."""
    return int(value) if value == int(value) else float(value)


def _exponent(value: Decimal) -> int:
    return int(value.as_tuple().exponent) if value else 0  # Or "0e9" would fit any cost.
