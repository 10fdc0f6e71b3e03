"""A lower bound at any size, from sharing each route's cost among its customers.

A route costs its type's fixed cost plus a rate times its length. A customer's share of a vehicle is its
part of the capacity or of the stops, so a route's shares add up to at most 1. The length is at least the
round trip to any of its customers, and at least half the two shortest arcs at each of them. So charging
each customer its share of these, on the type that is cheapest for it, never overcharges a plan.

Each type is measured from its own depot, with a free way back if it does not return. Limits on distance and
time are left out, which only lowers the bound.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints, Metric
from hvrpcr.problem.evidence import (
    DEMAND,
    STOPS,
    Data,
    customer_margin,
    further_measure,
    may_round_otherwise,
    routes_row,
)
from hvrpcr.problem.shortest_paths import shortest_paths

_LARGEST_MATRIX = 1500
_SUBGRADIENT_STEPS = 40
_ROUNDING_ERROR = 1e-12


class SimpleBound(NamedTuple):
    value: float
    charges: Floats  # per customer
    multipliers: Floats  # per type: what its counts add to its fixed cost
    shares: tuple[str, ...] = ()  # the measures that share a vehicle among its customers, in equal parts
    by_trip: bool = True  # whether driving is charged by round trips, or else by each customer's own arcs


class CheapEvidence(NamedTuple):
    arrays: Arrays
    found: SimpleBound

    @property
    def bound(self) -> float:
        arrays, found = self.arrays, self.found
        if not 0 < found.value < np.inf:
            return 0.0
        margin = customer_margin(arrays, found.value + float(np.abs(found.multipliers).sum()))
        if not found.by_trip and may_round_otherwise(arrays.metric):
            margin += float(arrays.rate.max())
        return max(found.value - arrays.size * margin, 0.0)

    def proof(self, bound: float) -> Data:
        priced = np.flatnonzero(self.found.multipliers).tolist()
        return {
            "method": "cheap",
            "rows": [routes_row(self.arrays, [vehicle_type]) for vehicle_type in priced],
            "row_duals": list(map(list, enumerate((-self.found.multipliers[priced]).tolist()))),
            "shares": dict.fromkeys(self.found.shares, 1),
            "round_trips": self.found.by_trip,
        }


def simple_bound(arrays: Arrays) -> SimpleBound:
    """The bound is infinite if some customer has no vehicle that can serve it."""
    types, best = arrays.usable, SimpleBound(0.0, np.zeros(arrays.size), np.zeros(len(arrays.count)))
    if not arrays.size:
        return best
    if not len(types):
        return best._replace(value=np.inf)
    round_trip, nearest = reach(arrays, types)
    serves = (arrays.demand[1:, None] <= arrays.heaviest[types]) & np.isfinite(round_trip + nearest)
    if arrays.rules:
        serves &= arrays.rules.allowed[types, 1 : arrays.size + 1].T
    if not serves.any(axis=1).all():
        return best._replace(value=np.inf)
    round_trip, nearest = np.where(serves, round_trip, 0), np.where(serves, nearest, 0)
    for (measures, share), by_trip in product(_shares(arrays, types), (True, False)):
        length = share * round_trip if by_trip else nearest
        charge = np.where(serves, share * arrays.fixed[types] + arrays.rate[types] * length, np.inf)
        found = _within_counts(arrays, types, charge, share)._replace(shares=measures, by_trip=by_trip)
        best = max(best, found, key=lambda bound: bound.value)
    return best


def _shares(arrays: Arrays, types: Ints) -> Iterator[tuple[tuple[str, ...], Floats]]:
    """[customer, type] ways to share a vehicle, in each of which a route's shares add up to at most 1."""
    by_load = arrays.demand[1:, None] / np.maximum(arrays.heaviest[types], 1)
    by_stops = 1 / np.array([max(arrays.most_stops(vehicle_type), 1) for vehicle_type in types])
    for measures, weight in (((DEMAND,), 1.0), ((DEMAND, STOPS), 0.5), ((STOPS,), 0.0)):
        yield measures, weight * by_load + (1 - weight) * by_stops
    if rules := arrays.rules:
        for name, loads, capacities in zip(
            rules.measures, rules.loads, rules.capacities[:, types], strict=True
        ):
            share = loads[1 : arrays.size + 1, None] / np.where(capacities > 0, capacities, np.inf)
            yield (further_measure(name),), share


def _within_counts(arrays: Arrays, types: Ints, charge: Floats, share: Floats) -> SimpleBound:
    """Relax each type's counts with a Lagrange multiplier, which is added to its fixed cost.

    That sum stays at 0 or above, as a route's shares may add up to less than 1.
    """
    customers, most, least = np.arange(len(charge)), arrays.count[types], arrays.min_count[types]
    lowest = np.where(least > 0, -arrays.fixed[types], 0)
    multiplier = np.zeros(len(types))
    best = SimpleBound(0.0, np.zeros(len(charge)), np.zeros(len(arrays.count)))
    step = 0.2 * charge.min(axis=1).sum() / max(share.min(axis=1).sum(), 1)
    for _ in range(_SUBGRADIENT_STEPS):
        total = charge + share * multiplier
        choice = total.argmin(axis=1)
        paid = total[customers, choice]
        refund = multiplier * np.where(multiplier > 0, most, least)
        magnitude = (charge + share * np.abs(multiplier))[customers, choice].sum() + np.abs(refund).sum()
        if (value := float(paid.sum() - refund.sum() - _ROUNDING_ERROR * magnitude)) > best.value:
            best = SimpleBound(value, paid, np.eye(len(arrays.count))[:, types] @ multiplier)
        used = np.bincount(choice, share[customers, choice], len(types))
        excess = used - np.select([multiplier > 0, multiplier < 0], [most, least], np.clip(used, least, most))
        if not excess.any():
            break
        multiplier = np.maximum(multiplier + step * excess / np.linalg.norm(excess), lowest)
        step *= 0.9
    return best


def reach(arrays: Arrays, types: Ints) -> tuple[Floats, Floats]:
    """[customer, type] lower bounds on the length of a route that serves it, and on its own part of that."""
    rules = arrays.rules
    bases = [(int(rules.home[each]), bool(rules.returns[each])) if rules else (0, True) for each in types]
    by_points = arrays.metric.explicit is None and arrays.size > _LARGEST_MATRIX
    by_base = {
        base: _reach_by_points(arrays, *base) if by_points else _reach_by_matrix(arrays.distance_for(each))
        for base, each in dict(zip(bases, types.tolist(), strict=True)).items()
    }
    round_trip, nearest = np.array([by_base[base] for base in bases]).transpose(1, 2, 0)
    return round_trip, nearest


def _reach_by_points(arrays: Arrays, home: int, returns: bool) -> tuple[Floats, Floats]:
    """A customer's own part is the arc that enters it."""
    metric, customers = arrays.metric, np.arange(1, arrays.size + 1)
    most_arcs = max(map(arrays.most_stops, arrays.usable.tolist())) + 1
    rounding_loss = metric.rounded_off * most_arcs
    direct = Metric(metric.size, metric.points, None, metric.geographic, "none").between(home, customers)
    neighbour = metric.neighbours(1)[customers, 0]
    nearest = np.minimum(metric.between(customers, neighbour), metric.between(home, customers))
    return np.maximum((1 + returns) * direct - rounding_loss, 0), nearest


def _reach_by_matrix(distance: Floats) -> tuple[Floats, Floats]:
    """A customer's own part is half its two arcs."""
    there = shortest_paths(distance[0], lambda node: distance[node])
    back = shortest_paths(distance[:, 0], lambda node: distance[:, node])
    nearest = np.zeros(len(distance))
    for node in range(1, len(distance)):
        leaving, entering = np.delete(distance[node], node), np.delete(distance[:, node], node)
        # A route enters and leaves by different neighbours, unless both are the depot.
        either = np.append(np.minimum(leaving, entering), min(leaving[0], entering[0]))
        nearest[node] = max(np.partition(either, 1)[:2].sum(), leaving.min() + entering.min()) / 2
    return (there + back)[1:], nearest[1:]
