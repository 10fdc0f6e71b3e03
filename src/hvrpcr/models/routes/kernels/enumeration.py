"""Route enumeration for one vehicle type: the cheapest feasible order for each set of customers."""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import bare, inlined, kernel, wide
from hvrpcr.models.routes.kernels.columns import BITS
from hvrpcr.models.routes.kernels.labels import (
    ANY,
    NO_LABEL,
    Labels,
    Query,
    ask_for_completion,
    completing_end,
    search,
)
from hvrpcr.models.routes.kernels.paths import Graph, advance, visit

REPLACED = -1


class Paths(NamedTuple):
    """Arrays are flat. Path 0 is the empty one; a later path at the depot is a route.

    Twins have the same customers and last node. A path stands for the twins that it beats in true cost and in
    every resource, so it takes on their reduced cost where that is lower.
    """

    counts: Any  # [2] how many have been extended, and how many there are
    node: Any  # or REPLACED
    parent: Any
    true_cost: Any
    cost: Any  # the least reduced cost of any path that it stands for
    used: Any  # [path, resource]
    state: Any  # [path, word] the subset rows that are odd in all those paths
    visited_words: int
    visited: Any  # [path, word]
    key: Any  # a hash of `visited`
    twin: Any  # the previous one, or 0
    node_keys: Any  # [2, node] random numbers for the hash
    slots: int  # a power of two
    table: Any  # open addressing: the newest of each family of twins, or 0


@inlined
def _has_visited(paths: Paths, path: int, node: int) -> int:
    visited: int = (paths.visited[path * paths.visited_words + node // BITS] >> (node % BITS)) & 1
    return visited


@inlined
def _slot(graph: Graph, paths: Paths, new: int) -> int:
    """The table slot of the twins of `new`, or an empty one."""
    words = paths.visited_words
    slot: int = (paths.key[new] ^ paths.node_keys[graph.nodes + paths.node[new]]) & (paths.slots - 1)
    while paths.table[slot]:
        other = paths.table[slot]
        if paths.key[other] == paths.key[new] and paths.node[other] == paths.node[new]:
            same = True
            for word in range(words):
                same &= paths.visited[other * words + word] == paths.visited[new * words + word]
            if same:
                break
        slot = (slot + 1) & (paths.slots - 1)
    return slot


@inlined
def _absorbs(graph: Graph, paths: Paths, winner: int, loser: int) -> bool:
    """If one twin beats the other, let it stand for both. Of whole routes, only the cost matters."""
    beats: bool = paths.true_cost[winner] <= paths.true_cost[loser]
    count, words = graph.resources, graph.words
    for resource in range(count if paths.node[winner] else 0):
        beats &= paths.used[winner * count + resource] <= paths.used[loser * count + resource]
    if beats:
        paths.cost[winner] = min(paths.cost[winner], paths.cost[loser])
        for word in range(words):
            paths.state[winner * words + word] &= paths.state[loser * words + word]
    return beats


@inlined
def _file(graph: Graph, paths: Paths, new: int) -> bool:
    """Put the path among its twins, and tell whether it needs an entry of its own."""
    parent, node, words = paths.parent[new], paths.node[new], paths.visited_words
    paths.key[new] = paths.key[parent] ^ paths.node_keys[node]
    for word in range(words):
        paths.visited[new * words + word] = paths.visited[parent * words + word]
    paths.visited[new * words + node // BITS] |= 1 << (node % BITS)
    slot = _slot(graph, paths, new)
    twin, heir = wide(paths.table[slot]), wide(0)
    while twin:
        if paths.node[twin] != REPLACED:
            if not heir and _absorbs(graph, paths, twin, new):
                return False
            if _absorbs(graph, paths, new, twin):
                if heir:
                    paths.node[twin] = REPLACED
                heir = heir or twin
        twin = wide(paths.twin[twin])
    if not heir:
        paths.twin[new], paths.table[slot] = paths.table[slot], new
        return True
    paths.parent[heir], paths.true_cost[heir], paths.cost[heir] = (
        parent,
        paths.true_cost[new],
        paths.cost[new],
    )
    for resource in range(graph.resources):
        paths.used[heir * graph.resources + resource] = paths.used[new * graph.resources + resource]
    for word in range(graph.words):
        paths.state[heir * graph.words + word] = paths.state[new * graph.words + word]
    return False


@inlined
def _can_finish(
    graph: Graph, back: Labels, query: Query, paths: Paths, path: int, stride: int, node: int, budget: float
) -> bool:
    arc = node * graph.nodes + paths.node[path]
    end = completing_end(graph, back, node, paths.used[path * stride], arc, budget)
    if not end:
        return False
    memory = 0
    for bit in range(1, graph.neighbours):
        memory |= _has_visited(paths, path, wide(graph.near[node * graph.neighbours + bit])) << bit
    ask_for_completion(graph, query, paths.used, path * stride, wide(1), paths.state, path * graph.words, arc)
    first = node * back.capacity
    return search(graph, back, query, first, end, budget, ~memory, graph.words > 0, ANY)[0] != NO_LABEL


@kernel
def enumerate_paths(
    graph: Graph,
    labelled: Graph,
    reverse: Graph,
    back: Labels,
    query: Query,
    true_cost: Any,
    below: float,
    paths: Paths,
    room: int,
    stop: Any,
) -> bool:
    """Extend paths until there are nearly `room`, and tell whether all are found.

    If `below` is finite, keep only paths that the complete labels `back` can finish within it. Those labels
    may know only the first few resources, as `labelled` does. Paths are taken in order of stops, so each is
    final before it is extended.
    """
    labelled = bare(labelled)
    graph, reverse, back, query, paths = bare(graph), bare(reverse), bare(back), bare(query), bare(paths)
    count, words, size, path = graph.resources, graph.words, paths.counts[1], paths.counts[0] - 1
    while path + 1 < size:
        path += 1
        origin = wide(paths.node[path])
        if stop[0] or query.work[0] < 0 or size + graph.nodes > room:
            paths.counts[0], paths.counts[1] = path, size
            return False
        for rank in range(reverse.degree[origin] if origin > 0 or not path else 0):
            node = reverse.predecessors[origin * graph.nodes + rank]
            arc = node * graph.nodes + origin
            cost = paths.cost[path] + graph.cost[arc]
            if node == 0:
                feasible = cost <= below
                for resource in range(count):
                    used = paths.used[path * count + resource] + graph.use[resource * graph.nodes**2 + arc]
                    feasible &= used + reverse.least[resource * graph.nodes] <= graph.limit[resource]
            else:
                feasible = (
                    not _has_visited(paths, path, node)
                    and paths.used[path * count] + graph.use[arc] <= graph.latest[arc]
                    and (
                        below == np.inf
                        or _can_finish(labelled, back, query, paths, path, count, node, below - cost)
                    )
                    and advance(graph, paths.used, path * count, wide(1), arc, node, query.used)
                )
            if not feasible:
                continue
            paths.node[size], paths.parent[size] = node, path
            paths.cost[size] = cost + visit(graph, paths.state, path * words, node, query.charged)
            paths.true_cost[size] = paths.true_cost[path] + true_cost[origin, node]
            for resource in range(count):
                paths.used[size * count + resource] = query.used[resource]
            for word in range(words):
                paths.state[size * words + word] = query.charged[word]
            size += _file(graph, paths, size)
    paths.counts[0], paths.counts[1] = size, size
    return True
