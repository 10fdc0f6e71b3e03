"""Extends labels over ng-routes, one bucket of the ordering resource at a time.

In each sweep, each node pulls from its predecessors the labels that arrive within the bucket. So the labels
that must be compared are made together, and the dominated ones are gone before anything is built on them.
"""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import bare, inlined, kernel, wide
from hvrpcr.models.routes.kernels.columns import penalty_of
from hvrpcr.models.routes.kernels.completion import completion
from hvrpcr.models.routes.kernels.labels import ANY, NO_LABEL, Labels, Query, search, store
from hvrpcr.models.routes.kernels.lanes import LANES
from hvrpcr.models.routes.kernels.paths import Graph, advance, carried_memory, visit

FINISHED, OUT_OF_ROOM, OUT_OF_WORK = range(3)


class Frontier(NamedTuple):
    """How far an extension has come."""

    pulled: Any  # [arc] how many of the tail's labels have tried it
    compared_from: Any  # [node] the first label that can still dominate a new one
    champion_cost: Any  # [node] of a label that remembers no other customer, with all its penalties paid
    champion_used: Any  # [node, resource]
    state: Any  # [word] of the label in hand
    order: Any  # [capacity] room for sorting


class Stretch(NamedTuple):
    """Make the labels with resource 0 in (after, until], and if `below` is finite, only those that can meet it."""

    after: float
    until: float
    below: float


@inlined
def _is_dominated(
    graph: Graph, labels: Labels, query: Query, state: Any, first: int, end: int, cost: float, memory: int
) -> bool:
    """By a label that has no more of any resource, remembers no more, and is cheaper by all that it may owe."""
    for word in range(graph.words):
        query.charged[word] = ~state[word]
    allowed, penalised = -1 if graph.rough else memory, graph.words > 0 and not graph.rough
    found, _ = search(graph, labels, query, first, end, cost, allowed, penalised, ANY)
    return found != NO_LABEL


@inlined
def _loses_to_champion(graph: Graph, frontier: Frontier, used: Any, node: int, cost: float) -> bool:
    loses: bool = cost >= frontier.champion_cost[node]
    for resource in range(graph.resources):
        loses &= used[resource] >= frontier.champion_used[node * graph.resources + resource]
    return loses


@inlined
def _challenge_champion(graph: Graph, frontier: Frontier, used: Any, node: int, cost: float) -> None:
    for word in range(0 if graph.rough else graph.words):
        cost += penalty_of(graph.amount, word, frontier.state[word])
    if cost < frontier.champion_cost[node]:
        frontier.champion_cost[node] = cost
        for resource in range(graph.resources):
            frontier.champion_used[node * graph.resources + resource] = used[resource]


@inlined
def _pull(
    graph: Graph,
    labels: Labels,
    back: Labels,
    query: Query,
    frontier: Frontier,
    stretch: Stretch,
    node: int,
    threshold: float,
) -> tuple[int, float]:
    """Add the labels that arrive by `threshold`. Return their end, or -1 without room; and the next arrival."""
    end, soonest, used, state = labels.end[node], np.inf, query.used, frontier.state
    for rank in range(graph.degree[node]):
        origin = graph.predecessors[node * graph.nodes + rank]
        arc, row = node * graph.nodes + origin, origin * labels.capacity
        latest, bit = min(stretch.until, graph.latest[arc]), graph.near_bit[origin * graph.nodes + node]
        for label in range(row + frontier.pulled[arc], labels.end[origin]):
            arrival = max(labels.used[label] + graph.use[arc], graph.least[node])
            if arrival > threshold:
                soonest = min(soonest, arrival)
                break
            frontier.pulled[arc] += 1
            if not stretch.after < arrival <= latest or labels.memory[label] & bit:
                continue
            query.work[0] -= 1
            if stretch.below < np.inf:
                found, _ = completion(graph, labels, back, query, label, origin, node, stretch.below, ANY)
                if found == NO_LABEL:
                    continue
            cost = labels.cost[label] + graph.cost[arc]
            if not advance(graph, labels.used, label, labels.room, arc, node, used):
                continue
            if _loses_to_champion(graph, frontier, used, node, cost):
                continue
            cost += visit(graph, labels.state, label * graph.words, node, state)
            memory = carried_memory(graph, wide(labels.memory[label]), origin, node) | 1
            if _is_dominated(graph, labels, query, state, frontier.compared_from[node], end, cost, memory):
                continue
            if end == (node + 1) * labels.capacity - LANES:
                return -1, soonest
            store(graph, labels, end, cost, memory, used, state)
            labels.parent[end] = label
            end += 1
            if memory == 1 or graph.rough:
                _challenge_champion(graph, frontier, used, node, cost)
    return end, soonest


@inlined
def _take(graph: Graph, labels: Labels, label: int, used: Any, state: Any) -> tuple[float, int]:
    for resource in range(graph.resources):
        used[resource] = labels.used[resource * labels.room + label]
    for word in range(graph.words):
        state[word] = labels.state[label * graph.words + word]
    return labels.cost[label], wide(labels.memory[label])


@inlined
def _sort(order: Any, count: int, key: Any) -> None:
    """Shell's sort."""
    stride = count
    while stride > 1:
        stride = max(stride // 3, 1)
        for place in range(stride, count):
            item, hole = order[place], place
            while hole >= stride and key[order[hole - stride]] > key[item]:
                order[hole] = order[hole - stride]
                hole -= stride
            order[hole] = item


@inlined
def _settle(graph: Graph, labels: Labels, query: Query, frontier: Frontier, node: int, end: int) -> None:
    """Drop the node's new labels that later ones dominate, and put the rest in order of resource 0."""
    first, spare, kept = labels.end[node], graph.nodes * labels.capacity, 0
    used, state = query.used, frontier.state
    for label in range(first, end):
        cost, memory = _take(graph, labels, label, used, state)
        if not _is_dominated(graph, labels, query, state, label + 1, end, cost, memory):
            store(graph, labels, spare + kept, cost, memory, used, state)
            labels.parent[spare + kept], frontier.order[kept] = labels.parent[label], spare + kept
            kept += 1
    _sort(frontier.order, kept, labels.used)
    for label in range(first, first + kept):
        source = wide(frontier.order[label - first])
        cost, memory = _take(graph, labels, source, used, state)
        store(graph, labels, label, cost, memory, used, state)
        labels.parent[label], block = labels.parent[source], label // LANES
        if label % LANES == 0:
            labels.lightest[block] = np.inf
        while labels.lightest[block] > used[0]:
            labels.lightest[block] = used[0]
            block -= 1
    labels.end[node] = first + kept


@kernel
def extend(
    graph: Graph, labels: Labels, back: Labels, query: Query, frontier: Frontier, stretch: Stretch, stop: Any
) -> int:
    """Sweep until every label has tried every arc. `back` must complete any path in a stretch with a `below`."""
    graph, labels, back, query, frontier = bare(graph), bare(labels), bare(back), bare(query), bare(frontier)
    soonest, opening, threshold = max(stretch.after, labels.used[0]), -np.inf, -np.inf
    while soonest < np.inf:
        if soonest > threshold:
            opening = soonest
            # The last sweeps take every label, so that none is left behind one that arrives too late.
            threshold = soonest + graph.bucket if soonest + graph.bucket < stretch.until else np.inf
        soonest = np.inf
        for node in range(1, graph.nodes):
            first = labels.end[node]
            if labels.used[first - 1] < min(opening, graph.comparable_from[node]):
                frontier.compared_from[node], frontier.champion_cost[node] = first, np.inf
            end, waiting = _pull(graph, labels, back, query, frontier, stretch, node, threshold)
            query.work[0] -= graph.degree[node] >> 2
            if end < 0:
                return OUT_OF_ROOM
            if stop[0] or query.work[0] < 0:
                return OUT_OF_WORK
            soonest = min(soonest, waiting)
            if end > first:
                _settle(graph, labels, query, frontier, node, end)
                soonest = min(soonest, labels.used[first] + graph.least_step[node])
    return FINISHED
