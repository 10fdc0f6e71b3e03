"""The tree of branch, cut and price, best bound first. It can be paused, and several threads can work on it.

The invariant: if some plan is cheaper than the best one known, then a node that is open, in hand or abandoned
holds an optimal plan. So the least bound over those nodes is valid at every moment.
"""

import heapq
import math
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.cutoff import Cutoff
from hvrpcr.models.routes.evidence import root_log
from hvrpcr.models.routes.master import SolverTrouble
from hvrpcr.models.routes.node import Node, Tactics
from hvrpcr.models.routes.node_solver import LpListener, NodeSolver, Stuck
from hvrpcr.models.routes.pricing import Pricer, PricingTooHard, Refuted
from hvrpcr.models.routes.rows import fleet_rows
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_AT_MEMORY_CAP = "The proof stopped at its memory cap. The bound is valid."
_PART_LEFT = "Part of the proof had too many routes to price, and was left. The bound is valid."
_REFUTED = "The proof failed a check on itself and was stopped. Please report this instance."


class Tree:
    def __init__(
        self,
        arrays: Arrays,
        run: Run,
        tactics: Tactics,
        pricer: Pricer,
        columns: Columns,
        guess: Floats | None = None,
        on_lp: LpListener | None = None,
    ) -> None:
        """`guess` has a dual for each customer."""
        self._run, self._tactics = run, tactics
        self._cutoff = Cutoff(arrays, run)
        self._solver = NodeSolver(arrays, run, tactics, self._cutoff, self._publish, self._least_open, on_lp)
        self._changed = threading.Condition()
        self._open: list[Node] = []
        self._in_hand: list[Node] = []
        self._open_bytes = 0
        self._abandoned = math.inf  # the least bound of the nodes that could be neither solved nor split
        self._stopped_by: str | None = None
        self.nodes = 0
        rows = fleet_rows(arrays)
        guess = None if guess is None else np.append(guess, np.zeros(len(rows)))
        log = None if run.evidence is None else root_log(arrays, run, self._cutoff, pricer)
        self._push([Node(run.bound or 0.0, rows, columns, pricer, guess, is_new_root=True, log=log)])

    @property
    def bound(self) -> float:
        """On the plans that are cheaper than the best one known."""
        with self._changed:
            return min([self._abandoned, *(node.bound for node in self._in_hand + self._open[:1])])

    @property
    def rounds(self) -> int:
        """How often column generation has converged."""
        return self._solver.rounds

    @property
    def gap(self) -> float:
        return self._cutoff.value - self.bound

    @property
    def finished(self) -> bool:
        return bool(self._stopped_by) or not (self._in_hand or self._has_work())

    def grow(self, threads: int = 1, most_nodes: float = math.inf) -> None:
        """Work until the tree is finished. After OutOfTime, another call goes on from where this one was."""
        with ThreadPoolExecutor(threads) as helpers:
            others = [helpers.submit(self._work, most_nodes) for _ in range(threads - 1)]
            self._work(most_nodes)
            for other in others:
                other.result()
        self._publish()
        note = self._stopped_by or (_PART_LEFT if self._abandoned < self._cutoff.value else None)
        if note and note not in self._run.notes:
            self._run.notes.append(note)

    def _work(self, most_nodes: float) -> None:
        while node := self._take(most_nodes):
            successors = [node]  # if time runs out, it is opened again with what it has gained
            try:
                successors = self._solver.solve(node)
            except (Stuck, PricingTooHard, SolverTrouble):
                with self._changed:
                    successors, self._abandoned = [], min(self._abandoned, node.bound)
            except Refuted:
                self._stopped_by = _REFUTED
            finally:
                with self._changed:
                    self._push(successors)
                    self._in_hand.remove(node)
                    self._changed.notify_all()
            self._publish()

    def _take(self, most_nodes: float) -> Node | None:
        with self._changed:
            self._changed.wait_for(lambda: self._has_work() or not self._in_hand)
            if self._open_bytes > self._tactics.most_open_bytes and self._has_work():
                self._stopped_by = _AT_MEMORY_CAP
            if self._stopped_by or not self._has_work() or self.nodes >= most_nodes:
                return None
            self._run.check_time()
            node = heapq.heappop(self._open)
            self._open_bytes -= node.size_in_bytes
            self._in_hand.append(node)
            self.nodes += 1
            return node

    def _least_open(self) -> float:
        with self._changed:
            return self._open[0].bound if self._open else math.inf

    def _has_work(self) -> bool:
        return bool(self._open) and self._open[0].bound < self._cutoff.value

    def _push(self, nodes: list[Node]) -> None:
        for node in nodes:
            heapq.heappush(self._open, node)
            self._open_bytes += node.size_in_bytes

    def _publish(self) -> None:
        # Read in this order, a better plan from another thread can only make the claim weaker.
        bound, cutoff = self.bound, self._cutoff.value
        self._run.prove(min(self._cutoff.rounded_up(bound) if bound < cutoff else math.inf, self._run.cost))
