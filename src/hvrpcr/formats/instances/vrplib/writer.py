"""Writes the per-vehicle VRPLIB dialect, with headers of our own for what it lacks."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

import numpy as np

from hvrpcr.formats.instances.vrplib.fleet import listed_vehicles
from hvrpcr.formats.instances.vrplib.keywords import FIELDS_BY_TYPE, FIELDS_IN_SECTIONS, NO_LIMIT, type_header
from hvrpcr.formats.numerals import written
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer, VehicleType

_PLAIN_TYPE = VehicleType("plain", 1)
_WEIGHT_TYPES = {"up": "CEIL_2D", "down": "FLOOR_2D"}


def as_word(text: str) -> str:
    """Percent-encoded. So are the words that other readers look for anywhere in a line."""
    return re.sub(
        "(?<!%)(?<!%.)E(?=OF)|(?<=E)O(?=F)|_(?=SECTION)|R(?=oute)",
        lambda match: f"%{ord(match[0]):02X}",
        quote(text, safe=""),
    )


def vrplib_text(instance: Instance) -> str:
    return "\n".join(_lines(instance)) + "\n"


def _listed_nodes(instance: Instance) -> list[Customer]:
    """In the file's order: PyVRP wants the depots first."""
    return [instance.depot, *instance.depots, *instance.customers]


def _lines(instance: Instance) -> Iterator[str]:
    measures = [
        *dict.fromkeys([*instance.measures, *(name for node in instance.customers for name in node.loads)])
    ]
    headers = _headers(instance, measures) | _type_headers(instance)
    yield from (f"{name}: {value}" for name, value in headers.items() if value is not None)
    yield from _node_sections(instance, measures)
    yield from _vehicle_sections(instance, measures)
    yield from ("DEPOT_SECTION", *map(str, range(1, len(instance.depots) + 2)), "-1", "EOF")


def _is_explicit(instance: Instance) -> bool:
    return instance.distances is not None or instance.geographic


def _headers(instance: Instance, measures: list[str]) -> dict[str, object]:
    types, explicit = instance.vehicle_types, _is_explicit(instance)
    limits = ("min_load_rate", "max_load_rate", "min_stops", "max_stops", "max_distance", "max_duration")
    return {
        "NAME": as_word(instance.name),
        "TYPE": "HFVRP" if any(vehicle_type.returns for vehicle_type in types) else "OVRP",
        "DIMENSION": len(instance.nodes),
        "VEHICLES": sum(listed_vehicles(each.count, len(instance.customers)) for each in types),
        "VEHICLE_TYPE_NAMES": " ".join(as_word(vehicle_type.name) for vehicle_type in types),
        "VEHICLE_TYPE_COUNTS": " ".join(
            "unlimited" if vehicle_type.count is None else str(vehicle_type.count) for vehicle_type in types
        ),
        **{name.upper(): written(value) for name in limits if (value := getattr(instance, name)) is not None},
        "FURTHER_MEASURES": " ".join(map(as_word, measures)) or None,
        "TIMES": "MINUTES_SINCE_MIDNIGHT" if instance.clock_times else None,
        "ROUNDING": instance.rounding,
        "COORDINATES": "LONGITUDE_LATITUDE" if instance.geographic else None,
        "EDGE_WEIGHT_TYPE": "EXPLICIT" if explicit else _WEIGHT_TYPES.get(instance.rounding, "EUC_2D"),
        "EDGE_WEIGHT_FORMAT": "FULL_MATRIX" if explicit else None,
    }


def _type_headers(instance: Instance) -> dict[str, object]:
    types, headers = instance.vehicle_types, dict[str, object]()
    rowless = [vehicle_type for vehicle_type in types if vehicle_type.count == 0]
    for field in FIELDS_BY_TYPE:
        holders = rowless if field in FIELDS_IN_SECTIONS else types
        if any(
            field == "capacity" or getattr(each, field) != getattr(_PLAIN_TYPE, field) for each in holders
        ):
            values = (getattr(vehicle_type, field) for vehicle_type in types)
            headers[type_header(field)] = " ".join(
                str(value).lower() if value is None or isinstance(value, bool) else written(value)
                for value in values
            )
    return headers


def _node_sections(instance: Instance, measures: list[str]) -> Iterator[str]:
    nodes = _listed_nodes(instance)
    order = [instance.node_index[node.id] for node in nodes]
    if _is_explicit(instance):
        distances = instance.distance_matrix() if instance.distances is None else instance.distances
        yield from _matrix("EDGE_WEIGHT", distances, order)
    if instance.durations is not None:
        yield from _matrix("EDGE_DURATION", instance.durations, order)
    if instance.metric.points is not None:
        yield from _section("NODE_COORD", map(_words, instance.metric.points[order].tolist()))
    yield from _section(
        "DEMAND", (_words([node.demand, *(node.loads.get(name, 0) for name in measures)]) for node in nodes)
    )
    if any(node.service_time for node in nodes):
        yield from _section("SERVICE_TIME", (written(node.service_time) for node in nodes))
    if any(node.earliest is not None or node.latest is not None for node in nodes):
        windows = ([node.earliest or 0, NO_LIMIT if node.latest is None else node.latest] for node in nodes)
        yield from _section("TIME_WINDOW", map(_words, windows))


def _vehicle_sections(instance: Instance, measures: list[str]) -> Iterator[str]:
    types, customers = instance.vehicle_types, instance.customers
    number = {node.id: place for place, node in enumerate(_listed_nodes(instance), 1)}
    sections: dict[str, list[list[float]]] = {
        "CAPACITY": [
            [each.capacity, *(each.capacities.get(name, NO_LIMIT) for name in measures)] for each in types
        ],
        "VEHICLES_FIXED_COST": [[vehicle_type.fixed_cost] for vehicle_type in types],
        "VEHICLES_UNIT_DISTANCE_COST": [[vehicle_type.variable_cost] for vehicle_type in types],
    }
    for field in ("max_distance", "max_duration"):
        limits = [min(getattr(instance.limits(vehicle_type), field), NO_LIMIT) for vehicle_type in types]
        if min(limits) < NO_LIMIT:
            sections[f"VEHICLES_{field.upper()}"] = [[limit] for limit in limits]
    if instance.depots:
        sections["VEHICLES_DEPOT"] = [[number[instance.depot_of(vehicle_type).id]] for vehicle_type in types]
    if any(node.vehicle_types is not None for node in customers):
        sections["VEHICLES_ALLOWED_CLIENTS"] = [
            [
                number[node.id]
                for node in customers
                if node.vehicle_types is None or vehicle_type.name in node.vehicle_types
            ]
            for vehicle_type in types
        ]
    repeats = [listed_vehicles(vehicle_type.count, len(customers)) for vehicle_type in types]
    for name, rows in sections.items():
        yield from _section(
            name, (row for row, times in zip(map(_words, rows), repeats, strict=True) for _ in range(times))
        )


def _matrix(name: str, matrix: Floats, order: list[int]) -> Iterator[str]:
    yield f"{name}_SECTION"
    yield from (_words(np.nan_to_num(matrix[node, order], posinf=NO_LIMIT).tolist()) for node in order)


def _section(name: str, rows: Iterable[str]) -> Iterator[str]:
    yield f"{name}_SECTION"
    yield from (f"{number} {row}".rstrip() for number, row in enumerate(rows, 1))


def _words(values: Iterable[float]) -> str:
    return " ".join(map(written, values))
