"""The part of a customer's dual that pays for the arcs around it, as if routes had no depot and no end.

That is a soft 2-matching, whose duals belief propagation finds at a small part of the cost of one pass over
all loads. From a cruder start, some cycle in a cluster is so profitable that it draws every long route.
"""

import numpy as np

from hvrpcr.models.lagrangian.network import SparseGraph
from hvrpcr.problem.distances import Floats

_SWEEPS = 40
_DAMPING = 0.5
_FAR = 10  # in escapes; a missing road counts as this long
_LEAST_LOG_RATIO = 0.1  # only the leader has more than half of a total


def matching_duals(graph: SparseGraph, cost: Floats, escape: Floats, temperature: float) -> Floats:
    """`cost` is by arc. A customer may also take arcs to nowhere, at its cost in `escape`.

    An arc's message is the logarithm of the weight of all chains that arrive by it.
    """
    cost = np.minimum(cost, _FAR * (escape[graph.source] + escape[graph.target]))
    gain, outside, first = -cost / temperature, -escape / temperature, graph.first[:-1].astype(np.int64)
    message, target = gain / 2, graph.target
    for _ in range(_SWEEPS):
        top = np.maximum.reduceat(message, first)
        leader = np.maximum.reduceat(np.where(message == top[target], np.arange(len(target)), 0), first)
        others = message.copy()
        others[leader] = -np.inf
        rest = np.logaddexp(np.logaddexp.reduceat(others, first), outside)
        total = np.logaddexp(top, rest)
        without = total[target] + np.log1p(-np.exp(np.minimum(others - total[target], -_LEAST_LOG_RATIO)))
        without[leader] = rest
        dual = -np.logaddexp(np.logaddexp.reduceat(message + without, first), outside + total)
        message += _DAMPING * (gain + (without + dual[target])[graph.reverse] - message)
    return np.asarray(temperature * dual)
