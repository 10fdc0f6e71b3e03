"""Tables as Markdown, LaTeX and HTML. Every cell is escaped, so users' text stays text."""

import html
import re
from collections.abc import Iterable

from hvrpcr.report.text import Table, printable

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def escaped(text: str) -> str:
    """For HTML, within an element or a quoted attribute."""
    return html.escape(printable(text))


def markdown(table: Table) -> str:
    def safe(text: str) -> str:
        return re.sub(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)", r"\\\g<0>", printable(text))

    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    rule = line("---" if name in table.words else "---:" for name in table.header)
    body = "\n".join([line(map(safe, table.header)), rule, *(line(map(safe, row)) for row in table.rows)])
    return "\n\n".join(
        [*([f"**{safe(table.title)}**"] if table.title else []), body, *map(safe, table.notes)]
    )


def latex(table: Table) -> str:
    def safe(text: str) -> str:
        return re.sub(
            r"[\\~^<>|\[\]*&%$#_{}]", lambda match: _LATEX.get(match[0], "\\" + match[0]), printable(text)
        )

    def line(cells: Iterable[str]) -> str:
        return " & ".join(map(safe, cells)) + r" \\"

    columns = "".join("l" if name in table.words else "r" for name in table.header)
    return "\n".join(
        [
            r"\begin{table}",
            rf"\caption{{{safe(table.title)}}}",
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\hline", line(table.header), r"\hline", *map(line, table.rows), r"\hline"),
            r"\end{tabular}",
            *(rf"\par {safe(note)}" for note in table.notes),
            r"\end{table}",
        ]
    )


def html_table(table: Table) -> str:
    def line(name: str, cells: Iterable[str]) -> str:
        sides = ("left" if heading in table.words else "right" for heading in table.header)
        return tag(
            "tr",
            "".join(
                tag(name, escaped(cell), style=f"text-align:{side}")
                for cell, side in zip(cells, sides, strict=True)
            ),
        )

    caption = tag("caption", escaped(table.title)) if table.title else ""
    body = tag("tbody", "".join(line("td", row) for row in table.rows))
    return tag("table", caption + tag("thead", line("th", table.header)) + body) + html_list(table.notes)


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
