"""Estimates how much a branch would raise the LP. Only the choice of branch rests on it."""

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.kernels.lookahead import Dictionary, lift
from hvrpcr.models.routes.master import Master, SolverTrouble
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.run import Run

MOST_PIVOTS = 150
_MOST_COLUMNS = 1500


class Lookahead:
    """The master's optimal simplex table. It is dense and small, and pivots far faster than a solver restarts."""

    def __init__(self, master: Master, gap: float, run: Run) -> None:
        self._master, self._run = master, run
        matrix, costs, sides, is_equation, self._basic = master.in_standard_form()
        try:
            inverse = np.linalg.inv(matrix[:, self._basic])
        except np.linalg.LinAlgError:
            raise SolverTrouble from None
        reduced = np.maximum(costs - costs[self._basic] @ inverse @ matrix, 0) / gap
        fixed = np.append(np.zeros(len(costs) - len(sides), dtype=bool), is_equation)
        reduced[fixed], reduced[self._basic] = np.inf, np.inf
        free = np.argsort(reduced)[:_MOST_COLUMNS]
        self._free = free[reduced[free] < 20]
        table = np.zeros((len(sides) + 1, len(self._free)), dtype=np.float32)
        table[:-1] = inverse.astype(np.float32) @ matrix[:, self._free].astype(np.float32)
        self._variables = len(costs)
        self._start = Dictionary(
            table,
            np.append(np.maximum(inverse @ sides, 0), 0),
            np.append(fixed[self._basic], False),
            np.append((inverse * inverse).sum(axis=1), 1),
            reduced[self._free],
            np.empty((MOST_PIVOTS, table.shape[1]), np.float32),
            np.empty((MOST_PIVOTS, table.shape[0]), np.float32),
        )

    def lifts(self, rows: list[Row], pivots: int) -> NDArray[np.float64]:
        """For each row, the share of the gap that it closes, at least, while no column is added."""
        start, entries = self._start, np.zeros((len(rows), self._variables), np.float32)
        known = self._master.entries(rows)
        entries[:, : known.shape[1]] = known
        in_basis = entries[:, self._basic]
        changes, activities = (
            in_basis @ start.table[:-1] - entries[:, self._free],
            in_basis @ start.value[:-1],
        )
        lifts = np.empty(len(rows))
        for number, (row, change, activity) in enumerate(zip(rows, changes, activities, strict=True)):
            lp = start._replace(
                value=start.value.copy(),
                fixed=start.fixed.copy(),
                weight=start.weight.copy(),
                reduced=start.reduced.copy(),
            )
            too_low = activity < row.lower
            lp.table[-1], lp.value[-1] = (
                (change, activity - row.lower) if too_low else (-change, row.upper - activity)
            )
            lifts[number] = lift(self._run, lp, pivots)
        return np.nan_to_num(lifts)
