"""A lower bound at any size, from sharing each route's cost among its customers.

A route costs its type's fixed cost plus a rate times its length. A customer's share of a vehicle is its
part of the capacity or of the stops, so a route's shares add up to at most 1. The length is at least the
round trip to any of its customers, and at least half the two shortest arcs at each of them. So charging
each customer its share of these, on the type that is cheapest for it, never overcharges a plan.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Metric

_LARGEST_MATRIX = 1500
_RENT_STEPS = 40


class SimpleBound(NamedTuple):
    value: float
    charges: Floats  # per customer


def simple_bound(arrays: Arrays) -> SimpleBound:
    """The bound is infinite if some customer fits no vehicle."""
    kinds = arrays.usable
    if not arrays.size:
        return SimpleBound(0.0, np.zeros(0))
    demand, high = arrays.demand[1:, None], arrays.heaviest[kinds]
    if not len(kinds) or demand.max() > high.max():
        return SimpleBound(np.inf, np.zeros(arrays.size))
    round_trip, nearest = _reach(arrays)
    fixed, rate = arrays.fixed[kinds], arrays.rate[kinds]
    most_stops = np.array([max(arrays.most_stops(kind), 1) for kind in kinds])
    best = SimpleBound(0.0, np.zeros(arrays.size))
    for by_weight, by_trip in product((1.0, 0.5, 0.0), (1.0, 0.0)):
        share = by_weight * demand / np.maximum(high, 1) + (1 - by_weight) / most_stops
        length = share * round_trip[:, None] if by_trip else nearest[:, None]
        charge = np.where(demand <= high, share * fixed + rate * length, np.inf)
        best = max(
            best, _with_rents(charge, share, arrays.count[kinds].astype(float)), key=lambda bound: bound.value
        )
    return SimpleBound(best.value * (1 - 1e-12), best.charges)


def _with_rents(charge: Floats, share: Floats, count: Floats) -> SimpleBound:
    """Charge a rent for each scarce vehicle and refund it for the whole fleet: a Lagrangian relaxation."""
    customers = np.arange(len(charge))
    rent = np.zeros(len(count))
    best = SimpleBound(0.0, np.zeros(len(charge)))
    step = 0.2 * charge.min(axis=1).sum() / max(share.min(axis=1).sum(), 1)
    for _ in range(_RENT_STEPS):
        total = charge + share * rent
        choice = total.argmin(axis=1)
        paid = total[customers, choice]
        if (value := float(paid.sum() - rent @ count)) > best.value:
            best = SimpleBound(value, paid)
        excess = np.bincount(choice, share[customers, choice], len(count)) - count
        excess[(rent == 0) & (excess < 0)] = 0
        if not excess.any():
            break
        rent = np.maximum(rent + step * excess / np.linalg.norm(excess), 0)
        step *= 0.9
    return best


def _reach(arrays: Arrays) -> tuple[Floats, Floats]:
    """Per customer, lower bounds on the round trip from the depot and on half its two arcs."""
    metric = arrays.metric
    if metric.explicit is None and arrays.size > _LARGEST_MATRIX:
        rounding_loss = 0 if metric.rounding in ("none", "up") else arrays.max_stops + 2
        unrounded = Metric(metric.size, metric.points, None, metric.geographic, "none")
        direct = unrounded.between(0, np.arange(1, metric.size))
        customers = np.arange(1, metric.size)
        nearest = np.minimum(
            metric.between(customers, metric.neighbours(1)[1:, 0]), metric.between(0, customers)
        )
        return np.maximum(2 * direct - rounding_loss, 0), nearest
    distance = arrays.distance
    round_trip = _shortest_from_depot(distance) + _shortest_from_depot(distance.T)
    nearest = np.empty(metric.size)
    for node in range(1, metric.size):
        leaving, entering = np.delete(distance[node], node), np.delete(distance[:, node], node)
        # A route enters and leaves by different neighbours, unless both are the depot.
        either = np.append(np.minimum(leaving, entering), min(leaving[0], entering[0]))
        nearest[node] = max(np.partition(either, 1)[:2].sum(), leaving.min() + entering.min()) / 2
    return round_trip[1:], nearest[1:]


def _shortest_from_depot(distance: Floats) -> Floats:
    """Dijkstra's method, since a detour can be shorter than the direct arc."""
    reach: Floats = distance[0].copy()
    settled = np.zeros(len(reach), dtype=bool)
    for _ in range(len(reach)):
        node = np.where(settled, np.inf, reach).argmin()
        settled[node] = True
        np.minimum(reach, reach[node] + distance[node], out=reach)
    return reach
