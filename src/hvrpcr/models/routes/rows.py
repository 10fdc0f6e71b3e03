"""The rows of the master problem beyond "each customer once", and the prices that duals put on routes."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.kernels.columns import (
    BITS,
    ENTRIES,
    SUBSET,
    VEHICLES,
    Penalties,
    fill_coefficients,
    subtract_duals,
)
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_ROUNDING = 1e-15  # large duals that cancel leave an error of this share of their size in each route


class Row(NamedTuple):
    """`members` are types for a VEHICLES row, and customers otherwise. A cut may be dropped at any time.

    With `weights`, an ENTRIES row counts each entry by its type's weight.
    """

    family: int
    members: frozenset[int]
    lower: float = -math.inf
    upper: float = math.inf
    memory: frozenset[int] = frozenset()
    is_cut: bool = False
    weights: tuple[int, ...] = ()


class Prices(NamedTuple):
    """A route's reduced cost is its cost, less its type's and its arcs' credits, plus its penalties."""

    dual_value: float
    magnitude: float  # of the terms in that value, which may cancel
    type_credit: Floats
    arc_credits: Floats  # [type, tail, head]; or just one matrix, if all types have the same
    penalties: Penalties
    rows: tuple[Row, ...]
    duals: Floats  # the customers', and then those of `rows`

    def arc_credit(self, vehicle_type: int) -> Floats:
        credit: Floats = self.arc_credits[vehicle_type % len(self.arc_credits)]
        return credit

    def reduced_costs(self, columns: Columns, run: Run) -> Floats:
        reduced = columns.cost - self.type_credit[columns.type]
        subtract_duals(run, columns.stops, columns.type, self.arc_credits, self.penalties, reduced)
        return reduced


def fleet_rows(arrays: Arrays) -> list[Row]:
    """A row for each type with a least or a greatest number of vehicles."""
    rows = []
    for vehicle_type, (least, most) in enumerate(
        zip(arrays.min_count.tolist(), arrays.count.tolist(), strict=True)
    ):
        limited = 0 < most < arrays.size
        if least or limited:
            rows.append(
                Row(VEHICLES, frozenset([vehicle_type]), least or -math.inf, most if limited else math.inf)
            )
    return rows


class RowTable:
    """Rows as arrays. In a vector of duals, the customers' rows come first and these follow."""

    def __init__(self, arrays: Arrays, rows: Iterable[Row]) -> None:
        self.rows = tuple(rows)
        self._arrays = arrays
        self.family = np.array([row.family for row in self.rows], dtype=np.int64)
        self.lower = np.array([row.lower for row in self.rows], dtype=np.float64)
        self.upper = np.array([row.upper for row in self.rows], dtype=np.float64)
        self._member = self._flags([row.members for row in self.rows])
        self._memory = self._flags([row.memory for row in self.rows]) | self._member
        self._weighted = np.array([bool(row.weights) for row in self.rows], dtype=bool)
        self._weights = np.ones((len(arrays.count), len(self.rows)), dtype=np.int16)
        for number in np.flatnonzero(self._weighted):
            self._weights[:, number] = self.rows[number].weights

    def _flags(self, sets: Sequence[frozenset[int]]) -> NDArray[np.bool_]:
        flags = np.zeros((len(sets), max(self._arrays.size + 1, len(self._arrays.count))), dtype=bool)
        for row, members in zip(flags, sets, strict=True):
            row[list(members)] = True
        return flags

    def coefficients(self, columns: Columns, run: Run) -> NDArray[np.int16]:
        out = np.empty((len(columns), len(self.rows)), dtype=np.int16)
        fill_coefficients(run, columns.stops, columns.type, self.family, self._member, self._memory, out)
        return out * self._weights[columns.type] if self._weighted.any() else out

    def prices(self, duals: Floats) -> Prices:
        """Any vector will do: an entry of the wrong sign for its row is taken as 0."""
        nodes = self._arrays.size + 1
        per_customer, per_row = np.append(0.0, duals[: nodes - 1]), duals[nodes - 1 :]
        side = np.where(per_row > 0, self.lower, self.upper)
        per_row, side = np.where(np.isfinite(side), (per_row, side), 0.0)
        counting, entering, subset = (
            (self.family == family) & (per_row != 0) for family in (VEHICLES, ENTRIES, SUBSET)
        )
        subset = np.flatnonzero(subset)[np.argsort(per_row[subset], kind="stable")]
        inside = self._member[entering, :nodes].astype(np.float64)
        weights = self._weights[: None if self._weighted[entering].any() else 1, None, entering]
        credit = per_customer + ((1 - inside).T * (weights * per_row[entering])) @ inside
        return Prices(
            float(per_customer.sum() + per_row @ side),
            float(np.abs(per_customer).sum() + np.abs(per_row) @ np.maximum(np.abs(side), 1)),
            per_row[counting] @ self._member[counting, : len(self._arrays.count)],
            # A route leaves each set as often as it enters it, so credits can be the same both ways.
            np.ascontiguousarray((credit + credit.transpose(0, 2, 1)) / 2),
            Penalties(
                _words(self._member[subset, :nodes]), _words(self._memory[subset, :nodes]), -per_row[subset]
            ),
            self.rows,
            np.append(per_customer[1:], per_row),
        )

    def most_vehicles(self, cutoff: float) -> tuple[Ints, int]:
        """The most vehicles, by type and in all, in a plan that keeps these rows and costs under `cutoff`."""
        arrays, types = self._arrays, self._arrays.usable
        by_type = np.zeros_like(arrays.count)
        by_type[types] = arrays.count[types]
        total = float(arrays.size)
        for row in self.rows:
            if row.family == VEHICLES and math.isfinite(row.upper):
                members = list(row.members)
                by_type[members] = np.minimum(by_type[members], int(row.upper))
                total = min(total, row.upper + by_type.sum() - by_type[members].sum())
        if (lightest := arrays.low[types].min()) > 0:
            total = min(total, (arrays.demand.sum() + arrays.size) // lightest)
        if (cheapest := arrays.fixed[types].min()) > 0:
            total = min(total, float(cutoff) / float(cheapest))
        return by_type, int(total)


def _words(flags: NDArray[np.bool_]) -> Ints:
    """[row, node] flags as [node, word] bits."""
    padded = np.zeros((flags.shape[1], -(-len(flags) // BITS) * BITS), dtype=bool)
    padded[:, : len(flags)] = flags.T
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def lagrangian_bound(prices: Prices, lowest: Floats, by_type: Ints, total: int) -> float:
    """A plan costs at least the duals' value plus its routes' reduced costs, each at least `lowest`."""
    bound = prices.dual_value - _ROUNDING * (total + 1) * prices.magnitude
    for vehicle_type in np.argsort(lowest):
        vehicles = min(int(by_type[vehicle_type]), total)
        bound += vehicles * min(float(lowest[vehicle_type]), 0.0)
        total -= vehicles
    return bound
