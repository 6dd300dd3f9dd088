"""Hold the cost that a file states against the cost rules."""

import math
from collections.abc import Sequence
from decimal import Decimal

from hffavrp.instance import Instance
from hffavrp.model.cost_rules import RULES
from hffavrp.solution import Solution

# A published cost may be off in its last digits, as CVRPLIB's for Golden_9 is.
RELATIVE_GAP = 1e-6
# From afar, one of these would often be nearest to a wrong cost by chance, and hide how wrong.
_OTHER_UNITS = ("tenths", "metres")


def agrees(cost: float, stated: Decimal) -> bool:
    """Whether a cost rounds to the digits stated, or is within `RELATIVE_GAP` of them."""
    return _to_the_digit(cost, stated) or abs(cost - float(stated)) <= RELATIVE_GAP * float(stated)


def choose_rule(instance: Instance, solution: Solution, stated: Decimal | None) -> str:
    """The first rule that gives the stated cost to its last digit, or else the nearest.

    The instance's own rule is tried first, and applies if no cost is stated.
    """
    if not stated or _to_the_digit(instance.cost(solution), stated):
        return instance.rule
    return _best_first(instance, solution, stated)[0]


def common_rule(instance: Instance, given: Sequence[tuple[Solution, Decimal | None]]) -> str:
    """The one rule by which to cost some solutions, each given with the cost that it states.

    Where no rule gives every stated cost, the earlier solutions decide.
    """
    claims = [(solution, stated) for solution, stated in given if stated]
    if not claims:
        return instance.rule
    rules = _best_first(instance, *claims[0])
    for solution, stated in claims:
        rules = [rule for rule in rules if agrees(instance.cost(solution, rule), stated)] or rules
    return rules[0]


def fits_reversed(instance: Instance, solution: Solution, stated: Decimal, rule: str) -> bool:
    """Whether the stated cost is not the solution's, but that of its routes driven backwards."""
    if instance.symmetric or agrees(instance.cost(solution, rule), stated):
        return False
    backwards = Solution.from_routes(route[::-1] for route in solution.routes)
    return agrees(instance.cost(backwards, rule), stated)


def rival_costs(instance: Instance, solution: Solution) -> dict[str, float]:
    """The costs under the rules that a file may as well mean as its own, where they differ."""
    rules = [] if instance.rule == "metres" else ["unrounded", "rounded"]
    # The mark of vehicle costs that were multiplied by 100 to make them whole.
    if all(unit >= 10 and unit == int(unit) for unit in instance.unit_costs):
        rules.append("hundredths")
    own = shown(instance.cost(solution))
    costs = {rule: instance.cost(solution, rule) for rule in rules}
    return {rule: cost for rule, cost in costs.items() if shown(cost) != own}


def shown(cost: float, stated: Decimal | None = None) -> int | float:
    """A cost to print: to two decimals, or to the digits stated, or else to at least six."""
    digits = 5 - Decimal(cost).adjusted() if stated is None else -_exponent(stated)
    return as_number(round(cost, max(2, digits)))


def as_number(value: float | Decimal) -> int | float:
    """An integer if the value is one, so that 784 does not print as 784.0."""
    return int(value) if value == int(value) else float(value)


def _best_first(instance: Instance, solution: Solution, stated: Decimal) -> list[str]:
    def misfit(rule: str) -> tuple[int, float]:
        cost = instance.cost(solution, rule)
        if _to_the_digit(cost, stated):
            return 0, 0
        if fits_reversed(instance, solution, stated, rule):
            return 2, 0
        # A ratio, since rules differ by powers of ten; rounded, so that noise breaks no tie.
        gap = round(abs(math.log(cost) - float(stated.ln())), 12) if cost else math.inf
        if rule in _OTHER_UNITS and rule != instance.rule and gap > 0.01:
            return 4, gap
        return 1 if agrees(cost, stated) else 3, gap

    return sorted(dict.fromkeys([instance.rule, *RULES]), key=misfit)


def _to_the_digit(cost: float, stated: Decimal) -> bool:
    """An integer has to be met to two decimals, or a wrong one would often pass as the rounded
    total of some other rule."""
    return abs(cost - float(stated)) <= 0.5 * 10.0 ** (_exponent(stated) or -2) + 1e-13 * cost


def _exponent(value: Decimal) -> int:
    return int(value.as_tuple().exponent) if value else 0  # Or "0e9" would fit any cost.
