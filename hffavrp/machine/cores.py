"""Spread work over the cores."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def cores() -> int:
    """The number of cores this process may use: those it may run on, or fewer under a CPU quota."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *_quotas(Path("/proc/self"))])


@cache
def _quotas(process: Path) -> list[int]:
    """The CPU quotas that containers and job schedulers have set, rounded up to whole cores."""
    quotas = []
    with suppress(OSError, ValueError):  # Only Linux has control groups.
        for group in _control_groups(process):
            for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):  # v2, v1
                with suppress(OSError, ValueError):  # No quota reads "max" in v2, and -1 in v1.
                    words = " ".join((group / file).read_text() for file in files).split()
                    quota, period = map(int, words)
                    if quota > 0 < period:
                        quotas.append(math.ceil(quota / period))
    return quotas


def _control_groups(process: Path) -> Iterator[Path]:
    """The folders of a process's control groups for the CPU, and of the groups above them."""
    paths = {}
    for line in (process / "cgroup").read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = Path(path)
    for line in (process / "mountinfo").read_text(errors="replace").splitlines():
        mount, _, system = line.partition(" - ")
        if own := paths.get(system.partition(" ")[0]):
            root, folder = mount.split()[3:5]
            inside = own.relative_to(root) if own.is_relative_to(root) else Path()
            yield from (folder / group for group in (inside, *inside.parents))


def in_threads(function: Callable[[T], R], pieces: Iterable[T], jobs: int | None = None) -> list[R]:
    """Map `function` over short pieces of work in threads. Ctrl-C drops the pieces not begun."""
    pieces = list(pieces)
    jobs = min(jobs or cores(), len(pieces))
    if jobs <= 1:
        return [function(piece) for piece in pieces]
    pool = ThreadPoolExecutor(jobs)
    try:
        return list(pool.map(function, pieces))
    finally:
        pool.shutdown(cancel_futures=True)
