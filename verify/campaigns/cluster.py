"""Run the same shards on a Dask cluster, which also reruns those of a worker that dies."""

import logging
import re
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import hffavrp
from hffavrp.errors import Abandoned, InputError, excerpt
from verify.campaigns.base import Campaign, Shard
from verify.campaigns.runner import Workers, run_shard
from verify.campaigns.tally import Tally
from verify.subjects.base import digest

_PATIENCE = 4  # Seconds to wait for the scheduler, and then for its first worker.


@contextmanager
def cluster_workers(address: str, fingerprint: str) -> Iterator[Workers]:
    """The workers of the scheduler at `address`, which must see the subject of `fingerprint`."""
    match = re.fullmatch(r"(tcp|tls)://[^/\s]+:([0-9]{1,5})", address)
    if not match or int(match[2]) > 65535:
        raise InputError(f"--scheduler takes tcp://HOST:PORT, not {excerpt(address)}")
    try:
        import distributed
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError("--scheduler needs the dask extra: pip install '.[dask]'") from None
    logging.disable()  # Dask logs each lost connection with a traceback; we say it in a line.
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"the scheduler has no worker; start: dask worker {address}") from None
        try:
            client.run(_require_toolkit, _toolkit())
        except ImportError as error:
            raise InputError(f"a worker of {address} lacks this toolkit: {error}") from None
        executor = client.get_executor(pure=False)
        yield Workers(
            lambda campaign, shard: executor.submit(_run, campaign, shard, _toolkit(), fingerprint),
            sum(client.nthreads().values()),
        )
    except (CancelledError, CommClosedError, ConnectionError):
        raise Abandoned(f"lost the scheduler at {address}") from None
    except distributed.KilledWorker:
        raise Abandoned("Dask gave up on a shard, after too many of its workers died") from None
    finally:
        client.close(timeout=_PATIENCE)


def _run(campaign: Campaign, shard: Shard, toolkit: str, fingerprint: str) -> Tally:
    """On a worker, which may have joined late: run a shard, but only with the client's code."""
    _require_toolkit(toolkit)
    with campaign.subject as subject:
        if subject.fingerprint() != fingerprint:
            raise InputError(f"a worker has other code for {subject.name} than this machine")
        return run_shard(campaign, shard)


def _require_toolkit(toolkit: str) -> None:
    if _toolkit() != toolkit:
        raise InputError("a worker has another build of hffavrp; install the same one everywhere")


@cache
def _toolkit() -> str:
    folders = [Path(hffavrp.__file__).parent, Path(__file__).parents[1]]
    return digest(path for folder in folders for path in sorted(folder.rglob("*.py")))
