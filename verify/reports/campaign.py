"""The report of a campaign: the answer first, then the discrepancies, then the method."""

import shlex
from collections.abc import Callable

from hffavrp.presentation import markdown as md
from verify.judging.result import Assessment, Result, WrongOrder
from verify.reports import coverage
from verify.reports.counterexample import describe, pytest_case
from verify.subjects.base import BuiltIn
from verify.terms.claims import CLAIMS, EXACT, MAX_ORDER
from verify.terms.verdict import Finding, Verdict

_STATEMENTS = {claim.name: claim.statement for claim in CLAIMS} | {
    MAX_ORDER: "the largest true distance is nc"
}


def render(result: Result) -> str:
    sections = coverage.exhaustive if result.kind == "exhaustive" else coverage.sampled
    subject = md.code(result.subject.name)
    return md.document(
        f"# {result.kind.capitalize()} check of {subject}",
        headline(result, subject),
        md.table(
            ["Claim", "Statement", "Verdict", "Evidence"],
            [
                [name, _STATEMENTS[name], _verdict(finding), finding.basis]
                for name, finding in result.claims.items()
            ],
        ),
        f"Here f is {subject}, and the true distance is the {result.operator}. "
        f"The scope is {result.scope}.",
        *caveats(result, md.code),
        "## Discrepancies",
        _errors(result),
        _axioms(result),
        *(part for name in _subject_first(result) for part in _cases(result, name)),
        *_order(result.max_order),
        *sections(result),
        "## Reproduce",
        md.block(shlex.join(result.arguments), "sh"),
    )


def headline(result: Result, subject: str) -> str:
    exact, distance = result.claims[EXACT.name], f"true {result.operator}"
    failure = exact.counterexample and exact.counterexample.failure
    if failure and failure.kind == "non-integer":
        return f"{subject} gave an answer that is not a distance. Check how it is wired, as below."
    counted = ""
    if exact.violations and result.facts.get("renaming", {}).get("assumed_at"):
        counted = " The count assumes that renaming the customers changes no answer."
    return {
        Verdict.HOLDS: f"{subject} gives the {distance} on {result.scope}.",
        Verdict.NO_COUNTEREXAMPLE: f"{subject} gave the {distance} in {result.scope}. "
        "That is a sample, and no proof.",
        Verdict.REFUTED: f"{subject} is not exact ({exact.basis}).{counted}",
        Verdict.INCONCLUSIVE: f"Nothing is settled about {subject}: {exact.basis}.",
    }[exact.verdict]


def caveats(result: Result, name: Callable[[str], str] = str) -> list[str]:
    """What the run assumed, and what it cannot show. `name` formats an algorithm's name."""
    facts, found = result.facts, []
    renaming = facts.get("renaming", {})
    if renaming.get("assumed_at"):
        others = "Every other pair is" if result.complete else "Most stand for others, each"
        found.append(
            f"We ran {facts['pairs_evaluated']:,} pairs. {others} one of these with the customers "
            f"renamed. To test the assumption, {renaming['pairs_tested']:,} pairs were also run "
            "under a random renaming."
        )
    if sizes := renaming.get("assumed_for_others_at"):
        direct = " and ".join(map(name, dict.fromkeys([result.subject.name, "exact"])))
        found.append(
            f"At (nc, nv) = {', '.join(f'({nc}, {nv})' for nc, nv in sizes)}, only {direct} ran "
            "without renaming. The other algorithms ran on one pair in nc!, and on a sample of "
            "renamed pairs."
        )
    if broken := ", ".join(map(name, renaming.get("broken_by", ()))):
        found.append(f"Renaming changed the answers of {broken}, so some counts are unreliable.")
    largest = facts.get("largest_nv") or max((s["nv"] for s in facts.get("sizes", [])), default=0)
    if result.complete and (blind := result.operator.blind_spot(largest)):
        found.append(blind)
    return found


def _verdict(finding: Finding) -> str:
    return f"**{finding.verdict}**" if finding.verdict is Verdict.REFUTED else finding.verdict


def _subject_first(result: Result) -> list[str]:
    return sorted(result.algorithms, key=lambda name: name != result.subject.name)


def error_rows(result: Result) -> list[list[object]]:
    """For each algorithm: its name, how often it is wrong and how far off."""
    cases = result.facts.get("pairs_covered") or result.facts.get("trials_judged")

    def row(found: Assessment) -> list[object]:
        if not (found.wrong and cases):
            return [found.wrong, "", "", ""]
        share, mean = found.wrong / cases, found.total_error / found.wrong
        extremes = [f"-{found.most_under}"] if found.most_under else []
        extremes += [f"+{found.most_over}"] if found.most_over else []
        return [found.wrong, f"{100 * share:.3g} %", f"{mean:.2f}", ", ".join(extremes)]

    return [[name, *row(found)] for name, found in result.algorithms.items()]


def _errors(result: Result) -> str:
    unit = "pairs" if result.kind == "exhaustive" else "trials"
    header = ["Algorithm", f"Wrong {unit}", "Share", "Mean error when wrong", "Largest error"]
    table = md.table(header, [[md.code(name), *rest] for name, *rest in error_rows(result)])
    return table + (
        "\n\nThe run did not finish, so these counts are partial." if not result.complete else ""
    )


def _axioms(result: Result) -> str:
    def cell(finding: Finding | None) -> str:
        if finding is None:
            return ""
        if finding.verdict is Verdict.REFUTED and finding.violations:
            return f"{_verdict(finding)} ({finding.violations:,})"
        if finding.verdict is Verdict.REFUTED or finding.basis in ("checked directly", "sampled"):
            return _verdict(finding)
        return f"{finding.verdict} [{notes.setdefault(finding.basis, len(notes) + 1)}]"

    notes: dict[str, int] = {}
    names = [claim.name for claim in CLAIMS if claim is not EXACT]
    who = {"the true distance": result.true_distance}
    who |= {md.code(name): found.findings for name, found in result.algorithms.items()}
    rows = [[label, *(cell(found.get(name)) for name in names)] for label, found in who.items()]
    return md.document(
        "A function is a metric if identity, symmetry and the triangle inequality all hold. A "
        "number in round brackets counts the cases that break the claim.",
        md.table(["Function", *names], rows),
        "\n".join(f"- [{k}] {basis[0].upper()}{basis[1:]}." for basis, k in notes.items()),
    )


def _cases(result: Result, name: str) -> list[str]:
    cases = result.algorithms[name].counterexamples()
    parts = [f"### Smallest counterexamples for {md.code(name)}"] if cases else []
    parts += [result.operator.legend] if cases else []
    parts += map(describe, cases)
    if cases and not isinstance(result.subject, BuiltIn):
        parts += [
            "### A test for your suite",
            md.block(pytest_case(cases[0], result.arguments), "python"),
        ]
    return parts


def _order(finding: Finding | None) -> list[str]:
    case = finding and finding.counterexample
    if not isinstance(case, WrongOrder):
        return []
    return [
        "### The maximum neighbourhood order",
        f"The claim first fails here: {case.summary()}. This pair is that far apart. "
        f"Re-checked by {', '.join(case.checked_by)}.",
        md.block(shlex.join(["verify", "pair", str(case.a), str(case.b)]), "sh"),
    ]
