"""Whether a sheet is a plan, and what each of its columns is, by headings and by values."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from hvrpcr.formats.numerals import is_number
from hvrpcr.formats.options import ReadingOptions
from hvrpcr.formats.plans.depots import is_depot_word
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import ARROW, ROUTE, VEHICLE, split_stops
from hvrpcr.formats.reading import Column
from hvrpcr.formats.tables.cells import Table
from hvrpcr.formats.tables.columns import fits
from hvrpcr.formats.tables.layout import HEADER_DEPTH, Field, Layout
from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text
from hvrpcr.problem.errors import shown

_ID = "id|number|code|index?"
PLAN = Layout(
    "plan",
    [
        Field("route", f"route {_ID}, tour {_ID}, route name, cluster|run|round {_ID}"),
        Field("trip", f"trip {_ID}"),
        Field("vehicle_type", "vehicle type name|id?, type, vehicle model|size"),
        Field(
            "vehicle", f"vehicle {_ID}, vehicle name, vehicle? plate number?, van|bus {_ID}, driver id|name?"
        ),
        Field(
            "customer",
            f"customer {_ID}, stop id|code, node {_ID}, location|place|city {_ID}, id, order|delivery id|code",
        ),
        Field("customers", "customers id|served|visited?, route? stops|path, route nodes|customers, visit"),
        Field(
            "order",
            "sequence number|id|index?, stop|visit|drop|route|call order|sequence|position number?, order, "
            "position, stop|visit|drop|call number|index, step number?, rank, leg",
            kind="number",
        ),
        Field("stop", "stop"),
        Field("name", "customer|stop|location|place|node name, name, address"),
        Field("from", f"from|origin node|customer|location|stop? {_ID}, i"),
        Field("to", f"to|destination node|customer|location|stop? {_ID}, j"),
        Field("arrival", "arrival time?, eta, visit|delivery? time"),
        Field("depot", "depot id|name?"),
        Field("day", "day|date|period|scenario|solution|instance|algorithm|method"),
    ],
    [
        *((stops, routes) for stops in ("customer", "stop") for routes in ("route", "vehicle", "trip")),
        ("customers",),
        ("route", "vehicle_type"),
        ("route", "vehicle"),
        ("route", "name", "order"),
        ("route", "from", "to"),
    ],
    fillers="planned assigned",
)
NUMBERED_STOP_HEADING = re.compile(r"(?:stop|customer|visit|node)[\s_#]*\d+", re.IGNORECASE)
NUMBERED_ROUTE_HEADING = re.compile(rf"(?:({VEHICLE})|{ROUTE})[\s_#]*(\d+)", re.IGNORECASE)
_KINDS_OF_STOP = {
    "customer",
    "client",
    "delivery",
    "job",
    "service",
    "stop",
    "visit",
    "return",
    "drop",
    "dropoff",
}


def has_plan_header(sheet: Sheet, options: ReadingOptions) -> bool:
    """A line such as `Route for vehicle 1:` has the words of a header, and is none."""
    if any(pick.role == "plan" for pick in options.picks):
        return True
    rows = sheet.rows[:HEADER_DEPTH]
    headers = [
        (line, row)
        for index, (line, row) in enumerate(rows)
        if _may_be_header(row) and (sheet.delimiter != " " or _heads_columns(row, rows[index + 1 :]))
    ]
    return fits(sheet._replace(rows=headers), PLAN, options) or any(
        _has_stop_columns(row) for _, row in headers
    )


def is_table(sheet: Sheet, words: Vocabulary) -> bool:
    """A row of words above rows that are as wide, whatever the words are."""
    if len(sheet.rows) < 2 or len(header := sheet.rows[0][1]) < 2 or not _may_be_header(header):
        return False
    texts = [text for text in map(cell_text, header) if text]
    if sheet.delimiter == " " or not words.instance:
        return PLAN.fields_in(header) >= {"from", "to"}
    if sum(words.may_be_stop(text) or text in words.types for text in texts) * 2 >= len(texts):
        return False
    widths = [len(row) for _, row in sheet.rows[1:HEADER_DEPTH]]
    return all(map(NUMBERED_ROUTE_HEADING.fullmatch, texts)) or (
        set(widths) == {len(header)} and not any(re.search(r"\d[- ]\d", text) for text in texts)
    )


def _may_be_header(row: Sequence[Cell]) -> bool:
    texts = [text for text in map(cell_text, row) if text]
    has_stops = sum(map(is_number, texts)) * 2 >= len(texts)
    bare = (re.sub(r"\(.*?\)|Unnamed:", "", text) for text in texts)
    return not has_stops and not any(re.search(r"[:=]", text) or ARROW.search(text) for text in bare)


def _heads_columns(header: Sequence[Cell], below: Sequence[tuple[int, list[Cell]]]) -> bool:
    widths = {len(row) for _, row in below}
    is_printed = any(":" in (text := cell_text(row[0])) or text.casefold() == "route" for _, row in below)
    is_sentence = any(map(is_number, header)) or 3 * len(PLAN.fields_in(header)) < len(header)
    return (
        bool(widths)
        and not is_printed
        and not is_sentence
        and min(widths) > 1
        and max(widths) <= len(header) + 1
    )


def _has_stop_columns(row: Sequence[Cell]) -> bool:
    return sum(bool(NUMBERED_STOP_HEADING.fullmatch(cell_text(cell))) for cell in row) > 1


def give(table: Table, column: Column, name: str) -> None:
    """The field goes to this column, from whichever had it."""
    if column.field != name:
        if earlier := table.view.column(name):
            table.assign(earlier, None)
        table.assign(column, name)


def release(table: Table, *names: str) -> None:
    """Fields that were found by heading, and that this table's shape has no use for."""
    for name in names:
        if (column := table.view.column(name)) and column.basis != "option":
            table.assign(column, None)


def settle_stops(table: Table, words: Vocabulary) -> None:
    """Leaves one of `customer` and `customers`, or neither: the column in which most customers are found."""
    for name, other in (("customers", "customer"), ("customer", "customers")):
        if (column := table.view.column(name)) and column.basis == "option":
            release(table, other)
            return
    singles = _headed(table, ("customer", "stop", "name", "customers"))
    lists = _headed(table, ("customers", "route", "trip", "order", "customer", "stop"))
    singles = _without_counter(table, singles, words)
    has_legs = "from" in table and "to" in table
    unknown = [column for column in table.unused() if words.instance and not singles and not has_legs]
    found = [(_coverage(table.texts_of(column), words), column, "customer") for column in singles]
    for column in (*lists, *unknown):
        routes = [split_stops(text, words) for text in table.texts_of(column)]
        stops = [stop for route in routes for stop in route]
        lengthy = Counter(tuple(route) for route in routes if len(route) > 1)
        if singles and 1 not in lengthy.values():
            continue  # a route's name, such as 1-2, on each of its rows
        only_strangers = not any(all(map(words.may_be_stop, route)) for route in lengthy)
        if (
            column in singles
            and only_strangers
            and (
                _coverage(stops, words) <= _coverage(table.texts_of(column), words)
                or (_names_repeat(table) and 2 * lengthy.total() < len(routes))
            )
        ):
            continue  # a cell of several words, such as a misspelt name, among single stops
        if (
            (singles or has_legs)
            and only_strangers
            and column.field in ("route", "trip")
            and _names_repeat(table)
        ):
            continue  # a remark among the names of the routes
        if lengthy and 2 * sum(map(words.may_be_stop, stops)) > len(stops):
            # Among equals the list wins: a count of stops or a row's number can look like a customer.
            found.insert(0, (_coverage(stops, words), column, "customers"))
    if not found and not has_legs:
        found = [
            (len(set(table.texts_of(column))), column, "customer")
            for column in unknown
            if all(text in words or is_depot_word(text) for text in table.sample(column))
        ]
    if not found:
        return
    _, column, name = max(found, key=lambda entry: entry[0])
    if name == "customer":
        column = _ids_before_names(table, column, words)
    if name == "customer" and column in unknown:
        table.reading.warn(f"The plan's customers were taken from {column.title!r}, by its values.")
    if name == "customer" and column.field == "customers" and not _names_repeat(table):
        name = "customers"
    release(
        table,
        "customers" if name == "customer" else "customer",
        "from",
        "to",
        "name" * (column.field != "name"),
    )
    give(table, column, name)
    # As cuOpt writes it, `route` is the stop once more, and the vehicle tells the routes apart.
    if name == "customer" and "vehicle" in table and table.texts("route") == table.texts("customer"):
        release(table, *["route"] * (len(set(table.texts("vehicle"))) < len(table.rows)))


def _without_counter(table: Table, columns: list[Column], words: Vocabulary) -> list[Column]:
    """Stops numbered 1, 2, 3 cover more customers than the ids beside them, once one of those is wrong."""
    counter = table.view.column("stop")
    numbers = [int(text) if text.isdecimal() else -1 for text in table.texts("stop") if text]
    if not counter or not all(number in (0, 1, last + 1) for last, number in pairwise([0, *numbers])):
        return columns
    others = [column for column in columns if column is not counter]
    for column in others:
        texts = table.sample(column)
        known = sum(text in words or (column.field == "customer" and text.isdigit()) for text in texts)
        if 2 * known >= len(texts) > 0:
            return others
    return columns


def _ids_before_names(table: Table, best: Column, words: Vocabulary) -> Column:
    """Where an id was edited and the name beside it was not, the names cover more, but are the old plan."""
    ids, names = table.view.column("customer"), table.view.column("name")
    if not ids or not names or best not in (ids, names):
        return best
    pairs = list(zip(table.texts_of(ids), table.texts_of(names), strict=True))
    known = [
        row for row, (id_, name) in enumerate(pairs) if id_ and words.id_of(name) and not words.is_depot(name)
    ]
    differing = [row for row in known if words.id_of(pairs[row][0]) != words.id_of(pairs[row][1])]
    if not differing or 2 * len(differing) >= len(known):
        return best
    chosen = best if ids.heading.casefold() == "id" else ids  # a bare id may only number the rows
    id_, name = map(shown, pairs[differing[0]])
    table.reading.warn(
        f"The plan's {table.place(differing[0])} has {id_} beside {name}, which are not the same customer; "
        f"the stops were taken from {shown(chosen.title)}."
    )
    return chosen


def _headed(table: Table, names: Iterable[str]) -> list[Column]:
    free = [column for column in table.view.columns if column.basis != "option"]
    return [
        column
        for name in names
        for column in sorted(free, key=lambda column: column.field != name)
        if name in PLAN.matches(column.heading) and table.sample(column)
    ]


def _coverage(stops: list[str], words: Vocabulary) -> int:
    distinct = {stop for stop in stops if stop and not is_depot_word(stop)}
    return sum(2 if stop in words else words.may_be_stop(stop) for stop in distinct)


def _names_repeat(table: Table) -> bool:
    names = [name for name in table.texts("route" if "route" in table else "trip") if name]
    return len(set(names)) < len(names)


def warn_of_unread_stops(table: Table, stops: Iterable[str], words: Vocabulary) -> None:
    """Among `stop 1`, `stop 2` or `Route 1`, `Route 2`, a misspelt heading loses its column."""
    visited = set(map(words.id_of, stops))
    for column in table.unused():
        ids = {words.id_of(text) for text in table.sample(column) if not words.is_depot(text)}
        if ids and None not in ids and ids.isdisjoint(visited):
            table.reading.warn(
                f"The plan's column {shown(column.title)} was not read, though it has customers that no route visits."
            )


def settle_types(table: Table, words: Vocabulary) -> None:
    """Of a column of vehicles and one of types, the one that has the fleet's names gives the types."""
    types, vehicles = (set(table.texts(name)) - {""} for name in ("vehicle_type", "vehicle"))
    if types and not any(vehicle_type in words.types for vehicle_type in types):
        are_stops = all(each.casefold() in _KINDS_OF_STOP or is_depot_word(each) for each in types)
        if are_stops or (vehicles and all(vehicle in words.types for vehicle in vehicles)):
            release(table, "vehicle_type")
    column = table.view.column("vehicle")
    if column is None or column.basis == "option" or "vehicle_type" in table:
        return
    tells_routes_apart = "customer" in table and "route" not in table
    matching = [vehicle for vehicle in vehicles if vehicle in words.types]
    if all(map(str.isdigit, vehicles)):
        holds_types = (
            not tells_routes_apart
            and "trip" not in table
            and (len(matching) == len(vehicles) or not words.instance)
        )
    else:
        holds_types = not words.instance and not tells_routes_apart
    if holds_types:
        table.assign(column, "vehicle_type")
