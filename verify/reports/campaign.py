"""The report of a campaign: the answer first, then the discrepancies, then the method."""

import shlex

from hffavrp.presentation import markdown as md
from verify.judging.result import Result, WrongOrder
from verify.reports import coverage, moves, summary
from verify.reports.counterexample import describe, pytest_case
from verify.terms.claims import CLAIMS, EXACT, MAX_ORDER
from verify.terms.verdict import Finding, Verdict

_CLAIMS = {claim.name: (claim.title, claim.statement) for claim in CLAIMS} | {
    MAX_ORDER: (MAX_ORDER, "the largest true distance is nc")
}


def render(result: Result) -> str:
    sections = coverage.exhaustive if result.kind == "exhaustive" else coverage.sampled
    subject = md.code(result.subject.name)
    return md.document(
        f"# {result.kind.capitalize()} check of {subject}",
        summary.headline(result),
        md.table(["Claim", "Verdict"], summary.verdicts(result, md.code)),
        *moves.witnesses(result.true_distance),
        *summary.caveats(result, md.code),
        "## Discrepancies",
        _errors(result),
        _axioms(result),
        *(part for name in _subject_first(result) for part in _cases(result, name)),
        *_order(result.max_order),
        "## Evidence for each claim",
        f"Here f is {subject}, and the true distance is the {md.text(result.operator)}.",
        md.table(
            ["Claim", "Statement", "Verdict", "Evidence"],
            [
                [*_CLAIMS[name], _verdict(found), found.basis]
                for name, found in result.claims.items()
            ],
        ),
        *sections(result),
        "## Reproduce",
        md.block(shlex.join(result.arguments), "sh"),
    )


def _verdict(finding: Finding) -> str:
    return f"**{finding.verdict}**" if finding.verdict is Verdict.REFUTED else finding.verdict


def _subject_first(result: Result) -> list[str]:
    return sorted(result.algorithms, key=lambda name: name != result.subject.name)


def _errors(result: Result) -> str:
    unit = "pairs" if result.kind == "exhaustive" else "trials"
    header = ["Algorithm", f"Wrong {unit}", "Share", "Mean error when wrong", "Largest error"]
    return md.document(
        md.table(header, summary.error_rows(result, md.code)),
        *summary.footnotes(result),
    )


def _axioms(result: Result) -> str:
    def cell(finding: Finding | None) -> str:
        if finding is None:
            return ""
        if finding.verdict is Verdict.REFUTED and finding.violations:
            return f"{_verdict(finding)} ({finding.violations:,})"
        if finding.verdict is Verdict.REFUTED or finding.basis in summary.PLAIN:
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
    if cases and not result.built_in:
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
