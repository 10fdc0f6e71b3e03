"""Soft shortest paths over (load, last arc) in the sparse graph, and the flow that they carry.

Costs are in units of the temperature, so the soft minimum of some costs is -log(sum(exp(-cost))).
Nothing here supports a claim: it only steers the duals.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from hvrpcr.compiled import helper, inlined, kernel
from hvrpcr.problem.distances import Floats, Ints

# A state is a load and a customer. Its leader is the arc by which it is cheapest to arrive.
VALUE = 0  # the soft minimum over all arrivals
WITHOUT_LEADER = 1  # and over all but the leader; kept apart, as a difference would lose every digit
OTHERS = 2  # the probability of not arriving by the leader
FLOW = 3  # what leaves by other arcs than the leader's reverse, each over the probability of being let
FLOW_TO_LEADER = 4
FIELDS = 5
_LEADER = -1.0

# At most one route ends at a customer. Capping that flow, with room to spare, keeps the gradient bounded.
_MOST_ENDING = 2.0
_NEGLIGIBLE_FLOW = 1e-7
_NEGLIGIBLE_EXCESS, _TABLE_STEPS = 16.0, 64.0
_DECAY = np.append(np.exp(-np.arange(0, _NEGLIGIBLE_EXCESS, 1 / _TABLE_STEPS)), 0)

# Numba tests a signed index for being negative at every use.
_index = cast(Callable[[float], int], np.uint32)


class SoftGraph(NamedTuple):
    first: NDArray[np.uint32]  # [customer] where the arcs into it begin
    source: NDArray[np.uint32]  # [arc]
    reverse: NDArray[np.uint32]  # [arc]
    weight: Ints  # [customer]; arcs into one that weighs 0 must come from customers with lower numbers
    arc_cost: Floats  # [arc] reduced by the dual of the customer that it enters
    start_cost: Floats  # [customer] likewise, from the depot
    back_cost: Floats  # [customer]
    load_cost: Floats  # [load] of a vehicle for a route that ends with it


class SoftTables(NamedTuple):
    state: Floats  # [load, customer, field]
    odds: NDArray[np.float32]  # [load, arc] its probability among the arcs that do not lead, or _LEADER
    turning: NDArray[np.float32]  # [load, arc] the part of FLOW that leaves by its reverse; 0 between calls
    costs: Floats  # [rank of an arc into one customer]
    factors: Floats

    @classmethod
    def of(cls, first: NDArray[np.uint32], arcs: int, loads: int) -> "SoftTables":
        degree = int(np.diff(first).max())
        return cls(
            np.zeros((loads, len(first) - 1, FIELDS)),
            np.zeros((loads, arcs), np.float32),
            np.zeros((loads, arcs), np.float32),
            np.zeros(degree),
            np.zeros(degree),
        )


class Flows(NamedTuple):
    """Expected numbers of routes. The kernel adds to them."""

    arc: Floats
    start: Floats  # [customer]
    load: Floats  # [load] that end with it


@inlined
def _decay(excess: float) -> float:
    """exp(-excess) to six digits, and 0 where that is negligible or `excess` is not a number."""
    excess = excess if excess < _NEGLIGIBLE_EXCESS else _NEGLIGIBLE_EXCESS
    step = _index(excess * _TABLE_STEPS)
    rest = excess - step * (1 / _TABLE_STEPS)
    return _DECAY[step] * (1 - rest * (1 - 0.5 * rest))  # type: ignore[no-any-return]


@inlined
def _arrive(graph: SoftGraph, tables: SoftTables, load: int, customer: int) -> None:
    """Fill one state from those before it, without turning straight back."""
    state, odds, costs, factors = tables.state, tables.odds, tables.costs, tables.factors
    load, customer = _index(load), _index(customer)
    before, begin = _index(load - graph.weight[customer]), graph.first[customer]
    degree = _index(graph.first[customer + 1] - begin)
    least, second, leader = math.inf, math.inf, _index(0)
    for rank in range(degree):
        arc = _index(begin + rank)
        source, returning = graph.source[arc], odds[before, graph.reverse[arc]]
        leads = returning == _LEADER
        cost = graph.arc_cost[arc] + state[before, source, _index(leads)]
        costs[rank] = cost
        factors[rank] = 1 - (returning + leads) * state[before, source, OTHERS]  # 1 for the leader
        higher = cost if cost > least else least
        second = higher if higher < second else second
        leader = _index(rank) if cost < least else leader
        least = cost if cost < least else least
    if least == math.inf:
        return
    leading, rest, costs[leader] = factors[leader], 0.0, math.inf
    for rank in range(degree):
        factors[rank] *= _decay(costs[rank] - second)
        rest += factors[rank]
    inverse = 1 / rest if rest > 0 else 0.0
    for rank in range(degree):
        odds[load, _index(begin + rank)] = factors[rank] * inverse
    odds[load, begin + leader] = _LEADER
    others = rest * _decay(second - least)
    state[load, customer, VALUE] = least - math.log(leading + others)
    state[load, customer, WITHOUT_LEADER] = second - math.log(rest) if rest > 0 else math.inf
    state[load, customer, OTHERS] = others / (leading + others)


@helper
def _end_routes(graph: SoftGraph, state: Floats, flows: Flows) -> float:
    """Give each state the flow that goes home from it, and return the penalty on cheap routes."""
    loads, penalty = len(graph.load_cost), 0.0
    for customer in range(len(graph.weight)):
        least, total = math.inf, 0.0
        for load in range(loads):
            cost = state[load, customer, VALUE] + graph.load_cost[load]
            least = cost if cost < least else least
        if least + graph.back_cost[customer] == math.inf:
            continue
        for load in range(loads):
            total += _decay(state[load, customer, VALUE] + graph.load_cost[load] - least)
        gain = math.log(total / _MOST_ENDING) - least - graph.back_cost[customer]
        softplus = (gain if gain > 0 else 0.0) + math.log1p(math.exp(-abs(gain)))
        penalty += _MOST_ENDING * softplus
        ending = _MOST_ENDING * math.exp(gain - softplus) / total
        for load in range(loads):
            flow = ending * _decay(state[load, customer, VALUE] + graph.load_cost[load] - least)
            state[load, customer, FLOW] = flow
            flows.load[load] += flow
    return penalty


@inlined
def _send_back(graph: SoftGraph, tables: SoftTables, flows: Flows, load: int, customer: int) -> None:
    """Pass a state's flow to the states before it."""
    state, odds, turning = tables.state, tables.odds, tables.turning
    load, customer = _index(load), _index(customer)
    onward, to_leader = state[load, customer, FLOW], state[load, customer, FLOW_TO_LEADER]
    before, others = _index(load - graph.weight[customer]), state[load, customer, OTHERS]
    if before == 0:
        flows.start[customer] += onward
    for arc in range(graph.first[customer], graph.first[customer + 1]):
        if odds[load, arc] == _LEADER:
            flow = (1 - others) * onward
        else:
            flow = odds[load, arc] * (others * (onward - turning[load, arc]) + to_leader)
        turning[load, arc] = 0
        if flow > _NEGLIGIBLE_FLOW:
            flows.arc[arc] += flow
            source, reverse = graph.source[arc], graph.reverse[arc]
            if odds[before, reverse] == _LEADER:
                state[before, source, FLOW_TO_LEADER] += flow
            else:
                flow /= 1 - odds[before, reverse] * state[before, source, OTHERS]
                state[before, source, FLOW] += flow
                turning[before, reverse] = flow


@kernel
def soft_routes(graph: SoftGraph, tables: SoftTables, flows: Flows, stop: NDArray[np.uint8]) -> float:
    """A smooth penalty on routes of negative reduced cost. `flows` is its gradient."""
    state, loads, customers = tables.state, len(graph.load_cost), len(graph.weight)
    for load in range(loads):
        if stop[0]:
            return 0.0
        for customer in range(customers):
            state[load, customer, VALUE] = state[load, customer, WITHOUT_LEADER] = math.inf
            state[load, customer, OTHERS] = 0
            state[load, customer, FLOW] = state[load, customer, FLOW_TO_LEADER] = 0
            if load > graph.weight[customer]:
                _arrive(graph, tables, load, customer)
            elif load == graph.weight[customer]:
                state[load, customer, VALUE] = graph.start_cost[customer]
                for arc in range(graph.first[customer], graph.first[customer + 1]):
                    tables.odds[load, arc] = 0
    penalty = _end_routes(graph, state, flows)
    for load in range(loads - 1, 0, -1):
        for customer in range(customers - 1, -1, -1):
            if state[load, customer, FLOW] + state[load, customer, FLOW_TO_LEADER] > _NEGLIGIBLE_FLOW:
                _send_back(graph, tables, flows, load, customer)
    return penalty
