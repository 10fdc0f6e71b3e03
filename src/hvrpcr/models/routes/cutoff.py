"""The bound at which a node can be closed."""

import math

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.result import PROOF_TOLERANCE
from hvrpcr.problem.run import Run

_MOST_DECIMALS = 6


class Cutoff:
    def __init__(self, arrays: Arrays, run: Run) -> None:
        self._run = run
        self.ceiling = _ceiling(arrays)
        self.step = cost_step(arrays)

    @property
    def value(self) -> float:
        """A node whose bound reaches this has no plan that is cheaper than the best, within the tolerance."""
        return self.for_cost(self._run.cost)

    @property
    def proved_cost(self) -> float:
        """What no plan costs less than, if none is under `value`."""
        cost = self._run.cost
        return cost if self.step > cost * PROOF_TOLERANCE else cost * (1 - 0.6 * PROOF_TOLERANCE)

    def for_cost(self, cost: float) -> float:
        """A node whose bound reaches this has no plan under the cost, if that is one which a plan can have."""
        margin = cost * PROOF_TOLERANCE / 2
        return self.ceiling if math.isinf(cost) else min(cost - max(margin, self.step - margin), self.ceiling)

    def rounded_up(self, bound: float) -> float:
        """The least cost that a plan can have, if none costs less than `bound`."""
        if not self.step:
            return bound
        return max(bound, math.ceil(bound * (1 - PROOF_TOLERANCE / 2) / self.step) * self.step)


def cost_step(arrays: Arrays) -> float:
    """A decimal of which every plan's cost is a multiple, up to rounding error; or 0."""
    types, lengths = arrays.usable, np.unique(arrays.distance[np.isfinite(arrays.distance)])
    costs = np.append(arrays.fixed[types], np.outer(np.unique(arrays.rate[types]), lengths))
    for decimals in range(_MOST_DECIMALS + 1):
        scaled = costs * 10**decimals
        whole = np.rint(scaled)
        if whole.max() < 2**53 and np.all(np.abs(scaled - whole) <= 1e-14 * scaled):
            return float(np.gcd.reduce(whole.astype(np.int64)) / 10**decimals)
    return 0.0


def _ceiling(arrays: Arrays) -> float:
    """More than any plan costs, so a node whose bound reaches it has no plan at all."""
    roads = np.where(np.isfinite(arrays.distance), arrays.distance, 0)
    customers = slice(1, arrays.size + 1)
    longest = roads[customers].max(axis=1).sum() + roads[:, customers].max(axis=0).sum()
    return float(1.01 * (arrays.size * arrays.fixed.max() + arrays.rate.max() * longest)) or 1.0
