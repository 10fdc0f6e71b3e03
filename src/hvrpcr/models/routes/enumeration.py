"""Lists routes: all that are feasible, or all within a reduced cost."""

import math

import numpy as np

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.models.routes.graph import STATE_WORDS, GraphMaker, Neighbourhoods, new_labels, no_penalties
from hvrpcr.models.routes.kernels.columns import BITS
from hvrpcr.models.routes.kernels.enumeration import Paths, enumerate_paths
from hvrpcr.models.routes.kernels.labelling import Graph, Labels
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


def every_route(arrays: Arrays, most_paths: int, run: Run) -> Columns | None:
    """Each feasible set of customers and type, in its shortest order. None if there are too many."""
    nodes = arrays.size + 1
    unused = Neighbourhoods.nearest(arrays, 1), no_penalties(nodes)
    parts = []
    for kind in sorted(arrays.usable.tolist(), key=lambda kind: -int(arrays.high[kind])):
        maker = GraphMaker(arrays, kind)
        graph = maker.graph(np.where(maker.arcs, 0.0, np.inf), *unused)
        stops = enumerate_routes(arrays, graph, new_labels(nodes, 1), math.inf, most_paths, run)
        if stops is None:
            return None
        parts.append(Columns.priced(arrays, stops, kind).worth_keeping(arrays))
    return Columns.joined(parts)


def enumerate_routes(
    arrays: Arrays, graph: Graph, back: Labels, below: float, most_paths: int, run: Run
) -> Stops | None:
    paths = _new_paths(arrays.size + 1, most_paths)
    size = enumerate_paths(run, graph, back, arrays.distance, below, paths, run.stop_flag)
    run.check_time()
    if size < 0:
        return None
    ends = paths.parent[np.flatnonzero(paths.node[1:size] == 0) + 1]
    stops = np.zeros((len(ends), int(paths.stops[ends].max(initial=0)) + 1), dtype=np.int16)
    rows = np.arange(len(ends))
    while len(rows):
        stops[rows, paths.stops[ends] - 1] = paths.node[ends]
        ends = paths.parent[ends]
        rows, ends = rows[ends > 0], ends[ends > 0]
    return stops


def _new_paths(nodes: int, room: int) -> Paths:
    return Paths(
        node=np.zeros(room, np.int16),
        parent=np.zeros(room, np.int32),
        load=np.zeros(room, np.int64),
        stops=np.zeros(room, np.int16),
        length=np.zeros(room),
        cost=np.zeros(room),
        state=np.zeros((room, STATE_WORDS), np.int64),
        visited=np.zeros((room, -(-nodes // BITS)), np.int64),
        key=np.zeros(room, np.int64),
        node_keys=np.random.default_rng(0).integers(1 << BITS, size=(2, nodes)),
        table=np.zeros(2 << room.bit_length(), np.int32),
        scratch=np.zeros(STATE_WORDS, np.int64),
    )
