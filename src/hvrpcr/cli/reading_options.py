"""The options that say how to read an instance and a plan."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from hvrpcr.cli.options import MaxLoad, MaxStops, MinLoad, OptionGroup, option, rate, stop_limit

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.plan import Plan


@dataclass(frozen=True)
class Reading(OptionGroup):
    """How to read an instance."""

    min_load: MinLoad = None
    max_load: MaxLoad = None
    max_stops: MaxStops = None
    fleet: Annotated[Path | None, option("FILE", "Vehicle types, as a table or JSON.")] = None
    distances: Annotated[Path | None, option("FILE", "A distance table to use instead of coordinates.")] = (
        None
    )
    rounding: Annotated[str | None, option("HOW", "Round distances: none, nearest, up, down or tenths.")] = (
        None
    )
    encoding: Annotated[
        str | None, option("NAME", "Text encoding, where it is ambiguous: cp949, cp1252, ...")
    ] = None
    decimal: Annotated[
        str | None, option("MARK", "Decimal mark in tables, where it is ambiguous: point or comma.")
    ] = None

    def instance(self, path: str) -> "Instance":
        from hvrpcr.formats import read_instance

        given = {name: value for name, value in vars(self).items() if value is not None}
        for name, parse in (("min_load", rate), ("max_load", rate), ("max_stops", stop_limit)):
            if name in given:
                given[name] = parse(f"--{name.replace('_', '-')}", given[name])
        return read_instance(path, **given)

    def plan(self, path: Path, instance: "Instance") -> "Plan":
        from hvrpcr.formats import read_plan

        return read_plan(path, instance, encoding=self.encoding, decimal=self.decimal)
