"""Routes as columns of the set-partitioning model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats, Ints

Stops = NDArray[np.int16]


@dataclass(frozen=True)
class Columns:
    """`stops` has a row per route, padded with at least one 0."""

    stops: Stops
    kind: Ints
    cost: Floats

    @classmethod
    def priced(cls, arrays: Arrays, stops: Stops, kind: Ints | int) -> "Columns":
        kinds = np.full(len(stops), kind, dtype=np.int64)
        width = int(stops.any(axis=0).sum()) + 1
        stops = np.ascontiguousarray(stops[:, :width])
        length = arrays.distance[0, stops[:, 0]]
        for place in range(1, width):
            length += arrays.distance[stops[:, place - 1], stops[:, place]]
        return cls(stops, kinds, arrays.fixed[kinds] + arrays.rate[kinds] * length)

    @classmethod
    def of(cls, arrays: Arrays, tours: Sequence[Tour]) -> "Columns":
        stops = np.zeros((len(tours), max((len(tour.stops) for tour in tours), default=0) + 1), np.int16)
        for row, tour in zip(stops, tours, strict=True):
            row[: len(tour.stops)] = tour.stops
        return cls.priced(arrays, stops, np.array([tour.kind for tour in tours], dtype=np.int64))

    @classmethod
    def joined(cls, parts: Sequence["Columns"]) -> "Columns":
        stops = np.zeros((sum(map(len, parts)), max(part.stops.shape[1] for part in parts)), np.int16)
        first = 0
        for part in parts:
            stops[first : first + len(part), : part.stops.shape[1]] = part.stops
            first += len(part)
        return cls(
            stops,
            np.concatenate([part.kind for part in parts]),
            np.concatenate([part.cost for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Columns":
        return Columns(self.stops[chosen], self.kind[chosen], self.cost[chosen])

    def tours(self) -> list[Tour]:
        rows = zip(self.kind.tolist(), self.stops.tolist(), strict=True)
        return [Tour(kind, tuple(stops[: stops.index(0)])) for kind, stops in rows]

    def keys(self) -> list[tuple[int, bytes]]:
        """Equal for equal routes, whatever their padding."""
        return [
            (kind, row.tobytes().rstrip(b"\0"))
            for kind, row in zip(self.kind.tolist(), self.stops, strict=True)
        ]

    def loads(self, arrays: Arrays) -> Ints:
        total = np.zeros(len(self), dtype=np.int64)
        for place in self.stops.T:
            total += arrays.demand[place]
        return total

    def arcs(self) -> tuple[Stops, Stops]:
        """The tail and head of each arc, shaped like `stops`. Padding reads as an arc from 0 to 0."""
        return np.roll(self.stops, 1, axis=1), self.stops

    def worth_keeping(self, arrays: Arrays) -> "Columns":
        """The routes within their load window for which no unlimited type is strictly cheaper."""
        load, rate = self.loads(arrays), arrays.rate[self.kind]
        keep = (arrays.low[self.kind] <= load) & (load <= arrays.high[self.kind])
        length = (self.cost - arrays.fixed[self.kind]) / np.where(rate > 0, rate, 1)
        error = 1e-9 * self.cost / np.where(rate > 0, rate, 1)
        for other in np.flatnonzero(arrays.count >= arrays.size):
            fits = (arrays.low[other] <= load) & (load <= arrays.high[other])
            known = (rate > 0) | (arrays.rate[other] == 0)  # a free distance cannot be read from the cost
            cheaper = arrays.fixed[other] + arrays.rate[other] * (length + error) < self.cost * (1 - 1e-9)
            keep &= ~(fits & known & cheaper)
        return self[keep]
