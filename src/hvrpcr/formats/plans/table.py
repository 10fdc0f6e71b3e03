"""Plans as tables: a row for each stop, leg or route, or a column for each route."""

import re
import unicodedata
from dataclasses import replace

from hvrpcr.formats.ids import loosest
from hvrpcr.formats.plans.arcs import chained
from hvrpcr.formats.plans.columns import release, settle_stops, settle_types, warn_of_unread_stops
from hvrpcr.formats.plans.depots import ONE_DEPOT
from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.formats.plans.headings import NUMBERED_ROUTE_HEADING, NUMBERED_STOP_HEADING, PLAN
from hvrpcr.formats.plans.order import put_in_order
from hvrpcr.formats.plans.variables import keep_chosen_legs
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import ROUTE, UNASSIGNED, VEHICLE, split_stops
from hvrpcr.formats.reading import Column, Reading, ask
from hvrpcr.formats.tables.cells import ABSENT, Table
from hvrpcr.formats.tables.columns import ask_for, guess_table
from hvrpcr.formats.tables.sheets import Sheet, cell_text
from hvrpcr.problem.errors import InputError, shown

_NO_ROUTE = re.compile(rf"-1|\?+|nan|n/a|null|#n/a|{UNASSIGNED.pattern}|not .*", re.IGNORECASE)
_NUMBERED = rf"(?:(?:{ROUTE}|{VEHICLE}) )?[^\s\d]*\d\S*"
_TOTAL = re.compile(
    rf"(?:grand |route |{_NUMBERED} )?(?:sub-?)?totals?:?|(?:sub-?)?total (?:for |of )?{_NUMBERED}|sum|합계",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=+:| ]{3,}|```\w*")
_LABEL_WORD = re.compile(rf"^(?:{ROUTE}|{VEHICLE})[\s_#]*(?=\d)", re.IGNORECASE)


def parse_plan_table(sheet: Sheet, words: Vocabulary, reading: Reading) -> Draft:
    table = guess_table(_tidied(sheet), PLAN, reading)
    free = [column for column in table.view.columns if not column.basis and column.heading]
    stop_columns = [column for column in free if NUMBERED_STOP_HEADING.fullmatch(column.heading)]
    route_columns = [column for column in free if NUMBERED_ROUTE_HEADING.fullmatch(column.heading)]
    if not stop_columns and not route_columns:
        settle_stops(table, words)
    reading.require_complete()
    settle_types(table, words)
    if not words.has_several_depots:
        if words.instance and len(set(table.texts("depot")) - ABSENT) > 1:
            reading.warn(ONE_DEPOT)
        release(table, "depot")
    _leave_out_totals(table, words)
    if stop_columns or "customers" in table:
        shape, routes = "a row for each route", _routes_from_rows(table, stop_columns, words)
    elif route_columns:
        shape, routes = "a column for each route", _routes_from_columns(table, route_columns)
    elif "from" in table and "to" in table:
        shape, routes = "a row for each leg", _routes_from_legs(table, words)
    else:
        shape, routes = "a row for each stop", _routes_from_stops(table, words)
    if stop_columns or route_columns:
        warn_of_unread_stops(table, {stop for route in routes for stop in route.stops}, words)
    table.view.shape = shape
    table.list_unused()
    return Draft(f"a table with {shape}", routes)


def _tidied(sheet: Sheet) -> Sheet:
    """Without the rules of a drawn table, and with room for a list of stops that runs on under no heading."""
    rows = [entry for entry in sheet.rows if not _RULE.fullmatch("".join(map(cell_text, entry[1])))]
    start = PLAN.header_index(sheet._replace(rows=rows))
    if start is not None and PLAN.fields_in(rows[start][1][-1:]) & {"customers", "route"}:
        line, header = rows[start]
        rows[start] = line, header + [""] * (max(len(row) for _, row in rows[start:]) - len(header))
    return sheet._replace(rows=rows)


def _leave_out_totals(table: Table, words: Vocabulary) -> None:
    kept = []
    for index, row in enumerate(table.rows):
        first = next((text for text in map(cell_text, row) if text), "")
        if _TOTAL.fullmatch(first) and first not in words and first not in words.types:
            table.reading.note("The plan's rows of totals were left out.")
        else:
            kept.append(index)
    table.keep(kept)


def _described(table: Table, words: Vocabulary) -> list[DraftRoute]:
    """For each row, what it says of its route."""
    names = table.texts("route" if "route" in table else "trip")
    routes = []
    for index, (name, vehicle_type, vehicle, depot) in enumerate(
        zip(names, *map(table.texts, ("vehicle_type", "vehicle", "depot")), strict=True)
    ):
        route = DraftRoute(
            [], table.place(index), _LABEL_WORD.sub("", name or vehicle) or None, vehicle_type or None
        )
        route.depot = depot or None
        # A word such as "large" under Vehicle is a type, ours or not. An id has a digit.
        if "trip" in table or (
            re.search(r"\d", vehicle) and (vehicle.isdigit() or vehicle not in words.types)
        ):
            route.vehicle = (vehicle if vehicle in words.types else _LABEL_WORD.sub("", vehicle)) or None
        else:
            route.title = vehicle or None
            route.label = route.label if name or vehicle not in words.types else None
        routes.append(route)
    return routes


def _rows_by_route(table: Table, stops: list[str], words: Vocabulary) -> dict[tuple[str, ...], list[int]]:
    """Trips may be counted for each vehicle, and routes for each depot or day. A merged cell names its route once."""
    fields = [name for name in ("route", "vehicle", "trip") if name in table] or ["vehicle_type"]
    if (
        "route" in table
        and "vehicle" in table
        and any(vehicle in words.types for vehicle in table.texts("vehicle"))
    ):
        fields.remove("vehicle")
    fields += ["depot"] * ("depot" in table and len(set(table.texts("depot")) - {""}) > 1)
    columns = {name: list(map(_plain_name, table.texts(name))) for name in fields}
    if "depot" in columns:
        columns["depot"] = [words.id_of(depot) or depot for depot in table.texts("depot")]
    keys = list(zip(*columns.values(), strict=True))
    rows: dict[tuple[str, ...], list[int]] = {}
    key, is_named = ("",) * len(fields), fields[0] in table
    for index, stop in enumerate(stops):
        own = keys[index]
        if _is_left_out(table, own[0]):
            continue
        if is_named and not own[0] and not rows and words.is_depot(stop):
            continue
        if not own[0] and len(rows.get(key, ())) > 1 and keys[index - 1][0] and not words.is_depot(stop):
            raise InputError(
                f"{table.place(index)}: the route is missing; write 'unassigned' if there is none"
            )
        key = (
            own
            if own[0] and own[0] != key[0]
            else tuple(new or old for new, old in zip(own, key, strict=True))
        )
        if (is_named and not key[0]) or not stop:
            raise InputError(f"{table.place(index)}: the {'route' if stop else 'customer'} is missing")
        rows.setdefault(key, []).append(index)
    _refuse_several_days(table, rows)
    _warn_of_like_names(table, rows, words)
    return rows


def _is_left_out(table: Table, route: str) -> bool:
    if found := _NO_ROUTE.fullmatch(route):
        table.reading.note(f"The plan's rows whose route is {shown(route)} were left out.")
    return bool(found)


def _warn_of_like_names(table: Table, routes: dict[tuple[str, ...], list[int]], words: Vocabulary) -> None:
    """A remark or another spelling in one cell, as `2 (late)` or `Route 2` beside `2`, splits a route."""
    names = {name: rows[0] for (name, *_), rows in routes.items()}
    plain = {loosest(name): name for name in names}
    for name, row in names.items():
        bare = _LABEL_WORD.sub("", re.sub(r"\s?\([^()]*\)$|\?$", "", name))
        if (other := plain.get(loosest(bare), name)) != name and name not in words.types:
            table.reading.warn(
                f"The plan's route {shown(name)} ({table.place(row)}) was read as another than {shown(other)}."
            )


def _plain_name(name: str) -> str:
    """1, 1.0 and a full-width 1 are the same route."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", unicodedata.normalize("NFKC", name))


def _refuse_several_days(table: Table, routes: dict[tuple[str, ...], list[int]]) -> None:
    column, days = table.view.column("day"), table.texts("day")
    for (name, *_), rows in routes.items():
        if column and len({days[row] for row in rows} - {""}) > 1:
            raise ask(
                f"{table.place(rows[0])}: route {shown(name)} has several values under {shown(column.title)}, "
                "as if the table held several plans; keep the rows of one",
                table.ignoring(column),
            )
    release(table, "day")


def _merged(rows: list[DraftRoute], name: str, words: Vocabulary) -> DraftRoute:
    spellings = sorted({vehicle_type for row in rows if (vehicle_type := row.vehicle_type or row.title)})
    stated = list({words.types.find(text) or loosest(text): text for text in spellings}.values())
    if len(stated) > 1:
        raise InputError(f"{rows[0].place}: route {shown(name)} has the types {stated[0]} and {stated[1]}")
    return replace(next((row for row in rows if row.vehicle_type or row.title), rows[0]), label=rows[0].label)


def _routes_from_stops(table: Table, words: Vocabulary) -> list[DraftRoute]:
    if "customer" not in table:
        ask_for(table, "customer")
    elif not {"route", "trip", "vehicle"} & table.columns.keys():
        ask_for(table, "route")
    table.reading.require_complete()
    stops, described = table.texts("customer"), _described(table, words)
    groups = _rows_by_route(table, stops, words)
    routes = {key: _merged([described[row] for row in rows], key[0], words) for key, rows in groups.items()}
    # The depot's rows often have no number, or the same one twice.
    numbers = table.texts("order")
    for key, rows in groups.items() if "order" in table else ():
        if len({numbers[row] for row in rows} - ABSENT) < len(rows) and len(rows) > 2:
            ends = [row for row in (rows[0], rows[-1]) if words.is_depot(stops[row])]
            routes[key].depot = routes[key].depot or next((stops[row] for row in ends), None)
            groups[key] = [row for row in rows if row not in ends]
    put_in_order(table, groups)
    return [replace(routes[key], stops=[stops[row] for row in rows]) for key, rows in groups.items()]


def _routes_from_legs(table: Table, words: Vocabulary) -> list[DraftRoute]:
    keep_chosen_legs(table)
    origins, described = table.texts("from"), _described(table, words)
    for leg, origin, destination in zip(described, origins, table.texts("to"), strict=True):
        leg.stops = [origin, destination or "depot"]
    release(table, "order", "arrival", "stop")
    routes = []
    for (name, *_), rows in _rows_by_route(table, origins, words).items():
        route = _merged([described[row] for row in rows], name, words)
        first = origins[rows[0]]
        at_depot = words.is_depot if any(words.is_depot(origins[row]) for row in rows) else first.__eq__
        trips = chained([described[row] for row in rows], at_depot)
        if name:
            routes.append(replace(route, stops=[stop for trip in trips for stop in trip.stops]))
        else:
            routes += trips
    return routes


def _routes_from_rows(table: Table, columns: list[Column], words: Vocabulary) -> list[DraftRoute]:
    if not columns:
        position = table.columns["customers"]
        columns = table.view.columns[position : position + 1]
        # Stops may run on to the right, under no heading.
        for column in table.view.columns[position + 1 :]:
            if column.heading or column.ignored:
                break
            columns.append(column)
    release(table, "order", "arrival", "stop", "name", "day", "customer", "from", "to")
    routes = _described(table, words)
    for column in columns:
        table.assign(column, "customers", column.basis or "heading")
        for route, text in zip(routes, _texts(table, column), strict=True):
            route.stops += split_stops(text, words) if text in words or text.casefold() not in ABSENT else []
    names = table.texts(next((name for name in ("route", "vehicle") if name in table), "trip"))
    return [
        route
        for route, name in zip(routes, names, strict=True)
        if name in words.types or not _is_left_out(table, name)
    ]


def _routes_from_columns(table: Table, columns: list[Column]) -> list[DraftRoute]:
    routes = []
    for column in columns:
        table.assign(column, "customers", "heading")
        number = _LABEL_WORD.sub("", column.heading)
        stops = [text for text in _texts(table, column) if text.casefold() not in ABSENT]
        vehicle = number if re.match(VEHICLE, column.heading, re.IGNORECASE) else None
        routes.append(DraftRoute(stops, f"column {column.position}", number, vehicle=vehicle))
    return routes


def _texts(table: Table, column: Column) -> list[str]:
    table.sheet.require_values(table.cells_of(column), table.lines)
    return table.texts_of(column)


def is_route_name(name: str) -> bool:
    """Whether a table that names a route so is read with that route, under that name."""
    is_special = _NO_ROUTE.fullmatch(name) or _TOTAL.fullmatch(name) or _LABEL_WORD.match(name)
    return not is_special and name == _plain_name(name).strip() and name.casefold() not in ABSENT
