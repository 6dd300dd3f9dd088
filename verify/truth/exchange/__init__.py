"""The oracles: the true distance, from its definition. None knows the closed form.

Each module has `reaches(a, b)`, whether the pair is small enough to try, and
`shortest(a, b, seconds)`, a shortest list of exchanges. `seconds` limits a solver.
"""

from importlib import import_module

from hffavrp.errors import Abandoned, Untrusted
from hffavrp.solution import Exchange, Solution
from verify.terms.limits import SOLVER_SECONDS

# Name and module, the cheapest first.
ORACLES = {
    "bfs": "bfs",
    "cpsat": "cpsat",
    "bfs-plain": "bfs_plain",
    "cpsat-steps": "cpsat_steps",
}


class Inconclusive(Abandoned):
    """A limit ended the search. There is no distance to report."""


class Disagreement(Untrusted):
    """Two sources of truth differ on a pair, so one of them is broken."""

    def __init__(self, a: Solution, b: Solution, answers: dict[str, object]) -> None:
        super().__init__(a, b, answers)

    def __str__(self) -> str:
        a, b, answers = self.args
        said = ", ".join(f"{name} gives {answer}" for name, answer in answers.items())
        return f'the oracles disagree on "{a}" to "{b}": {said}'


def reaches(oracle: str, a: Solution, b: Solution) -> bool:
    """Whether the pair is small enough for an oracle to be worth asking."""
    return import_module(f"{__name__}.{ORACLES[oracle]}").reaches(a, b)


def ask(oracle: str, a: Solution, b: Solution, seconds: float = SOLVER_SECONDS) -> list[Exchange]:
    """An oracle's shortest list of exchanges, replayed before it is believed."""
    exchanges = import_module(f"{__name__}.{ORACLES[oracle]}").shortest(a, b, seconds)
    if not leads(a, exchanges, b):
        raise Disagreement(a, b, {oracle: exchanges, "a replay": "no path"})
    return exchanges


def agreed(a: Solution, b: Solution, answers: dict[str, int]) -> int:
    """The distance that every source gives."""
    if len(set(answers.values())) != 1:
        raise Disagreement(a, b, dict(answers))
    return next(iter(answers.values()))


def leads(a: Solution, exchanges: list[Exchange], b: Solution) -> bool:
    """Whether every exchange is legal and together they turn `a` into `b`."""
    entries = list(a)
    for i, j in exchanges:
        if not 0 < i < j < len(entries) - 1 or entries[i] == entries[j]:
            return False
        entries[i], entries[j] = entries[j], entries[i]
    return entries == list(b)
