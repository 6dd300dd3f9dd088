"""`hffavrp distance`: one pair."""

from pathlib import Path

from hffavrp.commands.arguments import pair_of
from hffavrp.commands.console import announce_compilation, note, print_json
from hffavrp.commands.guards import ordered
from hffavrp.distances.measure import distance, exchanges
from hffavrp.formats.vrp import read_instance


def run(
    a: str,
    b: str,
    *,
    instance_path: Path | None,
    method: str,
    canonical: bool,
    path: bool,
    as_json: bool,
) -> None:
    instance = read_instance(instance_path) if instance_path else None
    first, second = ordered(pair_of(a, b, instance), instance, canonical)
    announce_compilation()
    value = distance(first, second, method)
    steps = exchanges(first, second, method) if path else []
    if as_json:
        document = {"format": 1, "distance": value, "method": method, "canonical": canonical}
        document |= {"nc": first.nc, "nv": first.nv}
        if path:
            document |= {"a": list(first), "b": list(second), "exchanges": steps}
        print_json(document)
        return
    if path and canonical:
        note(f"Note: the exchanges lead from {first} to {second}")
    print("\n".join([str(value), *(f"{i} {j}" for i, j in steps)]))
