"""Joins forward and backward labels: for the cheapest routes, and for the arcs that cheap routes use."""

from typing import Any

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
            for label in range(ahead.end[origin] - 1, origin * ahead.capacity - 1, -1):
                arrival = max(ahead.used[label] + graph.use[arc], graph.least[node])
                if (arrival > midpoint or not node) and arrival <= graph.latest[arc]:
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
            for label in range(origin * ahead.capacity, ahead.end[origin]):
                if ahead.used[label] < earliest[node, origin]:
                    found, _ = completion(graph, ahead, back, query, label, origin, node, below, ANY)
                    if found != NO_LABEL:
                        earliest[node, origin] = ahead.used[label]
    return True
