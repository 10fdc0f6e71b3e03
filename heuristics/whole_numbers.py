"""An instance in integers, which the peers need. Loads are rounded so that a plan that fits here truly fits."""

import math
from typing import NamedTuple

import numpy as np

from hvrpcr import Instance, VehicleType

_DISTANCE_UNITS = 100_000  # in the mean trip from the depot


class WholeType(NamedTuple):
    name: str
    least: int
    most: int
    fixed: int
    rate: int
    count: int


class WholeInstance(NamedTuple):
    distance: np.ndarray  # [node, node]; the depot is node 0
    demand: list[int]
    types: list[WholeType]


def in_whole_numbers(instance: Instance) -> WholeInstance:
    distance = instance.distance_matrix()
    per_distance = _DISTANCE_UNITS / (distance[0].mean() or 1)
    per_rate = _scale([kind.variable_cost for kind in instance.vehicle_types], 4)
    per_load = 1000 * _scale([customer.demand for customer in instance.customers], 4)
    demand = [0, *(math.ceil(round(customer.demand * per_load, 6)) for customer in instance.customers)]

    def whole(kind: VehicleType) -> WholeType:
        most = math.floor(round(instance.max_load_rate * kind.capacity * per_load, 6))
        # Twice what the load or the stops need is ample, and spare vehicles slow a peer down.
        needed = max(sum(demand) / max(most, 1), len(instance.customers) / (instance.max_stops or math.inf))
        count = min(len(instance.customers), 2 * math.ceil(needed) + 2 if kind.count is None else kind.count)
        least = math.ceil(round(instance.min_load_rate * kind.capacity * per_load, 6))
        fixed, rate = round(kind.fixed_cost * per_distance * per_rate), round(kind.variable_cost * per_rate)
        return WholeType(kind.name, least, most, fixed, rate, count)

    types = [whole(kind) for kind in instance.vehicle_types if kind.count != 0]
    return WholeInstance(np.rint(distance * per_distance).astype(np.int64), demand, types)


def _scale(values: list[float], most_decimals: int) -> int:
    """The least power of ten that makes the values whole."""
    for decimals in range(most_decimals):
        if all(math.isclose(value * 10**decimals, round(value * 10**decimals)) for value in values):
            return int(10**decimals)
    return int(10**most_decimals)


def cost_per_load(whole: WholeInstance) -> float:
    """About what carrying a unit of load costs: the scale for penalties."""
    trip = 2 * float(whole.distance[0].mean())
    return max((kind.fixed + kind.rate * trip) / max(kind.most, 1) for kind in whole.types) or 1.0
