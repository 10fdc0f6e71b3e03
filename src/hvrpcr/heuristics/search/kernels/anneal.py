"""The inner loop: ruin, recreate, and accept or undo."""

import math
from typing import Any

import numpy as np

from hvrpcr.compiled import bare, helper, inlined, kernel, wide
from hvrpcr.heuristics.search.kernels.exchange import exchange
from hvrpcr.heuristics.search.kernels.fleet import fleet_suffices, retype, settle_types
from hvrpcr.heuristics.search.kernels.records import Best, RouteMemory, note_change, remember, save
from hvrpcr.heuristics.search.kernels.recreate import recreate
from hvrpcr.heuristics.search.kernels.ruin import Moves, change_fleet, remove_strings, swap_tails
from hvrpcr.heuristics.search.kernels.rules import Rules, measure, unused_vehicles
from hvrpcr.heuristics.search.kernels.seeds import next_seed, note_if_faulty
from hvrpcr.heuristics.search.kernels.state import (
    COST,
    EXCESS,
    FAULTS,
    OPEN,
    OVERLOAD,
    PENALISED,
    REMOVED,
    TOUCHED,
    UNDERLOAD,
    UNUSED,
    Problem,
    State,
    begin,
    depot_of,
    distance,
    route_cost,
    site,
    undo,
    uniform,
)

_EXCHANGES = 15  # take about as long as one ruin and recreation


@inlined
def _tally(problem: Problem, state: State, vehicle_type: int, load: float, length: float, sign: int) -> None:
    if vehicle_type >= 0:
        state.totals[COST] += sign * (problem.fixed[vehicle_type] + problem.rate[vehicle_type] * length)
        state.totals[PENALISED] += sign * route_cost(problem, state, vehicle_type, load, length)
        state.faults[OVERLOAD] += sign * (load > problem.high[vehicle_type])
        state.faults[UNDERLOAD] += sign * (load < problem.low[vehicle_type])


@inlined
def _tally_rules(rules: Rules, state: State, route: int) -> None:
    state.totals[PENALISED] += rules.penalty[route] - rules.old_penalty[route]
    if rules.faults[route] != rules.old_faults[route]:
        for fault in range(EXCESS, UNUSED):
            state.faults[fault] += (rules.faults[route] >> fault & 1) - (rules.old_faults[route] >> fault & 1)
    rules.old_penalty[route], rules.old_faults[route] = rules.penalty[route], rules.faults[route]


@inlined
def _tally_fleet(problem: Problem, rules: Rules, state: State) -> None:
    unused = unused_vehicles(problem, rules, state)
    state.totals[PENALISED] += state.weights[UNUSED] * (unused - state.faults[UNUSED])
    state.faults[UNUSED] = unused


@inlined
def _commit(problem: Problem, rules: Rules | None, state: State, best: Best) -> None:
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        _tally(
            problem,
            state,
            wide(state.old_type[route]),
            state.old_load[route],
            state.old_length[route],
            wide(-1),
        )
        _tally(problem, state, wide(state.type[route]), state.load[route], state.length[route], wide(1))
        note_change(state, best, route)
        if rules is not None:
            _tally_rules(rules, state, route)
        note_if_faulty(problem, rules, state, route)
    if rules is not None:
        _tally_fleet(problem, rules, state)


@helper
def _recount(problem: Problem, rules: Rules | None, state: State) -> None:
    """Sum everything afresh, as the weights have changed, and so that rounding errors cannot build up."""
    state.totals[COST], state.totals[PENALISED] = 0, 0
    for fault in range(FAULTS):
        state.faults[fault] = 0
    listed = 0
    for index in range(state.counters[OPEN]):
        route = wide(state.routes[index])
        node = depot_of(problem, route)
        for _ in range(state.stops[route]):
            node = wide(state.after[node])
            state.seeds[listed], listed = node, listed + 1
        node, length = depot_of(problem, route), 0.0
        for _ in range(state.stops[route] + 1):
            following = wide(state.after[node])
            state.leg[node] = distance(
                problem, problem.leaving, site(problem, node), site(problem, following)
            )
            node, length = following, length + state.leg[node]
        state.length[route] = length
        if rules is not None:
            state.stale[route], rules.old_penalty[route], rules.old_faults[route] = True, 0.0, 0
            measure(problem, rules, state, route)
            _tally_rules(rules, state, route)
        note_if_faulty(problem, rules, state, route)
        _tally(problem, state, wide(state.type[route]), state.load[route], state.length[route], wide(1))
    if rules is not None:
        _tally_fleet(problem, rules, state)


@helper
def _change_in_cost(problem: Problem, rules: Rules | None, state: State) -> float:
    """Since the iteration began. Empty routes count as closed."""
    change = 0.0
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        old, vehicle_type = wide(state.old_type[route]), wide(state.type[route])
        if old >= 0:
            change -= route_cost(problem, state, old, state.old_load[route], state.old_length[route])
        if state.stops[route]:
            change += route_cost(problem, state, vehicle_type, state.load[route], state.length[route])
        if rules is not None:
            change += rules.penalty[route] - rules.old_penalty[route]
    if rules is not None:
        change += state.weights[UNUSED] * (unused_vehicles(problem, rules, state) - state.faults[UNUSED])
    return change


@inlined
def _possible_savings(problem: Problem, rules: Rules | None, state: State) -> float:
    """What the changed routes could still save by shedding their penalties or taking a cheaper type."""
    savings = 0.0
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        if state.stops[route]:
            vehicle_type, load, length = wide(state.type[route]), state.load[route], state.length[route]
            least = problem.fixed[vehicle_type] + problem.rate[vehicle_type] * length
            for other in range(problem.types):
                if load <= problem.high[other] and state.used[other] < problem.count[other]:
                    least = min(least, problem.fixed[other] + problem.rate[other] * length)
            savings += route_cost(problem, state, vehicle_type, load, length) - (least - problem.reward)
            if rules is not None:
                savings += rules.penalty[route] - rules.resource_penalty[route]
    if rules is not None:
        savings += state.weights[UNUSED] * unused_vehicles(problem, rules, state)
    return savings


@inlined
def _ruin_and_recreate(
    problem: Problem, rules: Rules | None, state: State, moves: Moves, seed: int, threshold: float
) -> bool:
    choice = uniform(state)
    if choice < moves.swap_tails:
        swap_tails(problem, rules, state, moves, seed)
    elif choice < moves.swap_tails + moves.change_fleet:
        change_fleet(problem, rules, state, seed)
    remove_strings(problem, state, moves, seed)
    if uniform(state) < moves.retype_early:
        for index in range(state.counters[TOUCHED]):
            retype(problem, rules, state, wide(state.touched[index]))
    if rules is not None:
        for index in range(state.counters[TOUCHED]):
            measure(problem, rules, state, wide(state.touched[index]))
    # Insertions rarely lower the cost, so a recreation that has overspent can stop early.
    allowance = threshold - _change_in_cost(problem, rules, state) + _possible_savings(problem, rules, state)
    thorough = uniform(state) < moves.thorough
    return recreate(problem, rules, state, np.inf if thorough else allowance, thorough)


@inlined
def _try_move(
    problem: Problem, rules: Rules | None, state: State, moves: Moves, threshold: float, ruins: bool
) -> bool:
    begin(state)
    seed, moved = next_seed(problem, rules, state, moves.mend), False
    if ruins:
        moved = _ruin_and_recreate(problem, rules, state, moves, seed, threshold)
    else:
        moved = exchange(problem, rules, state, moves, seed, threshold)
    if not moved:
        return False
    settle_types(problem, rules, state)
    return _change_in_cost(problem, rules, state) < threshold and fleet_suffices(problem, state)


@inlined
def _save_if_best(problem: Problem, state: State, best: Best) -> None:
    if state.totals[COST] < best.cost[0] * (1 - 1e-11):
        for fault in range(FAULTS):
            if state.faults[fault]:
                return
        save(problem, state, best)


@inlined
def _remember_changed(problem: Problem, rules: Rules | None, state: State, memory: RouteMemory) -> None:
    for index in range(state.counters[TOUCHED]):
        route = wide(state.touched[index])
        changed = abs(state.length[route] - state.old_length[route]) > 1e-12 * state.length[route]
        if rules is not None:
            changed &= rules.faults[route] == 0
        if changed and 0 < state.stops[route] < memory.width:
            remember(problem, state, memory, route)


@inlined
def _anneal(
    problem: Problem,
    rules: Rules | None,
    state: State,
    moves: Moves,
    best: Best,
    memory: RouteMemory,
    temperature: float,
    iterations: int,
    remembers: bool,
    faulty: Any,
) -> None:
    begin(state)
    _recount(problem, rules, state)
    if state.counters[REMOVED]:
        if not recreate(problem, rules, state, np.inf, iterations < 0):
            return
        _recount(problem, rules, state)
    _save_if_best(problem, state, best)
    for iteration in range(iterations + 1):
        for fault in range(EXCESS if rules is None else FAULTS):
            faulty[fault] += state.faults[fault] > 0
        if iteration == iterations:
            break
        ruins = uniform(state) >= moves.exchange
        for _ in range(1 if ruins else _EXCHANGES):
            threshold = -temperature * (1.0 if ruins else moves.exchange_heat) * math.log(1 - uniform(state))
            if _try_move(problem, rules, state, moves, threshold, ruins):
                _commit(problem, rules, state, best)
                _save_if_best(problem, state, best)
                if remembers:
                    _remember_changed(problem, rules, state, memory)
            elif state.counters[TOUCHED]:
                undo(problem, state)


@kernel
def anneal(
    problem: Problem,
    rules: Rules | None,
    state: State,
    moves: Moves,
    best: Best,
    memory: RouteMemory,
    temperature: float,
    iterations: int,
    remembers: bool,
    faulty: Any,
) -> None:
    """Adds to `faulty`, for each fault, how many of the `iterations` + 1 plans had it.

    Customers that wait in `state.removed` are placed first. With `remembers`, new routes go to `memory`.
    """
    _anneal(
        bare(problem),
        bare(rules),
        bare(state),
        bare(moves),
        bare(best),
        bare(memory),
        temperature,
        iterations,
        remembers,
        faulty,
    )
