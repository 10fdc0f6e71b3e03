"""Tables as Markdown and HTML. Every cell is escaped, so users' text stays text."""

import html
import re
from collections.abc import Iterable

from hvrpcr.report.paper_table import Cell, PaperTable
from hvrpcr.report.text import Table, printable


def escaped(text: str) -> str:
    """For HTML, within an element or a quoted attribute."""
    return html.escape(printable(text))


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)", r"\\\g<0>", printable(text))


def markdown(source: Table | PaperTable) -> str:
    table = PaperTable.of(source)

    def shown(cell: Cell) -> str:
        text = markdown_text(cell.text)
        return (f"**{text}**" if cell.bold else text) + markdown_text(cell.marks)

    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    lines = [
        line(markdown_text(column.title) for column in table.columns),
        line("---" if column.words else "---:" for column in table.columns),
    ]
    for heading, rows in table.sections:
        lines += [line([f"*{markdown_text(heading)}*", *[""] * (len(table.columns) - 1)])] * bool(heading)
        lines += [line(map(shown, row)) for row in rows]
    title = [f"**{markdown_text(table.title)}**"] if table.title else []
    return "\n\n".join([*title, "\n".join(lines), *map(markdown_text, table.explanations())])


def html_table(source: Table | PaperTable) -> str:
    table = PaperTable.of(source)

    def line(name: str, cells: Iterable[Cell]) -> str:
        sides = ("left" if column.words else "right" for column in table.columns)
        return tag(
            "tr",
            "".join(
                tag(name, _html_cell(cell), style=f"text-align:{side}")
                for cell, side in zip(cells, sides, strict=True)
            ),
        )

    head = line("th", (Cell(column.heading) for column in table.columns))
    if any(column.group for column in table.columns):
        spans = (
            tag("th", escaped(group), colspan=len(span), style="text-align:center")
            for group, span in table.spans()
        )
        head = tag("tr", "".join(spans)) + head
    body = ""
    for heading, rows in table.sections:
        top = tag("tr", tag("th", escaped(heading), colspan=len(table.columns))) if heading else ""
        rule = "border-top:2px solid #888" if body else None
        body += tag("tbody", top + "".join(line("td", row) for row in rows), style=rule)
    caption = tag("caption", escaped(table.title)) if table.title else ""
    return tag("table", caption + tag("thead", head) + body) + html_list(table.explanations())


def _html_cell(cell: Cell) -> str:
    text = tag("strong", escaped(cell.text)) if cell.bold else escaped(cell.text)
    return text + (tag("sup", escaped(cell.marks), style="line-height:0") if cell.marks else "")


def html_list(lines: Iterable[str], style: str = "notes") -> str:
    items = "".join(f"<li>{escaped(line)}</li>" for line in lines)
    return f'<ul class="{style}">{items}</ul>' if items else ""


def tag(name: str, content: str = "", **attributes: object) -> str:
    """An element around markup. Attribute values are escaped; `class_` and `data_route` become class and data-route."""
    stated = (
        f' {key.rstrip("_").replace("_", "-")}="{escaped(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{''.join(stated)}>{content}</{name}>"
