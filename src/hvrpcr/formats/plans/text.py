"""Plans as lines of text: .sol files, what solvers and scripts print, and routes typed by hand."""

import re
from collections.abc import Iterator
from dataclasses import replace

from hvrpcr.formats.numerals import reading as number_in
from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.formats.plans.grouping import routes_among
from hvrpcr.formats.plans.lines import Kind, Line, read_line
from hvrpcr.formats.plans.logs import logical_lines
from hvrpcr.formats.plans.nested import python_literal, routes_in
from hvrpcr.formats.plans.sol import is_sol, with_sol_conventions
from hvrpcr.formats.plans.variables import chosen_arcs
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.reading import Reading
from hvrpcr.problem.errors import InputError, shown

_COST = re.compile(
    r"((?:(?:total|best|final|optimal|minimum|overall|solution)[ _])*)(cost|objective)(?:[ _]value)?\b"
    r"\s*[:=]?\s*(.*)",
    re.IGNORECASE,
)
_DEPOT_HEADING = re.compile(r"depot[\s#:]+(\w+)\s*:?", re.IGNORECASE)
_NESTED = re.compile(r"\[\s*[\[({]|\(\s*[\[(]|\{")
# The paper prints several routes to a line, each as a type and then customers joined by hyphens.
_SIDE_BY_SIDE = re.compile(r"(?:[^\W\d]\w*:? \S+(?:\s{2,}|\t|$)){2,}")
_NEXT_ROUTE = re.compile(r"(?<=[\w)\]])[\s,;|]+(?=(?:Route for vehicle|Route|Vehicle) ?#?\d+ ?:)")


def parse_text(text: str, words: Vocabulary, reading: Reading) -> Draft:
    draft, lines, costs = Draft("typed routes"), [], []
    depot = None
    printed = list(logical_lines(text))
    for number, content in printed:
        place = f"line {number}"
        if (
            words.has_several_depots
            and content not in words
            and (heading := _DEPOT_HEADING.fullmatch(content))
        ):
            depot = heading[1]
            continue
        is_own_word = (first := re.split(r"[\s:]", content)[0]) in words or first in words.types
        if not is_own_word and (cost := _COST.fullmatch(content)):
            costs.append((cost, place))
        found = list(_read(content, place, words))
        if any(line.kind is not Kind.ROUTE for line in found):
            draft.unread[place] = content
        for line in found:
            line.route.depot = line.route.depot or depot
        lines += found
    _refuse_matrix([line.route for line in lines if line.route.stops])
    draft.routes = chosen_arcs(printed) or routes_among(lines, draft, words, reading)
    for route in draft.used:
        draft.unread.pop(route.place, None)
    draft.stated_cost = _stated_cost(costs, strict=is_sol(text))
    if re.search(r"(?i)route for vehicle \d+:", text):
        draft.format, draft.fleet_numbering = "OR-Tools' print-out", "from 0"
    elif re.search(r"(?im)^instance name\s*:", text):
        draft.format = "SINTEF's layout"
    return with_sol_conventions(draft, text, words) if is_sol(text) else draft


def _read(content: str, place: str, words: Vocabulary) -> Iterator[Line]:
    side_by_side = len(content) < 2000 and _SIDE_BY_SIDE.fullmatch(content)
    parts = re.split(r"\s{2,}|\t", content) if side_by_side else _NEXT_ROUTE.split(content)
    for part in parts:
        start = _NESTED.search(part)
        nested = routes_in(python_literal(part[start.start() :]), words, place) if start else []
        if not start or not nested:
            yield read_line(part, place, words)
            continue
        # The words before the list are judged as if a plain route followed them.
        stops = [stop for route in nested for stop in route.stops]
        line = read_line(f"{part[: start.start()]}[0, 0]", place, words)
        if line.kind in (Kind.REMARK, Kind.PROSE) or 2 * sum(map(words.may_be_stop, stops)) <= len(stops):
            yield Line(Kind.REMARK, DraftRoute([], place))
        elif line.route.label and len(nested) == 1:
            yield Line(Kind.ROUTE, replace(line.route, stops=stops))
        else:
            kind = line.kind if line.route.title else Kind.ROUTE
            for route in nested:
                yield Line(kind, replace(route, vehicle=route.vehicle or line.route.vehicle))


def _refuse_matrix(rows: list[DraftRoute]) -> None:
    if len(rows) > 2 and all(
        len(row.stops) == len(rows) and row.stops[index] in ("0", "0.0") for index, row in enumerate(rows)
    ):
        raise InputError(
            f"{rows[0].place}: the plan was not understood: it looks like a matrix; "
            "write each route as 'Route 1: 0-1-2-0'"
        )


def _stated_cost(costs: list[tuple[re.Match[str], str]], *, strict: bool) -> float | None:
    """The last total. Several plain costs are those of the routes."""
    totals = [entry for entry in costs if entry[0][1] or entry[0][2].casefold() == "objective"]
    if not totals and len(costs) != 1:
        return None
    cost, place = (totals or costs)[-1]
    for text in (cost[3], *cost[3].split()[:1]):
        for mark in ("point", "comma"):
            if (value := number_in(text.rstrip("m"), mark)) is not None and abs(value) < 1e300:
                return value
    if strict and cost[3].casefold() not in ("infeasible", "inf", ""):
        raise InputError(f"{place}: the cost {shown(cost[3])} is not a number")
    return None
