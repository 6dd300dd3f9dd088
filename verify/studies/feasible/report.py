"""A study of permitted solutions as JSON and as Markdown."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from hffavrp.distances.measure import exchanges
from hffavrp.presentation import markdown as md
from hffavrp.solution import Solution
from verify.operators.exchange import EXCHANGE
from verify.studies import shown
from verify.studies.feasible.cross_check import CrossCheck
from verify.studies.feasible.study import Study
from verify.studies.feasible.survey import Pair

_LISTED = 12  # Components that the Markdown lists.


def document(study: Study, command: str, ignored: Sequence[str] = ()) -> dict[str, Any]:
    """`ignored` names the constraints of an instance file that the study left out."""
    rules, found = study.rules, study.survey

    def example(pair: Pair | None) -> dict[str, Any] | None:
        return pair and _pair(pair) | {"path": [list(node) for node in study.paths[pair]] or None}

    return {
        "format": 1,
        "kind": "feasible",
        "command": command,
        "nc": rules.nc,
        "nv": rules.nv,
        "demands": list(rules.demands) or None,
        "capacities": list(rules.capacities) or None,
        "no_empty_routes": rules.no_empty_routes,
        **({"ignored": list(ignored)} if ignored else {}),
        "solutions": len(found.graph),
        "components": len(found.components),
        "component_sizes": list(map(len, found.components)),
        "unreachable_pairs": found.total(found.unreachable),
        "longer_pairs": found.total(found.longer),
        "diameter": found.diameter,
        "farthest": example(study.farthest),
        "claims": {
            claim: {"verdict": study.verdict(claim), "counterexample": example(pair)}
            for claim, pair in study.counterexamples.items()
        },
        "cross_checks": [
            _pair(check.pair) | {"horizon": check.horizon, "outcome": check.outcome}
            for check in study.cross_checks
        ],
    }


def verdict_rows(study: Study) -> list[list[str]]:
    """Claim, verdict and evidence, as plain text."""
    found = study.survey
    rows = {
        "connected": (
            "Every permitted solution can reach every other",
            f"{found.total(found.unreachable):,} pairs have no path between them",
        ),
        "same-distance": (
            "Where there is a path, the paper's distance suffices",
            f"{found.total(found.longer):,} pairs need more exchanges",
        ),
        "within-nc": (
            f"Where there is a path, nc = {study.rules.nc} exchanges suffice",
            f"the largest distance, or diameter, is {found.diameter}",
        ),
    }
    return [[claim, study.verdict(key), evidence] for key, (claim, evidence) in rows.items()]


def scope(study: Study, ignored: Sequence[str] = ()) -> str:
    count, asked = len(study.survey.graph), len(study.cross_checks)
    text = f"Scope: all {count**2:,} ordered pairs of the {count:,} permitted solutions."
    if ignored:
        text += f" Feasible here means within capacity, ignoring {', '.join(ignored)}."
    if study.unfinished:
        text += f" Inconclusive: the time limit ended {study.unfinished} of {asked} cross-checks."
    return text


def markdown(study: Study, command: str, figure: str | None, ignored: Sequence[str] = ()) -> str:
    rules, found = study.rules, study.survey
    terms = ["no route is empty"] if rules.no_empty_routes else []
    if rules.demands:
        demands, capacities = (", ".join(map(str, v)) for v in (rules.demands, rules.capacities))
        terms.append(f"no vehicle is overloaded (demands {demands}; capacities {capacities})")
    examples = {
        "Smallest unreachable pair": study.counterexamples["connected"],
        "Smallest longer pair": study.counterexamples["same-distance"],
        "Smallest pair beyond nc": study.counterexamples["within-nc"],
    }
    if examples["Smallest pair beyond nc"] == study.farthest:
        del examples["Smallest pair beyond nc"]
    examples["Smallest pair at the diameter"] = study.farthest
    unlisted = len(found.components) - _LISTED
    return md.document(
        f"# The exchange distance between permitted solutions, nc={rules.nc}, nv={rules.nv}",
        f"Here a solution is permitted if {' and '.join(terms)}. The distance of RR-7263 lets a "
        "path pass through any solution. What is left of it if the path must stay permitted?",
        md.table(["Claim", "Verdict", "Evidence"], verdict_rows(study)),
        scope(study, [md.text(name) for name in ignored]),
        f"![The graph of permitted solutions]({figure})" if figure else "",
        *(_example(study, title, pair) for title, pair in examples.items() if pair),
        "## Components",
        "A component is a set of solutions that can reach each other, and no others.",
        md.table(
            ["Solutions", "Smallest solution"],
            ([len(c), shown(c[0])] for c in found.components[:_LISTED]),
        ),
        f"The JSON report has the sizes of the other {unlisted:,}." if unlisted > 0 else "",
        "## Ordered pairs by distance",
        _distances(study),
        "## Cross-check with CP-SAT",
        "The solver looks for a shortest path of at most so many exchanges, its *horizon*.",
        md.table(
            ["From", "To", "BFS", "Horizon", "`cpsat-steps`"], map(_check_row, study.cross_checks)
        ),
        "## Method",
        "A breadth-first search from each permitted solution gives its distance to the others. The "
        "paper's distance is the closed form. A second, plain search and the `cpsat` oracle "
        "confirm the two distances of each example. `cpsat-steps` has the rules as constraints on "
        "every step. Smallest means by the paper's distance, then by the distance under the rules, "
        "then in lexicographic order.",
        "## Reproduce",
        md.block(command, "sh"),
    )


def _pair(pair: Pair) -> dict[str, Any]:
    return {key: getattr(pair, key) for key in ("a", "b", "paper", "restricted")}


def _example(study: Study, title: str, pair: Pair) -> str:
    a = Solution(pair.a)
    free = [a, *EXCHANGE.path(a, exchanges(a, pair.b))]
    left = [shown(s) + ("" if study.rules.permits(list(s)) else " (not permitted)") for s in free]
    if pair.restricted is None:
        size = next(len(c) for c in study.survey.components if pair.a in c)
        ruled = f"no permitted exchange leaves the first solution's component, of size {size:,}"
        right = ["none"]
    else:
        ruled = f"under the rules it is {pair.restricted}"
        right = list(map(shown, study.paths[pair]))
    steps = enumerate(zip_longest(left, right, fillvalue=""))
    return md.document(
        f"## {title}",
        f"From {shown(pair.a)} to {shown(pair.b)} the paper's distance is {pair.paper}; {ruled}.",
        md.table(
            ["Step", "A shortest path", "A shortest permitted path"],
            ([step, *cells] for step, cells in steps),
        ),
    )


def _distances(study: Study) -> str:
    found = study.survey
    counts = {(pair.paper, pair.restricted): count for pair, count in found.counts.items()}
    papers = sorted({paper for paper, _ in counts})
    rows = [*range(found.diameter + 1), *([None] if found.unreachable else [])]
    return md.table(
        ["Under the rules", *(f"Paper: {paper}" for paper in papers)],
        (
            ["unreachable" if row is None else row, *(counts.get((p, row), "") for p in papers)]
            for row in rows
        ),
    )


def _check_row(check: CrossCheck) -> list[object]:
    pair = check.pair
    said = {
        "agrees": f"{pair.restricted}, proven optimal",
        "no-path": "no path within the horizon; by itself this does not show unreachability",
        "inconclusive": "inconclusive: time limit",
    }
    bfs = "unreachable" if pair.restricted is None else pair.restricted
    return [shown(pair.a), shown(pair.b), bfs, check.horizon, said[check.outcome]]
