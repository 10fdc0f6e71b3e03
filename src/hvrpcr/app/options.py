"""What the user has said about reading the files."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from hvrpcr.formats.options import split_role
from hvrpcr.problem.errors import InputError, shown


class Options(BaseModel):
    """The keywords of `read_instance` that a request may set. Those that name a file are not among them."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    min_load: float | None = None
    max_load: float | None = None
    max_stops: int | Literal["none"] | None = None
    min_stops: int | None = None
    max_distance: str | None = None
    max_duration: str | None = None
    column: tuple[str, ...] = ()
    unit: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    depot: str | None = None
    fleet_rows: str | None = None
    sum_repeats: bool = False
    demand: float | None = None
    capacity: str | None = None
    vehicles: int | None = None
    min_vehicles: int | None = None
    speed: str | None = None
    service_time: str | None = None
    open_routes: bool = False
    rounding: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    @property
    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_defaults=True)

    def setting(self, option: str, value: str | bool | None) -> "Options":
        """None takes the option back. One that can be repeated gains the value."""
        if option not in Options.model_fields:
            raise InputError(f"{shown(option)} cannot be set here")
        given = {name: old for name, old in self.given.items() if name != option}
        if value is not None:
            old = getattr(self, option)
            if isinstance(old, tuple):
                subject = str(value).partition("=")[0]
                given[option] = (*(each for each in old if each.partition("=")[0] != subject), value)
            else:
                given[option] = value
        return Options.model_validate(given)

    def assigning(self, table: str, position: int, heading: str, field: str | None) -> "Options":
        """Give a column its field, or have it ignored, in place of what was said about either before."""

        def stands(pick: str) -> bool:
            name, _, column = pick.partition("=")
            role, picked = split_role(name)
            return role not in (None, table) or (picked != field and column not in (heading, str(position)))

        spellings = (heading, f"{table}.{heading}", f"{table}.{position}")
        kept = {
            "column": tuple(filter(stands, self.column)),
            "ignore": tuple(column for column in self.ignore if column not in spellings),
        }
        said = ("column", f"{table}.{field}={position}") if field else ("ignore", f"{table}.{position}")
        return self.model_copy(update=kept).setting(*said)
