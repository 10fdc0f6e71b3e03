"""Which type drives which route. With several depots, that also says where the route starts."""

import numpy as np

from hvrpcr.compiled import helper, inlined, wide
from hvrpcr.heuristics.search.kernels.rules import Rules, cost_as, measure
from hvrpcr.heuristics.search.kernels.state import (
    TOUCHED,
    UNUSED,
    Problem,
    State,
    route_cost,
    set_type,
)


@inlined
def cheapest_type(
    problem: Problem, rules: Rules | None, state: State, route: int, joining: int, ceiling: float
) -> tuple[int, float]:
    """Among the route's type and those with a vehicle to spare; -1 if none costs less than `ceiling`.

    `joining` is a customer about to be added, or 0. Its detour counts only in a route of its own.
    A smaller type must hold the load, or a mild penalty would shrink the fleet below the demand.
    """
    current, load, length = (
        wide(state.type[route]),
        state.load[route] + problem.demand[joining],
        state.length[route],
    )
    if current < 0:
        length = problem.round_trip[joining]
    best, least = -1, ceiling
    if rules is not None:  # the route's own type first, as its cost spares the others a walk along the route
        cost = cost_as(problem, rules, state, route, current, joining, least) if current >= 0 else np.inf
        if cost < least:
            best, least = current, cost
    for vehicle_type in range(problem.types):
        squeezes = current >= 0 and problem.high[vehicle_type] < min(load, problem.high[current])
        if vehicle_type == current or (
            state.used[vehicle_type] < problem.count[vehicle_type] and not squeezes
        ):
            if rules is None:
                cost = route_cost(problem, state, vehicle_type, load, length)
            elif vehicle_type == current:
                continue
            else:
                missed = wide(current >= 0 and state.used[current] <= rules.min_count[current])
                cost = state.weights[UNUSED] * (
                    missed - wide(state.used[vehicle_type] < rules.min_count[vehicle_type])
                )
                cost += cost_as(problem, rules, state, route, vehicle_type, joining, least - cost)
            if cost < least:
                best, least = vehicle_type, cost
    return best, least


@helper
def retype(problem: Problem, rules: Rules | None, state: State, route: int) -> None:
    """Give the route its cheapest type, or close it if it is empty."""
    if rules is not None:
        measure(problem, rules, state, route)
    vehicle_type = wide(-1)
    if state.stops[route]:
        vehicle_type = cheapest_type(problem, rules, state, route, wide(0), np.inf)[0]
    if vehicle_type != state.type[route]:
        set_type(state, route, vehicle_type)
        if rules is not None:
            measure(problem, rules, state, route)


@inlined
def _gain_as(problem: Problem, rules: Rules | None, state: State, route: int, vehicle_type: int) -> float:
    load, length = state.load[route], state.length[route]
    cost = route_cost(problem, state, wide(state.type[route]), load, length)
    if rules is None:
        return cost - route_cost(problem, state, vehicle_type, load, length)
    return float(
        cost + rules.penalty[route] - cost_as(problem, rules, state, route, vehicle_type, wide(0), np.inf)
    )


@helper
def settle_types(problem: Problem, rules: Rules | None, state: State) -> None:
    """Give each changed route its cheapest type, trading with another route where the counts bind."""
    bound = False
    for index in range(state.counters[TOUCHED]):
        retype(problem, rules, state, wide(state.touched[index]))
    for vehicle_type in range(problem.types):
        bound |= state.used[vehicle_type] >= problem.count[vehicle_type]
        if rules is not None:
            bound |= 0 < state.used[vehicle_type] <= rules.min_count[vehicle_type]
    for index in range(state.counters[TOUCHED] if bound else 0):
        one = wide(state.touched[index])
        for other_index in range(index):
            other = wide(state.touched[other_index])
            mine, theirs = wide(state.type[one]), wide(state.type[other])
            if mine == theirs or mine < 0 or theirs < 0:
                continue
            if (
                _gain_as(problem, rules, state, one, theirs) + _gain_as(problem, rules, state, other, mine)
                > 0
            ):
                set_type(state, one, theirs)
                set_type(state, other, mine)
                if rules is not None:
                    measure(problem, rules, state, one)
                    measure(problem, rules, state, other)


@inlined
def fleet_suffices(problem: Problem, state: State) -> bool:
    """Refuse a fleet whose load windows cannot add up to the demand, unless the old one was no better.

    Otherwise the penalties must outweigh a whole vehicle, and are then too stiff to let loads shift.
    """
    least, most = 0.0, 0.0
    for vehicle_type in range(problem.types):
        least, most = (
            least + state.used[vehicle_type] * problem.low[vehicle_type],
            most + state.used[vehicle_type] * problem.high[vehicle_type],
        )
    miss = max(problem.total_demand - most, least - problem.total_demand)
    for index in range(state.counters[TOUCHED] if miss > 0 else 0):
        old, new = state.old_type[state.touched[index]], state.type[state.touched[index]]
        if old >= 0:
            least, most = least + problem.low[old], most + problem.high[old]
        if new >= 0:
            least, most = least - problem.low[new], most - problem.high[new]
    return miss <= max(problem.total_demand - most, least - problem.total_demand, 0.0)
