"""Distances between nodes, computed on demand. Node 0 is the depot; customers follow, then further depots."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

EARTH_RADIUS_KM = 6371.0088
# Up to this many nodes, sorting all distances is quicker than importing a spatial index.
_LARGEST_SORTED = 1200

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda distance: distance,
    "nearest": lambda distance: np.floor(distance + 0.5),
    "up": np.ceil,
    "down": np.floor,
    "tenths": lambda distance: np.floor(distance * 10) / 10,
}
_MOST_ROUNDED_OFF = {"none": 0, "up": 0, "nearest": 0.5, "down": 1, "tenths": 0.1}
_LOST_IN_LONGITUDES = 1e-11  # km; across the date line, a small difference comes from two large numbers
ROUNDING_WORDS = {
    "none": "not rounded",
    "nearest": "rounded to the nearest integer",
    "up": "rounded up",
    "down": "rounded down",
    "tenths": "cut to one decimal",
}


@dataclass(frozen=True, eq=False)
class Metric:
    """An explicit matrix if there is one, else straight lines or great circles between `points`."""

    size: int
    points: Floats | None
    explicit: Floats | None
    geographic: bool
    rounding: str
    further_depots: int = 0

    def between(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Distances for two arrays of nodes, which broadcast against each other."""
        start, end = np.asarray(origins, dtype=np.int64), np.asarray(destinations, dtype=np.int64)
        return ROUNDINGS[self.rounding](self._unrounded(start, end))

    def matrix(self) -> Floats:
        nodes = np.arange(self.size)
        full = np.empty((self.size, self.size))
        for first in range(0, self.size, 256):  # in strips, to keep temporaries small
            full[first : first + 256] = self.between(nodes[first : first + 256, None], nodes)
        return full

    @property
    def symmetric(self) -> bool:
        return self.explicit is None or bool(np.array_equal(self.explicit, self.explicit.T))

    @property
    def rounded_off(self) -> float:
        """The most by which an arc between two points can be shorter than the straight way."""
        return _MOST_ROUNDED_OFF[self.rounding] + _LOST_IN_LONGITUDES * self.geographic

    def embedded(self) -> Floats:
        """The points in three dimensions, where straight lines rank pairs as their distances do."""
        assert self.points is not None
        if not self.geographic:
            return np.column_stack([self.points, np.zeros(self.size)])
        east, north = np.radians(self.points).T
        return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    def neighbours(self, count: int) -> Ints:
        """For each node, the `count` nearest other customers, nearest first."""
        customers = slice(1, self.size - self.further_depots)
        if self.explicit is None and self.size > _LARGEST_SORTED:
            from scipy.spatial import KDTree

            space = self.embedded()
            near = KDTree(space[customers]).query(space, count + 1)[1] + 1
        else:
            nodes = np.arange(self.size)
            strips = (nodes[first : first + 256, None] for first in range(0, self.size, 256))
            both_ways = (
                self.between(strip, nodes[customers]) + self.between(nodes[customers], strip)
                for strip in strips
            )
            near = np.vstack([rows.argsort(axis=1, kind="stable")[:, : count + 1] + 1 for rows in both_ways])
        itself_last = np.argsort(near == np.arange(self.size)[:, None], axis=1, kind="stable")
        return np.ascontiguousarray(np.take_along_axis(near, itself_last, axis=1)[:, :count])

    def _unrounded(self, start: Ints, end: Ints) -> Floats:
        if self.explicit is not None:
            return self.explicit[start, end]
        assert self.points is not None
        x, y = self.points.T
        dx, dy = x[start] - x[end], y[start] - y[end]
        if not self.geographic:
            return np.asarray(np.sqrt(dx * dx + dy * dy))
        narrowing = np.cos(np.radians(y[start])) * np.cos(np.radians(y[end]))
        haversine = np.sin(np.radians(dy) / 2) ** 2 + narrowing * np.sin(np.radians(dx) / 2) ** 2
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
