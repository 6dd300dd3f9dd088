"""How a user names any move, and how large a size its search can take. No heavy import."""

import re
from dataclasses import dataclass

from hffavrp.distances.metric import Metric
from hffavrp.distances.operators import OPERATORS
from hffavrp.errors import InputError, excerpt
from verify.terms.limits import MAX_ASKED_SOLUTIONS, MAX_MOVE_SIZE, MAX_MOVE_SOLUTIONS
from verify.terms.sizes import Size, Sizes
from verify.terms.standard_moves import STANDARD

# A standard move, or a function. The path of its file may hold a "+" too.
_PART = re.compile(rf"({'|'.join(STANDARD)}|.+?:[\w.]+)(?:\+|$)")


@dataclass(frozen=True)
class MoveMetric(Metric):
    """The distance of a union of moves, for which the toolkit knows no formula."""

    parts: tuple[str, ...] = ()

    noun = "move"
    # The library's distances, which may be tried as stand-ins. None is the subject unless named.
    methods, default = tuple(OPERATORS), ""

    @property
    def name(self) -> str:  # type: ignore[override]
        return "+".join(self.parts)


def parts_of(text: str) -> tuple[str, ...]:
    """The moves of a union.

    >>> parts_of("2-opt-star+c++/moves.py:mine+2-opt")
    ('2-opt-star', 'c++/moves.py:mine', '2-opt')
    """
    parts = tuple(_PART.findall(text))
    if not parts or "+".join(parts) != text:
        raise InputError(
            f"unknown move {excerpt(text)}; choose from {', '.join(STANDARD)}, name your function "
            "as file.py:func or module:func, or join several with +"
        )
    return parts


def in_reach(size: Size, solutions: int = MAX_MOVE_SOLUTIONS) -> bool:
    return sum(size) <= MAX_MOVE_SIZE and size.solutions <= solutions


def sizes_for_trials(nc: range | None, nv: range | None) -> list[Size]:
    """The sizes in reach, by their solutions. Unless nc is given, those at which any move is."""
    customers, vehicles = nc or range(1, 8), nv or range(1, 5)
    require_reach(Size(customers[0], vehicles[0]))
    sizes = (Size(c, v) for c in customers[:MAX_MOVE_SIZE] for v in vehicles[:MAX_MOVE_SIZE])
    most = MAX_MOVE_SOLUTIONS if nc else MAX_ASKED_SOLUTIONS
    return sorted((size for size in sizes if in_reach(size, most)), key=lambda size: size.solutions)


def require_all_in_reach(sizes: Sizes) -> None:
    if not sizes.max_size:  # Before the sizes of a huge range are listed.
        require_reach(Size(sizes.nc[-1], sizes.nv[-1]))
    for size in sizes.all():
        require_reach(size)


def require_reach(size: Size) -> None:
    if not in_reach(size):
        fitting = [nc for nc in range(1, MAX_MOVE_SIZE) if in_reach(Size(nc, size.nv))]
        raise InputError(
            f"{size} is past the limits of a search by any move: nc + nv up to {MAX_MOVE_SIZE}, "
            f"and {MAX_MOVE_SOLUTIONS:,} solutions"
            + (f". With nv={size.nv}, nc can be up to {fitting[-1]}" if fitting else "")
        )
