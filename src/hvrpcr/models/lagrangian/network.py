"""The customers in space: a k-d tree for exact pricing, and a sparse graph for steering the duals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.lagrangian.kernels.q_paths import ROUNDING_CODES, Space
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import EARTH_RADIUS_KM, ROUNDINGS, Floats, Ints
from hvrpcr.problem.evidence import grid_error, may_round_otherwise

_LEAF_SIZE = 12
_NEAR = 3
_CHORD_ERROR_KM = 1e-9


class Network:
    """Customers are numbered from 0, leaf by leaf; `nodes` has their numbers in `arrays`."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.size = arrays, arrays.size
        metric = arrays.metric
        points = np.zeros((self.size, 3))
        if metric.explicit is None:
            points = metric.embedded()[1 : self.size + 1] * (EARTH_RADIUS_KM if metric.geographic else 1)
        depth = ((self.size - 1) // _LEAF_SIZE).bit_length()
        order = _tree_order(points, depth)
        self.nodes, points = order + 1, points[order]
        spherical = metric.geographic and metric.explicit is None
        self.symmetric = metric.symmetric
        self.backward = Space(
            points,
            _boxes(points, depth),
            _first_of_parts(self.size, depth),
            np.zeros((0, 0)) if metric.explicit is None else arrays.distance,
            1 / (24 * EARTH_RADIUS_KM**2) if spherical else 0.0,
            # A length on the edge of a step of the rounding gets the lower step, as it may in the verifier.
            grid_error(metric) if may_round_otherwise(metric) else _CHORD_ERROR_KM if spherical else 0.0,
            ROUNDING_CODES.index(metric.rounding if metric.explicit is None else "none"),
        )
        self.forward = self.backward
        if not self.symmetric:
            self.forward = self.backward._replace(table=np.ascontiguousarray(arrays.distance.T))

    def between(self, sources: Ints, targets: Ints) -> Floats:
        return self.arrays.metric.between(self.nodes[sources], self.nodes[targets])

    @cached_property
    def lengths(self) -> Floats:
        """[source, target] as exact pricing takes them; see `Space`."""
        space, nodes = self.backward, self.nodes
        if len(space.table):
            return space.table[np.ix_(nodes, nodes)]
        square = sum((axis[:, None] - axis) ** 2 for axis in space.points.T)
        length = np.maximum(np.sqrt(square) * (1 + space.curvature * square) - space.error, 0)
        return ROUNDINGS[ROUNDING_CODES[space.rounding]](length)

    @cached_property
    def near(self) -> Ints:
        return self.neighbours(_NEAR)

    def neighbours(self, count: int) -> Ints:
        """[customer, rank] the nearest others."""
        near = self.arrays.metric.neighbours(min(count, self.size - 1))[self.nodes]
        return np.argsort(self.nodes)[near - 1]


def _first_of_parts(size: int, level: int) -> Ints:
    parts = 1 << level
    return np.arange(parts + 1) * size // parts


def _tree_order(points: Floats, depth: int) -> Ints:
    """Each level halves every box across its longest side. Equal points keep their order."""
    order = np.arange(len(points))
    for level in range(depth):
        first, placed = _first_of_parts(len(points), level), points[order]
        sides = np.maximum.reduceat(placed, first[:-1]) - np.minimum.reduceat(placed, first[:-1])
        box = np.repeat(np.arange(2**level), np.diff(first))
        order = order[np.lexsort((placed[np.arange(len(points)), sides.argmax(axis=1)[box]], box))]
    return order


def _boxes(points: Floats, depth: int) -> Floats:
    boxes = np.zeros((2 ** (depth + 1), 2, 3))
    for level in range(depth + 1):
        first = _first_of_parts(len(points), level)[:-1]
        boxes[2**level : 2 ** (level + 1), 0] = np.minimum.reduceat(points, first)
        boxes[2**level : 2 ** (level + 1), 1] = np.maximum.reduceat(points, first)
    return boxes


@dataclass(frozen=True, eq=False)
class SparseGraph:
    """Arcs between customers, sorted by the one that they enter. Each has its reverse."""

    first: NDArray[np.uint32]  # [customer] where the arcs into it begin
    source: NDArray[np.uint32]
    target: Ints
    distance: Floats  # infinite where there is no road

    @classmethod
    def of(cls, network: Network, pairs: Ints) -> "SparseGraph":
        """`pairs` has two customers in each row."""
        size = network.size
        target, source = np.divmod(np.unique([pairs @ (size, 1), pairs @ (1, size)]), size)
        first = np.searchsorted(target, np.arange(size + 1))
        return cls(first.astype(np.uint32), source.astype(np.uint32), target, network.between(source, target))

    @cached_property
    def reverse(self) -> NDArray[np.uint32]:
        return np.lexsort((self.target, self.source)).astype(np.uint32)

    @property
    def pairs(self) -> Ints:
        return np.column_stack([self.source, self.target])
