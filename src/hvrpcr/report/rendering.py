"""Renders the outcome of a batch in the style asked for."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hvrpcr.formats.files import suffix_among
from hvrpcr.formats.tables.sheets import csv_text
from hvrpcr.problem.errors import unknown_name
from hvrpcr.report.latex.tables import latex
from hvrpcr.report.markup import markdown
from hvrpcr.report.paper_table import PaperTable, grid, text_lines
from hvrpcr.report.text import Table

_STYLES = {".txt": "table", ".json": "json", ".csv": "csv", ".md": "markdown", ".tex": "latex"}


def style_named(name: str) -> str:
    style = _STYLES.get(f".{name.lower()}", name.lower())
    if style not in _STYLES.values():
        raise unknown_name("format", name, _STYLES.values())
    return style


def style_for(path: Path) -> str:
    return _STYLES[suffix_among(path, _STYLES, "a comparison")]


def rendered(
    style: str,
    tables: Callable[[], Sequence[Table | PaperTable]],
    records: Callable[[], Sequence[dict[str, Any]]],
    data: Callable[[], dict[str, Any]],
) -> str:
    """CSV has a row for each of the `records`, JSON has the `data`, and the other styles show the `tables`."""
    if style == "json":
        return json.dumps(data(), allow_nan=False) + "\n"
    if style == "csv":
        rows = records()
        return csv_text([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])
    return tables_text(style, tables())


def tables_text(style: str, tables: Sequence[Table | PaperTable], *, bold: bool = False) -> str:
    """`bold` allows the terminal's control code for it."""
    if style == "csv":
        grids = [[*grid(table), []] for table in tables]
        return csv_text([row for rows in grids for row in rows][:-1])
    if style == "latex":
        return latex(tables) + "\n"
    if style == "markdown":
        return "\n\n".join(map(markdown, tables)) + "\n"
    return "\n\n".join("\n".join(text_lines(table, bold=bold)) for table in tables) + "\n"
