"""Read a plan from a table with one stop a row."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hffavrp.errors import excerpt
from hffavrp.formats import columns
from hffavrp.formats.assembly import assemble_named
from hffavrp.formats.plan import Name, Point, depots_among, name_of
from hffavrp.formats.routes import ONCE, Reading, Route, Stated
from hffavrp.formats.text import NUMBER, Line

# The types of VROOM's steps. A job, a pickup and a delivery may share an id.
_TASKS, _ENDS = ("job", "pickup", "delivery"), ("start", "end")
STEPS = (*_TASKS, *_ENDS, "break")
# What programs and spreadsheets put in a cell that has no value.
_NO_VALUE = re.compile(r"NaN|nan|None|NULL|null|n/a|#?N/A|#[A-Z/0]+[!?]")
_TOTAL = re.compile(r"(sub|grand)?\s?totals?:?", re.IGNORECASE)


class Row(NamedTuple):
    number: int
    cells: list[str]


class _Visit(NamedTuple):
    order: tuple[float, ...]
    row: int
    stop: Name


def read_table(file: Line, table: Sequence[Row], reading: Reading) -> Stated:
    """The first row is the header."""
    header = table[0].cells
    rows, skipped = _body(file, table)
    if not rows:
        raise file.error("the table has a header, but no rows")
    at = columns.roles(file, header, [row.cells for row in rows], reading.columns)
    step = _column_of_steps(header, rows) if header[at["stop"]] == "id" else None
    axes = next((pair for pair in (("lon", "lat"), ("x", "y")) if at.keys() >= {*pair}), ())
    visits: dict[Name, list[_Visit]] = {}
    places: dict[Name, Point] = {}
    ends = []
    for number, cells in rows:
        vehicle, stop = _name(cells[at["vehicle"]]), _name(cells[at["stop"]])
        kind = "job" if step is None else cells[step]
        place = _point([cells[at[axis]] for axis in axes])
        if stop == "" and kind == "job" and (vehicle == "" or _says_more(cells, at)):
            skipped.append(Row(number, cells))
            continue
        if vehicle == "":
            raise file.error(
                f"row {number} gives the stop {excerpt(stop)} no vehicle. Name one in every row, "
                "with no merged cells, and delete the rows of stops that are not served"
            )
        route = visits.setdefault(vehicle, [])
        if kind in _ENDS and place:
            ends.append(place)
        if kind in _TASKS and stop != "":
            stop = stop if kind == "job" else f"{kind} {stop}"
            order = _order(file, number, cells[at["order"]]) if "order" in at else (number,)
            route.append(_Visit(order, number, stop))
            places |= {stop: place} if place else {}

    depots = depots_among((v.stop for route in visits.values() for v in route), reading.depot)
    _require_one_reading(file, visits, depots)
    named = [(name, Route(file, 0, [v.stop for v in sorted(r)])) for name, r in visits.items()]
    found = assemble_named(file, named, reading)
    ends += [places.pop(depot) for depot in depots & places.keys()]
    unread = [name for k, name in enumerate(header) if name and k not in at.values()]
    if "order" not in at and step is None and unread:
        found = found.doubting(
            "no column is known to give the order of the stops, so that of the rows is taken. If "
            f"one of {excerpt(unread, 80)} does, name it 'sequence', or use diff's --columns"
        )
    return found.doubting(_past_midnight(visits))._replace(
        written=found.plan._replace(places=places, depots=ends, geographic="lat" in axes),
        skipped=tuple(Line(f"{file.source}, row {k}", 0, ",".join(c)) for k, c in sorted(skipped)),
        header=tuple(header),
    )


def _body(file: Line, table: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The rows of data, each as wide as the header; and those of totals."""
    header = table[0].cells
    rows, totals = [], []
    for number, cells in table[1:]:
        if cells == header or not "".join(cells).strip("-:=+"):  # A rule, or a new page's header.
            continue
        if _TOTAL.fullmatch(cells[0]):
            totals.append(Row(number, cells))
        elif any(cells[len(header) :]):
            raise file.error(
                f"row {number} has {len(cells)} cells, and the header {len(header)}. Put quotes "
                "around a value that holds the separator"
            )
        else:
            rows.append(Row(number, cells + [""] * (len(header) - len(cells))))
    return rows, totals


def _name(cell: str) -> Name:
    return "" if _NO_VALUE.fullmatch(cell) else name_of(cell)


def _says_more(cells: list[str], at: dict[str, int]) -> bool:
    """A row without a stop names an unused vehicle, unless it holds more or reads as a remark."""
    return sum(map(bool, cells)) > 1 or len(cells[at["vehicle"]].split()) > 2


def _column_of_steps(header: list[str], rows: list[Row]) -> int | None:
    """VROOM's steps, from its JSON or from pyvroom's DataFrame, have a "type" beside the "id"."""
    if "type" not in header:
        return None
    types = {row.cells[header.index("type")] for row in rows}
    return header.index("type") if types <= {*STEPS} else None


def _order(file: Line, row: int, text: str) -> tuple[float, ...]:
    if time := columns.TIME.fullmatch(text):
        return tuple(float(part or 0) for part in time.groups())
    if not NUMBER.fullmatch(number := text.replace(",", ".")):
        raise file.error(f"row {row} has the order {excerpt(text)}; give a number, or 14:05")
    return (float(number),)


def _past_midnight(visits: dict[Name, list[_Visit]]) -> str:
    """A doubt, if a route by times of day stands still for over 12 hours: it may be a night's."""
    for vehicle, route in visits.items():
        times = sorted(v for v in route if len(v.order) > 1 and not v.order[0])  # Without a year.
        for early, late in pairwise(times):
            if late.order[3:] > (early.order[3] + 12, *early.order[4:]):
                return (
                    f"the vehicle {excerpt(vehicle)} is taken to serve row {early.row} before row "
                    f"{late.row}, on one day. If it drives past midnight, add dates, or write "
                    "00:10 as 24:10"
                )
    return ""


def _point(cells: list[str]) -> Point | None:
    words = [cell.replace(",", ".") for cell in cells]
    if len(words) == 2 and all(NUMBER.fullmatch(w) and abs(float(w)) < 1e15 for w in words):
        return float(words[0]), float(words[1])
    return None


def _require_one_reading(file: Line, visits: dict[Name, list[_Visit]], depots: set[Name]) -> None:
    rows: dict[Name, int] = {}
    for row, stop in sorted(visit[1:] for route in visits.values() for visit in route):
        if stop not in depots and rows.setdefault(stop, row) != row:
            raise file.error(
                f"the stop {excerpt(stop)} is listed twice, in rows {rows[stop]} and {row}. {ONCE}"
            )
    for vehicle, route in visits.items():
        for one, other in pairwise(sorted(v for v in route if v.stop not in depots)):
            if one.order == other.order:
                raise file.error(
                    f"rows {one.row} and {other.row} have the same place in the order of the "
                    f"vehicle {excerpt(vehicle)}. Give each of its stops a number of its own"
                )
