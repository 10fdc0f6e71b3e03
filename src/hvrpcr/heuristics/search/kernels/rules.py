"""The rules beyond the paper, as penalties on a route.

The other kernels take `rules` as an argument that is None for the paper's problem. Numba drops the branches
that such an argument rules out, so that problem neither compiles nor runs anything in this file.

Moves know only the first depot. `measure` puts a changed route's first and last legs right, and must precede any
use of them.
"""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.segments import joined, lateness, segment_at, store
from hvrpcr.heuristics.search.kernels.state import (
    BARRED,
    BLINK,
    EXCESS,
    FEW_STOPS,
    LATE,
    NO_ROAD,
    TOO_FAR,
    Problem,
    State,
    depot_of,
    distance,
    price,
    route_cost,
    uniform,
)


class Rules(NamedTuple):
    """Tables are flattened."""

    # Sums with a window for each type.
    measures: int
    loads: Any  # [site, measure] in mean loads
    capacities: Any  # [type, measure]
    min_stops: Any
    max_stops: Any
    min_count: Any
    # A graph for each type.
    home: Any
    returns: Any
    barred: Any  # [type, site]
    no_road: float  # the distance that stands for a missing road, above all others
    # Resources along the path.
    max_distance: Any
    timed: bool
    has_durations: bool
    durations: Any  # [from, to]
    pace: Any  # [type] one over the speed
    max_duration: Any
    visit: Any  # [site] segments
    start: Any  # [type] segments
    end: Any
    # What `measure` finds. Each thread has its own.
    carried: Any  # [route, measure]
    head: Any  # [node] the segment from the route's start up to the node
    tail: Any  # [node] from the node to the route's end
    penalty: Any  # [route]
    resource_penalty: Any  # [route] the part of it for distance and time
    faults: Any  # [route] a bit for each
    old_penalty: Any  # [route] in the plan last accepted
    old_faults: Any


@inlined
def _travel(problem: Problem, rules: Rules, vehicle_type: int, one: int, other: int, leg: float) -> float:
    return float(
        (rules.durations[one * problem.sites + other] if rules.has_durations else leg)
        * rules.pace[vehicle_type]
    )


@inlined
def _way_back(problem: Problem, rules: Rules, vehicle_type: int, last: int) -> tuple[float, float]:
    """Its distance and its time."""
    if not rules.returns[vehicle_type]:
        return 0.0, 0.0
    leg = distance(problem, problem.leaving, last, rules.home[vehicle_type])
    return leg, _travel(problem, rules, vehicle_type, last, rules.home[vehicle_type], leg)


@inlined
def arc_for(problem: Problem, rules: Rules, vehicle_type: int, one: int, other: int) -> tuple[float, float]:
    """The distance and the time between two nodes of a route of this type."""
    one = one if one <= problem.customers else rules.home[vehicle_type]
    if other > problem.customers:
        return _way_back(problem, rules, vehicle_type, one)
    leg = distance(problem, problem.leaving, one, other)
    return leg, _travel(problem, rules, vehicle_type, one, other, leg)


@inlined
def _sums(rules: Rules, state: State, route: int, vehicle_type: int, joining: int) -> tuple[float, float]:
    """How far the further measures and the stops are above their windows, and the stops below."""
    stops, width = state.stops[route] + wide(joining > 0), rules.measures
    excess = max(float(stops - rules.max_stops[vehicle_type]), 0.0)
    for index in range(width):
        load = rules.carried[route * width + index] + rules.loads[joining * width + index]
        excess += max(load - rules.capacities[vehicle_type * width + index], 0.0)
    return excess, max(float(rules.min_stops[vehicle_type] - stops), 0.0)


@inlined
def _follow(
    problem: Problem, rules: Rules, state: State, vehicle_type: int, depot: int, first: int, record: bool
) -> tuple[float, int, int, float]:
    """Drive from `first` on: the length, the barred customers, the missing roads and the lateness.

    A customer that is on no route is driven to alone. With `record`, legs and heads are stored.
    """
    length, barred, gaps, head = 0.0, 0, 0, segment_at(rules.start, vehicle_type)
    previous, here, node = depot, rules.home[vehicle_type], first
    while node <= problem.customers:
        leg = distance(problem, problem.leaving, here, node) if previous == depot else state.leg[previous]
        if record:
            state.leg[previous] = leg
        if rules.timed:
            if record:
                store(rules.head, previous, head)
            head = joined(
                head, _travel(problem, rules, vehicle_type, here, node, leg), segment_at(rules.visit, node)
            )
        length, gaps = length + leg, gaps + wide(leg >= rules.no_road)
        barred += wide(rules.barred[vehicle_type * problem.sites + node])
        previous, here = node, node
        node = wide(state.after[node]) if record or state.route_of[node] >= 0 else depot
    leg, travel = _way_back(problem, rules, vehicle_type, here)
    if record:
        state.leg[previous] = leg
        store(rules.head, previous, head)
    late = lateness(
        joined(head, travel, segment_at(rules.end, vehicle_type)), rules.max_duration[vehicle_type]
    )
    return length + leg, barred, gaps + wide(leg >= rules.no_road), late


@inlined
def _record_tails(problem: Problem, rules: Rules, state: State, vehicle_type: int, depot: int) -> None:
    node, tail = wide(state.before[depot]), segment_at(rules.end, vehicle_type)
    store(rules.tail, depot, tail)
    travel = _way_back(problem, rules, vehicle_type, node)[1] if node != depot else 0.0
    while node != depot:
        tail = joined(segment_at(rules.visit, node), travel, tail)
        store(rules.tail, node, tail)
        previous = wide(state.before[node])
        if previous != depot:
            travel = _travel(problem, rules, vehicle_type, previous, node, state.leg[previous])
        node = previous


@helper
def measure(problem: Problem, rules: Rules, state: State, route: int) -> None:
    """Bring all that depends on the route's stops and type up to date. An empty route has no penalty."""
    if not state.stale[route]:
        return
    state.stale[route] = False
    vehicle_type, depot = wide(state.type[route]), depot_of(problem, route)
    for index in range(rules.measures):
        load, node = 0.0, wide(state.after[depot])
        while node != depot:
            load, node = load + rules.loads[node * rules.measures + index], wide(state.after[node])
        rules.carried[route * rules.measures + index] = load
    rules.penalty[route], rules.resource_penalty[route], rules.faults[route] = 0.0, 0.0, 0
    if vehicle_type < 0:
        return
    length, barred, gaps, late = _follow(
        problem, rules, state, vehicle_type, depot, wide(state.after[depot]), vehicle_type >= 0
    )
    state.length[route] = length
    if rules.timed:
        _record_tails(problem, rules, state, vehicle_type, depot)
    if state.stops[route]:
        weights, far = state.weights, max(length - rules.max_distance[vehicle_type], 0.0)
        excess, few = _sums(rules, state, route, vehicle_type, wide(0))
        rules.resource_penalty[route] = price(problem, state, wide(TOO_FAR), far) + price(
            problem, state, wide(LATE), late
        )
        rules.penalty[route] = (
            rules.resource_penalty[route]
            + (price(problem, state, wide(EXCESS), excess) + weights[FEW_STOPS] * few)
            + (weights[BARRED] * barred + weights[NO_ROAD] * gaps)
        )
        rules.faults[route] = (
            (wide(excess > 0) << EXCESS | wide(few > 0) << FEW_STOPS)
            | (wide(barred > 0) << BARRED | wide(gaps > 0) << NO_ROAD)
            | (wide(far > 0) << TOO_FAR | wide(late > 0) << LATE)
        )


@inlined
def joining_penalty(problem: Problem, rules: Rules, state: State, route: int, customer: int) -> float:
    """What the customer adds to the route's penalty wherever it is put."""
    vehicle_type, weights = wide(state.type[route]), state.weights
    excess, few = _sums(rules, state, route, vehicle_type, customer)
    old_excess, old_few = _sums(rules, state, route, vehicle_type, wide(0))
    barred = weights[BARRED] * rules.barred[vehicle_type * problem.sites + customer]
    beyond = price(problem, state, wide(EXCESS), excess) - price(problem, state, wide(EXCESS), old_excess)
    return float(beyond + weights[FEW_STOPS] * (few - old_few) + barred)


@helper
def _driving_penalty(
    problem: Problem, rules: Rules, state: State, vehicle_type: int, depot: int, first: int
) -> float:
    length, barred, gaps, late = _follow(problem, rules, state, vehicle_type, depot, first, vehicle_type < 0)
    weights, far = state.weights, max(length - rules.max_distance[vehicle_type], 0.0)
    return float(
        weights[BARRED] * barred
        + weights[NO_ROAD] * gaps
        + price(problem, state, wide(TOO_FAR), far)
        + price(problem, state, wide(LATE), late)
    )


@inlined
def cost_as(
    problem: Problem, rules: Rules, state: State, route: int, vehicle_type: int, joining: int, ceiling: float
) -> float:
    """The route's cost with penalties on this type, or some value from `ceiling` up. See `cheapest_type`."""
    load, depot = state.load[route] + problem.demand[joining], depot_of(problem, route)
    if vehicle_type == state.type[route]:
        cost = route_cost(problem, state, vehicle_type, load, state.length[route]) + rules.penalty[route]
        return float(cost + joining_penalty(problem, rules, state, route, joining))
    first, last, length = joining, joining, 0.0
    if state.stops[route]:
        first, last = wide(state.after[depot]), wide(state.before[depot])
        length = state.length[route] - state.leg[depot] - state.leg[last]
    length += (
        distance(problem, problem.arriving, first, rules.home[vehicle_type])
        + _way_back(problem, rules, vehicle_type, last)[0]
    )
    excess, few = _sums(rules, state, route, vehicle_type, joining)
    cost = route_cost(problem, state, vehicle_type, load, length)
    cost += price(problem, state, wide(EXCESS), excess) + state.weights[FEW_STOPS] * few
    if first != joining:
        cost += state.weights[BARRED] * rules.barred[vehicle_type * problem.sites + joining]
    if cost < ceiling:
        cost += _driving_penalty(problem, rules, state, vehicle_type, depot, first)
    return float(cost)


@inlined
def is_too_early(rules: Rules, customer: int, node: int, slack: float) -> bool:
    """Whether the customer's window opens so late that it cannot come just before the node."""
    return bool(segment_at(rules.visit, customer)[2] > segment_at(rules.tail, node)[3] + slack)


@inlined
def is_too_late(rules: Rules, node: int, customer: int, slack: float) -> bool:
    """Whether the customer's window ends so early that it cannot come after the node."""
    duration, warp, earliest, _ = segment_at(rules.head, node)
    return bool(earliest + duration - warp > segment_at(rules.visit, customer)[3] + slack)


@inlined
def cheapest_position(
    problem: Problem, rules: Rules, state: State, customer: int, route: int, ceiling: float
) -> tuple[int, float]:
    """The node to insert after, and what the detour costs with its penalties; infinite unless below `ceiling`."""
    vehicle_type, depot, weights = wide(state.type[route]), depot_of(problem, route), state.weights
    rate, spare = problem.rate[vehicle_type], rules.max_distance[vehicle_type] - state.length[route]
    relief, visit = rules.resource_penalty[route], segment_at(rules.visit, customer)
    best, least, node = -1, ceiling, depot
    # Places that are too early or too late by more than this cannot pay.
    slack = (ceiling + relief) / weights[LATE] if rules.timed else np.inf
    while state.after[node] != depot and is_too_early(rules, customer, wide(state.after[node]), slack):
        node = wide(state.after[node])
    here = rules.home[vehicle_type] if node == depot else node
    there = distance(problem, problem.arriving, customer, here)
    while True:
        following = wide(state.after[node])
        if following == depot:
            onward, travel = _way_back(problem, rules, vehicle_type, customer)
        else:
            onward = distance(problem, problem.leaving, customer, following)
            travel = _travel(problem, rules, vehicle_type, customer, following, onward)
        detour = there + onward - state.leg[node]
        cost = rate * detour - relief
        if rules.no_road < np.inf:
            gaps = wide(there >= rules.no_road) + wide(onward >= rules.no_road)
            cost += weights[NO_ROAD] * (gaps - wide(state.leg[node] >= rules.no_road))
        if cost < least:
            cost += price(problem, state, wide(TOO_FAR), detour - spare)
            if rules.timed:
                head = joined(
                    segment_at(rules.head, node),
                    _travel(problem, rules, vehicle_type, here, customer, there),
                    visit,
                )
                whole = joined(head, travel, segment_at(rules.tail, following))
                cost += price(problem, state, wide(LATE), lateness(whole, rules.max_duration[vehicle_type]))
            if cost < least and (least == np.inf or uniform(state) > BLINK):
                best, least = node, cost
                slack = min(slack, (least + relief) / weights[LATE]) if rules.timed else slack
        if following == depot or is_too_late(rules, following, customer, slack):
            return best, least if best >= 0 else np.inf
        node, here = following, following
        there = onward if problem.symmetric else distance(problem, problem.arriving, customer, node)


@inlined
def unused_vehicles(problem: Problem, rules: Rules, state: State) -> int:
    """How many more the types' least counts ask for."""
    unused = 0
    for vehicle_type in range(problem.types):
        unused += max(rules.min_count[vehicle_type] - state.used[vehicle_type], 0)
    return unused
