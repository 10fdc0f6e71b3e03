"""The paper's idea made sound: the cheapest way to cut the sweep order into routes that keep every rule."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from hvrpcr.heuristics.stretches import Stretches
from hvrpcr.heuristics.sweep import sweep_order
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_CELLS_AT_ONCE = 500_000
# Limits on the table of the dynamic program and on the work of filling it. Past them, fewer angles are tried.
_MOST_CELLS, _MOST_WORK = 2e7, 1e9
_MOST_PIECES = 400_000


class Pieces(NamedTuple):
    """Runs of consecutive customers on the circle, each with a type that can serve it."""

    first: Ints
    stops: Ints
    type: Ints
    cost: Floats


# The indices of the cheapest pieces that go once round the circle within the counts; or None.
Chooser = Callable[[Pieces], Ints | None]


def split(arrays: Arrays, run: Run, choose: Chooser | None = None) -> list[Tour] | None:
    """The best cut over all starting angles and both directions, or None.

    A shortest path finds it when the counts do not bind. When they do, it is left to `choose`.
    """
    order, cuts = np.array(sweep_order(arrays.metric)), []
    rules = arrays.rules
    reversible = arrays.metric.symmetric and (not rules or (rules.returns.all() and not rules.timing))
    for way in (order,) if reversible else (order, order[::-1]):
        circle = _Circle(arrays, way)
        tours = circle.shortest_cut(run)
        if tours and not arrays.allows(tours):
            tours = circle.cut_within_counts(choose, run) if choose else None
        cuts += [tours] if tours else []
    return min(cuts, key=arrays.cost, default=None)


class _Circle:
    """The sweep order, written out twice so that a route can pass its end."""

    def __init__(self, arrays: Arrays, order: Ints) -> None:
        self._arrays, self._size, self._types = arrays, len(order), arrays.usable
        self._nodes = np.tile(order, 2)
        self._stretches = Stretches(arrays, self._nodes, self._types)
        carried = self._stretches.carried
        ends = np.searchsorted(carried, carried[: self._size] + arrays.high[self._types].max(), "right")
        self._reach = np.minimum(ends - 1 - np.arange(self._size), arrays.max_stops)
        self._longest = max(int(self._reach.max()), 1)

    def _blocks(self, begin: int, end: int) -> Iterator[tuple[int, Floats]]:
        """[first, stops - 1, usable type] costs, a block of first positions at a time."""
        rows = max(1, _CELLS_AT_ONCE // (self._longest * len(self._types)))
        for first in range(begin, end, rows):
            positions = np.arange(first, min(first + rows, end))[:, None]
            yield first, self._stretches.possible_costs(positions % self._size, self._longest)

    def shortest_cut(self, run: Run) -> list[Tour] | None:
        """Some route begins within any stretch as long as the longest route, so only those angles are tried."""
        size, longest = self._size, self._longest
        tries = max(1, int(min(longest, _MOST_CELLS / (size + 2 * longest), _MOST_WORK / (size * longest))))
        if tries < longest:
            run.notes.append(
                f"Routes this long leave time for only {tries:,} of {longest:,} starting angles."
            )
        starts = np.arange(tries) * longest // tries
        least = np.full((size + 2 * longest, tries), np.inf)  # [position, start]
        least[starts, np.arange(tries)] = 0
        for first, block in self._blocks(0, size + int(starts[-1])):
            run.check_time()
            for position, costs in enumerate(block.min(axis=2), first):
                ahead = least[position + 1 : position + 1 + longest]
                np.minimum(ahead, costs[:, None] + least[position], out=ahead)
        totals = least[starts + size, np.arange(tries)]
        best = int(totals.argmin())
        return self._traced(least[:, best], int(starts[best])) if np.isfinite(totals[best]) else None

    def _traced(self, least: Floats, start: int) -> list[Tour]:
        tours, end = [], start + self._size
        while end > start:
            stops = np.arange(1, min(self._longest, end - start) + 1)
            totals = least[end - stops, None] + self._stretches.costs((end - stops) % self._size, stops)
            cheapest_first = np.divmod(totals.argsort(axis=None, kind="stable"), len(self._types))
            options = (
                self._tour((end - extra - 1) % self._size, extra + 1, int(self._types[vehicle_type]))
                for extra, vehicle_type in zip(*cheapest_first, strict=True)
            )
            tours.append(next(filter(self._arrays.fits, options) if self._arrays.rules else options))
            end -= len(tours[-1].stops)
        return tours[::-1]

    def cut_within_counts(self, choose: Chooser, run: Run) -> list[Tour] | None:
        parts: list[Pieces] = []
        for first, block in self._blocks(0, self._size):
            rows, extra, types = np.nonzero(np.isfinite(block))
            parts.append(Pieces(rows + first, extra + 1, self._types[types], block[rows, extra, types]))
            if sum(len(part.cost) for part in parts) > _MOST_PIECES:
                run.notes.append(
                    "The cheapest cut exceeds the vehicle counts, and the others are too many to try."
                )
                return None
        pieces = Pieces(*map(np.concatenate, zip(*parts, strict=True)))
        chosen = choose(pieces)
        if chosen is None:
            return None
        return [self._tour(int(pieces.first[i]), int(pieces.stops[i]), int(pieces.type[i])) for i in chosen]

    def _tour(self, first: int, stops: int, vehicle_type: int) -> Tour:
        return Tour(vehicle_type, tuple(self._nodes[first : first + stops].tolist()))
