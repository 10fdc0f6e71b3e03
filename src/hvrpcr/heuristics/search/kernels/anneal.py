"""The inner loop: ruin, recreate, and accept or undo."""

import math
from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import bare, helper, inlined, kernel, wide
from hvrpcr.heuristics.search.kernels.recreate import recreate
from hvrpcr.heuristics.search.kernels.ruin import Moves, change_fleet, remove_strings, retype, swap_tails
from hvrpcr.heuristics.search.kernels.state import (
    COST,
    OPEN,
    OVERLOAD,
    OVERLOADED,
    TOUCHED,
    UNDERLOAD,
    UNDERLOADED,
    Problem,
    State,
    begin,
    below,
    depot_of,
    route_cost,
    set_kind,
    undo,
    uniform,
)


class Best(NamedTuple):
    """The cheapest plan seen that keeps every rule."""

    cost: Any  # [1]
    after: Any
    kind: Any


class RouteMemory(NamedTuple):
    """The shortest order seen for each set of customers, by open addressing on a hash of the set."""

    slots: int
    width: int
    customer_keys: Any
    key: Any  # [slot] 0 where empty
    length: Any
    plan_cost: Any  # of the cheapest plan that had the route
    stops: Any  # [slot, place]


@inlined
def _remember(problem: Problem, state: State, memory: RouteMemory, route: int, plan_cost: float) -> None:
    key, node = 0, state.after[depot_of(problem, route)]
    while node <= problem.customers:
        key, node = key ^ memory.customer_keys[node], state.after[node]
    mask = memory.slots - 1
    slot = key & mask
    for probe in range(4):  # in a crowded table, the route from the worst plan gives way
        other = (key + probe) & mask
        if memory.key[other] == key:
            slot = other
            break
        if memory.plan_cost[other] > memory.plan_cost[slot]:
            slot = other
    if memory.key[slot] != key:
        memory.key[slot], memory.length[slot], memory.plan_cost[slot] = key, np.inf, np.inf
    memory.plan_cost[slot] = min(memory.plan_cost[slot], plan_cost)
    if state.length[route] < memory.length[slot]:
        memory.length[slot] = state.length[route]
        node = state.after[depot_of(problem, route)]
        for place in range(memory.width):
            memory.stops[slot * memory.width + place] = node if node <= problem.customers else 0
            node = state.after[node] if node <= problem.customers else node


@inlined
def _tally(problem: Problem, state: State, kind: int, load: float, length: float, sign: int) -> None:
    if kind >= 0:
        over, under = max(load - problem.high[kind], 0.0), max(problem.low[kind] - load, 0.0)
        state.totals[COST] += sign * (problem.fixed[kind] + problem.rate[kind] * length)
        state.totals[OVERLOAD] += sign * over
        state.totals[UNDERLOAD] += sign * under
        state.counters[OVERLOADED] += sign * (over > 0)
        state.counters[UNDERLOADED] += sign * (under > 0)


@helper
def _commit(problem: Problem, state: State) -> None:
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        _tally(
            problem,
            state,
            wide(state.old_kind[route]),
            state.old_load[route],
            state.old_length[route],
            wide(-1),
        )
        _tally(problem, state, wide(state.kind[route]), state.load[route], state.length[route], wide(1))


@helper
def _recount(problem: Problem, state: State) -> None:
    """Sum everything afresh, so that rounding errors cannot build up."""
    state.totals[COST], state.totals[OVERLOAD], state.totals[UNDERLOAD] = 0, 0, 0
    state.counters[OVERLOADED], state.counters[UNDERLOADED] = 0, 0
    for index in range(state.counters[OPEN]):
        route = wide(state.routes[index])
        node = state.after[depot_of(problem, route)]
        state.length[route] = state.leg[depot_of(problem, route)]
        while node <= problem.customers:
            state.length[route] += state.leg[node]
            node = state.after[node]
        _tally(problem, state, wide(state.kind[route]), state.load[route], state.length[route], wide(1))


@helper
def _change_in_cost(problem: Problem, state: State) -> float:
    """Since the iteration began. Empty routes count as closed."""
    change = 0.0
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        old, kind = wide(state.old_kind[route]), wide(state.kind[route])
        if old >= 0:
            change -= route_cost(problem, state, old, state.old_load[route], state.old_length[route])
        if state.stops[route]:
            change += route_cost(problem, state, kind, state.load[route], state.length[route])
    return change


@inlined
def _possible_savings(problem: Problem, state: State) -> float:
    """What the changed routes could still save by shedding their underload or taking a cheaper type."""
    savings = 0.0
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        if state.stops[route]:
            kind, load, length = wide(state.kind[route]), state.load[route], state.length[route]
            least = problem.fixed[kind] + problem.rate[kind] * length
            for other in range(problem.kinds):
                if load <= problem.high[other] and state.used[other] < problem.count[other]:
                    least = min(least, problem.fixed[other] + problem.rate[other] * length)
            savings += route_cost(problem, state, kind, load, length) - least
    return savings


@helper
def _settle_kinds(problem: Problem, state: State) -> None:
    """Give each changed route its cheapest type, trading with another route if its type has run out."""
    scarce = False
    for index in range(state.counters[TOUCHED]):
        retype(problem, state, wide(state.touched[index]))
    for kind in range(problem.kinds):
        scarce |= state.used[kind] >= problem.count[kind]
    for index in range(state.counters[TOUCHED] if scarce else 0):
        one = wide(state.touched[index])
        for other_index in range(index):
            other = wide(state.touched[other_index])
            mine, theirs = wide(state.kind[one]), wide(state.kind[other])
            if mine != theirs and mine >= 0 and theirs >= 0:
                gain = route_cost(problem, state, mine, state.load[one], state.length[one])
                gain -= route_cost(problem, state, theirs, state.load[one], state.length[one])
                gain += route_cost(problem, state, theirs, state.load[other], state.length[other])
                if gain > route_cost(problem, state, mine, state.load[other], state.length[other]):
                    set_kind(state, one, theirs)
                    set_kind(state, other, mine)


@inlined
def _fleet_suffices(problem: Problem, state: State) -> bool:
    """Refuse a fleet whose load windows cannot add up to the demand, unless the old one was no better.

    Otherwise the penalties must outweigh a whole vehicle, and are then too stiff to let loads shift.
    """
    least, most = 0.0, 0.0
    for kind in range(problem.kinds):
        least, most = (
            least + state.used[kind] * problem.low[kind],
            most + state.used[kind] * problem.high[kind],
        )
    miss = max(problem.total_demand - most, least - problem.total_demand)
    for index in range(state.counters[TOUCHED] if miss > 0 else 0):
        old, new = state.old_kind[state.touched[index]], state.kind[state.touched[index]]
        if old >= 0:
            least, most = least + problem.low[old], most + problem.high[old]
        if new >= 0:
            least, most = least - problem.low[new], most - problem.high[new]
    return miss <= max(problem.total_demand - most, least - problem.total_demand, 0.0)


@helper
def _keep_if_best(problem: Problem, state: State, best: Best) -> None:
    feasible = not state.counters[OVERLOADED] and not state.counters[UNDERLOADED]
    if feasible and state.totals[COST] < best.cost[0] * (1 - 1e-11):
        best.cost[0] = state.totals[COST]
        for node in range(2 * problem.customers + 1):
            best.after[node] = state.after[node]
        for route in range(problem.customers):
            best.kind[route] = state.kind[route]


@inlined
def _iterate(problem: Problem, state: State, moves: Moves, threshold: float) -> bool:
    begin(state)
    seed, choice = 1 + below(state, problem.customers), uniform(state)
    if choice < moves.swap_tails:
        swap_tails(problem, state, seed)
    elif choice < moves.swap_tails + moves.change_fleet:
        change_fleet(problem, state, seed)
    remove_strings(problem, state, moves, seed)
    if uniform(state) < moves.retype_early:
        for index in range(state.counters[TOUCHED]):
            retype(problem, state, wide(state.touched[index]))
    # Insertions rarely lower the cost, so a recreation that has overspent can stop early.
    if not recreate(
        problem, state, threshold - _change_in_cost(problem, state) + _possible_savings(problem, state)
    ):
        return False
    _settle_kinds(problem, state)
    return _change_in_cost(problem, state) < threshold and _fleet_suffices(problem, state)


@inlined
def _anneal(
    problem: Problem,
    state: State,
    moves: Moves,
    best: Best,
    memory: RouteMemory,
    temperature: float,
    iterations: int,
    remember: bool,
) -> tuple[int, int]:
    begin(state)
    recreate(problem, state, np.inf)
    _recount(problem, state)
    _keep_if_best(problem, state, best)
    overloaded, underloaded = 0, 0
    for _ in range(iterations):
        if _iterate(problem, state, moves, -temperature * math.log(1 - uniform(state))):
            _commit(problem, state)
            _keep_if_best(problem, state, best)
            cost = state.totals[COST] + state.weights[OVERLOAD] * state.totals[OVERLOAD]
            cost += state.weights[UNDERLOAD] * state.totals[UNDERLOAD]
            for index in range(state.counters[TOUCHED] if remember else 0):
                route = wide(state.touched[index])
                changed = abs(state.length[route] - state.old_length[route]) > 1e-12 * state.length[route]
                if changed and 0 < state.stops[route] < memory.width:
                    _remember(problem, state, memory, route, cost)
        else:
            undo(problem, state)
        overloaded += state.counters[OVERLOADED] > 0
        underloaded += state.counters[UNDERLOADED] > 0
    return overloaded, underloaded


@kernel
def anneal(
    problem: Problem,
    state: State,
    moves: Moves,
    best: Best,
    memory: RouteMemory,
    temperature: float,
    iterations: int,
    remember: bool,
) -> tuple[int, int]:
    """Returns the sums, over the iterations, of whether the plan was overloaded and underloaded.

    Customers that wait in `state.removed` are placed first. With `remember`, new routes go to `memory`.
    """
    return _anneal(
        bare(problem), bare(state), moves, bare(best), bare(memory), temperature, iterations, remember
    )
