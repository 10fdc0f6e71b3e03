"""Where a clock takes the place of the loads, either may give the better q-route bound. Both are tried."""

import math

from hvrpcr.models.lagrangian.bound import QRouteBound
from hvrpcr.models.simple_bound import SimpleBound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_TRIAL_ROUNDS = 2
_CLOSE = 0.95  # of the better bound


class Race:
    """After a few rounds each, the better one goes on. The other follows only if it is close."""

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
        hopeful = [bound for bound in ready if self._is_on_trial(bound) or self._is_close(bound)]
        return max(
            hopeful, key=lambda bound: math.inf if self._is_on_trial(bound) else bound.value, default=None
        )

    def _is_on_trial(self, bound: QRouteBound) -> bool:
        """One that has both a clock and the loads needs no rival, once it has had its own trial."""
        first = self.bounds[0]
        return bound.rounds < _TRIAL_ROUNDS and not (first.keeps_loads and first.rounds >= _TRIAL_ROUNDS)

    def _is_close(self, bound: QRouteBound) -> bool:
        return bound is self.leader or bound.value > _CLOSE * self.leader.value
