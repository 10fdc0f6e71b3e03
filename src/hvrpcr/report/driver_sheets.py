"""The part of a page with a sheet for each driver. Each prints on paper of its own."""

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Itinerary, itineraries
from hvrpcr.problem.result import Result
from hvrpcr.report.markup import escaped, html_list, tag
from hvrpcr.report.plan_section import fitting_table
from hvrpcr.report.tables import route_figures, stop_table
from hvrpcr.report.text import counted

_MOST_STOPS = 20_000


def sheets_html(instance: Instance, result: Result) -> str:
    if not result.vehicles:
        return ""
    if sum(len(route.customers) for route in result.routes) > _MOST_STOPS:
        return html_list(
            [f"Past {_MOST_STOPS:,} stops, the drivers' sheets are only in the workbook (-o plan.xlsx)."]
        )
    whose = " for the given plan" if result.better else ""
    buttons = tag("button", "Print all sheets", data_print="sheets") + tag(
        "button", "Print the report without them", data_print="report"
    )
    heading = tag("header", tag("h2", f"Drivers' sheets{whose}") + tag("p", buttons, class_="controls"))
    sheets = "".join(_sheet(instance, trip) for trip in itineraries(instance, result))
    return tag("section", heading + sheets, class_="sheets")


def _sheet(instance: Instance, trip: Itinerary) -> str:
    route, figures = trip.route, route_figures(instance, trip.route)
    facts = [
        counted(len(route.customers), "stop"),
        f"load {figures['load']}",
        f"distance {figures['distance']}",
    ]
    facts += [f"duration {figures['duration']}"] if route.schedule else []
    facts += ["ends at the last stop"] * (trip.calls[-1].role == "stop")
    title = tag("h3", escaped(f"Route {trip.name}, type {route.vehicle_type or '?'}"))
    return tag(
        "div",
        tag("header", title + tag("button", "Print", data_print="sheet"))
        + tag("p", escaped(f"{instance.name}: {', '.join(facts)}."), class_="facts")
        + html_list((violation.message for violation in trip.violations), "alerts")
        + fitting_table(stop_table(instance, trip), "calls"),
        class_="sheet",
        style=f"--rows:{len(trip.calls)}",
    )
