"""A plan as GeoJSON (RFC 7946): a line for each route, and a point for each stop and depot."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hvrpcr.formats.plans.stop_figures import stop_figures, time_cell
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Itinerary, itineraries
from hvrpcr.problem.records import Customer
from hvrpcr.problem.result import Result

Position = list[float]  # longitude, latitude


def require_globe(instance: Instance) -> None:
    if not instance.geographic or instance.metric.points is None:
        raise InputError(
            "GeoJSON needs a latitude and a longitude for every place, and this instance lacks them; "
            "write .json, .csv or .xlsx, or draw the plan with --plot or --report"
        )


def geojson_data(instance: Instance, result: Result) -> dict[str, Any]:
    """A feature's `kind` is route, stop, depot, or unserved for a customer that no route visits."""
    require_globe(instance)
    trips = itineraries(instance, result)
    features = [_route(instance, trip) for trip in trips]
    features += [feature for trip in trips for feature in _stops(instance, trip)]
    served = {stop for route in result.routes for stop in route.customers}
    features += [
        _point("unserved", place, load=place.demand) for place in instance.customers if place.id not in served
    ]
    features += [_point("depot", depot) for depot in (instance.depot, *instance.depots)]
    return {"type": "FeatureCollection", "name": instance.name, "features": features}


def is_geojson(data: Any) -> bool:
    return isinstance(data, dict) and data.get("type") == "FeatureCollection"


def routes_in_geojson(data: dict[str, Any]) -> list[dict[str, Any]]:
    """As our plan JSON has them. Only the properties are read: a line on a map names no customer."""
    features = data.get("features")
    described = (
        [item.get("properties") for item in features if isinstance(item, dict)]
        if isinstance(features, list)
        else []
    )
    routes = [item for item in described if isinstance(item, dict) and item.get("kind") == "route"]
    if not routes:
        raise InputError('no feature of this GeoJSON has the "kind" route, with its "customers"')
    return [{key: route.get(key) for key in ("vehicle_type", "customers", "label")} for route in routes]


def _route(instance: Instance, trip: Itinerary) -> dict[str, Any]:
    route = trip.route
    properties = {
        "kind": "route",
        "route": trip.number,
        "label": trip.name,
        "vehicle_type": route.vehicle_type,
        "depot": trip.depot.id,
        "customers": list(route.customers),
        "load": route.load,
        **{f"load_{measure}": load for measure, load in (route.loads or {}).items()},
        "distance": route.distance,
        "cost": route.cost,
        "violations": [violation.message for violation in trip.violations],
    }
    if route.schedule:
        properties |= {"departure": time_cell(instance, route.departure), "duration": route.duration}
    lines = _cut_at_the_antimeridian(
        [_position(call.place) for call in trip.calls if call.place.x is not None]
    )
    if len(lines) > 1:
        return _feature({"type": "MultiLineString", "coordinates": lines}, properties)
    return _feature(
        {"type": "LineString", "coordinates": lines[0]} if len(lines[0]) > 1 else None, properties
    )


def _stops(instance: Instance, trip: Itinerary) -> Iterator[dict[str, Any]]:
    for sequence, call in enumerate(trip.stops, 1):
        figures = {
            heading: value for heading, value in stop_figures(instance, call).items() if value is not None
        }
        yield _point("stop", call.place, route=trip.number, sequence=sequence, **figures)


def _point(kind: str, place: Customer, **properties: object) -> dict[str, Any]:
    """An id that the instance lacks has no geometry."""
    geometry = None if place.x is None else {"type": "Point", "coordinates": _position(place)}
    return _feature(geometry, {"kind": kind, "id": place.id, "name": place.name, **properties})


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _position(place: Customer) -> Position:
    east = place.x or 0.0
    return [east if abs(east) <= 180 else (east + 180) % 360 - 180, place.y or 0.0]


def _cut_at_the_antimeridian(positions: list[Position]) -> list[list[Position]]:
    """Uncut, a leg across it would be drawn the long way round the globe."""
    lines = [positions[:1]]
    for (east, north), following in pairwise(positions):
        if abs(following[0] - east) > 180:
            edge = 180.0 if east > 0 else -180.0
            share = (edge - east) / (following[0] + 2 * edge - east or 1)
            crossing = north + share * (following[1] - north)
            lines[-1].append([edge, crossing])
            lines.append([[-edge, crossing]])
        lines[-1].append(following)
    return lines
