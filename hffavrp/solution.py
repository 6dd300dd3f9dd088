"""A validated solution in the paper's notation (RR-7263, section 2.3)."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hffavrp.errors import InputError, excerpt
from hffavrp.model.pyvrp_routes import routes_of

# Unsigned, so that kernels index with entries without a test for negative values.
Entries: TypeAlias = NDArray[np.uint32]
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Exchange: TypeAlias = tuple[int, int]

MAX_ENTRIES = 2**31 - 1


class Solution:
    """Customers 1..nc in visiting order, with a 0 at both ends and between routes.

    Route k belongs to vehicle k and may be empty. A solution is immutable and hashable, and reads
    as the sequence of its nc + nv + 1 entries.

    Parameters
    ----------
    entries
        A list, tuple or array of integers, or text such as "0 1 2 0", "(0 1 2 0)", "[0, 1, 2, 0]".

    Raises
    ------
    InputError
        If the entries are not a solution.

    Examples
    --------
    >>> s = Solution("(0 1 3 2 0 4 7 5 0 6 0 0)")
    >>> s.nc, s.nv, s.routes
    (7, 4, [[1, 3, 2], [4, 7, 5], [6], []])
    >>> s.exchange(1, 7)
    Solution('0 5 3 2 0 4 7 1 0 6 0 0')
    """

    __slots__ = ("_entries", "_nc")
    _entries: Entries
    _nc: int

    def __init__(self, entries: SolutionLike) -> None:
        values = _integers(entries)
        self._nc = _count_customers(values)
        self._entries = _frozen(values)

    @classmethod
    def from_routes(cls, routes: Iterable[Iterable[int]]) -> Solution:
        """Build a solution from one list of customers per vehicle, empty lists included.

        >>> Solution.from_routes([[2], [], [1]])
        Solution('0 2 0 0 1 0')
        """
        if not _is_ordered(routes):
            raise InputError(f"expected a list of routes, not {excerpt(routes)}")
        entries = [0]
        for k, route in enumerate(routes, 1):
            if not _is_ordered(route):
                raise InputError(f"route {k} is {excerpt(route)}, not a list of customers")
            customers = list(route)
            if any(isinstance(customer, Integral) and customer == 0 for customer in customers):
                raise InputError(f"route {k} holds a 0; a route lists customers only, from 1")
            entries += [*customers, 0]
        return cls(entries)

    @classmethod
    def from_pyvrp(cls, solution: Any, data: Any) -> Solution:
        """Convert a `pyvrp.Solution`; its `pyvrp.ProblemData` gives the fleet.

        Client i becomes customer i + 1. A route goes to the first free vehicle of its type, and
        the other vehicles get empty routes.
        """
        return cls.from_routes(routes_of(solution, data))

    @property
    def nc(self) -> int:
        """The number of customers."""
        return self._nc

    @property
    def nv(self) -> int:
        """The number of vehicles, those with an empty route included."""
        return len(self._entries) - self._nc - 1

    @property
    def routes(self) -> list[list[int]]:
        """The customers of each vehicle, in visiting order."""
        entries, zeros = self._entries.tolist(), np.flatnonzero(self._entries == 0).tolist()
        return [entries[i + 1 : j] for i, j in pairwise(zeros)]

    def exchange(self, i: int, j: int) -> Solution:
        """Return the solution with the two unequal interior entries at `i` and `j` swapped."""
        entries = self._entries.copy()
        i, j = _interior(i, len(entries)), _interior(j, len(entries))
        x, y = entries[i], entries[j]
        if x == y:
            raise InputError(f"exchange ({i}, {j}) swaps two equal entries")
        entries[i], entries[j] = y, x
        return trusted(entries, self._nc)

    def neighbours(self) -> Iterator[Solution]:
        """Yield each solution one exchange away, once.

        >>> [str(s) for s in Solution("0 1 0 0 0").neighbours()]
        ['0 0 1 0 0', '0 0 0 1 0']
        """
        entries = list(self)
        for i, j in combinations(range(1, len(entries) - 1), 2):
            if entries[i] != entries[j]:
                yield self.exchange(i, j)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[int]:
        return iter(self._entries.tolist())

    def __getitem__(self, index: int | slice) -> Any:
        return self._entries[index].tolist()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        # Signed unless asked otherwise: a user's `a - b` must not wrap around.
        return np.array(self._entries, dtype=np.int64 if dtype is None else dtype, copy=copy)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Solution):
            return NotImplemented
        return self._entries.tobytes() == other._entries.tobytes()

    def __hash__(self) -> int:
        return hash(self._entries.tobytes())

    def __reduce__(self) -> tuple[type[Solution], tuple[Entries]]:
        return Solution, (self._entries,)

    def __str__(self) -> str:
        return " ".join(map(str, self))

    def __repr__(self) -> str:
        return f"Solution('{self}')"


SolutionLike: TypeAlias = Solution | str | Sequence[int] | NDArray[np.integer]


def as_solution(value: SolutionLike, name: str) -> Solution:
    """Validate `value` unless it is a Solution already; an error calls it `name`."""
    if isinstance(value, Solution):
        return value
    try:
        return Solution(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def as_pair(a: SolutionLike, b: SolutionLike) -> tuple[Solution, Solution]:
    """Validate two solutions of one size."""
    first, second = as_solution(a, "first solution"), as_solution(b, "second solution")
    require_same_size(first, second, "the first solution", "the second")
    return first, second


def require_same_size(a: Solution, b: Solution, name_a: str, name_b: str) -> None:
    """Refuse two solutions that differ in customers or vehicles."""
    if a.nc != b.nc or len(a) != len(b):
        raise InputError(
            f"different sizes: {name_a} has nc={a.nc}, nv={a.nv}; {name_b} has nc={b.nc}, nv={b.nv}"
        )


def entries_of(solution: Solution) -> Entries:
    """The read-only array that kernels take."""
    return solution._entries


def trusted(entries: Entries, nc: int) -> Solution:
    """A copy of entries that are valid by construction, as a Solution."""
    solution = Solution.__new__(Solution)
    solution._entries, solution._nc = _frozen(entries), nc
    return solution


def _frozen(values: NDArray[np.integer]) -> Entries:
    """A copy over bytes, which can never be made writable, and so stays as it was validated."""
    return np.frombuffer(values.astype(np.uint32, copy=False).tobytes(), np.uint32)


def _interior(index: int, length: int) -> int:
    if type(index) is int or (isinstance(index, Integral) and not isinstance(index, bool)):
        place = operator.index(index)
        if 0 < place < length - 1:
            return place
    raise InputError(f"an exchange takes indices from 1 to {length - 2}, not {excerpt(index)}")


def _is_ordered(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | set | dict)


def _parse(text: str) -> list[int]:
    text = text.strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    words = re.split(r"\s*,\s*|\s+", text) if text else []
    for index, word in enumerate(words):
        if not (word.isascii() and word.isdigit() and len(word) <= 18):
            raise InputError(f"index {index} holds {excerpt(word)}, not a customer number or 0")
    if len(words) == 1 and len(text) > 2:
        raise InputError(f"separate the entries of {excerpt(text)} with spaces or commas")
    return [int(word) for word in words]


def _integers(entries: object) -> NDArray[np.integer]:
    """Convert to a flat integer array, never rounding or wrapping a value."""
    if isinstance(entries, Solution):
        return entries._entries
    if isinstance(entries, str):
        entries = _parse(entries)
    if isinstance(entries, np.ndarray):
        if entries.ndim != 1 or entries.dtype.kind not in "iu" or np.ma.is_masked(entries):
            raise InputError(
                f"expected a flat array of integers, not {entries.dtype} of shape {entries.shape}"
            )
        return np.array(entries)
    if type(entries).__module__.startswith("pyvrp"):
        raise InputError("convert a PyVRP solution with Solution.from_pyvrp(solution, data)")
    if not isinstance(entries, Sequence) or isinstance(entries, bytes):
        raise InputError(f"expected a list, tuple, array or text, not {type(entries).__name__}")
    if set(map(type, entries)) != {int}:
        for index, value in enumerate(entries):
            if isinstance(value, bool) or not isinstance(value, Integral):
                hint = "; use Solution.from_routes for routes" if _is_ordered(value) else ""
                raise InputError(f"index {index} holds {excerpt(value)}, not an integer{hint}")
        entries = list(map(operator.index, entries))
    try:
        return np.fromiter(entries, np.int64, len(entries))
    except OverflowError:
        index = max(range(len(entries)), key=lambda i: abs(entries[i]))
        raise InputError(f"index {index} holds a number too large to be a customer") from None


def _count_customers(values: NDArray[np.integer]) -> int:
    """Return nc, or say why `values` is not a solution."""
    if len(values) > MAX_ENTRIES:
        raise InputError(f"{len(values):,} entries; the limit is {MAX_ENTRIES:,}")
    nc = int(np.count_nonzero(values))
    if nc == 0:
        raise InputError("no customer; a solution needs at least one, as in '0 1 0'")
    for index, verb in ((0, "starts"), (-1, "ends")):
        if values[index] != 0:
            raise InputError(f"a solution starts and ends with 0; this {verb} with {values[index]}")
    # On a short array, argmin and argmax take a fraction of the time of min and max.
    if values[values.argmin()] < 0:
        raise InputError(f"index {values.argmin()} holds {values.min()}, a negative number")
    in_range = values[values.argmax()] <= nc
    if in_range and np.count_nonzero(np.bincount(values.astype(np.intp))) == nc + 1:
        return nc
    customers, counts = np.unique(values[values != 0], return_counts=True)
    missing = np.setdiff1d(np.arange(1, nc + 1), customers[customers <= nc].astype(np.intp))[0]
    if counts.max() > 1:
        repeated = customers[np.argmax(counts > 1)]
        i, j = np.flatnonzero(values == repeated)[:2]
        cause = f"customer {repeated} is repeated (indices {i} and {j})"
    else:
        cause = f"customer {values.max()} (index {values.argmax()}) is outside 1..{nc}"
    raise InputError(f"{cause} and customer {missing} is missing")
