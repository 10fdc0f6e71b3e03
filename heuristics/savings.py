"""Clarke and Wright's savings for a mixed fleet: a heuristic to copy.

    hvrpcr compare example --methods sweep,heuristics/savings.py:solve

It keeps the upper limits, the windows and the roads. Like the sweep it ignores the minimum load and the vehicle
counts, and also the least number of stops; the check will say so.
"""

import math
from functools import cache
from itertools import pairwise, permutations

from hvrpcr import Instance, Plan, Route, VehicleType

Stops = tuple[str, ...]
SLACK = 1 + 1e-10  # so that 0.1 + 0.2 fits 0.3


def solve(instance: Instance) -> Plan:
    """Begin with a route for each customer. Then join the two routes that save most, while any do."""
    distance = cache(instance.distance)
    limits = {vehicle_type.name: instance.limits(vehicle_type) for vehicle_type in instance.vehicle_types}

    def cost(vehicle_type: VehicleType, stops: Stops) -> float:
        """Infinite if a vehicle of this type cannot drive the route."""
        own, depot = limits[vehicle_type.name], instance.depot_of(vehicle_type).id
        customers = [instance.nodes[instance.node_index[stop]] for stop in stops]
        path = (depot, *stops, depot) if vehicle_type.returns else (depot, *stops)
        length = sum(distance(*arc) for arc in pairwise(path))
        fits = (
            len(stops) <= own.max_stops
            and sum(customer.demand for customer in customers)
            <= own.max_load_rate * vehicle_type.capacity * SLACK
            and all(
                sum(c.loads.get(name, 0) for c in customers) <= most * SLACK
                for name, most in vehicle_type.capacities.items()
            )
            and all(c.vehicle_types is None or vehicle_type.name in c.vehicle_types for c in customers)
            and math.inf > length <= own.max_distance * SLACK
            and (not instance.models_time or is_on_time(instance, vehicle_type, path))
        )
        return vehicle_type.fixed_cost + vehicle_type.variable_cost * length if fits else math.inf

    @cache
    def cheapest(stops: Stops) -> tuple[float, str | None]:
        """The cost of a route on the best type that can drive it, and that type."""
        least, name = min((cost(each, stops), each.name) for each in instance.vehicle_types)
        return least, name if least < math.inf else None

    @cache
    def best_join(one: Stops, other: Stops) -> tuple[float, Stops, Stops, Stops]:
        joined = min(one + other, one[::-1] + other, one + other[::-1], key=lambda stops: cheapest(stops)[0])
        if cheapest(joined)[0] == math.inf:
            return 0, joined, one, other
        return cheapest(one)[0] + cheapest(other)[0] - cheapest(joined)[0], joined, one, other

    routes: list[Stops] = [(customer.id,) for customer in instance.customers]
    while len(routes) > 1:
        saving, joined, one, other = max(best_join(*pair) for pair in permutations(routes, 2))
        if saving <= 0:
            break
        routes = [route for route in routes if route not in (one, other)] + [joined]
    return Plan([Route(cheapest(stops)[1], stops) for stops in routes])


def is_on_time(instance: Instance, vehicle_type: VehicleType, path: Stops) -> bool:
    """Drive off as early as possible. Leaving later would save the waiting, as far as the deadlines allow."""
    nodes, depot = [instance.node_index[stop] for stop in path], instance.depot_of(vehicle_type)
    legs = (
        instance.metric.between(nodes[:-1], nodes[1:])
        if instance.durations is None
        else instance.durations[nodes[:-1], nodes[1:]]
    )
    start = now = max(depot.earliest or 0, vehicle_type.earliest or 0)
    waited, spare = 0.0, math.inf
    for node, leg in zip((instance.nodes[index] for index in nodes), (0, *legs), strict=True):
        wait = max((node.earliest or 0) - now - leg / vehicle_type.speed, 0)
        now, waited = now + leg / vehicle_type.speed + wait, waited + wait
        if node.latest is not None:
            if now > node.latest * SLACK:
                return False
            spare = min(spare, node.latest - now + waited)
        now += node.service_time
    within_shift = vehicle_type.latest is None or now <= vehicle_type.latest * SLACK
    return (
        within_shift
        and now - start - min(waited, spare) <= instance.limits(vehicle_type).max_duration * SLACK
    )
