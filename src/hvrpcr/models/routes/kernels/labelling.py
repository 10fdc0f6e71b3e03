"""Extends labels over ng-routes, one bucket of the ordering resource at a time.

In each sweep, each node pulls from its predecessors the labels that arrive within the bucket. So the labels
that must be compared are made together, and the dominated ones are gone before anything is built on them.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import bare, inlined, kernel, wide
from hvrpcr.models.routes.kernels.champions import (
    Champions,
    beaten,
    challenge,
    dismiss,
    open_bucket,
)
from hvrpcr.models.routes.kernels.columns import penalty_of
from hvrpcr.models.routes.kernels.completion import completion, may_complete
from hvrpcr.models.routes.kernels.labels import ANY, NO_LABEL, Labels, Query, search, store
from hvrpcr.models.routes.kernels.lanes import LANES, sum_at_most, sum_under
from hvrpcr.models.routes.kernels.paths import Graph, advance, carried_memory, visit

FINISHED, OUT_OF_ROOM, OUT_OF_WORK = range(3)


class Frontier(NamedTuple):
    """How far an extension has come."""

    waiting: Any  # [arc] the first of the tail's labels that has not tried it
    compared_from: Any  # [node] the first label that can still dominate a new one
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
    found, _ = search(graph, labels, query, first, end, cost, memory, graph.words > 0, ANY)
    return found != NO_LABEL


@inlined
def _add(
    graph: Graph,
    labels: Labels,
    query: Query,
    frontier: Frontier,
    champions: Champions,
    label: int,
    origin: int,
    node: int,
    end: int,
) -> bool:
    """Store the label's extension to `node` at `end`, unless it is infeasible or dominated."""
    arc, used, state = node * graph.nodes + origin, query.used, frontier.state
    if not advance(graph, labels.used, label, labels.room, arc, node, used):
        return False
    cost = labels.cost[label] + graph.cost[arc] + visit(graph, labels.state, label * graph.words, node, state)
    memory = carried_memory(graph, wide(labels.memory[label]), origin, node) | 1
    if _is_dominated(graph, labels, query, state, frontier.compared_from[node], end, cost, memory):
        return False
    store(graph, labels, end, cost, memory, used, state)
    labels.parent[end] = label
    if memory == 1:
        for word in range(graph.words):
            cost += penalty_of(graph.amount, word, state[word])
        challenge(graph, champions, used, node, cost)
    return True


@inlined
def _is_wanted(
    graph: Graph,
    labels: Labels,
    back: Labels,
    query: Query,
    stretch: Stretch,
    label: int,
    origin: int,
    node: int,
) -> bool:
    arc = node * graph.nodes + origin
    arrival = max(labels.used[label] + graph.use[arc], graph.least[node])
    wanted: bool = (stretch.after < arrival) & (arrival <= min(stretch.until, graph.latest[arc]))
    wanted &= labels.memory[label] & graph.near_bit[origin * graph.nodes + node] == 0
    if wanted and stretch.below < np.inf:
        wanted = completion(graph, labels, back, query, label, origin, node, stretch.below, ANY)[0] >= 0
    return wanted


@inlined
def _pull(
    graph: Graph,
    labels: Labels,
    back: Labels,
    query: Query,
    frontier: Frontier,
    champions: Champions,
    stretch: Stretch,
    node: int,
    threshold: float,
) -> tuple[int, float]:
    """Add the labels that arrive by `threshold`. Return their end, or -1 without room; and the next arrival."""
    first = end = labels.end[node]
    soonest, opens, total, bar, tried = (
        np.inf,
        graph.least[node],
        0.0,
        np.inf,
        0,
    )
    if opens > threshold:
        return end, opens
    for rank in range(graph.degree[node]):
        origin = graph.predecessors[node * graph.nodes + rank]
        arc = node * graph.nodes + origin
        block, last = frontier.waiting[arc], labels.end[origin]
        step, due = graph.use[arc], LANES
        while due == LANES:
            due = min(trailing_zeros(~sum_at_most(labels.used, block, step, threshold)), last - block)
            lanes = sum_under(labels.cost, block, graph.cost[arc], bar) & (1 << due) - 1
            if lanes and stretch.below < np.inf:
                lanes *= may_complete(
                    graph, labels, back, block, block + due - 1, origin, node, stretch.below
                )
            while lanes:
                lane = trailing_zeros(lanes)
                lanes &= ~beaten(graph, labels, champions, block, lane, arc, node)
                if not lanes >> lane & 1:
                    continue
                label, lanes, tried = block + lane, lanes & lanes - 1, tried + 4
                if _is_wanted(graph, labels, back, query, stretch, label, origin, node) and _add(
                    graph, labels, query, frontier, champions, label, origin, node, end
                ):
                    end, total = end + 1, total + labels.cost[label] + graph.cost[arc]
                    if end == (node + 1) * labels.capacity - LANES:
                        return -1, soonest
                    if end - first >= graph.beam:
                        bar = total / (end - first) if end - first < 4 * graph.beam else -np.inf
                        lanes &= sum_under(labels.cost, block, graph.cost[arc], bar)
            block, tried = block + due, tried + 1
        frontier.waiting[arc] = block
        soonest = min(soonest, labels.used[block] + step if block < last else np.inf)
    query.work[0] -= tried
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
    graph: Graph,
    labels: Labels,
    back: Labels,
    query: Query,
    frontier: Frontier,
    champions: Champions,
    stretch: Stretch,
    stop: Any,
) -> int:
    """Sweep until every label has tried every arc. `back` must complete any path in a stretch with a `below`."""
    graph, labels, back, query, frontier = bare(graph), bare(labels), bare(back), bare(query), bare(frontier)
    champions = bare(champions)
    soonest, opening, threshold = max(stretch.after, labels.used[0]), -np.inf, -np.inf
    while soonest < np.inf:
        if soonest > threshold:
            opening = soonest
            # The last sweeps take every label, so that none is left behind one that arrives too late.
            threshold = soonest + graph.bucket if soonest + graph.bucket < stretch.until else np.inf
            open_bucket(graph, champions, opening)
        soonest = np.inf
        for node in range(1, graph.nodes):
            first = labels.end[node]
            if labels.used[first - 1] < min(opening, graph.comparable_from[node]):
                frontier.compared_from[node] = first
                dismiss(graph, champions, node)
            end, waiting = _pull(graph, labels, back, query, frontier, champions, stretch, node, threshold)
            if end < 0:
                return OUT_OF_ROOM
            if stop[0] or query.work[0] < 0:
                return OUT_OF_WORK
            soonest = min(soonest, waiting)
            if end > first:
                _settle(graph, labels, query, frontier, node, end)
                soonest = min(soonest, labels.used[first] + graph.least_step[node])
    return FINISHED
