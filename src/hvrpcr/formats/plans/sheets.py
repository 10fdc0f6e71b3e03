"""Finds the plan among a workbook's sheets."""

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


def parse_plan_sheets(sheets: list[Sheet], words: Vocabulary, reading: Reading) -> Draft:
    """The visible sheet that has the most customers, and with it any that go on where it ends."""
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    headed = [sheet for sheet in visible if has_plan_header(sheet, reading.options)]
    if are_routes := len(visible) > 1 and not headed:
        named = map(_as_one_route, visible)
        headed = [sheet for sheet in named if has_plan_header(sheet, reading.options)]
    if not headed:
        return _without_header(visible, sheets[len(visible) :], words, reading)
    readings = [Reading(reading.options) for _ in headed]
    drafts: dict[int, Draft] = {}
    errors: dict[int, InputError] = {}
    for index, (sheet, own) in enumerate(zip(headed, readings, strict=True)):
        try:
            drafts[index] = parse_plan_table(sheet, words, own)
        except InputError as error:
            errors[index] = error
    # A sheet of totals has a plan's headings and no stops. A fault in a real plan must not be passed over.
    for index, fault in errors.items():
        if not drafts or any(
            view.column("customer") or view.column("customers") for view in readings[index].tables
        ):
            reading.tables += readings[index].tables
            raise fault
    customers = {
        index: {stop for stop in draft.stops if words.may_be_stop(stop) and not words.is_depot(stop)}
        for index, draft in drafts.items()
    }
    headings = {
        index: [column.heading for view in readings[index].tables for column in view.columns]
        for index in drafts
    }
    usable = [
        index
        for index in drafts
        if not UNASSIGNED.fullmatch(headed[index].name)
        and not (are_routes and _is_overview(index, customers))
    ]
    best = max(usable or drafts, key=lambda index: len(customers[index]))
    plan, served = Draft(drafts[best].format), set(customers[best])
    read = {best}
    for index, draft in drafts.items():
        name = shown(headed[index].name)
        own_customers = customers[index]
        # A sheet like the others that repeats a customer is a fault in the plan, unless it is another version.
        shared = len(served & own_customers)
        is_version = 2 * shared > len(own_customers)
        if are_routes:
            is_version = any(
                2 * len(own_customers & customers[other]) > len(own_customers | customers[other])
                for other in read
            )
        is_apart = shared and (is_version or headings[index] != headings[best])
        if index != best and (index not in usable or not own_customers or is_apart):
            reading.warn(f"The plan was read from the sheet {shown(headed[best].name)}, and not from {name}.")
            continue
        served |= own_customers
        read.add(index)
        plan.routes += draft.routes
        reading.tables += readings[index].tables
        reading.note(*readings[index].notes)
        reading.warn(*readings[index].warnings)
        if index != best:
            reading.warn(f"The routes of the sheet {name} were read as part of the plan.")
    names = {sheet.name for sheet in headed}
    for sheet in visible:
        if sheet.rows and sheet.name not in names and (are_routes or _is_other_route(sheet, plan, words)):
            reading.warn(
                f"The plan was read from the sheet {shown(headed[best].name)}, and not from {shown(sheet.name)}."
            )
    reading.note(*hidden_sheet_notes(sheets[len(visible) :]))
    return plan


def _is_other_route(sheet: Sheet, plan: Draft, words: Vocabulary) -> bool:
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

    def visits(route: DraftRoute) -> frozenset[str]:
        return frozenset(words.id_of(stop) or stop for stop in route.stops if not words.is_depot(stop))

    return not set(map(visits, routes)) <= {frozenset(), *map(visits, plan.routes)}


def _is_overview(index: int, customers: dict[int, set[str]]) -> bool:
    """Beside the drivers' sheets, one may list all their customers."""
    others = [stops for other, stops in customers.items() if other != index and stops]
    return len(others) > 1 and all(stops < customers[index] for stops in others)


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
