"""Lists every route of a small instance with no further rules, by Held and Karp's recursion over sets of customers.

It needs no compiled code, so a first run need not wait for any.
"""

import numpy as np

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.run import Run

_MOST_CUSTOMERS, _MOST_SETS, _MOST_SETS_TIMES_TYPES = 22, 150_000, 1_000_000


def servable_sets(arrays: Arrays) -> list[Ints] | None:
    """For each number of stops, the sets that are not too heavy, as sorted bits. None if this is not the way."""
    if arrays.rules or arrays.size > _MOST_CUSTOMERS or not len(arrays.usable):
        return None
    bits, room = 1 << np.arange(arrays.size), arrays.high[arrays.usable].max()
    layers: list[Ints] = []
    sets = loads = np.zeros(1, np.int64)
    while len(layers) < arrays.max_stops:
        # A set grows only by a later customer than any of its own, so each is made once.
        added, grown = np.nonzero((sets < bits[:, None]) & (loads + arrays.demand[1:, None] <= room))
        if not len(added):
            break
        sets, loads = sets[grown] | bits[added], loads[grown] + arrays.demand[1:][added]
        layers.append(sets)
        if sum(map(len, layers)) > min(_MOST_SETS, _MOST_SETS_TIMES_TYPES / len(arrays.usable)):
            return None
    return layers


def routes_of(arrays: Arrays, layers: list[Ints], run: Run) -> Columns:
    """Each set in its shortest order, on each type that is worth using for it."""
    parts = [Columns.of(arrays, ())]
    for orders in _shortest_orders(arrays, layers, run):
        for vehicle_type in arrays.usable.tolist():
            loads = arrays.demand[orders].sum(axis=1)
            fitting = orders[(arrays.low[vehicle_type] <= loads) & (loads <= arrays.high[vehicle_type])]
            parts.append(Columns.priced(arrays, fitting, vehicle_type).worth_keeping(arrays))
    return Columns.joined(parts)


def _shortest_orders(arrays: Arrays, layers: list[Ints], run: Run) -> list[Stops]:
    """Without further rules no road is missing, and all types agree on the best order."""
    size, distance, orders = arrays.size, arrays.distance, []
    # By set and last node, the shortest path from the depot and its stops. At first there is only the empty one.
    sets, length = np.zeros(1, np.int64), np.append(0, np.full(size, np.inf))[None]
    paths = np.zeros((1, size + 1, 0), np.int8)
    for stops, larger in enumerate(layers):
        longer = np.full((len(larger), size + 1), np.inf)
        onward = np.zeros((len(larger), size + 1, stops + 1), np.int8)
        for last in range(1, size + 1):
            run.check_time()
            rows = np.flatnonzero(larger >> (last - 1) & 1)
            before = np.searchsorted(sets, larger[rows] ^ 1 << (last - 1))
            ways = length[before] + distance[:, last]
            longer[rows, last] = ways.min(axis=1)
            onward[rows, last, :-1], onward[rows, last, -1] = paths[before, ways.argmin(axis=1)], last
        sets, length, paths = larger, longer, onward
        best = paths[np.arange(len(sets)), (length + distance[:, 0]).argmin(axis=1)]
        orders.append(np.pad(best, ((0, 0), (0, 1))).astype(np.int16))
    return orders
