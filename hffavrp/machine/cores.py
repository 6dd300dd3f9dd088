"""Spread work over the cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def cores() -> int:
    """The number of cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
