"""Finds capacity cuts and subset-row cuts that a fractional solution breaks."""

import numpy as np

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.kernels.columns import ENTRIES, SUBSET
from hvrpcr.models.routes.master import Relaxation, visits
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints

_LEAST_VIOLATION = 0.03
_MOST_CAPACITY_CUTS = 25
_MOST_WEIGHT = 60
_PARTS = 8  # weights are whole numbers of these parts of a vehicle


def edge_flows(routes: Columns, weights: Floats, customers: int) -> Floats:
    """[node, node] how much the routes drive between two nodes, in either direction."""
    flow = np.zeros((customers + 1, customers + 1))
    np.add.at(flow, routes.arcs(), weights[:, None])
    flow[0, 0] = 0
    return flow + flow.T


def capacity_cuts(arrays: Arrays, relaxation: Relaxation, kinds: Ints) -> list[Row]:
    """For the plans that use no other types than `kinds`."""
    support, weights = relaxation.support, relaxation.weights
    used = np.unique(support.kind)
    flows = [
        edge_flows(support[support.kind == kind], weights[support.kind == kind], arrays.size) for kind in used
    ]
    return capacity_cuts_on_flows(arrays, np.stack(flows), used, kinds)


def capacity_cuts_on_flows(arrays: Arrays, flows: Floats, used: Ints, kinds: Ints) -> list[Row]:
    """The vehicles that enter a set of customers must have room for its load and its stops.

    Rounded capacity cuts (Laporte and Nobert, 1983) count all types alike. Mixed-integer rounding of the same
    fact gives the smaller types less weight (Yaman, 2006).
    """
    order, entries = _grown_sets(flows)
    load, heaviest = np.cumsum(arrays.demand[order], axis=1), np.maximum(arrays.heaviest, 1)
    needed = np.maximum(-(-load // heaviest[kinds].max()), np.arange(arrays.size) // arrays.max_stops + 1)
    for loads, capacities in (
        zip(arrays.rules.loads, arrays.rules.capacities, strict=True) if arrays.rules else ()
    ):
        if (room := capacities[kinds].max()) > 0:
            needed = np.maximum(
                needed, np.ceil(np.cumsum(loads[order], axis=1) / room - 1e-9).astype(np.int64)
            )
    violation, unit = needed - entries.sum(axis=0), np.zeros_like(load)
    for size in np.unique(heaviest[used]) if len(np.unique(heaviest[kinds])) > 1 else ():
        supply = (_rounded(heaviest[used, None, None], load, size) * entries).sum(axis=0) / _PARTS
        # Of equal cuts, the plain one; and none whose weights would be too large for the rows.
        excess = np.where(load // size < _MOST_WEIGHT, -(-load // size) - supply - 1e-3, 0)
        unit, violation = np.where(excess > violation, size, unit), np.maximum(violation, excess)
    cuts: dict[frozenset[int], Row] = {}
    seeds = np.arange(arrays.size)
    steps = (violation - 1e-4 * seeds).argmax(axis=1)  # of equal sets, the smaller
    for seed in np.argsort(-violation[seeds, steps]):
        at = seed, steps[seed]
        if violation[at] < _LEAST_VIOLATION or len(cuts) == _MOST_CAPACITY_CUTS:
            break
        row = Row(
            ENTRIES, frozenset(order[seed, : steps[seed] + 1].tolist()), lower=int(needed[at]), is_cut=True
        )
        if unit[at]:
            shares = tuple(_rounded(heaviest, load[at], unit[at]).tolist())
            row = row._replace(lower=_PARTS * -int(-load[at] // unit[at]), weights=shares)
        cuts[row.members] = row
    return list(cuts.values())


def _grown_sets(flows: Floats) -> tuple[Ints, Floats]:
    """Grow a set from every customer, each time by the customer most tied to it.

    Returns the customers in order as [seed, step], and the entries into each set as [type, seed, step].
    """
    size = flows.shape[1] - 1
    seeds, total, degree = np.arange(size), flows.sum(axis=0), flows.sum(axis=1) / 2
    order, tie = np.empty((size, size), dtype=np.int64), np.zeros((size, size + 1))
    tie[:, 0], newest = -np.inf, seeds + 1
    for step in range(size):
        order[:, step] = newest
        tie += total[newest]
        tie[seeds, newest] = -np.inf
        newest = tie.argmax(axis=1)
    joined = np.argsort(order, axis=1)  # [seed, customer - 1] the step at which it joins
    entries = degree[:, order]
    for gained, flow in zip(entries, flows, strict=True):
        ones, others = np.nonzero(np.triu(flow[1:, 1:]))
        inside_from = seeds[:, None] * size + np.maximum(joined[:, ones], joined[:, others])
        inside = np.bincount(inside_from.ravel(), np.tile(flow[ones + 1, others + 1], size), size * size)
        gained -= inside.reshape(size, size)
    return order, np.cumsum(entries, axis=2)


def _rounded(capacity: Ints, load: Ints, unit: int) -> Ints:
    """Weights, in parts and rounded up, with which vehicles that carry `load` add up to ceil(load / unit)."""
    rest, useful = (load - 1) % unit + 1, np.minimum(capacity, load)
    parts = _PARTS * (useful // unit) - (-_PARTS * np.minimum(useful % unit, rest) // rest)
    return np.asarray(parts)


def subset_row_cuts(relaxation: Relaxation, customers: int, most: int, *, full_memory: bool) -> list[Row]:
    """At most one route visits two or more of any three customers (Jepsen et al., 2008)."""
    fractional = relaxation.weights < 1 - 1e-6
    support, weights = relaxation.support[fractional], relaxation.weights[fractional]
    on_route = np.minimum(visits(support, customers), 1).astype(np.float64)
    on_route[:, 0] = 0
    together = (on_route.T * weights) @ on_route
    violated: list[tuple[float, int, int, int]] = []
    for first in np.flatnonzero(on_route.any(axis=0)).tolist():
        others = np.flatnonzero(together[first, first + 1 :] > 1e-6) + first + 1
        seen = on_route[:, first] > 0
        all_three = (on_route[seen][:, others].T * weights[seen]) @ on_route[seen][:, others]
        pairs = together[first, others]
        excess = np.triu(pairs[:, None] + pairs + together[np.ix_(others, others)] - 2 * all_three - 1, 1)
        second, third = np.nonzero(excess > _LEAST_VIOLATION)
        violated += zip(
            excess[second, third].tolist(),
            [first] * len(second),
            others[second].tolist(),
            others[third].tolist(),
            strict=True,
        )
    routes = [tour.stops for tour in support.tours()]
    cuts, uses = [], [0] * (customers + 1)
    for _, *triple in sorted(violated, reverse=True):
        if max(uses[customer] for customer in triple) < 2 + 3 * most // customers:  # spread the cuts about
            members = frozenset(triple)
            memory = frozenset(range(1, customers + 1)) if full_memory else _memory(members, routes)
            cuts.append(Row(SUBSET, members, upper=1, memory=memory, is_cut=True))
            for customer in triple:
                uses[customer] += 1
            if len(cuts) == most:
                break
    return cuts


def _memory(members: frozenset[int], routes: list[tuple[int, ...]]) -> frozenset[int]:
    """The fewest customers that the cut must remember across for these routes to count in it."""
    memory = set(members)
    for route in routes:
        places = [place for place, stop in enumerate(route) if stop in members]
        if len(places) == 3 and places[2] - places[1] < places[1] - places[0]:
            places = places[1:]
        for start, end in zip(places[::2], places[1::2], strict=False):
            memory.update(route[start:end])
    return frozenset(memory)
