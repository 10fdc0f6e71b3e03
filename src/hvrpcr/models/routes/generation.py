"""Column generation, and the Lagrangian bound that makes it safe to stop at any time."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hvrpcr.models.routes.boxstep import Boxstep
from hvrpcr.models.routes.kernels.columns import SUBSET
from hvrpcr.models.routes.master import Master, Relaxation, SolverTrouble
from hvrpcr.models.routes.pricing import Priced, Pricer, PricingTooHard
from hvrpcr.models.routes.pricing_ladder import PricingLadder
from hvrpcr.models.routes.rows import Prices, Row, RowTable, lagrangian_bound
from hvrpcr.models.routes.smoothing import Smoothing
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_NEGLIGIBLE = 2e-12  # as a share of a plan's cost; just above the LP's own tolerance
_WORTH_HEURISTIC = 0.15  # of the violation that the last exact pricing found
_IN_USE = 2e-5  # of a plan's cost; a cut with a larger dual at the centre stays
_MOST_COLUMNS_PER_ROW = 5
_HIGHEST_ARTIFICIAL_COST = 1e7  # times a plan's cost
_SECONDS_BETWEEN_BOUNDS, _PRICINGS_BETWEEN_BOUNDS = 3, 8  # whichever is longer
# The share of the gap that more columns might still close when generation ends: exactly, and roughly.
_LEFT_UNPRICED, _LEFT_BY_ESTIMATE = 0.04, 0.1


class Proved(NamedTuple):
    """`bound` holds for every plan at this node that is cheaper than the cutoff, and comes from `duals`."""

    duals: Floats
    prices: Prices
    bound: float
    types: Ints


def bound_at(table: RowTable, duals: Floats, pricer: Pricer, cutoff: float) -> Proved:
    """From one exact pricing."""
    by_type, total = table.most_vehicles(cutoff)
    prices, types = table.prices(duals), np.flatnonzero(by_type > 0)
    lowest = pricer.price(prices, types, pricer.exact_effort).lowest
    return Proved(duals, prices, lagrangian_bound(prices, lowest, by_type, total), types)


class ColumnGeneration:
    """`centre` has the best duals so far."""

    def __init__(
        self, master: Master, run: Run, guess: Floats | None, on_bound: Callable[[float, Prices], None]
    ) -> None:
        self.master, self._run, self._on_bound = master, run, on_bound
        self.centre = guess
        self.pricing_seconds = 0.0  # of the last exact pricing
        self._next_bound = run.elapsed + _SECONDS_BETWEEN_BOUNDS

    def roughly(self, pricer: Pricer, cutoff: float) -> Relaxation:
        """Add columns until heuristic pricing finds none that matters."""
        return self._generate(pricer, cutoff, exactly=False)[0]

    def in_boxes(self, pricer: Pricer, cutoff: float) -> None:
        """Move the centre to nearly the best duals, and add the columns that it takes to show that."""
        master = self.master
        if self.centre is None:
            return
        by_type, total = master.table.most_vehicles(cutoff)
        types = np.flatnonzero(by_type > 0)

        def price(prices: Prices, effort: int) -> Priced:
            found = (
                self._price_exactly(pricer, prices, types)
                if effort
                else self._price_quickly(pricer, prices, types, types)
            )
            if found.is_exact:
                self._on_bound(lagrangian_bound(prices, found.lowest, by_type, total), prices)
            return found

        box = Boxstep(master.table, master.columns, self.centre, price, self._run)
        try:
            with suppress(SolverTrouble):
                box.converge(pricer.exact_effort, cutoff)
        finally:
            self.centre = box.centre
            master.add_columns(box.columns)

    def exactly(self, pricer: Pricer, cutoff: float) -> tuple[Relaxation, Proved]:
        """Add columns until none that matters is missing, or the bound reaches `cutoff`."""
        relaxation, best = self._generate(pricer, cutoff, exactly=True)
        assert best is not None
        self.centre = best.duals
        return relaxation, best

    def revise(self, relaxation: Relaxation, pricer: Pricer, cuts: Sequence[Row]) -> None:
        """Swap the cuts that the relaxation does not need for new ones, and drop the columns that the pricer bars."""
        master = self.master
        point = relaxation.duals if self.centre is None else self.centre
        per_customer, per_row = np.split(point, [len(point) - len(master.table.rows)])
        duals, self.centre = dict(zip(master.table.rows, per_row, strict=True)), None
        master.drop_idle_cuts(relaxation, in_use=np.abs(per_row) > _IN_USE * master.typical_cost)
        widened = {cut.members: cut for cut in cuts if cut.family == SUBSET}
        replaced = [row for row in master.table.rows if row.family == SUBSET and row.members in widened]
        duals |= {widened[row.members]: duals[row] for row in replaced}
        master.drop_rows(replaced)
        master.keep_columns(pricer.admits(master.columns))
        master.add_rows(cuts)
        if pricer.exact_effort:
            self.centre = np.append(per_customer, [duals.get(row, 0.0) for row in master.table.rows])

    def _generate(self, pricer: Pricer, cutoff: float, exactly: bool) -> tuple[Relaxation, Proved | None]:
        """Heuristic pricing runs until it has little to add, beside the gap or beside what exact pricing last saw."""
        master, run = self.master, self._run
        by_type, total = master.table.most_vehicles(cutoff)
        types = np.flatnonzero(by_type > 0)
        smoothing = Smoothing(self.centre if pricer.exact_effort else None, run)
        ladder = PricingLadder(pricer, types, smoothing, wants_bound=exactly)
        best, unseen, relaxation = None, 0.0, master.solve()
        while True:
            run.check_time()
            slack = _slack(relaxation, cutoff, _LEFT_UNPRICED if exactly else _LEFT_BY_ESTIMATE)
            point = smoothing.point(relaxation.duals)
            if ladder.exact and pricer.exact_effort and not smoothing.is_on:
                point = _shrunk(point, relaxation, cutoff, slack)
            prices = master.table.prices(point)
            found = (
                self._price_exactly(pricer, prices, types)
                if ladder.exact
                else self._price_quickly(pricer, prices, types, ladder.active)
            )
            bound = lagrangian_bound(prices, found.lowest, by_type, total)
            if found.is_exact and (best is None or bound > best.bound):
                best = Proved(point, prices, bound, types)
                self._on_bound(bound, prices)
            if best and (best.bound >= cutoff or relaxation.objective - best.bound < slack):
                return relaxation, best
            # The bound must allow for any number of vehicles; the LP's own number is a better guide.
            vehicles = min(total, int(relaxation.weights.sum()) + 1)
            merit = smoothing.learn(point, prices, found, by_type, vehicles)
            self.centre = smoothing.centre
            if found.is_exact:
                unseen = relaxation.objective - merit
            spent = merit >= cutoff or relaxation.objective - merit < max(slack, _WORTH_HEURISTIC * unseen)
            if spent and not exactly and not ladder.skipped_types(found):
                return relaxation, best
            reduced = master.table.prices(relaxation.duals).reduced_costs(found.columns, run)
            if added := master.add_columns(found.columns[reduced < -_NEGLIGIBLE * master.typical_cost]):
                relaxation = self._solved_anew()
            if not ladder.move_on(found, added=added > 0, spent=spent):
                if not (found.is_exact and relaxation.shortfall > 1e-9 and self._can_raise_artificial_cost()):
                    return relaxation, best
                master.raise_artificial_cost()
                relaxation = master.solve()

    def _solved_anew(self) -> Relaxation:
        master, relaxation = self.master, self.master.solve()
        if len(master.columns) > _MOST_COLUMNS_PER_ROW * len(relaxation.duals) + 500:
            master.keep_cheapest_columns(relaxation.duals, _MOST_COLUMNS_PER_ROW * len(relaxation.duals) // 2)
        return relaxation

    def _can_raise_artificial_cost(self) -> bool:
        return self.master.artificial_cost < _HIGHEST_ARTIFICIAL_COST * self.master.typical_cost

    def _price_exactly(self, pricer: Pricer, prices: Prices, types: Ints) -> Priced:
        run, started = self._run, self._run.elapsed
        found = pricer.price(prices, types, pricer.exact_effort)
        self.pricing_seconds = run.elapsed - started
        self._next_bound = run.elapsed + max(
            _SECONDS_BETWEEN_BOUNDS, _PRICINGS_BETWEEN_BOUNDS * self.pricing_seconds
        )
        return found

    def _price_quickly(self, pricer: Pricer, prices: Prices, types: Ints, active: Ints) -> Priced:
        """For the active types. But a long generation proves a bound now and then, in case it never finishes."""
        run = self._run
        if run.elapsed > self._next_bound:
            try:
                return self._price_exactly(pricer, prices, types)
            except PricingTooHard:
                self._next_bound = 2 * run.elapsed
        found, known = pricer.price(prices, active, 0), self.master.columns
        np.minimum.at(found.lowest, known.type, prices.reduced_costs(known, run))
        return found


def _slack(relaxation: Relaxation, cutoff: float, share: float) -> float:
    """How far below the LP a bound may stay: a share of the gap. An integer solution must be proved."""
    fractional = relaxation.shortfall < 1e-9 and bool((relaxation.weights < 0.999).any())
    gap = min(cutoff - relaxation.objective, 0.01 * abs(relaxation.objective))
    return share * gap if fractional and gap > 0 else -math.inf


def _shrunk(duals: Floats, relaxation: Relaxation, cutoff: float, slack: float) -> Floats:
    """Duals that give up some value which is not needed, so that barely negative routes need not be found."""
    spare = 0.8 * max(slack, relaxation.objective - cutoff)
    return duals * (1 - spare / relaxation.objective) if 0 < spare < relaxation.objective else duals
