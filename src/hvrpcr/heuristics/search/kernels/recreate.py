"""Puts the customers that were taken out back, one at a time, each where it costs least."""

import numpy as np

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.fleet import cheapest_type
from hvrpcr.heuristics.search.kernels.rules import Rules, cheapest_position, joining_penalty, measure
from hvrpcr.heuristics.search.kernels.state import (
    BLINK,
    INSERTION,
    OPEN,
    REMOVED,
    TOUCHED,
    UNDERLOAD,
    Problem,
    State,
    below,
    depot_of,
    distance,
    neighbour,
    put_back,
    route_cost,
    set_type,
    site,
    spare_route,
    uniform,
)


@helper
def _order_removed(problem: Problem, state: State) -> None:
    """By one of the orderings, with ties at random. The last in the list goes back first."""
    ordering = below(state, problem.orderings) * problem.sites
    for index in range(state.counters[REMOVED]):
        customer = wide(state.removed[index])
        key = problem.priority[ordering + customer] + uniform(state)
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
        if detour < shortest and (node == depot or uniform(state) > BLINK):
            best, shortest = node, detour
        if following == depot:
            return best, shortest
        node = following
        there = onward if problem.symmetric else distance(problem, problem.arriving, customer, node)


@inlined
def _shortest_near_detour(problem: Problem, state: State, customer: int, route: int) -> tuple[int, float]:
    """Tries only both sides of the depot, of where the customer was, and of its nearest neighbours on the route."""
    best, shortest, left = -1, np.inf, problem.anchors
    for rank in range(-3, problem.ranks):
        if rank >= 0:
            anchor = neighbour(problem, customer, rank)
        elif rank == -3:
            anchor = depot_of(problem, route)
        else:
            anchor = wide(state.before[customer] if rank == -2 else state.after[customer])
        if state.route_of[anchor] != route:
            continue
        previous, following = wide(state.before[anchor]), wide(state.after[anchor])
        there = distance(problem, problem.arriving, customer, site(problem, anchor))
        back = (
            there
            if problem.symmetric
            else distance(problem, problem.leaving, customer, site(problem, anchor))
        )
        ahead = (
            distance(problem, problem.arriving, customer, site(problem, previous))
            + back
            - state.leg[previous]
        )
        behind = (
            there + distance(problem, problem.leaving, customer, site(problem, following)) - state.leg[anchor]
        )
        if min(ahead, behind) < shortest and (best < 0 or uniform(state) > BLINK):
            best, shortest = previous if ahead < behind else anchor, min(ahead, behind)
        left -= rank >= 0
        if not left:
            break
    return best, shortest


@inlined
def _candidate(problem: Problem, state: State, customer: int, index: int, everywhere: bool) -> int:
    """The changed routes, then the neighbours' routes, then any other with room. -1 is one to skip."""
    rank = index - state.counters[TOUCHED]
    if rank < 0:
        route = wide(state.touched[index])
    elif rank < problem.ranks_tried:
        route = wide(state.route_of[neighbour(problem, customer, rank)])
    else:
        route = wide(state.routes[rank - problem.ranks_tried])
        if state.load[route] + problem.demand[customer] > problem.high[state.type[route]] and not everywhere:
            return -1
    if route < 0 or state.tried_for[route] == state.counters[INSERTION]:
        return -1
    state.tried_for[route] = state.counters[INSERTION]
    return route


@inlined
def _best_insertion(
    problem: Problem, rules: Rules | None, state: State, customer: int, ceiling: float, everywhere: bool
) -> tuple[int, int, float]:
    """The node to insert after, or -1; the type that its route then takes; and the added cost."""
    demand = problem.demand[customer]
    best, best_type, least = -1, -1, ceiling
    state.counters[INSERTION] += 1
    others = state.counters[OPEN] if everywhere or state.counters[OPEN] <= problem.few_routes else 0
    for index in range(state.counters[TOUCHED] + problem.ranks_tried + others):
        route = _candidate(problem, state, customer, index, everywhere)
        if route < 0 or state.type[route] < 0 or state.stops[route] >= problem.max_stops:
            continue
        vehicle_type, load = wide(state.type[route]), state.load[route]
        added = 0.0
        if rules is not None:
            if state.stale[route]:
                measure(problem, rules, state, route)
            added = joining_penalty(problem, rules, state, route, customer)
        if load + demand > problem.high[vehicle_type] or added > 0:
            added = -route_cost(problem, state, vehicle_type, load, state.length[route])
            if rules is not None:
                added -= rules.penalty[route]
            vehicle_type, cost = cheapest_type(problem, rules, state, route, customer, least - added)
            added += cost
        else:
            added -= state.weights[UNDERLOAD] * min(demand, max(problem.low[vehicle_type] - load, 0.0))
        if vehicle_type >= 0 and added < least:
            if rules is not None:
                node, cost = cheapest_position(problem, rules, state, customer, route, least - added)
            else:
                if state.stops[route] > problem.long_route:
                    node, cost = _shortest_near_detour(problem, state, customer, route)
                else:
                    node, cost = _shortest_detour(problem, state, customer, route)
                cost *= problem.rate[vehicle_type]
            if added + cost < least:
                best, best_type, least = node, vehicle_type, added + cost
    if least > problem.least_fixed - problem.reward and state.counters[OPEN] < problem.customers:
        if rules is not None:
            measure(problem, rules, state, spare_route(state))
        vehicle_type, cost = cheapest_type(problem, rules, state, spare_route(state), customer, least)
        if vehicle_type >= 0:
            return depot_of(problem, spare_route(state)), vehicle_type, cost
    return best, best_type, least


@helper
def recreate(problem: Problem, rules: Rules | None, state: State, allowance: float, thorough: bool) -> bool:
    """Tell whether every customer found a place before the insertions cost more than `allowance`."""
    _order_removed(problem, state)
    everywhere = thorough
    while state.counters[REMOVED]:
        customer = wide(state.removed[state.counters[REMOVED] - 1])
        node, vehicle_type, added = _best_insertion(problem, rules, state, customer, allowance, everywhere)
        if node < 0 and allowance == np.inf and not everywhere:
            everywhere = True
            continue
        if node < 0:
            return False
        allowance -= max(added, 0.0)
        everywhere = thorough
        route = wide(state.route_of[node])
        if vehicle_type != state.type[route]:
            set_type(state, route, vehicle_type)
        put_back(problem, state, node)
    return True
