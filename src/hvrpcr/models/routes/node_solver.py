"""The work at one node of the tree: raise its bound with columns, fixing and cuts, then close or split it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from hvrpcr.models.routes import branching
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.cutoff import Cutoff
from hvrpcr.models.routes.edge_relaxation import edge_duals
from hvrpcr.models.routes.generation import ColumnGeneration, Proved, bound_at
from hvrpcr.models.routes.kernels.columns import SUBSET
from hvrpcr.models.routes.lookahead import Lookahead
from hvrpcr.models.routes.master import ZERO, Master, Relaxation
from hvrpcr.models.routes.node import Node, Tactics
from hvrpcr.models.routes.pricing import (
    Pool,
    Pricer,
    PricingTooHard,
    depends_on_order,
    keeps_branches,
)
from hvrpcr.models.routes.rows import Prices, RowTable, fleet_rows
from hvrpcr.models.routes.separation import Separator
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_SLACK = 1e-11  # of a plan's cost, for the rounding error in a reduced cost
_FIRST_FIXING = 0.03  # the largest gap at which fixing is worth a try before any column is generated
_LEAD = 0.25  # of the gap
_WIDE_GAP = 0.015
_WARM_UP_ROUNDS = 20
_ESTIMATED_ROUNDS = 2  # of cuts, between one exact convergence and the next
_FIXING_DUE, _FIXING_OVERDUE = 0.85, 0.75  # the gap, as a share of that at the last fixing
_FIRST_GROWTH, _LEAST_GROWTH = 3.0, 1.1
_MOST_EASINGS = 4

# Hears the routes and weights of each LP that is solved to the end, and may offer the run a plan.
LpListener = Callable[[Sequence[Tour], Floats], None]


class Stuck(Exception):
    """The node can be neither closed nor split."""


class _PricingPace:
    """On long routes each round of subset rows can triple the time of pricing, so it must be foreseen."""

    def __init__(self) -> None:
        self._last: float | None = None

    def rounds_until(self, limit: float, seconds: float) -> int:
        """About how many more rounds of cuts keep an exact pricing within the limit. The last one took `seconds`."""
        seconds = max(seconds, 1e-6)
        growth = _FIRST_GROWTH if self._last is None else max(seconds / self._last, _LEAST_GROWTH)
        self._last = seconds
        return round(math.log(limit / seconds, growth))


class NodeSolver:
    def __init__(
        self,
        arrays: Arrays,
        run: Run,
        tactics: Tactics,
        cutoff: Cutoff,
        publish: Callable[[], None],
        least_open: Callable[[], float],
        on_lp: LpListener | None,
    ) -> None:
        self._arrays, self._run, self._tactics = arrays, run, tactics
        self._cutoff, self._publish, self._least_open = cutoff, publish, least_open
        self._separator = Separator(arrays, run, tactics, cutoff)
        self._on_lp, self.rounds = on_lp, 0

    def solve(self, node: Node) -> list[Node]:
        """The nodes that replace this one. Whatever is raised, the node stays valid and keeps its gains."""
        cost = self._run.cost
        if node.is_new_root and self._has_long_routes(node):
            self._start_from_edges(node)
            node.is_new_root = False
        if node.bound >= self._cutoff.value:
            return []
        typical = cost if math.isfinite(cost) else max(node.bound, 1e-4 * self._cutoff.ceiling)
        master = Master(self._arrays, node.rows, node.columns, typical, self._run)
        if node.basis:
            master.start_from(node.basis)
            master.solve()  # while the basis is whole
        master.keep_columns(node.pricer.admits(master.columns) & keeps_branches(master.columns, node.rows))
        generation = ColumnGeneration(master, self._run, node.guess, partial(self._raise, node))
        try:
            if node.is_new_root and node.pricer.exact_effort:
                self._cut_by_estimate(node, generation, warming_up=True)
            node.is_new_root = False
            return self._cut_and_split(node, generation)
        finally:
            node.rows, node.columns, node.guess = master.table.rows, master.columns, generation.centre

    def _raise(self, node: Node, bound: float, prices: Prices) -> None:
        if node.log and bound > node.bound:
            node.log.priced(bound, prices, node.pricer)
        node.bound = max(node.bound, bound)
        self._publish()

    def _after_fixing(self, node: Node, proved: Proved, gap: float) -> Pricer:
        """The pricer that the node must go on with."""
        pricer = node.pricer.after_fixing(proved.prices, proved.types, gap)
        if node.log:
            node.log.fixed(proved.bound, proved.prices, node.pricer, pricer)
        return pricer

    def _has_long_routes(self, node: Node) -> bool:
        tours = self._run.feasible_tours
        stops = self._arrays.size / len(tours) if tours else -1
        return node.pricer.exact_effort > 0 and stops >= self._tactics.long_route

    def _start_from_edges(self, node: Node) -> None:
        """If an LP on edges beats the bound so far, take its cuts and duals, and fix arcs by them at once."""
        run, cutoff = self._run, self._cutoff.value
        duals = edge_duals(self._arrays, run, seconds=0.2 * (run.time_limit - run.elapsed))
        if duals is None or duals.value <= node.bound:
            return
        self._separator.check(duals.cuts, self._arrays.usable)
        node.guess = np.concatenate([duals.per_customer, np.zeros(len(node.rows)), duals.per_cut])
        node.rows = (*node.rows, *duals.cuts)
        with suppress(PricingTooHard):
            proved = bound_at(RowTable(self._arrays, node.rows), node.guess, node.pricer, cutoff)
            self._raise(node, proved.bound, proved.prices)
            if 0 < (gap := cutoff - proved.bound) < _FIRST_FIXING * cutoff:
                fixed = self._after_fixing(node, proved, gap + _SLACK * cutoff)
                node.pricer, node.fixed_at = fixed, gap
        node.guess = node.guess if node.pricer.exact_effort else None

    def _cut_by_estimate(self, node: Node, generation: ColumnGeneration, *, warming_up: bool) -> None:
        """Find cuts, cycles and binding limits with heuristic pricing alone. A warm-up adds no subset rows."""
        previous, patience = -math.inf, 10 if warming_up else 1
        for _ in range(_WARM_UP_ROUNDS if warming_up else _ESTIMATED_ROUNDS):
            relaxation = generation.roughly(node.pricer, self._cutoff.value)
            gap = self._cutoff.value - relaxation.objective
            stalled = patience * (relaxation.objective - previous) < self._enough(relaxation, gap)
            wants_exact_pricing = gap < (0 if warming_up else _FIXING_OVERDUE * node.fixed_at)
            if stalled or wants_exact_pricing or relaxation.shortfall > ZERO:
                return
            previous, tighter = relaxation.objective, node.pricer.tightened(relaxation)
            found = self._separator.cuts(
                node, generation.master.table, relaxation, may_slow_pricing=not warming_up
            )
            if not found and tighter is node.pricer:
                return
            node.pricer = tighter
            generation.revise(relaxation, tighter, found)

    def _cut_and_split(self, node: Node, generation: ColumnGeneration) -> list[Node]:
        run, master, previous, stalls = self._run, generation.master, -math.inf, 0
        first_bound, may_estimate, pace = node.bound, False, _PricingPace()
        while True:
            try:
                if may_estimate:
                    self._cut_by_estimate(node, generation, warming_up=False)
                if self._has_long_routes(node):
                    generation.in_boxes(node.pricer, self._cutoff.value)
                relaxation, proved = generation.exactly(node.pricer, self._cutoff.value)
            except PricingTooHard:
                return [self._eased(node, master)]
            self.rounds += 1
            self._offer(relaxation.support[relaxation.weights > 0.5])
            if self._on_lp and node.bound < self._cutoff.value and relaxation.shortfall <= ZERO:
                self._on_lp(relaxation.support.tours(), relaxation.weights)
            if node.bound >= self._cutoff.value:
                return []
            self._seek_first_plan(node, master, proved)
            if math.isfinite(run.cost) and not master.typical_cost / 4 <= run.cost <= master.typical_cost * 4:
                return [node]  # for a new scale in the LP
            gap = self._cutoff.value - proved.bound
            master.keep_cheapest_columns(relaxation.duals, 8 * len(relaxation.duals), gap)
            if self._is_far_ahead(node, first_bound):
                node.basis = master.basis()
                return [node]
            if enumerated := self._fix(node, master, proved, gap):
                return [enumerated]
            if children := self._split_early(node, generation, relaxation):
                return children
            enough = self._enough(relaxation, gap)
            stalls += relaxation.objective - previous <= max(enough, 1e-9 * master.typical_cost)
            previous, looser = relaxation.objective, node.pricer
            rounds_left = pace.rounds_until(self._tactics.slow_pricing_seconds, generation.pricing_seconds)
            found, quick = [], rounds_left > 0
            if node.may_cut and stalls < 2:
                found = self._separator.cuts(node, master.table, relaxation, may_slow_pricing=quick)
            branches = [] if found else self._branches(master, relaxation)
            if (node.may_cut and quick) or not (found or branches):
                node.pricer = looser.tightened(relaxation)
            if not found and (node.pricer is looser or (stalls >= 2 and branches)):
                return self._split(node, generation, relaxation, branches)
            generation.revise(relaxation, node.pricer, found)
            may_estimate = bool(found and rounds_left > _ESTIMATED_ROUNDS and node.pricer.exact_effort)

    def _is_far_ahead(self, node: Node, first_bound: float) -> bool:
        """Then the reported bound waits for another node, and a better plan may yet close this one."""
        behind = max(first_bound, self._least_open())
        return node.bound - behind > _LEAD * (self._cutoff.value - behind) > 0

    def _enough(self, relaxation: Relaxation, gap: float) -> float:
        """The least that a round of cuts should gain."""
        return self._tactics.least_progress * min(gap, 0.02 * abs(relaxation.objective))

    def _eased(self, node: Node, master: Master) -> Node:
        """The node with a pricing problem that is weaker and easier: with fewer subset rows, or smaller ng-sets."""
        subset_rows = [row for row in master.table.rows if row.family == SUBSET]
        newer = set(subset_rows[len(subset_rows) // 2 :])
        pricer = node.pricer if newer else node.pricer.eased()
        if not newer and (pricer is node.pricer or node.eased_times == _MOST_EASINGS):
            raise Stuck
        rows = [row for row in master.table.rows if row not in newer]
        easier = replace(node, rows=rows, columns=master.columns, pricer=pricer, guess=None, may_cut=False)
        easier.eased_times += not newer
        return easier

    def _offer(self, columns: Columns | None) -> bool:
        if columns is None or np.count_nonzero(columns.stops) != self._arrays.size:
            return False
        tours = columns.tours()
        return self._arrays.allows(tours) and self._run.offer(tours, self._arrays.cost(tours))

    def _seek_first_plan(self, node: Node, master: Master, proved: Proved) -> None:
        """While there is no plan, look for one among the routes at hand, at ever longer intervals."""
        if math.isinf(self._run.cost) and self.rounds >= 16 and self.rounds.bit_count() == 1:
            pool = node.pricer
            self._best_choice(
                pool.cheapest(proved.prices, 1000) if isinstance(pool, Pool) else master.columns
            )

    def _best_choice(self, columns: Columns) -> bool:
        columns = columns[columns.fit(self._arrays)]
        if not len(columns):
            return False
        typical = float(np.median(columns.cost)) * 10 or 1.0
        master = Master(self._arrays, fleet_rows(self._arrays), columns, typical, self._run)
        return self._offer(master.best_integer_choice(seconds=5, most_nodes=200))

    def _fix(self, node: Node, master: Master, proved: Proved, gap: float) -> Node | None:
        """Drop the routes that no better plan can use. If the rest can be enumerated, return a node of those."""
        was_pool = isinstance(node.pricer, Pool)
        if math.isinf(self._run.cost) or not (was_pool or gap < _FIXING_DUE * node.fixed_at):
            return None
        pricer = self._after_fixing(node, proved, gap + _SLACK * self._run.cost)
        if was_pool or not isinstance(pricer, Pool):
            node.pricer, node.fixed_at = pricer, gap
            return None
        # The pool keeps one order for each set of customers, which need not keep the branches on edges and sets.
        everyone = frozenset(range(1, self._arrays.size + 1))
        rows = (row._replace(memory=everyone) if row.family == SUBSET else row for row in master.table.rows)
        kept = list(dict.fromkeys(row for row in rows if not depends_on_order(row)))
        return Node(node.bound, kept, pricer.cheapest(proved.prices, 1000), pricer, log=node.log)

    def _split_early(self, node: Node, generation: ColumnGeneration, relaxation: Relaxation) -> list[Node]:
        """A fraction of a vehicle often accounts for most of the gap, and few cuts can remove it."""
        branches = branching.count_branches(self._arrays, relaxation, 0.02)
        suspect = self._arrays.fixed.any() or relaxation.objective < (1 - _WIDE_GAP) * self._run.cost
        if not branches or not suspect or relaxation.shortfall > ZERO:
            return []
        branch, lift = self._strongest(generation.master, relaxation, branches)
        return self._children(node, generation, branch) if lift >= self._tactics.early_branch_lift else []

    def _branches(self, master: Master, relaxation: Relaxation) -> list[branching.Branch]:
        arrays, tactics = self._arrays, self._tactics
        branches = branching.count_branches(arrays, relaxation)
        branches += branching.edge_branches(arrays, relaxation, tactics.edge_candidates)
        branches += branching.set_branches(arrays, relaxation, tactics.set_candidates)
        branches += branching.assignment_branches(arrays, relaxation, tactics.assignment_candidates)
        present = set(master.table.rows)
        return [branch for branch in branches if present.isdisjoint(branch)]

    def _strongest(
        self, master: Master, relaxation: Relaxation, branches: list[branching.Branch]
    ) -> tuple[branching.Branch, float]:
        gap = min(self._cutoff.value - relaxation.objective, 0.03 * relaxation.objective)
        lookahead = Lookahead(master, max(gap, 1e-9 * master.typical_cost, 1e-300), self._run)
        return branching.strongest(lookahead, branches)

    def _split(
        self,
        node: Node,
        generation: ColumnGeneration,
        relaxation: Relaxation,
        branches: list[branching.Branch],
    ) -> list[Node]:
        if branches:
            return self._children(
                node, generation, self._strongest(generation.master, relaxation, branches)[0]
            )
        if self._best_choice(relaxation.support):  # whole edges, shared between directions
            return [node]
        raise Stuck

    def _children(self, node: Node, generation: ColumnGeneration, branch: branching.Branch) -> list[Node]:
        master, centre = generation.master, generation.centre
        guess = np.append(centre, 0.0) if node.pricer.exact_effort and centre is not None else None
        parent = replace(
            node,
            columns=master.columns,
            basis=master.basis(),
            guess=guess,
            may_cut=True,
            depth=node.depth + 1,
        )
        logs = node.log.branched(branch, node.pricer) if node.log else (None, None)
        return [
            replace(parent, rows=(*master.table.rows, row), pricer=node.pricer.under(row), log=log)
            for row, log in zip(branch, logs, strict=True)
        ]
