"""Changes to a plan. Routes and positions count from 0, and an emptied route keeps its place."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route

_STALE = "the plan has changed meanwhile; please try again"


@dataclass(frozen=True)
class Move:
    """Take `customer` out of the route `source`, and put it into `target`. None is no route.

    `position` is its place afterwards; None is where it adds the least distance. A target past the end is new.
    """

    customer: str
    source: int | None = None
    target: int | None = None
    position: int | None = None

    def applied_to(self, plan: Plan, instance: Instance) -> Plan:
        routes = list(plan.routes)
        if self.source is not None:
            source = _route(plan, self.source)
            if self.customer not in (stops := list(source.customers)):
                raise InputError(_STALE)
            stops.remove(self.customer)
            routes[self.source] = replace(source, customers=stops)
        if self.target is not None:
            if self.target == len(routes):
                routes.append(Route(None, ()))  # the check picks its vehicle
            target = _route(Plan(routes), self.target)
            stops = list(target.customers)
            position = _cheapest(instance, target, self.customer) if self.position is None else self.position
            stops.insert(max(position, 0), self.customer)
            routes[self.target] = replace(target, customers=stops)
        return Plan(routes)


@dataclass(frozen=True)
class RouteChange:
    route: int
    action: Literal["vehicle", "reverse", "remove"]
    vehicle_type: str | None = None

    def applied_to(self, plan: Plan, instance: Instance) -> Plan:
        routes, route = list(plan.routes), _route(plan, self.route)
        if self.action == "remove":
            del routes[self.route]
        elif self.action == "reverse":
            routes[self.route] = replace(route, customers=route.customers[::-1])
        else:
            routes[self.route] = replace(route, vehicle_type=self.vehicle_type)
        return Plan(routes)


def _route(plan: Plan, index: int) -> Route:
    if not 0 <= index < len(plan.routes):
        raise InputError(_STALE)
    return plan.routes[index]


def _cheapest(instance: Instance, route: Route, customer: str) -> int:
    index = instance.node_index
    vehicle_type = next((each for each in instance.vehicle_types if each.name == route.vehicle_type), None)
    if vehicle_type is None or not all(stop in index for stop in (customer, *route.customers)):
        return len(route.customers)
    depot, node, between = index[instance.depot_of(vehicle_type).id], index[customer], instance.metric.between
    walk = [depot, *(index[stop] for stop in route.customers), depot]
    to, onward, skipped = (
        np.nan_to_num(legs, posinf=1e100)  # a missing road is very long
        for legs in (between(walk[:-1], node), between(node, walk[1:]), between(walk[:-1], walk[1:]))
    )
    if not vehicle_type.returns:
        onward[-1] = skipped[-1] = 0
    return int(np.argmin(to + onward - skipped))
