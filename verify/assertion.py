"""The verifier as one assertion, for a user's own test suite."""

import math
from collections.abc import Callable
from typing import SupportsIndex

from hffavrp.errors import InputError, excerpt
from verify.limits import MAX_TRIALS, TIMEOUT


def assert_exact(
    function: Callable[[list[int], list[int]], SupportsIndex] | str,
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

    from hffavrp.console import Exit
    from hffavrp.cores import cores
    from verify.campaigns.exhaustive import Exhaustive
    from verify.campaigns.runner import Progress, local_workers, run_shards
    from verify.campaigns.sampled import Sampled
    from verify.campaigns.sizes import Sizes
    from verify.judge import judge
    from verify.subjects.function import Function

    subject, small = Function(function, timeout), Sizes(range(1, 5), range(1, 4))
    for campaign in (
        Exhaustive(subject=subject.fresh(), fail_fast=True, sizes=small, symmetry="positions"),
        Sampled(
            subject=subject, fail_fast=True, trials=trials, seed=seed, cpsat_trials=trials // 40
        ),
    ):
        with campaign.subject, local_workers(cores()) as workers:
            tally = run_shards(campaign, workers, Progress())
        result = judge(campaign, tally)
        for case in result.algorithms[subject.name].counterexamples():
            if case.claim.name == "exact":
                raise AssertionError(
                    f"{subject.name} is not exact. {case.summary()}\n{case.listing()}"
                )
        if result.status() != Exit.OK:
            raise AssertionError(f"inconclusive: {result.claims['exact'].basis}")
