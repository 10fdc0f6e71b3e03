"""The options that say how to read an instance and a plan."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hvrpcr.cli.options import MaxLoad, MaxStops, MinLoad, option, rate, stop_limit
from hvrpcr.cli.wrapper import OptionGroup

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

    column: Annotated[
        list[str] | None,
        option(
            "FIELD=HEADING",
            "A column's field, by heading or position; also fleet.FIELD, plan.FIELD. Repeatable.",
        ),
    ] = None
    unit: Annotated[
        list[str] | None,
        option("FIELD=UNIT", "A column's unit, such as demand=t or distances=m. Repeatable."),
    ] = None
    ignore: Annotated[
        list[str] | None, option("HEADING", "Go on without a column or a sheet. Repeatable.")
    ] = None
    depot: Annotated[str | None, option("WHERE", "The depot: an ID, first, X,Y or a FILE.")] = None
    capacity: Annotated[str | None, option("Q", "A fleet of one type with this capacity.")] = None
    vehicles: Annotated[int | None, option("K", "How many vehicles there are of the only type.")] = None
    fleet_rows: Annotated[
        str | None, option("WHAT", "What the fleet table's rows are: vehicles or types.")
    ] = None
    sum_repeats: Annotated[
        bool, typer.Option("--sum-repeats", help="Add up the order lines of one customer.")
    ] = False
    join: Annotated[
        list[Path] | None, option("FILE", "A table with more of the customers' columns. Repeatable.")
    ] = None
    demand: Annotated[float | None, option("Q", "Each customer's demand, where no column has it.")] = None

    durations: Annotated[Path | None, option("FILE", "A table of travel times.")] = None
    min_stops: Annotated[int | None, option("N", "Fewest customers on a route.")] = None
    max_distance: Annotated[str | None, option("LENGTH", "Longest route: 120, 120km or 'none'.")] = None
    max_duration: Annotated[
        str | None, option("TIME", "Longest duration of a route: 480, 8h, 8:00 or 'none'.")
    ] = None
    service_time: Annotated[str | None, option("TIME", "Time spent at each customer: 10 or 10min.")] = None
    speed: Annotated[str | None, option("V", "Distance per unit of time, or such as 40km/h.")] = None
    open_routes: Annotated[
        bool, typer.Option("--open-routes", help="Routes end after their last service.")
    ] = False
    min_vehicles: Annotated[int | None, option("K", "Use at least so many vehicles of the only type.")] = None

    @property
    def keywords(self) -> dict[str, Any]:
        """For `read_instance`."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        for name, parse in (("min_load", rate), ("max_load", rate), ("max_stops", stop_limit)):
            if name in given:
                given[name] = parse(f"--{name.replace('_', '-')}", given[name])
        return given

    @property
    def plan_keywords(self) -> dict[str, Any]:
        """For `read_plan`."""
        return {name: getattr(self, name) for name in ("encoding", "decimal", "column", "ignore")}

    @property
    def files(self) -> list[Path]:
        """Those that the options name, which in a folder are no instances of their own."""
        named = (self.fleet, self.distances, self.durations, self.depot, *(self.join or ()))
        return [Path(path) for path in named if path]

    def instance(self, path: str) -> "Instance":
        from hvrpcr.formats.instances.reader import read_instance

        return read_instance(path, **self.keywords)

    def plan(self, path: Path, instance: "Instance") -> "Plan":
        from hvrpcr.formats.plans.reader import read_plan

        return read_plan(path, instance, **self.plan_keywords)
