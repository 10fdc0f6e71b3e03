"""An LP on edges with capacity cuts (Laporte, Nobert and Desrochers, 1985), as a start for long routes.

Column generation converges slowly on long routes, and there this LP is nearly as strong. It gives the master
its first cuts and a guess at the duals under which no edge has a negative reduced cost. It claims nothing itself.
"""

import math
from typing import NamedTuple

import numpy as np

from hvrpcr.models.highs import Program, Sparse
from hvrpcr.models.routes.capacity_cuts import capacity_cuts_on_flows
from hvrpcr.models.routes.kernels.columns import ENTRIES
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_FIRST_NEIGHBOURS = 8
_MOST_ROUNDS = 150
_PATIENCE = 8  # rounds without progress


class EdgeDuals(NamedTuple):
    value: float
    per_customer: Floats
    cuts: list[Row]
    per_cut: Floats


def edge_duals(arrays: Arrays, run: Run, seconds: float) -> EdgeDuals | None:
    """Each edge costs the least that any type pays for it in either direction. The run must have a plan."""
    size, types, deadline = arrays.size, arrays.usable, run.elapsed + seconds
    largest = types[[arrays.heaviest[types].argmax()]]
    ones, others = np.triu_indices(size + 1, 1)
    costs = _edge_costs(arrays, run.cost)
    near = costs <= np.sort(costs, axis=1)[:, [min(_FIRST_NEIGHBOURS, size)]]
    lp = _EdgeProgram(size, costs, run)
    lp.add_edges(*(ends[(near | near.T)[ones, others] | (ones == 0)] for ends in (ones, others)))
    best, idle = None, 0
    for _ in range(_MOST_ROUNDS):
        if (solved := lp.solve()) is None:
            break
        found, flow, reduced = solved
        if (missing := (reduced[ones, others] < -1e-7 * run.cost / size) & ~lp.has[ones, others]).any():
            lp.add_edges(ones[missing], others[missing])
            continue
        idle = idle + 1 if best and found.value < best.value * (1 + 2e-5) else 0
        best = found
        cuts = capacity_cuts_on_flows(arrays, flow[None], largest, types) + _doubled_edges(flow)
        if not cuts or idle == _PATIENCE or run.elapsed > deadline:
            break
        lp.add_cuts(cuts, drop_idle=not idle)
    return best


def _edge_costs(arrays: Arrays, most: float) -> Floats:
    costs = np.full((arrays.size + 1,) * 2, most)
    for vehicle_type in arrays.usable.tolist():
        distance = arrays.distance_for(vehicle_type)
        own = np.where(
            np.isfinite(distance), arrays.rate[vehicle_type] * np.nan_to_num(distance, posinf=0), most
        )
        own[0] += arrays.fixed[vehicle_type] / 2
        own[:, 0] += arrays.fixed[vehicle_type] / 2
        costs = np.minimum(costs, np.minimum(own, own.T))
    return costs


def _doubled_edges(flow: Floats) -> list[Row]:
    pairs = np.argwhere(np.triu(flow[1:, 1:]) > 1.01) + 1
    return [Row(ENTRIES, frozenset(pair), lower=1, is_cut=True) for pair in pairs.tolist()]


class _EdgeProgram:
    """Rows are those of the master: an edge is half a visit to each end, and half an entry into each set it leaves."""

    def __init__(self, size: int, costs: Floats, run: Run) -> None:
        self._costs, self._run, self._size = costs, run, size
        self._program = Program(run.cost, presolve="off")
        self._program.add_rows(np.ones(size), np.ones(size), Sparse(np.zeros(size), [], []))
        self._cuts: list[Row] = []
        self._inside = np.eye(size + 1, dtype=bool)[1:]  # [row, node]
        self._ends = np.zeros((2, 0), dtype=np.int64)
        self._duals = np.zeros(size)
        self.has = np.zeros_like(costs, dtype=bool)

    def add_edges(self, ones: Ints, others: Ints) -> None:
        entries = (self._inside[:, ones] != self._inside[:, others]).T / 2
        self._program.add_columns(self._costs[ones, others], 0, math.inf, Sparse.of(entries))
        self._ends, self.has[ones, others] = np.hstack([self._ends, [ones, others]]), True

    def add_cuts(self, cuts: list[Row], *, drop_idle: bool) -> None:
        if drop_idle:
            keep = (self._duals != 0) | (np.arange(len(self._duals)) < self._size)
            keep[-100:] = True
            self._program.delete_rows(np.flatnonzero(~keep))
            self._cuts = [cut for cut, kept in zip(self._cuts, keep[self._size :], strict=True) if kept]
            self._inside = self._inside[keep]
        inside = np.zeros((len(cuts), self._size + 1), dtype=bool)
        for flags, cut in zip(inside, cuts, strict=True):
            flags[list(cut.members)] = True
        entries = (inside[:, self._ends[0]] != inside[:, self._ends[1]]) / 2
        self._program.add_rows([cut.lower for cut in cuts], np.full(len(cuts), math.inf), Sparse.of(entries))
        self._cuts, self._inside = self._cuts + cuts, np.vstack([self._inside, inside])

    def solve(self) -> tuple[EdgeDuals, Floats, Floats] | None:
        """The duals, and each edge's flow and reduced cost."""
        solution = self._program.solve_lp(self._run)
        if solution.status != "optimal":
            return None
        self._duals, flow = solution.duals, np.zeros_like(self._costs)
        flow[tuple(self._ends)] = solution.values
        leaving = (self._inside.T * solution.duals) @ ~self._inside
        per_cut = solution.duals[self._size :]
        cuts = [cut for cut, dual in zip(self._cuts, per_cut, strict=True) if dual > 0]
        duals = EdgeDuals(solution.objective, solution.duals[: self._size], cuts, per_cut[per_cut > 0])
        return duals, flow + flow.T, self._costs - (leaving + leaving.T) / 2
