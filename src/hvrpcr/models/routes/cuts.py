"""Finds capacity cuts and subset-row cuts that a fractional solution breaks."""

import numpy as np

from hvrpcr.models.routes.kernels.columns import ENTRIES, SUBSET
from hvrpcr.models.routes.master import Relaxation, visits
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints

_LEAST_VIOLATION = 0.03
_MOST_CAPACITY_CUTS = 25


def edge_flows(relaxation: Relaxation, customers: int) -> Floats:
    """[node, node] how much the solution drives between two nodes, in either direction."""
    flow = np.zeros((customers + 1, customers + 1))
    np.add.at(flow, relaxation.support.arcs(), relaxation.weights[:, None])
    flow[0, 0] = 0
    return flow + flow.T


def capacity_cuts(arrays: Arrays, relaxation: Relaxation, kinds: Ints) -> list[Row]:
    """A set of customers is entered once for each vehicle that its load and its stops need.

    Sets are grown from every customer at once, each by the customer most tied to it.
    """
    size, seeds = arrays.size, np.arange(arrays.size)
    flow, demand = edge_flows(relaxation, size)[1:, 1:], arrays.demand[1:]
    capacity = max(int(arrays.heaviest[kinds].max()), 1)
    tie, order = np.zeros((size, size)), np.empty((size, size), dtype=np.int64)
    entries, load = np.zeros(size), np.zeros(size, dtype=np.int64)
    violation, needed = np.empty((size, size)), np.empty((size, size), dtype=np.int64)
    newest = seeds
    for step in range(size):
        order[:, step] = newest
        entries += 1 - tie[seeds, newest]
        load += demand[newest]
        needed[:, step] = np.maximum(-(-load // capacity), step // arrays.max_stops + 1)
        violation[:, step] = needed[:, step] - entries
        tie += flow[newest]
        tie[seeds, newest] = -np.inf
        newest = tie.argmax(axis=1)
    cuts: dict[frozenset[int], Row] = {}
    steps = (violation - 1e-4 * seeds).argmax(axis=1)  # of equal sets, the smaller
    for seed in np.argsort(-violation[seeds, steps]):
        step = steps[seed]
        if violation[seed, step] < _LEAST_VIOLATION or len(cuts) == _MOST_CAPACITY_CUTS:
            break
        members = frozenset((order[seed, : step + 1] + 1).tolist())
        cuts[members] = Row(ENTRIES, members, lower=int(needed[seed, step]), is_cut=True)
    return list(cuts.values())


def subset_row_cuts(relaxation: Relaxation, customers: int, most: int, *, full_memory: bool) -> list[Row]:
    """At most one route visits two or more of any three customers."""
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
