"""Builds the arrays that the labelling and enumeration kernels work on."""

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.kernels.columns import BITS, Penalties
from hvrpcr.models.routes.kernels.labelling import Graph, Labels
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats

STATE_WORDS = 4
MOST_SUBSET_ROWS = STATE_WORDS * BITS
_SHIELDED_STOPS = 16


class Neighbourhoods:
    """Each customer's ng-set: the customers that a path passing through it still remembers."""

    def __init__(self, sets: list[list[int]]) -> None:
        self.sets = sets
        # Padding repeats the node itself, which a path arriving there has never visited.
        self.near = np.repeat(np.arange(len(sets), dtype=np.int16)[:, None], max(map(len, sets)), axis=1)
        self.near_bit = np.zeros((len(sets), len(sets)), dtype=np.int32)
        for node, members in enumerate(sets[1:], 1):
            self.near[node, : len(members)] = members
            self.near_bit[node, members] = 1 << np.arange(len(members))

    @classmethod
    def nearest(cls, arrays: Arrays, size: int) -> "Neighbourhoods":
        others = arrays.metric.neighbours(min(size, arrays.size) - 1).tolist()
        return cls([[0], *([node, *others[node]] for node in range(1, arrays.size + 1))])


class GraphMaker:
    """The limits of one vehicle type, as the kernels take them."""

    def __init__(self, arrays: Arrays, kind: int) -> None:
        self._demand = arrays.demand
        self.low, self.high = int(arrays.low[kind]), int(arrays.heaviest[kind])
        self.max_stops = arrays.most_stops(kind)
        by_load = self.high // max(int(arrays.demand[1:].min()), 1) if arrays.demand[1:].all() else np.inf
        # Stops must be counted if S binds. They also keep cycles through very light customers finite.
        self._counts_stops = arrays.max_stops <= self.max_stops < arrays.size or by_load > 4 * arrays.size
        self.longest_path = self.max_stops if self._counts_stops else int(by_load)
        self.arcs: NDArray[np.bool_] = arrays.demand[:, None] + arrays.demand <= self.high
        np.fill_diagonal(self.arcs, False)

    def graph(
        self,
        arc: Floats,
        neighbourhoods: Neighbourhoods,
        penalties: Penalties,
        *,
        width: int = 0,
        rough: bool = False,
    ) -> Graph:
        """With a `width`, each customer keeps only that many of its cheapest arcs."""
        successors = (np.argsort(arc[:, 1:], axis=1) + 1).astype(np.uint16, order="C")
        degree = np.isfinite(arc[:, 1:]).sum(axis=1)
        if width:
            degree[1:] = np.minimum(degree[1:], width)
        return Graph(
            np.ascontiguousarray(arc),
            successors,
            degree,
            self._demand,
            neighbourhoods.near,
            neighbourhoods.near_bit,
            penalties,
            self.low,
            self.high,
            self.max_stops,
            int(self._counts_stops),
            int(self._demand.max()),
            rough,
        )


def no_penalties(nodes: int) -> Penalties:
    return Penalties(np.zeros((nodes, 0), np.int64), np.zeros((nodes, 0), np.int64), np.zeros(0))


def new_labels(nodes: int, per_node: int) -> Labels:
    """Room for labels. Memory that no label reaches is never touched, and so costs nothing."""
    shape = (nodes, per_node)
    return Labels(
        size=np.zeros(nodes, np.int64),
        done=np.zeros(nodes, np.int64),
        cost=np.zeros(shape),
        least=np.zeros(shape),
        load=np.zeros(shape, np.int64),
        stops=np.zeros(shape, np.int16),
        memory=np.zeros(shape, np.int32),
        state=np.zeros((*shape, STATE_WORDS), np.int64),
        parent=np.zeros(shape, np.int32),
        shield=np.zeros((nodes, _SHIELDED_STOPS)),
        shield_load=np.zeros(nodes, np.int64),
        scratch=np.zeros(STATE_WORDS, np.int64),
        work=np.zeros(1, np.int64),
    )


def restart(labels: Labels, work: int) -> None:
    """Leave only the empty path at the depot, which nothing ever overwrites."""
    labels.size[:], labels.done[:], labels.shield[:] = 0, 0, np.inf
    labels.size[0], labels.work[0] = 1, work
