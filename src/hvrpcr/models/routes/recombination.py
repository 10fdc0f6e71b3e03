"""The best plan that some given routes can make: set partitioning as a heuristic."""

import numpy as np

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.models.routes.node import Tactics
from hvrpcr.models.routes.pricing import Pool
from hvrpcr.models.routes.tree import Tree
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


def as_columns(arrays: Arrays, routes: Stops) -> Columns:
    """Each set of customers on each type that is worth using for it, in the cheapest given order that fits."""
    keys = np.random.default_rng(0).integers(1 << 62, size=arrays.size + 1)
    keys[0] = 0
    parts = [Columns.of(arrays, ())]
    for vehicle_type in arrays.usable.tolist():
        orders = Columns.priced(arrays, routes, vehicle_type)
        orders = orders[orders.fit(arrays)]
        orders = orders[np.argsort(orders.cost, kind="stable")]
        firsts = np.unique(np.bitwise_xor.reduce(keys[orders.stops], axis=1), return_index=True)[1]
        parts.append(orders[firsts].worth_keeping(arrays))
    return Columns.joined(parts)


def recombine(arrays: Arrays, routes: Stops, run: Run, seconds: float, most_nodes: float) -> None:
    """Bounds found here hold only for these routes, so they stay in a run of their own."""
    if not len(arrays.usable):
        return
    side = run.aside(seconds)
    best = Columns.of(arrays, run.feasible_tours)
    if len(best):
        side.offer(best.tours(), run.cost)
    pool = Pool(arrays, Columns.joined([best, as_columns(arrays, routes)]), side)
    tactics = Tactics(capacity_cuts=False, edge_candidates=10, set_candidates=0, assignment_candidates=0)
    with side.phase(seconds):
        Tree(arrays, side, tactics, pool, best).grow(most_nodes=most_nodes)
    if side.tours:
        run.offer(side.tours, side.cost)
