"""Everything that can be said about one pair."""

from dataclasses import dataclass
from typing import Any

import hffavrp
from hffavrp.solution import Solution, entries_of
from verify.operators.base import Move, Operator
from verify.subjects.base import Failure, Fault, Subject
from verify.subjects.foreign import Foreign
from verify.truth import Inconclusive, agreed

_TRACED = 40  # Entries up to which the on-hold trace is shown.


@dataclass(frozen=True)
class Examination:
    operator: Operator
    a: Solution
    b: Solution
    subject: Subject
    shortest: list[Move]
    oracles: dict[str, int | str]  # A distance, "out of reach" or "inconclusive".
    certificate: dict[str, Any]
    answers: dict[str, int | None]
    got: int | None  # The subject's answer; None after a failure.
    failure: Failure | None
    printed: str

    @property
    def true(self) -> int:
        return len(self.shortest)

    @property
    def subject_is_right(self) -> bool:
        return self.got == self.true

    def trace(self) -> list[Any]:
        return self.operator.trace(self.a, self.b) if len(self.a) <= _TRACED else []

    def to_json(self) -> dict[str, Any]:
        failure = self.failure
        return {
            "format": 1,
            "kind": "pair",
            **self.operator.to_json(),
            "a": list(self.a),
            "b": list(self.b),
            "subject": self.subject.name,
            "verdict": "holds" if self.subject_is_right else "refuted",
            "got": self.got,
            "true": self.true,
            "fault": failure and {"kind": failure.kind, "detail": failure.detail},
            f"{self.operator.metric.noun}s": self.shortest,
            "oracles": self.oracles,
            "algorithms": self.answers,
            "trace": [s._asdict() | {"solution": list(s.solution)} for s in self.trace()],
        }


def examine(
    operator: Operator, a: Solution, b: Solution, subject: Subject, seconds: float
) -> Examination:
    pair = entries_of(a)[None], entries_of(b)[None]
    answers: dict[str, int | None] = {
        m: hffavrp.distance(a, b, m, **operator.keywords()) for m in operator.metric.methods
    }
    got, failure, printed = answers.get(subject.name), None, ""
    if isinstance(subject, Foreign):
        with subject:
            try:
                (got,) = subject.evaluate(*pair).tolist()
            except Fault as fault:
                got, failure = None, fault.failure
            printed = subject.printed
        # A program may have the name of a built-in algorithm.
        answers[f"{subject.name} (yours)" if subject.name in answers else subject.name] = got

    oracles: dict[str, int | str] = {}
    paths = []
    for name in operator.oracles:
        oracles[name] = "out of reach"
        if operator.reaches(name, a, b):
            try:
                paths.append(operator.ask(name, a, b, seconds))
                oracles[name] = len(paths[-1])
            except Inconclusive:
                oracles[name] = "inconclusive"
    # A checked certificate settles a pair of any size, though by a theorem, not by search.
    moves, certificate = operator.certified(a, b)
    oracles["certificate"] = len(moves)
    paths.append(moves)
    given = {**oracles, "hffavrp's own `exact`": answers["exact"]}
    agreed(a, b, {name: found for name, found in given.items() if isinstance(found, int)})
    return Examination(
        operator, a, b, subject, paths[0], oracles, certificate, answers, got, failure, printed
    )
