"""Lets the soft paths steer a family with a clock: each customer and slot becomes a customer of its own."""

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights
from hvrpcr.models.lagrangian.kernels.soft_paths import Flows, SoftGraph, SoftTables, soft_routes
from hvrpcr.models.lagrangian.network import SparseGraph
from hvrpcr.models.lagrangian.unfolding import counted, unfolded
from hvrpcr.problem.run import Run


class TimedRoutes:
    """Nodes are in the order of time. The first is the depot, which weighs 1 and starts every path.

    Arrivals by one arc that wait for the same window are gathered in a node of their own. So a node has one arc
    from each neighbour, and a route can be kept from turning back to it. Where none could, a spare arc stands in.
    """

    def __init__(self, sparse: SparseGraph, family: Family, weights: Weights, temperature: float) -> None:
        assert family.clock
        ticks, reverse = family.clock.in_ticks(weights.step, 0), sparse.reverse.astype(np.int64)
        # Rounding down to these longer steps is to lose as much, on average, as rounding to pricing's does.
        bias = ticks.step * (weights.parts - 1) // (2 * weights.parts)
        ticks = ticks._replace(use=ticks.use + bias, closes=ticks.closes + bias)
        # Read backwards, the arcs into a customer are those out of it.
        tails, heads = sparse.target, sparse.source.astype(np.int64)
        graph = unfolded(family, weights, ticks, tails, heads)
        slot = np.arange(len(graph.order)) - graph.first_row[graph.customer]
        time, (opens, closes) = ticks.opens[graph.customer] + ticks.step * slot, family.clock.usual_window
        is_usual = ((time + 2 * ticks.step) * ticks.tick > opens[graph.customer]) & (
            time * ticks.tick <= closes[graph.customer]
        )

        arc, slot = counted(np.clip(graph.in_time, 0, np.diff(graph.first_row)[tails]))
        source = graph.first_row[tails[arc]] + slot
        target = graph.first_row[heads[arc]] + np.maximum(slot + graph.shift[arc], 0)
        usual = is_usual[source] & is_usual[target]
        arc, slot, source, target = arc[usual], slot[usual], source[usual], target[usual]
        waits = slot + graph.shift[arc] <= 0
        waits &= np.bincount(arc[waits], minlength=len(heads))[arc] > 1
        gathered, rank = np.unique(arc[waits], return_inverse=True)
        target[waits] = len(time) + rank
        starts, depot = np.flatnonzero(graph.start_row >= 0), len(time) + len(gathered)

        # Each arc drives one of the sparse graph; or after those, the start at a customer; or nothing.
        nothing = len(heads) + len(weights.weight)
        drives = np.concatenate([reverse[arc], np.full(len(gathered), nothing), len(heads) + starts])
        comes_by = np.concatenate([reverse[arc], reverse[gathered], np.full(len(starts), len(heads))])
        turns_back_from = np.append(arc, np.full(len(gathered) + len(starts), nothing))
        source = np.concatenate([source, np.arange(len(time), depot), np.full(len(starts), depot)])
        target = np.concatenate([target, graph.first_row[heads[gathered]], graph.start_row[starts]])
        order = np.argsort(
            np.concatenate([time, ticks.opens[heads[gathered]] - 0.5, [-np.inf]]), kind="stable"
        )
        key_of_node = np.argsort(order) * (nothing + 1)
        keys = key_of_node[target] + comes_by
        by_key = np.argsort(keys, kind="stable")
        keys, wanted = keys[by_key], (key_of_node[source] + turns_back_from)[by_key]
        found = np.searchsorted(keys, wanted)

        added = len(gathered) + 1
        self._drives = np.append(drives[by_key], nothing)
        self._graph = SoftGraph(
            np.searchsorted(keys, np.arange(len(order) + 1) * (nothing + 1)).astype(np.uint32),
            np.append(wanted // (nothing + 1), 0).astype(np.uint32),
            np.append(np.where(np.append(keys, -1)[found] == wanted, found, len(keys)), 0).astype(np.uint32),
            np.concatenate([weights.weight[graph.customer], np.zeros(added - 1, np.int64), [1]])[order],
            np.zeros(0),
            np.append(0, np.full(len(order) - 1, np.inf)),
            np.append(graph.end_cost / temperature, np.full(added, np.inf))[order],
            np.zeros(0),
        )
        self._tables = SoftTables.of(self._graph.first, len(self._drives), weights.loads + 1)

    def penalty(self, costs: SoftGraph, flows: Flows, run: Run) -> float:
        """As `soft_routes` gives it for the sparse graph."""
        by_drive = np.concatenate([costs.arc_cost, costs.start_cost, [0]])
        graph = self._graph._replace(
            arc_cost=by_drive[self._drives], load_cost=np.append(np.inf, costs.load_cost)
        )
        own = Flows(np.zeros(len(self._drives)), np.zeros(len(graph.weight)), np.zeros(len(graph.load_cost)))
        penalty: float = soft_routes(run, graph, self._tables, own, run.stop_flag)
        driven = np.bincount(self._drives, own.arc, len(by_drive))
        flows.arc[:] += driven[: len(flows.arc)]
        flows.start[:] += driven[len(flows.arc) : -1]
        flows.load[:] = own.load[1:]
        return penalty
