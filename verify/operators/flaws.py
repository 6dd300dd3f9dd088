"""What can keep the distance of a move from being a metric, each with a witness."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from hffavrp.solution import Solution
from verify.operators.base import Operator
from verify.terms.verdict import Finding, Verdict
from verify.truth import Disagreement, NoPath, agreed
from verify.truth.moves.graph import Graph
from verify.truth.table import NO_PATH

STATEMENTS = {
    "metric": "The true distance is a metric",
    "connected": "Every two solutions are joined by a path",
    "symmetry": "Every move can be undone by one move",
    "renaming": "The move ignores the customers' numbers",
}


@dataclass(frozen=True)
class Flaw:
    """Pairs whose true distances show a flaw. None stands for no path."""

    pairs: list[tuple[Solution, Solution, int | None]]
    flags: list[str]

    def replays(self) -> list[str]:
        return [
            shlex.join(["verify", "pair", str(a), str(b), *self.flags]) for a, b, _ in self.pairs
        ]

    def to_json(self) -> dict[str, Any]:
        pairs = [{"a": list(a), "b": list(b), "true": true} for a, b, true in self.pairs]
        return {**pairs[0], "pairs": pairs, "replay": self.replays()}


def findings_of(operator: Operator, graph: Graph, *, standard: bool) -> dict[str, Finding]:
    """The verdicts on one size."""

    def refuted(basis: str, *pairs: tuple[Solution, Solution]) -> Finding:
        flaw = Flaw([(a, b, _distance(operator, a, b)) for a, b in pairs], operator.flags())
        return Finding(Verdict.REFUTED, basis, None, flaw)

    found = dict.fromkeys(STATEMENTS, Finding(Verdict.HOLDS, "checked on the whole graph"))
    if bias := graph.bias:
        found["renaming"] = refuted(str(bias), bias[:2], bias[2:])
        reason = "the axioms hold for these numbers, but renumbering the customers changes the move"
        found["metric"] = Finding(Verdict.INCONCLUSIVE, reason)
    elif graph.tested < graph.size.solutions:
        sample = f"tested on {graph.tested:,} solutions at {graph.size}"
        if standard:
            found["renaming"] = Finding(Verdict.HOLDS, f"a standard move reads none; {sample}")
        else:
            basis = "it holds if the move ignores the customers' numbers"
            found = dict.fromkeys(STATEMENTS, Finding(Verdict.NO_COUNTEREXAMPLE, basis))
            found["renaming"] = Finding(Verdict.NO_COUNTEREXAMPLE, sample)
    if arc := graph.one_way:
        basis = 'one move leads from "{}" to "{}", and none leads back'.format(*arc)
        found["symmetry"] = refuted(basis, arc, arc[::-1])
        found["metric"] = replace(found["symmetry"], basis="it is not symmetric")
        if [true for *_, true in found["symmetry"].counterexample.pairs] == [1, 1]:
            raise Disagreement(*arc, {"the graph": "no move back", "the search back": 1})
    if gap := graph.gap:
        found["connected"] = refuted('no path leads from "{}" to "{}"'.format(*gap), gap)
        found["metric"] = replace(found["connected"], basis="some pairs have no path")
        if (true := found["connected"].counterexample.pairs[0][2]) is not None:
            raise Disagreement(*gap, {"the search of a size": "no path", "that of the pair": true})
    of_paths = Finding(Verdict.HOLDS, "true of shortest paths in any graph, where there is a path")
    return found | {"identity": of_paths, "triangle": of_paths}


def over_sizes(findings: Iterable[dict[str, Finding]]) -> dict[str, Finding]:
    """The worst verdict on each claim, given the smallest size first. The first witness stays."""
    worst: dict[str, Finding] = {}
    for claim, found in (item for size in findings for item in size.items()):
        old = worst.setdefault(claim, found)
        if not old.counterexample:
            worst[claim] = max(found, old, key=lambda finding: [*Verdict].index(finding.verdict))
    return worst


def _distance(operator: Operator, a: Solution, b: Solution) -> int | None:
    """What every oracle in reach says, each with its path replayed."""
    answers = {}
    for oracle in operator.oracles:
        try:
            if operator.reaches(oracle, a, b):
                answers[oracle] = len(operator.ask(oracle, a, b))
        except NoPath:
            answers[oracle] = NO_PATH
    return None if agreed(a, b, answers) == NO_PATH else answers["bfs"]
