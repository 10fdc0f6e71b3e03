"""The exchange for time windows: two strings take each other's places, and lateness is priced in constant time.

Windows leave a string few other places, and rarely let it be reversed.
"""

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.ruin import put_run, take_run
from hvrpcr.heuristics.search.kernels.rules import Rules, arc_for, is_too_early, is_too_late
from hvrpcr.heuristics.search.kernels.segments import joined, lateness, segment_at
from hvrpcr.heuristics.search.kernels.state import LATE, TOO_FAR, WINDOW, Problem, State, price, route_cost
from hvrpcr.heuristics.search.kernels.strings import String, window_start

_LONGEST_TAKEN = 3


@inlined
def _with_string(
    problem: Problem,
    rules: Rules,
    state: State,
    left: int,
    string: String,
    right: int,
    load: float,
    kept: float,
) -> float:
    """The cost of a route that has the string between two of its nodes, with `kept` of its length beside that."""
    vehicle_type = wide(state.type[state.route_of[left]])
    head, last, node = segment_at(rules.head, left), left, string.first
    for _ in range(string.stops):
        leg, travel = arc_for(problem, rules, vehicle_type, last, node)
        head, kept = joined(head, travel, segment_at(rules.visit, node)), kept + leg
        last, node = node, wide(state.after[node])
    leg, travel = arc_for(problem, rules, vehicle_type, last, right)
    late = lateness(joined(head, travel, segment_at(rules.tail, right)), rules.max_duration[vehicle_type])
    return (
        route_cost(problem, state, vehicle_type, load, kept + leg)
        + price(problem, state, wide(LATE), late)
        + price(problem, state, wide(TOO_FAR), kept + leg - rules.max_distance[vehicle_type])
    )


@helper
def swap_in_place(
    problem: Problem, rules: Rules, state: State, mine: String, anchor: int, threshold: float
) -> bool:
    """With the string near the anchor, perhaps an empty one, for which that costs least."""
    one, other = wide(state.route_of[mine.first]), wide(state.route_of[anchor])
    before, after = wide(state.before[mine.first]), wide(state.after[mine.last])
    kept = state.length[one] - state.leg[before] - mine.length - state.leg[mine.last]
    own = route_cost(problem, state, wide(state.type[one]), state.load[one], state.length[one])
    others = route_cost(problem, state, wide(state.type[other]), state.load[other], state.length[other])
    least = threshold + own + others + rules.resource_penalty[one] + rules.resource_penalty[other]
    nothing = String(before, before, wide(0), 0.0, 0.0)
    without = _with_string(problem, rules, state, before, nothing, after, state.load[one] - mine.load, kept)
    slack = max(least - without - others, 0.0) / state.weights[LATE]
    left, chosen_left, chosen_stops = window_start(problem, state, anchor), wide(-1), wide(0)
    for _ in range(WINDOW):
        if is_too_late(rules, left, mine.first, slack):
            break
        right, theirs, gone = wide(state.after[left]), nothing, state.leg[left]
        while True:
            stops, shift = theirs.stops - mine.stops, theirs.load - mine.load
            fits = max(state.stops[one] + stops, state.stops[other] - stops) <= problem.max_stops
            if fits and not is_too_early(rules, mine.last, right, slack):
                load, rest = state.load[other] - shift, state.length[other] - gone
                cost = _with_string(problem, rules, state, left, mine, right, load, rest)
                if theirs.stops and cost + without < least:
                    cost += _with_string(
                        problem, rules, state, before, theirs, after, state.load[one] + shift, kept
                    )
                else:
                    cost += without
                if cost < least:
                    least, chosen_left, chosen_stops = cost, left, theirs.stops
            if right > problem.customers or theirs.stops == _LONGEST_TAKEN:
                break
            theirs = String(
                wide(state.after[left]), right, theirs.stops + 1, theirs.load + problem.demand[right], 0.0
            )
            gone, right = gone + state.leg[right], wide(state.after[right])
        left = wide(state.after[left])
        if left > problem.customers:
            break
    if chosen_left < 0:
        return False
    take_run(problem, state, mine.first, mine.stops, chosen_left >= 0)
    take_run(problem, state, wide(state.after[chosen_left]), chosen_stops, chosen_left >= 0)
    put_run(problem, state, before, chosen_stops, chosen_left < 0)
    put_run(problem, state, chosen_left, mine.stops, chosen_left < 0)
    return True
