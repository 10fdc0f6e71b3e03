"""Lists the routes of one vehicle type: the shortest order for each set of customers."""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import inlined, kernel, wide
from hvrpcr.models.routes.kernels.columns import BITS
from hvrpcr.models.routes.kernels.labelling import Graph, Labels, can_reach_minimum, completion, visit


class Paths(NamedTuple):
    """One entry for each set of customers and last node. Entry 0 is the depot; a later 0 ends a route."""

    node: Any
    parent: Any
    load: Any
    stops: Any
    length: Any
    cost: Any  # the least reduced cost of any order that was merged here
    state: Any  # [path, word] the subset rows that are odd in every such order
    visited: Any  # [path, word]
    key: Any  # a hash of `visited`
    node_keys: Any  # [2, node] random numbers for the hash
    table: Any  # open addressing; 0 is empty
    scratch: Any


@inlined
def _has_visited(paths: Paths, path: int, node: int) -> int:
    visited: int = (paths.visited[path, node // BITS] >> (node % BITS)) & 1
    return visited


@inlined
def _slot(paths: Paths, new: int) -> int:
    """The table slot of the path with the same customers and last node as `new`, or an empty one."""
    mask = len(paths.table) - 1
    slot: int = (paths.key[new] ^ paths.node_keys[1, paths.node[new]]) & mask
    while paths.table[slot]:
        other = paths.table[slot]
        if paths.key[other] == paths.key[new] and paths.node[other] == paths.node[new]:
            same = True
            for word in range(paths.visited.shape[1]):
                same &= paths.visited[other, word] == paths.visited[new, word]
            if same:
                break
        slot = (slot + 1) & mask
    return slot


@inlined
def _store(graph: Graph, paths: Paths, new: int, parent: int, node: int, length: float, cost: float) -> bool:
    """Add the path as entry `new` and return True, or merge it into its twin."""
    paths.node[new] = node
    paths.key[new] = paths.key[parent] ^ paths.node_keys[0, node]
    for word in range(paths.visited.shape[1]):
        paths.visited[new, word] = paths.visited[parent, word]
    paths.visited[new, node // BITS] |= 1 << (node % BITS)
    slot = _slot(paths, new)
    twin = paths.table[slot]
    entry = twin if twin else new
    if not twin or length < paths.length[entry]:
        paths.parent[entry], paths.length[entry] = parent, length
    paths.cost[entry] = min(cost, paths.cost[entry]) if twin else cost
    for word in range(graph.penalties.member.shape[1]):
        paths.state[entry, word] = paths.scratch[word] & (paths.state[entry, word] if twin else -1)
    paths.load[entry], paths.stops[entry] = paths.load[parent] + graph.demand[node], paths.stops[parent] + 1
    paths.table[slot] = entry
    return not twin


@inlined
def _can_finish(graph: Graph, back: Labels, paths: Paths, path: int, node: int, below: float) -> bool:
    if back.size[node] == 0 or back.least[node, back.size[node] - 1] >= below:
        return False
    memory = 0
    for bit in range(1, graph.near.shape[1]):
        memory |= _has_visited(paths, path, graph.near[node, bit]) << bit
    stops = paths.stops[path] * graph.stop_step
    return (
        completion(graph, back, node, paths.load[path], stops, memory, paths.state[path], below, True)[0] >= 0
    )


@kernel
def enumerate_paths(
    graph: Graph, back: Labels, distance: Any, below: float, paths: Paths, stop_flag: Any
) -> int:
    """The number of paths, or -1 without room or time for them all.

    If `below` is finite, keep only paths that the complete labels `back` can finish for less.
    Paths are taken in order of stops, so each is final before it is extended.
    """
    size, path = 1, 0
    while path < size:
        if stop_flag[0]:
            return -1
        origin, load, stops = paths.node[path], paths.load[path], paths.stops[path]
        first = -1 if path and load >= graph.low else 0
        last = graph.degree[origin] if stops < graph.max_stops else 0
        for rank in range(first, last if origin or not path else first):
            node = wide(graph.successors[origin, rank]) if rank >= 0 else 0
            cost = paths.cost[path] + graph.arc[origin, node]
            if node == 0:
                if cost >= below:
                    continue
            elif (
                load + graph.demand[node] > graph.high
                or _has_visited(paths, path, node)
                or not can_reach_minimum(graph, load + graph.demand[node], stops + 1)
                or (below < np.inf and not _can_finish(graph, back, paths, path, node, below - cost))
            ):
                continue
            if size == len(paths.node):
                return -1
            for word in range(graph.penalties.member.shape[1]):
                paths.scratch[word] = paths.state[path, word]
            cost += visit(graph.penalties, paths.scratch, node)
            size += _store(graph, paths, size, path, node, paths.length[path] + distance[origin, node], cost)
        path += 1
    return size
