"""Prins's layout for mixed fleets, and its form with road distances by Duhamel, Lacomme and Prodhon.

Both start with customers, types, longest route, service time and two bounds on the cost, and then give each
type's count, capacity, fixed cost and variable cost.
"""

import re
from itertools import dropwhile

import numpy as np

from hvrpcr.formats.instances.numeric.numeric_rows import Rows, is_count, leading_numbers, stated_limit
from hvrpcr.formats.instances.numeric.or_library import customer_count, located_nodes
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import number, whole_number
from hvrpcr.problem.instance import Instance, refuse_large_matrix
from hvrpcr.problem.records import Customer, VehicleType

_MOST_TYPES = 200
_METRES_PER_KM = 1000


def is_prins(text: str) -> bool:
    return _depot_width(text) in (2, 3)


def is_roads(text: str) -> bool:
    return _depot_width(text) == 1


def parse_prins(text: str, name: str) -> Instance:
    rows = _rows(text)
    size, types, longest, service_time = _head(rows)
    depot, *customers = located_nodes(rows, size, service_time)
    return Instance(customers, types, depot, name=name, max_duration=longest, notes=rows.notes)


def parse_roads(text: str, name: str) -> Instance:
    """After the fleet: the depot's place in the matrix, the matrix in metres, then each id and demand."""
    rows = _rows(text)
    size, types, longest, service_time = _head(rows)
    refuse_large_matrix(size + 1)
    depot = rows.count("the depot's place in the matrix")
    if depot > size:
        raise InputError(f"the depot is town {depot}, but the towns are 0 to {size}")
    metres = _matrix(rows, size + 1)
    towns = [town for town in range(size + 1) if town != depot]
    service_time /= _METRES_PER_KM
    customers = [
        Customer(str(town), demand=demand, service_time=service_time)
        for town, demand in zip(towns, _demands(rows, depot, towns), strict=True)
    ]
    if longest or service_time:
        rows.warnings.append(
            "The longest route and the service time were taken to be in metres, as the matrix is."
        )
    order = [depot, *towns]
    return Instance(
        customers,
        types,
        Customer(str(depot)),
        name=name,
        max_duration=longest and longest / _METRES_PER_KM,
        distances=metres[np.ix_(order, order)] / _METRES_PER_KM,
        notes=[*rows.notes, "The matrix is in metres and the costs are per km, so distances are in km."],
        warnings=rows.warnings,
    )


def _with_points(text: str) -> str:
    """The files are French, and a number in them has no other use for a comma."""
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def _rows(text: str) -> Rows:
    return Rows(_with_points(text))


def _depot_width(text: str) -> int | None:
    """How many values the row after the fleet has, which tells the two forms apart."""
    head = leading_numbers(_with_points(text[:20_000]), _MOST_TYPES)
    if len(head) < 3 or len(head[0]) < 2 or len(head[1]) != 4 or not all(map(is_count, head[0][:2])):
        return None
    return next(dropwhile(lambda width: width == 4, map(len, head[1:])), None)


def _head(rows: Rows) -> tuple[int, list[VehicleType], float | None, float]:
    """The number of customers, the fleet, the longest route and the service time."""
    with rows.numbers("the sizes") as sizes:
        size, announced = customer_count(sizes[0]), int(sizes[1])
        longest, service_time = [*sizes[2:], 0, 0][:2]
    types = []
    for index in range(1, announced + 1):
        what = f"count, capacity, fixed cost and variable cost for each of {announced} vehicle types"
        with rows.numbers(what, 4) as (count, capacity, fixed, variable):
            types.append(VehicleType(str(index), capacity, fixed, variable, whole_number("count", count)))
    if (row := rows.peek()) and len(row.words) == 4:
        raise InputError(f"line {row.line}: more vehicle types than the {announced} announced")
    return size, types, stated_limit(longest), service_time


def _matrix(rows: Rows, size: int) -> Floats:
    """A row may run over several lines."""
    matrix = np.empty((size, size))
    for town in range(size):
        distances: list[float] = []
        while len(distances) < size:
            with rows.numbers(f"the {size} rows of the matrix") as values:
                distances += values
                if len(distances) > size:
                    raise InputError(
                        f"row {town + 1} of the matrix does not have {size} values, "
                        f"for the depot and {size - 1} customers"
                    )
        matrix[town] = distances
    return matrix


def _demands(rows: Rows, depot: int, towns: list[int]) -> list[float]:
    if (row := rows.peek()) and row.words == [str(depot), "0"]:
        rows.take("the depot's demand")
    listed = []
    for _ in towns:
        with rows.numbers(f"id and demand for each of {len(towns)} customers", 2) as (town, demand):
            listed.append((town, number("demand", demand)))
    if sorted(town for town, _ in listed) == towns:
        listed.sort()
    else:
        rows.warnings.append("The demands' ids are not those of the matrix, so they were taken in order.")
    if (row := rows.peek()) and row.is_numeric:
        rows.warnings.append(
            f"The demands from line {row.line} on were left out: the matrix has {len(towns)} customers."
        )
    else:
        rows.finish(f"{len(towns)} customers")
    return [demand for _, demand in listed]
