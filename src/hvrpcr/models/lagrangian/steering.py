"""Maximises the smoothed dual: by a step of its own for each row while far off, and then by L-BFGS.

Flows are exponential in the duals, so the dual falls off like a cliff. Far from the top, one cluster's cliff
would hold back a common step for all the rest.
"""

import numpy as np

from hvrpcr.models.lagrangian.ascent import ascend
from hvrpcr.models.lagrangian.rows import Duals
from hvrpcr.models.lagrangian.smoothing import Estimate, SmoothedDual
from hvrpcr.problem.distances import Floats

_NEAR, _BALANCED = 0.15, 0.015  # imbalances at which the own steps end, and L-BFGS
# Steps are in temperatures, for each unit of log(need / flow).
_FLEET_STEP, _CUT_STEP, _NEIGHBOUR_STEP, _LONGEST_STEP = 0.1, 0.3, 0.3, 0.5
_GROWTH, _SHRINKAGE, _MOMENTUM = 1.1, 0.5, 0.6
_LOG_RANGE = (-6, 3)
_TINY = 1e-9
_LEAK = 3  # the weight of moving all duals alike, beside moving neighbours apart


class Steering:
    def __init__(self, dual: SmoothedDual) -> None:
        self._dual, self._size = dual, len(dual.rows.share)
        sets = dual.rows.sets
        # Cuts that share customers pull the same way, so each should move less.
        self._overlap = sets @ sets.sum(axis=0) / sets.sum(axis=1)
        self._lowest = np.where(np.arange(len(dual.needs)) < self._size, -np.inf, 0)

    def maximise(self, start: Duals, evaluations: int) -> Estimate:
        here, spent = self._approach(self._dual.estimate(np.concatenate(start)), evaluations)
        return ascend(
            self._dual.estimate, self._precondition, here, self._lowest, evaluations - spent, _is_top
        )

    def _approach(self, here: Estimate, evaluations: int) -> tuple[Estimate, int]:
        """As in Rprop, a row's step grows while its error keeps its sign, and shrinks when that turns."""
        dual, size = self._dual, self._size
        fleet_steps = np.full(len(dual.rows.fleet), _FLEET_STEP)
        step = np.concatenate([np.full(size, 1 / dual.stops), fleet_steps, _CUT_STEP / self._overlap])
        move = earlier_error = np.zeros(len(step))
        for spent in range(evaluations):
            if here.imbalance < _NEAR:
                return here, spent
            ratio = np.abs((dual.needs - here.gradient) / dual.needs)
            error = np.clip(-np.sign(dual.needs) * np.log(ratio + _TINY), *_LOG_RANGE)
            error[(here.point <= self._lowest) & (error < 0)] = 0
            step *= np.select(
                [error * earlier_error > 0, error * earlier_error < 0], [_GROWTH, _SHRINKAGE], 1
            )
            step, earlier_error = np.minimum(step, _LONGEST_STEP), error
            move = step * error + _MOMENTUM * move * (move * error > 0)
            busier = np.maximum(here.visits[dual.graph.source], here.visits[dual.graph.target])
            move[:size] += _NEIGHBOUR_STEP * self._laplacian(here, busier + _TINY, error)
            here = dual.estimate(np.maximum(here.point + dual.temperature * move, self._lowest))
        return here, evaluations

    def _precondition(self, at: Estimate, vector: Floats) -> Floats:
        """Customers on the same routes move the same flows. The flow's Laplacian roughly undoes that."""
        dual, size = self._dual, self._size
        visits = np.maximum(at.visits, 1)
        customers = self._laplacian(at, visits[dual.graph.source] * visits[dual.graph.target], vector)
        customers += _LEAK * vector[:size] / (dual.stops * visits)
        routes_counted = np.abs(dual.needs[size:]) * np.append(np.ones(len(at.duals.fleet)), self._overlap)
        return dual.temperature * np.append(customers, vector[size:] / routes_counted)

    def _laplacian(self, at: Estimate, divisor: Floats, values: Floats) -> Floats:
        """[customer] how far its value is above those of the customers that its routes pass next."""
        graph = self._dual.graph
        link = (at.arc_flow + at.arc_flow[graph.reverse]) / (2 * divisor)
        excess = link * (values[graph.target] - values[graph.source])
        return np.asarray(np.bincount(graph.target, excess, self._size), dtype=np.float64)


def _is_top(estimate: Estimate) -> bool:
    return estimate.imbalance < _BALANCED and bool(np.all(estimate.gradient < _NEAR))
