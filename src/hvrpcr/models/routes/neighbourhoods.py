"""The ng-sets of Baldacci, Mingozzi and Roberti (2011), grown as needed after Roberti and Mingozzi (2014)."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns
from hvrpcr.problem.distances import Floats

_LARGEST = 24
_GROWTH = 3  # at a time, the shortest cycles first: each new member can double the labels


class Neighbourhoods:
    """For each customer, the customers that a path passing through it still remembers."""

    def __init__(self, sets: list[list[int]]) -> None:
        self.sets = sets
        # Padding repeats the node itself, which a path arriving there has never visited.
        self.near = np.repeat(np.arange(len(sets), dtype=np.int16)[:, None], max(map(len, sets)), axis=1)
        self.near_bit = np.zeros((len(sets), len(sets)), dtype=np.int32)
        for node, members in enumerate(sets[1:], 1):
            self.near[node, : len(members)] = members
            self.near_bit[node, members] = 1 << np.arange(len(members))

    @classmethod
    def nearest(cls, round_trip: Floats, size: int) -> "Neighbourhoods":
        """`round_trip` is infinite for a pair that no cycle can join, and for a node with itself."""
        sets = [[0]]
        for node in range(1, len(round_trip)):
            others = np.argsort(round_trip[node, 1:], kind="stable")[: size - 1] + 1
            sets.append([node, *others[np.isfinite(round_trip[node, others])].tolist()])
        return cls(sets)

    def halved(self) -> "Neighbourhoods":
        """Itself, if it is down to each customer and its nearest."""
        size = max(self.near.shape[1] // 2, 2)
        return (
            self if size >= self.near.shape[1] else Neighbourhoods([members[:size] for members in self.sets])
        )

    def without_cycles_of(self, columns: Columns) -> "Neighbourhoods":
        """Make the customers along each cycle remember the one that it repeats. Itself, if nothing can grow."""
        cycles = set()
        for _, stops in columns.tours():
            for customer in (stop for stop in set(stops) if stops.count(stop) > 1):
                places = [place for place, stop in enumerate(stops) if stop == customer]
                cycle = min((stops[start + 1 : end] for start, end in pairwise(places)), key=len)
                cycles.add((len(cycle), customer, cycle))
        sets, largest = [list(members) for members in self.sets], min(self.near.shape[1] + _GROWTH, _LARGEST)
        for _, customer, cycle in sorted(cycles):
            forgetful = {stop for stop in cycle if customer not in sets[stop]}
            if all(len(sets[stop]) < largest for stop in forgetful):
                for stop in forgetful:
                    sets[stop].append(customer)
        return self if sets == self.sets else Neighbourhoods(sets)

    def admit(self, columns: Columns) -> NDArray[np.bool_]:
        """Follow each customer along the route for as long as it is remembered."""
        stops = columns.stops
        remembered, keep = stops > 0, np.ones(len(columns), dtype=bool)
        in_order = np.sort(stops, axis=1)
        cyclic = np.flatnonzero(((in_order[:, 1:] == in_order[:, :-1]) & (in_order[:, 1:] > 0)).any(axis=1))
        stops, remembered = stops[cyclic], remembered[cyclic]
        for distance in range(1, stops.shape[1]):
            earlier, later = stops[:, :-distance], stops[:, distance:]
            remembered = remembered[:, :-1] & (self.near_bit[later, earlier] != 0)
            if not remembered.any():
                break
            keep[cyclic] &= ~(remembered & (earlier == later)).any(axis=1)
        return keep
