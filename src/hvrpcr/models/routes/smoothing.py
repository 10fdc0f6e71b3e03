"""Dual smoothing (Wentges, 1997): routes are priced between the LP's duals and the best point so far.

It only chooses where to price. Any point gives a valid bound.
"""

import math

import numpy as np

from hvrpcr.models.routes.pricing import Priced
from hvrpcr.models.routes.rows import Prices, lagrangian_bound
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_FIRST, _MOST = 0.7, 0.9  # the centre's weight
_LESS, _MORE = 0.8, 0.3


class Smoothing:
    """The weight falls while the LP's duals lead to better points, and rises when they do not (Pessoa et al., 2018)."""

    def __init__(self, centre: Floats | None, run: Run) -> None:
        self.centre, self._run = centre, run
        self.is_on = centre is not None
        self._weight = _FIRST
        self._at_centre: tuple[Prices, Floats] | None = None  # with each type's least reduced cost so far

    def point(self, duals: Floats) -> Floats:
        if self.centre is None or not self.is_on:
            return duals
        return self._weight * self.centre + (1 - self._weight) * duals if self._at_centre else self.centre

    def learn(self, point: Floats, prices: Prices, found: Priced, by_type: Ints, vehicles: int) -> float:
        """Take the point as the centre if it seems better, and return the bound that the centre seems to give."""
        merit, to_beat = lagrangian_bound(prices, found.lowest, by_type, vehicles), -math.inf
        if self._at_centre:  # heuristic pricing may have missed these routes there
            then, lowest = self._at_centre
            np.minimum.at(lowest, found.columns.type, then.reduced_costs(found.columns, self._run))
            to_beat = lagrangian_bound(then, lowest, by_type, vehicles)
            if self.is_on:
                self._weight += (
                    _MORE * (_MOST - self._weight) if merit <= to_beat else (_LESS - 1) * self._weight
                )
        if merit > to_beat:
            self.centre, self._at_centre = point, (prices, found.lowest.copy())
        return max(merit, to_beat)
