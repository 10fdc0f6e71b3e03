"""VROOM's JSON input as an instance. Our distance is whichever of its matrices the vehicles pay for."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from hvrpcr.formats.instances.vroom_records import (
    SECONDS_PER_HOUR,
    Job,
    Place,
    Vehicle,
    read_jobs,
    read_vehicles,
)
from hvrpcr.formats.json_format import checked_keys, is_json, parse_json
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import number
from hvrpcr.problem.instance import Customer, Instance, VehicleType, refuse_large_matrix

_KEYS = ("vehicles", "jobs", "shipments", "matrices", "matrix", "options", "meta", "description")
_METRES_PER_KM = 1000
_MEANINGS = {
    "costs": "Distances are VROOM's matrix of costs.",
    "durations": "Distances are VROOM's durations, in seconds, since its vehicles pay for travel time.",
    "distances": "Distances are VROOM's, in metres.",
}


def is_vroom_input(text: str) -> bool:
    return is_json(text) and all(
        re.search(rf'"(?:{key})"\s*:\s*\[', text) for key in ("jobs|shipments", "vehicles")
    )


def parse_vroom_input(text: str, name: str) -> Instance:
    data = checked_keys(parse_json(text), _KEYS, ("vehicles",))
    jobs, vehicles = read_jobs(data), read_vehicles(data)
    groups: dict[Vehicle, list[str]] = defaultdict(list)
    for vehicle_id, vehicle in vehicles.items():
        groups[vehicle].append(vehicle_id)
    names = {vehicle: ",".join(ids) for vehicle, ids in groups.items()}
    _check_measures(jobs, vehicles)
    home, *others = dict.fromkeys(vehicle.start for vehicle in groups)
    if others:
        raise InputError("the vehicles start from several depots, which hvrpcr does not model")
    matrices = _matrices(data, groups, [home, *(job.place for job in jobs)])
    notes, warnings = ["Every job must be served, whereas VROOM may leave some out."], list[str]()
    paid = _paid_matrix(matrices, groups, warnings)
    types = []
    for vehicle, type_name in names.items():
        with located(f"vehicle {shown(groups[vehicle][0])}"):
            capacity = vehicle.capacity[0] if vehicle.capacity else 1
            types.append(
                VehicleType(type_name, capacity, vehicle.fixed, _rate(vehicle, paid), len(groups[vehicle]))
            )
    return Instance(
        [Customer(job.id, *_point(job.place), sum(job.delivery[:1]), name=job.name) for job in jobs],
        types,
        Customer("depot" if any(job.id == "0" for job in jobs) else "0", *_point(home)),
        name=name,
        distances=matrices[paid] if paid else None,
        geographic=not paid,
        vehicle_order=[names[vehicle] for vehicle in vehicles.values()],
        notes=notes + ([_MEANINGS[paid]] if paid else []),
        warnings=warnings,
    )


def _point(place: Place) -> tuple[float | None, float | None]:
    return (place.point[0], place.point[1]) if place.point else (None, None)


def _check_measures(jobs: list[Job], vehicles: dict[str, Vehicle]) -> None:
    measures = len(next(iter(vehicles.values())).capacity)
    for name, vehicle in vehicles.items():
        if len(vehicle.capacity) != measures:
            raise InputError(
                f"vehicle {shown(name)}: capacity has {len(vehicle.capacity)} values, but the first has {measures}"
            )
    for job in jobs:
        if job.delivery and len(job.delivery) != measures:
            raise InputError(
                f"job {shown(job.id)}: delivery has {len(job.delivery)} values, but a capacity has {measures}"
            )
    if measures > 1:
        raise InputError("capacity has further measures of load, which hvrpcr does not model")


def _matrices(
    data: dict[str, Any], vehicles: Collection[Vehicle], places: Sequence[Place]
) -> dict[str, Floats]:
    """Each of the file's matrices, cut to the places in their order."""
    profiles = data.get("matrices") or (
        {"car": {"durations": data["matrix"]}} if data.get("matrix") else None
    )
    if profiles is None:
        return {}
    used = dict.fromkeys(vehicle.profile for vehicle in vehicles)
    with located("matrices"):
        first, *others = (checked_keys(profiles, _names_in(profiles), used)[profile] for profile in used)
        if any(other != first for other in others):
            raise InputError("the vehicles' profiles have different matrices, which hvrpcr does not model")
        rows = [place.row for place in places if place.row is not None]
        if len(rows) < len(places):
            raise InputError("with a matrix, each job needs a location_index and each vehicle a start_index")
        refuse_large_matrix(len(rows))
        return {key: _cut(key, matrix, rows) for key, matrix in checked_keys(first, _MEANINGS).items()}


def _names_in(profiles: Any) -> Collection[str]:
    return profiles if isinstance(profiles, dict) else ()


def _cut(key: str, matrix: Any, rows: list[int]) -> Floats:
    if not isinstance(matrix, list) or not all(
        isinstance(row, list) and len(row) == len(matrix) for row in matrix
    ):
        raise InputError(f"{key} must be a square of numbers")
    if max(rows) >= len(matrix):
        raise InputError(f"an index is {max(rows)}, but {key} has the rows 0 to {len(matrix) - 1}")
    return np.array([[number(f"{key}[{i}][{j}]", matrix[i][j]) for j in rows] for i in rows])


def _paid_matrix(
    matrices: dict[str, Floats], vehicles: Collection[Vehicle], warnings: list[str]
) -> str | None:
    if "costs" in matrices:
        return "costs"
    by_distance = any(vehicle.per_km for vehicle in vehicles)
    if by_distance and any(vehicle.per_hour for vehicle in vehicles):
        raise InputError(
            "the vehicles have costs per hour as well as per km, which hvrpcr does not model; "
            f'VROOM takes a missing per_hour for {SECONDS_PER_HOUR}, and "per_hour": 0 leaves the costs per km'
        )
    paid = "distances" if by_distance else "durations"
    if matrices and paid not in matrices:
        raise InputError(f"the vehicles' costs are for {paid}, but matrices has none")
    if not matrices:
        warnings.append(
            "The file has no matrix, so great-circle kilometres stand in for VROOM's "
            f"{'road distances' if by_distance else 'travel times'}; --distances gives a table."
        )
    return paid if matrices else None


def _rate(vehicle: Vehicle, paid: str | None) -> float:
    if paid == "costs":
        return 1
    if vehicle.per_km:
        return vehicle.per_km / (_METRES_PER_KM if paid else 1)
    return vehicle.per_hour / SECONDS_PER_HOUR / vehicle.speed_factor
