"""What the tree asks of a source of routes, and the source that holds them all in a list."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.kernels.columns import ENTRIES
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.rows import Prices, Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run


class PricingTooHard(Exception):
    """Exact pricing ran out of room or work, so it has proved nothing."""


class Refuted(Exception):
    """The best plan shows that a pricing, a fixing or a cut is wrong, so its claim must not be used."""


class Priced(NamedTuple):
    columns: Columns
    lowest: Floats  # per type: the least reduced cost seen, or 0 if none was negative
    is_exact: bool  # whether no route at all has a lower reduced cost


class Pricer(Protocol):
    """Immutable, so that nodes of the tree can share one."""

    @property
    def exact_effort(self) -> int:
        """At this effort, pricing is exact. Efforts count from 0."""

    @property
    def size_in_bytes(self) -> int: ...

    def price(self, prices: Prices, types: Ints, effort: int) -> Priced: ...

    def after_fixing(self, prices: Prices, types: Ints, gap: float) -> "Pricer":
        """A pricer that still has every route of these types whose reduced cost is under `gap`."""

    def tightened(self, relaxation: Relaxation) -> "Pricer":
        """A pricer without some of the relaxation's routes that no plan can use; or this one."""

    def eased(self) -> "Pricer":
        """A pricer with more routes that no plan can use, which is quicker; or this one."""

    def under(self, branch: Row) -> "Pricer":
        """A pricer that may lack the routes which break the branch."""

    def admits(self, columns: Columns) -> NDArray[np.bool_]:
        """False for columns that this pricer has ruled out, as far as that is quick to tell."""


class Pool:
    """Prices by looking at every route."""

    exact_effort = 0

    def __init__(self, arrays: Arrays, columns: Columns, run: Run) -> None:
        self._arrays, self.columns, self._run = arrays, columns, run
        self.size_in_bytes = columns.stops.nbytes + 16 * len(columns)

    def price(self, prices: Prices, types: Ints, effort: int) -> Priced:
        reduced = prices.reduced_costs(self.columns, self._run)
        negative = np.flatnonzero(reduced < 0)
        lowest = np.zeros(len(self._arrays.count))
        np.minimum.at(lowest, self.columns.type[negative], reduced[negative])
        negative = negative[np.isin(self.columns.type[negative], types)]
        return Priced(self.columns[negative[_smallest(reduced[negative], 150)]], lowest, True)

    def after_fixing(self, prices: Prices, types: Ints, gap: float) -> "Pool":
        reduced = prices.reduced_costs(self.columns, self._run)
        return self.keeping((reduced < gap) & np.isin(self.columns.type, types))

    def tightened(self, relaxation: Relaxation) -> "Pool":
        return self

    def eased(self) -> "Pool":
        return self

    def under(self, branch: Row) -> "Pool":
        return self.keeping(keeps_branches(self.columns, [branch]))

    def admits(self, columns: Columns) -> NDArray[np.bool_]:
        return np.ones(len(columns), dtype=bool)

    def cheapest(self, prices: Prices, count: int) -> Columns:
        return self.columns[_smallest(prices.reduced_costs(self.columns, self._run), count)]

    def keeping(self, keep: NDArray[np.bool_]) -> "Pool":
        return self if keep.all() else Pool(self._arrays, self.columns[keep], self._run)


def is_edge_branch(row: Row) -> bool:
    """A pair of customers is entered twice if no route drives between them, and once if one does."""
    return row.family == ENTRIES and not row.is_cut and len(row.members) == 2


def depends_on_order(row: Row) -> bool:
    """Whether it is a branch that another order of a route's customers may break."""
    return row.family == ENTRIES and not row.is_cut and len(row.members) > 1


def is_assignment_branch(row: Row) -> bool:
    """The types with a weight serve the customer if the row has a lower side, and the others if not."""
    return row.family == ENTRIES and not row.is_cut and len(row.members) == 1


def barred_types(assignment: Row) -> NDArray[np.bool_]:
    return np.not_equal(assignment.weights, assignment.lower == 1)


def keeps_branches(columns: Columns, rows: Sequence[Row]) -> NDArray[np.bool_]:
    keep = np.ones(len(columns), dtype=bool)
    for row in filter(is_assignment_branch, rows):
        keep &= ~(barred_types(row)[columns.type] & (columns.stops == min(row.members)).any(axis=1))
    for row in filter(is_edge_branch, rows):
        one, other = row.members
        at_pair = (columns.stops == one) | (columns.stops == other)
        drives = (at_pair[:, 1:] & at_pair[:, :-1]).any(axis=1)
        keep &= ~drives if row.lower == 2 else drives | ~at_pair.any(axis=1)
    return keep


def _smallest(values: Floats, count: int) -> Ints:
    return np.arange(len(values)) if len(values) <= count else np.argpartition(values, count)[:count]
