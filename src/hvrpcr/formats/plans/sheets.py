"""Finds the plan among a workbook's sheets."""

from dataclasses import dataclass

from hvrpcr.formats.options import ReadingOptions
from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.formats.plans.headings import PLAN, has_plan_header, is_table
from hvrpcr.formats.plans.table import parse_plan_table
from hvrpcr.formats.plans.text import parse_text
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import UNASSIGNED
from hvrpcr.formats.reading import Reading
from hvrpcr.formats.tables.layout import HEADER_DEPTH
from hvrpcr.formats.tables.sheets import Cell, Sheet, cell_text, hidden_sheet_notes
from hvrpcr.problem.errors import InputError, shown


@dataclass(eq=False)
class _Part:
    """One sheet, read as a plan on its own."""

    name: str
    draft: Draft
    reading: Reading
    customers: set[str]

    @property
    def headings(self) -> list[str]:
        return [column.heading for view in self.reading.tables for column in view.columns]


def parse_plan_sheets(sheets: list[Sheet], words: Vocabulary, reading: Reading) -> Draft:
    """The visible sheet that has the most customers, and with it any that go on where it ends."""
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    headed = [sheet for sheet in visible if has_plan_header(sheet, reading.options)]
    if are_routes := len(visible) > 1 and not headed:
        named = map(_as_one_route, visible)
        headed = [sheet for sheet in named if has_plan_header(sheet, reading.options)]
    if not headed:
        return _without_header(visible, sheets[len(visible) :], words, reading)
    parts = _parts(headed, words, reading)
    usable = [
        part
        for part in parts
        if not UNASSIGNED.fullmatch(part.name) and not (are_routes and _is_overview(part, parts))
    ]
    best = max(usable or parts, key=lambda part: len(part.customers))
    plan, read = Draft(best.draft.format), [best]

    def leave_out(name: str) -> None:
        reading.warn(f"The plan was read from the sheet {shown(best.name)}, and not from {shown(name)}.")

    for part in parts:
        if part is not best and not (part in usable and _goes_on(part, read, are_routes=are_routes)):
            leave_out(part.name)
            continue
        plan.routes += part.draft.routes
        reading.tables += part.reading.tables
        reading.note(*part.reading.notes)
        reading.warn(*part.reading.warnings)
        if part is not best:
            read.append(part)
            reading.warn(f"The routes of the sheet {shown(part.name)} were read as part of the plan.")
    names = {sheet.name for sheet in headed}
    others = [sheet for sheet in visible if sheet.rows and sheet.name not in names]
    planned = _visits(plan.routes, words) if others else set()
    for sheet in others:
        if are_routes or _is_other_route(sheet, planned, words):
            leave_out(sheet.name)
    reading.note(*hidden_sheet_notes(sheets[len(visible) :]))
    return plan


def _parts(sheets: list[Sheet], words: Vocabulary, reading: Reading) -> list[_Part]:
    parts, faults = [], []
    for sheet in sheets:
        own = Reading(reading.options)
        try:
            draft = parse_plan_table(sheet, words, own)
        except InputError as fault:
            faults.append((fault, own))
        else:
            customers = {stop for stop in draft.stops if words.may_be_stop(stop) and not words.is_depot(stop)}
            parts.append(_Part(sheet.name, draft, own, customers))
    # A sheet of totals has a plan's headings and no stops. A fault in a real plan must not be passed over.
    for error, own in faults:
        if not parts or any(view.column("customer") or view.column("customers") for view in own.tables):
            reading.tables += own.tables
            raise error
    return parts


def _goes_on(part: _Part, read: list[_Part], *, are_routes: bool) -> bool:
    """A sheet like those `read` that repeats a customer is a fault in the plan, unless it is another version."""
    own = part.customers
    shared = own & set().union(*(other.customers for other in read))
    if not shared:
        return bool(own)
    if are_routes:
        is_version = any(2 * len(own & other.customers) > len(own | other.customers) for other in read)
    else:
        is_version = 2 * len(shared) > len(own)
    return not is_version and part.headings == read[0].headings


def _is_other_route(sheet: Sheet, planned: set[frozenset[str]], words: Vocabulary) -> bool:
    """Whether a driver's sheet beside the whole plan differs from it, as when only one of them was edited."""
    if not any(PLAN.fields_in(row) & {"stop", "order"} for _, row in sheet.rows[:HEADER_DEPTH]):
        return False
    named, reading = _as_one_route(sheet), Reading(ReadingOptions())
    if not has_plan_header(named, reading.options):
        return False
    try:
        routes = parse_plan_table(named, words, reading).routes
    except InputError:
        return False
    return any(visits and visits not in planned for visits in _visits(routes, words))


def _visits(routes: list[DraftRoute], words: Vocabulary) -> set[frozenset[str]]:
    return {
        frozenset(words.id_of(stop) or stop for stop in route.stops if not words.is_depot(stop))
        for route in routes
    }


def _is_overview(part: _Part, parts: list[_Part]) -> bool:
    """Beside the drivers' sheets, one may list all their customers."""
    others = [other.customers for other in parts if other is not part and other.customers]
    return len(others) > 1 and all(stops < part.customers for stops in others)


def _as_one_route(sheet: Sheet) -> Sheet:
    """Each driver may have a sheet, whose name then stands for the column of routes."""
    rows: list[tuple[int, list[Cell]]] = []
    title = "route"
    for line, row in sheet.rows:
        if rows or PLAN.fields_in(row) & {"customer", "stop"}:
            rows.append((line, [title, *row]))
            title = sheet.name
    return sheet._replace(rows=rows)


def _without_header(visible: list[Sheet], hidden: list[Sheet], words: Vocabulary, reading: Reading) -> Draft:
    """One sheet may be a table under other headings, or have a route on each row."""
    if concealed := [sheet for sheet in hidden if has_plan_header(sheet, reading.options)]:
        raise InputError(
            f"only the hidden sheet {shown(concealed[0].name)} is headed as a plan; unhide or delete it"
        )
    if len(visible) > 1:
        raise InputError(
            "no sheet has a plan: it needs the columns route and customer, or a column customers; "
            "--column plan.route=HEADING and --column plan.customer=HEADING name others"
        )
    [sheet] = visible
    reading.note(*hidden_sheet_notes(hidden))
    if is_table(sheet, words):
        return parse_plan_table(sheet, words, reading)
    lines = [""] * sheet.rows[-1][0]
    for number, row in sheet.rows:
        sheet.require_values(row, [number] * len(row))
        lines[number - 1] = " ".join(" ".join(map(cell_text, row)).split())
    return parse_text("\n".join(lines), words, reading)
