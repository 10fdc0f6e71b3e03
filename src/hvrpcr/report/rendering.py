"""Renders the outcome of a batch in the style asked for."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hvrpcr.formats.tables.sheets import csv_text
from hvrpcr.formats.writing import suffix_among
from hvrpcr.problem.errors import unknown_name
from hvrpcr.report.markup import latex, markdown
from hvrpcr.report.terminal import plain_text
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
    tables: Callable[[], Sequence[Table]],
    records: Callable[[], Sequence[dict[str, Any]]],
    data: Callable[[], dict[str, Any]],
) -> str:
    """CSV has a row for each of the `records`, JSON has the `data`, and the other styles show the `tables`."""
    if style == "json":
        return json.dumps(data(), allow_nan=False) + "\n"
    if style == "csv":
        rows = records()
        return csv_text([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])
    return (
        "\n\n".join(map({"table": plain_text, "markdown": markdown, "latex": latex}[style], tables())) + "\n"
    )
