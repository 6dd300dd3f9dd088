"""Tallies, and the runner that merges them, on shards that do no real work."""

from concurrent.futures import Future
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

from verify.campaigns.runner import Progress, Workers, run_shard, run_shards
from verify.campaigns.tally import Tally
from verify.subjects.base import Failure, Fault
from verify.terms.claims import Witness

KEY = ("size", "f", "exact")
SHORT, LONG = Witness.of(0, [[0, 1, 0]] * 2, [1]), Witness.of(0, [[0, 1, 2, 0]] * 2, [1])


def test_merging_adds_sums_and_keeps_the_largest_the_simplest_and_any_failure():
    one, other = Tally(failure=Failure((0, 1, 0), (0, 1, 0), "hung", "")), Tally()
    for tally, errors, witness in ((one, [3, -1], SHORT), (other, [1, -2], LONG)):
        tally.add_errors("size", "f", np.array(errors), 10)
        tally.offer(KEY, witness)
    for merged in one.merged(other), other.merged(one):
        assert (merged.total("f", "error"), merged.simplest("f", "exact")) == (70, SHORT)
        assert (merged.largest("f", "over"), merged.largest("f", "under")) == (3, 2)
        assert merged.failure == one.failure
    assert one.total("f", "error") == 40
    assert other.refutes("f") and not other.refutes("g")


@dataclass(frozen=True)
class Numbered:
    number: int
    outcome: str = "."

    weight = checksum = 1

    def run(self, campaign, tally):
        tally.add((str(self.number), "f", "ran"))
        if self.outcome == "w":
            tally.offer(KEY, SHORT)
        if self.outcome == "f":
            raise Fault([0, 1, 0], [0, 1, 0], "crashed", "")


def run(outcomes, start=None):
    """Shards that pass (.), are wrong (w) or fail (f), all finished at once, with fail-fast."""
    shards, submitted, seen = [Numbered(*shard) for shard in enumerate(outcomes)], [], []
    campaign = SimpleNamespace(shards=lambda: iter(shards), stops_at=lambda t: t.refutes("f"))

    def submit(campaign, shard):
        submitted.append(shard.number)
        future = Future()
        future.set_result(run_shard(campaign, shard))
        return future

    tally = run_shards(
        campaign, Workers(submit, 1), start or Progress(), lambda p, _: seen.append(p)
    )
    ran = sorted(int(key[0]) for key in tally.sums.elements() if key[2] == "ran")
    return SimpleNamespace(tally=tally, ran=ran, submitted=submitted, last=seen[-1])


def test_every_shard_runs_once_past_the_window_too():
    assert run("." * 40).ran == list(range(40))


def test_a_resumed_run_does_just_what_is_left():
    first, third = (run_shard(None, Numbered(k)) for k in (0, 2))
    found = run("....", Progress(1, first, {2: third}))
    assert (found.submitted, found.ran) == ([1, 3], [0, 1, 2, 3])


def test_a_run_stops_at_the_first_counterexample_in_its_own_order():
    assert run(".w.w").ran == [0, 1]
    assert run(".wf.").tally.failure is None


def test_a_fault_ends_the_run_but_is_no_progress():
    found = run("..f.")
    assert (found.tally.failure.kind, found.ran) == ("crashed", [0, 1, 2])
    assert (found.last.done, found.last.tally.failure) == (2, None)
