"""What each column of a plan's table is, by its heading and its values."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from hvrpcr.formats.plans.depots import is_depot_word
from hvrpcr.formats.plans.headings import PLAN
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import split_stops
from hvrpcr.formats.reading import Column
from hvrpcr.formats.tables.cells import Table
from hvrpcr.problem.errors import shown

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
        if not lengthy or (singles and 1 not in lengthy.values()):
            continue  # no list, or a route's name, such as 1-2, on each of its rows
        if not any(all(map(words.may_be_stop, route)) for route in lengthy):
            # No cell is a true list, so one of several words may be a misspelt name or a remark.
            repeat = _names_repeat(table)
            among_stops = column in singles and (
                _coverage(stops, words) <= _coverage(table.texts_of(column), words)
                or (repeat and 2 * lengthy.total() < len(routes))
            )
            among_routes = repeat and (singles or has_legs) and column.field in ("route", "trip")
            if among_stops or among_routes:
                continue
        if 2 * sum(map(words.may_be_stop, stops)) > len(stops):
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
