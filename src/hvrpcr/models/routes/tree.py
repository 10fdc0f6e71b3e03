"""Branch, cut and price, best bound first.

The invariant: if some plan is cheaper than the best one known, then an open or abandoned node holds an
optimal plan. So the least bound over those nodes is valid at every moment.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hvrpcr.models.routes import branching, cuts
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.generation import Generated, generate
from hvrpcr.models.routes.kernels.columns import SUBSET
from hvrpcr.models.routes.labeller import MOST_SUBSET_ROWS
from hvrpcr.models.routes.master import ZERO, Master, Relaxation, SolverTrouble
from hvrpcr.models.routes.pricing import (
    Pool,
    Pricer,
    PricingRefuted,
    PricingTooHard,
    is_edge_branch,
    keeps_edge_rows,
)
from hvrpcr.models.routes.rows import Row, fleet_rows
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.result import PROOF_TOLERANCE
from hvrpcr.problem.run import Run


@dataclass(frozen=True)
class Tactics:
    """These trade time for time. None of them can make a bound wrong."""

    subset_rows: bool = True
    capacity_cuts: bool = True
    least_progress: float = 0.03  # a round of cuts must close this share of the gap
    early_branch_lift: float = 0.2  # a branch on a count that closes this share comes before any cut
    slow_pricing_seconds: float = 4.0
    edge_candidates: int = 8
    most_open_bytes: int = 1_500_000_000


@dataclass(order=True)
class Node:
    bound: float
    rows: Sequence[Row] = field(compare=False)
    columns: Columns = field(compare=False)
    pricer: Pricer = field(compare=False)
    guess: Floats | None = field(default=None, compare=False)
    fixed_at: float = field(default=math.inf, compare=False)  # the gap when routes were last ruled out
    may_cut: bool = field(default=True, compare=False)

    @property
    def size_in_bytes(self) -> int:
        enumerated = self.pricer.columns if isinstance(self.pricer, Pool) else self.columns
        return (
            enumerated.stops.nbytes + 16 * len(enumerated) + self.columns.stops.nbytes + 300 * len(self.rows)
        )


class Tree:
    def __init__(self, arrays: Arrays, run: Run, tactics: Tactics) -> None:
        self._arrays, self._run, self._tactics = arrays, run, tactics
        self._open: list[Node] = []
        self._open_bytes = 0
        self._abandoned = math.inf  # the least bound of the nodes that could be neither solved nor split
        self._ceiling = _cost_ceiling(arrays)
        self._next_rounding = 0
        self.nodes = 0

    def solve(
        self, pricer: Pricer, columns: Columns, guess: Floats | None = None, most_nodes: float = math.inf
    ) -> None:
        """`guess` has a dual for each customer."""
        rows = fleet_rows(self._arrays)
        guess = None if guess is None else np.append(guess, np.zeros(len(rows)))
        self._push(Node(self._run.bound or 0.0, rows, columns, pricer, guess))
        self._publish(math.inf)
        while self._open and self._open[0].bound < self._cutoff and self.nodes < most_nodes:
            if self._open_bytes > self._tactics.most_open_bytes:
                self._run.notes.append("The proof stopped at its memory cap. The bound is valid.")
                return
            node = heapq.heappop(self._open)
            self._open_bytes -= node.size_in_bytes
            self.nodes += 1
            try:
                self._process(node)
            except (PricingTooHard, SolverTrouble):
                self._abandon(node)
            except PricingRefuted:
                self._run.notes.append(
                    "The proof failed a check on itself, and was stopped. Please report this."
                )
                return
            self._publish(math.inf)
        if self._abandoned < self._cutoff:
            self._run.notes.append(
                "Part of the proof had too many routes to price, and was left. The bound is valid."
            )

    @property
    def _cutoff(self) -> float:
        """A node whose bound reaches this has no plan that is cheaper than the best, within the tolerance."""
        return min(self._run.cost * (1 - PROOF_TOLERANCE / 2), self._ceiling)

    def _publish(self, current: float) -> None:
        least = min(current, self._abandoned, self._open[0].bound if self._open else math.inf)
        self._run.prove(least if least < self._cutoff else self._run.cost)

    def _push(self, node: Node) -> None:
        heapq.heappush(self._open, node)
        self._open_bytes += node.size_in_bytes

    def _abandon(self, node: Node) -> None:
        self._abandoned = min(self._abandoned, node.bound)

    def _master(self, node: Node) -> Master:
        typical = self._run.cost if math.isfinite(self._run.cost) else max(node.bound, 1e-4 * self._ceiling)
        columns = node.columns[node.pricer.admits(node.columns) & keeps_edge_rows(node.columns, node.rows)]
        return Master(self._arrays, node.rows, columns, typical, self._run)

    def _process(self, node: Node) -> None:
        """Raise the node's bound with columns and cuts; then close it, or push what replaces it."""

        def on_bound(bound: float) -> None:
            node.bound = max(node.bound, bound)
            self._publish(node.bound)

        run, master = self._run, self._master(node)
        previous, stalls = -math.inf, 0
        while True:
            started = run.elapsed
            try:
                generated = generate(master, node.pricer, self._cutoff, on_bound, run, node.guess)
            except PricingTooHard:
                if previous == -math.inf:
                    return self._retry_with_fewer_cuts(node)
                return self._push(replace(node, may_cut=False, guess=None))
            relaxation, node.guess = generated.relaxation, None
            slow = run.elapsed - started > self._tactics.slow_pricing_seconds
            node.rows, node.columns = master.table.rows, master.columns
            improved = self._offer(relaxation.support[relaxation.weights > 0.5])
            if node.bound >= self._cutoff:
                return None
            if improved or self._round(node, generated):
                return self._push(node)  # a new cutoff, and a new scale for the LP
            gap = self._cutoff - generated.bound
            master.keep_cheapest_columns(relaxation.duals, 8 * len(relaxation.duals), gap)
            if math.isfinite(run.cost) and (gap < 0.85 * node.fixed_at or isinstance(node.pricer, Pool)):
                node.fixed_at = gap
                if self._fix(node, generated, gap):
                    return None
            if self._split_early(node, master, generated):
                return None
            progress = relaxation.objective - previous
            enough = self._tactics.least_progress * min(gap, 0.02 * abs(relaxation.objective))
            stalls += progress <= max(enough, 1e-9 * master.typical_cost)
            previous = relaxation.objective
            tighter = node.pricer.tightened(relaxation) if node.may_cut else node.pricer
            new_cuts = self._cuts(node, generated) if node.may_cut and stalls < 2 and not slow else []
            if not new_cuts and (tighter is node.pricer or (stalls >= 2 and self._branches(relaxation))):
                return self._split(node, master, relaxation)
            node.pricer = tighter
            master.drop_idle_cuts(relaxation)
            master.keep_columns(node.pricer.admits(master.columns))
            master.add_rows(new_cuts)

    def _retry_with_fewer_cuts(self, node: Node) -> None:
        subset_rows = [row for row in node.rows if row.family == SUBSET]
        if not subset_rows:
            return self._abandon(node)
        newer = set(subset_rows[len(subset_rows) // 2 :])
        return self._push(
            replace(node, rows=[row for row in node.rows if row not in newer], may_cut=False, guess=None)
        )

    def _offer(self, columns: Columns | None) -> bool:
        if columns is None or np.count_nonzero(columns.stops) != self._arrays.size:
            return False
        tours = columns.tours()
        return self._arrays.allows(tours) and self._run.offer(tours, self._arrays.cost(tours))

    def _round(self, node: Node, generated: Generated) -> bool:
        """While there is no plan, look for one among the routes at hand, at ever longer intervals."""
        if math.isfinite(self._run.cost) or self.nodes < self._next_rounding:
            return False
        self._next_rounding = 2 * self.nodes + 1
        columns = (
            node.pricer.cheapest(generated.prices, 1000) if isinstance(node.pricer, Pool) else node.columns
        )
        return self._best_choice(columns)

    def _best_choice(self, columns: Columns) -> bool:
        columns = columns.worth_keeping(self._arrays)
        if not len(columns):
            return False
        master = Master(
            self._arrays, fleet_rows(self._arrays), columns, float(columns.cost.mean()) * 10 or 1.0, self._run
        )
        return self._offer(master.best_integer_choice(seconds=5, most_nodes=200))

    def _fix(self, node: Node, generated: Generated, gap: float) -> bool:
        """Drop the routes that no better plan can use, and tell whether the node has become a list of routes."""
        was_enumerated = isinstance(node.pricer, Pool)
        node.pricer = node.pricer.after_fixing(generated.prices, generated.kinds, gap + 1e-11 * self._cutoff)
        if was_enumerated or not isinstance(node.pricer, Pool):
            return False
        # The list keeps one order for each set of customers, which need not keep the branches on edges.
        everyone = frozenset(range(1, self._arrays.size + 1))
        rows = (row._replace(memory=everyone) if row.family == SUBSET else row for row in node.rows)
        kept = list(dict.fromkeys(row for row in rows if not is_edge_branch(row)))
        self._push(Node(node.bound, kept, node.pricer.cheapest(generated.prices, 1000), node.pricer))
        return True

    def _cuts(self, node: Node, generated: Generated) -> list[Row]:
        relaxation, tactics, enumerated = generated.relaxation, self._tactics, isinstance(node.pricer, Pool)
        if relaxation.shortfall > ZERO:
            return []
        found = cuts.capacity_cuts(self._arrays, relaxation, generated.kinds) if tactics.capacity_cuts else []
        if tactics.subset_rows and (enumerated or len(found) < 5):
            binding = sum(row.family == SUBSET for row in node.rows)
            room = min(60, 400 - binding) if enumerated else min(30, MOST_SUBSET_ROWS - binding)
            if room > 0:
                found += cuts.subset_row_cuts(relaxation, self._arrays.size, room, full_memory=enumerated)
        return found

    def _split_early(self, node: Node, master: Master, generated: Generated) -> bool:
        """A fraction of a vehicle often accounts for most of the gap, and no cut here can remove it."""
        relaxation = generated.relaxation
        branches = branching.count_branches(self._arrays, relaxation, 0.02)
        if not branches or not self._arrays.fixed.any() or relaxation.shortfall > ZERO:
            return False
        branch, lift = self._strongest(master, relaxation, branches)
        if lift < self._tactics.early_branch_lift:
            return False
        self._push_children(node, master, relaxation, branch)
        return True

    def _strongest(
        self, master: Master, relaxation: Relaxation, branches: list[branching.Branch]
    ) -> tuple[branching.Branch, float]:
        gap = min(self._cutoff - relaxation.objective, 0.03 * relaxation.objective)
        return branching.strongest(master, relaxation.objective, gap, branches)

    def _branches(self, relaxation: Relaxation) -> list[branching.Branch]:
        edges = branching.edge_branches(self._arrays, relaxation, self._tactics.edge_candidates)
        return branching.count_branches(self._arrays, relaxation) + edges

    def _split(self, node: Node, master: Master, relaxation: Relaxation) -> None:
        branches = [branch for branch in self._branches(relaxation) if not set(branch) & set(node.rows)]
        if branches:
            branch, _ = self._strongest(master, relaxation, branches)
            self._push_children(node, master, relaxation, branch)
        elif self._best_choice(relaxation.support):  # whole edges, shared between types or directions
            self._push(node)
        else:
            self._abandon(node)

    def _push_children(
        self, node: Node, master: Master, relaxation: Relaxation, branch: branching.Branch
    ) -> None:
        guess = np.append(relaxation.duals, 0.0) if node.pricer.exact_effort else None
        for row in branch:
            self._push(
                Node(
                    node.bound,
                    (*master.table.rows, row),
                    master.columns,
                    node.pricer.under(row),
                    guess,
                    node.fixed_at,
                )
            )


def _cost_ceiling(arrays: Arrays) -> float:
    """More than any plan costs, so a node whose bound reaches it has no plan at all."""
    roads = np.where(np.isfinite(arrays.distance), arrays.distance, 0)
    customers = slice(1, arrays.size + 1)
    longest = roads[customers].max(axis=1).sum() + roads[:, customers].max(axis=0).sum()
    return float(1.01 * (arrays.size * arrays.fixed.max() + arrays.rate.max() * longest)) or 1.0
