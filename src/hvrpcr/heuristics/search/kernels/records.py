"""What the search keeps of the plans that it passes: the best one, and good routes to recombine."""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import inlined, wide
from hvrpcr.heuristics.search.kernels.state import COST, PENALISED, UNSAVED, Problem, State, depot_of


class Best(NamedTuple):
    """The cheapest plan seen that keeps every rule."""

    cost: Any  # [1]
    after: Any
    type: Any
    unsaved: Any  # the routes changed since, so that saving takes no time in the size of the plan
    is_unsaved: Any  # [route]


class RouteMemory(NamedTuple):
    """The shortest order seen for each set of customers, by open addressing on a hash of the set."""

    slots: int
    width: int
    customer_keys: Any
    type_keys: Any  # equal for types that agree on which order is best
    key: Any  # [slot] 0 where empty
    length: Any
    plan_cost: Any  # of the cheapest plan that had the route
    stops: Any  # [slot, place]


@inlined
def remember(problem: Problem, state: State, memory: RouteMemory, route: int) -> None:
    plan_cost = state.totals[PENALISED]
    key, node = memory.type_keys[state.type[route]], state.after[depot_of(problem, route)]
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
def note_change(state: State, best: Best, route: int) -> None:
    if not best.is_unsaved[route]:
        best.is_unsaved[route], best.unsaved[state.counters[UNSAVED]] = True, route
        state.counters[UNSAVED] += 1


@inlined
def save(problem: Problem, state: State, best: Best) -> None:
    best.cost[0] = state.totals[COST]
    for index in range(state.counters[UNSAVED]):
        route = wide(best.unsaved[index])
        best.type[route], best.is_unsaved[route] = state.type[route], False
        node = depot_of(problem, route)
        for _ in range(state.stops[route] + 1):
            best.after[node] = state.after[node]
            node = wide(state.after[node])
    state.counters[UNSAVED] = 0
