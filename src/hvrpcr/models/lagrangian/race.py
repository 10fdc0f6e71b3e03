"""Where a clock takes the place of the loads, either may give the better q-route bound. Both are tried."""

import math

from hvrpcr.models.lagrangian.bound import QRouteBound
from hvrpcr.models.simple_bound import SimpleBound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_TRIAL_ROUNDS = 2


class Race:
    """After a few rounds each, the better one goes on until it has finished."""

    def __init__(self, arrays: Arrays, cheap: SimpleBound, run: Run) -> None:
        timed = QRouteBound(arrays, cheap, run, timed=True)
        self.bounds = [timed]
        if timed.has_clock:
            self.bounds.append(QRouteBound(arrays, cheap, run))

    @property
    def leader(self) -> QRouteBound:
        return max(self.bounds, key=lambda bound: bound.value)

    @property
    def customer_duals(self) -> Floats:
        return self.leader.customer_duals

    def next_within(self, seconds: float) -> QRouteBound | None:
        """The one whose turn it is, of those that expect to end a round in that time."""
        ready = [bound for bound in self.bounds if not bound.finished and bound.expected_seconds <= seconds]
        return max(ready, key=self._claim, default=None)

    def _claim(self, bound: QRouteBound) -> float:
        # One that has both a clock and the loads has nothing to fear from the other.
        is_on_trial = bound.rounds < _TRIAL_ROUNDS and (bound.has_clock or not self.bounds[0].keeps_loads)
        return math.inf if is_on_trial else bound.value
