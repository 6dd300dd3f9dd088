"""The four things a check can conclude."""

from enum import StrEnum


class Verdict(StrEnum):
    HOLDS = "holds"  # Checked on every case of the sizes named.
    NO_COUNTEREXAMPLE = "no-counterexample"  # Sampled, none found.
    REFUTED = "refuted"  # With a counterexample that was re-checked.
    INCONCLUSIVE = "inconclusive"  # A limit or an interruption ended the check.
