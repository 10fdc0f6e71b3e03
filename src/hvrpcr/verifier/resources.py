"""Each limit on a route, as a resource that arcs use up.

After an arc, a path has max(amount + use, least at the head). A path may also be followed backwards from the
route's end. For every arc of a feasible route, the forward amount before it, its use and the backward amount
after it add up to at most the limit. Less before an arc never gives more after it.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from .fleet import weighed
from .problem import ENDLESS, Problem, Vehicle, drifted

FORWARD, BACKWARD = 0, 1


class Resource(NamedTuple):
    use: Callable[[int, int], int]  # of the arc from a tail to a head
    least: list[list[int]]  # by direction and node; the depot's is what a path starts with
    limit: int
    falls: bool = False  # whether arcs give some back


def weight(problem: Problem, vehicle: Vehicle, weighing: Any) -> Resource:
    """A customer's weight counts once on the way in and once on the way out, so both directions are alike."""
    weights, lowest, highest = weighed(problem, vehicle, weighing)
    if not {"most": False, "least": True}[weighing["limit"]]:
        return Resource(lambda tail, head: weights[tail] + weights[head], [weights] * 2, 2 * highest)
    # The negated sum, which stops falling once the minimum is reached.
    least = [0, *(-max(2 * lowest - own, own) for own in weights[1:])]
    return Resource(lambda tail, head: -weights[tail] - weights[head], [least] * 2, -2 * lowest, falls=True)


def length(problem: Problem, vehicle: Vehicle) -> Resource:
    return Resource(partial(problem.distance, vehicle), [[0] * (problem.size + 1)] * 2, vehicle.max_distance)


def clock(problem: Problem, vehicle: Vehicle, end: int) -> Resource:
    """The earliest start of service; and backwards, the negated latest start, for a route that is over by `end`."""
    opens = [vehicle.leave_from, *(problem.opens[node] for node in problem.customers)]
    stops = vehicle.windows["stops"][1]
    closes = [-end, *(-min(drifted(problem.closes[node], stops), end) for node in problem.customers)]
    return Resource(partial(problem.time, vehicle), [opens, closes], 0)


def duration(problem: Problem, vehicle: Vehicle) -> Resource:
    """Travel and service. Labelling adds the waiting that no choice of departure avoids."""
    return Resource(partial(problem.time, vehicle), [[0] * (problem.size + 1)] * 2, vehicle.max_duration)


def least_amounts(resource: Resource, direction: int, customers: list[int], detours: bool) -> list[int]:
    """By node, the least amount with which any path arrives, by Dijkstra's method.

    Without `detours`, the direct arc is taken to be the shortest way, as it is for unrounded straight lines.
    """
    floor = resource.least[direction]
    found, waiting, last = [floor[0]] + [2 * ENDLESS] * (len(floor) - 1), set(customers), 0
    while waiting and (detours or not last):
        for node in waiting:
            use = resource.use(last, node) if direction == FORWARD else resource.use(node, last)
            found[node] = min(found[node], max(found[last] + use, floor[node]))
        waiting.remove(last := min(waiting, key=found.__getitem__))
    return found
