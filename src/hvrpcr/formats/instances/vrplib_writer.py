"""Writes the per-vehicle VRPLIB dialect, with headers of our own for what it lacks."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from hvrpcr.formats.instances.vrplib_fleet import COSTS_AND_CAPACITY, listed_vehicles
from hvrpcr.formats.numerals import written
from hvrpcr.problem.instance import Instance, refuse_large_matrix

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


def _lines(instance: Instance) -> Iterator[str]:
    kinds, nodes = instance.vehicle_types, instance.nodes
    vehicles = [kind for kind in kinds for _ in range(listed_vehicles(kind.count, len(nodes) - 1))]
    explicit = instance.distances is not None or instance.geographic
    headers = {
        "NAME": as_word(instance.name),
        "TYPE": "HFVRP",
        "DIMENSION": len(nodes),
        "VEHICLES": len(vehicles),
        "VEHICLE_TYPE_NAMES": " ".join(as_word(kind.name) for kind in kinds),
        "VEHICLE_TYPE_COUNTS": " ".join(
            "unlimited" if kind.count is None else str(kind.count) for kind in kinds
        ),
        "MIN_LOAD_RATE": written(instance.min_load_rate),
        "MAX_LOAD_RATE": written(instance.max_load_rate),
        "MAX_STOPS": instance.max_stops,
        "ROUNDING": instance.rounding,
        "COORDINATES": "LONGITUDE_LATITUDE" if instance.geographic else None,
        "EDGE_WEIGHT_TYPE": "EXPLICIT" if explicit else _WEIGHT_TYPES.get(instance.rounding, "EUC_2D"),
        "EDGE_WEIGHT_FORMAT": "FULL_MATRIX" if explicit else None,
    }
    if any(kind.count == 0 for kind in kinds):
        for field in COSTS_AND_CAPACITY:
            headers[f"VEHICLE_TYPE_{field.upper()}"] = " ".join(
                written(getattr(kind, field)) for kind in kinds
            )
    yield from (f"{name}: {value}" for name, value in headers.items() if value is not None)
    if explicit:
        refuse_large_matrix(len(nodes))
        matrix = instance.metric.matrix() if instance.distances is None else instance.distances
        yield "EDGE_WEIGHT_SECTION"
        yield from (" ".join(map(written, row.tolist())) for row in matrix)
    if instance.metric.points is not None:
        yield from _section("NODE_COORD", instance.metric.points.tolist())
    yield from _section("DEMAND", ([node.demand] for node in nodes))
    yield from _section("CAPACITY", ([kind.capacity] for kind in vehicles))
    yield from _section("VEHICLES_FIXED_COST", ([kind.fixed_cost] for kind in vehicles))
    yield from _section("VEHICLES_UNIT_DISTANCE_COST", ([kind.variable_cost] for kind in vehicles))
    yield from ("DEPOT_SECTION", "1", "-1", "EOF")


def _section(name: str, rows: Iterable[Iterable[float]]) -> Iterator[str]:
    yield f"{name}_SECTION"
    yield from (f"{number} {' '.join(map(written, row))}" for number, row in enumerate(rows, 1))
