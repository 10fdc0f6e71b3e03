"""Lowers the duals until no q-route of a family with a clock has a reduced cost below 0.

Each customer gives up a part of the least reduced cost of any route through it. The part grows from pass to pass,
and is the whole in the last. Duals only fall, so an arc that is on no route below 0 is not looked at again.

Without loads, a pass skips each path that an earlier and cheaper one beats. It still finds the cheapest route, but may
miss others. So there all arcs are swept again, until none is left.
"""

from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights, driving_cost
from hvrpcr.models.lagrangian.kernels.timed_paths import Flags, Lowest, TimedGraph, Ways, arrive, leave
from hvrpcr.models.lagrangian.unfolding import counted, unfolded
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_FIRST_PART, _GROWTH = 0.3, 1.4  # the first is over a route's stops
_MOST_SWEEPS = 8
_OVERSHOOT = 1e-6  # so that rounding errors do not call for another sweep
_ARCS_SUGGESTED = 3  # out of each customer, and into it


class Lowered(NamedTuple):
    by: Floats  # [customer] at most 0
    pairs: Ints  # the arcs of the routes that were furthest below 0


def lowered(
    family: Family, weights: Weights, fixed: Floats, reward: Floats, tolls: Floats, run: Run
) -> Lowered:
    """How far each customer's `reward` for a visit must fall, so that no q-route is paid more than it costs.

    `tolls` are by tail and head, and `fixed` is by the family's types.
    """
    assert family.clock
    ticks = family.clock.in_ticks(weights.step, int(family.most_stops.max()))
    cost = driving_cost(family.rate, family.clock.network.lengths) + tolls
    tails, heads = np.nonzero((ticks.opens[:, None] + ticks.use <= ticks.closes) & np.isfinite(cost))
    graph = unfolded(family, weights, ticks, tails, heads)._replace(
        start_cost=family.outward,
        load_cost=np.where(weights.takes, fixed[:, None], np.inf).min(axis=0),
        cost=cost[tails, heads],
    )
    pricer, paid, pairs = _Pricer(graph, run), reward.copy(), []
    for _ in range(_MOST_SWEEPS):
        lowest = pricer.lowest(graph, paid)
        below = lowest.by_arc < 0
        pairs.append(_lowest_arcs(tails[below], heads[below], lowest.by_arc[below]))
        is_done = not lowest.by_customer.any()
        left, part = graph, min(_FIRST_PART / family.usual_stops, 1.0)
        while part < 1 and lowest.by_customer.any():
            paid += part * lowest.by_customer
            left, part = _keeping(left, lowest.by_arc < 0), part * _GROWTH
            lowest = pricer.lowest(left, paid)
        paid += lowest.by_customer * (1 + _OVERSHOOT)
        if is_done or weights.loads > 1:
            break
    else:
        paid += pricer.lowest(graph, paid).by_customer.min()
    return Lowered(paid - reward, np.vstack(pairs))


class _Pricer:
    def __init__(self, graph: TimedGraph, run: Run) -> None:
        rows, self._run = len(graph.order), run
        self._ways = [Ways(*np.zeros((3, count * graph.loads))) for count in (rows, rows, 1)]
        self._is_idle = np.zeros(rows, dtype=bool)

    def lowest(self, graph: TimedGraph, paid: Floats) -> Lowest:
        (arriving, leaving, own), run = self._ways, self._run
        graph = graph._replace(start_cost=graph.start_cost - paid, cost=graph.cost - paid[graph.head])
        arriving.best[:], arriving.neighbour[:], arriving.second[:] = np.inf, -1, np.inf
        lowest = Lowest(np.zeros(len(paid)), np.zeros(len(graph.head)))
        arrive(run, graph, arriving, own, self._is_idle, run.stop_flag)
        run.check_time()
        leave(run, graph, arriving, leaving, own, self._is_idle, lowest, run.stop_flag)
        run.check_time()
        return lowest


def _keeping(graph: TimedGraph, keep: Flags) -> TimedGraph:
    by_arc = {name: getattr(graph, name)[keep] for name in ("head", "shift", "in_time", "cost")}
    return graph._replace(first_arc=np.append(0, np.cumsum(keep))[graph.first_arc], **by_arc)


def _lowest_arcs(tails: Ints, heads: Ints, reduced: Floats) -> Ints:
    chosen = np.zeros(len(tails), dtype=bool)
    for ends in (tails, heads):
        chosen[np.lexsort((reduced, ends))] |= counted(np.bincount(ends))[1] < _ARCS_SUGGESTED
    return np.column_stack([tails[chosen], heads[chosen]])
