"""The judge of every plan. It reads the instance as given, and shares no logic with any solver."""

import math
from collections import Counter
from collections.abc import Iterator

from hvrpcr.problem.instance import LOAD_TOLERANCE, Instance, VehicleType
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.result import CheckedRoute, Result, Violation


def check_plan(instance: Instance, plan: Plan, method: str = "check") -> Result:
    """Recompute the plan's figures and list every rule that it breaks. An empty route is a parked vehicle."""
    kinds: dict[str | None, VehicleType] = {kind.name: kind for kind in instance.vehicle_types}
    lengths = _lengths(instance, plan)
    routes = tuple(
        _measure(instance, route, kinds.get(route.vehicle_type), length)
        for route, length in zip(plan.routes, lengths, strict=True)
    )
    violations = list(_visit_violations(instance, plan))
    for number, route in enumerate(routes, 1):
        if route.customers:
            violations += _route_violations(instance, number, route, kinds.get(route.vehicle_type))
    violations += _fleet_violations(instance, plan)
    costs = [route.cost for route in routes if route.cost is not None]
    return Result(
        instance.name,
        method,
        "violated" if violations else "feasible",
        cost=math.fsum(costs) if len(costs) == len(routes) else None,
        routes=routes,
        violations=tuple(violations),
        notes=(*instance.notes, *plan.notes),
        warnings=(*instance.warnings, *plan.warnings),
    )


def _lengths(instance: Instance, plan: Plan) -> Iterator[float | None]:
    """Each route's length, or None if it has an unknown customer. One look-up serves all routes."""
    paths = [[instance.node_index.get(stop, 0) for stop in route.customers] for route in plan.routes]
    walk = [0, *(node for path in paths for node in (*path, 0))]
    legs = instance.metric.between(walk[:-1], walk[1:]).tolist()
    start = 0
    for path in paths:
        end = start + len(path) + 1
        yield math.fsum(legs[start:end]) if all(path) else None
        start = end


def _measure(
    instance: Instance, route: Route, kind: VehicleType | None, length: float | None
) -> CheckedRoute:
    load = math.fsum(instance.nodes[instance.node_index.get(stop, 0)].demand for stop in route.customers)
    cost = None
    if not route.customers:
        cost = 0.0
    elif kind and length is not None:
        cost = kind.fixed_cost + kind.variable_cost * length
    rate = load / kind.capacity if kind else None
    return CheckedRoute(route.vehicle_type, tuple(route.customers), load, rate, length, cost, route.label)


def _visit_violations(instance: Instance, plan: Plan) -> Iterator[Violation]:
    visits: dict[str, list[int]] = {customer.id: [] for customer in instance.customers}
    for number, route in enumerate(plan.routes, 1):
        for stop in route.customers:
            if stop in visits:
                visits[stop].append(number)
                continue
            reason = (
                "is the depot; a vehicle makes one trip" if stop == instance.depot.id else "is no customer"
            )
            message = f"Route {route.label or number} visits {stop}, which {reason}."
            yield Violation("unknown_customer", None, number, stop, stop, None, message)
    for customer, numbers in visits.items():
        if len(numbers) == 1:
            continue
        title = instance.nodes[instance.node_index[customer]].title
        if not numbers:
            yield Violation("missing_customer", 2, None, customer, 0, 1, f"No route visits customer {title}.")
        else:
            where = ", ".join(plan.routes[number - 1].label or str(number) for number in numbers)
            message = f"Customer {title} is visited {len(numbers)} times (routes {where}), not once."
            yield Violation("repeated_customer", 2, numbers[1], customer, len(numbers), 1, message)


def _route_violations(
    instance: Instance, number: int, route: CheckedRoute, kind: VehicleType | None
) -> Iterator[Violation]:
    title = f"Route {route.label or number}"
    if kind is None:
        message = f"{title} uses vehicle type {route.vehicle_type}, which the fleet does not have."
        yield Violation("unknown_vehicle_type", None, number, None, route.vehicle_type, None, message)
    else:
        least, most = instance.min_load_rate * kind.capacity, instance.max_load_rate * kind.capacity
        carries = f"{title} (type {kind.name}) carries {route.load:.12g}"
        if route.load > most + LOAD_TOLERANCE * kind.capacity:
            message = f"{carries}, above its maximum load of {most:.12g}."
            yield Violation("overload", 5, number, None, route.load, most, message)
        if route.load < least - LOAD_TOLERANCE * kind.capacity:
            message = f"{carries}, below its minimum load of {least:.12g}."
            yield Violation("underload", 5, number, None, route.load, least, message)
    stops = len(route.customers)
    if instance.max_stops is not None and stops > instance.max_stops:
        message = f"{title} makes {stops} stops, above the limit of {instance.max_stops}."
        yield Violation("too_many_stops", 6, number, None, stops, instance.max_stops, message)


def _fleet_violations(instance: Instance, plan: Plan) -> Iterator[Violation]:
    used = Counter(route.vehicle_type for route in plan.routes if route.customers)
    for kind in instance.vehicle_types:
        if kind.count is not None and used[kind.name] > kind.count:
            message = (
                f"The plan uses {used[kind.name]} vehicles of type {kind.name}; the fleet has {kind.count}."
            )
            yield Violation("fleet_exceeded", None, None, None, used[kind.name], kind.count, message)
