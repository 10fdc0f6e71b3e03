"""Labelling for the cheapest ng-routes of one vehicle type.

A label is a path out of the depot. Backward labels are paths in the reversed graph. Labels are extended
lightest first, so each node's labels stand in order of load.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import helper, inlined, kernel, wide
from hvrpcr.models.routes.kernels.columns import Penalties, penalty_of


class Graph(NamedTuple):
    arc: Any  # [node, node] reduced cost; infinite where forbidden
    successors: Any  # [node, rank] customers
    degree: Any
    demand: Any
    near: Any  # [node, bit] the customers that a path at this node can remember; bit 0 is the node itself
    near_bit: Any  # [node, customer] the inverse, as a mask; 0 for a customer that is not near
    penalties: Penalties
    low: int
    high: int
    max_stops: int
    stop_step: int  # 1, or 0 where the load alone limits a route
    heaviest_demand: int
    rough: bool  # compare labels by cost and load alone: quick, but it may miss routes


class Labels(NamedTuple):
    """Arrays are [node, label] unless noted."""

    size: Any  # [node]
    done: Any  # [node] how many have been extended
    cost: Any
    least: Any  # the least cost among this label and the earlier ones at its node
    load: Any
    stops: Any
    memory: Any
    state: Any  # [node, label, word] the subset rows with an odd visit
    parent: Any  # node * capacity + label
    shield: Any  # [node, stops] a cost above which any path arriving is sure to be dominated
    shield_load: Any  # [node] the load for which that holds, while it is under the minimum
    scratch: Any  # [word] the state of the path being extended
    work: Any  # [1] comparisons left


@inlined
def can_reach_minimum(graph: Graph, load: int, stops: int) -> bool:
    missing = graph.low - load
    return (
        missing <= 0
        or not graph.stop_step
        or missing <= float(graph.max_stops - stops) * graph.heaviest_demand
    )


@inlined
def carried_memory(graph: Graph, memory: int, origin: int, node: int) -> int:
    """What a path at `origin` still remembers on arriving at `node`."""
    carried = 0
    while memory:
        carried |= graph.near_bit[node, graph.near[origin, trailing_zeros(memory)]]
        memory &= memory - 1
    return carried


@inlined
def visit(penalties: Penalties, state: Any, node: int) -> float:
    """Update `state` for a visit to `node`, and return the penalty that falls due."""
    due = 0.0
    for word in range(penalties.member.shape[1]):
        kept = state[word] & penalties.memory[node, word]
        due += penalty_of(penalties.amount, word, kept & penalties.member[node, word])
        state[word] = kept ^ penalties.member[node, word]
    return due


@inlined
def completion(
    graph: Graph,
    back: Labels,
    node: int,
    load: int,
    stops: int,
    memory: int,
    state: Any,
    below: float,
    any_will_do: bool,
) -> tuple[int, float]:
    """The backward label at `node` that completes a path arriving there, for less than `below`; or -1."""
    first, last = 0, back.size[node]
    while first < last:
        middle = (first + last) >> 1
        if back.load[node, middle] + load <= graph.high:
            first = middle + 1
        else:
            last = middle
    found = -1
    for label in range(first - 1, -1, -1):
        if back.least[node, label] >= below or back.load[node, label] + load < graph.low:
            break
        cost = back.cost[node, label]
        if (
            cost >= below
            or back.memory[node, label] & memory
            or back.stops[node, label] + stops > graph.max_stops
        ):
            continue
        for word in range(graph.penalties.member.shape[1]):
            cost += penalty_of(graph.penalties.amount, word, state[word] & back.state[node, label, word])
        if cost < below:
            found, below = label, cost
            if any_will_do:
                break
    return found, below


@inlined
def _is_dominated(
    graph: Graph, labels: Labels, node: int, cost: float, load: int, stops: int, memory: int
) -> bool:
    """A lighter label dominates only if it has reached the minimum load already."""
    loads, costs, least, memories = (
        labels.load[node],
        labels.cost[node],
        labels.least[node],
        labels.memory[node],
    )
    label, dominated = labels.size[node], False
    while label > 0 and not dominated:
        label -= 1
        at = np.uint32(label)  # unsigned, to skip the test for a negative index
        if least[at] > cost or (loads[at] < graph.low and loads[at] != load):
            break
        # One branch for all three tests, as each alone is hard to predict.
        if (
            (costs[at] <= cost)
            & (graph.rough | (memories[at] & ~memory == 0))
            & (labels.stops[node, at] <= stops)
        ):
            other = costs[at]
            for word in range(0 if graph.rough else graph.penalties.member.shape[1]):
                other += penalty_of(
                    graph.penalties.amount, word, labels.state[node, at, word] & ~labels.scratch[word]
                )
                if other > cost:
                    break
            dominated = other <= cost
    labels.work[0] -= labels.size[node] - label
    return dominated


@inlined
def _drop_dominated(
    graph: Graph, labels: Labels, node: int, cost: float, load: int, stops: int, memory: int
) -> None:
    """Only labels of equal load can lose to a new one. Extended labels stay, as they may be parents."""
    words, size = graph.penalties.member.shape[1], labels.size[node]
    first = size
    while first > labels.done[node] and labels.load[node, first - 1] == load:
        first -= 1
    labels.size[node] = first
    labels.work[0] -= size - first
    for label in range(first, size):
        other, mine = labels.cost[node, label], cost
        if mine <= other and stops <= labels.stops[node, label]:
            if graph.rough:
                continue
            if not memory & ~labels.memory[node, label]:
                for word in range(words):
                    mine += penalty_of(
                        graph.penalties.amount, word, labels.scratch[word] & ~labels.state[node, label, word]
                    )
                if mine <= other:
                    continue
        kept = _append(
            labels,
            node,
            other,
            load,
            labels.stops[node, label],
            labels.memory[node, label],
            labels.parent[node, label],
        )
        for word in range(words):
            labels.state[node, kept, word] = labels.state[node, label, word]


@inlined
def _append(labels: Labels, node: int, cost: float, load: int, stops: int, memory: int, parent: int) -> int:
    label: int = labels.size[node]
    labels.size[node] += 1
    labels.cost[node, label], labels.load[node, label] = cost, load
    labels.stops[node, label], labels.memory[node, label] = stops, memory
    labels.parent[node, label] = parent
    labels.least[node, label] = min(cost, labels.least[node, label - 1]) if label else cost
    return label


@inlined
def _raise_shield(graph: Graph, labels: Labels, node: int, cost: float, load: int, stops: int) -> None:
    """A label that remembers no other customer dominates all dearer ones, once its penalties are paid."""
    for word in range(0 if graph.rough else graph.penalties.member.shape[1]):
        cost += penalty_of(graph.penalties.amount, word, labels.scratch[word])
    expired = labels.shield_load[node] < graph.low and labels.shield_load[node] != load
    labels.shield_load[node] = load
    for level in range(labels.shield.shape[1] if graph.stop_step else 1):
        if expired:
            labels.shield[node, level] = np.inf
        if level >= stops:
            labels.shield[node, level] = min(labels.shield[node, level], cost)


@inlined
def _lightest_waiting(labels: Labels, limit: int) -> int:
    """The node of the lightest label that is not yet extended and weighs at most `limit`; or -1."""
    best, lightest = -1, limit + 1
    for node in range(len(labels.size)):
        if labels.done[node] < labels.size[node] and labels.load[node, labels.done[node]] < lightest:
            best, lightest = node, labels.load[node, labels.done[node]]
    return best


@inlined
def _extend_label(graph: Graph, labels: Labels, back: Labels, origin: int, label: int, below: float) -> bool:
    words, capacity = graph.penalties.member.shape[1], labels.cost.shape[1]
    load, stops, state = labels.load[origin, label], labels.stops[origin, label], labels.scratch
    new_stops = stops + graph.stop_step
    level = min(new_stops, labels.shield.shape[1] - 1)
    for rank in range(graph.degree[origin] if new_stops <= graph.max_stops else 0):
        node = wide(graph.successors[origin, rank])
        new_load = load + graph.demand[node]
        if new_load > graph.high or labels.memory[origin, label] & graph.near_bit[origin, node]:
            continue
        cost = labels.cost[origin, label] + graph.arc[origin, node]
        shield_load = labels.shield_load[node]
        if cost >= labels.shield[node, level] and (shield_load >= graph.low or shield_load == new_load):
            continue
        if not can_reach_minimum(graph, new_load, new_stops):
            continue
        memory = carried_memory(graph, labels.memory[origin, label], origin, node)
        for word in range(words):
            state[word] = labels.state[origin, label, word]
        if (
            below < np.inf
            and completion(graph, back, node, load, stops, memory, state, below - cost, True)[0] < 0
        ):
            continue
        cost += visit(graph.penalties, state, node)
        memory |= 1
        if _is_dominated(graph, labels, node, cost, new_load, new_stops, memory):
            continue
        _drop_dominated(graph, labels, node, cost, new_load, new_stops, memory)
        if labels.size[node] == capacity:
            return False
        added = _append(labels, node, cost, new_load, new_stops, memory, origin * capacity + label)
        for word in range(words):
            labels.state[node, added, word] = state[word]
        if memory == 1 or graph.rough:
            _raise_shield(graph, labels, node, cost, new_load, new_stops)
    return True


@kernel
def extend(graph: Graph, labels: Labels, back: Labels, limit: int, below: float, stop_flag: Any) -> bool:
    """Extend every label that weighs at most `limit`, and tell whether there was room and time for it.

    If `below` is finite, keep only paths that `back` completes for less.
    """
    while True:
        origin = _lightest_waiting(labels, limit)
        if origin < 0:
            return True
        load = labels.load[origin, labels.done[origin]]
        while labels.done[origin] < labels.size[origin] and labels.load[origin, labels.done[origin]] == load:
            labels.done[origin] += 1
            labels.work[0] -= 4 * graph.degree[origin]
            if stop_flag[0] or labels.work[0] < 0:
                return False
            if not _extend_label(graph, labels, back, origin, labels.done[origin] - 1, below):
                return False


@inlined
def _join(
    graph: Graph,
    ahead: Labels,
    back: Labels,
    origin: int,
    label: int,
    node: int,
    below: float,
    any_will_do: bool,
) -> tuple[int, float]:
    """Like `completion`, for a forward label and the arc to `node`. Costs are of the whole route."""
    cost, size = ahead.cost[origin, label] + graph.arc[origin, node], back.size[node]
    if (
        size == 0
        or cost + back.least[node, size - 1] >= below
        or ahead.memory[origin, label] & graph.near_bit[origin, node]
    ):
        return -1, below
    memory = carried_memory(graph, ahead.memory[origin, label], origin, node)
    load, stops, state = ahead.load[origin, label], ahead.stops[origin, label], ahead.state[origin, label]
    found, rest = completion(graph, back, node, load, stops, memory, state, below - cost, any_will_do)
    return found, cost + rest


@helper
def _write_path(parent: Any, link: int, route: Any, place: int) -> int:
    """Write a label's customers from `place` on, last one first, and return the next free place."""
    capacity = parent.shape[1]
    while link >= capacity:
        route[place] = link // capacity
        link = parent[link // capacity, link % capacity]
        place += 1
    return place


@kernel
def cheapest_routes(
    graph: Graph, ahead: Labels, back: Labels, half: int, best: Any, routes: Any, stop_flag: Any
) -> bool:
    """For each customer, the cheapest route that ends or passes half its capacity there, if below `best`."""
    capacity = ahead.cost.shape[1]
    for origin in range(1, len(best)):
        head, tail = -1, -1
        for label in range(ahead.size[origin] - 1, -1, -1):
            if stop_flag[0]:
                return False
            for rank in range(-1, graph.degree[origin] if ahead.load[origin, label] > half else 0):
                node = wide(graph.successors[origin, rank]) if rank >= 0 else 0
                found, cost = _join(graph, ahead, back, origin, label, node, best[origin], False)
                if found >= 0:
                    best[origin], head, tail = cost, origin * capacity + label, node * capacity + found
        if head >= 0:
            route = routes[origin]
            middle = _write_path(ahead.parent, head, route, wide(0))
            for place in range(middle // 2):
                route[place], route[middle - 1 - place] = route[middle - 1 - place], route[place]
            _write_path(back.parent, tail, route, middle)
    return True


@kernel
def mark_useful_arcs(
    graph: Graph, ahead: Labels, back: Labels, below: float, useful: Any, stop_flag: Any
) -> bool:
    """Mark the arcs on which some route costs less than `below`. Both sets of labels must be complete."""
    for origin in range(len(useful)):
        for rank in range(-1 if origin else 0, graph.degree[origin]):
            if stop_flag[0]:
                return False
            node = wide(graph.successors[origin, rank]) if rank >= 0 else 0
            for label in range(ahead.size[origin]):
                if _join(graph, ahead, back, origin, label, node, below, True)[0] >= 0:
                    useful[origin, node] = True
                    break
    return True
