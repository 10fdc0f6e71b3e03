"""The linear relaxation of set partitioning, over the routes generated so far."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.highs import Program, Sparse
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.rows import Row, RowTable
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import OutOfTime, Run

ZERO = 1e-6


class SolverTrouble(Exception):
    """HiGHS could not solve an LP that has a solution."""


class Relaxation(NamedTuple):
    objective: float
    duals: Floats
    support: Columns
    weights: Floats  # of the support
    shortfall: float  # how much the artificial columns cover


class Basis(NamedTuple):
    """By name, so that it suits a master with other rows and columns."""

    artificials: NDArray[np.bool_]
    columns: frozenset[tuple[int, bytes]]
    customers: NDArray[np.bool_]
    tight_rows: frozenset[Row]


class StandardForm(NamedTuple):
    """matrix @ x = sides for x >= 0. The last variables are the rows' slacks; an equation's must stay 0."""

    matrix: Floats
    costs: Floats
    sides: Floats
    is_equation: NDArray[np.bool_]
    basic: Ints


class Master:
    """Each customer's row has an artificial column, and one more serves all other rows, so the LP is feasible.

    Bounds are computed from the duals elsewhere. Nothing here needs to be exact for them to be valid.
    """

    def __init__(
        self, arrays: Arrays, rows: Iterable[Row], columns: Columns, typical_cost: float, run: Run
    ) -> None:
        self._arrays, self._run = arrays, run
        self.typical_cost = typical_cost
        self._program = Program(typical_cost, presolve="off")
        self.table = RowTable(arrays, ())
        self.columns = columns[:0]
        self._known: set[tuple[int, bytes]] = set()
        self._weights = np.zeros(0)
        self._artificials = arrays.size + 1
        self.artificial_cost = typical_cost
        size = arrays.size
        self._program.add_rows(np.ones(size), np.ones(size), Sparse(np.zeros(size), [], []))
        identity = Sparse(np.arange(size + 1), np.arange(size), np.ones(size))
        self._program.add_columns(np.full(size + 1, self.artificial_cost), 0, math.inf, identity)
        self.add_rows(list(rows))
        self.add_columns(columns)

    def add_rows(self, rows: Sequence[Row]) -> None:
        if rows:
            new = RowTable(self._arrays, rows)
            self._program.add_rows(new.lower, new.upper, Sparse.of(self._row_entries(new)))
            self.table = RowTable(self._arrays, (*self.table.rows, *rows))
        self._gained_columns = False

    def add_columns(self, columns: Columns) -> int:
        """Add the columns that are new, and return how many they are."""
        fresh = {key: index for index, key in enumerate(columns.keys()) if key not in self._known}
        if fresh:
            columns = columns[np.array(list(fresh.values()))]
            self._gained_columns = bool(self._known)
            self._known.update(fresh)
            entries = np.hstack(
                [visits(columns, self._arrays.size)[:, 1:], self.table.coefficients(columns, self._run)]
            )
            self._program.add_columns(columns.cost, 0, math.inf, Sparse.of(entries))
            self.columns = Columns.joined([self.columns, columns])
            self._weights = np.append(self._weights, np.zeros(len(columns)))
        return len(fresh)

    def keep_columns(self, keep: NDArray[np.bool_]) -> None:
        if not keep.all():
            self._program.delete_columns(np.flatnonzero(~keep) + self._artificials)
            self._known.difference_update(self.columns[~keep].keys())
            self.columns, self._weights = self.columns[keep], self._weights[keep]

    def keep_cheapest_columns(self, duals: Floats, count: int, below: float = math.inf) -> None:
        reduced = self.table.prices(duals).reduced_costs(self.columns, self._run)
        if len(reduced) > count:
            below = min(below, np.partition(reduced, count)[count])
        self.keep_columns((reduced <= max(below, 1e-10 * self.typical_cost)) | (self._weights > 0))

    def drop_idle_cuts(self, relaxation: Relaxation, in_use: NDArray[np.bool_]) -> None:
        """Drop the cuts that have slack, or among many, no dual. Those `in_use` stay."""
        table, size = self.table, self._arrays.size
        activity = relaxation.weights @ table.coefficients(relaxation.support, self._run)
        idle = np.array([row.is_cut for row in table.rows], dtype=bool) & (relaxation.duals[size:] == 0)
        idle &= ~in_use
        crowded = len(table.rows) > 150
        idle &= crowded | ((activity > table.lower + ZERO) & (activity < table.upper - ZERO))
        self.drop_rows([row for row, drop in zip(table.rows, idle, strict=True) if drop])

    def drop_rows(self, rows: Sequence[Row]) -> None:
        if dropped := set(rows):
            places = np.flatnonzero([row in dropped for row in self.table.rows])
            self._program.delete_rows(places + self._arrays.size)
            self.table = RowTable(self._arrays, (row for row in self.table.rows if row not in dropped))

    def raise_artificial_cost(self) -> None:
        self.artificial_cost *= 10
        self._program.set_costs(
            np.arange(self._artificials), np.full(self._artificials, self.artificial_cost)
        )

    def solve(self) -> Relaxation:
        solution = self._program.solve_lp(self._run, primal=self._gained_columns)
        if solution.status != "optimal":
            raise OutOfTime if self._run.expired else SolverTrouble
        self._weights = solution.values[self._artificials :]
        used = self._weights > 1e-9
        shortfall = float(solution.values[: self._artificials].sum())
        return Relaxation(
            solution.objective, solution.duals, self.columns[used], self._weights[used], shortfall
        )

    def basis(self) -> Basis:
        """Of the LP's optimum. Dropping columns may have cost HiGHS its basis; if not, solving takes no step."""
        self.solve()
        sizes = np.cumsum([self._artificials, len(self.columns), self._arrays.size, len(self.table.rows)])
        basic = np.zeros(sizes[-1], dtype=bool)
        basic[self._program.basic_variables()] = True
        artificials, columns, customers, rows = np.split(basic, sizes[:-1])
        tight = frozenset(compress(self.table.rows, ~rows))
        return Basis(artificials, frozenset(self.columns[columns].keys()), customers, tight)

    def start_from(self, basis: Basis) -> None:
        self._program.suggest_basis(
            [*basis.artificials, *(key in basis.columns for key in self.columns.keys())],  # noqa: SIM118
            [*basis.customers, *(row not in basis.tight_rows for row in self.table.rows)],
        )

    def in_standard_form(self) -> StandardForm:
        """The LP at its optimum. A row with two sides keeps the nearer one."""
        relaxation, table, size = self.solve(), self.table, self._arrays.size
        activity = relaxation.weights @ table.coefficients(relaxation.support, self._run)
        from_below = activity - table.lower < table.upper - activity
        on_customers = np.hstack([np.eye(size, size + 1), visits(self.columns, size)[:, 1:].T])
        slacks = np.diag(np.append(np.ones(size), np.where(from_below, -1, 1)))
        return StandardForm(
            np.hstack([np.vstack([on_customers, self._row_entries(table)]), slacks]),
            np.concatenate(
                [np.full(size + 1, self.artificial_cost), self.columns.cost, np.zeros(len(slacks))]
            ),
            np.append(np.ones(size), np.where(from_below, table.lower, table.upper)),
            np.append(np.ones(size, dtype=bool), table.lower == table.upper),
            self._program.basic_variables(),
        )

    def entries(self, rows: Sequence[Row]) -> NDArray[np.int16]:
        """[row, column] what further rows would hold."""
        return self._row_entries(RowTable(self._arrays, rows))

    def best_integer_choice(self, seconds: float, most_nodes: int) -> Columns | None:
        """Solve as an integer program, for a plan and not for a proof. This ends the master's use."""
        self._program.make_integer(np.arange(len(self.columns)) + self._artificials)
        self._program.delete_columns(np.arange(self._artificials))
        self._program.configure(presolve="choose", mip_max_nodes=most_nodes)
        values = self._program.solve_mip(self._run, seconds=seconds).values
        return self.columns[values > 0.5] if len(values) else None

    def _row_entries(self, table: RowTable) -> NDArray[np.int16]:
        entries = np.zeros((len(table.rows), self._artificials + len(self.columns)), dtype=np.int16)
        entries[:, self._artificials - 1] = np.maximum(table.lower, 0)
        entries[:, self._artificials :] = table.coefficients(self.columns, self._run).T
        return entries


def visits(columns: Columns, customers: int) -> NDArray[np.int16]:
    """[column, node] how often the route visits the node. The depot's entry is meaningless."""
    cells = np.arange(len(columns))[:, None] * (customers + 1) + columns.stops
    counts = np.bincount(cells.ravel(), minlength=len(columns) * (customers + 1))
    return counts.reshape(len(columns), customers + 1).astype(np.int16)
