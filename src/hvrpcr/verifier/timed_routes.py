"""Finds the cheapest q-routes that also keep a clock: the windows, the duration or the distance.

A customer's slots begin when its window opens, and each lasts a step. A path's time is rounded down to its slot's
beginning. So that time always moves on, an arc takes at least a step, and every deadline is put off by the most that
a route can lose by that. Every feasible route is then among the paths.
"""

from collections.abc import Callable, Collection
from itertools import accumulate
from typing import Any, NamedTuple

from . import resources
from .document import number, require
from .fleet import largest_sums
from .machine import DEAREST, FAR, NEVER, Integers, compiled, integers, zeros
from .problem import Problem, Vehicle, fine
from .resources import BACKWARD, FORWARD, Resource
from .space import DEPOT, Layout, Space, Tolls, Ways, arc_cost, toll

_MOST_CUSTOMERS, _MOST_STATES = 5000, 20_000_000
_STEP_BITS = 17  # time is counted in ticks, a power of two, of which a step has this many bits


class Walks(NamedTuple):
    """By customer, in the layout's order. One that is not served weighs `levels`."""

    levels: int  # how many weights a path can have, with 0
    weight: Integers
    pay: Integers
    outward: Integers
    homeward: Integers


class _Slots(NamedTuple):
    step: int
    opens: Integers  # [customer]
    closes: Integers
    first_row: Integers  # [customer] a row is a customer and a slot
    use: Integers  # [tail, head]
    cost: Integers  # [tail, head]


def cheapest_by_weight(
    problem: Problem,
    members: Collection[Vehicle],
    family: Any,
    layout: Layout,
    arcs: tuple[Space, Tolls],
    walks: Walks,
    progress: Callable[[float], None],
) -> Integers:
    size, order, levels = problem.size, layout.order, walks.levels
    require(size <= _MOST_CUSTOMERS, "it has too many customers for a clock")
    shift = max(fine(number(family["step"])).bit_length() - _STEP_BITS, 0)
    step = fine(family["step"]) >> shift
    require(step, "its step is too small")

    def ticks(time: int) -> int:
        return max(min(time >> shift, DEAREST), -DEAREST)

    clock, speed, service = _clock(problem, members, family["clock"])
    if problem.distances or (problem.durations and family["clock"] != "distance"):
        table = integers(ticks(clock.use(tail, head)) for head in order for tail in order)
        times, service = arcs[0]._replace(table=table), [0] * len(service)
    else:
        times = layout.priced(speed, shift)
    use, cost, short_by = zeros(size * size), zeros(size * size), integers([0] * size)
    _fill(*arcs, times, integers(ticks(service[node]) for node in order), step, use, cost, short_by)
    later = largest_sums(short_by)[min(max(each.windows["stops"][1] for each in members), size)]
    leave, *_ = opening = clock.least[FORWARD]
    end, *_ = closing = [clock.limit - time for time in clock.least[BACKWARD]]
    opens = integers(ticks(max(opening[node], leave)) for node in order)
    closes = integers(ticks(closing[node]) + later for node in order)
    require(max(closes) < DEAREST, "a customer has no deadline, or its step is too small")
    counts = [
        max((closes[at] - opens[at]) // step + 1, 0) if walks.weight[at] < levels else 0 for at in range(size)
    ]
    require(sum(counts) * levels <= _MOST_STATES, "its step is too small, or its weights too large")
    slots = _Slots(step, opens, closes, integers(accumulate(counts, initial=0)), use, cost)

    ways = Ways(*(integers([value]) * (sum(counts) * levels) for value in (NEVER, DEPOT, NEVER)))
    for at, node in enumerate(order):
        first = max(ticks(leave + clock.use(0, node)), opens[at])
        if counts[at] and first <= closes[at] and walks.outward[at] < NEVER:
            row = slots.first_row[at] + (first - opens[at]) // step
            ways.best[row * levels + walks.weight[at]] = walks.outward[at] - walks.pay[at]
    last = [ticks(end - clock.use(node, 0)) + later for node in order]
    rows = sorted((opens[at] + step * slot, at) for at in range(size) for slot in range(counts[at]))
    cheapest = integers([NEVER] * levels)
    for done, (time, at) in enumerate(rows):
        if done % size == 0:
            progress(done / len(rows))
        _extend(slots, walks, ways, at, time, walks.homeward[at] if time <= last[at] else NEVER, cheapest)
    return cheapest


def _clock(problem: Problem, members: Collection[Vehicle], kind: str) -> tuple[Resource, int, list[int]]:
    """One that all the types keep; its time for a unit of distance; and by node, its time for the service."""
    loosest = max(members, key=lambda each: each.windows["stops"][1])._replace(
        leave_from=min(each.leave_from for each in members),
        **{
            name: max(getattr(each, name) for each in members)
            for name in ("speed", "max_distance", "max_duration")
        },
    )
    if kind == "distance":
        return resources.length(problem, loosest), fine(1), [0] * len(problem.service)
    clocks = {
        "time": resources.clock(problem, loosest, max(each.end_by for each in members)),
        "duration": resources.duration(problem, loosest),
    }
    return clocks[kind], fine(1) // loosest.speed, problem.service


@compiled
def _fill(
    costs: Space,
    tolls: Tolls,
    times: Space,
    service: Integers,
    step: int,
    use: Integers,
    cost: Integers,
    short_by: Integers,
) -> None:
    """`short_by` is the most by which an arc out of each customer is lengthened."""
    for tail in range(costs.size):
        for head in range(costs.size):
            arc, time = tail * costs.size + head, service[tail] + arc_cost(times, tail, head)
            use[arc], cost[arc] = max(time, step), NEVER
            if head != tail and arc_cost(costs, tail, head) < NEVER:
                cost[arc] = arc_cost(costs, tail, head) + toll(tolls, tail, head)
                short_by[tail] = max(short_by[tail], step - time)


@compiled
def _extend(
    slots: _Slots, walks: Walks, ways: Ways, tail: int, time: int, homeward: int, cheapest: Integers
) -> None:
    """Take the paths that are at a customer at this time home, and on to each other customer but the one before."""
    size, levels, lightest = len(slots.opens), walks.levels, walks.levels
    here = (slots.first_row[tail] + (time - slots.opens[tail]) // slots.step) * levels
    for level in range(levels - 1, -1, -1):
        if ways.best[here + level] < -FAR:
            raise OverflowError("a path's reduced cost is too far below 0")
        if ways.best[here + level] < NEVER:
            lightest = level
            if homeward < NEVER:
                cheapest[level] = min(cheapest[level], ways.best[here + level] + homeward)
    for head in range(size if lightest < levels else 0):
        arc, weight = tail * size + head, walks.weight[head]
        arrival = max(time + slots.use[arc], slots.opens[head])
        if arrival > slots.closes[head] or slots.cost[arc] == NEVER:
            continue
        there = (slots.first_row[head] + (arrival - slots.opens[head]) // slots.step) * levels + weight
        for level in range(lightest, levels - weight):
            path, state = here + level, there + level
            cost = ways.second[path] if ways.before[path] == head else ways.best[path]
            if cost == NEVER:
                continue
            cost = min(cost + slots.cost[arc] - walks.pay[head], FAR)
            if cost < ways.best[state]:
                if ways.before[state] != tail:
                    ways.second[state] = ways.best[state]
                ways.best[state], ways.before[state] = cost, tail
            elif cost < ways.second[state] and ways.before[state] != tail:
                ways.second[state] = cost
