"""A matrix in JSON as a sheet: OSRM's or Google's reply, or a list of rows."""

from typing import Any

from hvrpcr.formats.tables.sheets import Cell, Sheet
from hvrpcr.problem.errors import InputError, shown

_UNITS_OF_REPLIES = {"distances": "metres", "durations": "seconds"}
_JSON_KEYS = {
    "distances": ("distances", "distance_matrix", "matrix"),
    "durations": ("durations", "duration_matrix", "time_matrix", "matrix"),
}


def sheet_from_json(data: Any, role: str) -> Sheet:
    """OSRM's or Google's reply, which is in metres and seconds, or a bare list of rows."""
    rows, unit = data, ""
    if isinstance(data, dict):
        if data.get("code", "Ok") != "Ok":
            raise InputError(f"OSRM answered {shown(data['code'])}: {shown(data.get('message', 'no table'))}")
        rows = next((data[key] for key in _JSON_KEYS[role] if key in data), None)
        if rows is None and "origin_addresses" in data:
            rows, unit = _google_rows(data, role), _UNITS_OF_REPLIES[role]
        if rows is None and data.keys() & _JSON_KEYS.keys():
            raise InputError(f"the reply has no {role}; ask OSRM again with annotations=distance,duration")
        if "code" in data or "sources" in data:
            unit = _UNITS_OF_REPLIES[role]
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        raise InputError(f'expected a list of rows, or an object with one under "{role}"')
    if any(len(row) != len(rows) for row in rows):
        raise InputError(f"the table has {len(rows):,} rows, and not as many figures in each")
    return Sheet([(number, list(map(_json_cell, row))) for number, row in enumerate(rows, 1)], unit, ",")


def _google_rows(reply: dict[str, Any], role: str) -> list[list[Any]]:
    if reply["origin_addresses"] != reply.get("destination_addresses"):
        raise InputError("the reply's origins are not its destinations")
    try:
        return [
            [None if leg["status"] == "ZERO_RESULTS" else leg[role[:-1]]["value"] for leg in row["elements"]]
            for row in reply["rows"]
        ]
    except (KeyError, TypeError):
        raise InputError(f"the reply lacks the {role} of some pairs") from None


def _json_cell(value: Any) -> Cell:
    if type(value) in (int, float) and abs(value) < 1e300:
        return float(value)
    return "null" if value is None else str(value)[:40]
