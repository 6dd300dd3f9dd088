"""Run campaigns in the test's own process."""

import time
from pathlib import Path

import numpy as np
import psutil

from tests.paths import ROOT
from verify.campaigns.exhaustive import Exhaustive
from verify.campaigns.runner import Progress, local_workers, run_shards
from verify.campaigns.sampled import Sampled
from verify.judging.judge import judge
from verify.operators.exchange import EXCHANGE
from verify.subjects.base import BuiltIn, Subject
from verify.terms.sizes import Sizes

SUBJECTS = Path(__file__).with_name("implementations.py")
EXAMPLES = ROOT / "examples" / "subjects"


class Plain(Subject):
    """A Python function in the test's own process, which spares starting others."""

    def __init__(self, function):
        self.name, self.function = f"tests:{function.__name__}", function

    def evaluate(self, xs, ys):
        pairs = zip(np.broadcast_to(xs, ys.shape).tolist(), ys.tolist(), strict=True)
        return np.array([self.function(a, b) for a, b in pairs], np.int64)

    def fingerprint(self):
        return self.name

    def flags(self):
        return ["--algorithm", self.name]


def _range(numbers):
    return range(numbers, numbers + 1) if isinstance(numbers, int) else numbers


def exhaustive(nc, nv, subject=None, symmetry=None, operator=EXCHANGE, **options):
    symmetry = symmetry or ("auto" if subject is None else "truth")
    sizes = Sizes(_range(nc), _range(nv))
    return Exhaustive(
        subject=subject or BuiltIn(operator.metric.default, operator),
        operator=operator,
        sizes=sizes,
        symmetry=symmetry,
        **options,
    )


def sampled(trials, subject=None, nc=None, nv=None, cpsat_trials=0, operator=EXCHANGE, **options):
    return Sampled(
        subject=subject or BuiltIn(operator.metric.default, operator),
        operator=operator,
        trials=trials,
        nc=_range(nc),
        nv=_range(nv),
        cpsat_trials=cpsat_trials,
        **options,
    )


def tally_of(campaign, jobs=2):
    with campaign.subject, local_workers(jobs) as workers:
        return run_shards(campaign, workers, Progress())


def run(campaign, jobs=2):
    return judge(campaign, tally_of(campaign, jobs))


def verdicts(result):
    return {name: finding.verdict for name, finding in result.claims.items()}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def is_running(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
