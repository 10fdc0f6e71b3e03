"""A table as a float, or as a longtable where it needs more than a page."""

from collections.abc import Iterator, Sequence
from itertools import count

from hvrpcr.report.latex.escaping import FALLBACK, breakable, ems, escaped
from hvrpcr.report.latex.fitting import (
    HEADING_EMS,
    MARK_ROOM,
    WORD_EMS,
    Fit,
    cell_ems,
    fitted,
    marked_columns,
    name_and_unit,
)
from hvrpcr.report.paper_table import NOTHING, Cell, PaperTable
from hvrpcr.report.text import Table

PACKAGES = r"\usepackage{booktabs,longtable}"
_LONGEST_CELL = 160  # characters
_MARKS = {"†": r"\dagger"}


def latex(tables: Sequence[Table | PaperTable]) -> str:
    """To be pasted into a document, or to be its \\input."""
    numbers = count(1)
    parts = [_table(table, f"tab:{table.name or next(numbers)}") for table in map(PaperTable.of, tables)]
    needs = [f"% Needs {PACKAGES}", *[FALLBACK] * any(r"\Unicode{" in part for part in parts)]
    return "\n\n".join(["\n".join(needs), *parts])


def _table(source: PaperTable, label: str) -> str:
    fit = fitted(source)
    table = fit.table
    caption = rf"\caption{{{breakable(_cut(table.title, 3 * _LONGEST_CELL))}}}\label{{{label}}}"
    font = (
        rf"\fontsize{{{fit.size}}}{{{fit.leading:.3g}}}\selectfont\setlength{{\tabcolsep}}{{{fit.padding}pt}}"
    )
    marked = marked_columns(table) - {len(table.columns) - 1}
    columns = "".join(
        ("l" if column.words else "r")
        + rf"@{{\hspace{{{2 * fit.padding + MARK_ROOM:g}pt}}}}" * (place in marked)
        for place, column in enumerate(table.columns)
    )
    head, body = [r"\toprule", *_head(fit), r"\midrule"], _body(fit)
    notes = [breakable(_cut(note, 8 * _LONGEST_CELL)) + r"\par" for note in table.explanations()]
    notes = [r"\footnotesize\raggedright", *notes] if notes else []
    if fit.fits_one_page:
        lines = [
            r"\begin{table}[htbp]",
            caption,
            rf"\smallskip{font}",
            rf"\noindent\makebox[\linewidth]{{\begin{{tabular}}{{{columns}}}",
            *(*head, *body, r"\bottomrule"),
            r"\end{tabular}}\par\smallskip",
            *notes,
            r"\end{table}",
        ]
        return "\n".join(lines)
    continued = rf"\multicolumn{{{len(table.columns)}}}{{l}}{{Table~\thetable, continued}} \\"
    # An unprinted row of the widest cells aligns the heading without a second run of LaTeX.
    widest = " & ".join(_cell(max(cells, key=cell_ems), fit) for cells in zip(*table.rows, strict=True))
    lines = [
        rf"\begingroup{font}",
        r"\setlength{\LTleft}{0pt plus 1fill minus 1fill}\setlength{\LTright}{\LTleft}",
        r"\setlength{\LTcapwidth}{\linewidth}",
        r"\let\plaintablename\tablename\renewcommand{\tablename}{\normalsize\plaintablename}",
        rf"\begin{{longtable}}{{{columns}}}",
        *(widest + r" \kill", caption + r" \\", *head, r"\endfirsthead"),
        *(continued, *head, r"\endhead"),
        *(r"\bottomrule", r"\endfoot"),
        *body,
        r"\end{longtable}",
        *notes,
        r"\endgroup\bigskip",
    ]
    return "\n".join(lines)


def _head(fit: Fit) -> Iterator[str]:
    table = fit.table
    if any(column.group for column in table.columns):
        spans = table.spans()
        yield _row(
            [
                rf"\multicolumn{{{len(places)}}}{{c}}{{{_wrapped(group, room, fit, 'b', 'centering')}}}"
                for (group, places), room in zip(spans, fit.spans, strict=True)
            ]
        )
        yield "".join(
            rf"\cmidrule(lr){{{places[0] + 1}-{places[-1] + 1}}}" for group, places in spans if group
        )
    names, units = zip(*(name_and_unit(column.heading) for column in table.columns), strict=True)
    sides = ("raggedright" if column.words else "raggedleft" for column in table.columns)
    yield _row(
        [
            _wrapped(name, HEADING_EMS * fit.em, fit, "b", side)
            for name, side in zip(names, sides, strict=True)
        ]
    )
    if any(units):
        yield _row(list(map(escaped, units)))


def _body(fit: Fit) -> Iterator[str]:
    for place, (heading, rows) in enumerate(fit.table.sections):
        if place:
            yield r"\midrule"
        if heading:
            text = _wrapped(heading, fit.width - 2 * fit.padding, fit, "t", "raggedright")
            yield rf"\multicolumn{{{len(fit.table.columns)}}}{{l}}{{\itshape {text}}} \\*"
        for row in rows:
            yield _row([_cell(cell, fit) for cell in row])


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _cell(cell: Cell, fit: Fit) -> str:
    if cell == NOTHING:
        return "--"
    if cell.value is None:
        text = _wrapped(cell.text, WORD_EMS * fit.em, fit, "t", "raggedright")
    else:
        text = cell.text if cell.text.replace(".", "").isdigit() else escaped(cell.text.replace("-", "−"))
    text = rf"\textbf{{{text}}}" if cell.bold else text
    marks = " ".join(_MARKS.get(mark, mark) for mark in cell.marks)
    return rf"{text}\rlap{{$^{{{marks}}}$}}" if marks else text


def _wrapped(text: str, points: float, fit: Fit, position: str, alignment: str) -> str:
    if ems(text) * fit.em <= points:
        return escaped(text)
    return rf"\parbox[{position}]{{{points:.0f}pt}}{{\{alignment} {breakable(_cut(text), points / fit.em)}\strut}}"


def _cut(text: str, most: int = _LONGEST_CELL) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-most // 2 :]}"
