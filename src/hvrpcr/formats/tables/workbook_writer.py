"""Writes grids, and forms to be printed, as an Excel workbook."""

import io
import re
from collections.abc import Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

from hvrpcr.formats.numerals import written
from hvrpcr.formats.tables.sheets import Cell, Grid, cell_text

_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST_COLUMN = 40
_ROWS_MEASURED = 50


class Form(NamedTuple):
    """A sheet to print: a title and further lines, then a ruled table whose header repeats on every page."""

    lines: Sequence[str]
    rows: Sequence[Sequence[Cell | None]]


def workbook_bytes(grids: Mapping[str, Grid], forms: Mapping[str, Form] | None = None) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, grid in grids.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        rows = iter(grid)
        _fit_columns(sheet, first := list(islice(rows, _ROWS_MEASURED)))
        for row in chain(first, rows):
            sheet.append([None if value is None else _typed_cell(sheet, value) for value in row])
    for name, form in (forms or {}).items():
        _fill_form(book.create_sheet(name), form)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _typed_cell(sheet: Any, value: Cell | None) -> Any:
    """The type is set by hand: text must never become a formula, and openpyxl would cut a number's last digit."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if not isinstance(value, str):
        made = WriteOnlyCell(sheet, None if value is None else written(float(value)))
        made.data_type = "n"
        return made
    # In a workbook, _x0041_ stands for the letter A.
    made = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)))
    made.data_type, made.number_format = "s", "@"
    return made


def _fit_columns(sheet: Any, rows: Sequence[Sequence[Cell | None]]) -> None:
    from openpyxl.utils import get_column_letter

    for position, column in enumerate(zip_longest(*rows), 1):
        width = max(len(cell_text(cell or "")) for cell in column)
        sheet.column_dimensions[get_column_letter(position)].width = min(width, _WIDEST_COLUMN) + 3


def _fill_form(sheet: Any, form: Form) -> None:
    """Few cells are styled, as each costs openpyxl as much as several plain ones."""
    from openpyxl.styles import Alignment, Font
    from openpyxl.worksheet.properties import PageSetupProperties

    def styled(value: Cell | None, **style: object) -> Any:
        made = _typed_cell(sheet, value)
        for name, setting in style.items():
            setattr(made, name, setting)
        return made

    _fit_columns(sheet, form.rows)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.print_options.gridLines = True
    sheet.print_title_rows = f"{len(form.lines) + 2}:{len(form.lines) + 2}"
    sheet.append([styled(form.lines[0], font=Font(bold=True, size=14))])
    for line in (*form.lines[1:], None):
        sheet.append([styled(line)])
    header, *body = form.rows
    bold, wrapped = Font(bold=True), Alignment(wrap_text=True)
    sides = (
        "right" if any(isinstance(cell, int | float) for cell in column) else "left"
        for column in zip(*body, strict=True)
    )
    sheet.append(
        [styled(text, font=bold, alignment=Alignment(side)) for text, side in zip(header, sides, strict=True)]
    )
    for row in body:
        sheet.append(
            [
                styled(cell, alignment=wrapped) if len(str(cell)) > _WIDEST_COLUMN else styled(cell)
                for cell in row
            ]
        )
    sheet.close()  # or each of a thousand sheets would hold a file open
