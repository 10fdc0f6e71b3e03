"""The table of customers: guesses from its values, and its rows as places."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from hvrpcr.formats.instances.coordinates import read_points
from hvrpcr.formats.instances.measures import members
from hvrpcr.formats.instances.scales import Scales
from hvrpcr.formats.reading import Choice, Column, ask
from hvrpcr.formats.tables.cells import NO, YES, Table
from hvrpcr.formats.tables.columns import candidates
from hvrpcr.formats.tables.headings import parse_heading, words_in
from hvrpcr.formats.tables.sheets import cell_text
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.records import Customer


@dataclass
class Places:
    """A table's rows, as a list for each of Customer's arguments. `numbered` says that it had no ids."""

    table: Table
    values: dict[str, list[Any]]
    geographic: bool
    numbered: bool

    @property
    def ids(self) -> list[str]:
        return self.values["id"]

    @property
    def demands(self) -> list[float | None]:
        return self.values["demand"]

    def describe(self, index: int) -> str:
        return self.table.place(index) + ("" if self.numbered else f" ({shown(self.ids[index])})")

    def keep(self, indices: list[int]) -> None:
        self.table.keep(indices)
        self.values = {name: [column[index] for index in indices] for name, column in self.values.items()}

    def make_depot(self, index: int, *, silently: bool = False) -> None:
        """Takes from a row what only a customer can have."""
        say = (lambda _: None) if silently else self.table.reading.warn
        for name, column in self.values.items():
            if name in ("demand", "service_time") or name.startswith("loads."):
                if column[index]:
                    say(
                        f"The depot on {self.describe(index)} has a {name} of {column[index]:g}, which is left out."
                    )
                column[index] = 0.0
        if "latest" in self.values and self.values["latest"][index] == 0:
            say(f"The depot on {self.describe(index)} closes at 0, which is taken for no limit.")
            self.values["latest"][index] = None

    def nodes(self) -> list[Customer]:
        keywords = self._keywords()
        nodes: list[Customer] = []
        try:
            for row, further in zip(
                zip(*(self.values[name] for name in _POSITIONAL), strict=True), keywords, strict=False
            ):
                nodes.append(Customer(*row, **further))
        except InputError as error:
            raise InputError(f"{self.table.place(len(nodes))}: {error}") from None
        return nodes

    def _keywords(self) -> Iterable[dict[str, Any]]:
        if self.values.keys() == {*_POSITIONAL, "name"}:
            return ({"name": name} for name in self.values["name"])
        rows: list[dict[str, Any]] = [{} for _ in self.ids]
        for name, column in self.values.items():
            family, _, member = name.partition(".")
            for row, value in zip(rows, column, strict=True) if name not in _POSITIONAL else ():
                if value is not None:
                    (row.setdefault(family, {}) if member else row)[member or name] = value
        return rows


_POSITIONAL = ("id", "x", "y", "demand")


def guess_identity(table: Table) -> None:
    """Finds ids and names where the headings gave none, or gave a column that cannot hold them."""
    column = table.view.column("id")
    vague = column and column.basis == "heading" and words_in(column.heading) <= {"city", "place", "index"}
    if column and vague and not _is_unique(table, column):
        table.assign(column, None)
    if "id" not in table:
        found = [*candidates(table, "id"), *(c for c in table.view.columns if _may_hold_ids(table, c))]
        if column := next((column for column in found if _is_unique(table, column)), None):
            table.assign(column, "id")
    if "name" not in table:
        named = [c for c in table.unused() if "name" in words_in(c.heading) and _is_unique(table, c)]
        if named:
            table.assign(named[0], "name")


def guess_depot_columns(table: Table) -> None:
    """Under `depot` there may be a flag, or the name of the depot that serves the row."""
    column = table.view.column("depot")
    if column and "is_depot" not in table:
        texts = Counter(text.casefold() for text in table.texts_of(column))
        if texts.keys() <= YES | NO and 0 < 2 * sum(texts[text] for text in YES) <= len(table.rows):
            table.assign(column, "is_depot", "option" if column.basis == "option" else "values")
    if "role" not in table and "is_depot" not in table:
        for column in table.unused():
            texts = Counter(table.sample(column))
            if 1 < len(texts) < min(4, len(table.rows)) and any(
                words_in(text) == {"depot"} for text in texts
            ):
                table.assign(column, "role")
                break
    for name in ("role", "depot"):
        if (column := table.view.column(name)) and not table.says_something(column):
            table.assign(column, None)


def is_depot_name(text: str) -> bool:
    """Such as `Depot`, `Main warehouse` or `DC-2`."""
    return "depot" in parse_heading(text).words


def drop_footer(table: Table) -> None:
    """Sentences below the table, after an empty row, such as who made it."""
    end = len(table.rows)
    while end > 1 and len(table.header) > 2 and _is_sentence(table, end - 1):
        end -= 1
    if end < len(table.rows) and table.lines[end] > table.lines[end - 1] + 1:
        table.reading.warn(
            f"The text below the {table.view.role} table, from {table.place(end)}, is not read."
        )
        table.keep(range(end))


def _is_sentence(table: Table, index: int) -> bool:
    first, *others = map(cell_text, table.rows[index])
    return len(first.split()) > 2 and not any(others)


def drop_totals(table: Table, summed: str) -> None:
    """A row that is called a total, or has nothing but the sum, is no customer or vehicle."""
    if len(table.rows) < 3 or summed not in table:
        return
    located = [name for name in ("x", "latitude", "lat_lon", "lon_lat", "x_y") if name in table]
    nowhere = [index for index, cell in enumerate(table.cells(located[0])) if cell == ""] if located else []
    last = len(table.rows) - 1
    called = [index for index in dict.fromkeys([*nowhere[-1000:], last]) if _is_called_total(table, index)]
    *parts, total = (value or 0.0 for value in table.numbers(summed))
    if nowhere and len(nowhere) < len(table.rows):
        parts = [part for index, part in enumerate(parts) if index not in called]
    adds_up = total > 0 and math.isclose(sum(parts), total, rel_tol=1e-6)
    identity = [name for name in ("id", "name") if name in table]
    bare = (identity or located) and all(
        table.rows[last][table.columns[name]] == "" for name in identity + located
    )
    dropped = {index for index in called if index in nowhere and len(nowhere) < len(table.rows)}
    if last in called and "count" in table:
        *counts, vehicles = (count or 0.0 for count in table.numbers("count", may_be_unlimited=True))
        adds_up |= sum(counts) == vehicles > 0
    if adds_up and (last in called or bare):
        dropped.add(last)
    elif last not in dropped and (
        last in called or (adds_up and summed == "demand" and sum(map(bool, parts)) > 3)
    ):
        why = (
            "is called a total, but is not the sum of the rest"
            if last in called
            else "is the sum of the rest"
        )
        table.reading.warn(
            f"The last row ({table.place(last)}) {why}. It was kept; remove it if it is a total."
        )
    for index in sorted(dropped):
        table.reading.warn(f"The row of totals ({table.place(index)}) was left out.")
    if dropped:
        table.keep([index for index in range(len(table.rows)) if index not in dropped])


def read_places(table: Table, scales: Scales) -> Places:
    if not table.rows:
        raise InputError(f"the {table.view.role} table has no rows")
    points = read_points(table)
    values: dict[str, list[Any]] = {
        "id": table.texts("id") if "id" in table else list(map(str, range(len(table.rows)))),
        "x": points.x,
        "y": points.y,
        "demand": table.numbers("demand"),
        "name": [text or None for text in table.texts("name")],
    }
    if table.columns.keys() & {"earliest", "latest", "window"}:
        values["earliest"], values["latest"] = scales.window(table)
    if "service_time" in table:
        values["service_time"] = scales.times(table, "service_time")
    values |= {f"loads.{name}": table.numbers(f"loads.{name}") for name in members(table, "loads")}
    places = Places(table, values, points.geographic, "id" not in table)
    if len(set(places.ids)) < len(places.ids):
        _merge_repeats(places)
    return places


def _merge_repeats(places: Places) -> None:
    table, first = places.table, dict[str, int]()
    for index, name in enumerate(places.ids):
        earlier = first.setdefault(name, index)
        if earlier == index:
            continue
        if not name:
            raise InputError(f"{table.place(earlier)}: id is empty")
        repeated = f"{table.place(index)}: id {shown(name)} is repeated from {table.place(earlier)}"
        other_ids = [c for c in table.view.columns if c.field in (None, "name") and _is_unique(table, c)]
        choices = [
            table.picking("id", column)
            for column in other_ids
            if not table.holds_numbers(column) or words_in(column.heading) & {"id", "number", "code"}
        ][:3]
        if table.view.role != "customers":
            raise ask(repeated, *choices)
        if not table.reading.options.sum_repeats:
            raise ask(repeated, Choice("sum_repeats"), *choices)
        for field, column in places.values.items():
            if field.startswith("loads."):
                column[earlier] = _added(column[earlier] or 0.0, column[index] or 0.0, table.place(index))
            elif column[earlier] is None and field != "demand":
                column[earlier] = column[index]
            elif field == "demand":
                column[earlier] = _added(column[earlier], column[index], table.place(index))
            elif field != "name" and column[index] not in (None, column[earlier]):
                raise ask(f"{repeated} with another {field}, so the two cannot be added up", *choices)
    for field in table.columns.keys() & {"vehicle_types", "skills", "depot"}:
        texts = table.texts(field)
        for index, name in enumerate(places.ids):
            if texts[index] not in ("", texts[first[name]]):
                raise InputError(f"{table.place(index)}: id {shown(name)} is repeated with other {field}")
    if "service_time" in table:
        table.reading.warn("A customer's service time is counted once, not for each order line.")
    table.reading.note(f"{len(places.ids):,} rows were added up to {len(first):,} places (--sum-repeats).")
    places.keep(list(first.values()))


def _added(one: float | None, other: float | None, place: str) -> float | None:
    if (one is None) != (other is None) or min(one or 0, other or 0) < 0:
        raise InputError(f"{place}: the demand is missing or negative on one of this customer's rows")
    return None if one is None or other is None else float(f"{one + other:.15g}")


def _is_called_total(table: Table, index: int) -> bool:
    words = (parse_heading(cell_text(cell)).words for cell in table.rows[index])
    return any(said - {"demand", "capacity", "weight"} in ({"total"}, {"subtotal"}) for said in words)


def _is_unique(table: Table, column: Column) -> bool:
    """A row of totals may have none."""
    texts = table.texts_of(column)
    return "" not in texts[:-1] and len(set(texts)) == len(texts)


def _may_hold_ids(table: Table, column: Column) -> bool:
    """One with `id` in its heading, a first column of words, or the index that pandas writes."""
    if column.basis:
        return False
    words = words_in(column.heading)
    if words & {"id", "code"} and not words & {"vehicle", "route", "post", "postal", "zip", "pin"}:
        return True
    if column.position > 1:
        return False
    unnamed = not words - {"0"}
    sample = table.sample(column)
    running = bool(sample) and sample[0] in ("0", "1") and all(map(str.isdigit, sample))
    return (unnamed and running) or ("name" not in table and not any(map(_has_digits_only, sample)))


def _has_digits_only(text: str) -> bool:
    return not any(map(str.isalpha, text))
