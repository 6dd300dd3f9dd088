"""Read an LKH `.tour` file: one cycle through the customers, the depot and its copies."""

import re

from hffavrp.formats.remarks import with_data
from hffavrp.formats.routes import Route, Stated, assemble
from hffavrp.formats.text import Line
from hffavrp.formats.tsplib import read_fields
from hffavrp.instance import Instance

_KEYWORDS = ("NAME", "COMMENT", "TYPE", "DIMENSION", "TOUR_SECTION")
# LKH writes "Length = cost", or "Cost = penalty_cost".
_COST = re.compile(r"(?:length|cost)\s*=\s*(?:\d+_)?(\S+)", re.IGNORECASE)


def read_tour(lines: list[Line], instance: Instance | None) -> Stated:
    """Routes go to vehicles 1, 2, ... in the order in which the cycle leaves the depot itself."""
    file = Line(lines[0].source)
    if instance is None:
        raise file.error(
            "a tour does not say which nodes are the depot; give its instance (--instance FILE)"
        )
    fields = read_fields(lines, ("DIMENSION", "TOUR_SECTION"))
    if "TOUR_SECTION" not in fields:
        raise file.error("no TOUR_SECTION")
    section = fields["TOUR_SECTION"]
    visits = section.terminated("a node")
    if {node for _, node in visits} == set(range(len(visits))):  # Numbered from 0.
        visits = [(line, node + 1) for line, node in visits]
    nodes = [node for _, node in visits]
    dimension = fields.get("DIMENSION")
    _require_cycle(section.line, visits, dimension.whole() if dimension else len(nodes))
    if len(nodes) <= instance.nc:
        raise section.line.error(
            f"the tour has {len(nodes)} nodes, fewer than the instance's {instance.nc + 1}"
        )

    start = nodes.index(instance.depot)
    routes: list[Route] = []
    for line, node in visits[start:] + visits[:start]:
        if node == instance.depot or node > instance.nc + 1:
            routes.append(Route(line, len(routes) + 1, []))
        else:
            routes[-1].customers.append(node - (node > instance.depot))
    comments = fields["COMMENT"].rows if "COMMENT" in fields else []
    costs = (row.decimal(m[1], "the cost") for row in comments if (m := _COST.match(row.text)))
    known = (fields[key] for key in _KEYWORDS if key in fields)
    read = {line.number for field in known for line in (field.line, *field.rows)}
    skipped = with_data(line for line in lines if line.number not in read)
    found = assemble(section.line, routes, instance, "none")
    return found._replace(cost=next(costs, None), skipped=skipped, is_tour=True)


def _require_cycle(section: Line, visits: list[tuple[Line, int]], size: int) -> None:
    nodes = {node for _, node in visits}
    missing = next((node for node in range(1, size + 1) if node not in nodes), None)
    lack = f" and node {missing} is missing" if missing else ""
    seen: dict[int, int] = {}
    for line, node in visits:
        if not 1 <= node <= size:
            raise line.error(f"node {node} is outside the tour's DIMENSION, 1..{size}{lack}")
        if node in seen:
            raise line.error(f"node {node} is repeated (first on line {seen[node]}){lack}")
        seen[node] = line.number
    if missing:
        raise section.error(f"DIMENSION is {size}, but the tour has {len(visits)} nodes{lack}")
