"""Tell from a table's header which column holds the vehicle, the order, the stop and the place."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from hffavrp.errors import InputError, excerpt
from hffavrp.formats.text import NUMBER, Line

TIME = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d)[ T])?(\d\d?):(\d\d)(?::(\d\d))?")
_ID, _NO = "(id|name|no|nr|number|code)?", "(no|nr|number|index)?"
# The usual names for each role, without case, spaces or punctuation.
_USUAL = {
    "vehicle": f"(vehicle|truck|van|lorry|route|tour){_ID}",
    "order": f"((stop|visit|route)?(seq(uence)?|pos(ition)?|order)|stop|visit|step){_NO}",
    "stop": f"(customer|client|stop|job|node|order|visit){_ID}",
    "x": "x(coord|coordinate)?",
    "y": "y(coord|coordinate)?",
    "lat": "lat(itude)?",
    "lon": "lon|lng|long(itude)?",
}
# These count only where no column has a usual name.
_FALLBACK = {"vehicle": f"driver{_ID}", "stop": f"(location|site|address){_ID}|name|id"}


def require_roles(columns: object) -> None:
    if not isinstance(columns, Mapping) or not all(
        role in _USUAL and isinstance(name, str) and key(name) for role, name in columns.items()
    ):
        raise InputError(
            f"columns gives a header for some of {', '.join(_USUAL)}; not {excerpt(columns, 60)}"
        )


def key(header: str) -> str:
    return re.sub(r"[\W_]", "", header.casefold()) or header.strip()


def is_header(row: Sequence[str], asked: Mapping[str, str], *, wholly: bool = False) -> bool:
    """Whether a row names a vehicle and a stop and, if `wholly`, nothing without a role."""
    tiers = _candidates(row, asked, _USUAL), _candidates(row, asked, _FALLBACK)
    known = {k for tier in tiers for columns in tier.values() for k in columns}
    if wholly and len(known) < len(row):
        return False
    return all(any(tier[role] for tier in tiers) for role in ("vehicle", "stop"))


def roles(
    file: Line, header: Sequence[str], rows: Sequence[Sequence[str]], asked: Mapping[str, str]
) -> dict[str, int]:
    """The column of each role that has one. There is always a vehicle and a stop."""
    found, fallback = _candidates(header, asked, _USUAL), _candidates(header, asked, _FALLBACK)

    def only(role: str, columns: list[int]) -> int:
        if len(columns) > 1:
            names = " and ".join(excerpt(header[k]) for k in columns)
            raise file.error(
                f"the columns {names} could each give the {role}. Rename all but one, or tell "
                f"diff which, as in --columns {excerpt(f'{role}={header[columns[0]]}')}"
            )
        return columns[0]

    vehicle = only("vehicle", found["vehicle"] or fallback["vehicle"])
    # "Stop" and "Order" may head a position or a name, so their values decide.
    has_other = len({*found["stop"], *fallback["stop"]}) > 1
    for k in [k for k in found["order"] if re.fullmatch(_USUAL["stop"], key(header[k]))]:
        if key(header[k]) != key(asked.get("order", "")):
            is_order = (has_other or k not in found["stop"]) and _counts(rows, vehicle, k)
            loser = "stop" if is_order else "order"
            found[loser] = [other for other in found[loser] if other != k]
    order = {"order": only("order", found["order"])} if found["order"] else {}
    stop = only("stop", found["stop"] or fallback["stop"])
    # No result depends on a drawing, so of two columns for a coordinate the first will do.
    places = {role: found[role][0] for role in ("x", "y", "lat", "lon") if found[role]}
    return {"vehicle": vehicle, "stop": stop, **order, **places}


def _candidates(
    header: Sequence[str], asked: Mapping[str, str], patterns: Mapping[str, str]
) -> dict[str, list[int]]:
    """The columns that were asked for, or else those of the rest that match a pattern."""
    keys, taken = list(map(key, header)), set(map(key, asked.values()))
    return {
        role: [k for k, name in enumerate(keys) if role in asked and name == key(asked[role])]
        or [k for k, name in enumerate(keys) if name not in taken and re.fullmatch(pattern, name)]
        for role, pattern in patterns.items()
    }


def _counts(rows: Sequence[Sequence[str]], vehicle: int, column: int) -> bool:
    """Whether a column holds times, or counts anew for each vehicle as ids do not."""
    if sum(bool(TIME.fullmatch(row[column])) for row in rows) > len(rows) / 2:
        return True
    groups = defaultdict(list)
    for row in rows:
        if NUMBER.fullmatch(text := row[column].replace(",", ".")):
            groups[row[vehicle]].append(float(text))
    values = [value for group in groups.values() for value in set(group)]
    if len(values) <= len(rows) / 2 or any(group.count(0) > 1 for group in groups.values()):
        return False
    starts = [min(group) for group in groups.values()]
    return max(starts) <= 1 or len(set(values)) <= 0.75 * len(values)
