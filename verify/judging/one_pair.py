"""Everything that can be said about one pair."""

from dataclasses import dataclass
from typing import Any

import hffavrp
from hffavrp.distances.exchange.on_hold import Step, trace
from hffavrp.solution import Exchange, Solution, entries_of
from verify.checker import check
from verify.subjects.base import Failure, Fault, Subject
from verify.subjects.foreign import Foreign
from verify.truth.exchange import ORACLES, Inconclusive, agreed, ask, reaches
from verify.truth.exchange.certificate import certify

_TRACED = 40  # Entries up to which the on-hold trace is shown.


@dataclass(frozen=True)
class Examination:
    a: Solution
    b: Solution
    subject: Subject
    shortest: list[Exchange]
    oracles: dict[str, int | str]  # A distance, "out of reach" or "inconclusive".
    certificate: dict[str, Any]
    answers: dict[str, int | None]
    failure: Failure | None
    printed: str

    @property
    def true(self) -> int:
        return len(self.shortest)

    @property
    def subject_is_right(self) -> bool:
        return self.answers[self.subject.name] == self.true

    def trace(self) -> list[Step]:
        return list(trace(self.a, self.b)) if len(self.a) <= _TRACED else []

    def to_json(self) -> dict[str, Any]:
        failure = self.failure
        return {
            "format": 1,
            "kind": "pair",
            "a": list(self.a),
            "b": list(self.b),
            "subject": self.subject.name,
            "verdict": "holds" if self.subject_is_right else "refuted",
            "got": self.answers[self.subject.name],
            "true": self.true,
            "fault": failure and {"kind": failure.kind, "detail": failure.detail},
            "exchanges": self.shortest,
            "oracles": self.oracles,
            "algorithms": self.answers,
            "trace": [s._asdict() | {"solution": list(s.solution)} for s in self.trace()],
        }


def examine(a: Solution, b: Solution, subject: Subject, seconds: float) -> Examination:
    answers: dict[str, int | None] = {m: hffavrp.distance(a, b, m) for m in hffavrp.METHODS}
    failure, printed = None, ""
    if isinstance(subject, Foreign):
        with subject:
            try:
                (got,) = subject.evaluate(entries_of(a)[None], entries_of(b)[None]).tolist()
            except Fault as fault:
                got, failure = None, fault.failure
            answers[subject.name], printed = got, subject.printed

    oracles: dict[str, int | str] = {}
    paths = []
    for name in ORACLES:
        oracles[name] = "out of reach"
        if reaches(name, a, b):
            try:
                paths.append(ask(name, a, b, seconds))
                oracles[name] = len(paths[-1])
            except Inconclusive:
                oracles[name] = "inconclusive"
    # A checked certificate settles a pair of any size, though by a theorem, not by search.
    certificate = certify(a, b)
    oracles["certificate"] = check(certificate)
    paths.append([(i, j) for i, j in certificate["exchanges"]])
    agreed(a, b, {name: found for name, found in oracles.items() if isinstance(found, int)})
    return Examination(a, b, subject, paths[0], oracles, certificate, answers, failure, printed)
