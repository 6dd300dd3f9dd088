"""The verifier as one assertion, for a user's own test suite."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, SupportsIndex

from hffavrp.errors import Abandoned, InputError, Untrusted, excerpt
from verify.terms.limits import MAX_TRIALS, TIMEOUT

if TYPE_CHECKING:
    from verify.judging.result import Counterexample
    from verify.subjects.base import Subject
    from verify.subjects.function import Function

Distance = Callable[[list[int], list[int]], SupportsIndex]


def assert_exact(
    function: Distance | str,
    *,
    trials: int = 2000,
    seed: int = 0,
    timeout: float = TIMEOUT,
    jobs: int | None = None,
) -> None:
    """Fail unless `function` gives the exchange distance on every pair tried.

    It is tried on every pair with nc <= 4 and nv <= 3, then on random pairs of up to 1,000
    customers. It runs only in forks of the calling process. So it is judged as the caller has it,
    with every patch; a crash or a hang is a failure like any other; and what it does to its globals
    is not seen by the caller. No file is written.

    Parameters
    ----------
    function
        Takes two lists of integers, end zeros included; or is named as "file.py:func" or
        "module:func", which judges the code on disk.
    trials, seed
        The random pairs, as for `verify random`.
    timeout
        Seconds the function may take over one pair.
    jobs
        How many copies of the function run at once; by default, one for each core.

    Raises
    ------
    AssertionError
        With the shrunk pair, or if the check could not be finished.
    hffavrp.InputError
        If the function cannot be loaded, copied, or called with two solutions.
    """
    __tracebackhide__ = True  # pytest then points at the caller's line.
    if not (callable(function) or (isinstance(function, str) and ":" in function)):
        raise InputError(f"expected a function or 'file.py:func', not {excerpt(function)}")
    for name, value, top in (("trials", trials, MAX_TRIALS), ("seed", seed, 2**63 - 1)):
        if not (isinstance(value, int) and 0 <= value <= top):
            raise InputError(f"{name} must be an integer from 0 to {top:,}, not {excerpt(value)}")
    if not 0 < timeout < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {excerpt(timeout)}")
    if not (jobs is None or (isinstance(jobs, int) and 1 <= jobs <= 1024)):
        raise InputError(f"jobs must be an integer from 1 to 1,024, not {excerpt(jobs)}")

    from verify.subjects.function import Function

    subject, search = Function(function, timeout), partial(_counterexample, trials, seed, jobs)
    try:
        case = _as_the_caller_has_it(function, subject, search)
    except Untrusted:
        raise
    except Abandoned as error:
        raise AssertionError(f"inconclusive: {error}") from None
    finally:
        subject.release()
    if case:
        raise AssertionError(f"{subject.name} is not exact. {case.summary()}\n{case.listing()}")


def _as_the_caller_has_it(
    function: Distance | str,
    subject: "Function",
    search: "Callable[[Subject], Counterexample | None]",
) -> "Counterexample | None":
    """A fork has none of the caller's other threads, which can kill or stall a right function.

    So that counts only if it also happens to a pickled copy of the function in a new interpreter.
    """
    import numpy as np

    from verify.subjects.base import Fault
    from verify.subjects.process import Signalled

    if isinstance(function, str):
        return search(subject)
    try:
        case = search(subject)
        if not (case and case.failure and case.failure.kind in ("crashed", "hung")):
            return case
        mishap = case.failure.detail
    except Signalled as error:  # As numba ends a fork of a process that has used OpenMP.
        case, mishap = None, f"did not finish: {error}"
    try:
        copy = subject.pickled(function)
        try:
            if case:
                with copy.fresh() as fresh:
                    fresh.evaluate(*np.array([[tuple(s)] for s in case.solutions], np.uint32))
        except Fault as fault:
            if fault.failure.kind != "raised":
                return case
        again = search(copy)
        if again and again.failure and again.failure.kind == "raised":
            raise InputError(f"the copy {again.failure.detail}")
        return again
    except InputError as error:
        raise InputError(
            f"cannot judge {subject.name}. In a fork of this process it {mishap}, perhaps for lack "
            f"of a thread; and it cannot be copied in another way ({error}). Name it as "
            "'module:func' to judge the code on disk" + (f"\n{case.listing()}" if case else "")
        ) from None


def _counterexample(
    trials: int, seed: int, jobs: int | None, subject: "Subject"
) -> "Counterexample | None":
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
        with campaign.subject, local_workers(jobs or cores()) as workers:
            tally = run_shards(campaign, workers, Progress())
        result = judge(campaign, tally)
        if result.outcome() is Verdict.REFUTED:
            return result.algorithms[subject.name].counterexamples()[0]
        if result.outcome() is Verdict.INCONCLUSIVE:
            raise AssertionError(f"inconclusive: {result.claims['exact'].basis}")
    return None
