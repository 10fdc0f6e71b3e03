"""Route enumeration (Baldacci, Christofides and Mingozzi, 2008): all routes, or all within a reduced cost."""

import math

import numpy as np

from hvrpcr.models.routes.columns import Columns, Stops, reversed_routes
from hvrpcr.models.routes.kernels.columns import BITS
from hvrpcr.models.routes.kernels.enumeration import Paths, enumerate_paths
from hvrpcr.models.routes.kernels.paths import Graph
from hvrpcr.models.routes.labeller import Labeller, untouched
from hvrpcr.models.routes.neighbourhoods import Neighbourhoods
from hvrpcr.models.routes.network import BACKWARD, FORWARD, Network, Style
from hvrpcr.models.routes.rows import Prices, RowTable
from hvrpcr.models.routes.subsets import routes_of, servable_sets
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import OutOfTime, Run

_FEW_PATHS = 10_000
_CHECKPOINTS = (1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)


def every_route(arrays: Arrays, most_paths: int, run: Run) -> Columns | None:
    """Each feasible set of customers and type, in its cheapest order. None if there are too many."""
    if run.evidence is None and (sets := servable_sets(arrays)) is not None:
        return routes_of(arrays, sets, run)
    free = RowTable(arrays, ()).prices(np.zeros(arrays.size))
    alone = Neighbourhoods([[node] for node in range(arrays.size + 1)])
    parts = [Columns.of(arrays, ())]
    for vehicle_type in sorted(
        arrays.usable.tolist(), key=lambda vehicle_type: -int(arrays.high[vehicle_type])
    ):
        network = Network.of(arrays, vehicle_type, parts[0])
        labeller = Labeller(arrays.size + 1, len(network.resources), run)
        stops = enumerate_routes(network, free, alone, labeller, math.inf, most_paths, run)
        if stops is None:
            return None
        parts.append(
            Columns.priced(arrays, stops, vehicle_type).worth_keeping(
                arrays, certified=run.evidence is not None
            )
        )
    return Columns.joined(parts)


def enumerate_routes(
    network: Network,
    prices: Prices,
    neighbourhoods: Neighbourhoods,
    labeller: Labeller,
    below: float,
    most_paths: int,
    run: Run,
) -> Stops | None:
    """For each route whose arcs and penalties cost at most `below`, one with its customers that is no dearer.

    Unless `below` is infinite, the labeller must have just found the latest arrivals for it.
    """
    complete = network.complete()
    graph, reverse = (complete.graph(way, prices, neighbourhoods, Style()) for way in (FORWARD, BACKWARD))
    labelled, paths = graph._replace(resources=network.carried), _new_paths(graph, most_paths)
    labeller.query.work[0] = 200 * most_paths
    given = graph, labelled, reverse, labeller.back, labeller.query, network.cost, below, paths
    for share in _CHECKPOINTS:
        room = min(max(int(share * most_paths), _FEW_PATHS), most_paths)
        if enumerate_paths(run, *given, room, run.stop_flag):
            break
        if run.stop_flag[0]:
            raise OutOfTime
        # The paths found grow about as the fourth power of how far they have come, so most failures show early.
        if share > 3 * _progress(network, paths) ** 4:
            return None
    else:
        return None
    size = paths.counts[1]
    ends = paths.parent[np.flatnonzero(paths.node[1:size] == 0) + 1]
    places = [paths.node[ends]]
    while ends.any():
        ends = paths.parent[ends]
        places.append(paths.node[ends])
    return reversed_routes(np.array(places, dtype=np.int16).T)


def _progress(network: Network, paths: Paths) -> float:
    """The share of resource 0 that the paths which wait to be extended have used."""
    first, count = network.resources[0], len(network.resources)
    used = paths.used[paths.counts[0] * count : paths.counts[1] * count : count].mean()
    return float((used - first.least[FORWARD, 0]) / first.span) if first.span > 0 else 1.0


def _new_paths(graph: Graph, room: int) -> Paths:
    words, slots = -(-graph.nodes // BITS), 1 << (3 * room // 2).bit_length()
    paths = Paths(
        counts=np.array([0, 1]),
        node=untouched(room, np.int16),
        parent=untouched(room, np.int32),
        true_cost=untouched(room, np.float64),
        cost=untouched(room, np.float64),
        used=untouched(room * graph.resources, np.float64),
        state=untouched(room * graph.words, np.int64),
        visited_words=words,
        visited=untouched(room * words, np.int64),
        key=untouched(room, np.int64),
        twin=untouched(room, np.int32),
        node_keys=np.random.default_rng(0).integers(1 << 62, size=2 * graph.nodes),
        slots=slots,
        table=np.zeros(slots, np.int32),
    )
    paths.used[: graph.resources] = graph.least[:: graph.nodes]
    return paths
