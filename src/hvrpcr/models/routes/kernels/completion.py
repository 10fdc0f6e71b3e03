"""Joins forward and backward labels: for the cheapest routes, and for the arcs that cheap routes use."""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import bare, inlined, kernel, wide
from hvrpcr.models.routes.kernels.labels import (
    ANY,
    CHEAPEST,
    NO_LABEL,
    Labels,
    Query,
    ask_for_completion,
    completing_end,
    search,
)
from hvrpcr.models.routes.kernels.lanes import LANE_BITS, LANES, sum_at_most
from hvrpcr.models.routes.kernels.paths import Graph, carried_memory


@inlined
def completion(
    graph: Graph,
    ahead: Labels,
    back: Labels,
    query: Query,
    label: int,
    origin: int,
    node: int,
    below: float,
    any_will_do: bool,
) -> tuple[int, float]:
    """The backward label at `node` that completes a label at `origin` for at most `below`, and the whole cost."""
    arc = node * graph.nodes + origin
    cost, memory = ahead.cost[label] + graph.cost[arc], wide(ahead.memory[label])
    end = completing_end(graph, back, node, ahead.used[label], arc, below - cost)
    if not end or memory & graph.near_bit[origin * graph.nodes + node]:
        return NO_LABEL, below
    ask_for_completion(graph, query, ahead.used, label, ahead.room, ahead.state, label * graph.words, arc)
    allowed, first = ~carried_memory(graph, memory, origin, node), node * back.capacity
    found, rest = search(graph, back, query, first, end, below - cost, allowed, graph.words > 0, any_will_do)
    return found, cost + rest


@inlined
def may_complete(
    graph: Graph, ahead: Labels, back: Labels, first: int, last: int, origin: int, node: int, below: float
) -> bool:
    """False if not even a label with the least cost and resource 0 of those from `first` to `last` would do."""
    arc = node * graph.nodes + origin
    budget = below - (ahead.cheapest[last >> LANE_BITS] + graph.cost[arc])
    return completing_end(graph, back, node, ahead.lightest[first >> LANE_BITS], arc, budget) > 0


@kernel
def join(
    graph: Graph,
    ahead: Labels,
    back: Labels,
    query: Query,
    midpoint: float,
    best: Any,
    halves: Any,
    stop: Any,
) -> bool:
    """For each node, the cheapest route that ends or crosses the midpoint on leaving it, if within `best`.

    `halves` gets the route's two labels. Returns whether there was time.
    """
    graph, ahead, back, query = bare(graph), bare(ahead), bare(back), bare(query)
    for rank in range(graph.nodes):  # the cheapest arcs first, as their routes rule out the others
        for node in range(graph.nodes):
            if rank >= graph.degree[node]:
                continue
            if stop[0] or query.work[0] < 0:
                return False
            origin = graph.predecessors[node * graph.nodes + rank]
            arc = node * graph.nodes + origin
            crosses_from, end = (
                midpoint if node and graph.least[node] <= midpoint else -np.inf,
                ahead.end[origin],
            )
            for block in range((end - 1) & -LANES, origin * ahead.capacity - 1, -LANES):
                lanes = ~sum_at_most(ahead.used, block, graph.use[arc], crosses_from)
                lanes &= sum_at_most(ahead.used, block, graph.use[arc], graph.latest[arc])
                lanes &= (1 << min(end - block, LANES)) - 1
                if not lanes or not may_complete(
                    graph, ahead, back, block, block, origin, node, best[origin]
                ):
                    continue
                while lanes:
                    label, lanes = block + trailing_zeros(lanes), lanes & lanes - 1
                    found, cost = completion(
                        graph, ahead, back, query, label, origin, node, best[origin], CHEAPEST
                    )
                    if found != NO_LABEL:
                        best[origin], halves[origin, 0], halves[origin, 1] = cost, label, found
    return True


@kernel
def earliest_useful(
    graph: Graph, ahead: Labels, back: Labels, query: Query, below: float, earliest: Any, stop: Any
) -> bool:
    """For each arc, the least of resource 0 with which a route that costs at most `below` can start on it.

    Both sets of labels must be complete. Returns whether there was time.
    """
    graph, ahead, back, query = bare(graph), bare(ahead), bare(back), bare(query)
    for node in range(graph.nodes):
        for rank in range(graph.degree[node]):
            if stop[0] or query.work[0] < 0:
                return False
            origin = graph.predecessors[node * graph.nodes + rank]
            for block in range(origin * ahead.capacity, ahead.end[origin], LANES):
                if ahead.lightest[block >> LANE_BITS] >= earliest[node, origin]:
                    break
                if not may_complete(graph, ahead, back, block, block, origin, node, below):
                    continue
                for label in range(block, min(block + LANES, ahead.end[origin])):
                    if ahead.used[label] < earliest[node, origin]:
                        found, _ = completion(graph, ahead, back, query, label, origin, node, below, ANY)
                        if found != NO_LABEL:
                            earliest[node, origin] = ahead.used[label]
    return True
