"""The verifier as one assertion, for a user's own test suite."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, SupportsIndex

from hffavrp.errors import InputError, excerpt
from verify.terms.limits import MAX_TRIALS, TIMEOUT

if TYPE_CHECKING:
    from verify.judging.result import Counterexample
    from verify.subjects.base import Subject

Distance = Callable[[list[int], list[int]], SupportsIndex]


def assert_exact(
    function: Distance | str,
    *,
    trials: int = 2000,
    seed: int = 0,
    timeout: float = TIMEOUT,
) -> None:
    """Fail unless `function` gives the exchange distance on every pair tried.

    It is tried on every pair with nc <= 4 and nv <= 3, then on random pairs of up to 1,000
    customers. It runs in other processes, so a crash or a hang is a failure like any other, and
    what it does to its globals is not seen by the caller. No file is written.

    Parameters
    ----------
    function
        Takes two lists of integers, end zeros included; or is named as "file.py:func" or
        "module:func".
    trials, seed
        The random pairs, as for `verify random`.
    timeout
        Seconds the function may take over one pair.

    Raises
    ------
    AssertionError
        With the shrunk pair, or if the check could not be finished.
    hffavrp.InputError
        If the function cannot be loaded.
    """
    __tracebackhide__ = True  # pytest then points at the caller's line.
    if not (callable(function) or (isinstance(function, str) and ":" in function)):
        raise InputError(f"expected a function or 'file.py:func', not {excerpt(function)}")
    for name, value, top in (("trials", trials, MAX_TRIALS), ("seed", seed, 2**63 - 1)):
        if not (isinstance(value, int) and 0 <= value <= top):
            raise InputError(f"{name} must be an integer from 0 to {top:,}, not {excerpt(value)}")
    if not 0 < timeout < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {excerpt(timeout)}")

    from verify.subjects.function import Function

    subject = Function(function, timeout)
    case = _counterexample(subject, trials, seed)
    if case and callable(function) and _is_the_copys_fault(function, case) and subject.forgo_copy():
        case = _counterexample(subject, trials, seed)
    if case:
        raise AssertionError(f"{subject.name} is not exact. {case.summary()}\n{case.listing()}")


def _counterexample(subject: "Subject", trials: int, seed: int) -> "Counterexample | None":
    from hffavrp.machine.cores import cores
    from verify.campaigns.exhaustive import Exhaustive
    from verify.campaigns.runner import Progress, local_workers, run_shards
    from verify.campaigns.sampled import Sampled
    from verify.judging.judge import judge
    from verify.operators.exchange import EXCHANGE
    from verify.terms.sizes import Sizes
    from verify.terms.verdict import Verdict

    small, solved = Sizes(range(1, 5), range(1, 4)), trials // 40
    for campaign in (
        Exhaustive(
            operator=EXCHANGE,
            subject=subject.fresh(),
            fail_fast=True,
            sizes=small,
            symmetry="truth",
        ),
        Sampled(
            operator=EXCHANGE,
            subject=subject.fresh(),
            fail_fast=True,
            trials=trials,
            seed=seed,
            cpsat_trials=solved,
        ),
    ):
        with campaign.subject, local_workers(cores()) as workers:
            tally = run_shards(campaign, workers, Progress())
        result = judge(campaign, tally)
        if result.outcome() is Verdict.REFUTED:
            return result.algorithms[subject.name].counterexamples()[0]
        if result.outcome() is Verdict.INCONCLUSIVE:
            raise AssertionError(f"inconclusive: {result.claims['exact'].basis}")
    return None


def _is_the_copys_fault(function: Distance, case: "Counterexample") -> bool:
    """A copy has only the globals that the function names, so it can raise where that does not."""
    if not case.failure or case.failure.kind != "raised":
        return False
    try:
        function(*map(list, case.solutions))
    except Exception:
        return False
    return True
