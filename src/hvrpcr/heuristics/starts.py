"""Turns someone's plan into routes that a search can begin from."""

from collections.abc import Sequence

from hvrpcr.problem.arrays import Arrays, Tour


def usable_part(arrays: Arrays, tours: Sequence[Tour]) -> list[Tour]:
    """Without repeated visits, stops beyond S and vehicles beyond the counts. Other rules may still be broken."""
    left, seen, kept = arrays.count.copy(), set[int](), []
    for kind, stops in tours:
        fresh = tuple(stop for stop in dict.fromkeys(stops) if stop not in seen)[: arrays.max_stops]
        if fresh and left[kind] > 0:
            left[kind] -= 1
            seen.update(fresh)
            kept.append(Tour(kind, fresh))
    return kept
