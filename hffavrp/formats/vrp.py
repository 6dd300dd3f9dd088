"""Read a CVRPLIB, VRPLIB or LKH `.vrp` file."""

from pathlib import Path

from hffavrp.formats import fleet, weights
from hffavrp.formats.text import NUMBER, FilePath, Line, printable, read_lines
from hffavrp.formats.tsplib import Field, read_fields
from hffavrp.instance import Instance

_KEYWORDS = {
    *("TYPE", "DIMENSION", "DEMAND_SECTION", "DEPOT_SECTION", "DEPOT"),
    *fleet.KEYWORDS,
    *weights.KEYWORDS,
}
_HARMLESS = {"NAME", "COMMENT", "DISPLAY_DATA_SECTION", "BEST_KNOWN", "OPTIMAL_VALUE"}
_TYPES = {"CVRP", "ACVRP", "VRP", "AVRP", "HVRP", "HFVRP", "HFFVRP", "HFFAVRP", "HFF-AVRP"}


def read_instance(path: FilePath) -> Instance:
    """Read an instance in the TSPLIB syntax, with one depot and any of three kinds of fleet.

    Raises
    ------
    InputError
        If the file is not such an instance. The message names the file, the line and the cause.
    """
    lines = read_lines(path)
    file = Line(lines[0].source)
    fields = read_fields(lines, _KEYWORDS)
    if "DEMAND_SECTION" not in fields:
        mistaken = "TOUR_SECTION" in fields or lines[0].text.lower().startswith(("route", "0", "["))
        hint = "; this looks like a solution, not an instance" if mistaken else ""
        raise file.error(f"no DEMAND_SECTION{hint}")

    section = fields["DEMAND_SECTION"]
    if dimension := fields.get("DIMENSION"):
        n = dimension.whole()
        reason = f"DIMENSION on line {dimension.line.number} is {n}"
    else:
        n = len(section.rows)
        reason = f"DEMAND_SECTION lists {n} nodes"
    rows = section.table("node", n, reason, width=1)
    if n < 2:
        raise section.line.error("an instance needs a depot and at least one customer")
    demands = [row.whole(word, "a demand") for row, (word,) in rows]
    depot = _depot(fields, n)
    if demands[depot - 1]:
        raise rows[depot - 1][0].error(
            f"node {depot} is the depot, but has a demand of {demands[depot - 1]}; "
            "make that 0, or name the true depot in DEPOT_SECTION"
        )

    customers = [node for node in range(n) if node != depot - 1]
    lengths, symmetric, rule = weights.read_weights(file, fields, [depot - 1, *customers], reason)
    vehicles, nv = fleet.read_fleet(file, fields)
    capacities, unit_costs, fixed_costs = zip(*vehicles, strict=True)
    # The literature on heterogeneous fleets does not round, whatever TSPLIB says of EUC_2D.
    priced = set(unit_costs) != {1} or any(fixed_costs)
    return Instance(
        name=printable(_text(fields.get("NAME")) or Path(path).stem),
        demands=tuple(demands[node] for node in customers),
        capacities=capacities,
        unit_costs=unit_costs,
        fixed_costs=fixed_costs,
        nv=nv,
        depot=depot,
        rule="unrounded" if priced else rule,
        symmetric=symmetric,
        ignored=_ignored(fields),
        _lengths=lengths,
        _points=weights.read_drawing(fields, [depot - 1, *customers], reason),
    )


def _depot(fields: dict[str, Field], n: int) -> int:
    named = (fields[key] for key in ("DEPOT_SECTION", "DEPOT") if key in fields)
    depots = [depot for field in named for depot in field.terminated("the depot")]
    for row, node in depots:
        if not 1 <= node <= n:
            raise row.error(f"the depot is node {node}, outside 1..{n}")
        if node != depots[0][1]:
            raise row.error(f"node {node} is a second depot; the model has one")
    return depots[0][1] if depots else 1


def _ignored(fields: dict[str, Field]) -> tuple[str, ...]:
    """What may change cost or feasibility, but was not read: any other keyword with numbers."""
    keys = [
        key
        for key, field in fields.items()
        if key not in _KEYWORDS | _HARMLESS and any(NUMBER.fullmatch(w) for _, w in field.words())
    ]
    kind = printable(_text(fields.get("TYPE")).upper())
    return (*([f"TYPE {kind}"] if kind and kind not in _TYPES else []), *keys)


def _text(field: Field | None) -> str:
    return field.rows[0].text.strip('"') if field and field.rows else ""
