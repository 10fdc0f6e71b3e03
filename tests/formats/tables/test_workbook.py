"""Workbooks as sheets."""

import io
import re
import zipfile
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook

from hvrpcr import InputError
from hvrpcr.formats.tables.workbook import parse_workbook
from hvrpcr.formats.tables.workbook_writer import workbook_bytes


def book_of(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, cell=None, *, asks_to_recalculate=False):
    """`cell` takes the place of B1's XML."""
    book.calculation.fullCalcOnLoad = asks_to_recalculate
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, re.sub(rb'<c r="B1".*?</c>', cell.encode(), part) if cell else part)
    return out.getvalue()


def cells(data):
    return [row for _, row in parse_workbook(data)[0].rows]


def test_hidden_sheets_are_flagged_and_come_last():
    book = book_of(["old"])
    book.create_sheet("new").append(["new"])
    book.active = 1
    book.worksheets[0].sheet_state = "hidden"
    sheets = parse_workbook(saved(book))
    assert [(sheet.name, sheet.hidden) for sheet in sheets] == [("new", False), ("Sheet", True)]


@pytest.mark.parametrize(
    ("cell", "stale"),
    [
        (None, False),
        ('<c r="B1"><f t="shared" si="0"/></c>', False),
        ('<c s="0" r="B1" t="n"><f t="shared" ref="B1:B2" si="0">A1*2</f><v/></c>', False),
        ('<c r="B1"><f>A1*2</f><v>0</v></c>', True),
        ('<c r="B1" t="str"><f>A1*2</f><v></v></c>', True),
    ],
)
def test_a_formula_without_a_value_cannot_be_used(cell, stale):
    [sheet] = parse_workbook(saved(book_of([1, "=A1*2"]), cell, asks_to_recalculate=stale))
    [(number, row)] = sheet.rows
    sheet.require_values(row[:1], [number])
    with pytest.raises(InputError, match="row 1: the formula"):
        sheet.require_values(row[1:], [number])


@pytest.mark.parametrize(
    ("cell", "stale", "value"),
    [
        ('<c r="B1"><f>A1-1</f><v>0</v></c>', False, 0),
        ('<c r="B1"><f>A1*2</f><v>2</v></c>', True, 2),
        ('<c r="B1" t="str"><f>""</f><v></v></c>', False, ""),
        ('<c r="B1" t="e"><f>1/0</f><v>#DIV/0!</v></c>', False, "#DIV/0!"),
    ],
)
def test_a_computed_formula_is_its_value(cell, stale, value):
    assert cells(saved(book_of([1, 9, 3]), cell, asks_to_recalculate=stale)) == [[1, value, 3]]


def test_merged_cells_fill_down_but_not_across():
    book = book_of(["title"], ["van", 1], [None, 2], [None, 3])
    book.active.merge_cells("A1:B1")
    book.active.merge_cells("A2:A3")
    assert cells(saved(book)) == [["title", ""], ["van", 1], ["van", 2], ["", 3]]


def test_times_arrive_as_clock_times():
    book = book_of([time(9, 30), timedelta(hours=26), datetime(2025, 3, 1, 8, 5), 1, 1.25, 0.3333333, 0])
    for cell in book.active[1][3:]:
        cell.number_format = "h:mm"
    assert cells(saved(book)) == [
        ["09:30:00", "26:00:00", "2025-03-01 08:05:00", "24:00:00", "30:00:00", "08:00:00", "00:00:00"]
    ]


def test_text_that_looks_escaped_survives_a_round_trip():
    row = ["_x0041_", "a_x005F_b", "_x000D_", "_x0041_x0042_", "_x12_"]
    assert cells(workbook_bytes({"ids": [row]})) == [row]
