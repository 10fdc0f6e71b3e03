"""Chooses how to split a node: on a number of vehicles, or on an edge between two customers."""

import math
from collections.abc import Sequence

import numpy as np

from hvrpcr.models.routes.cuts import edge_flows
from hvrpcr.models.routes.kernels.columns import ENTRIES, VEHICLES
from hvrpcr.models.routes.master import ZERO, Master, Relaxation
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays

# Every plan keeps one of the two rows.
Branch = tuple[Row, Row]


def count_branches(arrays: Arrays, relaxation: Relaxation, least_fraction: float = ZERO) -> list[Branch]:
    """On all vehicles, on all from some size up, and on each type; in that order."""
    smallest_first = sorted(arrays.usable.tolist(), key=lambda kind: int(arrays.high[kind]))
    groups = [smallest_first[first:] for first in range(len(smallest_first))]
    groups += [[kind] for kind in smallest_first[:-1]]
    used = np.bincount(relaxation.support.kind, relaxation.weights, len(arrays.count))
    branches = []
    for group in groups:
        count, kinds = used[group].sum(), frozenset(group)
        if abs(count - round(count)) > least_fraction:
            branches.append(
                (Row(VEHICLES, kinds, upper=math.floor(count)), Row(VEHICLES, kinds, lower=math.ceil(count)))
            )
    return branches


def edge_branches(arrays: Arrays, relaxation: Relaxation, most: int) -> list[Branch]:
    """On the edges whose flow is nearest to a half."""
    flow = np.triu(edge_flows(relaxation, arrays.size))
    flow[0] = 0
    ones, others = np.nonzero((flow > ZERO) & (flow < 1 - ZERO))
    length = 2 * np.minimum(arrays.distance[ones, others], arrays.distance[others, ones])
    doubt = np.minimum(flow, 1 - flow)[ones, others] * (1 + 0.5 * length / (length.max(initial=0) or 1))
    pairs = (frozenset((int(ones[edge]), int(others[edge]))) for edge in np.argsort(-doubt)[:most])
    return [(Row(ENTRIES, pair, lower=2), Row(ENTRIES, pair, upper=1)) for pair in pairs]


def strongest(
    master: Master, objective: float, gap: float, branches: Sequence[Branch]
) -> tuple[Branch, float]:
    """The branch that lifts its two children most, judged without new columns, and that lift as a share of the gap.

    A branch on a count gets credit even if one child does not rise: that child's other counts then bind.
    """
    gap = max(gap, 1e-9 * master.typical_cost)
    best, best_score = branches[0], 0.0
    for branch in branches:
        floor = 0.1 if branch[0].family == VEHICLES else 0.002
        lifts = [min(max((master.objective_with(row) - objective) / gap, 0), 1) + floor for row in branch]
        if (score := math.sqrt(lifts[0] * lifts[1]) - floor / 2) > best_score:
            best, best_score = branch, score
        if best_score > 0.7:
            break
    return best, best_score
