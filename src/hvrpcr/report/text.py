"""Figures and sentences that every kind of report words the same way."""

import re
from typing import NamedTuple

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result

# Control characters, and the marks that reorder text, could make a terminal show something else.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Table(NamedTuple):
    """Text cells. The columns named in `words` are aligned left, and the rest, being figures, right."""

    title: str
    header: list[str]
    rows: list[list[str]]
    words: tuple[str, ...]
    notes: tuple[str, ...] = ()


def printable(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def amount(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.2f}" if abs(value) >= 0.1 or value == 0 else f"{value:.3g}"


def percent(share: float | None, decimals: int = 2) -> str:
    return "-" if share is None else f"{100 * share:z.{decimals}f}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def verdict(result: Result) -> str:
    """One or two sentences: the status, the cost and the gap."""
    plan = f"cost {amount(result.cost)} with {counted(result.vehicles, 'vehicle')}"
    bound = "" if result.lower_bound is None else f" No plan costs less than {amount(result.lower_bound)}."
    if result.status == "optimal":
        return f"Optimal, proved: {plan}."
    if result.status == "violated":
        return f"Not feasible: {counted(len(result.violations), 'violation')}; {plan}.{bound}"
    if result.status == "infeasible":
        return "Infeasible, proved: no plan keeps every rule."
    if result.status == "unknown":
        return f"No plan was found, and none was ruled out.{bound}"
    if result.gap is None:
        return f"Feasible: {plan}."
    if result.gap_to == "optimum":
        return f"Feasible: {plan}, {percent(result.gap)} above the proved optimum of {amount(result.lower_bound)}."
    # Rounded up, so that "at most" stays true.
    at_most = percent(result.gap + 0.00005 - 1e-12)
    return f"Feasible: {plan}, at most {at_most} above optimal (lower bound {amount(result.lower_bound)})."


def violation_lines(result: Result) -> list[str]:
    return [
        (f"({violation.equation}) " if violation.equation else "") + violation.message
        for violation in result.violations
    ]


def footnotes(result: Result) -> list[str]:
    """The notes that are not shown beside the verdict."""
    return [note for note in result.notes if note not in result.warnings]


def route_table(result: Result, most_rows: int | None = None, instance: Instance | None = None) -> Table:
    """With the `instance`, customers' names stand beside their ids."""
    titles = (
        {customer.id: customer.title for customer in instance.customers if customer.name} if instance else {}
    )
    rows = [
        [
            route.label or str(number),
            route.vehicle_type or "?",
            str(len(route.customers)),
            f"{route.load:.10g}",
            percent(route.load_rate, 0),
            amount(route.distance),
            amount(route.cost),
            (", " if titles else " ").join(titles.get(stop, stop) for stop in route.customers),
        ]
        for number, route in enumerate(result.routes[:most_rows], 1)
    ]
    header = ["route", "type", "stops", "load", "full", "distance", "cost", "customers"]
    return Table("", header, rows, ("type", "customers"))


def round_table(result: Result) -> Table:
    rows = [
        [str(number), entry.phase, amount(entry.bound), str(len(entry.subtours)), str(len(entry.cuts))]
        for number, entry in enumerate(result.rounds, 1)
    ]
    return Table("", ["round", "solved as", "bound", "subtours", "rows added"], rows, ("solved as",))


def status_in_brief(result: Result) -> str:
    equations = sorted({violation.equation for violation in result.violations if violation.equation})
    return " ".join(
        ["failed" if result.error else result.status, *(f"({equation})" for equation in equations)]
    )


def limits_in_words(instance: Instance) -> str:
    stops = f"at most {counted(instance.max_stops, 'stop')}" if instance.max_stops else "no limit on stops"
    window = f"{100 * instance.min_load_rate:g}% to {100 * instance.max_load_rate:g}%"
    return f"{counted(len(instance.customers), 'customer')}; loads from {window} of capacity; {stops}."
