"""A comparison as plain text."""

import textwrap
from collections.abc import Sequence

from hffavrp.diff.changes import Account, Changes, Costing, RoutePair
from hffavrp.model.evaluation import shown
from hffavrp.presentation.wording import counted, feasible


def headline(changes: Changes) -> str:
    same = sum(pair.same for pair in changes.pairs)
    return (
        f"Customers to move: {len(changes.moved):,} of {changes.a.nc:,}. "
        f"Routes: {same:,} the same, {len(changes.pairs) - same:,} changed."
    )


def as_text(changes: Changes) -> str:
    costing = changes.costing
    parts = [f"{headline(changes)}\nHere {changes.operator.variant_in_words()}."]
    parts[0] += across_kinds(changes)
    if costing:
        parts.append(_totals(costing))
    if same := [f"{p.a}={_route_of_b(p)}" for p in changes.pairs if p.same]:
        parts.append(_listed("Same routes, as A=B", same))
    if handed_over := [f"{k}={m}" for k, m in changes.handed_over]:
        other = "vehicle" if changes.operator.kinds is None else "kind of vehicle"
        parts.append(_listed(f"Same routes on another {other}, so moved whole", handed_over))
    if changed := [pair for pair in changes.pairs if not pair.same]:
        header = ["A", "B", "Stay", "Out", "In"]
        header += ["Load in A", "Load in B", "Load change", "Cost change"] if costing else []
        parts.append(_table("Changed routes", header, [_changes(p, costing) for p in changed]))
        parts.append(_moves(changes, {pair.b: pair.a for pair in changed}))
    return "\n\n".join(parts)


def _moves(changes: Changes, match_in_a: dict[int, int]) -> str:
    header = ["Customer", "From, in A", "To, in B"]
    rows = [
        [moved.customer, *(f"route {at.route}, stop {at.stop}" for at in moved[1:])]
        for moved in changes.moved
    ]
    # Or a move from route 2 of A to route 2 of B, which is another route, would read as none.
    if any(a != b for b, a in match_in_a.items()):
        header.append("Its match in A")
        for row, moved in zip(rows, changes.moved, strict=True):
            row.append(f"route {match_in_a[moved.target.route]}")
    return _table("Moves", header, rows)


def across_kinds(changes: Changes) -> str:
    """Such customers count even if they keep their neighbours, which is easy to overlook."""
    kinds = changes.operator.kind_numbers(changes.a.nv)
    count = sum(kinds[m.source.route - 1] != kinds[m.target.route - 1] for m in changes.moved)
    if not count or len(set(kinds)) == len(kinds):
        return ""
    return f" Moves to another kind of vehicle: {count:,}."


def _totals(costing: Costing) -> str:
    a, b = costing.a, costing.b
    change = _signed(b.cost - a.cost, costing)
    share = f" ({(b.cost - a.cost) / a.cost:+.3%})" if a.cost and change != "0" else ""
    return (
        f"Cost: {shown(a.cost)} in A, {shown(b.cost)} in B, change {change}{share}, "
        f"by the rule {costing.rule}.\n"
        f"{feasible(costing.instance, 'Feasible')}: A {_verdict(a)}, B {_verdict(b)}."
    )


def _verdict(account: Account) -> str:
    loads = enumerate(zip(account.loads, account.capacities, strict=True), 1)
    over = [str(k) for k, (load, capacity) in loads if load > capacity]
    listed = ", ".join(over[:10]) + (", ..." if over[10:] else "")
    return f"no ({counted(len(over), 'route')} overloaded: {listed})" if over else "yes"


def _changes(pair: RoutePair, costing: Costing | None) -> list[object]:
    leaving, coming = len(pair.before) - pair.kept, len(pair.after) - pair.kept
    row: list[object] = [pair.a, _route_of_b(pair), pair.kept, leaving, coming]
    if costing:
        a, b, k, m = costing.a, costing.b, pair.a - 1, pair.b - 1
        row += [f"{a.loads[k]}/{a.capacities[k]}", f"{b.loads[m]}/{b.capacities[m]}"]
        gain = b.loads[m] - a.loads[k]
        row += [f"{gain:+}" if gain else "0", _signed(b.costs[m] - a.costs[k], costing)]
    return row


def _signed(change: float, costing: Costing) -> str:
    """A change of cost, to as many decimals as the totals are shown with."""
    totals = (f"{shown(account.cost):f}".rstrip("0") for account in (costing.a, costing.b))
    decimals = max(len(total.partition(".")[2]) for total in totals)
    if abs(change - round(change)) > 1e-6:
        decimals = max(2, decimals)
    return f"{change:+.{decimals}f}" if round(change, decimals) else "0"


def _route_of_b(pair: RoutePair) -> str:
    return f"{pair.b}{'(reversed)' if pair.reversed else ''}"


def _listed(title: str, items: Sequence[str]) -> str:
    return f"{title}\n" + textwrap.fill(
        " ".join(items), 100, initial_indent="  ", subsequent_indent="  "
    )


def _table(title: str, header: list[str], rows: Sequence[Sequence[object]]) -> str:
    cells = [header, *(list(map(str, row)) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
    return "\n  ".join([title, *lines])
