"""The relocation: take one customer out and put it anywhere in any route."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from hffavrp.distances.metric import Metric
from hffavrp.solution import Entries, Solution
from verify.operators.base import Move, Operator
from verify.terms.sizes import Size
from verify.truth import Disagreement
from verify.truth.drawing import Trial
from verify.truth.ranking import shapes
from verify.truth.relocate import bfs, certificate, checker, trials
from verify.truth.relocate.definition import Vehicles, relocations
from verify.truth.table import Table, View


class Relocating(Operator):
    legend = "A relocation is (customer, new route, position there), the last two counted from 0."
    oracles = ("bfs", "cpsat", "bfs-plain")
    symmetry = "shapes"
    symmetry_text = (
        "Renaming the customers of both solutions alike keeps their true distance, so one search "
        "serves all the first solutions with the same route lengths."
    )
    sources: ClassVar = {
        "moved": "made by moving some customers",
        "shuffled": "made in that way, with all routes then shuffled",
        "uniform": "drawn uniformly",
    }
    known_by = "certificate"
    known_text = (
        "Each pair has a *certificate*: moves that lead from one solution to the other, and a "
        "proof that fewer cannot. A checker that shares no code with the library accepted each."
    )
    claims_max_order = False

    def _fleet(self, nv: int) -> Vehicles:
        """The kinds as numbers from 1, worked out without the library that is being judged."""
        kinds = self.metric.kinds
        labels = kinds if isinstance(kinds, tuple) else (1,) * nv if kinds else range(nv)
        numbers = {label: k for k, label in enumerate(dict.fromkeys(labels), 1)}
        return Vehicles(tuple(numbers[label] for label in labels), self.metric.reversible)

    def moved(self, entries: list[int], move: Move) -> bool:
        customer, route, position = move
        if customer == 0 or customer not in entries:
            return False
        entries.remove(customer)
        zeros = [i for i, x in enumerate(entries) if x == 0]
        if not (0 <= route < len(zeros) - 1 and 0 <= position < zeros[route + 1] - zeros[route]):
            return False
        entries.insert(zeros[route] + 1 + position, customer)
        return True

    def neighbours(self, a: Solution) -> Iterator[Solution]:
        return (Solution.from_routes(routes) for _, routes in relocations(a.routes))

    def same(self, a: Solution, b: Solution) -> bool:
        fleet = self._fleet(a.nv)
        return fleet.class_of(a.routes) == fleet.class_of(b.routes)

    def consult(self, oracle: str, question: str, *arguments: Any) -> Any:
        return super().consult(oracle, question, self._fleet(arguments[0].nv), *arguments)

    def certified(self, a: Solution, b: Solution) -> tuple[list[Move], dict[str, Any]]:
        document = certificate.certify(self._fleet(a.nv), a, b)
        try:
            checker.check(document)
        except ValueError as error:
            said = {"hffavrp.relocations": document["distance"], "the checker": repr(str(error))}
            raise Disagreement(a, b, said) from None
        return list(map(tuple, document["relocations"])), document

    def search(self, size: Size, start: int) -> Table:
        return bfs.search(self._fleet(size.nv), size.nc, start)

    def starts(self, size: Size) -> Sequence[Entries]:
        return list(shapes(*size))

    def view(self, a: Entries) -> View:
        return bfs.view(self._fleet(Size.of(a.tolist()).nv), a)

    def random_view(self, table: Table, rng: np.random.Generator) -> View:
        return table.view(names=np.array([0, *(1 + rng.permutation(table.nc))], np.uint32))

    def searches(self, size: Size) -> bool:
        return sum(size) <= 16 and size.solutions <= 7000

    def draw(self, rng: np.random.Generator, size: Size, *, solved: bool) -> Trial:
        trial = trials.draw(self._fleet(size.nv), rng, size)
        return trial._replace(known=len(self.certified(trial.a, trial.b)[0]))

    def farthest(self, size: Size) -> int:
        return size.nc

    def _numbered(self) -> Metric:
        """Reports and checkpoints name the kinds 1, 2, ..., whatever the user called them."""
        nv = self.metric.fleet
        return replace(self.metric, kinds=self._fleet(nv).kinds) if nv else self.metric

    def to_json(self) -> dict[str, Any]:
        kinds = self._numbered().kinds
        return super().to_json() | {"kinds": list(kinds) if isinstance(kinds, tuple) else kinds}

    def flags(self) -> list[str]:
        return self._numbered().flags()

    def __str__(self) -> str:
        vehicles = "identical vehicles" if self.metric.kinds else "vehicles that all differ"
        if self.metric.fleet:
            vehicles = f"vehicles of the kinds {self.flags()[3]}"
        routes = "reversible" if self.metric.reversible else "directed"
        return f"relocate distance for {vehicles} and {routes} routes"


OPERATOR = Relocating
