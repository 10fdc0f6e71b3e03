"""The one door to HiGHS: a live minimisation model that rows and columns can be added to."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

# HiGHS's tolerances are absolute. With a plan's cost scaled to this, they are far below our proof tolerance.
_SCALED_COST = 1e5
# Lowering a cost only relaxes the model, and keeps HiGHS from taking it for infinite.
_HIGHEST_COST = 1e15
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1


class Sparse(NamedTuple):
    """Rows or columns, each a run of (index, value) pairs that begins at its `starts` entry."""

    starts: ArrayLike
    indices: ArrayLike
    values: ArrayLike

    @classmethod
    def of(cls, dense: NDArray[Any]) -> "Sparse":
        lines, indices = np.nonzero(dense)
        return cls(np.searchsorted(lines, np.arange(len(dense))), indices, dense[lines, indices])

    def for_highs(self) -> tuple[Any, ...]:
        indices = np.asarray(self.indices, dtype=np.int32)
        return len(indices), np.asarray(self.starts, dtype=np.int32), indices, _floats(self.values)


class Solution(NamedTuple):
    """`bound` is what was proved, even by a stopped solve. `values` is empty without a feasible point."""

    status: Literal["optimal", "infeasible", "stopped"]
    objective: float
    bound: float
    values: Floats
    duals: Floats


class Program:
    """Costs, objectives and duals are in the caller's units; `typical_cost` is about what a plan costs."""

    def __init__(self, typical_cost: float, **options: object) -> None:
        self._scale = _SCALED_COST / typical_cost if typical_cost > 1e-200 else 1.0
        self._highs = highspy.Highs()
        self.configure(output_flag=False, threads=1, mip_rel_gap=0.0, mip_abs_gap=0.0, **options)

    def configure(self, **options: object) -> None:
        for name, value in options.items():
            _succeed(self._highs.setOptionValue(name, value), f"set {name}")

    def add_columns(
        self, costs: ArrayLike, lower: ArrayLike, upper: ArrayLike, entries: Sparse | None = None
    ) -> None:
        scaled = self._scaled(costs)
        entries = entries or Sparse(np.zeros(len(scaled)), [], [])
        bounds = (_floats(np.broadcast_to(side, scaled.shape)) for side in (lower, upper))
        _succeed(self._highs.addCols(len(scaled), scaled, *bounds, *entries.for_highs()), "add columns")

    def add_rows(self, lower: ArrayLike, upper: ArrayLike, entries: Sparse) -> None:
        least = _floats(lower)
        _succeed(self._highs.addRows(len(least), least, _floats(upper), *entries.for_highs()), "add rows")

    def delete_columns(self, columns: ArrayLike) -> None:
        _succeed(self._highs.deleteCols(*_index_set(columns)), "delete columns")

    def delete_rows(self, rows: ArrayLike) -> None:
        _succeed(self._highs.deleteRows(*_index_set(rows)), "delete rows")

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        _succeed(self._highs.changeColsCost(*_index_set(columns), self._scaled(costs)), "change costs")

    def make_integer(self, columns: ArrayLike) -> None:
        count, indices = _index_set(columns)
        _succeed(self._highs.changeColsIntegrality(count, indices, np.ones(count, np.uint8)), "mark integers")

    def solve_lp(self, run: Run, *, primal: bool = False) -> Solution:
        """The primal simplex suits a model that has just gained columns."""
        self.configure(simplex_strategy=_PRIMAL_SIMPLEX if primal else _DUAL_SIMPLEX)
        status = self._run_lp(run)
        if status == "stopped" and not run.expired:  # numerical trouble; a cold start usually clears it
            self._highs.clearSolver()
            self.configure(simplex_strategy=_DUAL_SIMPLEX)
            status = self._run_lp(run)
        if status != "optimal":
            return _without_point(status, math.inf if status == "infeasible" else -math.inf)
        point, objective = self._highs.getSolution(), self._highs.getObjectiveValue() / self._scale
        return Solution(
            status, objective, objective, _floats(point.col_value), _floats(point.row_dual) / self._scale
        )

    def basic_variables(self) -> NDArray[np.int64]:
        """Of the LP just solved. The rows' slacks are numbered after the columns."""
        status, numbers = self._highs.getBasicVariables()
        _succeed(status, "give its basis")
        return np.asarray(np.where(numbers >= 0, numbers, self._highs.getNumCol() - 1 - numbers), np.int64)

    def suggest_basis(self, columns: Sequence[bool], rows: Sequence[bool]) -> None:
        """Where the next LP starts. HiGHS mends a basis that has too few or too many variables."""
        status, basis = highspy.HighsBasisStatus, highspy.HighsBasis()
        basis.col_status = [status.kBasic if basic else status.kLower for basic in columns]
        basis.row_status = [status.kBasic if basic else status.kNonbasic for basic in rows]
        basis.alien = True
        self._highs.setBasis(basis)

    def solve_mip(
        self,
        run: Run,
        start: Floats | None = None,
        on_solution: Callable[[Floats], bool] | None = None,
        seconds: float = math.inf,
    ) -> Solution:
        """`on_solution` sees each improving solution, and returns whether the solve should stop."""
        highs, stop_wanted = self._highs, False

        def relay(event: Any) -> None:
            nonlocal stop_wanted
            stop_wanted |= bool(on_solution and on_solution(_floats(event.data_out.mip_solution).copy()))

        highs.clearSolver()  # or HiGHS takes the last LP solution for a start, and tries to complete it
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        self.configure(time_limit=min(run.remaining, seconds), simplex_strategy=_DUAL_SIMPLEX)
        highs.cbMipImprovingSolution.subscribe(relay)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop_wanted or run.expired))
        highs.run()
        highs.clearCallbacks()
        status, info = self._status(), highs.getInfo()
        if status == "infeasible":
            return _without_point(status, math.inf)
        stopped_cleanly = highs.getModelStatus().name in ("kOptimal", "kTimeLimit", "kInterrupt")
        bound = info.mip_dual_bound / self._scale if stopped_cleanly else -math.inf
        if status != "optimal" and bound == math.inf:
            bound = -math.inf
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return _without_point("stopped", bound)
        values = _floats(highs.getSolution().col_value)
        return Solution(status, info.objective_function_value / self._scale, bound, values, np.empty(0))

    def _run_lp(self, run: Run) -> Literal["optimal", "infeasible", "stopped"]:
        self.configure(time_limit=self._highs.getRunTime() + run.remaining)  # its LP clock is never reset
        self._highs.run()
        return self._status()

    def _status(self) -> Literal["optimal", "infeasible", "stopped"]:
        name = self._highs.getModelStatus().name
        return "optimal" if name == "kOptimal" else "infeasible" if name == "kInfeasible" else "stopped"

    def _scaled(self, costs: ArrayLike) -> Floats:
        return np.minimum(_floats(costs) * self._scale, _HIGHEST_COST)


def _without_point(status: Literal["optimal", "infeasible", "stopped"], bound: float) -> Solution:
    return Solution(status, math.inf, bound, np.empty(0), np.empty(0))


def _floats(values: ArrayLike | Sequence[float]) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float64)


def _index_set(indices: ArrayLike) -> tuple[int, NDArray[np.int32]]:
    array = np.asarray(indices, dtype=np.int32)
    return len(array), array


def _succeed(status: Any, action: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS could not {action}")
