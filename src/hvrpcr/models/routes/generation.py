"""Column generation, and the Lagrangian bound that makes it safe to stop at any time."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hvrpcr.models.routes.master import Master, Relaxation
from hvrpcr.models.routes.pricing import Pricer, PricingTooHard
from hvrpcr.models.routes.rows import Prices
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_NEGLIGIBLE = 2e-12  # as a share of a plan's cost; just above the LP's own tolerance
_ROUNDING = 1e-15  # large duals that cancel leave an error of this share of their size in each route
_SMOOTHING = 0.8
_MOST_COLUMNS_PER_ROW = 12
_HIGHEST_ARTIFICIAL_COST = 1e7  # times a plan's cost


class Generated(NamedTuple):
    """`bound` holds for every plan at this node that is cheaper than the cutoff, and comes from `prices`."""

    relaxation: Relaxation
    prices: Prices
    bound: float
    kinds: Ints


def lagrangian_bound(prices: Prices, lowest: Floats, by_kind: Ints, total: int) -> float:
    """A plan costs at least the duals' value plus its routes' reduced costs, each at least `lowest`."""
    bound = prices.dual_value
    for kind in np.argsort(lowest):
        vehicles = min(int(by_kind[kind]), total)
        bound += vehicles * min(float(lowest[kind]), 0.0)
        total -= vehicles
    return bound


def generate(
    master: Master,
    pricer: Pricer,
    cutoff: float,
    on_bound: Callable[[float], None],
    run: Run,
    guess: Floats | None,
) -> Generated:
    """Add columns until none is missing, or the bound reaches `cutoff`. `guess` is a first dual point.

    Routes are priced between the LP's duals and the best point so far, which damps their swings.
    """
    by_kind, total = master.table.most_vehicles(cutoff)
    kinds = np.flatnonzero(by_kind > 0)
    centre, centre_value = guess, -math.inf
    smoothing = 1.0 if guess is not None else 0.0
    effort, rounds, next_proof = 0, 0, run.elapsed + 3
    best: Generated | None = None
    relaxation = master.solve()
    while True:
        run.check_time()
        duals = relaxation.duals
        prices = master.table.prices(
            point := duals if centre is None else smoothing * centre + (1 - smoothing) * duals
        )
        started = run.elapsed
        # A long generation proves a bound now and then, in case it never finishes.
        level = pricer.exact_effort if started > next_proof else effort
        try:
            found = pricer.price(prices, kinds, level)
        except PricingTooHard:
            if level == effort:
                raise
            next_proof = 2 * run.elapsed
            continue
        value = lagrangian_bound(prices, found.lowest, by_kind, total)
        value -= _ROUNDING * (total + 1) * float(np.abs(point).sum())
        if level == pricer.exact_effort:
            next_proof = run.elapsed + max(3, 8 * (run.elapsed - started))
            if best is None or value > best.bound:
                best = Generated(relaxation, prices, value, kinds)
                on_bound(value)
            if best.bound >= cutoff or _close_enough(relaxation, best.bound, cutoff):
                return best._replace(relaxation=relaxation)
        if value > centre_value:
            centre, centre_value = point, value
        reduced = (master.table.prices(duals) if smoothing else prices).reduced_costs(found.columns, run)
        if master.add_columns(found.columns[reduced < -_NEGLIGIBLE * master.typical_cost]):
            relaxation = master.solve()
            if len(master.columns) > _MOST_COLUMNS_PER_ROW * len(duals) + 500:
                master.keep_cheapest_columns(relaxation.duals, _MOST_COLUMNS_PER_ROW // 2 * len(duals))
            smoothing = (
                _SMOOTHING if pricer.exact_effort and (effort < pricer.exact_effort or rounds > 3) else 0.0
            )
            rounds += effort == pricer.exact_effort
            if value >= cutoff:
                effort = pricer.exact_effort
        elif smoothing:
            smoothing = max(0.0, 2 * min(smoothing, 0.9) - 1.1)
        elif level < pricer.exact_effort:
            effort, centre_value = effort + 1, -math.inf  # a weaker effort's values were too hopeful
        elif (
            relaxation.shortfall > 1e-9
            and master.artificial_cost < _HIGHEST_ARTIFICIAL_COST * master.typical_cost
        ):
            master.raise_artificial_cost()
            relaxation = master.solve()
        else:
            assert best is not None
            return best._replace(relaxation=relaxation)


def _close_enough(relaxation: Relaxation, bound: float, cutoff: float) -> bool:
    """Whether what more columns could gain is small beside the gap. An integer solution must be proved."""
    fractional = relaxation.shortfall < 1e-9 and bool((relaxation.weights < 0.999).any())
    gap = min(cutoff - relaxation.objective, 0.01 * abs(relaxation.objective))
    return fractional and relaxation.objective - bound < 0.01 * gap
