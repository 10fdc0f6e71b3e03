"""The part of the HTML report that is about the batch as a whole."""

import io
import re

from hvrpcr.report.batch.record_text import record_lines
from hvrpcr.report.batch.remarks import remarks
from hvrpcr.report.batch.tables import comparison_tables, is_summarised, lists_runs, summary_tables
from hvrpcr.report.markup import escaped, html_list, html_table, tag
from hvrpcr.validation.comparison import Comparison

_GRID = "display:grid;gap:20px;grid-template-columns:repeat(auto-fit,minmax(min(100%,440px),1fr))"


def batch_html(comparison: Comparison) -> str:
    """Tables, figures, notes and the record."""
    # Where there are instances, the page shows each one's runs beside its maps.
    tables = summary_tables(comparison) if comparison.instances else comparison_tables(comparison)
    parts = [tag("div", html_table(table), class_="scrolling") for table in tables]
    if is_summarised(comparison):
        parts.append(tag("div", "".join(_figures(comparison)), style=_GRID))
    said = [] if lists_runs(comparison) else remarks(comparison)
    parts.append(
        html_list([*(f"Not read: {reason}" for reason in comparison.skipped), *comparison.notes, *said])
    )
    if record := record_lines(comparison.record):
        parts.append(tag("details", tag("summary", "Record of the run") + html_list(record)))
    return "".join(parts)


def _figures(comparison: Comparison) -> list[str]:
    import warnings

    from matplotlib import rc_context

    from hvrpcr.report.batch.figures import CAPTIONS, STYLE, batch_figures

    figures = []
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the letters
        for name, figure in batch_figures(comparison).items():
            figure.savefig(file := io.StringIO(), format="svg")
            figures.append(
                tag("figure", _inline(file.getvalue(), name) + tag("figcaption", escaped(CAPTIONS[name])))
            )
    return figures


def _inline(svg: str, name: str) -> str:
    """Without the file's preamble and its styles, which would reach the whole page, and with ids of its own."""
    opening = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', svg)
    assert opening
    body = re.sub(r"<(metadata|style)\b.*?</\1>", "", svg[opening.end() :], flags=re.DOTALL)
    body = re.sub(r"<[^>]*>", lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", tag[0]), body)
    return f'<svg {opening[1]} role="img" aria-label="{name}" style="width:100%;height:auto">{body}'
