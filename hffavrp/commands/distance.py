"""`hffavrp distance`: one pair."""

from pathlib import Path
from typing import Any

from hffavrp.commands.arguments import pair_of
from hffavrp.commands.console import announce_compilation, note, print_json
from hffavrp.commands.guards import as_measured
from hffavrp.commands.operator import Kinds, chosen_operator
from hffavrp.distances.measure import distance, exchanges
from hffavrp.distances.relocate.moves import Match, relocations
from hffavrp.formats.vrp import read_instance
from hffavrp.presentation.wording import variant_as_json


def run(
    a: str,
    b: str,
    *,
    instance_path: Path | None,
    operator: str,
    kinds: Kinds,
    reversible: bool | None,
    method: str,
    canonical: bool,
    path: bool,
    as_json: bool,
) -> None:
    instance = read_instance(instance_path) if instance_path else None
    chosen = chosen_operator(operator, kinds, reversible, instance)
    first, second = as_measured(pair_of(a, b, instance), instance, chosen, method, canonical)
    announce_compilation()
    value = distance(first, second, method, operator=chosen)
    document: dict[str, Any] = {"format": 1, "distance": value, "method": method}
    document |= {"canonical": canonical, "nc": first.nc, "nv": first.nv}
    if chosen:
        document |= {"operator": operator, **variant_as_json(chosen)}
    steps: list[Any] = []
    remark = ""
    if path:
        document |= {"a": list(first), "b": list(second)}
        if chosen:
            steps, matches = relocations(first, second, chosen)
            document["moves"] = [move._asdict() for move in steps]
            document["matches"] = [match._asdict() for match in matches]
            remark = _renumbering(matches)
        else:
            document["exchanges"] = steps = exchanges(first, second, method)
            remark = f"the exchanges lead from {first} to {second}" if canonical else ""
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
