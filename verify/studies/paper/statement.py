"""One statement, and what a check made of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from verify.terms.verdict import Verdict

Fault = Literal["false claim", "slip", "ambiguity"]


@dataclass(frozen=True)
class Statement:
    """`claim`, `scope` and `evidence` are Markdown."""

    section: str
    claim: str
    scope: str
    evidence: str
    # What contradicts the claim, ready for JSON. The verdict follows from this and nothing else.
    counterexample: Mapping[str, Any] | None
    sampled: bool = False
    # How a refutation should be taken. This is a reading of the paper's text, not a measurement.
    fault_if_refuted: Fault = "false claim"

    @property
    def verdict(self) -> Verdict:
        if self.counterexample is not None:
            return Verdict.REFUTED
        return Verdict.NO_COUNTEREXAMPLE if self.sampled else Verdict.HOLDS

    @property
    def fault(self) -> Fault | None:
        return self.fault_if_refuted if self.verdict == Verdict.REFUTED else None
