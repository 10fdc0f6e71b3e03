"""Runs the labelling kernels: bidirectional labelling (Righini and Salani, 2006) in room that grows as needed."""

import math
import mmap
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from hvrpcr.models.routes.columns import Stops
from hvrpcr.models.routes.kernels.champions import Champions
from hvrpcr.models.routes.kernels.columns import BITS
from hvrpcr.models.routes.kernels.completion import earliest_useful, join
from hvrpcr.models.routes.kernels.labelling import FINISHED, OUT_OF_ROOM, Frontier, Stretch, extend
from hvrpcr.models.routes.kernels.labels import NO_LABEL, Labels, Query
from hvrpcr.models.routes.kernels.lanes import GROUP, LANES
from hvrpcr.models.routes.kernels.paths import Graph
from hvrpcr.models.routes.pricing import PricingTooHard
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

STATE_WORDS = 4
MOST_SUBSET_ROWS = STATE_WORDS * BITS
_FIRST_CAPACITY = (
    65 * LANES
)  # labels per node; not a power of two, or all rows would share the same cache lines
_MOST_LABELS = 8_000_000

# Forward and backward. For a symmetric network they are one graph, and one set of labels serves both.
Graphs = tuple[Graph, Graph]


class _OutOfRoom(Exception):
    pass


class Labeller:
    """For one thread. Each call leaves its labels for the next to read."""

    def __init__(self, nodes: int, resources: int, run: Run) -> None:
        self._nodes, self._resources, self._run = nodes, resources, run
        charged = np.zeros(STATE_WORDS, np.int64)
        self.query = Query(np.zeros(resources), charged, charged.view(np.uint16), np.zeros(1, np.int64))
        self._make_room(_FIRST_CAPACITY)
        self.back = self._sides[0]
        self.imbalance = 1.0  # how many times as many forward labels as backward ones the last call made

    def cheapest_routes(
        self, graphs: Graphs, midpoint: float, below: float, work: int
    ) -> tuple[Stops, Floats]:
        """The cheapest route and some others, if they cost at most `below`; and their costs, least first."""
        self._label(graphs, midpoint, None, work)
        ahead, run = self._sides[0], self._run
        best, halves = np.full(self._nodes, below), np.full((self._nodes, 2), NO_LABEL)
        self._require(
            join(run, graphs[0], ahead, self.back, self.query, midpoint, best, halves, run.stop_flag)
        )
        found = np.argsort(best, kind="stable")
        found = found[halves[found, 0] != NO_LABEL]
        outward, homeward = _trace(ahead, halves[found, 0])[:, ::-1], _trace(self.back, halves[found, 1])
        stops = np.hstack([outward, homeward])
        return np.take_along_axis(stops, np.argsort(stops == 0, axis=1, kind="stable"), axis=1), best[found]

    def latest_arrivals(self, graphs: Graphs, midpoint: float, below: float, work: int) -> Floats:
        """A network's `latest` for the routes that cost at most `below`. `back` then completes any such path."""
        self._label(graphs, midpoint, below, work)
        ahead, run, latest = self._sides[0], self._run, []
        for graph, own, other in self._directions(graphs, ahead):
            earliest = np.full((self._nodes, self._nodes), np.inf)
            self._require(earliest_useful(run, graph, own, other, self.query, below, earliest, run.stop_flag))
            # What a path must have before an arc limits what one from the other side may have after it.
            latest.append(graph.limit[0] - earliest.T)
        return np.stack([latest[-1], latest[0]])

    def _directions(self, graphs: Graphs, ahead: Labels) -> list[tuple[Graph, Labels, Labels]]:
        both = [(graphs[0], ahead, self.back), (graphs[1], self.back, ahead)]
        return both[:1] if graphs[0] is graphs[1] else both

    def _label(self, graphs: Graphs, midpoint: float, below: float | None, work: int) -> None:
        """Up to the midpoint from both sides; and with a `below`, on from there for routes within it."""
        while True:
            ahead = self._sides[0]
            self.back, self.query.work[0] = ahead if graphs[0] is graphs[1] else self._sides[1], work
            halves = list(
                zip(self._directions(graphs, ahead), (midpoint, graphs[0].limit[0] - midpoint), strict=False)
            )
            try:
                for (graph, own, other), until in halves:
                    _restart(own, graph)
                    self._extend(graph, own, other, Stretch(-math.inf, float(until), math.inf))
                self.imbalance = (_count(ahead) + self._nodes) / (_count(self.back) + self._nodes)
                for (graph, own, other), after in halves if below is not None else ():
                    self._extend(graph, own, other, Stretch(float(after), math.inf, float(below or 0)))
            except _OutOfRoom:
                if ahead.room > _MOST_LABELS / 2:
                    raise PricingTooHard from None
                self._make_room(4 * ahead.capacity + LANES)
            else:
                return

    def _extend(self, graph: Graph, own: Labels, other: Labels, stretch: Stretch) -> None:
        nodes = self._nodes
        frontier = Frontier(
            waiting=np.tile(np.arange(nodes) * own.capacity, nodes),
            compared_from=np.arange(nodes) * own.capacity,
            state=np.zeros(STATE_WORDS, np.int64),
            order=self._order,
        )
        cells = nodes * graph.tiers * graph.parts
        champions = Champions(np.full(cells, np.inf), np.zeros(cells * graph.resources), np.zeros(1))
        status = extend(
            self._run, graph, own, other, self.query, frontier, champions, stretch, self._run.stop_flag
        )
        if status == OUT_OF_ROOM:
            raise _OutOfRoom
        self._require(status == FINISHED)

    def _require(self, finished: bool) -> None:
        if not finished:
            self._run.check_time()
            raise PricingTooHard

    def _make_room(self, capacity: int) -> None:
        self._sides = [_new_labels(self._nodes, capacity, self._resources) for _ in range(2)]
        self._order = np.zeros(capacity, np.int32)


def untouched(size: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that cost memory only where they are written. NumPy's own would take it in huge pages."""
    return np.frombuffer(
        mmap.mmap(-1, max(size, 1) * np.dtype(dtype).itemsize, access=mmap.ACCESS_COPY), dtype
    )


def _new_labels(nodes: int, capacity: int, resources: int) -> Labels:
    room = (nodes + 1) * capacity
    return Labels(
        capacity=capacity,
        room=room,
        end=np.zeros(nodes, np.int64),
        cost=untouched(room, np.float64),
        used=untouched(resources * room, np.float64),
        memory=untouched(room, np.int32),
        state=untouched(room * STATE_WORDS, np.int64),
        digest=untouched(room * MOST_SUBSET_ROWS // GROUP, np.uint16),
        parent=untouched(room, np.int32),
        cheapest=np.full(room // LANES, np.inf),
        lightest=np.full(room // LANES, -np.inf),
    )


def _restart(labels: Labels, graph: Graph) -> None:
    """Leave only the empty path, whose cost, memory and state nothing ever overwrites."""
    labels.end[:] = np.arange(graph.nodes) * labels.capacity
    labels.end[0], labels.cheapest[0] = 1, 0.0
    labels.used[:: labels.room][: graph.resources] = graph.least[:: graph.nodes][: graph.resources]


def _count(labels: Labels) -> int:
    return int((labels.end % labels.capacity).sum())


def _trace(labels: Labels, ends: Ints) -> Stops:
    """Each label's customers, last one first, and then at least one 0."""
    places = [ends // labels.capacity]
    while ends.any():
        ends = labels.parent[ends]
        places.append(ends // labels.capacity)
    return np.array(places, dtype=np.int16).T
