"""Sets of customers that a fractional solution seldom enters, for cuts and branches.

Sets come as orders of all customers, [order, step]: each beginning of an order is a set. Nothing here needs to be
exact, as a cut or a branch is valid on any set.
"""

import numpy as np

from hvrpcr.problem.distances import Floats, Ints


def suspect_orders(flow: Floats, fill: Floats) -> Ints:
    """For capacity cuts. `fill` is the share of a vehicle that each node takes; some sets prefer heavy customers."""
    outwards = grown_orders(flow, np.outer([0.001, 1, 4], fill))
    left_over = grown_orders(flow, (flow[0] - fill)[None])[:, ::-1]  # as a set grows from the depot
    return np.vstack([outwards, left_over])


def grown_orders(flow: Floats, preferences: Floats) -> Ints:
    """From every customer and for each row of preferences, add the customer most tied to the set."""
    size = len(flow) - 1
    tie = np.repeat(preferences, size, axis=0)
    rows, order = np.arange(len(tie)), np.empty((len(tie), size), dtype=np.int64)
    tie[:, 0], newest = -np.inf, rows % size + 1
    for step in range(size):
        order[:, step] = newest
        tie += flow[newest]
        tie[rows, newest] = -np.inf
        newest = tie.argmax(axis=1)
    return order


def entries_along(order: Ints, flow: Floats) -> Floats:
    """[order, step] how often the flow enters each set."""
    joined = np.empty_like(order)  # [order, customer - 1] its step
    np.put_along_axis(joined, order - 1, np.arange(order.shape[1]), axis=1)
    ones, others = np.nonzero(np.triu(flow[1:, 1:]))
    inside_from = np.arange(len(order))[:, None] * order.shape[1] + np.maximum(
        joined[:, ones], joined[:, others]
    )
    inside = np.bincount(inside_from.ravel(), np.tile(flow[ones + 1, others + 1], len(order)), order.size)
    return np.cumsum(flow.sum(axis=1)[order] / 2 - inside.reshape(order.shape), axis=1)
