"""A table of distances: a square with or without ids, a row for each pair, or OSRM's reply."""

import re
from collections.abc import Sequence
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from hvrpcr.formats.ids import IdMatcher
from hvrpcr.formats.instances.customer_table import is_depot_name
from hvrpcr.formats.instances.square_table import Square, find_square, is_range
from hvrpcr.formats.instances.table_layouts import PAIRS
from hvrpcr.formats.reading import Choice, Reading, TableReading, ask
from hvrpcr.formats.tables.cells import FIRST_ROWS, Table
from hvrpcr.formats.tables.columns import ask_for_required, fits, guess_table
from hvrpcr.formats.tables.headings import parse_heading
from hvrpcr.formats.tables.numbers import Numbers
from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text
from hvrpcr.formats.tables.units import Unit, split_quantity
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import refuse_large_matrix

_NUMBERED = re.compile(r"[^\W\d_]+[\s_#-]*0*(\d+)")
_FIRST_COLUMNS = 12


def sheet_from_json(data: Any) -> Sheet:
    """OSRM's table reply, which is in metres, or a bare list of rows."""
    rows, unit = data, ""
    if isinstance(data, dict):
        if data.get("code", "Ok") != "Ok":
            raise InputError(f"OSRM answered {shown(data['code'])}: {shown(data.get('message', 'no table'))}")
        rows = next((data[key] for key in ("distances", "distance_matrix", "matrix") if key in data), None)
        if rows is None and "durations" in data:
            raise InputError(
                "the reply has only durations; ask OSRM again with annotations=distance,duration"
            )
        unit = "metres" if "code" in data or "sources" in data else ""
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        raise InputError('expected a list of rows, or an object with one under "distances"')
    if any(len(row) != len(rows) for row in rows):
        raise InputError(f"the table has {len(rows):,} rows, and not as many figures in each")
    return Sheet([(number, list(map(_json_cell, row))) for number, row in enumerate(rows, 1)], unit, ",")


def _json_cell(value: object) -> Cell:
    if type(value) in (int, float) and abs(value) < 1e300:  # type: ignore[arg-type]
        return float(value)  # type: ignore[arg-type]
    return "null" if value is None else str(value)[:40]


class DistanceTable:
    """`ids` and `names` are the customers' table's, in its order. `labels` are this one's, if it has any."""

    def __init__(
        self, sheet: Sheet, ids: Sequence[str], names: Sequence[str | None], reading: Reading, file: str
    ) -> None:
        self._sheet, self._reading = sheet, reading
        self._names = _only_once(ids, names)
        self._known = set(ids)
        self._pairs: Table | None = None
        self._square: Square | None = None
        self.labels: list[str] | None
        if fits(sheet, PAIRS, reading.options) or _are_bare_pairs(sheet):
            self._pairs = pairs = _open_pairs(sheet, reading, file)
            self.view = pairs.view
            self.labels = list(dict.fromkeys([*pairs.texts("from"), *pairs.texts("to")]))
            self.size, stated = len(self.labels), list(pairs.units("distance").values())
        else:
            self._square = square = find_square(sheet, len(ids), self._covered)
            self.view = _view_of(square, sheet, file)
            reading.tables.append(self.view)
            self.labels, self.size = square.labels, len(square.rows)
            stated = [unit for cell in square.rows[-1][1][-3:] for unit in split_quantity(cell_text(cell))[1]]
            stated += [unit for text in square.captions for unit in parse_heading(text).units]
        stated = [*reading.options.units_for("distances", "distances"), *stated]
        stated += parse_heading(Path(file).stem).units
        self.unit = next((unit for unit in stated if unit.dimension == "distance"), None)
        if not self.unit and any(unit.dimension == "time" for unit in stated):
            reading.warn("The distance table seems to hold times. They are costed as distances.")

    def spare_labels(self) -> list[str]:
        """Those that name no row of the customers' table."""
        labels = self.labels or []
        return [label for label, found in zip(labels, self._resolved(labels), strict=True) if found is None]

    def likely_depot(self) -> str | None:
        """A place that only this table has, if it is named like a depot, or is the first and the only one."""
        spare, one_more = self.spare_labels(), self.size == len(self._known) + 1
        if self.labels is None:
            return (
                next(name for name in ("0", "depot", "(depot)") if name not in self._known)
                if one_more
                else None
            )
        named = [label for label in spare if is_depot_name(label)] or [
            label for label in spare if label == "0"
        ]
        if len(named) == 1 and self.size > len(self._known):
            return named[0]
        return spare[0] if one_more and spare[:1] == self.labels[:1] else None

    def matrix(self, order: Sequence[str], depots: Sequence[str], *, numbered: bool = False) -> Floats:
        """Between the places of `order`, which is the one that a table without ids is taken to have.

        A distance given one way only serves both ways. `numbered` says that the ids are only row numbers.
        """
        refuse_large_matrix(len(order))
        places = self._places(order, depots, numbered=numbered)
        matrix = self._from_pairs(self._pairs, places) if self._pairs else self._from_square(places)
        diagonal = np.nan_to_num(matrix.diagonal())
        if diagonal.any() and diagonal.min() < np.nanmax(matrix):
            self._reading.warn(
                "The distance table's diagonal is not zero, so its columns may be out of line."
            )
        np.fill_diagonal(matrix, 0)
        if np.isnan(matrix).any():
            self._reading.note("Distances that the table gives in one direction only were used for both.")
            matrix = np.where(np.isnan(matrix), matrix.T, matrix)
        for problem, cells in (("missing", np.isnan(matrix)), ("negative", matrix < 0)):
            if cells.any():
                i, j = np.argwhere(cells)[0]
                raise InputError(f"the distance from {shown(order[i])} to {shown(order[j])} is {problem}")
        return matrix

    def _covered(self, labels: Sequence[str]) -> int:
        return len(set(self._resolved(labels)) - {None})

    def _resolved(self, labels: Sequence[str]) -> list[str | None]:
        """Each label's id: as an id, as a name, or as `C12` for 12, whichever places the most."""
        names = IdMatcher(self._names)
        numbers = [match[1] if (match := _NUMBERED.fullmatch(label)) else label for label in labels]
        ways = (
            IdMatcher(self._known).match_all(labels),
            [self._names.get(name, "") for name in names.match_all(labels)],
            IdMatcher(self._known).match_all(numbers),
        )
        best = max(ways, key=lambda found: len(self._known.intersection(found)))
        return [name if name in self._known else None for name in best]

    def _places(self, order: Sequence[str], depots: Sequence[str], *, numbered: bool) -> list[int]:
        """Where each of `order` is among the table's places."""
        labels = self.labels
        if labels is None:
            if self.size != len(order):
                raise InputError(
                    f"the distance table has {self.size:,} rows, and there are {len(order):,} places with the depot; "
                    "give it ids, or exactly one row for each place"
                )
            self._reading.note(
                "The distance table has no ids, so it is taken to be in the order of the customers."
            )
            return list(range(self.size))
        self._known = set(order)
        found = self._resolved(labels)
        place_of: dict[str | None, int] = {}
        for place, name in enumerate(found):
            if name and place_of.setdefault(name, place) != place:
                raise InputError(f"id {shown(labels[place])} is repeated in the distance table")
        missing = [name for name in order if name not in place_of]
        spare = [label for label, name in zip(labels, found, strict=True) if name is None]
        if len(missing) == 1 and missing[0] in depots:
            likely = [label for label in spare if is_depot_name(label) or label == "0"]
            if len(likely) == 1 or (len(spare) == 1 and spare == labels[:1]):
                label = (likely or spare)[0]
                self._reading.warn(
                    f"The distance table's {shown(label)} is taken for the depot {shown(missing[0])}."
                )
                place_of[missing.pop()] = labels.index(label)
        if missing and self.size == len(order) and (numbered or is_range(_in_order(labels, self._pairs))):
            self._reading.warn(
                "The distance table's labels are not the customers' ids, so it is taken to be in their order."
            )
            return list(map(labels.index, _in_order(labels, self._pairs)))
        if missing:
            raise self._lacking(missing, spare, depots)
        self._say_how_matched(labels, found, len(order))
        return [place_of[name] for name in order]

    def _say_how_matched(self, labels: Sequence[str], found: Sequence[str | None], used: int) -> None:
        matcher = IdMatcher(self._known)
        as_ids = matcher.match_all(labels)
        other = [
            (label, name)
            for label, name, own in zip(labels, found, as_ids, strict=True)
            if name and name != own
        ]
        if other:
            label, name = other[0]
            self._reading.note(
                f"The distance table's labels were matched to ids: {shown(label)} is {shown(name)}."
            )
        else:
            self._reading.note(*matcher.notes("the distance table"))
        if self.size > used:
            self._reading.note(f"The distance table has {self.size:,} places, of which {used:,} are used.")

    def _lacking(self, missing: Sequence[str], spare: Sequence[str], depots: Sequence[str]) -> InputError:
        start = next((name for name in (*depots, *sorted(self._known)) if name != missing[0]), missing[0])
        text = (
            f"the distance from {shown(start)} to {shown(missing[0])} is missing: the table lacks that place"
        )
        text += f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        text += f", and its {shown(spare[0])} is not an id in the customers" if spare else ""
        if set(missing) <= set(depots):
            return ask(text, *(Choice("depot", label) for label in spare[:3]), Choice("column", "id=HEADING"))
        return ask(text, Choice("column", "id=HEADING")) if spare else InputError(text)

    def _from_pairs(self, table: Table, places: Sequence[int]) -> Floats:
        assert self.labels is not None
        index = {self.labels[place]: node for node, place in enumerate(places)}
        given: dict[tuple[int, int], float | None] = {}
        triples = zip(table.texts("from"), table.texts("to"), table.numbers("distance"), strict=True)
        for row, (start, end, value) in enumerate(triples):
            if (
                start in index
                and end in index
                and given.setdefault((index[start], index[end]), value) != value
            ):
                raise InputError(
                    f"{table.place(row)}: a second, different distance from {shown(start)} to {shown(end)}"
                )
        matrix = np.full((len(places), len(places)), np.nan)
        if given:
            matrix[tuple(np.array(list(given)).T)] = np.array(list(given.values()), dtype=float)
        return matrix

    def _from_square(self, places: Sequence[int]) -> Floats:
        square = self._square
        assert square is not None
        columns = [square.columns[place] for place in places]
        rows = [
            (line, ["" if column is None or column >= len(row) else row[column] for column in columns])
            for line, row in (square.rows[place] for place in places)
        ]
        numbers = Numbers(self._sheet, (cell for _, cells in rows for cell in cells), self._reading)
        matrix = np.empty((len(places), len(places)))
        for node, (line, cells) in enumerate(rows):
            self._sheet.require_values(cells, repeat(line))
            if isinstance(cells[node], str) and not re.search(r"\d", str(cells[node])):
                cells[node] = "0"
            matrix[node] = numbers.plain(cells) or self._figures(cells, line, numbers)
        if square.unused:
            say = self._reading.note if self.labels else self._reading.warn
            say(
                f"Columns of the distance table that were not used: {', '.join(square.unused[:_FIRST_COLUMNS])}."
            )
        return matrix

    def _figures(self, cells: list[Cell], line: int, numbers: Numbers) -> list[float | None]:
        """A row with gaps, or with a unit in each cell."""
        parts: list[tuple[Cell, list[Unit]]]
        parts = [split_quantity(cell) if isinstance(cell, str) else (cell, []) for cell in cells]
        values = numbers.column(["" if bare == "-" else bare for bare, _ in parts], repeat(line), "distance")
        return [
            value and value * self._factor(units, line)
            for value, (_, units) in zip(values, parts, strict=True)
        ]

    def _factor(self, units: Sequence[Unit], line: int) -> float:
        if not units or units[0].dimension == "cost":
            return 1.0
        self.unit = self.unit or units[0]
        if not units[0].converts_to(self.unit):
            raise InputError(
                f"{self._sheet.place(line)}: {units[0].name} does not convert to {self.unit.name}"
            )
        return float(units[0].size / self.unit.size)


def _only_once(ids: Sequence[str], names: Sequence[str | None]) -> dict[str, str]:
    """Each name's id, if the names tell the places apart."""
    found = {name: own for name, own in zip(names, ids, strict=True) if name}
    return found if len(found) == len(names) - list(names).count(None) else {}


def _in_order(labels: Sequence[str], pairs: Table | None) -> list[str]:
    """Pairs come in any order, so their numbers give it."""
    return (
        sorted(labels, key=lambda label: (len(label), label))
        if pairs and all(map(str.isdigit, labels))
        else list(labels)
    )


def _are_bare_pairs(sheet: Sheet) -> bool:
    rows = [row for _, row in sheet.rows[:2000]]
    return len(rows) > 4 and {len(row) for row in rows} == {3} and len({row[0] for row in rows}) < len(rows)


def _open_pairs(sheet: Sheet, reading: Reading, file: str) -> Table:
    table = guess_table(sheet, PAIRS, reading, file)
    table.view.shape = "a row for each pair"
    if len(table.header) == len(PAIRS.required[0]):
        for name, column in zip(PAIRS.required[0], table.view.columns, strict=True):
            if name not in table and not column.basis and (name != "distance" or not column.heading):
                table.assign(column, name)
    ask_for_required(table)
    if not table.settled:
        reading.require_complete()
    table.list_unused()
    return table


def _view_of(square: Square, sheet: Sheet, file: str) -> TableReading:
    first = [list(map(cell_text, row[:_FIRST_COLUMNS])) for _, row in sheet.rows[:FIRST_ROWS]]
    name = None if sheet.delimiter else sheet.name
    return TableReading(
        "distances", file, name, square.header, len(square.rows), first_rows=first, shape=square.shape
    )
