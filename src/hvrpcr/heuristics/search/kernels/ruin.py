"""Takes a plan apart around one customer: strings of stops, and now and then a change of the routes' shape."""

from typing import NamedTuple

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.fleet import retype
from hvrpcr.heuristics.search.kernels.rules import Rules
from hvrpcr.heuristics.search.kernels.state import (
    OPEN,
    REMOVED,
    ROUND,
    Problem,
    State,
    below,
    depot_of,
    neighbour,
    put_back,
    set_type,
    spare_route,
    take_out,
    uniform,
)


class Moves(NamedTuple):
    mean_removed: float
    longest_string: float
    tail_slack: float  # the overload, in mean demands, beyond which a swap of tails is not tried
    ranks_exchanged: int
    in_place: bool  # whether exchanged strings must take each other's places
    exchange_heat: float  # as a share of the temperature
    string_growth: float  # this and the rest are chances
    any_route: float
    exchange: float  # an iteration tries exchanges, and ruins nothing
    swap_tails: float
    reverse_tails: float
    change_fleet: float
    retype_early: float
    mend: float  # start at a route that breaks a rule
    thorough: float  # try every route, and go on however much has been spent


@helper
def take_run(problem: Problem, state: State, node: int, count: int, forwards: bool) -> int:
    """Take out up to `count` customers from `node` on, stopping at the depot. Returns the next node."""
    while count > 0 and node <= problem.customers:
        following = wide(state.after[node] if forwards else state.before[node])
        take_out(problem, state, node)
        node, count = following, count - 1
    return node


@helper
def put_run(problem: Problem, state: State, before: int, count: int, reverse: bool) -> None:
    """Insert the last `count` customers taken out: in the order of their taking, or in reverse."""
    for _ in range(count):
        customer = put_back(problem, state, before)
        before = customer if reverse else before


@inlined
def _remove_string(problem: Problem, state: State, customer: int, longest: float) -> None:
    """A run of stops around the customer. Half the time a part in its middle is spared."""
    stops = wide(state.stops[state.route_of[customer]])
    length = 1 + int(uniform(state) * min(stops, longest))
    spared = 0
    if 1 < length < stops and uniform(state) < 0.5:
        spared = 1 + below(state, stops - length)
    first, last, back = customer, customer, below(state, length + spared)
    for step in range(length + spared - 1):
        at_end = state.after[last] > problem.customers
        if state.before[first] <= problem.customers and (step < back or at_end):
            first = wide(state.before[first])
        else:
            last = wide(state.after[last])
    head = 1 + below(state, length - 1) if spared else length
    take_run(problem, state, first, head, length > 0)
    take_run(problem, state, last, length - head, length < 0)


@inlined
def _just_opened(state: State, route: int) -> bool:
    return bool(state.touched_in[route] == state.counters[ROUND] and state.old_type[route] < 0)


@helper
def remove_strings(problem: Problem, state: State, moves: Moves, seed: int) -> None:
    """One string from each of a few routes near the seed (Christiaens and Vanden Berghe, 2020)."""
    longest = min(moves.longest_string, problem.customers / state.counters[OPEN])
    strings = 1 + int(uniform(state) * (4 * moves.mean_removed / (1 + longest) - 1))
    ruined = 0
    for rank in range(-1, problem.ranks):
        customer = neighbour(problem, seed, rank) if rank >= 0 else seed
        route = state.route_of[customer]
        # A route just opened for one customer keeps it, to draw the others.
        fresh = route >= 0 and not (state.stops[route] == 1 and _just_opened(state, wide(route)))
        for index in range(ruined):
            fresh &= state.keys[index] != route
        if fresh:
            state.keys[ruined] = route
            ruined += 1
            _remove_string(problem, state, customer, longest)
            if ruined == strings:
                break


@inlined
def _neighbour_elsewhere(problem: Problem, state: State, seed: int) -> int:
    """A near customer on another route, or 0."""
    skip = below(state, wide(6))
    for rank in range(problem.ranks):
        customer = neighbour(problem, seed, rank)
        if state.route_of[customer] >= 0 and state.route_of[customer] != state.route_of[seed]:
            skip -= 1
            if skip < 0:
                return customer
    return 0


@inlined
def _run_size(problem: Problem, state: State, node: int, forwards: bool) -> tuple[int, float]:
    """The stops and the load from `node` up to the depot."""
    count, load = 0, 0.0
    while node <= problem.customers:
        count, load = count + 1, load + problem.demand[node]
        node = wide(state.after[node] if forwards else state.before[node])
    return count, load


@inlined
def _could_carry(
    problem: Problem, state: State, one: int, other: int, load: float, other_load: float
) -> bool:
    """Whether the two routes' vehicles, or spare ones, hold the two loads."""
    spare = 0.0
    for vehicle_type in range(problem.types):
        if state.used[vehicle_type] < problem.count[vehicle_type]:
            spare = max(spare, problem.high[vehicle_type])
    room, other_room = max(problem.high[state.type[one]], spare), max(problem.high[state.type[other]], spare)
    return bool(
        max(load, other_load) <= max(room, other_room) and min(load, other_load) <= min(room, other_room)
    )


@helper
def swap_tails(problem: Problem, rules: Rules | None, state: State, moves: Moves, seed: int) -> None:
    """2-opt*: drive from the seed to a neighbour, and on along that neighbour's route in either direction."""
    other = _neighbour_elsewhere(problem, state, seed)
    if not other:
        return
    mine, theirs = wide(state.route_of[seed]), wide(state.route_of[other])
    my_way = uniform(state) < 0.5
    their_way = my_way != (uniform(state) < moves.reverse_tails)
    my_next = wide(state.after[seed] if my_way else state.before[seed])
    given, given_load = _run_size(problem, state, my_next, my_way)
    taken, taken_load = _run_size(problem, state, other, their_way)
    my_load, their_load = (
        state.load[mine] + taken_load - given_load,
        state.load[theirs] + given_load - taken_load,
    )
    slack = moves.tail_slack * problem.total_demand / problem.customers
    if not _could_carry(problem, state, mine, theirs, my_load - slack, their_load - slack):
        return
    if max(state.stops[mine] + taken - given, state.stops[theirs] + given - taken) > problem.max_stops:
        return
    take_run(problem, state, my_next, given, my_way)
    take_run(problem, state, other, taken, their_way)
    put_run(problem, state, seed if my_way else depot_of(problem, mine), taken, not my_way)
    their_depot = depot_of(problem, theirs)
    put_run(
        problem, state, wide(state.before[their_depot]) if their_way else their_depot, given, not their_way
    )
    my_type, their_type = wide(state.type[mine]), wide(state.type[theirs])
    if (state.load[mine] - state.load[theirs]) * (problem.high[my_type] - problem.high[their_type]) < 0:
        set_type(state, mine, their_type)
        set_type(state, theirs, my_type)
    retype(problem, rules, state, mine)
    retype(problem, rules, state, theirs)


@helper
def _shed_overload(problem: Problem, state: State, route: int) -> None:
    forwards, depot = uniform(state) < 0.5, depot_of(problem, route)
    while state.load[route] > problem.high[state.type[route]]:
        take_run(
            problem, state, wide(state.after[depot] if forwards else state.before[depot]), wide(1), forwards
        )


@helper
def _force_type(problem: Problem, state: State, route: int, vehicle_type: int) -> None:
    """If the type has no vehicle to spare, trade with a route that has one."""
    if state.used[vehicle_type] >= problem.count[vehicle_type]:
        index = below(state, state.counters[OPEN])
        while state.type[state.routes[index]] != vehicle_type:
            index = (index + 1) % state.counters[OPEN]
        partner = wide(state.routes[index])
        set_type(state, partner, wide(state.type[route]))
        _shed_overload(problem, state, partner)
    set_type(state, route, vehicle_type)
    _shed_overload(problem, state, route)


@helper
def change_fleet(problem: Problem, rules: Rules | None, state: State, seed: int) -> None:
    """One to three steps near the seed. Each retypes, dissolves or splits a route, whatever it costs.

    Insertion alone never pays for a new or larger vehicle, as one customer cannot justify it.
    """
    customer = seed
    for _ in range(1 + below(state, wide(3))):
        route, vehicle_type, choice = (
            wide(state.route_of[customer]),
            below(state, problem.types),
            uniform(state),
        )
        following = _neighbour_elsewhere(problem, state, customer)
        if choice < 0.45:
            _force_type(problem, state, route, vehicle_type)
        elif choice < 0.75 and state.counters[OPEN] > 1:
            take_run(
                problem, state, wide(state.after[depot_of(problem, route)]), problem.customers, choice < 1
            )
            set_type(state, route, wide(-1))
        elif (
            state.used[vehicle_type] < problem.count[vehicle_type]
            and state.counters[OPEN] < problem.customers
        ):
            fresh, waiting, forwards = spare_route(state), state.counters[REMOVED], uniform(state) < 0.5
            set_type(state, fresh, vehicle_type)
            take_run(
                problem, state, customer, problem.customers if uniform(state) < 0.5 else wide(1), forwards
            )
            put_run(problem, state, depot_of(problem, fresh), state.counters[REMOVED] - waiting, not forwards)
            _shed_overload(problem, state, fresh)
            retype(problem, rules, state, route)
        if state.route_of[customer] < 0 or uniform(state) < 0.7:
            customer = following
        if not customer or state.route_of[customer] < 0:
            return
