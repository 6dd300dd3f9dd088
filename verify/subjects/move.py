"""Ask a move for the neighbours of solutions. A user's function runs in a process of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hffavrp.distances.metric import Metric
from hffavrp.errors import InputError
from hffavrp.solution import Entries, Solution
from verify.operators import operator_of
from verify.operators.base import Operator
from verify.subjects import host
from verify.subjects.foreign import START_UP
from verify.subjects.function import Function
from verify.subjects.process import NoReply
from verify.terms.moves import MoveMetric
from verify.terms.standard_moves import STANDARD


def operator_for(
    metric: Metric, timeout: float, move: Callable[..., Any] | None = None
) -> Operator:
    """The operator of any metric. `move` is its only part, if the caller has that as a function."""
    if not isinstance(metric, MoveMetric):
        return operator_of(metric)
    from verify.operators.moving import Moving

    standard = () if move else tuple(part for part in metric.parts if part in STANDARD)
    own = (MoveFunction(move or part, timeout) for part in metric.parts if part not in standard)
    return Moving(metric, MoveSource(standard, tuple(own)))


class MoveFailed(InputError):
    """A user's move raised, hung, or yielded what is no solution."""


class MoveFunction(Function):
    """A move is not on trial, so whatever goes wrong in it is bad input, and refutes nothing."""

    def __init__(self, target: str | Callable[..., Any], timeout: float) -> None:
        super().__init__(target, timeout)
        self.code = ""
        self.code = self.fingerprint()

    def _start(self) -> Any:
        process = super()._start()
        if self.code not in ("", process.code()):
            process.close()
            raise InputError(f"{self.name} has been edited, or a worker has other code for it")
        return process

    def neighbours(self, solutions: list[bytes]) -> list[set[bytes]]:
        with self._pool.borrowed(self._start) as process:
            process.grace = 0 if process.has_answered else START_UP
            try:
                reply = process.call(solutions, self.timeout)
            except NoReply as error:
                reply = error.detail + (" (--timeout allows more)" if error.kind == "hung" else "")
            if isinstance(reply, str):
                culprit = Solution(list(solutions[process.index[0]]))
                raise MoveFailed(
                    f'on the solution "{culprit}", which it gets as '
                    f"{tuple(map(tuple, culprit.routes))}, the move {self.name} {reply}"
                )
            process.has_answered = True
        return reply


@dataclass(frozen=True)
class MoveSource:
    """A union of standard moves, by their names, and of users' functions."""

    standard: tuple[str, ...]
    functions: tuple[MoveFunction, ...]

    @property
    def code(self) -> str:
        return "".join(function.code for function in self.functions)

    def ask(self, solutions: Entries) -> list[Entries]:
        rows = list(map(bytes, solutions.astype(np.uint8)))
        parts: list[Any] = [function.neighbours(rows) for function in self.functions]
        parts += [[host.neighbours(STANDARD[name], row) for row in rows] for name in self.standard]
        unions = (b"".join(sorted(set().union(*found))) for found in zip(*parts, strict=True))
        length = solutions.shape[1]
        return [np.frombuffer(u, np.uint8).reshape(-1, length).astype(np.uint32) for u in unions]

    def close(self) -> None:
        for function in self.functions:
            function.__exit__()
            function.release()
