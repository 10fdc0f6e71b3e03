"""The part of a page that steps through the MILP's cut rounds."""

from collections.abc import Iterator, Sequence

from hvrpcr.problem.result import Result, Round
from hvrpcr.report.markup import html_list, tag
from hvrpcr.report.svg import Map, bound_chart
from hvrpcr.report.text import amount, counted


def rounds_html(result: Result, drawing: Map) -> str:
    if not result.rounds:
        return ""
    introduction = (
        "<h2>The cut rounds</h2><p>Each round solves the model, finds the subtours in its solution, "
        "and adds the rows of (7) that forbid them. A paler arc is driven only in part.</p>"
    )
    slider = f'<input type="range" min="0" max="{len(result.rounds) - 1}" value="0" aria-label="Round">'
    controls = tag(
        "p",
        tag("button", "Previous", data_step=-1) + slider + tag("button", "Next", data_step=1),
        class_="controls",
    )
    chart = tag("div", bound_chart(result.rounds), class_="chart")
    return tag(
        "section",
        introduction + controls + chart + "".join(_round_panels(result.rounds, drawing)),
        class_="rounds",
    )


def _round_panels(rounds: Sequence[Round], drawing: Map) -> Iterator[str]:
    for place, entry in enumerate(rounds):
        how = "the LP relaxation" if entry.phase == "lp" else "the integer program"
        subtours = html_list(("{" + ", ".join(subtour) + "}" for subtour in entry.subtours), "subtours")
        yield (
            f'<div class="round columns" data-round="{place}"><figure>{drawing.round(entry)}</figure><div>'
            f"<h3>Round {place + 1} of {len(rounds)}: {how}, bound {amount(entry.bound)}</h3>"
            f"<p>{counted(len(entry.subtours), 'subtour')} found</p>{subtours}"
            f"<p>{counted(len(entry.cuts), 'row')} added</p>{html_list(entry.cuts, 'rows')}</div></div>"
        )
