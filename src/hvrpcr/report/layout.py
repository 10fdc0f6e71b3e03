"""Where a picture puts each node, and which parts of a plan it marks."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.distances import EARTH_RADIUS_KM, Floats
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import CheckedRoute, Result

CROWDED_FROM = 150  # customers; then the legs from the depot are drawn faint, or they would hide the rest
_LANDMARKS = 200
_HIGHEST_LATITUDE = 85.0  # Mercator's projection has no poles


class Layout(NamedTuple):
    points: Floats  # [node, axis], in equal units on both axes
    caveat: str = ""


class Walk(NamedTuple):
    """A route as nodes."""

    stops: list[int]
    depot: int
    returns: bool

    @property
    def nodes(self) -> list[int]:
        return [self.depot, *self.stops, *[self.depot] * self.returns]

    @property
    def depot_legs(self) -> list[list[int]]:
        return [[self.depot, self.stops[0]], *[[self.stops[-1], self.depot]] * self.returns]


def layout_of(instance: Instance) -> Layout:
    points = instance.metric.points
    if points is None:
        return Layout(
            _from_distances(instance), "There are no coordinates; positions are estimated from the distances."
        )
    return Layout(_mercator(points) if instance.geographic else points)


def _mercator(degrees: Floats) -> Floats:
    """The projection of street maps, which keeps shapes. Units are km at the depot, which is the origin."""
    latitude = np.radians(np.clip(degrees[:, 1], -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    east = np.radians((degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180)
    north = np.arcsinh(np.tan(latitude))
    return np.asarray(EARTH_RADIUS_KM * np.cos(latitude[0]) * np.column_stack([east, north - north[0]]))


def world_square(instance: Instance) -> tuple[float, float, float] | None:
    """The left, top and side of the square that a street map's tiles divide, in the layout's units."""
    if not instance.geographic or instance.metric.points is None:
        return None
    longitude, latitude = instance.metric.points[0].tolist()
    latitude = math.radians(min(max(latitude, -_HIGHEST_LATITUDE), _HIGHEST_LATITUDE))
    radius = EARTH_RADIUS_KM * math.cos(latitude)
    left, top = -math.pi - math.radians(longitude), math.pi - math.asinh(math.tan(latitude))
    return radius * left, radius * top, radius * 2 * math.pi


def _from_distances(instance: Instance) -> Floats:
    """Classical scaling on some landmarks, with the other nodes placed by their distances to those."""
    nodes = np.arange(len(instance.nodes))
    landmarks = nodes[:: max(1, len(nodes) // _LANDMARKS)]
    distance = np.minimum(
        instance.metric.between(nodes[:, None], landmarks), instance.metric.between(landmarks, nodes[:, None])
    )
    # A closed or missing road must not flatten the map.
    roads = distance[np.isfinite(distance) & (distance > 0)]
    squares = np.minimum(distance, 4 * np.median(roads) if roads.size else 1) ** 2
    centred = squares - squares[landmarks].mean(axis=0)
    centred = -0.5 * (centred - centred.mean(axis=1, keepdims=True))
    values, vectors = np.linalg.eigh(centred[landmarks])
    points = np.zeros((len(nodes), 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        points[:, axis] = centred @ vector / np.sqrt(value) if value > 1e-9 * values[-1] else 0
    return points


def nodes_of(instance: Instance, ids: Iterable[str]) -> list[int]:
    """Unknown ids have no place, and are left out."""
    return [instance.node_index[name] for name in ids if name in instance.node_index]


def depot_nodes(instance: Instance) -> list[int]:
    return [0, *range(len(instance.customers) + 1, len(instance.nodes))]


def walks_of(instance: Instance, routes: Iterable[CheckedRoute]) -> list[Walk]:
    """One for each route. A type that the fleet lacks starts and ends at the first depot."""
    bases = {
        vehicle_type.name: (instance.node_index[instance.depot_of(vehicle_type).id], vehicle_type.returns)
        for vehicle_type in instance.vehicle_types
    }
    return [
        Walk(nodes_of(instance, route.customers), *bases.get(route.vehicle_type or "", (0, True)))
        for route in routes
    ]


def broken_routes(result: Result) -> set[int]:
    """Their numbers, which count from 1."""
    return {violation.route for violation in result.violations if violation.route}


def misserved_nodes(instance: Instance, result: Result) -> list[int]:
    """The customers that are missed or repeated."""
    return nodes_of(instance, (v.customer for v in result.violations if v.customer and v.equation == 2))
