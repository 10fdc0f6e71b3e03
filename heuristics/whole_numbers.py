"""An instance in integers, which the peers need. Every rounding is such that a plan that fits here truly fits.

Scales are powers of ten, so data with a few decimals, such as Solomon's tenths, are not rounded at all.
"""

import math
from typing import NamedTuple

import numpy as np

from hvrpcr import Instance, VehicleType

_UNITS = 100_000  # in the mean trip from the depot, roughly; of distance, and of time


class WholeType(NamedTuple):
    """A limit of None is no limit. Nodes are those of `Instance.nodes`."""

    name: str
    least: int
    most: int
    fixed: int
    rate: int
    count: int
    min_count: int
    min_stops: int
    max_stops: int | None
    capacities: list[int]  # for each further measure
    depot: int
    returns: bool
    closed: np.ndarray  # [node, node]; a missing road, or one to or from a customer that it may not serve
    max_distance: int | None
    travel: np.ndarray | None  # [node, node]; None where time rules nothing out
    leave_from: int
    leave_by: int | None
    end_by: int | None
    max_duration: int | None


class WholeInstance(NamedTuple):
    distance: np.ndarray  # [node, node]; 0 for a missing road
    demand: list[int]  # for the depot and each customer, as are the next four
    loads: list[list[int]]  # for each further measure
    service: list[int]
    earliest: list[int]
    latest: list[int | None]
    types: list[WholeType]


def in_whole_numbers(instance: Instance) -> WholeInstance:
    nodes, fleet = (instance.depot, *instance.customers), instance.vehicle_types
    distance = instance.distance_matrix()
    missing = np.isinf(distance)
    distance[missing] = 0
    time = distance if instance.durations is None else np.where(missing, 0, instance.durations)
    per_distance, per_time = (
        _power_of_ten(distance[0]),
        _power_of_ten(time[0] / max(vehicle_type.speed for vehicle_type in fleet)),
    )
    per_rate = _scale([vehicle_type.variable_cost for vehicle_type in fleet], 4)
    per_load = 1000 * _scale([customer.demand for customer in instance.customers], 4)
    demand = _up([node.demand for node in nodes], per_load).tolist()
    further = {name: [node.loads.get(name, 0) for node in nodes] for name in instance.measures}
    per_measure = {name: 1000 * _scale(loads, 4) for name, loads in further.items()}
    loads = {name: _up(further[name], scale).tolist() for name, scale in per_measure.items()}
    timed = bool({"time windows", "a limit on duration"} & set(instance.further_rules))
    travel = {speed: _up(time / speed, per_time) for speed in {each.speed for each in fleet} if timed}

    def whole(vehicle_type: VehicleType) -> WholeType:
        limits, home = instance.limits(vehicle_type), instance.depot_of(vehicle_type)
        most = math.floor(round(limits.max_load_rate * vehicle_type.capacity * per_load, 6))
        barred = np.array(
            [vehicle_type.name not in _or(node.vehicle_types, [vehicle_type.name]) for node in instance.nodes]
        )
        closed = missing | barred | barred[:, None]
        np.fill_diagonal(closed, False)
        leave_by = min(_or(vehicle_type.latest, math.inf), _or(home.latest, math.inf))
        return WholeType(
            vehicle_type.name,
            least=int(_up(limits.min_load_rate * vehicle_type.capacity, per_load)),
            most=most,
            fixed=round(vehicle_type.fixed_cost * per_distance * per_rate),
            rate=round(vehicle_type.variable_cost * per_rate),
            count=_enough(instance, vehicle_type, sum(demand) / max(most, 1)),
            min_count=vehicle_type.min_count,
            min_stops=limits.min_stops,
            max_stops=_down(limits.max_stops, 1),
            capacities=[
                _or(_down(vehicle_type.capacities.get(name), per_measure[name]), sum(loads[name]))
                for name in loads
            ],
            depot=instance.node_index[home.id],
            returns=vehicle_type.returns,
            closed=closed,
            max_distance=_down(limits.max_distance, per_distance),
            travel=travel.get(vehicle_type.speed),
            leave_from=int(_up(max(vehicle_type.earliest or 0, home.earliest or 0), per_time)),
            leave_by=_down(leave_by, per_time),
            end_by=_down(leave_by if vehicle_type.returns else vehicle_type.latest, per_time),
            max_duration=_down(limits.max_duration, per_time),
        )

    types = [whole(vehicle_type) for vehicle_type in fleet if vehicle_type.count != 0]
    limited = any(vehicle_type.max_distance is not None for vehicle_type in types)
    latest = [_down(node.latest, per_time) for node in nodes]
    earliest = _up([node.earliest or 0 for node in nodes], per_time).tolist()
    return WholeInstance(
        _up(distance, per_distance) if limited else np.rint(distance * per_distance).astype(np.int64),
        demand,
        list(loads.values()),
        _up([node.service_time for node in nodes], per_time).tolist(),
        [min(opens, _or(closes, opens)) for opens, closes in zip(earliest, latest, strict=True)],
        latest,
        [each for each in types if each.leave_from <= _or(each.leave_by, math.inf)],
    )


def _enough(instance: Instance, vehicle_type: VehicleType, by_load: float) -> int:
    """Spare vehicles slow a peer down. Under the paper's rules, twice what the load or the stops need is ample."""
    size = len(instance.customers)
    if vehicle_type.count is not None or instance.further_rules:
        return min(size, _or(vehicle_type.count, size))
    return min(size, 2 * math.ceil(max(by_load, size / (instance.max_stops or math.inf))) + 2)


def _or(value, otherwise):
    return otherwise if value is None else value


def _up(values, scale: float) -> np.ndarray:
    return np.ceil(np.round(np.multiply(values, scale), 6)).astype(np.int64)


def _down(limit: float | None, scale: float) -> int | None:
    """No route reaches a limit that would overflow."""
    return None if limit is None or limit * scale > 2**60 else math.floor(round(limit * scale, 6))


def _power_of_ten(trips: np.ndarray) -> float:
    return 10.0 ** round(math.log10(_UNITS / (trips.mean() or 1)))


def _scale(values: list[float], most_decimals: int) -> int:
    """The least power of ten that makes the values whole."""
    for decimals in range(most_decimals):
        if all(math.isclose(value * 10**decimals, round(value * 10**decimals)) for value in values):
            return int(10**decimals)
    return int(10**most_decimals)


def as_driven(matrix: np.ndarray, vehicle_type: WholeType) -> np.ndarray:
    """A copy in which the way back is free, if the type does not return."""
    driven = matrix.copy()
    if not vehicle_type.returns:
        driven[:, vehicle_type.depot] = 0
    return driven


def cost_per_trip(whole: WholeInstance, vehicle_type: WholeType) -> float:
    return vehicle_type.fixed + 2 * vehicle_type.rate * float(whole.distance[vehicle_type.depot].mean())


def cost_per_load(whole: WholeInstance) -> float:
    """About what carrying a unit of load costs: the scale for penalties."""
    return max(cost_per_trip(whole, each) / max(each.most, 1) for each in whole.types) or 1.0


def lower_limits(types: list[WholeType]) -> str:
    """In words, the rules in use that ask for at least so much."""
    in_use = {
        "the minimum load": any(vehicle_type.least for vehicle_type in types),
        "the least number of stops": any(vehicle_type.min_stops > 1 for vehicle_type in types),
        "the least number of vehicles": any(vehicle_type.min_count for vehicle_type in types),
    }
    return " and ".join(rule for rule, used in in_use.items() if used)
