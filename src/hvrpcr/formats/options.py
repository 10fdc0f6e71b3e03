"""What the user says about how to read files, in one checked form."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

from hvrpcr.formats.files import PathLike
from hvrpcr.formats.numerals import check_decimal_mark
from hvrpcr.formats.tables.units import Unit, unit_named
from hvrpcr.problem.errors import InputError, shown, unknown_name

Columns = Mapping[str, str | int] | Iterable[str] | str
Headings = Iterable[str | int] | str | int
Files = Iterable[PathLike] | PathLike
Quantity = float | str | timedelta
Depot = PathLike | int | tuple[float, float] | list[float]

ROLES = ("customers", "depots", "fleet", "distances", "durations", "settings", "plan")
_ROLE_SPELLINGS = {"customer": "customers", "depot": "depots", "distance": "distances", "vehicles": "fleet"}
_FIELD_SPELLINGS = {
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "min_load": "min_load_rate",
    "max_load": "max_load_rate",
}


class Pick(NamedTuple):
    """One `--column`. Without a role it is for whichever table has the field and the heading."""

    role: str | None
    field: str
    heading: str

    def __str__(self) -> str:
        return f"--column {self.role + '.' if self.role else ''}{self.field}={self.heading}"


@dataclass(frozen=True)
class ReadingOptions:
    """The keywords of `read_instance`, which explains them."""

    fleet: PathLike | None = None
    distances: PathLike | None = None
    min_load: float | None = None
    max_load: float | None = None
    max_stops: float | None = None
    rounding: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    column: Columns | None = None
    unit: Columns | None = None
    ignore: Headings | None = None
    depot: Depot | None = None
    capacity: float | str | None = None
    vehicles: int | None = None
    fleet_rows: str | None = None
    sum_repeats: bool = False
    durations: PathLike | None = None
    min_stops: int | None = None
    max_distance: Quantity | None = None
    max_duration: Quantity | None = None
    service_time: Quantity | None = None
    speed: Quantity | None = None
    open_routes: bool = False
    min_vehicles: int | None = None
    join: Files | None = None
    demand: float | None = None

    def __post_init__(self) -> None:
        check_decimal_mark(self.decimal)
        if self.fleet_rows not in (None, "vehicles", "types"):
            raise unknown_name("--fleet-rows", self.fleet_rows, ("vehicles", "types"))
        _ = self.picks, self.ignored, self.units

    @cached_property
    def picks(self) -> tuple[Pick, ...]:
        return _picks(self.column, "--column takes FIELD=HEADING, such as demand=Weight or demand=4")

    @cached_property
    def units(self) -> dict[tuple[str | None, str], list[Unit]]:
        """By role and field."""
        picks = _picks(self.unit, "--unit takes FIELD=UNIT, such as demand=kg")
        return {(role, field): _units(text) for role, field, text in picks}

    def units_for(self, role: str, field: str) -> list[Unit]:
        return self.units.get((role, field)) or self.units.get((None, field), [])

    @cached_property
    def ignored(self) -> tuple[str, ...]:
        return tuple(str(heading).strip() for heading in _each(self.ignore))

    @cached_property
    def joined_files(self) -> tuple[str, ...]:
        return tuple(map(str, _each(self.join)))

    @property
    def depot_text(self) -> str | None:
        """The depot as it would be typed after `--depot`."""
        if isinstance(self.depot, os.PathLike):
            return os.fspath(self.depot)
        return None if self.depot is None else ",".join(map(str, _each(self.depot))).strip()


def split_role(text: str) -> tuple[str | None, str]:
    """The table that `fleet.name` names, and the rest."""
    role, _, rest = text.partition(".")
    role = _ROLE_SPELLINGS.get(role.lower(), role.lower())
    return (role, rest) if rest and role in ROLES else (None, text)


def _each(value: object) -> list[object]:
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _pair(item: object, usage: str) -> tuple[object, object]:
    parts = item.split("=", 1) if isinstance(item, str) else _each(item)
    if len(parts) != 2 or not all(str(part).strip() for part in parts):
        raise InputError(f"{usage}, not {shown(item)}")
    return parts[0], parts[1]


def _picks(given: Columns | None, usage: str) -> tuple[Pick, ...]:
    """A later one for a field replaces an earlier one."""
    pairs = given.items() if isinstance(given, Mapping) else [_pair(item, usage) for item in _each(given)]
    picks = [Pick(*split_role(str(name).strip()), str(value).strip()) for name, value in pairs]
    picks = [pick._replace(field=_FIELD_SPELLINGS.get(pick.field.lower(), pick.field)) for pick in picks]
    return tuple({(pick.role, pick.field): pick for pick in picks}.values())


def _units(text: str) -> list[Unit]:
    names = [text] if unit_named(text) else re.split(r"/|\bper\b", text)
    units = [unit_named(name) for name in names if name.strip()]
    if not units or None in units:
        raise InputError(
            f"--unit: unknown unit {shown(text)}; try kg, t, lb, m3, l, km, mi, m, h, min or km/h"
        )
    return [unit for unit in units if unit]
