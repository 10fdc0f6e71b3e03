"""Which cuts to look for at a node, and the check of new ones against the best plan."""

import numpy as np

from hvrpcr.models.routes.capacity_cuts import capacity_cuts
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.cutoff import Cutoff
from hvrpcr.models.routes.kernels.columns import SUBSET
from hvrpcr.models.routes.labeller import MOST_SUBSET_ROWS
from hvrpcr.models.routes.master import ZERO, Relaxation
from hvrpcr.models.routes.node import Node, Tactics
from hvrpcr.models.routes.pricing import Pool, Refuted
from hvrpcr.models.routes.rows import Row, RowTable
from hvrpcr.models.routes.subset_rows import subset_row_cuts
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.run import Run

_FEW_CAPACITY_CUTS = 10  # with more, subset rows wait
_SUBSET_ROWS_PER_ROUND = 30  # and twice that in a pool, where they do not slow pricing
_MOST_SUBSET_ROWS_IN_POOL = 400


class Separator:
    def __init__(self, arrays: Arrays, run: Run, tactics: Tactics, cutoff: Cutoff) -> None:
        self._arrays, self._run, self._tactics, self._cutoff = arrays, run, tactics, cutoff

    def cuts(
        self, node: Node, table: RowTable, relaxation: Relaxation, *, may_slow_pricing: bool
    ) -> list[Row]:
        if relaxation.shortfall > ZERO:
            return []
        in_pool, found = isinstance(node.pricer, Pool), []
        if self._tactics.capacity_cuts and not (in_pool and node.depth):
            types = np.flatnonzero(table.most_vehicles(self._cutoff.value)[0])
            found = capacity_cuts(self._arrays, relaxation, types)
            self.check(found, types)
        if self._tactics.subset_rows and (in_pool or (may_slow_pricing and len(found) < _FEW_CAPACITY_CUTS)):
            present = sum(row.family == SUBSET for row in table.rows)
            room = (
                min(2 * _SUBSET_ROWS_PER_ROUND, _MOST_SUBSET_ROWS_IN_POOL - present)
                if in_pool
                else min(_SUBSET_ROWS_PER_ROUND, MOST_SUBSET_ROWS - present)
            )
            if room > 0:
                found += subset_row_cuts(relaxation, self._arrays.size, table.rows, room, full_memory=in_pool)
        return found

    def check(self, new_cuts: list[Row], types: Ints) -> None:
        """Cuts are to hold for every plan with these types, so for the best one known."""
        plan, table = Columns.of(self._arrays, self._run.feasible_tours), RowTable(self._arrays, new_cuts)
        if len(plan) and np.isin(plan.type, types).all():
            activity = table.coefficients(plan, self._run).sum(axis=0)
            if np.any((activity < table.lower) | (activity > table.upper)):
                raise Refuted
