"""`hffavrp distance`: one pair."""

from typing import Any

from hffavrp.commands.arguments import pair_of
from hffavrp.commands.console import announce_compilation, note, print_json
from hffavrp.commands.guards import Measuring
from hffavrp.distances.measure import distance, exchanges
from hffavrp.distances.relocate.moves import Match, relocations


def run(a: str, b: str, path: bool, as_json: bool, **options: Any) -> None:
    how = Measuring(**options)
    first, second = how.prepare(pair_of(a, b, how.instance))
    announce_compilation()
    value = distance(first, second, how.method, operator=how.operator)
    document = {"format": 1, "distance": value, **how.to_json(first.nc, first.nv)}
    steps: list[Any] = []
    remark = ""
    if path:
        document |= {"a": list(first), "b": list(second)}
        if how.operator:
            steps, matches = relocations(first, second, how.operator)
            document["moves"] = [move._asdict() for move in steps]
            document["matches"] = [match._asdict() for match in matches]
            remark = _renumbering(matches)
        else:
            document["exchanges"] = steps = exchanges(first, second, how.method)
            remark = f"the exchanges lead from {first} to {second}" if how.canonical else ""
    if as_json:
        print_json(document)
        return
    if remark:
        note(f"Note: {remark}")
    print("\n".join([str(value), *(" ".join(map(str, step)) for step in steps)]))


def _renumbering(matches: list[Match]) -> str:
    """What is left to do, for free, after the moves."""
    changes = ", ".join(
        f"{k} is {route}{' reversed' if backwards else ''}"
        for k, (route, backwards) in enumerate(matches)
        if route != k or backwards
    )
    return changes and f"after the moves, these routes of A are routes of B: {changes}."
