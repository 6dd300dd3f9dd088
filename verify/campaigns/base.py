"""What the runner and the judge need from a campaign."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from verify.campaigns.tally import Tally
from verify.operators.base import Operator
from verify.subjects.base import BuiltIn, Subject
from verify.terms.claims import Claim, Witness
from verify.terms.limits import SOLVER_SECONDS
from verify.terms.verdict import Finding


class Shard(Protocol):
    """A piece of work whose tally depends only on the campaign's parameters."""

    @property
    def weight(self) -> int:
        """Its share of the progress bar."""

    def run(self, campaign: Any, tally: Tally) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Campaign(ABC):
    kind: ClassVar[str]

    operator: Operator
    subject: Subject
    fail_fast: bool = False
    solver_seconds: float = SOLVER_SECONDS

    @property
    def contestants(self) -> list[Subject]:
        """A built-in subject runs beside all the others, a foreign one alone."""
        if isinstance(self.subject, BuiltIn):
            return [BuiltIn(method, self.operator) for method in self.operator.methods]
        return [self.subject]

    def stops_at(self, tally: Tally) -> bool:
        """Whether what is in `tally` ends the run early."""
        return bool(tally.failure) or (self.fail_fast and tally.refutes(self.subject.name))

    def arguments(self) -> list[str]:
        """The command line that gives this campaign, and so identifies it."""
        limit = ["--solver-seconds", f"{self.solver_seconds:g}"]
        return [
            *("verify", self.kind, *self.flags(), *self.operator.flags(), *self.subject.flags()),
            *["--fail-fast"] * self.fail_fast,
            *limit * (self.solver_seconds != SOLVER_SECONDS),
        ]

    @abstractmethod
    def flags(self) -> list[str]:
        """The options that say which pairs are checked."""

    @abstractmethod
    def shards(self) -> Iterator[Shard]:
        """The work, in a fixed order. A change here needs a new checkpoint format."""

    @abstractmethod
    def scope(self) -> str:
        """The cases that a verdict is about, in a few words."""

    @abstractmethod
    def facts(self, tally: Tally) -> dict[str, Any]:
        """This kind of campaign's own part of the JSON document."""

    @abstractmethod
    def unrefuted(self, who: str, claim: Claim, tally: Tally) -> Finding:
        """What a finished run without a counterexample has shown."""

    @abstractmethod
    def unrefuted_order(self, tally: Tally) -> Finding:
        """The same for the maximum neighbourhood order."""

    def violations(self, who: str, claim: Claim, tally: Tally) -> int | None:
        """How many of the cases checked break a claim; None if some were not counted."""
        return tally.total(who, claim.name)

    def last_look(self, subject: Subject, claim: Claim, tally: Tally) -> Witness | None:
        """Search for a counterexample where the shards could not check every case."""
        return None
