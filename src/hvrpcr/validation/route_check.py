"""The checker's part for a single route: its figures, and the rules that it breaks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LIMIT_TOLERANCE, LOAD_TOLERANCE, Limits
from hvrpcr.problem.plan import Route
from hvrpcr.problem.records import VehicleType
from hvrpcr.problem.result import CheckedRoute, Violation
from hvrpcr.validation.schedule import Schedule, schedule


class Judge:
    """Judges routes of one vehicle type, or with None, of a type that the fleet does not have."""

    def __init__(self, instance: Instance, vehicle_type: VehicleType | None) -> None:
        self.instance, self.vehicle_type = instance, vehicle_type
        self.limits: Limits = instance.limits(vehicle_type or VehicleType("unknown", 1))
        self._home = instance.node_index[instance.depot_of(vehicle_type).id] if vehicle_type else 0

    def path(self, stops: Sequence[int]) -> list[int]:
        """The nodes that a route passes. A parked vehicle passes none."""
        if not stops:
            return []
        return [self._home, *stops] + [self._home] * (self.vehicle_type is None or self.vehicle_type.returns)


class RouteCheck:
    """`stops` are the nodes of its known customers, and `legs` the distances along their path."""

    def __init__(
        self, judge: Judge, number: int, route: Route, stops: Sequence[int], legs: Sequence[float]
    ) -> None:
        self._instance, self._vehicle_type, self._limits = judge.instance, judge.vehicle_type, judge.limits
        self._number, self._route, self._legs = number, route, legs
        self._path = judge.path(stops)
        self._customers = [judge.instance.nodes[stop] for stop in stops]
        self._whole = len(stops) == len(route.customers)
        self._length = length if self._whole and (length := math.fsum(legs)) < math.inf else None
        self._load = math.fsum(customer.demand for customer in self._customers)
        self._loads = {
            name: math.fsum(customer.loads.get(name, 0.0) for customer in self._customers)
            for name in judge.instance.measures
        }

    @cached_property
    def _schedule(self) -> Schedule | None:
        instance, vehicle_type, path = self._instance, self._vehicle_type, self._path
        if not (instance.models_time and vehicle_type and path) or self._length is None:
            return None
        legs = self._legs if instance.durations is None else instance.durations[path[:-1], path[1:]].tolist()
        travel = [leg / vehicle_type.speed for leg in legs] + [0.0] * (not vehicle_type.returns)
        return schedule(instance, vehicle_type, self._customers, travel)

    def figures(self) -> CheckedRoute:
        route, vehicle_type, cost = self._route, self._vehicle_type, None
        if not route.customers:
            cost = 0.0
        elif vehicle_type and self._length is not None:
            cost = vehicle_type.fixed_cost + vehicle_type.variable_cost * self._length
        rate = self._load / vehicle_type.capacity if vehicle_type else None
        checked = CheckedRoute(
            route.vehicle_type,
            tuple(route.customers),
            self._load,
            rate,
            self._length,
            cost,
            route.label,
            self._loads or None,
        )
        if times := self._schedule:
            return replace(checked, departure=times.departure, duration=times.duration, schedule=times.visits)
        return checked

    def cost_terms(self) -> list[float]:
        """The fixed cost, and the cost of each arc."""
        if not (self._vehicle_type and self._path) or self._length is None:
            return []
        return [
            self._vehicle_type.fixed_cost,
            *(self._vehicle_type.variable_cost * leg for leg in self._legs),
        ]

    def violations(self) -> Iterator[Violation]:
        if not self._route.customers:
            return
        if self._vehicle_type is None:
            name = self._route.vehicle_type
            yield self._broken(
                "unknown_vehicle_type", f"uses vehicle type {name}, which the fleet does not have", name
            )
        else:
            yield from self._load_violations(self._vehicle_type)
        yield from self._stop_violations()
        if self._vehicle_type:
            yield from self._graph_violations(self._vehicle_type)
            yield from self._distance_and_time_violations()

    def _broken(
        self,
        kind: str,
        clause: str,
        value: float | str | None,
        limit: float | None = None,
        *,
        equation: int | None = None,
        customer: str | None = None,
        measure: str | None = None,
    ) -> Violation:
        message = f"Route {self._route.label or self._number} {clause}."
        return Violation(kind, equation, self._number, customer, value, limit, message, measure)

    def _load_violations(self, vehicle_type: VehicleType) -> Iterator[Violation]:
        load, tolerance = self._load, LOAD_TOLERANCE * vehicle_type.capacity
        least = self._limits.min_load_rate * vehicle_type.capacity
        most = self._limits.max_load_rate * vehicle_type.capacity
        if load > most + tolerance:
            clause = f"(type {vehicle_type.name}) carries {load:.12g}, above its maximum load of {most:.12g}"
            yield self._broken("overload", clause, load, most, equation=5)
        if load < least - tolerance:
            clause = f"(type {vehicle_type.name}) carries {load:.12g}, below its minimum load of {least:.12g}"
            yield self._broken("underload", clause, load, least, equation=5)
        for name, room in vehicle_type.capacities.items():
            if (amount := self._loads[name]) > room * (1 + LOAD_TOLERANCE):
                clause = f"(type {vehicle_type.name}) carries {amount:.12g} in {name}, above its limit of {room:.12g}"
                yield self._broken("overload", clause, amount, room, measure=name)

    def _stop_violations(self) -> Iterator[Violation]:
        stops, least, most = len(self._route.customers), self._limits.min_stops, self._limits.max_stops
        makes = f"makes {stops} stop{'s' * (stops != 1)}"
        if stops > most:
            yield self._broken(
                "too_many_stops", f"{makes}, above the limit of {most}", stops, most, equation=6
            )
        if stops < least:
            yield self._broken("too_few_stops", f"{makes}, below the least of {least}", stops, least)

    def _graph_violations(self, vehicle_type: VehicleType) -> Iterator[Violation]:
        for customer in self._customers:
            if customer.vehicle_types is not None and vehicle_type.name not in customer.vehicle_types:
                takes = f"only {', '.join(customer.vehicle_types)}" if customer.vehicle_types else "no type"
                clause = f"(type {vehicle_type.name}) visits customer {customer.title}, which allows {takes}"
                yield self._broken("not_allowed", clause, vehicle_type.name, customer=customer.id)
        if self._whole and self._length is None:
            nodes = [self._instance.nodes[node] for node in self._path]
            for start, end, leg in zip(nodes, nodes[1:], self._legs, strict=False):
                if leg == math.inf:
                    clause = f"drives from {start.title} to {end.title}, where there is no road"
                    yield self._broken(
                        "no_road", clause, None, customer=(start if end is nodes[0] else end).id
                    )

    def _distance_and_time_violations(self) -> Iterator[Violation]:
        length, farthest, longest = self._length, self._limits.max_distance, self._limits.max_duration
        if length is not None and length > farthest * (1 + LIMIT_TOLERANCE):
            clause = f"drives {length:.12g}, above its distance limit of {farthest:.12g}"
            yield self._broken("too_far", clause, length, farthest)
        if not (times := self._schedule):
            return
        for event, customer, time, limit in times.late:
            when, due = self._instance.time_text(time), self._instance.time_text(limit)
            what = f"{event} customer {customer.title}" if customer else event
            clause = f"{what} at {when} at the earliest, after the latest time of {due}"
            yield self._broken("late", clause, time, limit, customer=customer.id if customer else None)
        if not times.late and times.least_duration > longest * (1 + LIMIT_TOLERANCE):
            unit = " minutes" if self._instance.clock_times else ""
            clause = f"takes {times.duration:.12g}{unit}, above its duration limit of {longest:.12g}"
            yield self._broken("too_long", clause, times.duration, longest)
