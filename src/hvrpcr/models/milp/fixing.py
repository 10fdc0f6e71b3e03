"""Reduced-cost fixing for the strengthened form: finds each x that is 0 in every plan within a cutoff."""

import math
from collections.abc import Iterator

from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.models.milp.strengthening import seniority
from hvrpcr.models.routes.arc_fixing import ArcFixing
from hvrpcr.problem.run import Run

_TIME_SHARE = 0.3
_FIRST_GAP, _WIDENING, _WIDEST_GAP = 0.004, 2, 0.3  # of the bound


class Fixing:
    """Chooses cutoffs, and names the x that each rules out. That also holds once the model has gained rows."""

    def __init__(self, model: Formulation, run: Run, typical_cost: float) -> None:
        self._model, self._run = model, run
        self._routes = ArcFixing(model.exact, run, typical_cost)

    def cutoffs(self) -> Iterator[float]:
        """The best plan's cost; or while there is no plan, ever higher guesses at the optimum. Infinity is last."""
        run, gap, cutoff = self._run, _FIRST_GAP, 0.0
        if math.isinf(run.cost):
            self._routes.raise_bounds(math.inf, _TIME_SHARE * run.remaining)
        bound = self._routes.bound
        while math.isinf(run.cost) and bound and gap < _WIDEST_GAP:
            yield (cutoff := bound * (1 + gap))
            gap *= _WIDENING
        if cutoff < run.cost < math.inf:
            yield run.cost
        yield math.inf

    def unusable(self, cutoff: float) -> frozenset[str]:
        """The names of the x that are 0 in every plan that costs at most `cutoff`."""
        model, routes = self._model, self._routes
        if math.isfinite(cutoff):
            routes.raise_bounds(cutoff, _TIME_SHARE * self._run.remaining)
        if math.isinf(cutoff) or not routes.bound:
            return frozenset()
        usable = {u: routes.usable_arcs(u, seniority(model.exact), cutoff) for u in {v.u for v in model.x}}
        names = frozenset(
            x.name for v, arcs in model.x.items() for arc, x in arcs.items() if not usable[v.u][v.k][arc]
        )
        # A last guard: the best plan must come through.
        plan = self._run.feasible_tours if self._run.cost <= cutoff else ()
        return names if names.isdisjoint(model.values_of(plan)) else frozenset()
