"""Finds capacity cuts that a fractional solution breaks."""

import numpy as np

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.customer_sets import entries_along, suspect_orders
from hvrpcr.models.routes.kernels.columns import ENTRIES
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints

LEAST_VIOLATION = 0.03
_MOST_CAPACITY_CUTS = 30
_MOST_WEIGHT = 60
_PARTS = 8  # weights are whole numbers of these parts of a vehicle


def edge_flows(routes: Columns, weights: Floats, customers: int) -> Floats:
    """[node, node] how much the routes drive between two nodes, in either direction."""
    flow = np.zeros((customers + 1, customers + 1))
    np.add.at(flow, routes.arcs(), weights[:, None])
    flow[0, 0] = 0
    return flow + flow.T


def capacity_cuts(arrays: Arrays, relaxation: Relaxation, types: Ints) -> list[Row]:
    """For the plans that use no other types than `types`."""
    support, weights = relaxation.support, relaxation.weights
    used = np.unique(support.type)
    flows = [
        edge_flows(support[support.type == vehicle_type], weights[support.type == vehicle_type], arrays.size)
        for vehicle_type in used
    ]
    return capacity_cuts_on_flows(arrays, np.stack(flows), used, types)


def capacity_cuts_on_flows(arrays: Arrays, flows: Floats, used: Ints, types: Ints) -> list[Row]:
    """The vehicles that enter a set of customers must have room for its load and its stops.

    Rounded capacity cuts (Laporte and Nobert, 1983) count all types alike. Mixed-integer rounding of the same
    fact gives the smaller types less weight (Yaman, 2006).
    """
    order = suspect_orders(flows.sum(axis=0), arrays.demand / max(arrays.heaviest[types].max(), 1))
    entries = np.stack([entries_along(order, flow) for flow in flows])
    load, heaviest = np.cumsum(arrays.demand[order], axis=1), np.maximum(arrays.heaviest, 1)
    needed = np.maximum(-(-load // heaviest[types].max()), np.arange(arrays.size) // arrays.max_stops + 1)
    for loads, capacities in (
        zip(arrays.rules.loads, arrays.rules.capacities, strict=True) if arrays.rules else ()
    ):
        if (room := capacities[types].max()) > 0:
            needed = np.maximum(
                needed, np.ceil(np.cumsum(loads[order], axis=1) / room - 1e-9).astype(np.int64)
            )
    violation, unit = needed - entries.sum(axis=0), np.zeros_like(load)
    for size in np.unique(heaviest[used]) if len(np.unique(heaviest[types])) > 1 else ():
        supply = (_rounded(heaviest[used, None, None], load, size) * entries).sum(axis=0) / _PARTS
        # Of equal cuts, the plain one; and none whose weights would be too large for the rows.
        excess = np.where(load // size < _MOST_WEIGHT, -(-load // size) - supply - 1e-3, 0)
        unit, violation = np.where(excess > violation, size, unit), np.maximum(violation, excess)
    cuts: dict[frozenset[int], Row] = {}
    steps = (violation - 1e-4 * np.arange(arrays.size)).argmax(axis=1)  # of equal sets, the smaller
    for seed in np.argsort(1e-4 * steps - violation[np.arange(len(steps)), steps]):
        at = seed, steps[seed]
        if violation[at] < LEAST_VIOLATION or len(cuts) == _MOST_CAPACITY_CUTS:
            break
        row = Row(
            ENTRIES, frozenset(order[seed, : steps[seed] + 1].tolist()), lower=int(needed[at]), is_cut=True
        )
        if unit[at]:
            shares = tuple(_rounded(heaviest, load[at], unit[at]).tolist())
            row = row._replace(lower=_PARTS * -int(-load[at] // unit[at]), weights=shares)
        cuts[row.members] = row
    return list(cuts.values())


def _rounded(capacity: Ints, load: Ints, unit: int) -> Ints:
    """Weights, in parts and rounded up, with which vehicles that carry `load` add up to ceil(load / unit)."""
    rest, useful = (load - 1) % unit + 1, np.minimum(capacity, load)
    parts = _PARTS * (useful // unit) - (-_PARTS * np.minimum(useful % unit, rest) // rest)
    return np.asarray(parts)
