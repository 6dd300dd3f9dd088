"""What stands between a command and a misleading number."""

from collections.abc import Sequence

from hffavrp.commands.console import note
from hffavrp.instance import Instance
from hffavrp.model.route_order import canonical, count_moved_routes
from hffavrp.solution import Solution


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
