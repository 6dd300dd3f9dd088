"""`verify layers`."""

import shlex
from pathlib import Path
from typing import Any

import click

from hffavrp import markdown as md
from hffavrp.console import Exit, announce_compilation, json_option, print_table
from hffavrp.cores import cores
from hffavrp.errors import InputError
from verify.campaigns.sizes import Size, estimate, refusal
from verify.commands.campaign import strict_option
from verify.commands.common import (
    jobs_option,
    out_option,
    progress_bar,
    publish,
    require_report_writable,
)
from verify.commands.dry_run import dry_run_option, print_estimate
from verify.commands.exhaustive import chosen_sizes, size_options
from verify.limits import SOLVER_SECONDS
from verify.verdict import Verdict


@click.command()
@size_options
@strict_option
@dry_run_option
@jobs_option
@out_option
@json_option
def layers(
    nc: range | None,
    nv: range | None,
    max_size: int | None,
    max_solutions: int,
    strict: bool,
    dry_run: bool,
    jobs: int | None,
    out: Path,
    as_json: bool,
) -> Exit:
    """Run BFS alone: the solutions at each distance, and the diameter.

    It reaches larger sizes than `exhaustive`, since it evaluates no algorithm.

    \b
    Example:
      verify layers --nc 10 --nv 3
    """
    (sizes, stem), jobs = chosen_sizes(nc, nv, max_size), jobs or cores()
    too_large = refusal(sizes, "none", max_solutions, None)
    if dry_run:
        figures = estimate(sizes.all(), None, jobs)
        return print_estimate(figures, too_large, foreign=False, as_json=as_json)
    if too_large:
        raise InputError(too_large)
    require_report_writable(out, f"layers-{stem}")

    from verify.report.coverage import layers as layer_table

    announce_compilation()
    found = []
    with progress_bar("verify layers", sum(size.solutions for size in sizes.all())) as advance:
        for size in sizes.all():
            found.append(_survey(size, jobs))
            advance(size.solutions)

    off = [f"nc={s['nc']}, nv={s['nv']}" for s in found if s["diameter"] != s["nc"]]
    verdict = Verdict.REFUTED if off else Verdict.HOLDS
    command = shlex.join(["verify", "layers", *sizes.flags()])
    checks = sum(size["cpsat_checks"] for size in found)
    markdown = md.document(
        f"# Breadth-first search at {sizes}",
        f"The maximum neighbourhood order is nc: **{verdict}** at {'; '.join(off) or sizes}.",
        layer_table(found),
        "One search from one solution visits the whole size; by symmetry every solution has the "
        f"same layers. CP-SAT confirmed {checks:,} pairs drawn from every layer.",
        "## Reproduce",
        md.block(command, "sh"),
    )
    if not as_json:
        keys = ["nc", "nv", "solutions", "diameter", "layer_sizes"]
        print_table([key.replace("_", " ") for key in keys], [[s[k] for k in keys] for s in found])
    document = {"format": 1, "kind": "layers", "command": command, "sizes": found}
    document["claims"] = {"max-order": {"verdict": verdict.value}}
    publish(out, f"layers-{stem}", markdown, document, as_json=as_json)
    return Exit.REFUTED if strict and off else Exit.OK


def _survey(size: Size, jobs: int) -> dict[str, Any]:
    from verify.campaigns.survey import cross_check
    from verify.oracles import Inconclusive
    from verify.oracles.bfs import search
    from verify.tally import TRUTH, Tally

    table, tally = search(*size, jobs=jobs), Tally()
    cross_check(table, SOLVER_SECONDS, tally)
    if tally.total(TRUTH, "undecided"):
        raise Inconclusive(f"CP-SAT ran out of time on a cross-check at {size}")
    return {
        **size._asdict(),
        "solutions": size.solutions,
        "layer_sizes": table.layer_sizes,
        "diameter": table.diameter,
        "cpsat_checks": tally.total(TRUTH, "cpsat"),
    }
