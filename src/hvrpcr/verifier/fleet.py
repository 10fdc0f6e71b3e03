"""The fleet as a proof sees it: like types as one, each with the limits that follow from its stated ones."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import Any

from .document import number, of_kind, require, sized, whole
from .problem import Problem, Vehicle, drifted

Fleet = list[Vehicle]


def merged(problem: Problem, groups: Any) -> Fleet:
    """One type for each group of names. A plan is then a plan for these types, at the same cost."""
    vehicles = {vehicle.name: vehicle for vehicle in problem.vehicles}
    names = [name for group in groups for name in of_kind(list, group)]
    require(sorted(names) == sorted(vehicles), "the groups of types do not hold each type exactly once")
    fleet = []
    for group in groups:
        members = [vehicles[name] for name in group]
        count, least = sum(each.most for each in members), sum(each.least for each in members)
        first, *others = (each._replace(name=group[0], most=count, least=least) for each in members)
        require(all(other == first for other in others), "it merges types that differ")
        fleet.append(_tightened(problem, first))
    return fleet


def largest_sums(values: Iterable[int]) -> list[int]:
    """For each k from 0 on, the sum of the k largest values."""
    return [0, *accumulate(sorted(values, reverse=True))]


def _tightened(problem: Problem, vehicle: Vehicle) -> Vehicle:
    """Every feasible route keeps the new limits too. A type that can drive no route gets a count of 0."""
    serves, (fewest, stops), windows = vehicle.serves, vehicle.windows["stops"], {}
    for name, (_, most) in vehicle.windows.items():
        amounts = problem.measures[name].amounts
        serves = [node for node in serves if amounts[node] <= most]
    for name, (_, most) in vehicle.windows.items():
        lightest_first = sorted(problem.measures[name].amounts[node] for node in serves)
        stops = min(stops, bisect_right(list(accumulate(lightest_first)), most))
    for name, (least, most) in vehicle.windows.items():
        heaviest = largest_sums(problem.measures[name].amounts[node] for node in serves)
        fewest, windows[name] = max(fewest, bisect_left(heaviest, least)), (least, min(most, heaviest[stops]))
    windows["stops"] = fewest, stops
    usable = vehicle.most and all(least <= most for least, most in windows.values())
    count = min(vehicle.most, problem.size) if usable else 0
    vehicle = vehicle._replace(
        leave_by=drifted(vehicle.leave_by, stops), end_by=drifted(vehicle.end_by, stops)
    )
    return vehicle._replace(most=count, windows=windows, serves=serves if usable else [])


def weighed(problem: Problem, vehicle: Vehicle, weighing: Any) -> tuple[list[int], int, int]:
    """Whole weights by node, and the least and the most that one of the vehicle's routes can weigh.

    The weights may be any, and are meant to be near a measure times a scale. The measure's window is scaled,
    and widened by the largest errors of as many customers as a route can have.
    """
    weights = [0, *map(whole, sized(weighing["weights"], problem.size))]
    measure, (least, most) = problem.measures[weighing["measure"]], vehicle.windows[weighing["measure"]]
    times, over = (Fraction(number(weighing["scale"])) * measure.unit).as_integer_ratio()
    errors = [weights[node] * over - measure.amounts[node] * times for node in vehicle.serves]
    stops = min(vehicle.windows["stops"][1], len(errors))
    gained, lost = (largest_sums(max(sign * error, 0) for error in errors)[stops] for sign in (1, -1))
    heaviest = largest_sums(weights[node] for node in vehicle.serves)[stops]
    lowest = max(math.ceil(Fraction(least * times - lost, over)), 0)
    return weights, lowest, min((most * times + gained) // over, heaviest)
