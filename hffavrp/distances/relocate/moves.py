"""A shortest list of relocations, and the prices that prove it shortest."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hffavrp.distances.relocate import Relocate, kind_numbers
from hffavrp.solution import Entries, Solution, SolutionLike, as_pair, entries_of


class Move(NamedTuple):
    """Take `customer` out of a route, then insert it so that it stands at `to_position`."""

    customer: int
    from_route: int
    from_position: int
    to_route: int
    to_position: int


class Match(NamedTuple):
    """The route of the second solution that a route becomes, and whether backwards."""

    route: int
    reversed: bool


class Relocations(NamedTuple):
    moves: list[Move]
    matches: list[Match]


def relocations(a: SolutionLike, b: SolutionLike, op: Relocate) -> Relocations:
    """A shortest list of moves from `a` to `b`, and which route becomes which.

    Routes and positions count from 0, in the numbers and directions of `a`. Apply the moves in
    order; route k is then route `matches[k].route` of `b`, backwards if `matches[k].reversed`.

    Of the equally short answers, this one leaves the most vehicles in their own slots. It reverses
    a route only if that saves a move.

    >>> moves, matches = relocations("0 1 2 3 0 4 5 0", "0 4 3 5 0 1 2 0", Relocate("identical"))
    >>> moves
    [Move(customer=3, from_route=0, from_position=2, to_route=1, to_position=1)]
    >>> matches
    [Match(route=1, reversed=False), Match(route=0, reversed=False)]
    """
    first, second = as_pair(a, b)
    routes, goals = first.routes, second.routes
    matches, targets, kept = [], [], set()
    for route, partner in zip(routes, _partners(first, second, op), strict=True):
        goal = goals[partner]
        forward = _common(route, goal)
        backward = _common(route, goal[::-1]) if op.reversible else []
        turned = len(backward) > len(forward)
        matches.append(Match(partner, turned))
        targets.append(goal[::-1] if turned else goal)
        kept.update(backward if turned else forward)
    return Relocations(list(_moves(routes, targets, kept)), matches)


def prices(a: SolutionLike, b: SolutionLike, op: Relocate) -> tuple[list[int], list[int]]:
    """A number for each route of `a` and of `b`, which together bound the customers that can stay.

    None is negative. Those of two routes of one kind, one from each solution, add up to at least
    their longest common subsequence. All of them add up to nc less the distance.

    >>> prices("0 1 2 3 0 4 5 0", "0 4 3 5 0 1 2 0", Relocate("identical"))
    ([0, 0], [2, 2])
    """
    first, second = as_pair(a, b)
    work = _solved(first, second, op)
    from hffavrp.distances.relocate.assignment import COLUMN_PRICE, ROW_PRICE

    return work[COLUMN_PRICE, : first.nv].tolist(), work[ROW_PRICE, : first.nv].tolist()


def _solved(a: Solution, b: Solution, op: Relocate) -> Entries:
    """The kernel's workspace after this pair."""
    kind_numbers(op, a.nv)  # A misfit is refused before numba is imported.
    from hffavrp.distances.pairing import ALL
    from hffavrp.distances.relocate.batch import fill

    return fill(op, entries_of(a)[None], entries_of(b)[None], ALL, np.empty(1, np.int64))


def _partners(a: Solution, b: Solution, op: Relocate) -> list[int]:
    """For each route of `a` its route in `b`, with as many in their own slot as can be."""
    solved, nv = _solved(a, b, op), a.nv
    from hffavrp.distances.relocate.assignment import HEIGHT, OWNER, assign
    from hffavrp.distances.relocate.kernel import COLUMN, FIRST, WEIGHT

    # Match again, with a point for an own slot and more than all those points for each customer.
    first = solved[FIRST, : nv + 1].astype(np.int64)
    column, weight = solved[[COLUMN, WEIGHT], : first[-1]].astype(np.int64)
    own = column == np.repeat(np.arange(nv), np.diff(first))
    bonus = np.ones(nv, np.int64)
    bonus[column[own]] += (nv + 1) * weight[own]
    column = np.insert(column, first[:-1], np.arange(nv))
    weight = np.insert((nv + 1) * weight, first[:-1], bonus)
    work = np.empty((HEIGHT, nv), np.int64)
    assign(nv, first + np.arange(nv + 1), column, weight, work)
    partners: list[int] = work[OWNER].tolist()

    # The routes left over share nothing. Pair them within each kind, the empty ones first.
    kinds = kind_numbers(op, nv)

    def in_order(slots: set[int], routes: list[list[int]]) -> list[int]:
        return sorted(slots, key=lambda k: (kinds[k], len(routes[k]), k))

    lonely = in_order({k for k in range(nv) if partners[k] == nv}, a.routes)
    for k, partner in zip(lonely, in_order({*range(nv)} - {*partners}, b.routes), strict=True):
        partners[k] = partner
    return partners


def _common(route: list[int], goal: list[int]) -> list[int]:
    """The customers of a longest common subsequence, last first."""
    place = {customer: i for i, customer in enumerate(route)}
    tails: list[int] = []
    before = {}
    for i in (place[customer] for customer in goal if customer in place):
        length = bisect_left(tails, i)
        before[i] = tails[length - 1] if length else -1
        tails[length : length + 1] = [i]
    common, i = [], tails[-1] if tails else -1
    while i >= 0:
        common.append(route[i])
        i = before[i]
    return common


def _moves(routes: list[list[int]], targets: list[list[int]], kept: set[int]) -> Iterator[Move]:
    """Move each customer that is not kept to just after its predecessor in its target route.

    A route is held as a sorted list of keys, so that bisection finds a position. A customer has
    the key (i, 0) at its first position i, and (i, n > 0) once moved behind the one kept at i.
    """
    home = {c: (k, i) for k, route in enumerate(routes) for i, c in enumerate(route)}
    keys = [[(i, 0) for i in range(len(route))] for route in routes]
    for to_route, target in enumerate(targets):
        anchor = -1
        for n, customer in enumerate(target, 1):
            from_route, i = home[customer]
            if customer in kept:
                anchor = i
                continue
            from_position = bisect_left(keys[from_route], (i, 0))
            del keys[from_route][from_position]
            to_position = bisect_left(keys[to_route], (anchor, n))
            keys[to_route].insert(to_position, (anchor, n))
            yield Move(customer, from_route, from_position, to_route, to_position)
