"""The order of the stops, in a table with a row for each."""

import re
from collections.abc import Mapping, Sequence

from hvrpcr.formats.plans.columns import give, release
from hvrpcr.formats.plans.words import MEASURE
from hvrpcr.formats.reading import Column
from hvrpcr.formats.tables.cells import Table
from hvrpcr.formats.tables.heading_words import words_in
from hvrpcr.problem.errors import InputError, shown

Rows = Mapping[tuple[str, ...], list[int]]  # each route's rows, under a key that starts with its name
_ORDINAL = re.compile(r"(?:stop|drop|visit)?\s*#?(\d{1,3})(?:st|nd|rd|th|[.ºª°])?", re.IGNORECASE)
_LETTER = re.compile(r"\(?([A-Za-z])[.)]?")
_LIKE_AN_ORDER = re.compile(r"prio|rank|sort|seq|step|ordering|\bturn\b", re.IGNORECASE)
_TIME = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d)[ T])?(\d\d?):(\d\d)(?::(\d\d))?\s*(?:([ap])m)?", re.IGNORECASE)


def put_in_order(table: Table, routes: Rows) -> None:
    """By the column that is headed as the order, else one that counts each route's stops, else the arrivals."""
    stated = table.view.column("order") or table.view.column("stop")
    if stated:
        _reduce_ordinals(table, stated)
    doubtful = stated and stated.basis != "option" and stated.heading.casefold() in ("order", "stop")
    if stated and doubtful and not (table.holds_numbers(stated) or _counts(table, stated, routes)):
        release(table, "order", "stop")
        stated = None
    if stated and (not doubtful or (table.holds_numbers(stated) and _counts(table, stated, routes))):
        give(table, stated, "order")
        _sort(table, routes, _places(table, stated, routes))
    elif counting := [c for c in (stated, *table.unused()) if c and _counts(table, c, routes)]:
        give(table, counting[0], "order")
        _sort_by_guess(table, routes, counting[0], _places(table, counting[0], routes))
    elif stated:
        give(table, stated, "order")
        _sort_by_guess(table, routes, stated, _places(table, stated, routes))
    elif (arrival := table.view.column("arrival")) and (times := _times(table, routes)):
        _sort_by_guess(table, routes, arrival, times)
        return
    else:
        _warn_of_other_orders(table, routes)
    release(table, "arrival", "stop")


def _reduce_ordinals(table: Table, column: Column) -> None:
    """`2nd` and `Stop 2` are 2."""
    for row, text in zip(table.rows, table.texts_of(column), strict=True):
        if ordinal := _ORDINAL.fullmatch(text):
            row[column.position - 1] = ordinal[1]


def _letters(table: Table, column: Column, routes: Rows) -> list[float | None] | None:
    """A, B, C as 1, 2, 3. None unless every stop has a letter."""
    found = map(_LETTER.fullmatch, table.texts_of(column))
    places = [float(ord(match[1].upper()) - ord("A") + 1) if match else None for match in found]
    return places if all(places[row] for rows in routes.values() for row in rows) else None


def _places(table: Table, column: Column, routes: Rows) -> list[float | None]:
    """What the column that has the field `order` says."""
    return _letters(table, column, routes) or table.numbers("order")


def _counts(table: Table, column: Column, routes: Rows) -> bool:
    """Whether the column runs 1, 2, 3 or A, B, C in each route. It may start at 0, or at 2 after the depot."""
    letters = _letters(table, column, routes)
    texts = list(map(str, letters)) if letters else table.texts_of(column)
    for rows in routes.values():
        cells = [texts[row].removesuffix(".0") for row in rows]
        if not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
            return False
        numbers = sorted(map(int, cells))
        if numbers[0] > 2 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
            return False
    return any(len(rows) > 1 for rows in routes.values())


def _times(table: Table, routes: Rows) -> list[float | None] | None:
    """None unless they tell the stops of each route apart."""
    times = list(map(_moment, table.texts("arrival")))
    return times if _tell_apart(times, routes) else None


def _tell_apart(places: Sequence[float | None], routes: Rows) -> bool:
    return all(len({places[row] for row in rows} - {None}) == len(rows) for rows in routes.values())


def _warn_of_other_orders(table: Table, routes: Rows) -> None:
    """The rows' order stands, but an unused column may look like another by its heading or its values."""
    arrival = table.view.column("arrival")
    for column in filter(None, (arrival, *table.unused())):
        letters = _letters(table, column, routes)
        places = letters or list(map(_moment, table.texts_of(column)))
        runs = [[place for row in rows if (place := places[row]) is not None] for rows in routes.values()]
        if all(run == sorted(run) for run in runs):
            continue
        # One slip in such a column must not hide it.
        flawed = [name for (name, *_), rows in routes.items() if not _tell_apart(places, {(name,): rows})]
        slips = sum(map(len, routes.values())) - sum(len(set(run)) for run in runs)
        is_named = _LIKE_AN_ORDER.search(column.heading) or "sequence" in words_in(column.heading)
        is_figure = any(re.fullmatch(rf"(?:{MEASURE})s?", word) for word in words_in(column.heading))
        is_even = not is_figure and _step_evenly(runs)
        if column is arrival or (slips < 2 and (letters or is_named or is_even)):
            remedy = (
                f"route {shown(flawed[0])} has a missing or repeated value there"
                if flawed
                else f"{table.picking('order', column)} follows it"
            )
            table.reading.warn(
                f"The stops are in the order of the rows, though the column {shown(column.title)} may give "
                f"another; {remedy}."
            )


def _step_evenly(runs: list[list[float]]) -> bool:
    """Such as 10, 20, 30 in each route, in any order. Among five or more, one may be out of step."""
    step = min(min(run) for run in runs if run)
    gaps = sum(len({step * place for place in range(1, len(run) + 1)}.difference(run)) for run in runs)
    return step > 0 and gaps <= (sum(map(len, runs)) > 4)


def _moment(text: str) -> float | None:
    """A number that grows with the time."""
    if re.fullmatch(r"\d{1,15}(?:\.\d+)?", text):
        return float(text)
    if not (time := _TIME.fullmatch(text)):
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in time.groups()[:6])
    if time[7]:
        hour = hour % 12 + 12 * (time[7].casefold() == "p")
    return ((((year * 13 + month) * 32 + day) * 100 + hour) * 60 + minute) * 60 + second


def _sort_by_guess(table: Table, routes: Rows, column: Column, places: Sequence[float | None]) -> None:
    if _sort(table, routes, places):
        table.reading.warn(
            f"The stops were put in the order of the column {shown(column.title)}, not of the rows; "
            f"{table.ignoring(column)} keeps the rows' order."
        )


def _sort(table: Table, routes: Rows, places: Sequence[float | None]) -> bool:
    """Whether any row moved."""
    moved = False
    for (name, *_), rows in routes.items():
        own = [places[row] for row in rows]
        if set(own) != {None} and (None in own or len(set(own)) < len(own)):
            raise InputError(
                f"{table.place(rows[0])}: route {shown(name)} has a missing or repeated sequence number"
            )
        ordered = sorted(rows, key=lambda row: places[row] or 0)
        moved |= ordered != rows
        rows[:] = ordered
    return moved
