"""Exact pricing with a clock: the cheapest q-route without 2-cycles through each customer and each arc.

A state is a row, which is a customer and a slot, and a load. The bound rests on this file.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from hvrpcr.compiled import inlined, kernel
from hvrpcr.problem.distances import Floats, Ints

Flags = NDArray[np.bool_]

_DEPOT = -1.0
# Numba tests a signed index for being negative at every use, and then cannot work on several at once.
_index = cast(Callable[[float], int], np.uint64)


class TimedGraph(NamedTuple):
    loads: int
    order: Ints  # the rows by their time
    customer: Ints  # [row]
    first_row: Ints  # [customer] where its rows begin
    start_row: Ints  # [customer] that it reaches straight from the depot, or -1
    weight: Ints  # [customer]
    start_cost: Floats  # [customer] reduced by its dual
    end_cost: Floats  # [row] infinite if it is too late to end
    load_cost: Floats  # [load] of a vehicle for a route that ends with it
    first_arc: Ints  # [customer] where the arcs out of it begin
    head: Ints  # [arc]
    shift: Ints  # [arc] from the tail's slot to the head's, but for waiting
    in_time: Ints  # [arc] from how many of the tail's slots it can be driven
    cost: Floats  # [arc] reduced by the dual of its head


class Ways(NamedTuple):
    """[row * loads + load] the cheapest way, its neighbouring customer, and the cheapest with another."""

    best: Floats
    neighbour: Floats  # of the same type as the costs, so that they can be worked on together
    second: Floats


class Lowest(NamedTuple):
    """The least reduced cost of the routes through each that pass no idle row, or 0 if that is less."""

    by_customer: Floats
    by_arc: Floats


# These use every value that they read, and choose by least and most. Only then are several loads done at once.
@inlined
def _least(one: float, other: float) -> float:
    return one if one < other else other


@inlined
def _most(one: float, other: float) -> float:
    return one if one > other else other


@inlined
def _keep(ways: Ways, state: int, cost: float, neighbour: float) -> None:
    best, known = ways.best[state], ways.neighbour[state]
    loser = _most(_most(best, cost), math.inf if known == neighbour else -math.inf)
    ways.second[state] = _least(loser, ways.second[state])
    ways.neighbour[state] = known + (neighbour - known) * (1.0 if cost < best else 0.0)
    ways.best[state] = _least(cost, best)


@inlined
def _avoiding(ways: Ways, state: int, neighbour: float) -> float:
    barred = math.inf if ways.neighbour[state] == neighbour else -math.inf
    return _least(ways.second[state], _most(ways.best[state], barred))


@inlined
def _row_after(graph: TimedGraph, arc: int, slot: int) -> int:
    later = slot + graph.shift[arc]
    return graph.first_row[graph.head[arc]] + (later if later > 0 else 0)  # type: ignore[no-any-return]


@inlined
def _copy(ways: Ways, first: int, into: Ways, at: int, count: int) -> None:
    for load in range(_index(count)):
        into.best[at + load], into.second[at + load] = ways.best[first + load], ways.second[first + load]
        into.neighbour[at + load] = ways.neighbour[first + load]


@inlined
def _lightest(ways: Ways, here: int, loads: int) -> int:
    load = 0
    while load < loads and ways.best[here + _index(load)] == math.inf:
        load += 1
    return load


@inlined
def _gains_on_slot_before(ways: Ways, state: int) -> bool:
    """Add the ways of the slot before, which can wait. Tell whether this slot had any better one."""
    best, second = ways.best[state - 1], ways.second[state - 1]
    _keep(ways, state, best, ways.neighbour[state - 1])
    ways.second[state] = _least(ways.second[state], second)
    return bool(ways.best[state] < best or ways.second[state] < second)


@kernel
def arrive(graph: TimedGraph, ways: Ways, own: Ways, is_idle: Flags, stop: NDArray[np.uint8]) -> None:
    """Find the ways from the depot, and the idle rows. `ways` must be cleared. `own` has room for a row.

    A row is idle if no path reaches it; or without loads, if none is better than those that are there earlier.
    """
    for row in graph.order:
        tail, here = graph.customer[row], _index(row * graph.loads)
        if row == graph.start_row[tail]:
            _keep(ways, here + _index(graph.weight[tail]), graph.start_cost[tail], _DEPOT)
        slot, least = row - graph.first_row[tail], _lightest(ways, here, graph.loads)
        is_idle[row] = least == graph.loads
        if slot and graph.loads == 1:
            is_idle[row] = not _gains_on_slot_before(ways, row)
        if is_idle[row] or stop[0]:
            continue
        _copy(ways, here, own, _index(0), graph.loads)
        for arc in range(graph.first_arc[tail], graph.first_arc[tail + 1]):
            if slot < graph.in_time[arc]:
                head, cost = graph.head[arc], graph.cost[arc]
                there = _index(_row_after(graph, arc, slot) * graph.loads + graph.weight[head])
                for load in range(_index(least), _index(graph.loads - graph.weight[head])):
                    _keep(ways, there + load, _avoiding(own, load, float(head)) + cost, float(tail))


@kernel
def leave(
    graph: TimedGraph,
    arriving: Ways,
    ways: Ways,
    own: Ways,
    is_idle: Flags,
    lowest: Lowest,
    stop: NDArray[np.uint8],
) -> None:
    """Find the ways home, and join them with those from the depot."""
    for place in range(len(graph.order) - 1, -1, -1):
        row = graph.order[place]
        tail, here = graph.customer[row], _index(row * graph.loads)
        least = _index(_lightest(arriving, here, graph.loads))
        if is_idle[row] or stop[0]:
            continue
        slot, through_tail = row - graph.first_row[tail], lowest.by_customer[tail]
        for load in range(least, _index(graph.loads)):
            own.best[load] = graph.end_cost[row] + graph.load_cost[load]
            own.second[load], own.neighbour[load] = math.inf, _DEPOT
            whole = arriving.best[here + load] + own.best[load]
            through_tail = _least(whole, through_tail)
        for arc in range(graph.first_arc[tail], graph.first_arc[tail + 1]):
            if slot >= graph.in_time[arc] or is_idle[_row_after(graph, arc, slot)]:
                continue
            head, cost = graph.head[arc], graph.cost[arc]
            there = _index(_row_after(graph, arc, slot) * graph.loads + graph.weight[head])
            through_arc, cheaper, end = lowest.by_arc[arc], 0, _index(graph.loads - graph.weight[head])
            for load in range(least, end):
                onward = _avoiding(ways, there + load, float(tail)) + cost
                cheaper += _avoiding(arriving, here + load, float(head)) + onward < through_arc
                _keep(own, load, onward, float(head))
            # A loop that took the least as well could not work on several loads at once.
            for load in range(least, end if cheaper else least):
                onward = _avoiding(ways, there + load, float(tail)) + cost
                whole = _avoiding(arriving, here + load, float(head)) + onward
                through_arc = _least(whole, through_arc)
            lowest.by_arc[arc] = through_arc
            through_tail = _least(through_arc, through_tail)
        _copy(own, _index(0), ways, here, graph.loads)
        lowest.by_customer[tail] = through_tail
