"""A VRPLIB file's fleet: one type, or a mixed fleet listed by vehicle or by type."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import unquote

from hvrpcr.formats.instances.vrplib_keywords import is_tour
from hvrpcr.formats.instances.vrplib_nodes import Nodes
from hvrpcr.formats.instances.vrplib_syntax import VrplibFile
from hvrpcr.formats.numerals import plain_number
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import VehicleType

# Our own headers, VEHICLE_TYPE_CAPACITY and so on, with a value for each type. They hold a type without vehicles.
COSTS_AND_CAPACITY = ("capacity", "fixed_cost", "variable_cost")
_LISTS_BY_FIELD = {
    "capacity": ["CAPACITIES"],
    "fixed_cost": ["FIXED_COSTS"],
    "variable_cost": ["VARIABLE_COSTS", "COST_COEFFICIENTS"],
    "count": ["NUMBER_OF_VEHICLES", "VEHICLES_AVAILABLE"],
}


class Fleet(NamedTuple):
    """`order` has each vehicle's type, for a file that lists vehicles one by one."""

    types: list[VehicleType]
    order: list[str]


class _Vehicle(NamedTuple):
    capacity: float
    fixed_cost: float
    variable_cost: float

    def as_type(self, name: str, count: int | None) -> VehicleType:
        return VehicleType(name, self.capacity, self.fixed_cost, self.variable_cost, count)


def read_fleet(file: VrplibFile, nodes: Nodes) -> Fleet:
    if "VEHICLES_DEPOT_SECTION" in file:
        entry = file["VEHICLES_DEPOT_SECTION"]
        if stray := set(entry.column(len(entry.rows), "VEHICLES")) - {nodes.numbers[0]}:
            raise InputError(f"{entry.place} names node {min(stray):g}, which is not the depot")
    if "CAPACITIES" in file or "VEHICLE_KINDS" in file:
        return Fleet(_listed_by_type(file), [])
    sections = [
        entry for name, entry in file.entries.items() if re.fullmatch("(CAPACITY|VEHICLES_.*)_SECTION", name)
    ]
    if not sections:
        return Fleet([_only_type(file)], [])
    listed = max(len(entry.rows) for entry in sections)
    count = file["VEHICLES"].whole() if "VEHICLES" in file else listed
    if count > listed:
        raise InputError(f"{file['VEHICLES'].place} is {count:,}, but only {listed:,} vehicles are listed")
    vehicles = _vehicles(file, count)
    if "VEHICLE_TYPE_COUNTS" in file:
        return _named_types(file, vehicles, len(nodes.numbers) - 1)
    counts = Counter(vehicles)
    names = {vehicle: str(number) for number, vehicle in enumerate(counts, 1)}
    types = []
    for vehicle, name in names.items():
        with located(f"vehicle {vehicles.index(vehicle) + 1}"):
            types.append(vehicle.as_type(name, counts[vehicle]))
    return Fleet(types, [names[vehicle] for vehicle in vehicles])


def listed_vehicles(count: int | None, customers: int) -> int:
    """How many rows our own files give a type."""
    return min(max(customers, 1), count) if count is not None else max(customers, 1)


def _only_type(file: VrplibFile) -> VehicleType:
    count = file["VEHICLES"].whole() if "VEHICLES" in file else None
    if is_tour(file):
        count = 1 if count is None else count
        (file.notes if count == 1 else file.warnings).append(
            f"A travelling salesman's problem: no loads, and a fleet of {count} that need not all be used."
        )
        return VehicleType("1", 1, count=count)
    with located(file["CAPACITY"].place):
        kind = _vehicles(file, 1)[0].as_type("1", count)
    return replace(kind, **_listed_columns(file, 1)[0])


def _vehicles(file: VrplibFile, count: int) -> list[_Vehicle]:
    """Each property is a section with a row for each vehicle, or a header for them all."""

    def column(name: str, default: float | None) -> list[float]:
        if f"{name}_SECTION" in file:
            return file[f"{name}_SECTION"].column(count, "VEHICLES")
        return [file[name].number() if name in file or default is None else default] * count

    columns = (
        column("CAPACITY", None),
        column("VEHICLES_FIXED_COST", 0),
        column("VEHICLES_UNIT_DISTANCE_COST", 1),
    )
    return list(map(_Vehicle, *columns))


def _named_types(file: VrplibFile, vehicles: list[_Vehicle], customers: int) -> Fleet:
    """Our own files name each run of vehicles, and say whether it stands for an unlimited type."""
    names = [unquote(name) for name in file["VEHICLE_TYPE_NAMES"].value.split()]
    stated = [_for_each_type(file, field, len(names)) for field in COSTS_AND_CAPACITY]
    fleet = Fleet([], [])
    with located(file["VEHICLE_TYPE_COUNTS"].place):
        words = file.text("VEHICLE_TYPE_COUNTS").lower().split()
        counts = [
            None if word == "unlimited" else whole_number("count", plain_number(word)) for word in words
        ]
        # Without those headers, a type with no vehicles has one row.
        runs = [max(listed_vehicles(count, customers), not all(stated)) for count in counts]
        if len(counts) != len(names) or sum(runs) != len(vehicles):
            raise InputError("it does not match VEHICLE_TYPE_NAMES and the vehicles listed")
        for index, (name, count, length) in enumerate(zip(names, counts, runs, strict=True)):
            run = vehicles[len(fleet.order) : len(fleet.order) + length]
            if len(set(run)) > 1:
                raise InputError(f"the vehicles of type {shown(name)} differ from each other")
            vehicle = run[0] if run else _Vehicle(*(values[index] for values in stated))
            fleet.types.append(vehicle.as_type(name, count))
            fleet.order.extend([name] * length)
    return fleet


def _for_each_type(file: VrplibFile, field: str, types: int) -> list[float]:
    if (name := f"VEHICLE_TYPE_{field.upper()}") not in file:
        return []
    with located(file[name].place):
        if len(words := file.text(name).split()) != types:
            raise InputError(f"{len(words)} values for {types} types")
        return list(map(plain_number, words))


def _listed_by_type(file: VrplibFile) -> list[VehicleType]:
    capacities = file["CAPACITIES"].numbers()
    size = file["VEHICLE_KINDS"].whole() if "VEHICLE_KINDS" in file else len(capacities)
    columns = _listed_columns(file, size)
    counted = any(name in file for name in _LISTS_BY_FIELD["count"])
    if not counted and "VEHICLES" in file and file["VEHICLES"].whole() != size:
        raise InputError(f"{file['VEHICLES'].place} limits all types together, which hvrpcr does not model")
    types = []
    for number, arguments in enumerate(columns, 1):
        with located(f"vehicle kind {number}"):
            types.append(VehicleType(str(number), **arguments))
    return types


def _listed_columns(file: VrplibFile, size: int) -> list[dict[str, Any]]:
    """For each type, what the lists say of it."""
    columns = {}
    for field, names in _LISTS_BY_FIELD.items():
        for entry in (file[name] for name in names if name in file):
            columns[field] = values = entry.numbers()
            if len(values) != size:
                raise InputError(f"{entry.place} has {len(values)} values for {size} kinds of vehicle")
    return [{field: values[index] for field, values in columns.items()} for index in range(size)]
