"""The judge of every plan. It reads the instance as given, and shares no logic with any solver."""

import math
from collections import Counter
from collections.abc import Iterator

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.precision import cost_tolerance
from hvrpcr.problem.result import Result, Violation
from hvrpcr.validation.route_check import Judge, RouteCheck


def check_plan(instance: Instance, plan: Plan, method: str = "check") -> Result:
    """Recompute the plan's figures and list every rule that it breaks. An empty route is a parked vehicle."""
    checks = list(route_checks(instance, plan))
    routes = tuple(check.figures() for check in checks)
    violations = list(_visit_violations(instance, plan))
    for check in checks:
        violations += check.violations()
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
        tolerance=None
        if violations
        else cost_tolerance([term for check in checks for term in check.cost_terms()]),
    )


def route_checks(instance: Instance, plan: Plan) -> Iterator[RouteCheck]:
    """One look-up of distances serves all routes."""
    known: dict[str | None, Judge] = {each.name: Judge(instance, each) for each in instance.vehicle_types}
    stranger, size = Judge(instance, None), len(instance.customers)
    judges = [known.get(route.vehicle_type, stranger) for route in plan.routes]
    stops = [
        [node for stop in route.customers if 0 < (node := instance.node_index.get(stop, 0)) <= size]
        for route in plan.routes
    ]
    paths = [judge.path(nodes) for judge, nodes in zip(judges, stops, strict=True)]
    walk = [node for path in paths for node in path]
    legs, start = instance.metric.between(walk[:-1], walk[1:]).tolist(), 0
    for index, (route, path) in enumerate(zip(plan.routes, paths, strict=True)):
        own_legs = legs[start : start + len(path) - 1] if path else []
        yield RouteCheck(judges[index], index + 1, route, stops[index], own_legs)
        start += len(path)


def _visit_violations(instance: Instance, plan: Plan) -> Iterator[Violation]:
    visits: dict[str, list[int]] = {customer.id: [] for customer in instance.customers}
    for number, route in enumerate(plan.routes, 1):
        for stop in route.customers:
            if stop in visits:
                visits[stop].append(number)
                continue
            reason = (
                "is the depot; a vehicle makes one trip" if stop in instance.node_index else "is no customer"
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


def _fleet_violations(instance: Instance, plan: Plan) -> Iterator[Violation]:
    used = Counter(route.vehicle_type for route in plan.routes if route.customers)
    for vehicle_type in instance.vehicle_types:
        name, least, most = vehicle_type.name, vehicle_type.min_count, vehicle_type.count
        if most is not None and used[name] > most:
            message = f"The plan uses {used[name]} vehicles of type {name}; the fleet has {most}."
            yield Violation("fleet_exceeded", None, None, None, used[name], most, message)
        if used[name] < least:
            message = f"The plan uses {used[name]} vehicles of type {name}, and must use {least}."
            yield Violation("fleet_unused", None, None, None, used[name], least, message)
