"""Joins to the customers the sheets that hold more of their columns, such as the coordinates or the windows."""

from hvrpcr.formats.instances.customers.customer_guesses import is_depot_name
from hvrpcr.formats.instances.table_layouts import CUSTOMERS
from hvrpcr.formats.reading import Reading
from hvrpcr.formats.tables.header_row import with_header
from hvrpcr.formats.tables.heading_words import words_in
from hvrpcr.formats.tables.layout import HEADER_DEPTH
from hvrpcr.formats.tables.sheets import Cell, Join, Sheet, cell_text
from hvrpcr.problem.errors import InputError, shown

_KINDS = (
    {"demand"},
    {"x", "y", "latitude", "longitude", "coordinates"},
    {"earliest", "latest", "window"},
    {"service_time"},
    {"vehicle_types", "skills"},
)


def joined(base: Sheet, other: Sheet, reading: Reading, file: str = "") -> Sheet | None:
    """None unless `other` has a row for most of the ids.

    `file` is its name if the user asked for it. A sheet of the same workbook must have only new kinds of column.
    """
    (base, start), (other, first) = (
        with_header(sheet, CUSTOMERS, reading.options) for sheet in (base, other)
    )
    if start is None or first is None:
        return None
    (line, header), (other_line, more) = base.rows[start], other.rows[first]
    own, new = ([bool(kind & _fields_in(row)) for kind in _KINDS] for row in (header, more))
    if not file and (not any(new) or any(map(min, own, new))):
        return None
    rows = [(number, _padded(row, len(header))) for number, row in base.rows[start + 1 :]]
    extra = [(number, _padded(row, len(more))) for number, row in other.rows[first + 1 :]]
    for left, right in _keys(header, more):
        by_id = {cell_text(row[right]): row for _, row in extra}
        ids = {cell_text(row[left]) for _, row in rows}
        if len(by_id) < len(extra) or 2 * len(ids & by_id.keys()) <= len(ids):
            continue
        lowest = min([0, *(number for number, _ in rows)])
        for name in (name for name in by_id if name not in ids):
            if name == "0" or any(is_depot_name(cell) for cell in by_id[name] if isinstance(cell, str)):
                lowest -= 1
                rows.insert(0, (lowest, [name if place == left else "" for place in range(len(header))]))
        kept = [
            place
            for place, heading in enumerate(more)
            if place != right and (heading not in header or _names_a_rule([heading]))
        ]
        blank = _padded([], len(more))
        wider = [
            (number, row + [by_id.get(cell_text(row[left]), blank)[place] for place in kept])
            for number, row in rows
        ]
        without = len(by_id.keys() - {cell_text(row[left]) for _, row in rows})
        what, target = ("table", "the customers") if file else ("sheet", repr(base.name))
        reading.warn(
            f"The {what} {file or other.name!r} was joined to {target} by {cell_text(more[right])!r}"
            + (f"; {without:,} of its rows match none there, and are left out." if without else ".")
        )
        lacking = [name for _, row in rows if (name := cell_text(row[left])) and name not in by_id]
        if lacking := [name for name in lacking if name != "0" and not is_depot_name(name)]:
            more_ids = f" and {len(lacking) - 1:,} more" if len(lacking) > 1 else ""
            reading.warn(
                f"The {what} {file or other.name!r} has no row for {shown(lacking[0])}{more_ids}, "
                "so its columns are taken to be empty there."
            )
        lines = {cell_text(row[right]): number for number, row in extra}
        numbers = {number: lines[name] for number, row in rows if (name := cell_text(row[left])) in lines}
        widened = [(line, header + [more[place] for place in kept]), *wider]
        return _with_join(base, widened, Join(other, file, {line: other_line, **numbers}))
    return None


def joined_as_asked(base: Sheet, other: Sheet, name: str, reading: Reading) -> Sheet:
    """For `--join`: by id where both have headed ids, and else row by row."""
    if wider := joined(base, other, reading, name):
        return wider
    (line, header, rows), (_, more, extra) = (_header_and_rows(sheet, reading) for sheet in (base, other))
    if any(header[left] and more[right] for left, right in _keys(header, more)):
        raise InputError("its ids are repeated, or most of the customers' are not among them")
    if len(rows) != len(extra):
        raise InputError(
            f"it has no ids to join by, and {len(extra):,} rows for the customers' {len(rows):,}"
        )
    reading.warn(f"The table {name!r} was joined to the customers row by row.")
    wider_rows = [(number, row + beside) for (number, row), (_, beside) in zip(rows, extra, strict=True)]
    numbers = {number: beside for (number, _), (beside, _) in zip(rows, extra, strict=True)}
    return _with_join(
        base, [(line, header + more)] * any(header + more) + wider_rows, Join(other, name, numbers)
    )


def _with_join(base: Sheet, rows: list[tuple[int, list[Cell]]], join: Join) -> Sheet:
    has_uncomputed = base.has_uncomputed or join.sheet.has_uncomputed
    return base._replace(rows=rows, joins=(*base.joins, join), has_uncomputed=has_uncomputed)


def _header_and_rows(sheet: Sheet, reading: Reading) -> tuple[int, list[Cell], list[tuple[int, list[Cell]]]]:
    """The header's line, the header, and rows that are as wide. Without a header, its cells are empty."""
    sheet, start = with_header(sheet, CUSTOMERS, reading.options)
    line, header = (1, []) if start is None else sheet.rows[start]
    rows = sheet.rows if start is None else sheet.rows[start + 1 :]
    width = max([len(header), *(len(row) for _, row in rows)])
    return line, _padded(header, width), [(number, _padded(row, width)) for number, row in rows]


def _fields_in(header: list[Cell]) -> set[str]:
    """Both coordinates in one cell are otherwise told by their values."""
    has_points = any(words_in(cell_text(cell)) == {"coordinate"} for cell in header)
    return CUSTOMERS.fields_in(header) | ({"coordinates"} if has_points else set())


def has_customer_columns(sheet: Sheet) -> bool:
    """Whether its first rows have the heading of a column that could be joined."""
    return any(_names_a_rule(row) for _, row in sheet.rows[:HEADER_DEPTH] if len(row) > 1)


def _names_a_rule(header: list[Cell]) -> bool:
    fields = _fields_in(header)
    return any(kind & fields for kind in _KINDS)


def _padded(row: list[Cell], width: int) -> list[Cell]:
    return row[:width] + [""] * (width - len(row))


def _keys(header: list[Cell], more: list[Cell]) -> list[tuple[int, int]]:
    """Pairs of columns that could hold the same ids, those with the same heading first."""
    left, right = (
        [place for place, cell in enumerate(row) if cell == "" or "id" in CUSTOMERS.matches(cell_text(cell))]
        for row in (header, more)
    )
    pairs = [(one, other) for one in left for other in right]
    alike = [(a, b) for a, b in pairs if words_in(cell_text(header[a])) == words_in(cell_text(more[b]))]
    return alike or (pairs if len(pairs) == 1 else [])
