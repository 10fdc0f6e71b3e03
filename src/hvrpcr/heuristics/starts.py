"""Turns someone's plan, or an LP's solution, into routes that a search can begin from."""

from collections.abc import Sequence

import numpy as np

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats

_MOST_SHARED = 1 / 3  # of a route's customers, with the routes that were chosen before it


def usable_part(arrays: Arrays, tours: Sequence[Tour]) -> list[Tour]:
    """Without repeated visits, stops beyond S and vehicles beyond the counts. Other rules may still be broken."""
    left, seen, kept = arrays.count.copy(), set[int](), []
    for vehicle_type, stops in tours:
        fresh = tuple(stop for stop in dict.fromkeys(stops) if stop not in seen)[: arrays.max_stops]
        if fresh and left[vehicle_type] > 0:
            left[vehicle_type] -= 1
            seen.update(fresh)
            kept.append(Tour(vehicle_type, fresh))
    return kept


def rounded(arrays: Arrays, routes: Sequence[Tour], weights: Floats, rng: np.random.Generator) -> list[Tour]:
    """Some of the heavier routes, by chance, on about the LP's fleet. They may leave customers out."""
    counts = np.bincount([route.type for route in routes], weights)
    left, seen, chosen = np.floor(counts + rng.uniform(0.05, 0.95, len(counts))), set[int](), []
    for index in np.argsort(-weights * rng.uniform(0.5, 1, len(weights))).tolist():
        vehicle_type, stops = routes[index]
        if left[vehicle_type] and len(seen.intersection(stops)) <= _MOST_SHARED * len(stops):
            left[vehicle_type] -= 1
            seen.update(stops)
            chosen.append(routes[index])
    return usable_part(arrays, chosen)
