"""Guesses what the fleet table's columns are, and whether it has a row for each vehicle or for each type."""

import re
from collections.abc import Sequence

from hvrpcr.formats.instances.loads import measure_of
from hvrpcr.formats.instances.table_layouts import FLEET
from hvrpcr.formats.numerals import is_number
from hvrpcr.formats.options import ReadingOptions
from hvrpcr.formats.reading import Column
from hvrpcr.formats.tables.cells import Table
from hvrpcr.formats.tables.columns import candidates
from hvrpcr.formats.tables.header import named_header, named_values, transposed
from hvrpcr.formats.tables.headings import parse_heading, words_in
from hvrpcr.formats.tables.sheets import Sheet, cell_text
from hvrpcr.problem.errors import shown
from hvrpcr.problem.instance import HIGHEST_LOAD_RATE

_NUMBERED = re.compile(r"(\D*?)[\s_#-]*(\d{1,6})")
_PLATE = re.compile(r"(?=(?:.*\d){3})(?=(?:.*[A-Z가-힣]))[A-Z가-힣\d][A-Z가-힣\d -]{5,12}")
_TYPE_WORDS = words_in("type van small medium large big light heavy bike trailer vehicle")


def upright(sheet: Sheet, options: ReadingOptions) -> Sheet:
    """A fleet may have its headings down the side, with a value or a type in each further column."""
    start = named_header(sheet, FLEET, options)
    if start is None or not any(map(is_number, sheet.rows[start][1])):
        return sheet
    has_values = any("value" in words_in(cell_text(cell)) for cell in sheet.rows[0][1])
    turned = named_values(sheet) if has_values else transposed(sheet)
    return turned if named_header(turned, FLEET, options) == 0 else sheet


def guess_fleet_columns(table: Table) -> None:
    """Corrects by their values the columns whose headings can mean two things."""
    share = table.view.column("max_load_rate")
    if share and share.basis == "heading" and "capacity" not in table and _holds_loads(table, share):
        table.assign(share, None)
    for column in [*filter(None, [table.view.column("count")]), *candidates(table, "count")]:
        if column.basis != "option" and parse_heading(column.heading).words - {"vehicle"} == {"number"}:
            _count_or_id(table, column)
    least = [column for column in candidates(table, "least_load") if measure_of(table, column)]
    if least and "least_load" not in table and "min_load_rate" not in table:
        table.assign(least[0], "least_load", "heading")
    name = table.view.column("name")
    if (
        name
        and name.basis == "heading"
        and words_in(name.heading) == {"vehicles"}
        and table.holds_numbers(name)
    ):
        table.assign(name, None if "count" in table else "count", "heading")
    if "name" not in table and "id" not in table:
        words = [column for column in table.unused() if not table.holds_numbers(column)]
        with_id = [column for column in table.unused() if "id" in words_in(column.heading)]
        if with_id and not words_in(with_id[0].heading) & {"depot", "location", "node"}:
            table.assign(with_id[0], "id")
        elif words and words[0].position == 1 and not words_in(words[0].heading) & {"depot", "time"}:
            table.assign(words[0], "name")


def guess_fleet_rows(table: Table) -> None:
    reading = table.reading
    reading.fleet_rows = reading.options.fleet_rows
    if reading.fleet_rows or "count" in table:
        reading.fleet_rows = reading.fleet_rows or "types"
    elif _are_vehicles(table):
        reading.fleet_rows = "vehicles"
        if reading.options.vehicles is None:
            reading.warn(
                f"Each row of the fleet is taken for one vehicle, {len(table.rows):,} in all; "
                "--fleet-rows types makes each a type without a limit."
            )
    else:
        reading.fleet_rows = "types"
        if reading.options.vehicles is None:
            reading.warn(
                "The fleet has no counts, so each row is taken for a type with as many vehicles as needed; "
                "--fleet-rows vehicles makes each one vehicle."
            )


def warn_of_unused_numbers(table: Table) -> None:
    """Any figure about a vehicle may be a cost or a limit, under a heading that was not understood."""
    figures = [
        shown(column.title)
        for column in table.unused()
        if table.holds_numbers(column) and not _is_running(table.sample(column))
    ]
    if figures and table.settled:
        table.reading.warn(
            f"The fleet's figures under {', '.join(figures)} are not used; --column gives them a field."
        )


def _holds_loads(table: Table, column: Column) -> bool:
    """`Max load` is a share of the capacity, or the capacity itself."""
    sample = table.sample(column)
    if "share" in table.units_of(column) or any("%" in text for text in sample):
        return False
    return not candidates(table, "capacity") or any(
        not is_number(text) or (value or 0) > HIGHEST_LOAD_RATE
        for text, value in zip(sample, table.plain_numbers(list(sample)) or [], strict=False)
    )


def _is_running(texts: Sequence[str]) -> bool:
    return len(texts) > 1 and any(list(texts) == list(map(str, range(n, n + len(texts)))) for n in (0, 1))


def _count_or_id(table: Table, column: Column) -> None:
    """`Vehicle number` may count the vehicles of a type, or tell one from another."""
    sample = table.sample(column)
    bare = column.heading.casefold() == "number"
    numeric = table.holds_numbers(column)
    if (sample and not numeric and not bare) or (_is_running(sample) and not bare):
        table.assign(column, "id" if "id" not in table else None)
        others = [other for other in candidates(table, "count") if other is not column]
        if others and "count" not in table:
            table.assign(others[0], "count", "heading")
    elif column.field == "count" and not bare and len(set(sample)) == len(sample) > 1:
        table.assign(column, None)
        table.disputed.add(column.position)
        table.ask(
            f"{shown(column.heading)} could count the vehicles of each type, or identify each vehicle",
            table.picking("count", column),
            table.picking("id", column),
        )


def _are_vehicles(table: Table) -> bool:
    names, column = table.texts("name"), table.view.column("name")
    if "id" in table:
        ids = table.texts("id")
        return not all(words_in(text) & _TYPE_WORDS and not _NUMBERED.fullmatch(text) for text in ids)
    if column is None:
        return len({tuple(table.cells(name)[i] for name in table.columns) for i in range(len(names))}) < len(
            names
        )
    if len(set(names)) < len(names):
        return True
    heading = words_in(column.heading)
    if heading & {"type", "model"}:
        return False
    if all(map(_PLATE.fullmatch, names)):
        return True
    series: dict[str, list[str]] = {}
    for name in names:
        if not (match := _NUMBERED.fullmatch(name)) or "type" in words_in(match[1]):
            return False
        series.setdefault(match[1].casefold(), []).append(str(int(match[2])))
    if "vehicle" in heading:
        return list(series) == [""] or any(map(_is_running, series.values()))
    return any(
        _is_running(numbers) and (stem == "v" or words_in(stem) & _TYPE_WORDS)
        for stem, numbers in series.items()
    )
