"""What `exhaustive` and `random` share: run, checkpoint, judge, report."""

import re
import shlex
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hffavrp.commands.console import Exit, announce_compilation, json_option, note, print_table
from hffavrp.commands.operator import chosen_metric
from hffavrp.distances.metric import Metric
from hffavrp.errors import InputError
from hffavrp.machine.cores import cores
from hffavrp.model.kinds import Kinds
from verify.commands.common import (
    jobs_option,
    options,
    out_option,
    progress_bar,
    publish,
    require_report_writable,
    strict_option,
)
from verify.commands.dry_run import dry_run_option
from verify.commands.subject import choose_subject, is_foreign, subject_options
from verify.operators import operator_of
from verify.terms.verdict import Verdict

if TYPE_CHECKING:
    from verify.campaigns.base import Campaign
    from verify.judging.result import Result

EXITS = {Verdict.REFUTED: Exit.REFUTED, Verdict.INCONCLUSIVE: Exit.INCONCLUSIVE}
_COLOURS = {"holds": "green", "refuted": "red", "inconclusive": "yellow"}

campaign_options = options(
    subject_options,
    click.option(
        "--only", is_flag=True, help="Of the built-in algorithms, run the subject and exact alone."
    ),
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


@dataclass(frozen=True)
class Run:
    """The values of `campaign_options`."""

    operator: str
    kinds: Kinds
    reversible: bool | None
    algorithm: str | None
    command: str | None
    routes: bool
    timeout: float
    solver_seconds: float
    only: bool
    fail_fast: bool
    strict: bool
    dry_run: bool
    resume: bool
    jobs: int | None
    scheduler: str | None
    out: Path
    as_json: bool

    def __post_init__(self) -> None:
        is_foreign(self.metric, self.algorithm, self.command, self.routes)  # Refuses a bad subject.

    @property
    def metric(self) -> Metric:
        return chosen_metric(self.operator, self.kinds, self.reversible)

    @property
    def foreign(self) -> bool:
        return is_foreign(self.metric, self.algorithm, self.command, self.routes)

    @property
    def algorithms(self) -> int:
        """How many built-in algorithms run."""
        built_in = len(self.metric.methods)
        return 0 if self.foreign else min(2, built_in) if self.only else built_in

    @property
    def narrowed(self) -> bool:
        """Whether `--only` leaves any algorithm out."""
        return self.only and self.algorithms > 1

    def check(self) -> tuple[str, ...]:
        """The options that name the operator and the subject, as the user gave them."""
        named = {"--algorithm": self.algorithm, "--command": self.command}
        words = (word for flag, value in named.items() if value for word in (flag, value))
        return *self.metric.flags(), *words, *(["--routes"] if self.routes else [])

    def vehicles(self, nv: range | None) -> range | None:
        """The range of `--nv`, which a list of kinds fixes."""
        if (n := self.metric.fleet) is None:
            return nv
        if nv not in (None, range(n, n + 1)):
            raise InputError(f"--kinds labels {n} vehicles, so --nv must be {n} or absent")
        return range(n, n + 1)

    def report_name(self, stem: str) -> str:
        """A writable name that tells the reports of different subjects apart."""
        metric = self.metric
        subject = "" if self.algorithm == metric.default else self.algorithm or self.command or ""
        slug = re.sub(r"[^A-Za-z0-9_]+", "-", subject.rpartition("/")[2]).strip("-")[-40:]
        if "/" in subject or " " in subject:  # What the slug dropped may be what tells two apart.
            slug += f"-{zlib.crc32(subject.encode(errors='replace')) & 0xFFFF:04x}"
        parts = [stem, operator_slug(metric), slug, "routes" if self.routes else ""]
        parts += ["only" if self.narrowed else "", "fail-fast" if self.fail_fast else ""]
        name = "-".join(filter(None, parts))
        require_report_writable(self.out, name)
        return name

    def settings(self) -> dict[str, Any]:
        """The arguments that every Campaign takes."""
        announce_compilation()
        operator = operator_of(self.metric)
        return {
            "operator": operator,
            "subject": choose_subject(
                operator, self.algorithm, self.command, self.timeout, self.routes
            ),
            "only": self.narrowed,
            "fail_fast": self.fail_fast,
            "solver_seconds": self.solver_seconds,
        }


def operator_slug(metric: Metric) -> str:
    """How a file name spells an operator and its variant. The exchange goes without saying."""
    kinds = "identical" if metric.kinds else ""
    if metric.fleet:
        numbers = "-".join(str(k + 1) for k in metric.kind_numbers(metric.fleet))
        kinds = f"kinds{numbers if len(numbers) <= 40 else zlib.crc32(numbers.encode())}"
    parts = [*metric.flags()[1:2], kinds, "reversible" if metric.reversible else ""]
    return "-".join(filter(None, parts))


def conduct(campaign: "Campaign", name: str, run: Run, limits: Sequence[str] = ()) -> Exit:
    """`limits` are the options that a rerun needs in order not to be refused."""
    from verify.campaigns.cluster import cluster_workers
    from verify.campaigns.runner import Progress, local_workers, run_shards
    from verify.commands.checkpoint import Checkpoint
    from verify.judging.judge import judge
    from verify.reports.campaign import render
    from verify.subjects.foreign import Foreign

    with campaign.subject as subject:
        fingerprint = subject.fingerprint()
        checkpoint = Checkpoint(run.out / f"{name}.checkpoint", campaign, fingerprint)
        workers = local_workers(run.jobs or cores())
        if run.scheduler is not None:
            workers = cluster_workers(run.scheduler, fingerprint)
        with workers as pool:
            start = checkpoint.begin(resume=run.resume)
            campaign = checkpoint.campaign
            if isinstance(subject, Foreign):
                subject.resumed = bool(start.done or start.ahead)
            total = sum(shard.weight for shard in campaign.shards())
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
                    note("Progress is saved, for the same command with --resume.")
                raise
    checkpoint.save()
    for lapse in subject.lapses if isinstance(subject, Foreign) else ():
        note(f"Note: this happened once, and not when the subject was asked again: {lapse}")
    if run.foreign and tally.refutes(subject.name):
        note("Found a counterexample; shrinking it. If you stop now, --resume starts from here.")
    result = replace(judge(campaign, tally), arguments=[*campaign.arguments(), *limits])
    for found in result.algorithms.values():
        for case in found.counterexamples():
            case.file_if_large(run.out / "counterexamples")
    summarise = partial(_summarise, result)
    publish(run.out, name, render(result), result.to_json(), summarise, as_json=run.as_json)
    checkpoint.path.unlink(missing_ok=True)
    return EXITS.get(result.outcome(strict=run.strict), Exit.OK)


def _summarise(result: "Result") -> None:
    from verify.reports import summary

    click.echo(summary.headline(result) + "\n")
    verdicts = summary.verdicts(result)
    width = max(len(claim) for claim, _ in verdicts)
    for claim, verdict in verdicts:
        colour = _COLOURS.get(verdict.partition(":")[0])
        click.echo(f"{claim:<{width}}   {click.style(verdict, colour)}")
    for case in result.algorithms[result.subject.name].counterexamples()[:1]:
        click.echo(f"\n{case.summary()}")
        click.echo(f"{case.listing()}\nReplay: {shlex.join(case.replays()[0])}")
    notes = summary.caveats(result)
    if len(result.algorithms) > 1:
        click.echo()
        rows = [row[:3] for row in summary.error_rows(result)]
        print_table(["Algorithm", "Wrong pairs", "Share"], rows)
        notes = summary.footnotes(result) + notes
    for paragraph in notes:
        click.echo("\n" + paragraph.replace(". ", ".\n"))  # Options to copy stay on one line.
    click.echo()
