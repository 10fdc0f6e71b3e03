"""Writes an instance as tables: customers, fleet, and distances and durations if it lists them."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from hvrpcr.formats.instances.customers.access import listed_names
from hvrpcr.formats.tables.sheets import Cell, Grid
from hvrpcr.formats.tables.times import clock_moment
from hvrpcr.problem.clock import clock_time
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import PAPERS_LIMITS, Limits
from hvrpcr.problem.records import VehicleType

Columns = dict[str, Sequence[Cell | None]]

MATRICES = ("distances", "durations")
_PLAIN_TYPE = VehicleType("plain", 1)


def instance_grids(instance: Instance, files: Mapping[str, str] | None = None) -> dict[str, Grid]:
    """`files` has the names of the files that the matrices go to, if they get their own."""
    grids = {"customers": _grid(_places(instance)), "fleet": _grid(_fleet(instance, files or {}))}
    ids = [node.id for node in instance.nodes]
    for role in MATRICES:
        if (matrix := getattr(instance, role)) is not None:
            rows = ([cell if cell < math.inf else "null" for cell in row] for row in matrix.tolist())
            grids[role] = [["id", *ids], *([name, *row] for name, row in zip(ids, rows, strict=True))]
    return grids


def _grid(columns: Columns) -> Grid:
    return [list(columns), *zip(*columns.values(), strict=True)]


def _places(instance: Instance) -> Columns:
    nodes = instance.nodes
    columns: Columns = {"id": [node.id for node in nodes]}
    columns |= _stated({"name": [node.name for node in nodes]})
    east, north = ("longitude", "latitude") if instance.geographic else ("x", "y")
    columns |= _stated({east: [node.x for node in nodes], north: [node.y for node in nodes]})
    columns["demand"] = [node.demand for node in nodes]
    plainly_the_depot = instance.depot.id in ("0", "depot") and all(
        customer.demand and customer.id.casefold() != "depot" for customer in instance.customers
    )
    if instance.depots or not plainly_the_depot:
        columns["role"] = [
            "depot",
            *["customer"] * len(instance.customers),
            *["depot"] * len(instance.depots),
        ]
    for measure in dict.fromkeys(name for node in nodes for name in node.loads):
        columns[f"loads.{measure}"] = [node.loads.get(measure) for node in nodes]
    further: Columns = {
        "service_time": [node.service_time or None for node in nodes],
        "earliest": [_moment(node.earliest, instance) for node in nodes],
        "latest": [_moment(node.latest, instance) for node in nodes],
        "vehicle_types": [_names(node.vehicle_types) for node in nodes],
    }
    return columns | _stated(further)


def _fleet(instance: Instance, files: Mapping[str, str]) -> Columns:
    types = instance.vehicle_types

    def each(name: str) -> list[Any]:
        return [getattr(vehicle_type, name) for vehicle_type in types]

    columns: Columns = {
        name: each(name) for name in ("name", "capacity", "fixed_cost", "variable_cost", "count")
    }
    for measure in instance.measures:
        columns[f"capacities.{measure}"] = [vehicle_type.capacities.get(measure) for vehicle_type in types]
    further: Columns = {name: each(name) for name in (*Limits._fields, "speed", "depot", "min_count")}
    further |= {name: [_moment(time, instance) for time in each(name)] for name in ("earliest", "latest")}
    columns |= {
        name: values for name, values in further.items() if set(each(name)) != {getattr(_PLAIN_TYPE, name)}
    }
    if not all(each("returns")):
        columns["returns"] = list(map(_yes_or_no, each("returns")))
    if instance.depots:
        columns.setdefault("depot", each("depot"))
    settings: dict[str, Cell | None] = {}
    for name in Limits._fields:
        if name in PAPERS_LIMITS and name not in columns:
            settings[name] = getattr(instance, name)
        elif name in PAPERS_LIMITS or getattr(instance, name) is not None:
            settings[f"instance_{name}"] = getattr(instance, name)
    settings |= {"rounding": instance.rounding, "instance": instance.name}
    for role in MATRICES:
        if role in files and getattr(instance, role) is not None:
            settings[f"{role[:-1]}_table"] = files[role]
    if instance.models_time or instance.clock_times or instance.further_rules:
        settings["clock_times"] = _yes_or_no(instance.clock_times)
    return columns | {name: [value] * len(types) for name, value in settings.items()}


def _stated(columns: Columns) -> Columns:
    return {name: values for name, values in columns.items() if any(value is not None for value in values)}


def _yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _moment(minutes: float | None, instance: Instance) -> Cell | None:
    """A clock time, where that reads back as the same number."""
    if minutes is None or not instance.clock_times:
        return minutes
    moment = clock_moment(text := clock_time(minutes))
    return text if moment and moment.minutes == minutes else minutes


def _names(names: Sequence[str] | None) -> str | None:
    if names is None:
        return None
    text = "; ".join(names)
    return (
        text if names and listed_names(text) == list(names) else json.dumps(list(names), ensure_ascii=False)
    )
