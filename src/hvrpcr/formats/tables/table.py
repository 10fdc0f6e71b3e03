"""A sheet with a header: finds the columns by name, and reads their cells as text or numbers."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from hvrpcr.formats.numerals import marks_shown, reading
from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text
from hvrpcr.problem.errors import InputError, shown

_HEADER_DEPTH = 30
_UNLIMITED = {"unlimited", "none", "null", "inf", "infinite", "∞", "-", "any", "무제한"}
_TOTALS = {"total", "totals", "grandtotal", "sum", "합계", "총계"}
_UNITS = "kgs?|t|tons?|tonnes?|lbs?|m3|l|km|mi|m|deg|degrees|units?|eur|usd|krw|won"


def key(heading: Cell) -> str:
    """A heading without case, spacing, punctuation or a unit."""
    bare = re.sub(r"\(.*?\)|\[.*?\]", "", cell_text(heading).casefold()).strip()
    return re.sub(r"[\W_]+", "", re.sub(rf"(?<!per)[\s_]+(?:in[\s_]+)?(?:{_UNITS})$", "", bare)) or bare


@dataclass(frozen=True)
class Layout:
    """Each field's headings, best first, as space-separated keys. `required` lists fields that must be there.

    `refused` maps a constraint that we do not model to the headings that state it.
    """

    what: str
    headings: Mapping[str, str]
    required: tuple[str, ...]
    refused: Mapping[str, str] = field(default_factory=dict)

    def fields_in(self, row: Iterable[Cell]) -> set[str]:
        keys = {key(cell) for cell in row if isinstance(cell, str)}
        return {name for name, headings in self.headings.items() if keys & set(headings.split())}

    def header_index(self, sheet: Sheet) -> int | None:
        found = [self.fields_in(row) for _, row in sheet.rows[:_HEADER_DEPTH]]
        fitting = [index for index, names in enumerate(found) if names >= set(self.required)]
        return max(fitting, key=lambda index: len(found[index]), default=None)


class Numbers:
    """Reads a sheet's numbers. The decimal mark is the one that the cells show, or else the one given."""

    def __init__(self, sheet: Sheet, decimal: str | None, cells: Iterable[Cell], notes: list[str]) -> None:
        self._sheet, self._notes = sheet, notes
        self._shown = _marks(cells)
        self._given = decimal

    def column(self, cells: list[Cell], lines: Iterable[int], what: str) -> list[float | None]:
        """None stands for an empty cell."""
        marks = self._shown if len(self._shown) < 2 else _marks(cells)
        if self._given and not _marks(cells):
            marks = {self._given}
        mark = next(iter(marks)) if len(marks) == 1 else None
        values: list[float | None] = []
        for cell, line in zip(cells, lines, strict=False):
            try:
                values.append(
                    cell if isinstance(cell, float) else self._value(cell, mark, marks) if cell else None
                )
            except InputError as error:
                raise InputError(f"{self._sheet.place(line)}: {what}: {shown(cell)} {error}") from None
        return values

    def _value(self, text: str, mark: str | None, marks: set[str]) -> float:
        if mark and (value := reading(text, mark)) is not None:
            return value
        point, comma = reading(text, "point"), reading(text, "comma")
        if point is None and comma is None:
            raise InputError("is not a number")
        if point is not None and point == comma:
            return point
        if marks:
            raise InputError("is in a column that mixes decimal marks; write all numbers one way")
        assert point is not None
        delimiter = self._sheet.delimiter
        if delimiter == ";" or ("," in text and delimiter != ","):
            raise InputError(
                f"could be {point:g} or {comma:g}; settle it with --decimal point or --decimal comma"
            )
        if delimiter != "," or "," in text:
            note = "1,234 and 1.234 are read with a decimal point; --decimal comma reads them otherwise."
            self._notes += [note] if note not in self._notes else []
        return point


def _marks(cells: Iterable[Cell]) -> set[str]:
    return marks_shown(cell for cell in cells if isinstance(cell, str))


class Table:
    """`numeric` names the fields that hold numbers."""

    def __init__(
        self, sheet: Sheet, layout: Layout, numeric: Collection[str], decimal: str | None, notes: list[str]
    ) -> None:
        start = layout.header_index(sheet)
        if start is None:
            raise InputError(_missing_header(sheet, layout))
        self.sheet = sheet
        header_line, self.header = sheet.rows[start]
        self._place = sheet.place(header_line)
        body = [(line, row) for line, row in sheet.rows[start + 1 :] if row != self.header]
        self.lines, self.rows = [line for line, _ in body], [row for _, row in body]
        self._even_out()
        self.columns = self._find_columns(layout, numeric)
        self._vet_other_columns(layout, notes)
        cells = (cell for name in numeric for cell in self.cells(name))
        self._numbers = Numbers(sheet, decimal, cells, notes)
        if layout.required and layout.required[-1] in numeric:
            self._drop_totals(layout.required[-1], notes)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def place(self, index: int) -> str:
        return self.sheet.place(self.lines[index])

    def cells(self, name: str) -> list[Cell]:
        column = self.columns.get(name)
        return [""] * len(self.rows) if column is None else [row[column] for row in self.rows]

    def texts(self, name: str) -> list[str]:
        return list(map(cell_text, self.cells(name)))

    def numbers(self, name: str, *, may_be_unlimited: bool = False) -> list[float | None]:
        cells = self.cells(name)
        if may_be_unlimited:
            cells = ["" if str(cell).casefold() in _UNLIMITED else cell for cell in cells]
        return self._numbers.column(cells, self.lines, name)

    def _drop_totals(self, summed: str, notes: list[str]) -> None:
        """A last row that is called a total, and is one, is no customer or vehicle."""
        if len(self.rows) > 2 and _TOTALS & set(map(key, self.rows[-1])):
            *parts, total = (value or 0.0 for value in self.numbers(summed))
            if math.isclose(sum(parts), total, rel_tol=1e-6):
                notes.append(f"The row of totals ({self.place(-1)}) was left out.")
                del self.rows[-1], self.lines[-1]

    def _even_out(self) -> None:
        width = len(self.header)
        for index, row in enumerate(self.rows):
            if len(row) > width and any(cell != "" for cell in row[width:]):
                raise InputError(
                    f"{self.place(index)}: {len(row)} fields, but the header has {width}; "
                    f"a value that contains {self.sheet.delimiter!r} needs quotes"
                )
            row += [""] * (width - len(row))

    def _find_columns(self, layout: Layout, numeric: Collection[str]) -> dict[str, int]:
        keys = list(map(key, self.header))
        columns = {}
        for name, headings in layout.headings.items():
            choices = headings.split()
            found = sorted((choices.index(k), column) for column, k in enumerate(keys) if k in choices)
            if len(found) > 1 and (found[0][0] == found[1][0] or (name in numeric and found[0][0] > 0)):
                one, other = (shown(self.header[column]) for _, column in found[:2])
                raise InputError(
                    f"{self._place}: both {one} and {other} could be {name}; call only one of them {name}"
                )
            if found:
                columns[name] = found[0][1]
        return columns

    def _vet_other_columns(self, layout: Layout, notes: list[str]) -> None:
        absent = {headings.split()[0]: name for name, headings in layout.headings.items() if name not in self}
        ignored = []
        for column, heading in enumerate(self.header):
            if column in self.columns.values():
                continue
            if all(row[column] in ("", 0.0, "0") for row in self.rows):
                continue
            for constraint, headings in layout.refused.items():
                if key(heading) in headings.split():
                    raise InputError(
                        f"{self._place}: the column {shown(heading)} states {constraint}, which hvrpcr does not "
                        "model; remove the column to go on without it"
                    )
            if layout.refused and (near := get_close_matches(key(heading), absent, n=1, cutoff=0.85)):
                raise InputError(
                    f"{self._place}: unknown column {shown(heading)}; did you mean {absent[near[0]]!r}?"
                )
            ignored.append(cell_text(heading) or f"column {column + 1}")
        if ignored and layout.refused:
            notes.append(f"Columns of the {layout.what} table that were not used: {', '.join(ignored)}.")


def _missing_header(sheet: Sheet, layout: Layout) -> str:
    needs = f"a {layout.what} table needs a header with {' and '.join(layout.required)}"
    if not sheet.rows:
        return f"{needs}, and this one is empty"
    line, row = max(sheet.rows[:_HEADER_DEPTH], key=lambda entry: len(layout.fields_in(entry[1])))
    return f"{sheet.place(line)}: {needs}; found {shown(', '.join(map(cell_text, row)))}"
