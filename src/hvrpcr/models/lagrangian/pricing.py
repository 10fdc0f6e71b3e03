"""Turns any duals into a valid bound, by pricing exactly over all arcs.

A route's reduced cost is its weight times its reduced cost per unit of weight. So it is at least the sum, over
its customers, of each one's weight times the least such ratio of any q-route through that customer
(Christofides, Mingozzi and Toth, 1981). A plan costs at least the duals' value plus these charges.
Families with a clock then lower the charges until they hold for their routes too.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights
from hvrpcr.models.lagrangian.kernels.q_paths import (
    DEPOT,
    Joins,
    Labels,
    Prices,
    Space,
    extend_paths,
    join_paths,
)
from hvrpcr.models.lagrangian.network import Network
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.timed_pricing import lowered
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_STATES_BETWEEN_CLOCK_CHECKS = 20_000
_LARGEST_DUAL = 1e100
_ERROR_PER_TERM = 8 * float(np.finfo(np.float64).eps)


class Pricing(NamedTuple):
    bound: float  # infinite if some customer is on no route
    charges: Floats  # [customer] on top of its dual
    pairs: Ints  # the arcs of each customer's best route


def price(
    network: Network, rows: Rows, fleet: dict[Family, Weights], duals: Duals, run: Run, rise: float = 0.0
) -> Pricing:
    """If some family has a clock, no charge is above `rise`."""
    # A sum that overflows or is not a number would pass for a customer on no route.
    if not np.all(np.abs(np.concatenate(duals)) < _LARGEST_DUAL):
        return Pricing(-np.inf, np.zeros(network.size), np.zeros((0, 2), np.int64))
    duals = duals._replace(fleet=np.maximum(duals.fleet, 0), cut=np.maximum(duals.cut, 0))
    fixed = network.arrays.fixed - duals.fleet @ rows.fleet
    # Entering a set is visiting one of its customers, other than from within the set.
    visit_reward = duals.customer + duals.cut @ rows.sets
    priced = np.flatnonzero(duals.cut > 0)
    cuts = rows.sets[priced].T.tocsr().sorted_indices()
    cuts_by_customer = (cuts.indptr.astype(np.int64), cuts.indices.astype(np.int64), duals.cut[priced])
    charges, arcs = np.full(network.size, np.inf), [np.zeros((0, 2), np.int64)]
    timed = {family: weights for family, weights in fleet.items() if family.clock}
    for family, weights in (item for item in fleet.items() if not item[0].clock):
        prices = Prices(family.rate, weights.weight, visit_reward, *cuts_by_customer)
        arriving = leaving = _paths(network.forward, prices, family.outward, weights.loads, run)
        if not (network.symmetric and np.array_equal(family.outward, family.homeward)):
            leaving = _paths(network.backward, prices, family.homeward, weights.loads, run)
        joins = _joins(prices, arriving, leaving, fixed[family.types], weights, run)
        cheaper = np.flatnonzero(joins.ratio * weights.weight < charges)
        charges[cheaper] = (joins.ratio * weights.weight)[cheaper]
        arcs += [*_arcs(arriving, prices, joins, cheaper, 0), *_arcs(leaving, prices, joins, cheaper, 1)]
    for family, weights in timed.items():
        charges, sets = np.minimum(charges, rise), rows.sets[priced]
        tolls = (sets.T @ sets.multiply(duals.cut[priced, None])).toarray()
        by, pairs = lowered(family, weights, fixed[family.types], visit_reward + charges, tolls, run)
        charges, arcs = charges + by, [*arcs, pairs]
    if np.isposinf(charges).any():
        return Pricing(np.inf, charges, np.vstack(arcs))
    bound = rows.value(duals) + float(charges.sum())
    terms = (
        max(weights.loads for weights in fleet.values())
        + network.size * bool(timed)
        + len(priced)
        + len(fixed)
        + len(duals.fleet)
    )
    magnitude = np.abs([duals.customer, visit_reward, charges]).sum() + network.size * duals.fleet.sum()
    error = _ERROR_PER_TERM * terms * (abs(bound) + float(magnitude))
    return Pricing(bound - error, charges, np.vstack(arcs))


def _paths(space: Space, prices: Prices, start_cost: Floats, loads: int, run: Run) -> Labels:
    size = len(start_cost)
    labels = Labels(np.full((loads, size, 2), np.inf), np.full((loads, size, 2), DEPOT, np.int32))
    served = np.flatnonzero(prices.weight < loads)
    labels.cost[prices.weight[served], served, 0] = (start_cost - prices.dual)[served]
    least = np.zeros(len(space.boxes))
    for begin, end in _in_chunks(loads, size, run):
        extend_paths(run, space, prices, labels, least, begin, end)
    return labels


def _joins(
    prices: Prices, arriving: Labels, leaving: Labels, fixed: Floats, weights: Weights, run: Run
) -> Joins:
    size, floor = len(prices.weight), np.zeros(weights.loads)
    joins = Joins(np.full(size, np.inf), np.zeros((size, 2), np.int64), np.full((size, 2), DEPOT))
    for vehicle in set(zip(fixed.tolist(), weights.lowest.tolist(), weights.highest.tolist(), strict=True)):
        for begin, end in _in_chunks(size, weights.loads, run):
            join_paths(run, prices, arriving, leaving, vehicle, joins, floor, begin, end)
    return joins


def _in_chunks(count: int, states_each: int, run: Run) -> Iterator[tuple[int, int]]:
    step = max(_STATES_BETWEEN_CLOCK_CHECKS // states_each, 1)
    for begin in range(0, count, step):
        run.check_time()
        yield begin, min(begin + step, count)


def _arcs(labels: Labels, prices: Prices, joins: Joins, customers: Ints, side: int) -> Iterator[Ints]:
    """Follow one side of these customers' best routes to the depot, all at once."""
    here, load, before = customers, joins.load[customers, side], joins.neighbour[customers, side]
    while (going := before != DEPOT).any():
        later, here = here[going], before[going]
        load = load[going] - prices.weight[later]
        yield np.column_stack([here, later])
        best, second = labels.previous[load, here].T
        before = np.where(best == later, second, best)
