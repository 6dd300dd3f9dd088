"""Any move, or a union of moves. It has no formula and no certificate: search is all its truth."""

import re
import threading
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

import numpy as np

from hffavrp.distances.operators import OPERATORS
from hffavrp.distances.pairing import paired
from hffavrp.errors import InputError
from hffavrp.solution import Entries, Integers, Solution, entries_of
from verify.operators.base import Evaluate, Move
from verify.operators.flaws import findings_of
from verify.operators.on_routes import OnRoutes
from verify.terms import limits
from verify.terms.claims import CLAIMS, LOWER_BOUND, ONE_PAIR, Claim
from verify.terms.moves import in_reach, require_reach
from verify.terms.sizes import Size
from verify.terms.verdict import Finding
from verify.truth import NoPath
from verify.truth.drawing import Trial, any_solution
from verify.truth.moves import bfs_plain
from verify.truth.moves.graph import Graph, require_repeatable
from verify.truth.ranking import unranked
from verify.truth.relocate.bfs import equivalents
from verify.truth.table import NO_PATH, Table, View

# Up to so many solutions the plain search checks every distance; and is asked about one pair.
_CHECKED_WHOLE, _PLAIN = 360, 2520


class Source(Protocol):
    """The functions that define a move."""

    @property
    def code(self) -> str:
        """A digest of the user's functions; empty if all the moves are standard."""

    def ask(self, solutions: Entries) -> list[Entries]: ...

    def close(self) -> None: ...


@dataclass(frozen=True, eq=False)
class Moving(OnRoutes):
    """A `Move` here is the entries of the solution that it gives."""

    source: Source
    token: str = field(default_factory=lambda: uuid.uuid4().hex)  # Shared by its pickled copies.
    _graphs: dict[Size, Graph | InputError] = field(default_factory=dict)
    _plain_graphs: dict[Size, Any] = field(default_factory=dict)
    _lock: threading.RLock = field(default_factory=threading.RLock)

    legend = "Each step shows the solution after one move, and was replayed through its function."
    oracles = cross_checks = ("bfs", "bfs-plain")
    sources: ClassVar = {"chosen": "at a chosen distance", "uniform": "drawn uniformly"}
    known_by = known_text = ""

    def graph(self, size: Size) -> Graph:
        """Built on first use, and trusted once the plain search agrees at that or a smaller nc."""
        with self._lock:
            if size not in self._graphs:
                try:
                    self._graphs[size] = self._checked_graph(size)
                except InputError as error:
                    self._graphs[size] = error
            if isinstance(graph := self._graphs[size], InputError):
                raise graph
            return graph

    def _checked_graph(self, size: Size) -> Graph:
        require_reach(size)
        tested = limits.STANDARD_MOVE_SAMPLE
        if self.source.code:
            require_repeatable(self.metric.name, self.source.ask, size)
            whole = size.solutions <= limits.MAX_ASKED_SOLUTIONS
            tested = size.solutions if whole else limits.MOVE_SAMPLE
        fleet = self._fleet(size.nv)
        graph = Graph(self.metric.name, self.source.ask, fleet, size.nc, tested)
        if size.solutions <= _CHECKED_WHOLE:
            bfs_plain.require_same(
                self._plain(size), fleet, size.nc, lambda a, rows: graph.view(a).distances(rows)
            )
            return graph
        smaller = (Size(nc, size.nv) for nc in range(size.nc, 0, -1))
        small = self.graph(next(s for s in smaller if s.solutions <= _CHECKED_WHOLE))
        if small.bias and graph.tested < size.solutions:  # The sample may have missed it here.
            raise small.bias.refusal(self.metric.name, size)
        return graph

    def _plain(self, size: Size) -> Any:
        with self._lock:
            if size not in self._plain_graphs:
                fleet = self._fleet(size.nv)
                self._plain_graphs[size] = bfs_plain.class_graph(self.source.ask, fleet, size.nc)
            return self._plain_graphs[size]

    def forget(self, size: Size) -> None:
        if size.solutions > _CHECKED_WHOLE:  # A smaller graph serves to check others.
            del self._graphs[size]

    def __reduce__(self) -> tuple[Any, ...]:
        return _revived, (self.metric, self.source, self.token)

    def __str__(self) -> str:
        """Without the folders of a user's files, and without the variant if that is the default."""
        is_plain = not (self.metric.kinds or self.metric.reversible)
        words = f"{self.metric.name} distance" if is_plain else super().__str__()
        return words.replace(self.metric.name, re.sub(r"[^+]*/", "", self.metric.name), 1)

    # The definition.

    def moved(self, entries: list[int], move: Move) -> bool:
        """The move may start from any solution that counts as the same."""
        a = Solution(entries)
        starts = [Solution(routes) for routes in equivalents(self._fleet(a.nv), a)]
        entries[:] = move
        return any(list(move) in rows.tolist() for rows in self.source.ask(np.array(starts)))

    def neighbours(self, a: Solution) -> Iterator[Solution]:
        return map(Solution, self.source.ask(entries_of(a)[None])[0])

    def claims(self, size: Size) -> tuple[Claim, ...]:
        try:
            if not (super().claims(size) and in_reach(size)):
                return ()
            graph = self.graph(size)
        except InputError:  # Shrinking tries sizes for which the move may not have been written.
            return ()
        return (*(ONE_PAIR if graph.one_way or graph.gap else CLAIMS), LOWER_BOUND)

    def allows_renaming(self, size: Size) -> bool:
        return not self.graph(size).bias

    def findings(self, size: Size) -> dict[str, Finding]:
        return findings_of(self, self.graph(size), standard=not self.source.code)

    def assumption(self, sizes: Sequence[Size]) -> str:
        if not self.source.code or all(s.solutions <= limits.MAX_ASKED_SOLUTIONS for s in sizes):
            return ""
        return (
            f", assuming past {limits.MAX_ASKED_SOLUTIONS:,} solutions that the move does not look "
            "at the customers' numbers"
        )

    def fingerprint(self) -> str:
        return self.source.code

    def close(self) -> None:
        self.source.close()

    # The truth.

    def reaches(self, oracle: str, a: Solution, b: Solution) -> bool:
        return oracle == "bfs" or (oracle == "bfs-plain" and Size(a.nc, a.nv).solutions <= _PLAIN)

    def consult(self, oracle: str, question: str, *arguments: Any) -> list[Move]:
        a, b, _ = arguments
        if oracle == "bfs":
            graph = self.graph(Size(a.nc, a.nv))
            path = graph.shortest(entries_of(a), entries_of(b))
            if self.source.code:
                graph.require_unbiased(np.array([a, b, *(path or [])], np.uint32))
        else:
            path = bfs_plain.shortest(self._plain(Size(a.nc, a.nv)), self._fleet(a.nv), a, b)
        if path is None:
            raise NoPath
        return list(map(tuple, path))

    def shortest(self, a: Solution, b: Solution) -> list[Move]:
        return self.ask("bfs", a, b)

    def certified(self, a: Solution, b: Solution) -> tuple[list[Move], dict[str, Any]]:
        raise NotImplementedError("only a distance with a formula has certificates")

    def search(self, size: Size, start: int) -> Table:
        return self.graph(size).search(start)

    def starts(self, size: Size) -> Sequence[Entries]:
        return [unranked(*size, rank, rank + 1)[0] for rank in self.graph(size).starts.tolist()]

    def view(self, a: Entries) -> View:
        return self.graph(Size.of(a.tolist())).view(a)

    def random_view(self, table: Table, rng: np.random.Generator) -> View:
        renaming = self.allows_renaming(Size(table.nc, table.nv))
        return super().random_view(table, rng) if renaming else table.view()

    def put(self, evaluate: Evaluate, xs: Entries, ys: Entries) -> Integers:
        if not self.graph(Size.of(xs[0].tolist())).gap:
            return evaluate(xs, ys)
        answers = self.paired("exact", xs, ys)
        if (joined := answers != NO_PATH).any():
            answers[joined] = evaluate(xs if len(xs) == 1 else xs[joined], ys[joined])
        return answers

    # Random trials.

    def searches(self, size: Size) -> bool:
        return True

    def draw(self, rng: np.random.Generator, size: Size, *, solved: bool) -> Trial:
        a, uniform = any_solution(rng, size), any_solution(rng, size)
        view = self.view(entries_of(a))

        def at_any_distance() -> Solution:
            depths = view.table.depths
            rank = int(rng.choice(np.flatnonzero(depths == rng.integers(view.table.diameter + 1))))
            row = unranked(*size, rank, rank + 1)
            return Solution(view.carried(row, np.empty_like(row))[0])

        if rng.random() < 0.2:
            return Trial("uniform", a, uniform, at_any_distance(), None)
        return Trial("chosen", a, at_any_distance(), at_any_distance(), None)

    def farthest(self, size: Size) -> int:
        return self.graph(size).table(0).diameter

    def paired(self, method: str, xs: Entries, ys: Entries) -> Integers:
        """A method is one of the library's distances; "exact", which guides shrinking, is BFS."""
        if method != "exact":
            family = OPERATORS[method]
            variant = {option: getattr(self.metric, option) for option in family.options}
            return paired(family(**variant), "exact", xs, ys)
        if len(xs) == 1:
            return self.view(xs[0]).distances(ys)
        return np.concatenate([self.view(a).distances(ys[k : k + 1]) for k, a in enumerate(xs)])


_latest: dict[str, Moving] = {}


def _revived(metric: Any, source: Source, token: str) -> Moving:
    """A Dask worker gets the operator with each shard. It keeps one, and its graphs, for a run."""
    for other in set(_latest) - {token}:
        del _latest[other]
    return _latest.setdefault(token, Moving(metric, source, token))
