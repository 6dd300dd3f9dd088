"""What a user's function and a user's program have in common: they live in other processes."""

import copy
import os
import threading
import time
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Generic, Self, TypeVar

import numpy as np

from hffavrp.errors import InputError
from hffavrp.solution import Entries
from verify.subjects.base import Distances, Fault, Subject
from verify.subjects.process import Process
from verify.terms.limits import TIMEOUT

P = TypeVar("P", bound=Process)


class Foreign(Subject, Generic[P]):
    """A subject with one long-lived process for each thread that calls it at the same time."""

    def __init__(self, name: str, timeout: float) -> None:
        if os.name != "posix":
            raise InputError("testing your own implementation needs Linux, macOS or WSL")
        self.name, self.timeout, self.folder = name, timeout, os.getcwd()
        self._warm_up = 0.0  # The longest that a new process took over its first batch.
        self.printed = ""  # The end of what the process last used has printed.
        self.__setstate__({})

    @abstractmethod
    def _start(self) -> P:
        """A new process, ready for pairs, or an InputError."""

    @abstractmethod
    def _answers(self, process: P, xs: Entries, ys: Entries) -> Distances:
        """One answer for each row of `xs` and `ys`, or a Fault."""

    def evaluate(self, xs: Entries, ys: Entries) -> Distances:
        # The last pair and a thirty-second of the others are asked twice.
        n = len(ys)
        order = np.concatenate([np.arange(n), np.arange(n - 1, -1, -32)])
        xs, ys = xs.take(order, axis=0, mode="clip"), ys.take(order, axis=0)
        with self._process() as process:
            began = time.monotonic()
            answers = self._answers(process, xs, ys)
            if process not in self._warm:
                self._warm.add(process)
                self._warm_up = max(self._warm_up, time.monotonic() - began)
        for k in n + np.flatnonzero(answers[n:] != answers[order[n:]]):
            detail = f"answered {answers[order[k]]}, and {answers[k]} on a second call"
            raise Fault(xs[k], ys[k], "unstable", detail)
        return answers[:n]

    def fresh(self, *, hasty: bool = False) -> Self:
        twin = copy.copy(self)
        if hasty:
            twin.timeout = min(self.timeout, round(0.5 + 4 * self._warm_up, 1))
        return twin

    def _timeout_flags(self) -> list[str]:
        return [] if self.timeout == TIMEOUT else ["--timeout", f"{self.timeout:g}"]

    @contextmanager
    def _process(self) -> Iterator[P]:
        """Borrow a process. After a fault its state is unknown, so it is not used again."""
        with self._lock:
            if self._closed:
                raise RuntimeError("the run has ended")
            process = self._idle.pop() if self._idle else self._start()
            self._busy.add(process)
        sound = False
        try:
            yield process
            sound = True
        finally:
            with self._lock:
                self._busy.remove(process)
                self.printed = process.printed
                if sound and not self._closed:
                    self._idle.append(process)
                else:
                    self._warm.discard(process)
                    process.close()

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for process in self._busy:
                process.kill()
            while self._idle:
                self._idle.pop().close()

    def __getstate__(self) -> dict[str, Any]:
        """A copy, here or on another machine, starts processes of its own."""
        own = ("_lock", "_idle", "_busy", "_warm", "_closed")
        return {name: value for name, value in vars(self).items() if name not in own}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._lock, self._closed = threading.Lock(), False
        self._idle: list[P] = []
        self._busy: set[P] = set()
        self._warm: set[P] = set()
