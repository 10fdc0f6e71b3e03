"""Chooses the type size and the widths at which a table fits a page."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from hvrpcr.report.latex.escaping import ems
from hvrpcr.report.paper_table import Cell, PaperTable

# In points. The standard classes and LNCS have a line of 345; a wider table is centred across the margins.
_LINE = 345
_WIDEST = 480  # a page with margins of 2 cm
_HIGHEST = 535
MARK_ROOM = 2  # after a column that has marks
# Type size, the space on each side of a cell, and the width up to which the size is used.
_SIZES = ((9, 5, _LINE), (8, 4, 430), (7, 3, _WIDEST), (7, 2.2, _WIDEST), (6, 2.2, _WIDEST))
_LAST_RESORT = (5, 1.5, math.inf)
# Computer Modern's letters are wider at small sizes.
_STRETCH = {9: 1.03, 8: 1.065, 7: 1.14, 6: 1.225, 5: 1.365}
_BOLD = 1.15
# Text that is longer than this is wrapped.
WORD_EMS, HEADING_EMS = 17, 6


class Fit(NamedTuple):
    """`spans` has the room in points under each spanning heading, and `em` is the unit of `ems`."""

    table: PaperTable
    size: int
    padding: float
    spans: list[float]
    width: float

    @property
    def em(self) -> float:
        return self.size * _STRETCH[self.size]

    @property
    def leading(self) -> float:
        return 1.2 * self.size

    @property
    def fits_one_page(self) -> bool:
        table = self.table
        lines = sum(
            max(math.ceil(1.15 * ems(cell.text) / WORD_EMS) for cell in row) for row in table.rows[:200]
        )
        lines += 5 + len(table.sections)
        prose = sum(math.ceil(10 * ems(text) / _LINE) for text in (table.title, *table.explanations()))
        return lines * self.leading + 10 * prose < _HIGHEST


def name_and_unit(heading: str) -> tuple[str, str]:
    """A unit in brackets stands on a line of its own, which saves width."""
    match = re.fullmatch(r"(.+) (\(.{1,3}\))", heading)
    return (match[1], match[2]) if match else (heading, "")


def fitted(table: PaperTable) -> Fit:
    """The largest type that fits; failing that, the table's narrower form."""
    widths = [
        max(_heading_ems(column.heading), *map(cell_ems, cells), 0)
        for column, *cells in zip(table.columns, *table.rows, strict=True)
    ]
    for size, padding, room in _SIZES + (() if table.narrower else (_LAST_RESORT,)):
        fit = _at(table, widths, size, padding)
        if fit.width <= room:
            return fit
    assert table.narrower
    return fitted(table.narrower())


def _at(table: PaperTable, widths: Sequence[float], size: int, padding: float) -> Fit:
    em, marked = size * _STRETCH[size], marked_columns(table)
    spans = [
        sum(widths[place] * em + 2 * padding for place in places) - 2 * padding for _, places in table.spans()
    ]
    return Fit(table, size, padding, spans, sum(spans) + 2 * padding * len(spans) + MARK_ROOM * len(marked))


def marked_columns(table: PaperTable) -> set[int]:
    return {place for row in table.rows for place, cell in enumerate(row) if cell.marks}


def cell_ems(cell: Cell) -> float:
    return min(ems(cell.text) * (_BOLD if cell.bold else 1), WORD_EMS)


def _heading_ems(heading: str) -> float:
    return min(max(map(ems, name_and_unit(heading))), HEADING_EMS)
