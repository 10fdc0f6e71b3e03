"""A table of distances: a square with or without ids, or a row for each pair."""

from collections.abc import Sequence
from itertools import repeat

import numpy as np

from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text
from hvrpcr.formats.tables.table import Layout, Numbers, Table
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import refuse_large_matrix

PAIRS = Layout(
    "distance",
    {
        "from": "from fromid origin source start i 출발",
        "to": "to toid destination target end j 도착",
        "distance": "distance dist km length cost d 거리",
    },
    ("from", "to", "distance"),
)


def parse_distances(sheet: Sheet, ids: Sequence[str], decimal: str | None, notes: list[str]) -> Floats:
    """The matrix in the order of `ids`. A distance given one way only serves both ways."""
    refuse_large_matrix(len(ids))
    index = {name: place for place, name in enumerate(ids)}
    matrix = np.full((len(ids), len(ids)), np.nan)
    if PAIRS.header_index(sheet) is not None:
        _fill_from_pairs(Table(sheet, PAIRS, ("distance",), decimal, notes), index, matrix)
    else:
        _fill_from_square(sheet, index, matrix, decimal, notes)
    np.fill_diagonal(matrix, 0)
    if np.isnan(matrix).any():
        notes.append("Distances that the table gives in one direction only were used for both.")
        matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    for problem, cells in (("missing", np.isnan(matrix)), ("negative", matrix < 0)):
        if cells.any():
            i, j = np.argwhere(cells)[0]
            raise InputError(f"the distance from {shown(ids[i])} to {shown(ids[j])} is {problem}")
    return matrix


def _fill_from_pairs(table: Table, index: dict[str, int], matrix: Floats) -> None:
    for row, (start, end, value) in enumerate(
        zip(table.texts("from"), table.texts("to"), table.numbers("distance"), strict=True)
    ):
        cell = _node(index, start, table.place(row)), _node(index, end, table.place(row))
        if not np.isnan(matrix[cell]) and matrix[cell] != value:
            raise InputError(
                f"{table.place(row)}: a second, different distance from {shown(start)} to {shown(end)}"
            )
        matrix[cell] = np.nan if value is None else value


def _fill_from_square(
    sheet: Sheet, index: dict[str, int], matrix: Floats, decimal: str | None, notes: list[str]
) -> None:
    size = len(index)
    if len(sheet.rows) < size:
        raise InputError(f"the distance table has {len(sheet.rows)} rows, and there are {size} places")
    rows = sheet.rows[-size:]
    if len(sheet.rows) > size and sum(cell != "" for cell in sheet.rows[-size - 1][1]) >= size:
        header_line, header = sheet.rows[-size - 1]
        end = max(place for place, cell in enumerate(header) if cell != "") + 1
        columns = _each_once(index, [(header_line, cell) for cell in header[end - size : end]], sheet)
        first = max(end - size, int(len(rows[0][1]) > size))
        order = _each_once(index, [(line, row[first - 1]) for line, row in rows], sheet) if first else columns
    else:
        notes.append("The distance table has no ids, so it is taken to be in the order of the customers.")
        order = columns = list(range(size))
        first = 0
    numbers = Numbers(sheet, decimal, (cell for _, row in rows for cell in row[first:]), notes)
    for node, (line, row) in zip(order, rows, strict=True):
        if any(cell != "" for cell in row[first + size :]):
            raise InputError(f"{sheet.place(line)}: more than {size} distances, one for each place")
        cells = ["" if cell == "-" else cell for cell in row[first : first + size]]
        matrix[node, columns[: len(cells)]] = numbers.column(cells, repeat(line), "distance")


def _each_once(index: dict[str, int], labels: Sequence[tuple[int, Cell]], sheet: Sheet) -> list[int]:
    nodes: dict[int, None] = {}
    for line, label in labels:
        node = _node(index, cell_text(label), sheet.place(line))
        if node in nodes:
            raise InputError(f"{sheet.place(line)}: id {shown(label)} is repeated")
        nodes[node] = None
    return list(nodes)


def _node(index: dict[str, int], name: str, place: str) -> int:
    name = name if name in index or name.lower() not in index else name.lower()  # a header in capitals
    if name not in index:
        raise InputError(
            f"{place}: {shown(name)} is not an id in the customers; the table needs exactly their ids"
        )
    return index[name]
