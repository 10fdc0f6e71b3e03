"""A table as papers print it: headings that span columns, sections, bold figures and marks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

from hvrpcr.report.text import Table, printable


class Cell(NamedTuple):
    """`value` is the figure unrounded, for a spreadsheet. Each of the `marks` is one sign."""

    text: str
    bold: bool = False
    marks: str = ""
    value: float | None = None


NOTHING = Cell("-")


class Column(NamedTuple):
    """Neighbours with the same `group` stand under that heading. `words` are aligned left, and figures right."""

    heading: str
    group: str = ""
    words: bool = False

    @property
    def title(self) -> str:
        return f"{self.group} {self.heading}" if self.group else self.heading


class Section(NamedTuple):
    heading: str
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class PaperTable:
    """`narrower` gives the same figures in fewer columns, for a page that these would not fit."""

    title: str
    columns: Sequence[Column]
    sections: Sequence[Section]
    notes: Sequence[str] = ()
    name: str = ""  # for a label or a file
    bold_means: str = ""
    mark_meanings: Mapping[str, str] = field(default_factory=dict)
    narrower: "Callable[[], PaperTable] | None" = None

    @classmethod
    def of(cls, table: "Table | PaperTable") -> "PaperTable":
        if isinstance(table, PaperTable):
            return table
        columns = [Column(heading, words=heading in table.words) for heading in table.header]
        return cls(
            table.title, columns, [Section("", [list(map(Cell, row)) for row in table.rows])], table.notes
        )

    @property
    def rows(self) -> list[Sequence[Cell]]:
        return [row for section in self.sections for row in section.rows]

    def spans(self) -> list[tuple[str, list[int]]]:
        """Each spanning heading, with the positions of its columns."""
        runs = groupby(range(len(self.columns)), lambda place: self.columns[place].group)
        return [(group, list(places)) for group, places in runs]

    def explanations(self, *, bold: bool = True) -> list[str]:
        """The key to the bold type and the marks that occur, and then the notes."""
        used = {mark for row in self.rows for cell in row for mark in cell.marks}
        key = [f"Bold: {self.bold_means}."] if bold and self.bold_means else []
        key += [f"{mark} {meaning}." for mark, meaning in self.mark_meanings.items() if mark in used]
        return [*([" ".join(key)] if key else []), *self.notes]


def figure(value: float | None, decimals: int = 2, *, bold: bool = False, marks: str = "") -> Cell:
    return NOTHING if value is None else Cell(f"{value:z.{decimals}f}", bold, marks, value)


def in_percent(share: float | None, decimals: int = 2, *, bold: bool = False, marks: str = "") -> Cell:
    return figure(None if share is None else 100 * share, decimals, bold=bold, marks=marks)


def text_lines(source: Table | PaperTable, *, bold: bool = False) -> Iterator[str]:
    """For a terminal or a text file. Never cut or wrapped, so that a figure can always be copied whole."""
    table = PaperTable.of(source)
    head = [Cell(column.heading) for column in table.columns]
    cells = list(zip(head, *table.rows, strict=True))
    marks = [max(len(cell.marks) for cell in column) for column in cells]
    widths = [max(cell_len(printable(cell.text)) for cell in column) for column in cells]

    def spanned(places: Sequence[int]) -> int:
        return sum(widths[place] + marks[place] + 2 for place in places) - 2

    def line(row: Sequence[Cell]) -> str:
        parts = []
        for cell, column, width, room in zip(row, table.columns, widths, marks, strict=True):
            gap = " " * (width - cell_len(text := printable(cell.text)))
            text = (f"\x1b[1m{text}\x1b[0m" if bold and cell.bold else text) + cell.marks.ljust(room)
            parts.append(text + gap if column.words else gap + text)
        return "  ".join(parts).rstrip()

    if table.title:
        yield printable(table.title)
    if any(column.group for column in table.columns):
        spans = [(printable(group), places) for group, places in table.spans()]
        for group, places in spans:
            widths[places[0]] += max(cell_len(group) - spanned(places), 0)
        yield "  ".join(_ruled(group, spanned(places)) for group, places in spans).rstrip()
    yield line(head)
    for place, (heading, rows) in enumerate(table.sections):
        if heading or place:
            yield printable(heading) or "-" * spanned(range(len(widths)))
        yield from map(line, rows)
    yield from map(printable, table.explanations(bold=bold))


def _ruled(heading: str, width: int) -> str:
    room = width - cell_len(heading)
    return f"{heading} {'-' * (room - 1)}" if heading and room > 1 else heading + " " * room


def grid(source: Table | PaperTable) -> list[list[str | float | None]]:
    """For a spreadsheet: figures as numbers, and a last column that says in words which are bold or marked."""
    table = PaperTable.of(source)
    sectioned = any(section.heading for section in table.sections)

    def marks(row: Sequence[Cell]) -> str:
        return "; ".join(
            f"{column.title}: {meaning}"
            for cell, column in zip(row, table.columns, strict=True)
            for meaning in ["best"] * cell.bold + [table.mark_meanings.get(mark, mark) for mark in cell.marks]
        )

    def plain(cell: Cell) -> str | float | None:
        return None if cell == NOTHING else cell.text if cell.value is None else cell.value

    rows: list[list[str | float | None]] = [
        [*["section"] * sectioned, *(column.title for column in table.columns), "marks"]
    ]
    rows += [
        [*[heading] * sectioned, *map(plain, row), marks(row)]
        for heading, own in table.sections
        for row in own
    ]
    return rows if any(row[-1] for row in rows[1:]) else [row[:-1] for row in rows]
