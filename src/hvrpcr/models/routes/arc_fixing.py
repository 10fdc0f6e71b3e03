"""Finds the arcs that a cheap plan can use, from the duals of the route model (Irnich et al., 2010).

A plan costs at least the duals' bound plus the reduced cost of any one of its routes. So in a plan that costs at
most some cutoff, every route has a reduced cost within the gap from that bound to the cutoff. A fraction of a
vehicle often accounts for most of that gap, so plans are first sorted into cases by their numbers of vehicles.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes import branching
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.cutoff import Cutoff
from hvrpcr.models.routes.generation import ColumnGeneration, Proved
from hvrpcr.models.routes.lookahead import Lookahead
from hvrpcr.models.routes.master import ZERO, Master, Relaxation, SolverTrouble
from hvrpcr.models.routes.network import FORWARD, Network
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.node import Node, Tactics
from hvrpcr.models.routes.pricing import PricingTooHard, Refuted
from hvrpcr.models.routes.rows import Prices, Row, fleet_rows
from hvrpcr.models.routes.separation import Separator
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run

_MOST_STALLS = 3
_LEAST_GAIN = 0.02  # of the gap, in a round of cuts
_SLACK = 1e-8  # of the cutoff, for rounding errors, and so that a plan which costs just that much is kept

Arcs = NDArray[np.bool_]  # [leader, tail, head]


@dataclass(eq=False)
class _Case:
    """The plans that keep `rows`. `proved` has the best duals for them so far, which `proved_by` priced."""

    rows: Sequence[Row]
    columns: Columns
    pricer: LabellingPricer
    proved_by: LabellingPricer
    proved: Proved | None = None
    is_final: bool = False

    @property
    def bound(self) -> float:
        return max(self.proved.bound, 0.0) if self.proved else 0.0


class ArcFixing:
    """No type or order is dropped for being dearer than another, so the arcs also suit a model with more rows."""

    def __init__(self, arrays: Arrays, run: Run, typical_cost: float) -> None:
        self._arrays, self._run, self._typical_cost = arrays, run, typical_cost
        cutoff, pricer = Cutoff(arrays, run), LabellingPricer.of(arrays, run, Effort())
        self._ceiling, self._separator = cutoff.ceiling, Separator(arrays, run, Tactics(), cutoff)
        self._cases = [_Case(fleet_rows(arrays), Columns.of(arrays, run.feasible_tours), pricer, pricer)]

    @property
    def bound(self) -> float:
        """On every plan's cost; 0 while nothing is proved."""
        return min(case.bound for case in self._cases)

    def raise_bounds(self, cutoff: float, seconds: float) -> None:
        """Work on the cases that may hold a plan within the cutoff, the lowest first.

        If that is infinite, work only until the lowest case can be raised no further.
        """
        with self._run.phase(seconds):
            while cases := [case for case in self._cases if not case.is_final and _gap(case, cutoff) > 0]:
                case = min(cases, key=lambda case: case.bound)
                if case.bound >= self._ceiling or (math.isinf(cutoff) and case.bound > self.bound):
                    return
                with suppress(PricingTooHard, SolverTrouble, Refuted):
                    if halves := self._cut_or_split(case, cutoff):
                        self._cases = [*(other for other in self._cases if other is not case), *halves]
                case.is_final = _gap(case, cutoff) > 0

    def _cut_or_split(self, case: _Case, cutoff: float) -> list[_Case]:
        """Alternate columns and cuts until the bound stalls or passes the cutoff, or a count is worth a split."""
        master, stalls = Master(self._arrays, case.rows, case.columns, self._typical_cost, self._run), 0
        generation = ColumnGeneration(master, self._run, None, lambda bound, prices: None)
        while True:
            before = case.bound
            relaxation, proved = generation.exactly(case.pricer, self._ceiling)
            case.rows, case.columns = master.table.rows, master.columns
            if proved.bound > case.bound:
                case.proved, case.proved_by = proved, case.pricer
            if _gap(case, cutoff) <= 0 or case.bound >= self._ceiling:
                return []
            gap = min(_gap(case, cutoff), 0.03 * case.bound)
            stalls += case.bound - before <= _LEAST_GAIN * gap
            node = Node(case.bound, case.rows, case.columns, case.pricer)
            cuts = self._separator.cuts(node, master.table, relaxation, may_slow_pricing=True)
            tighter = case.pricer.tightened(relaxation)
            is_spent = stalls == _MOST_STALLS or (not cuts and tighter is case.pricer)
            branch = self._count_branch(master, relaxation, gap, 0 if is_spent else Tactics.early_branch_lift)
            if branch or is_spent:
                return [replace(case, rows=(*case.rows, row)) for row in branch or ()]
            case.pricer = tighter
            generation.revise(relaxation, tighter, cuts)
            case.rows, case.columns = master.table.rows, master.columns

    def _count_branch(
        self, master: Master, relaxation: Relaxation, gap: float, least_lift: float
    ) -> branching.Branch | None:
        branches = branching.count_branches(self._arrays, relaxation, 0.02)
        if not branches or not gap or relaxation.shortfall > ZERO:
            return None
        branch, lift = branching.strongest(Lookahead(master, gap, self._run), branches)
        return branch if lift >= least_lift else None

    def usable_arcs(self, vehicle_type: int, order: Sequence[int], cutoff: float) -> Arcs:
        """For each customer, the arcs of this type's routes that visit it and none before it in `order`.

        Only the routes of plans that cost at most `cutoff` count. There must be a bound.
        """
        arcs = np.zeros((self._arrays.size + 1,) * 3, dtype=bool)
        for case in self._cases:
            assert case.proved
            pricer, prices, gap = case.proved_by, case.proved.prices, _gap(case, cutoff)
            if gap > 0 and vehicle_type in case.proved.types:
                network = self._within(pricer, pricer.networks[vehicle_type], prices, gap)
                for leader in order:
                    # With the gap as a reward for the visit, only routes through the leader come under 0.
                    led = self._within(pricer, network, _rewarding(prices, leader, gap), 0.0)
                    arcs[leader] |= -np.inf < led.latest[FORWARD].T
                    network = network.without_customer(leader)
        return arcs

    def _within(self, pricer: LabellingPricer, network: Network, prices: Prices, gap: float) -> Network:
        self._run.check_time()
        return pricer.fixed_network(prices, network, gap)[0] if network.arcs else network


def _gap(case: _Case, cutoff: float) -> float:
    return cutoff * (1 + _SLACK) - case.bound


def _rewarding(prices: Prices, customer: int, reward: float) -> Prices:
    credits = prices.arc_credits.copy()
    credits[:, customer] += reward / 2
    credits[:, :, customer] += reward / 2
    return prices._replace(arc_credits=credits)
