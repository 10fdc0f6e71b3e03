"""Strings of stops, and the stretch of another route in which an exchange looks for their place."""

from typing import NamedTuple

from hvrpcr.compiled import inlined, wide
from hvrpcr.heuristics.search.kernels.state import WINDOW, Problem, State, depot_of, uniform


class String(NamedTuple):
    first: int
    last: int
    stops: int
    load: float
    length: float  # between its own ends


@inlined
def string_from(problem: Problem, state: State, first: int, growth: float) -> String:
    last, stops, load, length = first, 1, problem.demand[first], 0.0
    draw = uniform(state)
    while draw < growth and state.after[last] <= problem.customers:
        length, last, draw = length + state.leg[last], wide(state.after[last]), draw / growth
        stops, load = stops + 1, load + problem.demand[last]
    return String(first, last, stops, load, length)


@inlined
def window_start(problem: Problem, state: State, anchor: int) -> int:
    route = wide(state.route_of[anchor])
    if state.stops[route] < WINDOW - 1:
        return depot_of(problem, route)
    for _ in range(WINDOW // 2):
        anchor = wide(state.before[anchor]) if anchor <= problem.customers else anchor
    return anchor
