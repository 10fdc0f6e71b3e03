"""Column generation, and the Lagrangian bound that makes it safe to stop at any time."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hvrpcr.models.routes.boxstep import Boxstep
from hvrpcr.models.routes.master import Master, Relaxation, SolverTrouble
from hvrpcr.models.routes.pricing import Priced, Pricer, PricingTooHard
from hvrpcr.models.routes.rows import Prices, Row, RowTable
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_NEGLIGIBLE = 2e-12  # as a share of a plan's cost; just above the LP's own tolerance
_ROUNDING = 1e-15  # large duals that cancel leave an error of this share of their size in each route
_SMOOTHING = 0.8
_IN_USE = 2e-5  # of a plan's cost; a cut with a larger dual at the centre stays
_MOST_COLUMNS_PER_ROW = 12
_HIGHEST_ARTIFICIAL_COST = 1e7  # times a plan's cost
_SECONDS_BETWEEN_BOUNDS = 3
_LEFT_UNPRICED = 0.02  # the share of the gap that more columns might still close when generation ends


class Proved(NamedTuple):
    """`bound` holds for every plan at this node that is cheaper than the cutoff, and comes from `duals`."""

    duals: Floats
    prices: Prices
    bound: float
    kinds: Ints


def lagrangian_bound(prices: Prices, lowest: Floats, by_kind: Ints, total: int) -> float:
    """A plan costs at least the duals' value plus its routes' reduced costs, each at least `lowest`."""
    bound = prices.dual_value - _ROUNDING * (total + 1) * prices.magnitude
    for kind in np.argsort(lowest):
        vehicles = min(int(by_kind[kind]), total)
        bound += vehicles * min(float(lowest[kind]), 0.0)
        total -= vehicles
    return bound


def bound_at(table: RowTable, duals: Floats, pricer: Pricer, cutoff: float) -> Proved:
    """From one exact pricing."""
    by_kind, total = table.most_vehicles(cutoff)
    prices, kinds = table.prices(duals), np.flatnonzero(by_kind > 0)
    lowest = pricer.price(prices, kinds, pricer.exact_effort).lowest
    return Proved(duals, prices, lagrangian_bound(prices, lowest, by_kind, total), kinds)


class ColumnGeneration:
    """Routes are priced between the LP's duals and `centre`, the best point so far (Wentges, 1997)."""

    def __init__(
        self, master: Master, run: Run, guess: Floats | None, on_bound: Callable[[float], None]
    ) -> None:
        self.master, self._run, self._on_bound = master, run, on_bound
        self.centre = guess
        self.pricing_seconds = 0.0  # of the last exact pricing
        self._next_bound = run.elapsed + _SECONDS_BETWEEN_BOUNDS

    def roughly(self, pricer: Pricer, cutoff: float) -> Relaxation:
        """Add columns until the quickest pricing finds none."""
        return self._generate(pricer, cutoff, 0)[0]

    def in_boxes(self, pricer: Pricer, cutoff: float) -> None:
        """Move the centre to nearly the best duals, and add the columns that it takes to show that."""
        master = self.master
        if self.centre is None:
            return
        by_kind, total = master.table.most_vehicles(cutoff)
        kinds = np.flatnonzero(by_kind > 0)

        def price(prices: Prices, effort: int) -> Priced:
            found = self._price(pricer, prices, kinds, effort)
            if found.is_exact:
                self._on_bound(lagrangian_bound(prices, found.lowest, by_kind, total))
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
        relaxation, best = self._generate(pricer, cutoff, pricer.exact_effort)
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
        master.keep_columns(pricer.admits(master.columns))
        master.add_rows(cuts)
        if pricer.exact_effort:
            self.centre = np.append(per_customer, [duals.get(row, 0.0) for row in master.table.rows])

    def _generate(self, pricer: Pricer, cutoff: float, last_effort: int) -> tuple[Relaxation, Proved | None]:
        master, run = self.master, self._run
        by_kind, total = master.table.most_vehicles(cutoff)
        kinds = np.flatnonzero(by_kind > 0)
        smoothing, centre_value = 0.0 if self.centre is None else 1.0, -math.inf
        effort, best, relaxation = 0, None, master.solve()
        while True:
            run.check_time()
            duals = relaxation.duals
            point = duals if self.centre is None else smoothing * self.centre + (1 - smoothing) * duals
            prices = master.table.prices(point)
            found = self._price(pricer, prices, kinds, effort)
            value = lagrangian_bound(prices, found.lowest, by_kind, total)
            # The bound must allow for any number of vehicles; the LP's own number is a better guide.
            merit = lagrangian_bound(
                prices, found.lowest, by_kind, min(total, int(relaxation.weights.sum()) + 1)
            )
            if merit > centre_value:
                self.centre, centre_value = point, merit
            if found.is_exact and (best is None or value > best.bound):
                best = Proved(point, prices, value, kinds)
                self._on_bound(value)
            if best and (best.bound >= cutoff or _close_enough(relaxation, best.bound, cutoff)):
                return relaxation, best
            reduced = (master.table.prices(duals) if smoothing else prices).reduced_costs(found.columns, run)
            # What this effort can still gain is too little to matter, or it suggests that the node can be closed.
            spent = not found.is_exact and (value >= cutoff or _close_enough(relaxation, value, cutoff))
            if spent and effort == last_effort:
                return relaxation, best
            if master.add_columns(found.columns[reduced < -_NEGLIGIBLE * master.typical_cost]):
                relaxation = master.solve()
                if len(master.columns) > _MOST_COLUMNS_PER_ROW * len(duals) + 500:
                    master.keep_cheapest_columns(relaxation.duals, _MOST_COLUMNS_PER_ROW // 2 * len(duals))
                smoothing = _SMOOTHING if pricer.exact_effort else 0.0
                if spent:
                    effort, centre_value, smoothing = effort + 1, -math.inf, 1.0
                elif effort == pricer.exact_effort > 1:
                    effort -= 1
            elif spent or (not smoothing and not found.is_exact and effort < last_effort):
                effort, centre_value = effort + 1, -math.inf  # a weaker effort's values were too hopeful
            elif smoothing:
                smoothing = max(0.0, 2 * min(smoothing, 0.9) - 1.1)
            elif found.is_exact and relaxation.shortfall > 1e-9 and self._can_raise_artificial_cost():
                master.raise_artificial_cost()
                relaxation = master.solve()
            else:
                return relaxation, best

    def _can_raise_artificial_cost(self) -> bool:
        return self.master.artificial_cost < _HIGHEST_ARTIFICIAL_COST * self.master.typical_cost

    def _price(self, pricer: Pricer, prices: Prices, kinds: Ints, effort: int) -> Priced:
        """A long generation proves a bound now and then, in case it never finishes."""
        run, started = self._run, self._run.elapsed
        try:
            found = pricer.price(prices, kinds, pricer.exact_effort if started > self._next_bound else effort)
        except PricingTooHard:
            if started <= self._next_bound or effort == pricer.exact_effort:
                raise
            self._next_bound = 2 * run.elapsed
            return pricer.price(prices, kinds, effort)
        if found.is_exact:
            self.pricing_seconds = run.elapsed - started
            self._next_bound = run.elapsed + max(_SECONDS_BETWEEN_BOUNDS, 8 * self.pricing_seconds)
        return found


def _close_enough(relaxation: Relaxation, bound: float, cutoff: float) -> bool:
    """Whether what more columns could gain is small beside the gap. An integer solution must be proved."""
    fractional = relaxation.shortfall < 1e-9 and bool((relaxation.weights < 0.999).any())
    gap = min(cutoff - relaxation.objective, 0.01 * abs(relaxation.objective))
    return fractional and relaxation.objective - bound < _LEFT_UNPRICED * gap
