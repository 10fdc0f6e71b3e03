"""The HTML report: one page that needs no other file and no network."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from importlib.resources import files

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import CheckedRoute, Result, Round
from hvrpcr.report.batch.page import batch_html
from hvrpcr.report.batch.run_table import method_table
from hvrpcr.report.layout import broken_routes
from hvrpcr.report.markup import escaped, html_list, html_table, tag
from hvrpcr.report.palette import route_colour
from hvrpcr.report.svg import Map, bound_chart
from hvrpcr.report.text import amount, counted, limits_in_words, percent, verdict
from hvrpcr.validation.comparison import Comparison
from hvrpcr.version import __version__

_MOST_PLANS_DRAWN = 60
_RULES = {
    2: "Equation (2), each customer is visited once",
    5: "Equation (5), L·C ≤ load ≤ H·C",
    6: "Equation (6), at most S stops",
}


def result_page(instance: Instance, result: Result) -> str:
    drawing = Map(instance)
    body = (
        f"{_verdict(result)}{_limits(instance)}{_plan(instance, result, drawing)}{_rounds(result, drawing)}"
    )
    return _page(f"{instance.name}: {result.method}", body)


def comparison_page(comparison: Comparison) -> str:
    parts = [batch_html(comparison)]
    room = _MOST_PLANS_DRAWN
    for name, results in comparison.by_instance.items():
        if name not in comparison.instances:  # it was read from a store, which has no maps
            continue
        instance, table = comparison.instances[name], method_table(results)
        best = min(
            results, key=lambda result: (not result.feasible, result.status != "infeasible", result.cost or 0)
        )
        parts += [
            f"<h2>{escaped(name)}</h2>",
            _verdict(best, f"Best, by {best.method}. " if best.feasible else ""),
        ]
        parts += [_scrolling(html_table(table)), _limits(instance)]
        shown, drawing = [result for result in results if result.routes][:room], Map(instance)
        room -= len(shown)
        cards = (
            f"<article><h3>{escaped(result.method)}</h3>{_verdict(result)}{_plan(instance, result, drawing)}</article>"
            for result in shown
        )
        parts.append(f'<div class="side-by-side">{"".join(cards)}</div>')
        parts += [_rounds(result, drawing) for result in shown]
    if not room:
        parts.append(html_list([f"At most {_MOST_PLANS_DRAWN} plans are drawn."]))
    return _page("Comparison", "".join(parts))


def _page(title: str, body: str) -> str:
    style, script = (
        "".join(
            files("hvrpcr").joinpath(f"data/{name}.{kind}").read_text("utf-8") for name in ("map", "report")
        )
        for kind in ("css", "js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f"<title>{escaped(title)}</title><style>{style}</style></head>\n<body><h1>{escaped(title)}</h1>\n{body}\n"
        f"<footer>Checked by hvrpcr {__version__}. Equation numbers are those of Lee and Lee (2005).</footer>"
        f"<script>{script}</script></body></html>\n"
    )


def _scrolling(table: str) -> str:
    return f'<div class="scrolling">{table}</div>'


def _verdict(result: Result, prefix: str = "") -> str:
    return f'<p class="verdict {result.status}">{escaped(prefix + verdict(result))}</p>'


def _limits(instance: Instance) -> str:
    return f'<p class="limits">{limits_in_words(instance)}</p>'


def _plan(instance: Instance, result: Result, drawing: Map) -> str:
    violations = "".join(
        tag(
            "li",
            f"{escaped(found.message)} {tag('small', _RULES.get(found.equation or 0, ''))}",
            data_route=found.route,
        )
        for found in result.violations
    )
    broken = broken_routes(result)
    rows = "".join(
        _route_row(instance, number, route, number in broken)
        for number, route in enumerate(result.routes, 1)
        if route.customers
    )
    header = tag(
        "tr", "".join(tag("th", name) for name in ("route", "type", "load", "distance", "cost", "stops"))
    )
    table = tag("div", tag("table", tag("thead", header) + tag("tbody", rows)), class_="scrolling routes")
    hints = ["Select a route on the map or in the table."] * bool(rows)
    hints += ["A route edged in orange, or a ringed customer, breaks a rule."] * bool(violations)
    figure = tag("figure", drawing.plan(result) + tag("figcaption", " ".join([*hints, drawing.caveat])))
    listed = tag("ul", violations, class_="violations") if violations else ""
    columns = tag("div", figure + table * bool(rows), class_="columns")
    return tag("section", listed + columns + html_list(result.notes), class_="plan")


def _route_row(instance: Instance, number: int, route: CheckedRoute, broken: bool) -> str:
    colour, full = route_colour(instance, number, route.vehicle_type), 1.2 * instance.max_load_rate
    low, high, load = (
        min(100 * rate / full, 100)
        for rate in (instance.min_load_rate, instance.max_load_rate, route.load_rate or 0)
    )
    bar = (
        f'<span class="bar"><span class="window" style="left:{low:.1f}%;width:{high - low:.1f}%"></span>'
        f'<span class="load" style="width:{load:.1f}%;background:{colour}"></span></span>'
    )
    cells = [
        f"{number}{' ✗' * broken}",
        f'<span class="swatch" style="background:{colour}"></span>{escaped(route.vehicle_type or "?")}',
        f"{bar}{route.load:.10g} ({percent(route.load_rate, 0)})",
        amount(route.distance),
        amount(route.cost),
        " → ".join(map(escaped, route.customers)),
    ]
    row = "".join(tag("td", cell) for cell in cells)
    return tag("tr", row, data_route=number, tabindex=0, class_="broken" if broken else None)


def _rounds(result: Result, drawing: Map) -> str:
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
