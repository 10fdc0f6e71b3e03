"""Puts the customers that were taken out back, one at a time, each where it costs least."""

import numpy as np

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.state import (
    INSERTION,
    OPEN,
    REMOVED,
    TOUCHED,
    UNDERLOAD,
    Problem,
    State,
    cheapest_kind,
    depot_of,
    distance,
    neighbour,
    put_back,
    route_cost,
    set_kind,
    site,
    spare_route,
    uniform,
)

_BLINK = 0.01  # the chance to overlook a position
_FEW_ROUTES = 40  # up to this many, every route with room is tried
_NEIGHBOURS_TRIED = 10


@helper
def _order_removed(problem: Problem, state: State) -> None:
    """At random, heaviest first, farthest first or nearest first. The last in the list goes back first."""
    rule = uniform(state) * 11
    for index in range(state.counters[REMOVED]):
        customer = wide(state.removed[index])
        if rule < 4:
            key = uniform(state)
        elif rule < 8:
            key = problem.demand[customer] + uniform(state)
        else:
            key = distance(problem, problem.leaving, wide(0), customer) * (1 if rule < 10 else -1)
        place = index
        while place and state.keys[place - 1] > key:
            state.keys[place], state.removed[place] = state.keys[place - 1], state.removed[place - 1]
            place -= 1
        state.keys[place], state.removed[place] = key, customer


@inlined
def _shortest_detour(problem: Problem, state: State, customer: int, route: int) -> tuple[int, float]:
    depot = depot_of(problem, route)
    node, best, shortest = depot, depot, np.inf
    there = distance(problem, problem.arriving, customer, wide(0))
    while True:
        following = wide(state.after[node])
        onward = distance(problem, problem.leaving, customer, site(problem, following))
        detour = there + onward - state.leg[node]
        if detour < shortest and (node == depot or uniform(state) > _BLINK):
            best, shortest = node, detour
        if following == depot:
            return best, shortest
        node = following
        there = onward if problem.symmetric else distance(problem, problem.arriving, customer, node)


@inlined
def _candidate(problem: Problem, state: State, customer: int, index: int, near: int, desperate: bool) -> int:
    """The changed routes, then the neighbours' routes, then any other with room. -1 is one to skip."""
    rank = index - state.counters[TOUCHED]
    if rank < 0:
        route = wide(state.touched[index])
    elif rank < near:
        route = wide(state.route_of[neighbour(problem, customer, rank)])
    else:
        route = wide(state.routes[rank - near])
        if state.load[route] + problem.demand[customer] > problem.high[state.kind[route]] and not desperate:
            return -1
    if route < 0 or state.tried_for[route] == state.counters[INSERTION]:
        return -1
    state.tried_for[route] = state.counters[INSERTION]
    return route


@inlined
def _best_insertion(problem: Problem, state: State, customer: int, desperate: bool) -> tuple[int, int, float]:
    """The node to insert after, or -1; the type that its route then takes; and the added cost."""
    demand = problem.demand[customer]
    best, best_kind, least = -1, -1, np.inf
    state.counters[INSERTION] += 1
    near = min(_NEIGHBOURS_TRIED, problem.ranks)
    others = state.counters[OPEN] if desperate or state.counters[OPEN] <= _FEW_ROUTES else 0
    for index in range(state.counters[TOUCHED] + near + others):
        route = _candidate(problem, state, customer, index, near, desperate)
        if route < 0 or state.kind[route] < 0 or state.stops[route] >= problem.max_stops:
            continue
        kind, load, length = wide(state.kind[route]), state.load[route], state.length[route]
        if load + demand > problem.high[kind]:
            added = -route_cost(problem, state, kind, load, length)
            kind, cost = cheapest_kind(problem, state, kind, load + demand, length)
            added += cost
        else:
            added = -state.weights[UNDERLOAD] * min(demand, max(problem.low[kind] - load, 0.0))
        if added < least:
            node, detour = _shortest_detour(problem, state, customer, route)
            added += problem.rate[kind] * detour
            if added < least:
                best, best_kind, least = node, kind, added
    if least > problem.least_fixed and state.counters[OPEN] < problem.customers:
        trip = distance(problem, problem.arriving, customer, wide(0)) + distance(
            problem, problem.leaving, customer, wide(0)
        )
        kind, cost = cheapest_kind(problem, state, wide(-1), demand, trip)
        if cost < least:
            return depot_of(problem, spare_route(state)), kind, cost
    return best, best_kind, least


@helper
def recreate(problem: Problem, state: State, allowance: float) -> bool:
    """Tell whether every customer found a place before the insertions cost more than `allowance`."""
    _order_removed(problem, state)
    desperate = False
    while state.counters[REMOVED]:
        customer = wide(state.removed[state.counters[REMOVED] - 1])
        node, kind, added = _best_insertion(problem, state, customer, desperate)
        if node < 0 and not desperate:
            desperate = True
            continue
        allowance -= max(added, 0.0)
        if node < 0 or allowance < 0:
            return False
        if kind != state.kind[state.route_of[node]]:
            set_kind(state, wide(state.route_of[node]), kind)
        put_back(problem, state, node)
    return True
