"""Checks a plan against every rule. This is the definition of "feasible" that the proofs refer to."""

from itertools import accumulate, pairwise
from typing import Any

from .document import checking, of_kind, record, require, shown
from .problem import ENDLESS, Problem, Vehicle, fine


def checked_costs(problem: Problem, plan: Any) -> list[int]:
    """The fixed cost and the cost of each arc, for all routes of a plan that keeps every rule."""
    problem = problem.without_margins()
    vehicles = {vehicle.name: vehicle for vehicle in problem.vehicles}
    allowed = {name: set(vehicle.serves) for name, vehicle in vehicles.items()}
    used, visits, costs = dict.fromkeys(vehicles, 0), [], []
    for place, route in enumerate(of_kind(list, record(plan, "routes")["routes"]), 1):
        with checking(f"route {place}"):
            vehicle = vehicles[record(route, "vehicle_type customers")["vehicle_type"]]
            stops = [problem.node_of[stop] for stop in of_kind(list, route["customers"])]
            require(allowed[vehicle.name].issuperset(stops), "it visits a place that its type may not serve")
            _check_route(problem, vehicle, stops)
        arcs = [problem.cost(vehicle, *arc) for arc in pairwise([0, *stops, 0])]
        costs += [vehicle.fixed, arcs[0] - vehicle.fixed, *arcs[1:]]
        visits += stops
        used[vehicle.name] += 1
    require(sorted(visits) == list(problem.customers), "it does not visit each customer exactly once")
    for name, vehicle in vehicles.items():
        require(vehicle.least <= used[name] <= vehicle.most, f"it uses {used[name]} of type {shown(name)}")
    return costs


def _check_route(problem: Problem, vehicle: Vehicle, stops: list[int]) -> None:
    for name, (least, most) in vehicle.windows.items():
        amount = sum(problem.measures[name].amounts[stop] for stop in stops)
        require(least <= amount <= most, f"its sum of {shown(name)} is outside its type's limits")
    arcs = list(pairwise([0, *stops, 0]))
    length = sum(problem.distance(vehicle, *arc) for arc in arcs)
    require(length < ENDLESS, "it takes a road that is missing")
    require(length <= vehicle.max_distance, "it is too long")
    # Leave as early as allowed, and note how late the departure could be without missing a window.
    now, busy, latest_departure = vehicle.leave_from, 0, vehicle.leave_by
    require(now <= latest_departure, "it cannot leave its depot in time")
    for tail, head in arcs:
        time = problem.time(vehicle, tail, head)
        opens, closes = (problem.opens[head], problem.closes[head]) if head else (0, vehicle.end_by)
        now, busy = max(now + time, opens), busy + time
        require(now <= closes, "it is late")
        latest_departure = min(latest_departure, closes - busy)
    require(max(busy, now - latest_departure) <= vehicle.max_duration, "it takes too long")


def tolerance(costs: list[int]) -> int:
    """By how much a plan with these costs may miss the optimum and be called optimal.

    It is a billionth of its cost; but less where some costs dwarf all smaller ones, which that could hide.
    """
    negligible = fine(0.005)
    ordered = sorted(cost for cost in costs if cost > negligible)
    dwarfed = [total for total, cost in zip(accumulate(ordered), ordered[1:]) if cost > 10**4 * total]
    return min(sum(costs) // 10**9, max(min(dwarfed, default=ENDLESS) // 10**5, negligible, sum(costs) >> 49))
