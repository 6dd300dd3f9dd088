"""The distance of one pair or of many. Everything is validated here, then trusted."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from hffavrp.distances.admission import admit, admit_pair
from hffavrp.distances.exchange import METHODS, batch, kernel_of
from hffavrp.distances.exchange.kernel import FIRST, SECOND, workspace
from hffavrp.distances.pairing import ALL, TRIANGLE
from hffavrp.distances.relocate import Relocate, kind_numbers
from hffavrp.errors import InputError, excerpt
from hffavrp.machine.cores import in_threads
from hffavrp.solution import (
    Entries,
    Exchange,
    Integers,
    Solution,
    SolutionLike,
    as_pair,
    entries_of,
    require_same_size,
)

# Entries a thread reads in one piece of a matrix: milliseconds, so that Ctrl-C is prompt.
_PIECE = 8_000_000


def distance(
    a: SolutionLike, b: SolutionLike, method: str = "exact", *, operator: Relocate | None = None
) -> int:
    """The least number of moves that turn `a` into `b`: exchanges, or those of `operator`.

    Parameters
    ----------
    a, b
        Solutions of one size: a `Solution`, list, tuple, array or text.
    method
        One of `METHODS`. "exact" and "on-hold" give the true distance, in O(N). The others are the
        paper's approximations and its Algorithm 1 as printed.
    operator
        None for the exchange, or a `Relocate`, whose only method is "exact".

    Examples
    --------
    >>> distance("0 1 0 0 0", [0, 0, 0, 1, 0])
    1
    >>> distance("0 1 0 0 0", [0, 0, 0, 1, 0], method="simple-greedy")
    2

    References
    ----------
    M.-E. Marmion, L. Jourdan and C. Dhaenens, "A new distance measure based on the exchange
    operator for the HFF-AVRP", INRIA RR-7263, 2010.
    """
    first, second = admit_pair(a, b)
    if operator is None and method in METHODS:
        return batch.single_of(method)(first, second)
    out = np.empty(1, np.int64)
    _filler(method, operator)(first[None], second[None], ALL, out)
    return int(out[0])


def exchanges(a: SolutionLike, b: SolutionLike, method: str = "exact") -> list[Exchange]:
    """A shortest sequence of exchanges from `a` to `b`, as index pairs, the lower index first.

    Another `method` gives the swaps which that algorithm counts. Those of "on-hold-literal" may
    swap an index with itself and need not end at `b`.

    >>> exchanges("0 1 2 0 3 0", "0 2 0 1 3 0")
    [(1, 2), (2, 3)]
    """
    first, second = as_pair(a, b)
    work = workspace(len(first))
    count = kernel_of(method, with_exchanges=True)(entries_of(first), entries_of(second), work)
    low, high = np.sort(work[[FIRST, SECOND], :count], axis=0).tolist()
    return list(zip(low, high, strict=True))


def pdist(
    solutions: Iterable[SolutionLike], method: str = "exact", *, operator: Relocate | None = None
) -> Integers:
    """The distance from solution i to solution j for every i < j, on all cores.

    The result has the condensed layout of `scipy.spatial.distance.pdist`.

    >>> pdist(["0 1 2 3 0", "0 2 1 3 0", "0 2 3 1 0"]).tolist()
    [1, 2, 1]
    """
    (rows,) = _matrices(solutions=solutions)
    return _cross(method, operator, rows, rows, triangle=True)


def cdist(
    xs: Iterable[SolutionLike],
    ys: Iterable[SolutionLike],
    method: str = "exact",
    *,
    operator: Relocate | None = None,
) -> Integers:
    """The matrix of distances from each of `xs` (rows) to each of `ys` (columns), on all cores.

    >>> cdist(["0 1 2 3 0"], ["0 2 1 3 0", "0 2 3 1 0"]).tolist()
    [[1, 2]]
    """
    rows, columns = _matrices(xs=xs, ys=ys)
    return _cross(method, operator, rows, columns, triangle=False).reshape(len(rows), len(columns))


def _matrices(**groups: Iterable[SolutionLike]) -> list[Entries]:
    """Validate groups of solutions, all of one size, and give each as a matrix."""
    model: tuple[Entries, int, str] | None = None
    matrices = []
    for group, values in groups.items():
        if isinstance(values, str | Solution) or not isinstance(values, Iterable):
            raise InputError(f"{group}: expected a collection of solutions, not {excerpt(values)}")
        rows = []
        for k, value in enumerate(values):
            name = f"{group}[{k}]"
            entries, nc = admit(value, name)
            model = model or (entries, nc, name)
            if nc != model[1] or len(entries) != len(model[0]):
                require_same_size(Solution(model[0]), Solution(entries), model[2], name)
            rows.append(entries)
        matrices.append(np.array(rows) if rows else np.empty((0, 0), np.uint32))
    return matrices


def _filler(method: str, operator: Relocate | None) -> Callable[..., object]:
    """The operator's `fill`, once the operator and the method are known to go together."""
    if operator is None:
        kernel_of(method)  # Refuses an unknown name, hashable or not.
        return partial(batch.fill, method)
    if not isinstance(operator, Relocate):
        raise InputError(f"operator must be None or a hffavrp.Relocate, not {excerpt(operator)}")
    if method != "exact":
        raise InputError(f"the relocate distance has one method, 'exact', not {excerpt(method)}")
    from hffavrp.distances.relocate.batch import fill

    return partial(fill, operator)


def _cross(
    method: str, operator: Relocate | None, xs: Entries, ys: Entries, *, triangle: bool
) -> Integers:
    loop, pattern = _filler(method, operator), TRIANGLE if triangle else ALL
    if operator is not None and len(ys):
        kind_numbers(operator, int(np.count_nonzero(ys[0] == 0)) - 1)

    def offset(row: int) -> int:
        return row * len(ys) - (row * (row + 1) // 2 if triangle else 0)

    out = np.empty(offset(len(xs)), np.int64)
    step = max(1, _PIECE // max(1, ys.size))

    def fill(row: int) -> None:
        rest = ys[row:] if triangle else ys
        loop(xs[row : row + step], rest, pattern, out[offset(row) :])

    in_threads(fill, range(0, len(xs), step))
    return out
