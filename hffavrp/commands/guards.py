"""What stands between a command and a misleading number or a lost file."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from hffavrp.console import note
from hffavrp.errors import InputError
from hffavrp.instance import Instance
from hffavrp.output import require_writable
from hffavrp.route_order import canonical, count_moved_routes
from hffavrp.solution import Solution


def require_outputs(outputs: Iterable[Path | None], inputs: Sequence[Path | None]) -> None:
    """Refuse an output that cannot be written or that is, under any name, one of the inputs."""
    for output in filter(None, outputs):
        require_writable(output)
        for source in filter(None, inputs):
            # `realpath` as in `write_atomically`: it also sees through "absent/../input".
            target = os.path.realpath(output)
            if os.path.exists(target) and os.path.exists(source) and source.samefile(target):
                raise InputError(f"cannot write {output}: it is the input {source}")


def ordered(
    solutions: Sequence[Solution], instance: Instance | None, make_canonical: bool
) -> list[Solution]:
    """The solutions in canonical order if that is asked for; otherwise, a hint where it matters."""
    if make_canonical:
        if instance is None:
            note("Note: without --instance, --canonical takes all vehicles to be identical.")
        return [canonical(solution, instance) for solution in solutions]
    hint_at_canonical(solutions, instance)
    return list(solutions)


def hint_at_canonical(solutions: Sequence[Solution], instance: Instance | None) -> None:
    if moved := count_moved_routes(solutions, instance):
        routes = "1 shared route sits" if moved == 1 else f"{moved:,} shared routes sit"
        case = "Those vehicles are identical;" if instance else "If the vehicles are identical,"
        note(f"Hint: {routes} in different vehicle slots. {case} --canonical ignores their order.")
