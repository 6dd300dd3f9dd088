"""BFS alone, for sizes too large to evaluate every pair of."""

import shlex
from collections.abc import Callable
from typing import Any

from hffavrp.presentation import markdown as md
from verify.campaigns.exhaustive import order_holds
from verify.campaigns.search import record
from verify.campaigns.tally import TRUTH, Tally
from verify.judging.judge import refuted_order
from verify.judging.result import FORMAT
from verify.operators.exchange import EXCHANGE
from verify.reports.coverage import layers
from verify.studies.paper.lemmas import layer_sizes
from verify.terms.claims import MAX_ORDER
from verify.terms.limits import SOLVER_SECONDS
from verify.terms.sizes import Size, Sizes
from verify.truth import Inconclusive
from verify.truth.exchange.bfs import search
from verify.truth.table import Table


def survey(sizes: Sizes, jobs: int, advance: Callable[[int], None]) -> dict[str, Any]:
    """The JSON document of a run."""
    tally = Tally()
    found = [_checked(search(*size, jobs=jobs, advance=advance), tally) for size in sizes.all()]
    if tally.total(TRUTH, "undecided"):
        raise Inconclusive("CP-SAT ran out of time on a cross-check")
    order = refuted_order(EXCHANGE, tally, SOLVER_SECONDS)
    order = order or order_holds({Size(s["nc"], s["nv"]): s["diameter"] for s in found})
    return {
        "format": FORMAT,
        "kind": "layers",
        "scope": str(sizes),
        "command": shlex.join(["verify", "layers", *sizes.flags()]),
        "claims": {MAX_ORDER: order.to_json()},
        "oracle_checks": {"cpsat": tally.total(TRUTH, "cpsat")},
        "sizes": found,
    }


def _checked(table: Table, tally: Tally) -> dict[str, Any]:
    size = Size(table.nc, table.nv)
    record(EXCHANGE, [table], 1, SOLVER_SECONDS, tally)
    if table.layer_sizes != layer_sizes(*size):
        raise RuntimeError(f"at {size} BFS and Theorem 3 give different layers")
    layout = {"layer_sizes": table.layer_sizes, "diameter": table.diameter}
    return {**size._asdict(), "solutions": size.solutions, **layout}


def markdown(document: dict[str, Any]) -> str:
    order = document["claims"][MAX_ORDER]
    return md.document(
        f"# Breadth-first search at {document['scope']}",
        f"The maximum neighbourhood order is nc: **{order['verdict']}** at {document['scope']} "
        f"({order['basis']}).",
        layers(document["sizes"]),
        "Layer d holds the solutions at distance d from the start of the search. By symmetry they "
        "number the same from every start. "
        "These numbers equal those that Theorem 3 of docs/proof.md predicts, and CP-SAT "
        f"confirmed {document['oracle_checks']['cpsat']:,} pairs drawn from every layer.",
        "## Reproduce",
        md.block(document["command"], "sh"),
    )
