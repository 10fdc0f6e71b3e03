"""Turns the proof's LPs into plans: each is rounded to some routes, from which the search cools briefly.

The LP knows which vehicles to use and roughly where, which is what the search is slowest to find.
"""

import threading
from collections.abc import Sequence

import numpy as np

from hvrpcr.heuristics.starts import rounded
from hvrpcr.methods.planning import Planner
from hvrpcr.methods.time_policy import ROUNDED_FROM_SECONDS, rounding_share
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_MOST_FROM_ONE_LP = 8
_NEARLY_WHOLE = 0.1


class LpStarts:
    """Starts the search from each LP that it is given, within a share of the time that falls while it finds nothing."""

    def __init__(self, arrays: Arrays, run: Run, planner: Planner, seed: int) -> None:
        self._arrays, self._run, self._planner = arrays, run, planner
        self._rng, self._busy = np.random.default_rng(seed), threading.Lock()
        self._paid_until = run.elapsed + ROUNDED_FROM_SECONDS
        self._earned, self._fruitless = 0.0, 0

    def __call__(self, routes: Sequence[Tour], weights: Floats) -> None:
        run = self._run
        if not self._busy.acquire(blocking=False):
            return
        try:
            self._earned += rounding_share(self._fruitless) * max(run.elapsed - self._paid_until, 0)
            counts = np.bincount([route.type for route in routes], weights)
            # A fleet with fractions of vehicles tells less, so time is saved for a later LP.
            is_whole = np.abs(counts - np.rint(counts)).max() < _NEARLY_WHOLE
            for _ in range(_MOST_FROM_ONE_LP if is_whole else 1):
                if self._earned <= 0:
                    break
                began, cost = run.elapsed, run.cost
                self._planner.cool_from(rounded(self._arrays, routes, weights, self._rng))
                self._earned -= run.elapsed - began
                self._fruitless = 0 if run.cost < cost else self._fruitless + 1
            self._paid_until = max(self._paid_until, run.elapsed)
        finally:
            self._busy.release()
