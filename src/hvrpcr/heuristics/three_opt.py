"""Complete 3-opt within each route, on NumPy alone. Routes of equal length are improved together.

Cutting three arcs leaves a head, two inner segments B and C, and a tail. The inner segments can be put
back in either order and direction. On asymmetric distances each result can also be driven backwards.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

# A pass takes time in the cube of a route's length, and memory in its square.
LONGEST_ROUTE = 1500
_CELLS_AT_ONCE = 200_000
# Columns: C comes before B; B is reversed; C is reversed.
_RECONNECTIONS = np.array(list(product((False, True), repeat=3)))


def three_opt(arrays: Arrays, tours: Sequence[Tour], run: Run) -> list[Tour]:
    """Reorder each tour until no exchange of three arcs shortens it, or the time is up.

    An exchange that would make a tour break a rule is passed over.
    """
    symmetric = arrays.metric.symmetric and (not arrays.rules or bool(arrays.rules.returns.all()))
    by_length = defaultdict(list)
    for index, tour in enumerate(tours):
        by_length[len(tour.stops)].append(index)
    improved = list(tours)
    for length, indices in sorted(by_length.items()):
        if length > LONGEST_ROUTE:
            run.notes.append(f"Routes of more than {LONGEST_ROUTE} stops were left without 3-opt.")
            break
        batch_size = max(1, _CELLS_AT_ONCE // (length + 2) ** 2)
        for first in range(0, len(indices), batch_size):
            batch = indices[first : first + batch_size]
            paths = np.array([(0, *tours[index].stops, 0) for index in batch])
            types = np.array([tours[index].type for index in batch])
            finished = _improve(arrays, paths, types, symmetric, run)
            for index, path in zip(batch, paths[:, 1:-1].tolist(), strict=True):
                improved[index] = Tour(tours[index].type, tuple(path))
            if not finished:
                run.notes.append("3-opt was stopped early, so some routes may not be 3-optimal.")
                return improved
    return improved


def _distances(arrays: Arrays, paths: Ints, types: Ints) -> Floats:
    """[route, from, to] by position, not by node. A missing road is longer than any route."""
    if not (rules := arrays.rules):
        return arrays.metric.between(paths[:, :, None], paths[:, None, :])
    nodes = np.where(paths == 0, rules.home[types, None], paths)
    distance = arrays.metric.between(nodes[:, :, None], nodes[:, None, :])
    distance[~rules.returns[types], :, :: paths.shape[1] - 1] = 0
    roads = np.isfinite(distance)
    return np.where(roads, distance, distance[roads].max() * paths.shape[1] + 1)


def _fit(arrays: Arrays, paths: Ints, types: Ints) -> NDArray[np.bool_]:
    stops = map(tuple, paths[:, 1:-1].tolist())
    return np.array([arrays.fits(tour) for tour in map(Tour, types.tolist(), stops)], bool)


def _improve(arrays: Arrays, paths: Ints, types: Ints, symmetric: bool, run: Run) -> bool:
    """Improve `paths` in place, and tell whether all are now 3-optimal."""
    stops = paths.shape[1] - 2
    distance = _distances(arrays, paths, types)
    # A shorter order can break no rule but one on time.
    guarded = (
        _fit(arrays, paths, types) if arrays.rules and arrays.rules.timing else np.zeros(len(paths), bool)
    )
    active = np.arange(len(paths))
    while len(active):
        changed = np.zeros(len(paths), dtype=bool)
        for cut, backwards in product(range(stops - 1), (False,) if symmetric else (False, True)):
            if run.expired:
                return False
            view = distance[active]
            length = np.trace(view, offset=1, axis1=1, axis2=2)
            best, moves = _best_exchanges(view.transpose(0, 2, 1) if backwards else view, cut)
            better = best < length * (1 - 1e-12)
            if better.any():
                order = _new_order(stops + 2, cut, moves[better])[:, :: -1 if backwards else 1]
                rows = active[better]
                reordered, kept = np.take_along_axis(paths[rows], order, axis=1), ~guarded[rows]
                kept[guarded[rows]] = _fit(arrays, reordered[~kept], types[rows][~kept])
                rows, order = rows[kept], order[kept]
                paths[rows] = reordered[kept]
                distance[rows] = distance[rows[:, None, None], order[:, :, None], order[:, None, :]]
                changed[rows] = True
        active = np.flatnonzero(changed)
    return True


def _best_exchanges(distance: Floats, cut: int) -> tuple[Floats, Ints]:
    """For each route, the least length with the first cut after position `cut`, and the move that gives it.

    B covers positions cut+1..j and C covers j+1..k. A move is (reconnection, j, k).
    """
    routes, size = distance.shape[:2]
    ahead, behind = np.zeros((2, routes, size))
    ahead[:, 1:] = np.diagonal(distance, 1, 1, 2).cumsum(axis=1)
    behind[:, 1:] = np.diagonal(distance, -1, 1, 2).cumsum(axis=1)
    j, k = np.triu_indices(size - cut - 2, 1)
    j, k, first = j + cut + 1, k + cut + 1, np.array([cut + 1])
    outside = ahead[:, [cut]] + ahead[:, [-1]] - ahead[:, k + 1]
    flat = distance.reshape(routes, -1)

    def both_ways(start: Ints, end: Ints) -> list[tuple[Ints, Ints, Floats]]:
        return [
            (start, end, ahead[:, end] - ahead[:, start]),
            (end, start, behind[:, end] - behind[:, start]),
        ]

    b, c = both_ways(first, j), both_ways(j + 1, k)
    lengths = np.empty((routes, len(_RECONNECTIONS), len(j)))
    for index, (swap, flip_b, flip_c) in enumerate(_RECONNECTIONS.tolist()):
        one, two = (c[flip_c], b[flip_b]) if swap else (b[flip_b], c[flip_c])
        links = (
            flat[:, cut * size + one[0]] + flat[:, one[1] * size + two[0]] + flat[:, two[1] * size + k + 1]
        )
        lengths[:, index] = outside + one[2] + two[2] + links
    choice = lengths.reshape(routes, -1).argmin(axis=1)
    reconnection, pair = np.divmod(choice, len(j))
    return lengths[np.arange(routes), reconnection, pair], np.column_stack([reconnection, j[pair], k[pair]])


def _new_order(size: int, cut: int, moves: Ints) -> Ints:
    """For each move, the old positions in their new order."""
    swap, flip_b, flip_c = _RECONNECTIONS[moves[:, 0]].T[:, :, None]
    j, k = moves[:, [1]], moves[:, [2]]
    old = np.arange(size)
    new_in_b = np.where(flip_b, cut + 1 + j - old, old) + swap * (k - j)
    new_in_c = np.where(flip_c, j + 1 + k - old, old) - swap * (j - cut)
    new = np.where((old <= cut) | (old > k), old, np.where(old <= j, new_in_b, new_in_c))
    return np.argsort(new, axis=1)
