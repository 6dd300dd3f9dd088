"""`verify layers`."""

from pathlib import Path

import click

from hffavrp.commands.console import Exit, announce_compilation, json_option, print_table
from hffavrp.errors import InputError
from hffavrp.machine.cores import cores
from verify.commands.common import (
    jobs_option,
    out_option,
    progress_bar,
    publish,
    require_report_writable,
    strict_option,
)
from verify.commands.dry_run import dry_run_option, print_estimate
from verify.commands.exhaustive import chosen_sizes, size_options
from verify.terms.sizes import estimate, refusal
from verify.terms.verdict import Verdict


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

    announce_compilation()
    from verify.studies.layers import markdown, survey

    with progress_bar("verify layers", sum(size.solutions for size in sizes.all())) as advance:
        document = survey(sizes, jobs, advance)

    def summarise() -> None:
        keys = ["nc", "nv", "solutions", "diameter", "layer_sizes"]
        rows = [[size[key] for key in keys] for size in document["sizes"]]
        print_table([key.replace("_", " ") for key in keys], rows)

    publish(out, f"layers-{stem}", markdown(document), document, summarise, as_json=as_json)
    refuted = document["claims"]["max-order"]["verdict"] == Verdict.REFUTED
    return Exit.REFUTED if strict and refuted else Exit.OK
