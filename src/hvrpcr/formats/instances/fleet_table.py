"""The table of the fleet, with a row for each vehicle or for each type."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from hvrpcr.formats.instances.loads import capacity_factor, unit_of
from hvrpcr.formats.instances.table_layouts import FLEET, SETTING_FIELDS
from hvrpcr.formats.numerals import is_number
from hvrpcr.formats.options import ReadingOptions
from hvrpcr.formats.reading import Column
from hvrpcr.formats.tables.cells import NO, YES, Table
from hvrpcr.formats.tables.columns import candidates
from hvrpcr.formats.tables.header import named_header, named_values, transposed
from hvrpcr.formats.tables.headings import parse_heading, words_in
from hvrpcr.formats.tables.sheets import Sheet, cell_text
from hvrpcr.formats.tables.units import Unit, scaled
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.instance import HIGHEST_LOAD_RATE, VehicleType

_NUMBERED = re.compile(r"(\D*?)[\s_#-]*(\d{1,6})")
_PLATE = re.compile(r"(?=(?:.*\d){3})(?=(?:.*[A-Z가-힣]))[A-Z가-힣\d][A-Z가-힣\d -]{5,12}")
_TYPE_WORDS = {
    "type",
    "van",
    "small",
    "medium",
    "large",
    "big",
    "light",
    "heavy",
    "bike",
    "trailer",
    "vehicle",
}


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


def read_fleet(table: Table, load_unit: Unit | None, distance_unit: Unit | None) -> list[VehicleType]:
    if not table.rows:
        raise InputError("the fleet table has no rows")
    factor = capacity_factor(unit_of(table, "capacity"), load_unit, table.reading)
    columns: dict[str, Sequence[Any]] = {
        "capacity": _times(table.numbers("capacity"), factor),
        "count": _counts(table),
    }
    columns |= _costs(table, distance_unit)
    rows = [{name: values[index] for name, values in columns.items()} for index in range(len(table.rows))]
    types: dict[str, dict[str, Any]] = {}
    places = {}
    for index, (name, row) in enumerate(zip(_names(table, rows), rows, strict=True)):
        if name not in types:
            types[name], places[name] = row, table.place(index)
        elif table.reading.fleet_rows == "vehicles" and "id" not in table:
            types[name]["count"] += row["count"]
        else:
            raise InputError(f"{table.place(index)}: the name {shown(name)} is repeated from {places[name]}")
    fleet = []
    for name, row in types.items():
        with located(places[name]):
            fleet.append(VehicleType(name, **row))
    return fleet


def read_settings(table: Table) -> dict[str, Any]:
    """The arguments of Instance that the table has columns for."""
    settings = {}
    for field in SETTING_FIELDS:
        name = field.name
        values: Sequence[Any] = table.texts(name)
        if field.kind != "text":
            values = table.numbers(name, may_be_unlimited=True)
            if share := table.units(name).get("share"):
                values = _times(values, share.size)
        stated = {value for value in values if value not in (None, "")}
        if len(stated) > 1 or (stated and None in values):
            raise InputError(
                f"{name} differs between vehicle types, and hvrpcr models one value for the whole fleet"
            )
        if stated:
            settings["name" if name == "instance" else name] = stated.pop()
    return settings


def _times(values: Sequence[float | None], factor: Fraction) -> list[float | None]:
    return [value and scaled(value, factor) for value in values]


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


def _counts(table: Table) -> Sequence[float | None]:
    texts = [text.casefold() for text in table.texts("count")]
    if set(texts) <= (YES | NO) - {""} and not all(map(is_number, texts)):
        return [float(text in YES) for text in texts]
    counts = table.numbers("count", may_be_unlimited=True)
    return (
        [1 if count is None else count for count in counts]
        if table.reading.fleet_rows == "vehicles"
        else counts
    )


def _costs(table: Table, distance_unit: Unit | None) -> dict[str, Sequence[Any]]:
    costs: dict[str, Sequence[Any]] = {}
    for name, default in (("fixed_cost", 0), ("variable_cost", 1)):
        if name in table:
            values = table.numbers(name)
            money = table.units(name).get("cost")
            costs[name] = _times(values, money.size) if money else values
        else:
            table.reading.note(f"The fleet table has no {name}, so it is {default}.")
    fixed, variable = (table.units(name).get("cost") for name in ("fixed_cost", "variable_cost"))
    if fixed and variable and not fixed.converts_to(variable):
        raise InputError(
            f"fixed_cost is in {fixed.name} and variable_cost in {variable.name}; give both in one currency"
        )
    per = table.units("variable_cost").get("distance")
    if per and distance_unit and per != distance_unit:
        costs["variable_cost"] = _times(costs["variable_cost"], distance_unit.size / per.size)
        table.reading.note(
            f"The cost per {per.name} was converted to a cost per {distance_unit.name}, as the distances are."
        )
    elif per and not distance_unit:
        *multiple, name = per.name.split()
        costs["variable_cost"] = _times(
            costs["variable_cost"], Fraction(1, int(multiple[0]) if multiple else 1)
        )
        table.reading.note(f"The distances have no unit, and are taken to be in {name}, as the cost is.")
    elif not per and distance_unit and distance_unit.name in ("m", "ft") and costs:
        table.reading.warn(
            f"The distances are in {distance_unit.name}, and so the variable cost is per {distance_unit.name}; "
            "--unit variable_cost=km makes it a cost per km."
        )
    return costs


def _names(table: Table, rows: Sequence[dict[str, Any]]) -> list[str]:
    """The types' names if they tell the rows apart, or else the ids. Like vehicles without ids share a name."""
    names = table.texts("name")
    if "id" in table and ("name" not in table or len(set(names)) < len(names) or "" in names):
        return table.texts("id")
    if "name" not in table:
        return [str(number) for number in range(1, len(rows) + 1)]
    if table.reading.fleet_rows != "vehicles":
        return names
    variants: dict[str, list[dict[str, Any]]] = {}
    for name, row in zip(names, rows, strict=True):
        if row not in variants.setdefault(name, []):
            variants[name].append(row)
    counts = Counter({name: len(found) for name, found in variants.items()})
    return [
        name if counts[name] == 1 else f"{name} {variants[name].index(row) + 1}"
        for name, row in zip(names, rows, strict=True)
    ]
