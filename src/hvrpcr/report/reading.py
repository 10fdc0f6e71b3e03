"""A Reading as terminal text."""

from collections.abc import Iterator

from hvrpcr.formats.reading import Column, Reading, TableReading
from hvrpcr.report.terminal import note_lines, table_lines
from hvrpcr.report.text import Table, counted, printable

_VALUES_SHOWN = 3
_LONGEST_VALUE = 24
_MOST_COLUMNS = 60


def reading_lines(reading: Reading) -> Iterator[str]:
    yield printable(f"{reading.file}: {reading.format or 'not read'}")
    if reading.plan_file:
        yield printable(f"{reading.plan_file}: {reading.plan_format or 'not read'}")
    for table in reading.tables:
        yield ""
        yield from _table_lines(table)
    if summary := list(_summary(reading)):
        yield ""
        yield from map(printable, summary)
    yield from note_lines(note for note in reading.notes if note not in reading.warnings)
    yield ""
    yield "The reading is complete." if reading.complete else "The reading is incomplete."
    yield from (f"  Warning: {printable(warning)}" for warning in reading.warnings)
    for question in reading.questions:
        yield f"  {printable(question.text)}"
        for place, choice in enumerate(question.choices):
            yield f"    {'  or' if place else 'give'} {printable(str(choice))}"


def _table_lines(table: TableReading) -> Iterator[str]:
    where = table.file + (f", sheet {table.sheet!r}" if table.sheet else "")
    facts = [
        counted(table.rows, "row"),
        table.shape,
        "no header" if table.columns and table.header is None else None,
    ]
    title = f"{table.role.capitalize()} ({where}): {', '.join(filter(None, facts))}"
    if not table.columns:
        yield printable(title)
        return
    header = ["column", "heading", "read as", "unit", "by", "first values"]
    rows = [_column_row(column, table) for column in table.columns[:_MOST_COLUMNS]]
    more = len(table.columns) - _MOST_COLUMNS
    notes = (f"... and {counted(more, 'more column')}",) if more > 0 else ()
    yield from table_lines(Table(title, header, rows, tuple(header[1:]), notes))


def _column_row(column: Column, table: TableReading) -> list[str]:
    values = [row[column.position - 1] for row in table.first_rows[:_VALUES_SHOWN]]
    cut = [text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..." for text in values]
    field = column.field or ("(ignored)" if column.ignored else "(unused)")
    return [
        str(column.position),
        column.heading,
        field,
        column.unit or "",
        column.basis or "",
        " | ".join(cut),
    ]


def _summary(reading: Reading) -> Iterator[str]:
    totals = reading.totals
    demand = next((column for table in reading.tables if (column := table.column("demand"))), None)
    unit = f" {demand.unit}" if demand and demand.unit else ""
    if reading.depot is not None:
        further = f", and {totals['depots'] - 1:,} more" if totals.get("depots", 1) > 1 else ""
        yield f"Depot: {reading.depot}{further} ({reading.depot_basis})"
    if "customers" in totals:
        yield f"Customers: {totals['customers']:,}, with a demand of {totals['demand']:,.10g}{unit}"
    if "vehicle_types" in totals:
        size = "no limit on the number of vehicles"
        if totals["vehicles"] is not None:
            size = f"{counted(totals['vehicles'], 'vehicle')} with a capacity of {totals['capacity']:,.10g}{unit}"
        yield f"Fleet: {counted(totals['vehicle_types'], 'type')}, {size}"
    if totals.get("rules"):
        yield f"Further rules: {', '.join(totals['rules'])}"
    if "routes" in totals:
        yield f"Plan: {counted(totals['routes'], 'route')}, {counted(totals['stops'], 'stop')}"
