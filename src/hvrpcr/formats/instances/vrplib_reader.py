"""VRPLIB instances: CVRP, and mixed fleets listed per vehicle or per type."""

from collections import Counter
from typing import Any
from urllib.parse import unquote

import numpy as np

from hvrpcr.formats.instances.vrplib_syntax import Entry, split_entries
from hvrpcr.formats.numerals import plain_number
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import (
    Customer,
    Instance,
    VehicleType,
    refuse_large_matrix,
    refuse_many_customers,
)

Entries = dict[str, Entry]

_ROUNDING_BY_WEIGHT_TYPE = {
    "EUC_2D": "nearest",
    "CEIL_2D": "up",
    "FLOOR_2D": "down",
    "EXACT_2D": "none",
    "EXPLICIT": "none",
}
# A triangle listed by columns is the other triangle listed by rows. Values: upper or not, with diagonal or not.
_TRIANGLES = {
    f"{side}_{'DIAG_' * diagonal}{order}": ((side == "UPPER") == (order == "ROW"), diagonal)
    for side in ("UPPER", "LOWER")
    for order in ("ROW", "COL")
    for diagonal in (False, True)
}


def parse_vrplib(text: str, name: str) -> Instance:
    entries = split_entries(text)
    notes: list[str] = []
    size = _whole(_required(entries, "DIMENSION"), least=1)
    with located(entries["DIMENSION"].place):
        refuse_many_customers(size - 1)
    demands = _required(entries, "DEMAND_SECTION").by_id(1, size, "DIMENSION")
    numbers = list(demands)
    depot = _depot(entries, numbers, notes)
    order = [depot, *(place for place in range(size) if place != depot)]
    points = _points(entries, numbers)
    nodes = []
    for new, old in enumerate(order):
        try:
            nodes.append(Customer(str(new), points[old][0], points[old][1], demands[numbers[old]][0]))
        except InputError as error:
            raise InputError(f"node {numbers[old]}: {error}") from None
    kinds, vehicle_order = _fleet(entries, size - 1)
    matrix = _matrix(entries, size)
    limits: dict[str, Any] = {
        key.lower(): entries[key].number()
        for key in ("MIN_LOAD_RATE", "MAX_LOAD_RATE", "MAX_STOPS")
        if key in entries
    }
    return Instance(
        nodes[1:],
        kinds,
        nodes[0],
        name=unquote(_text(entries, "NAME")).strip() or name,
        distances=None if matrix is None else matrix[np.ix_(order, order)],
        geographic=_text(entries, "COORDINATES").upper() == "LONGITUDE_LATITUDE",
        rounding=_rounding(entries),
        vehicle_order=vehicle_order,
        notes=notes,
        **limits,
    )


def _required(entries: Entries, name: str) -> Entry:
    if name not in entries:
        raise InputError(f"{name} is missing; the file may be truncated")
    return entries[name]


def _text(entries: Entries, name: str) -> str:
    return entries[name].value if name in entries else ""


def _whole(entry: Entry, least: int = 0) -> int:
    value = entry.number()
    with located(f"line {entry.line}"):
        return whole_number(entry.name, value, least=least)


def _depot(entries: Entries, numbers: list[int], notes: list[str]) -> int:
    if "DEPOT_SECTION" not in entries:
        notes.append(f"The file names no depot, so it is node {numbers[0]}.")
        return 0
    entry = entries["DEPOT_SECTION"]
    depots = [number for number in entry.numbers() if number != -1]
    if len(depots) > 1:
        raise InputError(f"{entry.place} lists several depots, which hvrpcr does not model")
    if not depots or depots[0] not in numbers:
        raise InputError(f"{entry.place} must name one of the nodes, not {shown(depots)}")
    if depots[0] != numbers[0]:
        notes.append(f"The depot, node {depots[0]:g}, has the id 0; the other nodes are 1, 2, ... in order.")
    return numbers.index(int(depots[0]))


def _points(entries: Entries, numbers: list[int]) -> list[Any]:
    if "EDGE_WEIGHT_SECTION" not in entries:
        _required(entries, "NODE_COORD_SECTION")
    entry = entries.get("NODE_COORD_SECTION") or entries.get("DISPLAY_DATA_SECTION")
    if entry is None:
        return [(None, None)] * len(numbers)
    points = entry.by_id(2, len(numbers), "DIMENSION")
    if list(points) != numbers:
        raise InputError(f"{entry.place}: node {min(set(points) - set(numbers))} is not in DEMAND_SECTION")
    return list(points.values())


def _rounding(entries: Entries) -> str:
    """TSPLIB's rule for CVRP files. The mixed-fleet families write EUC_2D too, but do not round."""
    weight_type = _text(entries, "EDGE_WEIGHT_TYPE").upper() or "EUC_2D"
    if weight_type not in _ROUNDING_BY_WEIGHT_TYPE:
        supported = ", ".join(_ROUNDING_BY_WEIGHT_TYPE)
        raise InputError(
            f"{entries['EDGE_WEIGHT_TYPE'].place} {shown(weight_type)} is not one of {supported}"
        )
    if weight_type == "EXPLICIT":
        _required(entries, "EDGE_WEIGHT_SECTION")
    if "ROUNDING" in entries:
        return entries["ROUNDING"].value.lower()
    mixed = "CAPACITIES" in entries or "CAPACITY_SECTION" in entries
    unrounded = "EDGE_WEIGHT_SECTION" in entries or (mixed and weight_type == "EUC_2D")
    return "none" if unrounded else _ROUNDING_BY_WEIGHT_TYPE[weight_type]


def _matrix(entries: Entries, size: int) -> Floats | None:
    if "EDGE_WEIGHT_SECTION" not in entries:
        return None
    refuse_large_matrix(size)
    entry, layout = (
        entries["EDGE_WEIGHT_SECTION"],
        _text(entries, "EDGE_WEIGHT_FORMAT").upper() or "FULL_MATRIX",
    )
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise unknown_name("EDGE_WEIGHT_FORMAT", layout, ["FULL_MATRIX", *_TRIANGLES])
    cells = np.ones((size, size), dtype=bool)
    if layout in _TRIANGLES:
        upper, diagonal = _TRIANGLES[layout]
        cells = np.triu(cells, 1 - diagonal) if upper else np.tril(cells, diagonal - 1)
    values = np.concatenate([[], *(Entry(entry.name, 0, rows=[row]).numbers() for row in entry.rows)])
    if len(values) != cells.sum():
        raise InputError(
            f"{entry.place} has {len(values):,} values; {layout} with DIMENSION {size} needs {cells.sum():,}"
        )
    matrix = np.zeros((size, size))
    matrix[cells] = values
    return np.where(cells, matrix, matrix.T)


def _fleet(entries: Entries, customers: int) -> tuple[list[VehicleType], list[str]]:
    """The types, and for a file that lists vehicles one by one, each vehicle's type."""
    if "CAPACITIES" in entries or "VEHICLE_KINDS" in entries:
        return _fleet_by_type(entries), []
    if not {"CAPACITY_SECTION", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION"} & set(
        entries
    ):
        count = _whole(entries["VEHICLES"]) if "VEHICLES" in entries else None
        with located(_required(entries, "CAPACITY").place):
            return [VehicleType("1", *(_per_vehicle(entries, 1)[0]), count)], []
    listed = max(
        len(entry.rows) for name, entry in entries.items() if name.startswith(("CAPACITY_", "VEHICLES_"))
    )
    count = _whole(entries["VEHICLES"]) if "VEHICLES" in entries else listed
    if count > listed:
        raise InputError(f"{entries['VEHICLES'].place} is {count:,}, but only {listed:,} vehicles are listed")
    vehicles = _per_vehicle(entries, count)
    if "VEHICLE_TYPE_COUNTS" in entries:
        return _named_types(entries, vehicles, customers)
    counts = Counter(vehicles)
    names = {vehicle: str(number) for number, vehicle in enumerate(counts, 1)}
    kinds = []
    for vehicle, name in names.items():
        with located(f"vehicle {vehicles.index(vehicle) + 1}"):
            kinds.append(VehicleType(name, *vehicle, counts[vehicle]))
    return kinds, [names[vehicle] for vehicle in vehicles]


def _per_vehicle(entries: Entries, count: int) -> list[tuple[float, float, float]]:
    def column(name: str, default: float | None) -> list[float]:
        if f"{name}_SECTION" in entries:
            return entries[f"{name}_SECTION"].column(count, "VEHICLES")
        return [_required(entries, name).number() if name in entries or default is None else default] * count

    columns = (
        column("CAPACITY", None),
        column("VEHICLES_FIXED_COST", 0),
        column("VEHICLES_UNIT_DISTANCE_COST", 1),
    )
    return list(zip(*columns, strict=True))


def _named_types(
    entries: Entries, vehicles: list[tuple[float, float, float]], customers: int
) -> tuple[list[VehicleType], list[str]]:
    """Our own files name each run of vehicles, and say whether it stands for an unlimited type."""
    names = [unquote(name) for name in _required(entries, "VEHICLE_TYPE_NAMES").value.split()]
    kinds: list[VehicleType] = []
    order: list[str] = []
    with located(entries["VEHICLE_TYPE_COUNTS"].place):
        words = entries["VEHICLE_TYPE_COUNTS"].value.lower().split()
        counts = [
            None if word == "unlimited" else whole_number("count", plain_number(word)) for word in words
        ]
        if len(counts) != len(names) or sum(listed_vehicles(count, customers) for count in counts) != len(
            vehicles
        ):
            raise InputError("it does not match VEHICLE_TYPE_NAMES and the vehicles listed")
        for name, count in zip(names, counts, strict=True):
            run = vehicles[len(order) : len(order) + listed_vehicles(count, customers)]
            if len(set(run)) > 1:
                raise InputError(f"the vehicles of type {shown(name)} differ from each other")
            kinds.append(VehicleType(name, *run[0], count))
            order += [name] * len(run)
    return kinds, order


def listed_vehicles(count: int | None, customers: int) -> int:
    """How many rows our own files give a type."""
    return max(customers if count is None else min(count, customers), 1)


def _fleet_by_type(entries: Entries) -> list[VehicleType]:
    capacities = _required(entries, "CAPACITIES")
    size = _whole(entries["VEHICLE_KINDS"]) if "VEHICLE_KINDS" in entries else len(capacities.numbers())
    columns: dict[str, list[Any]] = {}
    for field, names in {
        "capacity": ["CAPACITIES"],
        "fixed_cost": ["FIXED_COSTS"],
        "variable_cost": ["VARIABLE_COSTS", "COST_COEFFICIENTS"],
        "count": ["NUMBER_OF_VEHICLES", "VEHICLES_AVAILABLE"],
    }.items():
        for entry in (entries[name] for name in names if name in entries):
            columns[field] = entry.numbers()
            if len(columns[field]) != size:
                raise InputError(
                    f"{entry.place} has {len(columns[field])} values for {size} kinds of vehicle"
                )
    if "count" not in columns and "VEHICLES" in entries and _whole(entries["VEHICLES"]) != size:
        raise InputError(
            f"{entries['VEHICLES'].place} limits all types together, which hvrpcr does not model"
        )
    kinds = []
    for index in range(size):
        with located(f"vehicle kind {index + 1}"):
            kinds.append(
                VehicleType(str(index + 1), **{field: values[index] for field, values in columns.items()})
            )
    return kinds
