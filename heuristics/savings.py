"""Clarke and Wright's savings for a mixed fleet: a heuristic to copy.

    hvrpcr compare example --methods sweep,heuristics/savings.py:solve

It keeps H and S. Like the sweep it ignores the minimum load and the vehicle counts; the check will say so.
"""

import math
from functools import cache
from itertools import pairwise, permutations

from hvrpcr import Instance, Plan, Route

Stops = tuple[str, ...]


def solve(instance: Instance) -> Plan:
    """Begin with a route for each customer. Then join the two routes that save most, while any do."""
    demand = {customer.id: customer.demand for customer in instance.customers}
    depot = instance.depot.id
    distance = cache(instance.distance)

    @cache
    def cheapest(stops: Stops) -> tuple[float, str | None]:
        """The cost of a route on the best type that holds it, and that type."""
        load = sum(demand[stop] for stop in stops)
        length = sum(distance(*arc) for arc in pairwise((depot, *stops, depot)))
        choices = [
            (kind.fixed_cost + kind.variable_cost * length, kind.name)
            for kind in instance.vehicle_types
            if load <= (instance.max_load_rate + 1e-9) * kind.capacity
        ]
        return (
            min(choices) if choices and len(stops) <= (instance.max_stops or math.inf) else (math.inf, None)
        )

    @cache
    def best_join(one: Stops, other: Stops) -> tuple[float, Stops, Stops, Stops]:
        joined = min(one + other, one[::-1] + other, one + other[::-1], key=lambda stops: cheapest(stops)[0])
        return cheapest(one)[0] + cheapest(other)[0] - cheapest(joined)[0], joined, one, other

    routes: list[Stops] = [(name,) for name in demand]
    while len(routes) > 1:
        saving, joined, one, other = max(best_join(*pair) for pair in permutations(routes, 2))
        if not saving > 0:
            break
        routes = [route for route in routes if route not in (one, other)] + [joined]
    return Plan([Route(cheapest(stops)[1], stops) for stops in routes])
