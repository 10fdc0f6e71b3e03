"""Joins to the customers the sheets that hold more of their columns, such as the coordinates or the windows."""

from hvrpcr.formats.instances.customer_table import is_depot_name
from hvrpcr.formats.instances.table_layouts import CUSTOMERS
from hvrpcr.formats.reading import Reading
from hvrpcr.formats.tables.header import with_header
from hvrpcr.formats.tables.headings import words_in
from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text

_KINDS = (
    {"demand"},
    {"x", "y", "latitude", "longitude", "coordinates"},
    {"earliest", "latest", "window"},
    {"service_time"},
    {"vehicle_types", "skills"},
)


def joined(base: Sheet, other: Sheet, reading: Reading) -> Sheet | None:
    """None unless `other` has a kind of column that `base` lacks, none that it has, and a row for most of its ids."""
    (base, start), (other, first) = (
        with_header(sheet, CUSTOMERS, reading.options) for sheet in (base, other)
    )
    if start is None or first is None:
        return None
    (line, header), (_, more) = base.rows[start], other.rows[first]
    own, new = ([bool(kind & _fields_in(row)) for kind in _KINDS] for row in (header, more))
    if not any(new) or any(map(min, own, new)):
        return None
    rows = [(number, _padded(row, len(header))) for number, row in base.rows[start + 1 :]]
    extra = [_padded(row, len(more)) for _, row in other.rows[first + 1 :]]
    for left, right in _keys(header, more):
        by_id = {cell_text(row[right]): row for row in extra}
        ids = {cell_text(row[left]) for _, row in rows}
        if len(by_id) < len(extra) or 2 * len(ids & by_id.keys()) <= len(ids):
            continue
        for name in by_id.keys() - ids:
            if name == "0" or any(is_depot_name(cell) for cell in by_id[name] if isinstance(cell, str)):
                rows.insert(0, (line, [name if place == left else "" for place in range(len(header))]))
        kept = [place for place, heading in enumerate(more) if place != right and heading not in header]
        blank = _padded([], len(more))
        wider = [
            (number, row + [by_id.get(cell_text(row[left]), blank)[place] for place in kept])
            for number, row in rows
        ]
        without = len(by_id.keys() - {cell_text(row[left]) for _, row in rows})
        reading.warn(
            f"The sheet {other.name!r} was joined to {base.name!r} by {cell_text(more[right])!r}"
            + (f"; {without:,} of its rows match none there, and are left out." if without else ".")
        )
        return base._replace(rows=[(line, header + [more[place] for place in kept]), *wider])
    return None


def _fields_in(header: list[Cell]) -> set[str]:
    """Both coordinates in one cell are otherwise told by their values."""
    has_points = any(words_in(cell_text(cell)) == {"coordinate"} for cell in header)
    return CUSTOMERS.fields_in(header) | ({"coordinates"} if has_points else set())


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
