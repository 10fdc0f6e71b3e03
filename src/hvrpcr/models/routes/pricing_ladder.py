"""How hard column generation looks for routes. It only chooses where to look, so no bound rests on it."""

from hvrpcr.models.routes.pricing import Priced, Pricer
from hvrpcr.models.routes.smoothing import Smoothing
from hvrpcr.problem.distances import Ints

_LIVELY = 0.1  # of the most negative reduced cost


class PricingLadder:
    """Pricing starts on the cheapest rung, climbs when it finds nothing, and starts again when it does.

    The cheapest is heuristic, at smoothed duals, for the `active` types. Next come the LP's own duals.
    The top is exact pricing if a bound is wanted, and heuristic pricing of all types if not.
    """

    def __init__(self, pricer: Pricer, types: Ints, smoothing: Smoothing, *, wants_bound: bool) -> None:
        self._types, self._smoothing, self._wants_bound = types, smoothing, wants_bound
        self._always_exact = not pricer.exact_effort
        self.exact, self.active = self._always_exact, types

    def skipped_types(self, found: Priced) -> bool:
        return not found.is_exact and len(self.active) < len(self._types)

    def move_on(self, found: Priced, *, added: bool, spent: bool) -> bool:
        """Choose the next rung, or return False at the top. `spent`: heuristic pricing has little more to give."""
        skipped, lowest = self.skipped_types(found), found.lowest[self._types]
        # Types that have little to give rest until the others have no more.
        self.active = self._types[lowest <= _LIVELY * lowest.min(initial=0)]
        worth_repeating = found.is_exact or not spent
        if worth_repeating and added:
            self.exact, self._smoothing.is_on = self._always_exact, not self._always_exact
        elif worth_repeating and self._smoothing.is_on:
            self._smoothing.is_on = False
        elif self._wants_bound and not found.is_exact:
            self.exact, self._smoothing.is_on = True, False
        elif skipped:
            self.active = self._types
        else:
            return False
        return True
