"""Load what a command line names, and say on standard error what had to be assumed."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from hffavrp.commands.console import note
from hffavrp.errors import InputError
from hffavrp.formats.notation import read_notation
from hffavrp.formats.routes import Loaded, Stated
from hffavrp.formats.solution_file import is_tour, parse, parse_one
from hffavrp.formats.text import Line, printable, read_lines
from hffavrp.formats.vrp import read_instance
from hffavrp.instance import Instance
from hffavrp.model.evaluation import agrees, choose_rule
from hffavrp.solution import Solution, require_same_size

MAX_PADDED_ENTRIES = 10**8


def load_pair(a: str, b: str, instance_path: Path | None = None) -> tuple[Solution, Solution]:
    """Two solutions of one size from two arguments, each a literal or a file."""
    return pair_of(a, b, read_instance(instance_path) if instance_path else None)


def pair_of(a: str, b: str, instance: Instance | None) -> tuple[Solution, Solution]:
    """As `load_pair`. Two literals must agree in size: a literal spells out its fleet."""
    pair = [
        load_one(a, "the first solution", instance),
        load_one(b, "the second solution", instance),
    ]
    if _is_literal(a) and _is_literal(b):
        require_same_size(pair[0].solution, pair[1].solution, pair[0].label, pair[1].label)
    first, second = padded(pair, instance)
    return first.solution, second.solution


def load_one(argument: str, name: str, instance: Instance | None) -> Loaded:
    """One solution from a file, or from a literal that messages call `name`."""
    if not _is_literal(argument):
        return Loaded(printable(argument), *_from_file(argument, instance, one=True)[0])
    line = Line(name, 0, argument.strip())
    if re.match(r"\[\s*\[|\{", line.text):
        return Loaded(name, *parse_one([line._replace(text=" ".join(argument.split()))], instance))
    return Loaded(name, read_notation(line, instance), None)


def load_many(paths: Sequence[Path], instance: Instance | None, limit: int) -> list[Loaded]:
    """Every solution of some files, at one size, labelled by file name or, if two clash, path."""
    distinct = len({path.name for path in paths}) == len(set(paths))
    loaded: list[Loaded] = []
    for path in paths:
        label = printable(path.name if distinct else str(path))
        found = _from_file(path, instance, one=False)
        for k, stated in enumerate(found, 1):
            loaded.append(Loaded(f"{label}:{k}" if len(found) > 1 else label, *stated))
        if len(loaded) > limit:
            raise InputError(f"{label} brings the solutions past the limit of {limit:,}")
    return padded(loaded, instance)


def load_model(path: Path) -> Instance:
    """An instance whose costs and feasibility are about to be used."""
    instance = read_instance(path)
    if instance.ignored:
        note(
            f"Note: {printable(str(path))} has {', '.join(instance.ignored)}, which the model "
            "ignores. Routes return to the depot, and feasible means within capacity."
        )
    return instance


def padded(loaded: Sequence[Loaded], instance: Instance | None) -> list[Loaded]:
    """Add empty routes at the end, up to the fleet or else to the most that any solution has."""
    first = loaded[0]
    for other in loaded:
        if other.solution.nc != first.solution.nc:
            require_same_size(first.solution, other.solution, first.label, other.label)
    nv = (instance and instance.nv) or max(item.solution.nv for item in loaded)
    if len(loaded) * (first.solution.nc + nv + 1) > MAX_PADDED_ENTRIES:
        raise InputError(
            f"{len(loaded):,} solutions with nc={first.solution.nc}, nv={nv} are past the limit "
            f"of {MAX_PADDED_ENTRIES:,} entries in all"
        )
    if short := [item for item in loaded if item.solution.nv < nv]:
        others = f" and {len(short) - 1} more" if len(short) > 1 else ""
        note(
            f"Note: padded {short[0].label} (nv={short[0].solution.nv}){others} "
            f"with empty routes to nv={nv}."
        )
    return [
        item._replace(solution=Solution([*item.solution, *[0] * (nv - item.solution.nv)]))
        if item.solution.nv < nv
        else item
        for item in loaded
    ]


def _from_file(path: str | Path, instance: Instance | None, *, one: bool) -> list[Stated]:
    lines = read_lines(path)
    found = [parse_one(lines, instance)] if one else parse(lines, instance)
    # Any smaller instance reads a tour without an error, with customers taken for depots.
    solution, cost = found[0]
    if instance and cost and is_tour(lines):
        rule = choose_rule(instance, solution, cost)
        if not agrees(instance.cost(solution, rule), cost):
            note(
                f"Warning: {lines[0].source} states a cost of {cost}, which {instance.name} does "
                "not give. If that is not its instance, the tour is misread."
            )
    return found


def _is_literal(argument: str) -> bool:
    """Whether an argument is meant as a solution, if perhaps a mistyped one, and not as a path."""
    starts_like_one = re.match(r"\s*([(\[{]|[-+]?\d+([\s,;]|$)|$)", argument)
    ends_like_a_file = re.search(r"\.[A-Za-z]\w*$", argument)
    return bool(starts_like_one) and not ends_like_a_file and not os.path.exists(argument)
