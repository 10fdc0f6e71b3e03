"""Proves that there is no plan at all, by a customer whom no vehicle can serve or by sums that do not fit."""

from collections.abc import Callable
from typing import Any

from .document import require
from .duals import most_vehicles, needed
from .fleet import Fleet, largest_sums
from .problem import ENDLESS, Problem, Vehicle
from .resources import BACKWARD, FORWARD, clock, duration, least_amounts, length

_MOST_INTERVALS, _MOST_GROUPS = 40_000, 200


def prove(problem: Problem, fleet: Fleet, proof: Any, cutoff: int, progress: Callable[[str], None]) -> None:
    progress("Counting")
    usable = {index: 1 for index, vehicle in enumerate(fleet) if vehicle.most}
    fewest = max(needed(problem, fleet, usable, problem.customers), sum(vehicle.least for vehicle in fleet))
    require(
        any(vehicle.least > vehicle.most for vehicle in fleet)
        or fewest > most_vehicles(problem, fleet, {}, ENDLESS)[1]
        or not all(_can_add_up(problem, fleet, name) for name in problem.measures)
        or _overfills_some_types(problem, fleet)
        or _is_anyone_stranded(problem, fleet),
        "counting does not show that there is no plan",
    )


def _can_add_up(problem: Problem, fleet: Fleet, name: str) -> bool:
    """Whether some vehicles' windows can add up to the measure's total. True also if that is too much work."""
    total, intervals = sum(problem.measures[name].amounts), [(0, 0)]
    for vehicle in fleet:
        (least, most), owed = vehicle.windows[name], vehicle.least
        intervals = [(low + owed * least, high + owed * most) for low, high in intervals]
        left, batch = vehicle.most - owed, 1
        while left and len(intervals) < _MOST_INTERVALS:  # batches of 1, 2, 4, ... make up every number
            taken = min(batch, left)
            left, batch = left - taken, 2 * batch
            more, joined = [(low + taken * least, high + taken * most) for low, high in intervals], [(-2, -2)]
            for low, high in sorted(interval for interval in intervals + more if interval[0] <= total):
                last_low, last_high = joined[-1]
                if low <= last_high + 1:
                    joined[-1] = last_low, max(high, last_high)
                else:
                    joined.append((low, high))
            intervals = joined[1:]
        if left:
            return True
    return any(low <= total <= high for low, high in intervals)


def _overfills_some_types(problem: Problem, fleet: Fleet) -> bool:
    """Whether the customers that only some types can serve need more than all those vehicles hold."""
    servers = dict.fromkeys(problem.customers, 0)  # a bit for each type
    for index, vehicle in enumerate(fleet):
        for node in vehicle.serves:
            servers[node] |= 1 << index
    return any(
        sum(measure.amounts[node] for node, own in servers.items() if not own & ~group)
        > sum(each.most * each.windows[name][1] for index, each in enumerate(fleet) if group >> index & 1)
        for group in sorted(set(servers.values()))[:_MOST_GROUPS]
        for name, measure in problem.measures.items()
    )


def _is_anyone_stranded(problem: Problem, fleet: Fleet) -> bool:
    """Direct trips are quick to try. Where a detour may be shorter, they can only show that nobody is."""
    has_detours = problem.has_detours or problem.durations
    for detours in (False, True) if has_detours else (False,):
        reached = set()
        for vehicle in (each for each in fleet if each.most):
            roads = problem if has_detours else problem.straight(vehicle.windows["stops"][1])
            reached.update(_reachable(roads, vehicle, detours))
        if len(reached) == problem.size:
            return False
    return True


def _reachable(problem: Problem, vehicle: Vehicle, detours: bool) -> list[int]:
    """Leaves out customers with whom a route cannot reach its minimum load, or keep its limits on the way."""
    demand, stops = problem.measures["demand"].amounts, vehicle.windows["stops"][1]
    others = largest_sums(demand[node] for node in vehicle.serves)[stops - 1]
    nodes = [node for node in vehicle.serves if demand[node] + others >= vehicle.windows["demand"][0]]
    time = clock(problem, vehicle, vehicle.end_by)
    for resource in (length(problem, vehicle), time, duration(problem, vehicle)):
        there, back = (least_amounts(resource, way, nodes, detours) for way in (FORWARD, BACKWARD))
        nodes = [node for node in nodes if there[node] + back[node] <= min(resource.limit, ENDLESS - 1)]
    return nodes
