"""Proves a bound by sharing each route's cost among its customers.

A customer's share of a vehicle is a blend of its parts of the vehicle's limits, so a route's shares add up to at
most 1. It is charged its share of the fixed cost; and either its share of the shortest round trip to it, or its
own cheapest arcs. No route costs less than its customers' charges, so their least charges are duals that hold.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from .document import of_kind, require, whole
from .duals import ROUTES, Prices, read_rows, require_bound
from .fleet import Fleet
from .problem import BITS, ENDLESS, Problem, Vehicle
from .resources import BACKWARD, FORWARD, least_amounts, length
from .space import Layout, nearest


def prove(problem: Problem, fleet: Fleet, proof: Any, cutoff: int, progress: Callable[[str], None]) -> None:
    require(problem.size and cutoff < ENDLESS, "shares give only a bound, and only with customers")
    rows = read_rows(problem, fleet, proof)
    require(all(row.counts == ROUTES for row in rows), "shares take only rows that count routes")
    prices = Prices(problem, fleet, rows, {}, cutoff, proof | {"duals": [0] * problem.size})
    blend = {name: whole(parts, 1) for name, parts in proof["shares"].items()}
    by_trip, charges = of_kind(bool, proof["round_trips"]), dict.fromkeys(problem.customers, cutoff)
    own_arcs = _OwnArcs(problem, prices.shift) if not by_trip else None
    for index in prices.types:
        progress(f"Shares of type {index + 1} of {len(fleet)}")
        vehicle = fleet[index]
        fixed = vehicle.fixed - (prices.per_route(index) << prices.shift)
        require(fixed >= 0, "a route is paid more than its fixed cost")
        driving = own_arcs.of(vehicle) if own_arcs else _round_trips(problem, vehicle)
        for node, cost in driving.items():
            shared = fixed + cost if by_trip else fixed
            charge = sum(
                shared * parts * problem.measures[name].amounts[node] // max(vehicle.windows[name][1], 1)
                for name, parts in blend.items()
            ) // max(sum(blend.values()), 1)
            charges[node] = min(charges[node], charge if by_trip else charge + cost)
    require_bound(prices.bound({}) + sum(charges.values()), cutoff)


def _round_trips(problem: Problem, vehicle: Vehicle) -> dict[int, int]:
    """By customer, the least that a route through it pays for driving."""
    detours, arcs = problem.has_detours, vehicle.windows["stops"][1] + 1
    direct, saved = (problem, 0) if detours else (problem.straight(), arcs * problem.rounded_off)
    roads = length(direct, vehicle)
    there, back = (least_amounts(roads, way, vehicle.serves, detours) for way in (FORWARD, BACKWARD))
    trips = {node: max(there[node] + back[node] - saved, 0) for node in vehicle.serves}
    return {node: vehicle.rate * trip >> BITS for node, trip in trips.items() if trip < ENDLESS}


class _OwnArcs:
    """The least that a customer's own part of a route costs: half its two arcs, or on an open route the arc in."""

    def __init__(self, problem: Problem, shift: int) -> None:
        self._problem, self._shift, self._layout = problem, shift, Layout(problem)
        self._nearest = cache(lambda rate, backward: nearest(self._layout.priced(rate, shift, backward)))

    def of(self, vehicle: Vehicle) -> dict[int, int]:
        problem, free, costs = self._problem, vehicle._replace(fixed=0), {}
        sides = self._nearest(vehicle.rate, False), self._nearest(vehicle.rate, bool(problem.distances))
        for node, (into, source, second_into), (out, target, second_out) in zip(self._layout.order, *sides):
            between = into + out if source != target else min(into + second_out, second_into + out)
            between, into, out = between << self._shift, into << self._shift, out << self._shift
            start, end = problem.cost(free, 0, node), problem.cost(free, node, 0)
            both = min(between, start + out, into + end, start + end)
            costs[node] = both // 2 if vehicle.returns else min(into, start)
        return {node: costs[node] for node in vehicle.serves}
