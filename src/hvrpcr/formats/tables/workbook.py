"""Excel workbooks to and from sheets."""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

from hvrpcr.formats.numerals import written
from hvrpcr.formats.tables.sheets import Cell, Grid, Sheet
from hvrpcr.problem.errors import InputError, shown

MOST_UNPACKED_BYTES = 400 * 2**20
MOST_CELLS = 30_000_000

_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_UNCALCULATED = re.compile(rb'<c (r="\w+")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Excel file; save it as a plain .xlsx")
    return data.startswith(b"PK\x03\x04")


def parse_workbook(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(_vetted(data))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # damage surfaces as any error of zipfile, zlib or the native reader
        raise InputError(f"the workbook is damaged, or is not an .xlsx file ({shown(str(error))})") from None
    sheets = []
    for name, grid in grids.items():
        rows = ((number, list(map(_cell, row))) for number, row in enumerate(grid, 1))
        sheets.append(Sheet([(number, row) for number, row in rows if row.count("") < len(row)], name))
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the workbook is empty")
    return [sheet for sheet in sheets if sheet.rows]


def _cell(value: object) -> Cell:
    return float(value) if type(value) in (int, float) else str(value).strip()  # type: ignore[arg-type]


def _vetted(data: bytes) -> io.BytesIO:
    """A copy that is known to fit in memory, in which error cells and formulas without a value are text."""
    copy = io.BytesIO()
    cells = 0
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        if "xl/workbook.xml" not in source.namelist():
            raise InputError("this archive is not an .xlsx workbook")
        if (size := sum(entry.file_size for entry in source.infolist())) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to {size >> 20:,} MB; the limit is {MOST_UNPACKED_BYTES >> 20} MB"
            )
        for entry in {entry.filename: entry for entry in source.infolist()}.values():
            with source.open(entry) as packed:
                part = packed.read(entry.file_size + 1)
            part = re.sub(
                rb'\s(?:uniqueCount|count)="\d{8,}"', b"", part
            )  # the reader would reserve that much
            if b"sheetData" in part:
                if (cells := cells + _area(part)) > MOST_CELLS:
                    raise InputError(f"the workbook spans {cells:,} cells, and the limit is {MOST_CELLS:,}")
                part = _UNCALCULATED.sub(_formula_as_text, part).replace(b' t="e"', b' t="str"')
            target.writestr(entry.filename, part)
    copy.seek(0)
    return copy


def _formula_as_text(cell: re.Match[bytes]) -> bytes:
    return cell[0] if b't="str"' in cell[0] else b'<c %b t="str"><v>=%b</v></c>' % cell.groups()


def _area(sheet: bytes) -> int:
    """The cells in the rectangle that the reader would allocate. Formatting on an empty cell takes none."""
    filled = re.sub(rb"<(?:c|row) [^>]*/>", b"", sheet)
    rows, letters = filled.count(b"</row>"), set()
    for reference in _REFERENCE.finditer(filled):
        if reference[1]:
            letters.add(reference[1].upper())
            rows = max(rows, int(reference[2]))
    columns = (sum((code - 64) * 26**power for power, code in enumerate(name[::-1])) for name in letters)
    return rows * max(columns, default=0) or rows * max(row.count(b"<c") for row in filled.split(b"</row>"))


def workbook_bytes(grids: Mapping[str, Grid]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    def cell(sheet: Any, value: Cell | None) -> Any:
        if value is None:
            return None
        is_text = isinstance(value, str)
        # The type is set by hand: text must never become a formula, and openpyxl would cut a number's last digit.
        made = WriteOnlyCell(
            sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)) if is_text else written(float(value))
        )
        made.data_type = "s" if is_text else "n"
        if is_text:
            made.number_format = "@"
        return made

    book = Workbook(write_only=True)
    for name, grid in grids.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for row in grid:
            sheet.append([cell(sheet, value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
