"""Small moves that are priced before they are made, and so cost a twentieth of a ruin and recreation.

Between routes, two strings change places, and each goes where it costs least: CROSS (Taillard et al., 1997) with
the free places of SWAP* (Vidal, 2022). Only strings whose loads match are looked at. Full routes can be changed in
no other way, and greedy insertion seldom finds one. Within a route, a stretch is reversed or a string moved.
"""

import numpy as np

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.ruin import Moves, put_run, take_run
from hvrpcr.heuristics.search.kernels.rules import Rules, measure
from hvrpcr.heuristics.search.kernels.state import (
    OPEN,
    OVERLOAD,
    WINDOW,
    Problem,
    State,
    below,
    depot_of,
    distance,
    neighbour,
    route_cost,
    site,
    uniform,
)
from hvrpcr.heuristics.search.kernels.strings import String, string_from, window_start
from hvrpcr.heuristics.search.kernels.timed_exchange import swap_in_place

_LENGTHS_TRIED = 3  # of the other string, from each of its starts


@inlined
def _arc(problem: Problem, one: int, other: int) -> float:
    return distance(problem, problem.leaving, site(problem, one), site(problem, other))


@inlined
def _bridge(problem: Problem, before: int, after: int, first: int, last: int) -> tuple[float, bool]:
    """The two arcs that put a string between two nodes, and whether it is then reversed."""
    ahead = distance(problem, problem.arriving, first, site(problem, before)) + _arc(problem, last, after)
    if first == last or not problem.symmetric:
        return ahead, first < 0
    back = _arc(problem, last, before) + _arc(problem, first, after)
    return min(ahead, back), back < ahead


@inlined
def _list_window(problem: Problem, state: State, anchor: int) -> int:
    """List the nodes around the anchor with running sums, and return the number of arcs between them."""
    node, arcs = window_start(problem, state, anchor), 0
    load, length = 0.0, 0.0
    while True:
        state.window[arcs], state.window_load[arcs], state.window_length[arcs] = node, load, length
        if arcs == WINDOW - 1 or (arcs and node > problem.customers):
            return arcs
        length, node, arcs = length + state.leg[node], wide(state.after[node]), arcs + 1
        load += problem.demand[site(problem, node)]


@inlined
def _place_instead(
    problem: Problem, state: State, gone: String, start: int, shortcut: float, first: int, last: int
) -> tuple[float, int, bool]:
    """The least detour for a string in the route that `gone` leaves, the node that it follows, and if reversed."""
    node, least, best, reverse = start, np.inf, start, first < 0
    for _ in range(WINDOW):
        following, leg = wide(state.after[node]), state.leg[node]
        if following == gone.first:
            following, leg = wide(state.after[gone.last]), shortcut
        arcs, backwards = _bridge(problem, node, following, first, last)
        if arcs - leg < least:
            least, best, reverse = arcs - leg, node, backwards
        if following > problem.customers:
            break
        node = following
    return least, best, reverse


@inlined
def _swap_strings(problem: Problem, state: State, mine: String, anchor: int, threshold: float) -> bool:
    """With the string near the anchor, perhaps an empty one, for which that costs least."""
    one, other = wide(state.route_of[mine.first]), wide(state.route_of[anchor])
    vehicle_type, other_type = wide(state.type[one]), wide(state.type[other])
    rate, other_rate = problem.rate[vehicle_type], problem.rate[other_type]
    before, after = wide(state.before[mine.first]), wide(state.after[mine.last])
    shortcut = _arc(problem, before, after)
    base = rate * (shortcut - state.leg[before] - state.leg[mine.last]) + (other_rate - rate) * mine.length
    room, other_room = (
        problem.high[vehicle_type] - state.load[one],
        problem.high[other_type] - state.load[other],
    )
    leeway = (threshold + max(-base, 0.0)) / state.weights[OVERLOAD]
    lightest = mine.load - (max(other_room, 0.0) + max(-room, 0.0) + leeway)
    heaviest = mine.load + (max(room, 0.0) + max(-other_room, 0.0) + leeway)
    base -= route_cost(problem, state, vehicle_type, state.load[one], 0.0)
    base -= route_cost(problem, state, other_type, state.load[other], 0.0)

    arcs, window = _list_window(problem, state, anchor), state.window
    free, free_arc, free_reversed = np.inf, 0, arcs < 0
    for arc in range(arcs):
        detour, backwards = _bridge(problem, wide(window[arc]), wide(window[arc + 1]), mine.first, mine.last)
        detour -= state.window_length[arc + 1] - state.window_length[arc]
        if detour < free:
            free, free_arc, free_reversed = detour, arc, backwards

    start, shortest = window_start(problem, state, mine.first), 0
    least, chosen = threshold, (wide(-1), wide(0), wide(0), arcs < 0, wide(0), arcs < 0)
    for arc in range(arcs):  # the other string is the nodes after this arc, up to `end`
        shortest = max(shortest, arc + wide(arc != free_arc))
        while shortest < arcs and state.window_load[shortest] - state.window_load[arc] < lightest:
            shortest += 1
        for end in range(shortest, min(shortest + _LENGTHS_TRIED, arcs)):
            shift, stops = state.window_load[end] - state.window_load[arc] - mine.load, end - arc
            if shift + mine.load > heaviest:
                break
            kept, other_kept = state.stops[one] + stops - mine.stops, state.stops[other] + mine.stops - stops
            if not kept or max(kept, other_kept) > problem.max_stops:
                continue
            left, right = wide(window[arc]), wide(window[end + 1])
            mine_after, (placed, mine_reversed) = left, _bridge(problem, left, right, mine.first, mine.last)
            elsewhere = np.inf if arc <= free_arc and free_arc <= end else free + _arc(problem, left, right)
            if elsewhere < placed:
                mine_after, placed, mine_reversed = wide(window[free_arc]), elsewhere, free_reversed
            change = base + other_rate * (placed - (state.window_length[end + 1] - state.window_length[arc]))
            change += rate * max(state.window_length[end] - state.window_length[arc + 1], 0.0)
            change += route_cost(problem, state, vehicle_type, state.load[one] + shift, 0.0)
            change += route_cost(problem, state, other_type, state.load[other] - shift, 0.0)
            if change >= least:
                continue
            detour, theirs_after, theirs_reversed = 0.0, before, arcs < 0
            if stops:
                detour, theirs_after, theirs_reversed = _place_instead(
                    problem, state, mine, start, shortcut, wide(window[arc + 1]), wide(window[end])
                )
            if change + rate * detour < least:
                least = change + rate * detour
                chosen = (
                    wide(window[arc + 1]),
                    stops,
                    theirs_after,
                    theirs_reversed,
                    mine_after,
                    mine_reversed,
                )

    first, stops, theirs_after, theirs_reversed, mine_after, mine_reversed = chosen
    if first < 0:
        return False
    take_run(problem, state, mine.first, mine.stops, first >= 0)
    take_run(problem, state, first, stops, first >= 0)
    put_run(problem, state, theirs_after, stops, theirs_reversed)
    put_run(problem, state, mine_after, mine.stops, mine_reversed)
    return True


@inlined
def _reverse_between(problem: Problem, state: State, one: int, other: int, threshold: float) -> bool:
    """2-opt on the arcs that leave two nodes of a route."""
    change = _arc(problem, one, other) + _arc(problem, wide(state.after[one]), wide(state.after[other]))
    change -= state.leg[one] + state.leg[other]
    if problem.rate[state.type[state.route_of[one]]] * change >= threshold:
        return False
    node, stops = one, wide(0)
    while node != other:
        node, stops = wide(state.after[node]), stops + 1
        if node > problem.customers:  # then the other comes first
            one, other, node, stops = other, one, other, wide(0)
    take_run(problem, state, wide(state.after[one]), stops, stops > 0)
    put_run(problem, state, one, stops, stops > 0)
    return stops > 1


@inlined
def _move_string(problem: Problem, state: State, string: String, node: int, threshold: float) -> bool:
    """Or-opt: to the arc that leaves another node of the same route."""
    before, after = wide(state.before[string.first]), wide(state.after[string.last])
    change, reverse = _bridge(problem, node, wide(state.after[node]), string.first, string.last)
    change += _arc(problem, before, after) - state.leg[before] - state.leg[string.last] - state.leg[node]
    if problem.rate[state.type[state.route_of[node]]] * change >= threshold:
        return False
    while before != after:
        if before == node:
            return False
        before = wide(state.after[before])
    take_run(problem, state, string.first, string.stops, node >= 0)
    put_run(problem, state, node, string.stops, reverse)
    return True


@helper
def exchange(
    problem: Problem, rules: Rules | None, state: State, moves: Moves, seed: int, threshold: float
) -> bool:
    """Make a move at the seed if one is found that adds less than `threshold`, and tell whether it was."""
    anchor = neighbour(problem, seed, int(uniform(state) ** 2 * moves.ranks_exchanged))
    if uniform(state) < moves.any_route:  # a route may pass close by on its way to customers that are far off
        anchor = depot_of(problem, wide(state.routes[below(state, state.counters[OPEN])]))
    if rules is not None:
        measure(problem, rules, state, wide(state.route_of[seed]))
        measure(problem, rules, state, wide(state.route_of[anchor]))
    string = string_from(problem, state, seed, moves.string_growth)
    if rules is not None:  # noqa: SIM102 - Numba drops only a branch that asks this alone
        if moves.in_place:
            is_elsewhere = state.route_of[anchor] != state.route_of[seed]
            return is_elsewhere and swap_in_place(problem, rules, state, string, anchor, threshold)
    if state.route_of[anchor] != state.route_of[seed]:
        return _swap_strings(problem, state, string, anchor, threshold)
    choice = below(state, wide(4))
    node = anchor if choice & 1 else wide(state.before[anchor])
    if choice < 2 or not problem.symmetric:
        return state.stops[state.route_of[seed]] > string.stops and _move_string(
            problem, state, string, node, threshold
        )
    return _reverse_between(problem, state, seed if choice & 1 else wide(state.before[seed]), node, threshold)
