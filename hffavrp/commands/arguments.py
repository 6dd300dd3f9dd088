"""Load what a command line names, and say on standard error what had to be assumed."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from hffavrp.commands.console import note
from hffavrp.commands.doubts import voice
from hffavrp.errors import InputError
from hffavrp.formats.notation import read_notation
from hffavrp.formats.routes import Loaded, Stated
from hffavrp.formats.solution_file import parse, parse_one
from hffavrp.formats.text import Line, printable, read_lines
from hffavrp.formats.vrp import read_instance
from hffavrp.instance import Instance
from hffavrp.solution import Solution, of_one_size, require_room, require_same_size

_ROUTES = re.compile(r"\s*(\[\s*\[|\{)")  # A literal in JSON.


def pair_of(a: str, b: str, instance: Instance | None) -> tuple[Solution, Solution]:
    """Two solutions of one size from two arguments, each a literal or a file."""
    first, second = loaded_pair(a, b, instance)
    return first.solution, second.solution


def loaded_pair(a: str, b: str, instance: Instance | None) -> list[Loaded]:
    """As `pair_of`, with labels and costs. Two in the paper's notation must agree in size."""
    found = [_read(a, "the first solution", instance), _read(b, "the second solution", instance)]
    first, second = _judged(found, instance)
    if all(_is_literal(word) and not _ROUTES.match(word) for word in (a, b)):
        require_same_size(first.solution, second.solution, first.label, second.label)
    return padded([first, second], instance)


def load_one(argument: str, name: str, instance: Instance | None) -> Loaded:
    """One solution from a file, or from a literal that messages call `name`."""
    return _judged([_read(argument, name, instance)], instance)[0]


def load_many(
    paths: Sequence[Path],
    instance: Instance | None,
    limit: int,
    require_size: Callable[[int, int, int], None] = lambda count, nc, nv: None,
) -> list[Loaded]:
    """Every solution of some files, at one size, labelled by file name or, if two clash, path.

    The limits, and any that `require_size` adds, are checked as each solution is read. None is
    costed or padded until all have passed.
    """
    distinct = len({path.name for path in paths}) == len(set(paths))
    found: list[tuple[str, Stated]] = []
    nc, nv = 0, (instance.nv if instance else None) or 1
    for path in paths:
        label, held = printable(path.name if distinct else str(path)), []
        for stated in parse(read_lines(path), instance):
            held.append(stated)
            count = len(found) + len(held)
            nc, nv = nc or stated.solution.nc, max(nv, stated.solution.nv)
            if count > limit:
                raise InputError(f"{label} brings the solutions past the limit of {limit:,}")
            try:
                require_size(count, nc, nv)
                require_room(count, nc, nv)
            except InputError as error:
                raise InputError(f"{error}. Reading stopped in {label}") from None
        found += [(f"{label}:{k}" if len(held) > 1 else label, s) for k, s in enumerate(held, 1)]
    return padded(_judged(found, instance), instance)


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
    solutions = of_one_size([item[:2] for item in loaded], instance.nv if instance else None)
    nv = solutions[0].nv
    if short := [item for item in loaded if item.solution.nv < nv]:
        others = f" and {len(short) - 1} more" if len(short) > 1 else ""
        note(
            f"Note: padded {short[0].label} (nv={short[0].solution.nv}){others} "
            f"with empty routes to nv={nv}."
        )
    return [item._replace(solution=s) for item, s in zip(loaded, solutions, strict=True)]


def _read(argument: str, name: str, instance: Instance | None) -> tuple[str, Stated]:
    if not _is_literal(argument):
        return printable(argument), parse_one(read_lines(argument), instance)
    line = Line(name, 0, argument.strip())
    if _ROUTES.match(line.text):
        return name, parse_one([line._replace(text=" ".join(argument.split()))], instance)
    solution = read_notation(line, instance)
    short = instance and instance.nv and solution.nv < instance.nv
    return name, Stated(solution, numbering="order" if short else "vehicles")


def _judged(found: list[tuple[str, Stated]], instance: Instance | None) -> list[Loaded]:
    """Every way in passes here, so that every command voices the same doubts."""
    voice(found, instance)
    return [Loaded(label, stated.solution, stated.cost) for label, stated in found]


def _is_literal(argument: str) -> bool:
    """Whether an argument is meant as a solution, if perhaps a mistyped one, and not as a path."""
    starts_like_one = re.match(r"\s*([(\[{]|[-+]?\d+([\s,;]|$)|$)", argument)
    ends_like_a_file = re.search(r"\.[A-Za-z]\w*$", argument)
    return bool(starts_like_one) and not ends_like_a_file and not os.path.exists(argument)
