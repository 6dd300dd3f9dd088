"""Every ordered pair of some sizes, against BFS."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from verify.campaigns.axioms import Axioms, affordable, look_around
from verify.campaigns.base import Campaign, Shard
from verify.campaigns.search import ORACLES, Search, layer_sizes
from verify.campaigns.sweep import sweeps
from verify.campaigns.tally import TRUTH, Tally
from verify.subjects.base import BuiltIn, Subject
from verify.terms.claims import EXACT, ONE_PAIR, Claim, Witness
from verify.terms.sizes import Size, Sizes, Symmetry, cost_of, count
from verify.terms.verdict import Finding, Verdict


@dataclass(frozen=True, kw_only=True)
class Exhaustive(Campaign):
    kind = "exhaustive"

    sizes: Sizes
    symmetry: Symmetry

    def flags(self) -> list[str]:
        usual = "renaming" if isinstance(self.subject, BuiltIn) else "positions"
        flag = "--no-symmetry" if self.symmetry == "none" else "--assume-symmetry"
        return self.sizes.flags() + [flag] * (self.symmetry != usual)

    def shards(self) -> Iterator[Shard]:
        foreign = not isinstance(self.subject, BuiltIn)
        for size in self.sizes.all():
            yield Search(size)
            yield from sweeps(size, self.symmetry, 2**16 if foreign else 2**21)
            if affordable(size, self.symmetry, foreign=False):
                yield Axioms(size, TRUTH, self.symmetry)
            if affordable(size, self.symmetry, foreign=foreign):
                yield from (Axioms(size, s.name, self.symmetry) for s in self.contestants)

    def scope(self) -> str:
        pairs = cost_of(self.sizes.all(), self.symmetry).pairs
        cases = f"all {count(pairs)} ordered pairs" if pairs > 1 else "the only pair"
        vouched = self.symmetry == "renaming" and not isinstance(self.subject, BuiltIn)
        return f"{cases} at {self.sizes}" + (", given --assume-symmetry" * vouched)

    def facts(self, tally: Tally) -> dict[str, Any]:
        sizes = [self._size_facts(size, tally) for size in self.sizes.all()]
        sums = {key: sum(size[key] for size in sizes) for key in ("solutions", "pairs")}
        single = {key: sizes[0][key] for key in ("nc", "nv", "layer_sizes", "diameter")}
        return {
            **sums,
            "pairs_evaluated": tally.total(TRUTH, "evaluated"),
            "pairs_covered": tally.total(TRUTH, "covered"),
            "symmetry": self.symmetry,
            **(single if len(sizes) == 1 else {}),
            "oracle_checks": {name: tally.total(TRUTH, name) for name in ORACLES},
            "oracle_undecided": tally.total(TRUTH, "undecided"),
            "sizes": sizes,
        }

    def _size_facts(self, size: Size, tally: Tally) -> dict[str, Any]:
        layers = layer_sizes(size, tally)
        return {
            "nc": size.nc,
            "nv": size.nv,
            "solutions": size.solutions,
            "pairs": size.solutions**2,
            "pairs_evaluated": tally.sums[str(size), TRUTH, "evaluated"],
            "layer_sizes": layers or None,
            "diameter": len(layers) - 1 if layers else None,
            "wrong": {s.name: tally.sums[str(size), s.name, EXACT.name] for s in self.contestants},
        }

    def _basis(self, size: Size, who: str, claim: Claim, tally: Tally) -> str:
        """Why a claim without a counterexample holds at one size, or "" if that is not known."""
        if claim in ONE_PAIR or tally.sums[str(size), who, "direct"]:
            return "checked directly"
        if who == TRUTH:
            return "true of shortest paths in any undirected graph"
        return "" if (str(size), who, EXACT.name) in tally.witnesses else "follows from exactness"

    def unrefuted(self, who: str, claim: Claim, tally: Tally) -> Finding:
        sizes = self.sizes.all()
        if tally.total(TRUTH, "covered") != cost_of(sizes, self.symmetry).pairs:
            raise RuntimeError("the shards did not cover every pair exactly once")
        bases = Counter(self._basis(size, who, claim, tally) for size in sizes)
        parts = [
            (basis or "too large to check") + f" at {n} of {len(sizes)} sizes" * (len(bases) > 1)
            for basis, n in bases.items()
        ]
        return Finding(Verdict.INCONCLUSIVE if "" in bases else Verdict.HOLDS, "; ".join(parts))

    def unrefuted_order(self, tally: Tally) -> Finding:
        return Finding(Verdict.HOLDS, "the last BFS layer is at distance nc")

    def violations(self, who: str, claim: Claim, tally: Tally) -> int | None:
        counted = all(self._basis(size, who, claim, tally) for size in self.sizes.all())
        return tally.total(who, claim.name) if counted else None

    def last_look(self, subject: Subject, claim: Claim, tally: Tally) -> Witness | None:
        for size in self.sizes.all():
            if not self._basis(size, subject.name, claim, tally):
                wrong = tally.witnesses[str(size), subject.name, EXACT.name]
                if witness := look_around(self.operator, subject, wrong).get(claim.name):
                    return witness
        return None
