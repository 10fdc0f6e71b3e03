"""The boxstep method (Marsten, Hogan and Blankenship, 1975), for column generation on long routes.

With long routes the master is so degenerate that its duals swing for hundreds of rounds, and labelling at such
duals is slow too. Here they are held in a box that follows the best point. No bound is claimed
here: the results are columns and a guess.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hvrpcr.models.highs import Program, Sparse
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.kernels.columns import VEHICLES
from hvrpcr.models.routes.master import ZERO, SolverTrouble, visits
from hvrpcr.models.routes.pricing import Priced
from hvrpcr.models.routes.rows import Prices, RowTable
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import OutOfTime, Run

_FIRST_RADIUS = 0.01  # times a plan's cost for each customer
_SERIOUS = 0.1  # the box moves to a point that brings this share of the gain that the LP promised
_TOLERANCE = 3e-4  # of a plan's cost
_MOST_COLUMNS_PER_ROW = 5
_MOST_ROUNDS = 300
_MOST_WIDENINGS = 3
_NEGLIGIBLE = 1e-6  # of a plan's cost, in a reduced cost


class _Step(NamedTuple):
    point: Floats
    value: float  # about the Lagrangian bound there
    promise: float  # the most that any point in the box can give
    binds: bool  # whether the box holds the duals back
    new_columns: int
    is_exact: bool


class Boxstep:
    """`columns` and `centre` are good at any moment. The run must have a plan."""

    def __init__(
        self,
        table: RowTable,
        columns: Columns,
        centre: Floats,
        price: Callable[[Prices, int], Priced],
        run: Run,
    ) -> None:
        self._table, self._price, self._run = table, price, run
        self._size = size = len(centre) - len(table.rows)
        self.columns, self.centre = columns[:0], centre
        least = max((row.lower for row in table.rows if row.family == VEHICLES), default=0)
        self._vehicles, self._rows = max(len(run.feasible_tours), least) + 1, len(centre)
        self._program = program = Program(run.cost, presolve="off")
        lower = np.concatenate([np.ones(size), table.lower, [-math.inf]])
        upper = np.concatenate([np.ones(size), table.upper, [self._vehicles]])
        program.add_rows(lower, upper, Sparse(np.zeros(len(lower)), [], []))
        sides = np.vstack([np.eye(self._rows), -np.eye(self._rows)])
        program.add_columns(np.zeros(len(sides)), 0, math.inf, Sparse.of(sides))
        self._add(
            columns[
                np.argsort(table.prices(centre).reduced_costs(columns, run))[
                    : _MOST_COLUMNS_PER_ROW * self._rows
                ]
            ]
        )

    def converge(self, exact_effort: int, cutoff: float) -> None:
        radius = _FIRST_RADIUS * self._run.cost / self._size
        self._approach(radius, cutoff)
        self._polish(2 * radius, cutoff, exact_effort)

    def _approach(self, radius: float, cutoff: float) -> None:
        """With heuristic pricing, move the box to each better point, and widen it when it has no more to give."""
        best, widenings = -math.inf, 0
        self._place_box(radius)
        for _ in range(_MOST_ROUNDS):
            step = self._step(0)
            promised = step.promise - best
            if best == -math.inf or step.value >= best + _SERIOUS * promised:
                self.centre, best = step.point, step.value
                radius *= 1 if step.new_columns else 1.5  # the LP was right about all of the box
                self._place_box(radius)
            if best >= cutoff:
                return
            if promised < _TOLERANCE * self._run.cost:
                if not step.binds or widenings == _MOST_WIDENINGS:
                    return
                radius, widenings = 2 * radius, widenings + 1
                self._place_box(radius)

    def _polish(self, radius: float, cutoff: float, exact_effort: int) -> None:
        """Move the box only to points at which exact pricing finds no column that matters."""
        best, effort = -math.inf, 0
        self._place_box(radius)
        for _ in range(_MOST_ROUNDS):
            step = self._step(effort)
            done = not step.new_columns or step.promise - step.value < _TOLERANCE * self._run.cost
            effort = exact_effort if done else 0
            if step.is_exact and done:
                self.centre, gain, best = step.point, step.value - best, step.value
                if not step.binds or best >= cutoff or gain < _TOLERANCE * self._run.cost / 10:
                    return
                radius, effort = 1.5 * radius, 0
                self._place_box(radius)

    def _place_box(self, radius: float) -> None:
        self._program.set_costs(np.arange(2 * self._rows), np.append(self.centre, -self.centre) + radius)

    def _step(self, effort: int) -> _Step:
        run, sides = self._run, 2 * self._rows
        run.check_time()
        solution = self._program.solve_lp(run, primal=True)
        if solution.status != "optimal":
            raise OutOfTime if run.expired else SolverTrouble
        point, per_vehicle = solution.duals[:-1], solution.duals[-1]
        prices = self._table.prices(point)
        found = self._price(prices, effort)
        if len(self.columns) > _MOST_COLUMNS_PER_ROW * self._rows:
            reduced = prices.reduced_costs(self.columns, run)
            dear = (reduced > np.median(reduced)) & (solution.values[sides:] == 0)
            self._program.delete_columns(np.flatnonzero(dear) + sides)
            self.columns = self.columns[~dear]
        new = found.columns[prices.reduced_costs(found.columns, run) < per_vehicle - _NEGLIGIBLE * run.cost]
        self._add(new)
        value = prices.dual_value + self._vehicles * found.lowest.min()
        return _Step(
            point, value, solution.objective, solution.values[:sides].sum() > ZERO, len(new), found.is_exact
        )

    def _add(self, columns: Columns) -> None:
        columns = columns[
            np.array(list({key: place for place, key in enumerate(columns.keys())}.values()), dtype=int)
        ]
        on_rows = self._table.coefficients(columns, self._run)
        entries = np.hstack(
            [visits(columns, self._size)[:, 1:], on_rows, np.ones((len(columns), 1), np.int16)]
        )
        self._program.add_columns(columns.cost, 0, math.inf, Sparse.of(entries))
        self.columns = Columns.joined([self.columns, columns])
