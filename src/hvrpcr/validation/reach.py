"""Customers that no vehicle can serve under the further rules, whoever else is on the route."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.instance import MOST_MATRIX_NODES, Instance
from hvrpcr.problem.rules import Rules
from hvrpcr.problem.shortest_paths import shortest_paths

# Lengths or times for two arrays of nodes.
Legs = Callable[[Ints | int, Ints | int], Floats]
# The customers that a type cannot serve for one reason, and that reason for one of them.
Obstacle = tuple[NDArray[np.bool_], Callable[[int], str]]

_MOST_EXPLAINED = 5
_MOST_TYPES_NAMED = 4


def unreachable_customers(instance: Instance, arrays: Arrays, rules: Rules) -> Iterator[str]:
    types = np.flatnonzero(arrays.count).tolist()

    def stranded(detours: bool) -> tuple[Ints, dict[int, list[Obstacle]]]:
        obstacles = {each: list(_obstacles(instance, arrays, rules, each, detours)) for each in types}
        barred = [np.any([mask for mask, _ in found], axis=0) for found in obstacles.values()]
        return np.flatnonzero(np.all(barred, axis=0)), obstacles

    customers, obstacles = stranded(detours=False)
    metric = arrays.metric
    if len(customers) and (
        metric.explicit is not None or metric.rounding != "none" or instance.durations is not None
    ):
        # The direct way need not be the shortest.
        if metric.size > MOST_MATRIX_NODES:
            return
        customers, obstacles = stranded(detours=True)
    for index in customers[:_MOST_EXPLAINED].tolist():
        reasons = [
            f"{instance.vehicle_types[vehicle_type].name} {next(why(index) for mask, why in found if mask[index])}"
            for vehicle_type, found in list(obstacles.items())[:_MOST_TYPES_NAMED]
        ]
        reasons += ["nor can the other types"] * (len(types) > _MOST_TYPES_NAMED)
        yield f"No vehicle can serve customer {instance.customers[index].title}: {'; '.join(reasons)}."
    if len(customers) > _MOST_EXPLAINED:
        yield f"No vehicle can serve {len(customers) - _MOST_EXPLAINED:,} more of the customers."


def _obstacles(
    instance: Instance, arrays: Arrays, rules: Rules, vehicle_type: int, detours: bool
) -> Iterator[Obstacle]:
    customers = slice(1, arrays.size + 1)
    limits = instance.limits(instance.vehicle_types[vehicle_type])
    yield ~rules.allowed[vehicle_type, customers], lambda _: "is not allowed there"
    yield arrays.demand[1:] > arrays.high[vehicle_type], lambda _: "is too small for its demand"
    too_bulky = rules.loads[:, customers] > rules.capacities[:, vehicle_type, None]
    yield (
        np.asarray(too_bulky.any(axis=0)),
        lambda i: f"has too little room for its {instance.measures[too_bulky[:, i].argmax()]}",
    )
    # Unless detours are searched for, allow for what the last digits of their arcs could save.
    saved = (
        0 if detours or arrays.metric.rounding != "none" else arrays.metric.rounded_off * (arrays.size + 1)
    )

    def distance(origins: Ints | int, ends: Ints | int) -> Floats:
        return np.maximum(arrays.metric.between(origins, ends) - saved, 0)

    length = np.add(*_there_and_back(arrays, rules, vehicle_type, distance, np.zeros(arrays.size), detours))
    yield (
        np.isinf(length),
        lambda _: "has no road there and back" if rules.returns[vehicle_type] else "has no road there",
    )
    yield (
        length > rules.max_distance[vehicle_type],
        lambda i: f"would drive at least {length[i]:.6g}, and may drive {limits.max_distance:.12g}",
    )
    if not (timing := rules.timing):
        return

    def travel(origins: Ints | int, ends: Ints | int) -> Floats:
        base = distance(origins, ends) if timing.durations is None else timing.durations[origins, ends]
        return np.asarray(base / timing.speed[vehicle_type])

    service, clock = timing.service[customers], instance.time_text
    there, back = _there_and_back(arrays, rules, vehicle_type, travel, service, detours)
    start = np.maximum(timing.leave_from[vehicle_type] + there, timing.earliest[customers])
    end, duration = start + service + back, there + service + back
    yield (
        start > timing.latest[customers],
        lambda i: (
            f"cannot be there before {clock(start[i])}, and the window ends at "
            + clock(instance.customers[i].latest or 0)
        ),
    )
    yield (
        end > timing.end_by[vehicle_type],
        lambda i: f"could not finish before {clock(end[i])}, after its day has ended",
    )
    yield (
        duration > timing.max_duration[vehicle_type],
        lambda i: f"would take at least {duration[i]:.6g}, and may take {limits.max_duration:.12g}",
    )


def _there_and_back(
    arrays: Arrays, rules: Rules, vehicle_type: int, legs: Legs, pause: Floats, detours: bool
) -> tuple[Floats, Floats]:
    """Per customer, the least from the type's depot and back to it, with a `pause` at each customer between."""
    home, nodes = int(rules.home[vehicle_type]), np.arange(1, arrays.size + 1)
    there, back = (
        legs(home, nodes),
        legs(nodes, home) if rules.returns[vehicle_type] else np.zeros(arrays.size),
    )
    if detours:
        there = shortest_paths(there, lambda index: pause[index] + legs(index + 1, nodes))
        back = shortest_paths(back, lambda index: pause[index] + legs(nodes, index + 1))
    return there, back
