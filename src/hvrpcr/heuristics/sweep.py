"""The paper's sweep. It ensures neither the minimum load nor any further rule, and is not repaired here."""

import numpy as np

from hvrpcr.problem.arrays import Tour
from hvrpcr.problem.distances import Floats, Metric
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LOAD_TOLERANCE


def sweep_order(metric: Metric) -> list[int]:
    """Customers counter-clockwise about the depot from due east; ties go by distance, then input order."""
    assert metric.points is not None
    east, north = _bearings(metric.points) if metric.geographic else (metric.points - metric.points[0]).T
    # Rounded, so that points on one ray tie whatever the last bit of their angles.
    angle = np.round(np.arctan2(north + 0.0, east + 0.0), 12)
    angle = np.where(angle < 0, angle + 2 * np.pi, angle)
    distance = metric.between(0, np.arange(metric.size)) if metric.geographic else np.hypot(east, north)
    customers = slice(1, metric.size - metric.further_depots)
    order: list[int] = (np.lexsort((distance[customers], angle[customers])) + 1).tolist()
    return order


def _bearings(points: Floats) -> Floats:
    """The east and north parts of the direction in which each great circle leaves the depot."""
    longitude, latitude = np.radians(points[:, 0] - points[0, 0]), np.radians(points[:, 1])
    east = np.cos(latitude) * np.sin(longitude)
    bend = np.sin(latitude[0]) * np.cos(latitude) * (1 - np.cos(longitude))
    return np.array([east, np.sin(latitude - latitude[0]) + bend])


def sweep(instance: Instance, fill: float | None = None) -> list[Tour]:
    """Fill vehicles in sweep order, closing a route at `fill` of its capacity: by default L, or H if L = 0."""
    if fill is None:
        fill = instance.min_load_rate or instance.max_load_rate
    fleet = _Fleet(instance)
    tours = []
    stops: list[int] = []
    load = 0.0
    for customer in sweep_order(instance.metric):
        demand = instance.nodes[customer].demand
        if stops and not fleet.holds(fleet.type_for(load + demand), load + demand):
            tours.append(fleet.dispatch(stops, load))
            stops, load = [], 0.0
        stops.append(customer)
        load += demand
        capacity = instance.vehicle_types[fleet.type_for(load)].capacity
        if load >= (fill - LOAD_TOLERANCE) * capacity or len(stops) == instance.max_stops:
            tours.append(fleet.dispatch(stops, load))
            stops, load = [], 0.0
    if stops:
        tours.append(fleet.dispatch(stops, load))
    return tours


class _Fleet:
    """The vehicles not yet sent out. When none is left it lends more, and the checker reports them."""

    def __init__(self, instance: Instance) -> None:
        types = instance.vehicle_types
        self._most = [
            (instance.limits(vehicle_type).max_load_rate + LOAD_TOLERANCE) * vehicle_type.capacity
            for vehicle_type in types
        ]
        self._left = [np.inf if vehicle_type.count is None else vehicle_type.count for vehicle_type in types]
        self._smallest_first = sorted(range(len(types)), key=lambda index: types[index].capacity)
        self._available = [
            vehicle_type for vehicle_type in self._smallest_first if self._left[vehicle_type] > 0
        ]

    def holds(self, vehicle_type: int, load: float) -> bool:
        return load <= self._most[vehicle_type]

    def type_for(self, load: float) -> int:
        """The smallest available type that holds the load, or else the largest."""
        types = self._available or self._smallest_first
        return next((vehicle_type for vehicle_type in types if self.holds(vehicle_type, load)), types[-1])

    def dispatch(self, stops: list[int], load: float) -> Tour:
        vehicle_type = self.type_for(load)
        self._left[vehicle_type] -= 1
        if self._left[vehicle_type] == 0:
            self._available.remove(vehicle_type)
        return Tour(vehicle_type, tuple(stops))
