"""Chooses how to split a node: on a number of vehicles, an edge, the entries into a set, or who serves a customer."""

import math
from collections.abc import Sequence

import numpy as np

from hvrpcr.models.routes.capacity_cuts import edge_flows
from hvrpcr.models.routes.customer_sets import entries_along, grown_orders
from hvrpcr.models.routes.kernels.columns import ENTRIES, VEHICLES
from hvrpcr.models.routes.lookahead import MOST_PIVOTS, Lookahead
from hvrpcr.models.routes.master import ZERO, Relaxation, visits
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays

# Every plan keeps one of the two rows.
Branch = tuple[Row, Row]

_FIRST_PIVOTS = 25
_FINALISTS = 5
_SMALLEST_SET = 3


def _type_groups(arrays: Arrays) -> list[list[int]]:
    """All types, all from some size up, all at one depot, and each alone; in that order."""
    smallest_first = sorted(arrays.usable.tolist(), key=lambda vehicle_type: int(arrays.high[vehicle_type]))
    groups = [smallest_first[first:] for first in range(len(smallest_first))]
    if rules := arrays.rules:
        homes = np.unique(rules.home[smallest_first])
        groups += [
            [vehicle_type for vehicle_type in smallest_first if rules.home[vehicle_type] == home]
            for home in homes
        ]
    groups += [[vehicle_type] for vehicle_type in smallest_first]
    return [list(group) for group in dict.fromkeys(map(tuple, groups))]


def count_branches(arrays: Arrays, relaxation: Relaxation, least_fraction: float = ZERO) -> list[Branch]:
    used = np.bincount(relaxation.support.type, relaxation.weights, len(arrays.count))
    branches = []
    for group in _type_groups(arrays):
        count, types = used[group].sum(), frozenset(group)
        if abs(count - round(count)) > least_fraction:
            branches.append(
                (Row(VEHICLES, types, upper=math.floor(count)), Row(VEHICLES, types, lower=math.ceil(count)))
            )
    return branches


def edge_branches(arrays: Arrays, relaxation: Relaxation, most: int) -> list[Branch]:
    """On the edges between customers whose flow is nearest to a half."""
    flow = np.triu(edge_flows(relaxation.support, relaxation.weights, arrays.size))
    flow[0] = 0
    ones, others = np.nonzero((flow > ZERO) & (flow < 1 - ZERO))
    length = np.minimum(arrays.distance[ones, others], arrays.distance[others, ones])
    doubt = np.minimum(flow, 1 - flow)[ones, others] * (1 + 0.5 * length / (length.max(initial=0) or 1))
    pairs = (frozenset((int(ones[edge]), int(others[edge]))) for edge in np.argsort(-doubt)[:most])
    return [(Row(ENTRIES, pair, lower=2), Row(ENTRIES, pair, upper=1)) for pair in pairs]


def set_branches(arrays: Arrays, relaxation: Relaxation, most: int) -> list[Branch]:
    """On how often a set of customers is entered (Augerat et al., 1995). A cluster's edges replace each other."""
    if not most or arrays.size < _SMALLEST_SET:
        return []
    flow = edge_flows(relaxation.support, relaxation.weights, arrays.size)
    order = grown_orders(flow, np.zeros((1, arrays.size + 1)))
    entries = entries_along(order, flow)
    doubt = np.abs(entries - np.rint(entries))
    promise = np.where(doubt > 0.1, doubt * np.arange(arrays.size) ** 0.25 / np.maximum(entries, ZERO), 0)
    promise[:, : _SMALLEST_SET - 1] = 0
    steps = promise.argmax(axis=1)
    branches: dict[frozenset[int], Branch] = {}
    for seed in np.argsort(-promise.max(axis=1)):
        if len(branches) < most and promise[seed, steps[seed]]:
            row, times = (
                Row(ENTRIES, frozenset(order[seed, : steps[seed] + 1].tolist())),
                entries[seed, steps[seed]],
            )
            if all(len(row.members ^ other) > len(other) / 3 for other in branches):
                branches[row.members] = (
                    row._replace(upper=math.floor(times)),
                    row._replace(lower=math.ceil(times)),
                )
    return list(branches.values())


def assignment_branches(arrays: Arrays, relaxation: Relaxation, most: int) -> list[Branch]:
    """On whether a group of types serves a customer (Pessoa, Sadykov and Uchoa, 2018)."""
    types = np.arange(len(arrays.count))
    groups = np.array([np.isin(types, group) for group in _type_groups(arrays)], dtype=np.int64)
    served = (groups[:, relaxation.support.type] * relaxation.weights) @ visits(
        relaxation.support, arrays.size
    )
    doubt = np.minimum(served, 1 - served)[:, 1:]
    importance = doubt.max(axis=0) * (1 + arrays.demand[1:] / (arrays.demand.max() or 1))
    branches = []
    for customer in np.argsort(-importance)[:most].tolist():
        if doubt[:, customer].max() > ZERO:
            row = Row(
                ENTRIES,
                frozenset([customer + 1]),
                weights=tuple(groups[doubt[:, customer].argmax()].tolist()),
            )
            branches.append((row._replace(upper=0), row._replace(lower=1)))
    return branches


def strongest(lookahead: Lookahead, branches: Sequence[Branch]) -> tuple[Branch, float]:
    """Strong branching in two phases (Røpke, 2012): the best branch, and its lift as a share of the gap."""
    counts = [branch for branch in branches if branch[0].family == VEHICLES]
    others = [branch for branch in branches if branch[0].family != VEHICLES]
    if len(others) > _FINALISTS:
        others = [
            others[best] for best in np.argsort(-_scores(lookahead, others, _FIRST_PIVOTS))[:_FINALISTS]
        ]
    scores = _scores(lookahead, counts + others, MOST_PIVOTS)
    return (counts + others)[scores.argmax()], float(scores.max())


def _scores(lookahead: Lookahead, branches: Sequence[Branch], pivots: int) -> np.ndarray:
    """A branch on a count gets credit even if one child does not rise: that child's other counts then bind."""
    floor = np.array([0.1 if branch[0].family == VEHICLES else 0.002 for branch in branches])
    lifts = lookahead.lifts([row for branch in branches for row in branch], pivots).reshape(-1, 2)
    scores: np.ndarray = np.sqrt((lifts + floor[:, None]).prod(axis=1)) - floor / 2
    return scores
