"""Shortest paths from one node, since a detour can be shorter than the direct arc."""

from collections.abc import Callable

import numpy as np

from hvrpcr.problem.distances import Floats


def shortest_paths(direct: Floats, onward: Callable[[int], Floats]) -> Floats:
    """Dijkstra's method. `direct` has the arcs from the source, and `onward` gives those from any node."""
    length, settled = direct.copy(), np.zeros(len(direct), dtype=bool)
    for _ in range(len(length)):
        nearest = int(np.where(settled, np.inf, length).argmin())
        settled[nearest] = True
        np.minimum(length, length[nearest] + onward(nearest), out=length)
    return length
