"""The optimum by trying everything. It uses only the instance's raw fields, and no code of the package."""

import math
from functools import cache
from itertools import accumulate, combinations, pairwise, permutations

SLACK = 1 + 1e-9


def first_given(*values):
    return next(value for value in values if value is not None)


def limit(instance, vehicle_type, name, otherwise):
    return first_given(getattr(vehicle_type, name), getattr(instance, name), otherwise)


def may_serve(instance, vehicle_type, group):
    """The rules that do not depend on the order. `group` has the customers' nodes, from 1."""
    served = [instance.customers[i - 1] for i in group]
    share = sum(customer.demand for customer in served) / vehicle_type.capacity
    return (
        limit(instance, vehicle_type, "min_load_rate", 0) - 1e-9
        <= share
        <= limit(instance, vehicle_type, "max_load_rate", 1) + 1e-9
        and limit(instance, vehicle_type, "min_stops", 0)
        <= len(group)
        <= limit(instance, vehicle_type, "max_stops", math.inf)
        and all(
            sum(c.loads.get(name, 0) for c in served) <= room * SLACK
            for name, room in vehicle_type.capacities.items()
        )
        and all(c.vehicle_types is None or vehicle_type.name in c.vehicle_types for c in served)
    )


def least_duration(vehicle_type, depot, served, times):
    """Infinite if no departure keeps the windows. The best departure meets some window's edge without waiting."""
    opens = max(depot.earliest or 0, vehicle_type.earliest or 0)
    closes, shift_end = first_given(depot.latest, math.inf), first_given(vehicle_type.latest, math.inf)

    def duration(departure):
        now = departure
        for customer, time in zip(served, times, strict=False):
            now = max(now + time, customer.earliest or 0)
            if now > first_given(customer.latest, math.inf) * SLACK:
                return math.inf
            now += customer.service_time
        now += sum(times[len(served) :])
        in_time = now <= shift_end * SLACK and (now if vehicle_type.returns else departure) <= closes * SLACK
        return now - departure if in_time else math.inf

    offsets = accumulate(
        time + before for time, before in zip(times, [0, *(c.service_time for c in served)], strict=False)
    )
    edges = [
        edge - offset
        for customer, offset in zip(served, offsets, strict=False)
        for edge in (customer.earliest, customer.latest)
        if edge is not None
    ]
    return min(duration(departure) for departure in (opens, closes, *edges) if opens <= departure < math.inf)


def route_pricer(instance):
    """A function from a type and an order of nodes to the route's cost, or infinity if the order breaks a rule."""
    places = [instance.depot, *instance.customers, *instance.depots]
    assert (instance.rounding, instance.geographic) == ("none", False)
    ids = [place.id for place in places]

    def leg(i, j):
        if instance.distances is not None:
            return float(instance.distances[i][j])
        return math.dist((places[i].x, places[i].y), (places[j].x, places[j].y))

    legs = [[leg(i, j) for j in range(len(places))] for i in range(len(places))]
    times = legs if instance.durations is None else instance.durations.tolist()
    timed = any(item.latest is not None for item in (*places, *instance.vehicle_types))

    def cost(vehicle_type, order):
        home = 0 if vehicle_type.depot is None else ids.index(vehicle_type.depot)
        arcs = list(pairwise((home, *order, home) if vehicle_type.returns else (home, *order)))
        length = sum(legs[i][j] for i, j in arcs)
        if length == math.inf or length > limit(instance, vehicle_type, "max_distance", math.inf) * SLACK:
            return math.inf
        if (longest := limit(instance, vehicle_type, "max_duration", math.inf)) < math.inf or timed:
            travel = [times[i][j] / vehicle_type.speed for i, j in arcs]
            duration = least_duration(vehicle_type, places[home], [places[i] for i in order], travel)
            if duration == math.inf or duration > longest * SLACK:
                return math.inf
        return vehicle_type.fixed_cost + vehicle_type.variable_cost * length

    return cost


def optimum(instance):
    """The least cost, or infinity if there is no plan."""
    types, cost = instance.vehicle_types, route_pricer(instance)

    @cache
    def cheapest(index, group):
        if not may_serve(instance, types[index], group):
            return math.inf
        return min(cost(types[index], order) for order in permutations(group))

    @cache
    def serve(waiting, used):
        if not waiting:
            return 0.0 if all(n >= each.min_count for n, each in zip(used, types, strict=True)) else math.inf
        best = math.inf
        for size in range(len(waiting)):
            for others in combinations(waiting[1:], size):
                group = (waiting[0], *others)
                rest = tuple(i for i in waiting if i not in group)
                for index, vehicle_type in enumerate(types):
                    if used[index] != vehicle_type.count and cheapest(index, group) < math.inf:
                        # An unlimited type needs counting only up to its least number.
                        counted = used[index] + (
                            vehicle_type.count is not None or used[index] < vehicle_type.min_count
                        )
                        after = (*used[:index], counted, *used[index + 1 :])
                        best = min(best, cheapest(index, group) + serve(rest, after))
        return best

    return serve(tuple(range(1, len(instance.customers) + 1)), (0,) * len(types))
