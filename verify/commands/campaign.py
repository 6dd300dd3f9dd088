"""What `exhaustive` and `random` share: run, checkpoint, judge, report."""

import re
import shlex
import zlib
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hffavrp.console import Exit, announce_compilation, json_option, note, print_table
from hffavrp.errors import InputError
from verify.commands.common import (
    jobs_option,
    out_option,
    progress_bar,
    publish,
)
from verify.commands.dry_run import dry_run_option
from verify.commands.subject import options, subject_options

if TYPE_CHECKING:
    from verify.campaigns.base import Campaign
    from verify.result import Result

strict_option = click.option(
    "--strict", is_flag=True, help="Exit 1 if any claim is refuted, max-order included."
)
campaign_options = options(
    subject_options,
    click.option("--fail-fast", is_flag=True, help="Stop at the subject's first counterexample."),
    strict_option,
    dry_run_option,
    click.option(
        "--resume", is_flag=True, help="Carry on from the checkpoint of the same command."
    ),
    jobs_option,
    click.option(
        "--scheduler",
        metavar="tcp://HOST:PORT",
        help="Run on this Dask cluster. A scheduler runs any code sent to it.",
    ),
    out_option,
    json_option,
)


def report_name(stem: str, algorithm: str | None, command: str | None, **flags: bool) -> str:
    """A file name that differs between runs whose reports differ."""
    subject = "" if algorithm == "on-hold" else algorithm or command or ""
    slug = re.sub(r"[^A-Za-z0-9_]+", "-", subject.rpartition("/")[2]).strip("-")[-40:]
    if "/" in subject or " " in subject:  # What the slug dropped may be what tells two apart.
        slug += f"-{zlib.crc32(subject.encode(errors='replace')) & 0xFFFF:04x}"
    chosen = [flag.replace("_", "-") for flag, given in flags.items() if given]
    return "-".join(filter(None, [stem, slug, *chosen]))


def conduct(
    campaign: "Campaign",
    name: str,
    *,
    strict: bool,
    resume: bool,
    jobs: int,
    scheduler: str | None,
    out: Path,
    as_json: bool,
) -> Exit:
    from verify.campaigns.checkpoint import Checkpoint
    from verify.campaigns.cluster import cluster_workers
    from verify.campaigns.runner import Progress, local_workers, run_shards
    from verify.judge import judge
    from verify.report.campaign import render

    announce_compilation()
    with campaign.subject as subject:
        fingerprint = subject.fingerprint()
        checkpoint = Checkpoint(out / f"{name}.checkpoint", campaign, fingerprint)
        total = sum(shard.weight for shard in campaign.shards())
        workers = cluster_workers(scheduler, fingerprint) if scheduler else local_workers(jobs)
        with workers as pool:
            start = checkpoint.begin(resume=resume)
            try:
                with progress_bar(f"verify {campaign.kind}", total) as advance:

                    def watch(progress: Progress, weight: int) -> None:
                        checkpoint.update(progress)
                        advance(weight)

                    tally = run_shards(campaign, pool, start, watch)
            except InputError:
                checkpoint.discard_if_empty()
                raise
            except BaseException:
                with suppress(InputError):
                    checkpoint.save()
                    note("Progress is saved: the same command with --resume carries on.")
                raise
    checkpoint.save()
    result = judge(campaign, tally)
    markdown = render(result)
    if not as_json:
        _summarise(result)
    publish(out, name, markdown, result.to_json(), as_json=as_json)
    checkpoint.path.unlink(missing_ok=True)
    return result.status(strict=strict)


def _summarise(result: "Result") -> None:
    from verify.report.campaign import caveat, error_rows, headline

    click.echo(headline(result, result.subject.name) + "\n")
    claims = [[name, f.verdict, f.basis] for name, f in result.claims.items()]
    print_table(["Claim", "Verdict", "Evidence"], claims)
    if len(result.algorithms) > 1:
        click.echo()
        print_table(["Algorithm", "Wrong", "Share"], [row[:3] for row in error_rows(result)])
    for case in result.algorithms[result.subject.name].counterexamples()[:1]:
        click.echo(f"\n{case.summary()}")
        if len(case.solutions[0]) <= 60:
            click.echo(f"{case.listing()}\nReplay: {shlex.join(case.replays()[0])}")
    click.echo(f"\n{caveat(result)}".rstrip(), nl=True)
    click.echo(f"Scope: {result.scope}")
