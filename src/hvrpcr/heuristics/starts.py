"""Turns someone's plan into routes that a search can begin from."""

from collections.abc import Sequence

from hvrpcr.problem.arrays import Arrays, Tour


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
