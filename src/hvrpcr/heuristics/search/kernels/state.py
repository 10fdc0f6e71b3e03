"""The search's data, and the few operations that change it. All of them can be undone.

A route is a circular list through its own copy of the depot: route r's is node `customers + 1 + r`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import helper, inlined, wide

# Entries of State.counters.
OPEN, TOUCHED, LOGGED, REMOVED, ROUND, INSERTION, UNSAVED, SEED, SUSPECTS = range(9)
# Entries of State.totals.
COST, PENALISED = range(2)
# The ways to break a rule at a price. The paper's problem has the first two.
OVERLOAD, UNDERLOAD, EXCESS, FEW_STOPS, BARRED, NO_ROAD, TOO_FAR, LATE, UNUSED = range(FAULTS := 9)

WINDOW = 20  # nodes of a route that an exchange looks at
BLINK = 0.01  # the chance that an insertion overlooks a position


class Problem(NamedTuple):
    """Tables are flattened."""

    customers: int
    sites: int  # customers and depots
    types: int
    ranks: int  # neighbours listed for each customer
    ranks_tried: int  # those whose routes an insertion tries
    max_stops: int
    long_route: int  # beyond so many stops, an insertion tries only the places beside near customers
    anchors: int
    few_routes: int  # up to this many, an insertion tries every route with room
    symmetric: bool
    radius: (
        float | None
    )  # of the globe that the points lie on, 0 in the plane; None compiles in the matrix alone
    grain: float  # a distance d between points becomes floor(d * grain + nudge) / grain, unless this is 0
    nudge: float
    least_fixed: float
    reward: float  # taken off each route's cost with penalties, so that the plan keeps more routes
    total_demand: float
    steepness: float  # how fast the price of a unit of overload grows with the overload
    leaving: Any  # [from, to] distances; without a matrix, [node, axis] points in three dimensions
    arriving: Any  # [to, from]; or the same points
    round_trip: Any  # [customer] from the first depot
    demand: Any
    neighbours: Any  # [customer, rank]
    orderings: int
    priority: Any  # [ordering, site] customers go back in falling order of one of these
    low: Any
    high: Any
    fixed: Any
    rate: Any
    count: Any
    least_breach: Any  # [fault] added to the amount of any breach


class State(NamedTuple):
    after: Any  # [node]
    before: Any
    leg: Any  # [node] the distance to the node after it
    route_of: Any  # [node] -1 for a customer that is taken out
    load: Any  # [route]
    stops: Any
    length: Any
    type: Any  # -1 for a closed route
    routes: Any  # the open routes, then the closed ones
    place: Any  # [route] its index in `routes`
    used: Any  # [type]
    touched: Any  # the routes changed in this iteration
    touched_in: Any  # [route] the iteration that last changed it
    stale: Any  # [route] whether it has changed since the further rules last measured it
    tried_for: Any  # [route] the insertion that last tried it
    old_type: Any  # [route] as it was before this iteration
    old_load: Any
    old_length: Any
    log: Any  # pairs: a customer, and the node that it was taken from after, or -1 where it was put in
    removed: Any  # the customers waiting to be put back
    seeds: Any  # the customers, route by route
    suspects: Any  # the routes that break a rule, and some that did
    is_suspect: Any  # [route]
    keys: Any  # scratch for sorting them
    window: Any  # [place] scratch for an exchange: nodes, and running sums
    window_load: Any
    window_length: Any
    counters: Any
    totals: Any
    weights: Any  # [fault] the cost of a unit of it
    faults: Any  # [fault] how many routes have it
    random: Any


@inlined
def uniform(state: State) -> float:
    """In [0, 1), from the high bits of a linear congruential generator."""
    state.random[0] = state.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return wide(state.random[0] >> np.uint64(11)) * 2.0**-53


@inlined
def below(state: State, limit: int) -> int:
    return int(uniform(state) * limit)


@inlined
def site(problem: Problem, node: int) -> int:
    return wide(node) if node <= problem.customers else 0


@inlined
def depot_of(problem: Problem, route: int) -> int:
    return problem.customers + 1 + route


@helper
def _between_points(points: Any, one: int, other: int, radius: Any, grain: float, nudge: float) -> float:
    if radius is None:
        return 0.0
    squares = 0.0
    for axis in range(3):
        squares += (points[3 * one + axis] - points[3 * other + axis]) ** 2
    length = math.sqrt(squares)
    if radius:
        length = 2 * radius * math.asin(min(length / 2, 1.0))
    return float(np.floor(length * grain + nudge) / grain) if grain else length


@inlined
def distance(problem: Problem, matrix: Any, one: int, other: int) -> float:
    """Between two sites, by `problem.leaving` or `problem.arriving`."""
    if problem.radius is None:
        return float(matrix[one * problem.sites + other])
    return _between_points(matrix, one, other, problem.radius, problem.grain, problem.nudge)


@inlined
def neighbour(problem: Problem, customer: int, rank: int) -> int:
    return wide(problem.neighbours[customer * problem.ranks + rank])


@inlined
def price(problem: Problem, state: State, fault: int, amount: float) -> float:
    """The penalty for passing a limit by `amount`. Even a hair's breadth costs something."""
    return float(state.weights[fault] * (amount + problem.least_breach[fault])) if amount > 0 else 0.0


@inlined
def route_cost(problem: Problem, state: State, vehicle_type: int, load: float, length: float) -> float:
    """With penalties for a load outside the window."""
    over = price(problem, state, wide(OVERLOAD), load - problem.high[vehicle_type])
    under = price(problem, state, wide(UNDERLOAD), problem.low[vehicle_type] - load)
    # Were it linear, a mild penalty would let one far route swallow its neighbours, and wreck the plan.
    over *= 1 + problem.steepness * max(load - problem.high[vehicle_type], 0.0)
    return float(
        problem.fixed[vehicle_type] - problem.reward + problem.rate[vehicle_type] * length + over + under
    )


@inlined
def touch(state: State, route: int) -> None:
    state.stale[route] = True
    if state.touched_in[route] != state.counters[ROUND]:
        state.touched_in[route] = state.counters[ROUND]
        state.touched[state.counters[TOUCHED]] = route
        state.counters[TOUCHED] += 1
        state.old_type[route] = state.type[route]
        state.old_load[route], state.old_length[route] = state.load[route], state.length[route]


@inlined
def set_type(state: State, route: int, vehicle_type: int) -> None:
    """A type of -1 closes the route, and any other opens it."""
    touch(state, route)
    old = state.type[route]
    state.type[route] = vehicle_type
    if old >= 0:
        state.used[old] -= 1
    if vehicle_type >= 0:
        state.used[vehicle_type] += 1
    if (old < 0) != (vehicle_type < 0):
        edge = state.counters[OPEN] - (vehicle_type < 0)
        other = state.routes[edge]
        state.routes[edge], state.routes[state.place[route]] = route, other
        state.place[other], state.place[route] = state.place[route], edge
        state.counters[OPEN] += 1 if vehicle_type >= 0 else -1


@inlined
def spare_route(state: State) -> int:
    return wide(state.routes[state.counters[OPEN]])


@inlined
def unlink(problem: Problem, state: State, customer: int) -> None:
    route, before, after = state.route_of[customer], state.before[customer], state.after[customer]
    shortcut = distance(problem, problem.leaving, site(problem, before), site(problem, after))
    state.length[route] += shortcut - state.leg[before] - state.leg[customer]
    state.after[before], state.before[after], state.leg[before] = after, before, shortcut
    state.load[route] -= problem.demand[customer]
    state.stops[route] -= 1
    state.route_of[customer] = -1


@inlined
def link(problem: Problem, state: State, customer: int, before: int) -> None:
    route, after = state.route_of[before], state.after[before]
    there = distance(problem, problem.arriving, customer, site(problem, before))
    onward = distance(problem, problem.leaving, customer, site(problem, after))
    state.length[route] += there + onward - state.leg[before]
    state.after[before], state.before[after], state.leg[before] = customer, customer, there
    state.before[customer], state.after[customer], state.leg[customer] = before, after, onward
    state.load[route] += problem.demand[customer]
    state.stops[route] += 1
    state.route_of[customer] = route


@inlined
def _log(state: State, customer: int, before: int) -> None:
    state.log[2 * state.counters[LOGGED]], state.log[2 * state.counters[LOGGED] + 1] = customer, before
    state.counters[LOGGED] += 1


@inlined
def take_out(problem: Problem, state: State, customer: int) -> None:
    touch(state, wide(state.route_of[customer]))
    _log(state, customer, wide(state.before[customer]))
    unlink(problem, state, customer)
    state.removed[state.counters[REMOVED]] = customer
    state.counters[REMOVED] += 1


@inlined
def put_back(problem: Problem, state: State, before: int) -> int:
    """Insert the customer that was taken out last, after the node `before`, and return it."""
    state.counters[REMOVED] -= 1
    customer = wide(state.removed[state.counters[REMOVED]])
    touch(state, wide(state.route_of[before]))
    _log(state, customer, wide(-1))
    link(problem, state, customer, before)
    return customer


@inlined
def begin(state: State) -> None:
    state.counters[ROUND] += 1
    state.counters[TOUCHED], state.counters[LOGGED] = 0, 0


@helper
def undo(problem: Problem, state: State) -> None:
    for step in range(state.counters[LOGGED] - 1, -1, -1):
        customer, before = wide(state.log[2 * step]), wide(state.log[2 * step + 1])
        if before < 0:
            unlink(problem, state, customer)
        else:
            link(problem, state, customer, before)
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        set_type(state, route, wide(state.old_type[route]))
        state.length[route] = state.old_length[route]
    state.counters[REMOVED] = 0
