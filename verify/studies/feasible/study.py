"""From the permitted solutions to verdicts."""

from collections.abc import Callable
from dataclasses import dataclass

from hffavrp.machine.cores import in_threads
from verify.studies import Node
from verify.studies.feasible.cross_check import CrossCheck, cross_check, recheck
from verify.studies.feasible.rules import Rules
from verify.studies.feasible.survey import Pair, Survey
from verify.terms.verdict import Verdict


@dataclass(frozen=True)
class Study:
    rules: Rules
    survey: Survey
    counterexamples: dict[str, Pair | None]  # By claim.
    farthest: Pair
    paths: dict[Pair, list[Node]]  # For the counterexamples and the farthest pair.
    cross_checks: list[CrossCheck]

    def verdict(self, claim: str) -> Verdict:
        return Verdict.HOLDS if self.counterexamples[claim] is None else Verdict.REFUTED

    @property
    def unfinished(self) -> int:
        """How many cross-checks the time limit ended."""
        return sum(check.outcome == "inconclusive" for check in self.cross_checks)


def pairs_to_check(found: Survey) -> list[Pair]:
    """The smallest pair at each distance, and the smallest longer and unreachable ones."""
    pairs = [found.smallest_at(distance) for distance in range(found.diameter + 1)]
    return list(dict.fromkeys(pairs + found.longer[:1] + found.unreachable[:1]))


def study(
    rules: Rules, found: Survey, seconds: float, advance: Callable[[int], None] = lambda _: None
) -> Study:
    """Judge a survey, re-check its examples and cross-check it; `seconds` limits each solve."""
    beyond = [pair for pair in found.counts if (pair.restricted or 0) > rules.nc]
    counterexamples = {
        "connected": min(found.unreachable, default=None),
        "same-distance": min(found.longer, default=None),
        "within-nc": min(beyond, default=None),
    }
    farthest = found.smallest_at(found.diameter)
    shown = dict.fromkeys([*counterexamples.values(), farthest])
    paths = {pair: recheck(rules, pair) for pair in shown if pair}

    def check(pair: Pair) -> CrossCheck:
        # If BFS overestimates, CP-SAT finds a shorter path; if it underestimates, none at all.
        horizon = pair.restricted
        if horizon is None:
            horizon = max(found.diameter + 1, rules.nc + rules.nv - 2)
        result = cross_check(rules, pair, horizon, seconds)
        advance(1)
        return result

    checks = in_threads(check, pairs_to_check(found))
    return Study(rules, found, counterexamples, farthest, paths, checks)
