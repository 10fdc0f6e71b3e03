"""Where labels are kept, and the one search among them that serves both dominance and completion.

A label is a path out of the depot; a backward label is one in the reversed graph. Each node's labels stand
nearly in order of resource 0. Only speed depends on that order.
"""

from typing import Any, NamedTuple, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import inlined
from hvrpcr.models.routes.kernels.columns import penalty_of
from hvrpcr.models.routes.kernels.lanes import GROUP, LANE_BITS, LANES, at_most, penalised_at_most, subset_of
from hvrpcr.models.routes.kernels.paths import Graph

NO_LABEL = -1
# What a search is content with. NumPy's own truth values, as Numba would compile it anew for each of Python's.
ANY, CHEAPEST = cast(tuple[bool, bool], (np.True_, np.False_))


class Labels(NamedTuple):
    """Arrays are flat. A node's labels start at node * capacity, and the last block of its row stays empty.

    Label 0 is the empty path. One more row, after the last node's, is room for sorting.
    """

    capacity: int
    room: int  # all rows together
    end: Any  # [node] one past its last label
    cost: Any  # [label]
    used: Any  # [resource, label]
    memory: Any  # [label] the ng-memory
    state: Any  # [label, word] the subset rows with an odd visit
    digest: Any  # [block, group, lane] the same bits, laid out for a whole block
    parent: Any  # [label]
    cheapest: Any  # [block] at most the cost of any label in this block or an earlier one of its row
    lightest: Any  # [block] at most resource 0 of any label in this block or a later one of its row


class Query(NamedTuple):
    """What a search looks for."""

    used: Any  # [resource] the most that a label may have
    charged: Any  # [word] the subset rows whose penalty a label pays if it has an odd visit
    charged_groups: Any  # [group] the same memory, in shorter entries
    work: Any  # [1] steps left


@inlined
def store(graph: Graph, labels: Labels, label: int, cost: float, memory: int, used: Any, state: Any) -> None:
    labels.cost[label], labels.memory[label] = cost, memory
    for resource in range(graph.resources):
        labels.used[resource * labels.room + label] = used[resource]
    block, lane = label // LANES, label % LANES
    per_word = 64 // GROUP
    for word in range(graph.words):
        labels.state[label * graph.words + word] = state[word]
    for group in range(graph.groups):
        bits = state[group // per_word] >> (GROUP * (group % per_word))
        labels.digest[(block * graph.groups + group) * LANES + lane] = bits
    labels.cheapest[block] = min(cost, labels.cheapest[block if lane else block - 1])


@inlined
def search(
    graph: Graph,
    labels: Labels,
    query: Query,
    first: int,
    end: int,
    budget: float,
    memory: int,
    penalised: bool,
    any_will_do: bool,
) -> tuple[int, float]:
    """The cheapest label in [first, end) that remembers only `memory` and is within the query and the budget.

    Returns it and its cost with penalties. The search runs backwards, as the cheap labels are the long ones.
    """
    found, block = NO_LABEL, (end - 1) & -LANES
    lanes, steps = (1 << (end - block)) - 1, 1
    while block + LANES > first and labels.cheapest[block >> LANE_BITS] <= budget:
        lanes &= (-1 << max(first - block, 0)) & at_most(labels.cost, block, budget)
        lanes &= subset_of(labels.memory, block, memory)
        for resource in range(graph.resources):
            lanes &= at_most(labels.used, resource * labels.room + block, query.used[resource])
        if lanes and penalised:
            lanes &= penalised_at_most(
                labels.cost, block, labels.digest, query.charged_groups, graph.smallest, graph.groups, budget
            )
            steps += 2
        while lanes:
            label = block + trailing_zeros(lanes)
            lanes &= lanes - 1
            cost = labels.cost[label]
            for word in range(graph.words if penalised else 0):
                odd = labels.state[label * graph.words + word]
                cost += penalty_of(graph.amount, word, odd & query.charged[word])
                steps += 2
            if cost <= budget:
                found, budget = label, cost
                if any_will_do:
                    lanes, first = 0, end + LANES
        block, lanes, steps = block - LANES, -1, steps + 1
    query.work[0] -= steps
    return found, budget


@inlined
def completing_end(graph: Graph, back: Labels, node: int, used: float, arc: int, budget: float) -> int:
    """One past the last backward label at `node` that may suit a path with this much of resource 0 before the arc.

    Returns 0 if none can, for its resource 0 or its cost.
    """
    first, end = node * back.capacity, back.end[node]
    if first == end or back.cheapest[(end - 1) >> LANE_BITS] > budget:
        return 0
    room = graph.limit[0] - (used + graph.use[arc])
    low, high = first >> LANE_BITS, (end + LANES - 1) >> LANE_BITS
    while low < high:
        middle = (low + high) >> 1
        if back.lightest[middle] <= room:
            low = middle + 1
        else:
            high = middle
    return min(end, low * LANES) if low * LANES > first and back.cheapest[low - 1] <= budget else 0


@inlined
def ask_for_completion(
    graph: Graph, query: Query, used: Any, first: int, stride: int, state: Any, first_word: int, arc: int
) -> None:
    """Set the query to the backward labels that can follow a path and an arc."""
    for resource in range(graph.resources):
        after = used[first + resource * stride] + graph.use[resource * graph.nodes * graph.nodes + arc]
        query.used[resource] = graph.limit[resource] - after
    for word in range(graph.words):
        query.charged[word] = state[first_word + word]
