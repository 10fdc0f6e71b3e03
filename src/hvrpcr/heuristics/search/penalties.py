"""The price of breaking each rule, steered so that the search stays near the edge of the feasible plans."""

import numpy as np

from hvrpcr.heuristics.search.kernels.state import FAULTS, LATE, OVERLOAD, TOO_FAR, UNDERLOAD
from hvrpcr.problem.distances import Floats

# The share of the iterations in which the plan should have each fault.
_SHARES = np.full(FAULTS, 0.2)
_SHARES[[OVERLOAD, UNDERLOAD, TOO_FAR, LATE]] = 0.35, 0.5, 0.4, 0.4
_SHARES_IF_LARGE = _SHARES.copy()
_SHARES_IF_LARGE[[OVERLOAD, UNDERLOAD]] = 0.65, 0.4
_STEP, _STEP_UNTIL_FEASIBLE = 0.4, 1.5
_SMALL = 100  # customers
_FIRST, _LEAST, _MOST = 30, 0.3, 1e12  # in typical arcs for a typical amount


class Penalties:
    """Changes `weights` in place."""

    def __init__(self, weights: Floats, units: Floats, customers: int, is_large: bool) -> None:
        self._weights, self._units = weights, units
        weights[:] = _FIRST * units
        self._met_feasible = False
        # A large plan answers slowly to a change of weight, and would be oversteered.
        self._step = _STEP * min(1.0, _SMALL / customers) ** 0.5
        self._shares = _SHARES_IF_LARGE if is_large else _SHARES

    def steer(self, shares: Floats, feasible: bool, leeway: float) -> None:
        """`shares` has, for each fault, how often the plan had it of late; `feasible`, whether some plan had none.

        `leeway`, up to 1, scales the shares that are aimed at.
        """
        self._met_feasible |= feasible
        steered = self._weights * np.exp(
            (self._step if self._met_feasible else _STEP_UNTIL_FEASIBLE) * (shares - leeway * self._shares)
        )
        self._weights[:] = np.minimum(np.maximum(steered, _LEAST * self._units), _MOST * self._units)

    def restart(self) -> None:
        """Weights at their limit have frozen the search in a plan that it cannot mend."""
        if np.any(self._weights >= _MOST * self._units):
            self._weights[:] = _FIRST * self._units
