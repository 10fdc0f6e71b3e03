"""A checked route as its driver meets it, from the depot to its end. Every view of the stops is made from this."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer, VehicleType
from hvrpcr.problem.result import CheckedRoute, Result, Violation


@dataclass(frozen=True)
class Call:
    """Leaving the depot, a stop, or the return. What is not known, or does not apply, is None.

    `leg` is the distance from the call before, and `on_board` the load on leaving.
    `earliest` and `latest` are a stop's window; at the depot, its hours and the shift together.
    """

    role: Literal["leave", "stop", "return"]
    place: Customer
    on_board: float
    leg: float | None = None
    earliest: float | None = None
    latest: float | None = None
    arrival: float | None = None
    start: float | None = None
    departure: float | None = None
    late_by: float = 0.0

    @property
    def wait(self) -> float:
        return 0.0 if self.start is None or self.arrival is None else self.start - self.arrival


@dataclass(frozen=True)
class Itinerary:
    """`number` counts from 1. `vehicle_type` is None for a type that the fleet lacks."""

    number: int
    route: CheckedRoute
    vehicle_type: VehicleType | None
    calls: tuple[Call, ...]
    violations: tuple[Violation, ...]

    @property
    def name(self) -> str:
        return self.route.label or str(self.number)

    @property
    def depot(self) -> Customer:
        return self.calls[0].place

    @property
    def stops(self) -> list[Call]:
        return [call for call in self.calls if call.role == "stop"]


def itineraries(instance: Instance, result: Result) -> list[Itinerary]:
    """One for each route that has a customer. Lateness is the checker's."""
    types: dict[str | None, VehicleType] = {each.name: each for each in instance.vehicle_types}
    broken: dict[int | None, list[Violation]] = {}
    for violation in result.violations:
        broken.setdefault(violation.route, []).append(violation)
    found = []
    for number, route in enumerate(result.routes, 1):
        if route.customers:
            vehicle_type, violations = types.get(route.vehicle_type), tuple(broken.get(number, ()))
            calls = _with_times(_calls(instance, route, vehicle_type), route, violations)
            found.append(Itinerary(number, route, vehicle_type, tuple(calls), violations))
    return found


def _calls(instance: Instance, route: CheckedRoute, vehicle_type: VehicleType | None) -> Iterator[Call]:
    depot, index = instance.depot_of(vehicle_type) if vehicle_type else instance.depot, instance.node_index
    returns = vehicle_type is None or vehicle_type.returns
    places = [instance.nodes[index[stop]] if stop in index else Customer(stop) for stop in route.customers]
    legs = _legs(instance, [depot, *places, *[depot] * returns])
    # Summed from the end, so that the vehicle is exactly empty there.
    loads = list(accumulate((place.demand for place in reversed(places)), initial=0.0))[::-1]
    hours: list[Customer | VehicleType] = [depot, vehicle_type] if vehicle_type else [depot]
    opens = max((holder.earliest for holder in hours if holder.earliest), default=None)
    closes = min((holder.latest for holder in hours if holder.latest is not None), default=None)
    yield Call("leave", depot, route.load, earliest=opens)
    for place, load, leg in zip(places, loads[1:], legs, strict=False):
        yield Call("stop", place, load, leg, place.earliest, place.latest)
    if returns:
        yield Call("return", depot, 0.0, legs[-1], latest=closes)


def _legs(instance: Instance, places: list[Customer]) -> list[float | None]:
    nodes = [instance.node_index.get(place.id, -1) for place in places]
    lengths = instance.metric.between(nodes[:-1], nodes[1:]).tolist()
    return [
        length if min(origin, destination) >= 0 and length < math.inf else None
        for origin, destination, length in zip(nodes, nodes[1:], lengths, strict=False)
    ]


def _with_times(
    calls: Iterator[Call], route: CheckedRoute, violations: tuple[Violation, ...]
) -> Iterator[Call]:
    if route.schedule is None or route.departure is None or route.duration is None:
        yield from calls
        return
    late = {violation.customer for violation in violations if violation.kind == "late"}

    def late_by(call: Call, customer: str | None, time: float) -> float:
        return max(time - call.latest, 0.0) if customer in late and call.latest is not None else 0.0

    yield replace(next(calls), departure=route.departure)
    for visit, call in zip(route.schedule, calls, strict=False):
        overdue = late_by(call, visit.customer, visit.start)
        yield replace(
            call, arrival=visit.arrival, start=visit.start, departure=visit.departure, late_by=overdue
        )
    end = route.departure + route.duration
    yield from (replace(call, arrival=end, late_by=late_by(call, None, end)) for call in calls)
