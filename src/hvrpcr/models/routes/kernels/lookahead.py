"""A few steps of the dual simplex method, for an estimate of what one more row would cost."""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import inlined, kernel

_TINY = 1e-7


class Dictionary(NamedTuple):
    """basic = value - table @ nonbasic, with all variables at least 0. The last row is the new one.

    The table is never changed. Pivot k subtracts the outer product of columns[k] and rows[k] from it.
    """

    table: Any  # [row, column]
    value: Any  # [row]
    fixed: Any  # [row] whether its variable must be 0
    weight: Any  # [row] Devex weights
    reduced: Any  # [column] costs, as shares of the gap
    rows: Any  # [pivot, column]
    columns: Any  # [pivot, row]


@inlined
def _leaving(lp: Dictionary) -> int:
    chosen, worst = -1, 0.0
    for row in range(len(lp.value)):
        value = lp.value[row]
        if (value < -1e-5 or (lp.fixed[row] and value > 1e-5)) and value * value > worst * lp.weight[row]:
            chosen, worst = row, value * value / lp.weight[row]
    return chosen


@inlined
def _entering(reduced: Any, row: Any, sign: float) -> int:
    """The least ratio. The tiny cost added to each breaks ties towards a large pivot."""
    chosen, least = -1, np.inf
    for column in range(len(row)):
        rate = sign * row[column]
        if reduced[column] + _TINY < least * rate and rate > 1e-5:
            chosen, least = column, (reduced[column] + _TINY) / rate
    return chosen


@kernel
def lift(lp: Dictionary, pivots: int) -> float:
    """The share of the gap that so many pivots close."""
    risen = 0.0
    for pivot in range(pivots):
        leaving = _leaving(lp)
        if leaving < 0:
            break
        row, column = lp.rows[pivot], lp.columns[pivot]
        for other in range(len(row)):
            row[other] = lp.table[leaving, other]
        for earlier in range(pivot):
            factor, source = lp.columns[earlier, leaving], lp.rows[earlier]
            for other in range(len(row)):
                row[other] -= factor * source[other]
        entering = _entering(lp.reduced, row, 1.0 if lp.value[leaving] > 0 else -1.0)
        if entering < 0:
            return 1.0
        for other in range(len(column)):
            column[other] = lp.table[other, entering]
        for earlier in range(pivot):
            factor, source = lp.rows[earlier, entering], lp.columns[earlier]
            for other in range(len(column)):
                column[other] -= factor * source[other]
        element, weight = row[entering], lp.weight[leaving]
        step, price = lp.value[leaving] / element, lp.reduced[entering] / element
        risen += lp.reduced[entering] * step
        if risen >= 1:
            return 1.0
        row[entering] += 1
        column[leaving] -= 1
        for other in range(len(row)):
            lp.reduced[other] = max(lp.reduced[other] - price * row[other], 0)
            row[other] /= element
        for other in range(len(column)):
            lp.value[other] -= step * column[other]
            lp.weight[other] = max(lp.weight[other], weight * (column[other] / element) ** 2)
        lp.weight[leaving] = max(weight / element**2, 1)
        if lp.fixed[leaving]:
            lp.reduced[entering], lp.fixed[leaving] = np.inf, False
    return risen
