"""One plan on a page: its violations, map, routes, fleet and timeline."""

from collections.abc import Collection

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import VehicleType
from hvrpcr.problem.result import CheckedRoute, Result
from hvrpcr.report.layout import broken_routes
from hvrpcr.report.markup import escaped, html_list, tag
from hvrpcr.report.palette import route_colour
from hvrpcr.report.svg import Map
from hvrpcr.report.tables import fleet_table, measure_heading, route_figures, type_limits
from hvrpcr.report.text import Table, counted
from hvrpcr.report.timeline import timeline_html

_RULES = {
    2: "Equation (2), each customer is visited once",
    5: "Equation (5), L·C ≤ load ≤ H·C",
    6: "Equation (6), at most S stops",
}
_MOST_VIOLATIONS_FIRST = 12


def plan_html(
    instance: Instance,
    result: Result,
    drawing: Map,
    *,
    beside: bool = False,
    differing: Collection[int] = (),
    moved: Collection[str] = (),
) -> str:
    """`beside` another plan the map comes first, so that the two are level.

    `differing` are the numbers of the routes to mark, and `moved` the customers.
    """
    routes = _RouteTable(instance, result, differing, set(moved)).html() if result.vehicles else ""
    hint = tag("span", "Select a route on the map or in the table. ", class_="hint") if routes else ""
    figure = drawing.plan(result, marked=moved) + tag("figcaption", hint + escaped(drawing.caveat))
    fleet = tag("h3", "Fleet") + fitting_table(fleet_table(instance, result), "fleet") if routes else ""
    timeline, (first, rest) = timeline_html(instance, result), _violations(result)
    overview = tag("div", tag("figure", figure) + first * beside, class_="overview")
    parts = [
        first * (not beside),
        tag("div", overview + tag("div", fleet + routes) * bool(routes), class_="columns"),
    ]
    parts += [tag("h3", "Timeline") + timeline] * bool(timeline)
    return tag("section", "".join(parts) + rest, class_="plan")


def fitting_table(table: Table, style: str) -> str:
    """A table whose rows fold into labelled lines where it would not fit."""

    def row(name: str, cells: list[str]) -> str:
        return "".join(
            tag(
                name,
                escaped(cell),
                class_="words" if heading in table.words else None,
                data_label=heading if name == "td" else None,
            )
            for heading, cell in zip(table.header, cells, strict=True)
        )

    body = "".join(tag("tr", row("td", cells)) for cells in table.rows)
    content = tag("table", tag("thead", tag("tr", row("th", table.header))) + tag("tbody", body))
    width = "wide" if len(table.header) > 7 else "narrow"
    return tag("div", content, class_=f"fitting {width} {style}") + html_list(table.notes)


def _violations(result: Result) -> tuple[str, str]:
    """A long list goes on after the plan, which it would otherwise push out of sight."""
    items = [
        tag(
            "li",
            f"{escaped(found.message)} {tag('small', _RULES.get(found.equation or 0, ''))}",
            data_route=found.route,
        )
        for found in result.violations
    ]
    first, rest = (
        tag("ul", "".join(part), class_="violations") if part else ""
        for part in (items[:_MOST_VIOLATIONS_FIRST], items[_MOST_VIOLATIONS_FIRST:])
    )
    if not rest:
        return first, ""
    more = html_list([f"The other {len(items) - _MOST_VIOLATIONS_FIRST:,} follow the plan."])
    return first + more, tag("h3", "Further violations") + rest


class _RouteTable:
    """A row for each route: its figures with their limits under them, and on a second line its stops."""

    def __init__(
        self, instance: Instance, result: Result, differing: Collection[int], moved: set[str]
    ) -> None:
        self._instance, self._result, self._differing, self._moved = instance, result, differing, moved
        self._broken = broken_routes(result)
        self._types: dict[str | None, VehicleType] = {each.name: each for each in instance.vehicle_types}
        self._limits = {name: type_limits(instance, each) for name, each in self._types.items()}
        timed = any(route.schedule for route in result.routes)
        self._header = ["route", "type", "load", "stops", "distance", *["time"] * timed, "cost"]

    def html(self) -> str:
        rows = "".join(
            self._row(number, route) for number, route in enumerate(self._result.routes, 1) if route.customers
        )
        header = tag("tr", "".join(tag("th", name) for name in self._header))
        table = tag(
            "table",
            tag("thead", header) + tag("tbody", rows),
            class_="timed" if "time" in self._header else None,
        )
        return tag("div", tag("h3", counted(self._result.vehicles, "route")) + table, class_="routes")

    def _row(self, number: int, route: CheckedRoute) -> str:
        instance, vehicle_type = self._instance, self._types.get(route.vehicle_type)
        figures, limits = route_figures(instance, route), self._limits.get(route.vehicle_type, {})
        colour, broken = route_colour(instance, number, route.vehicle_type), number in self._broken

        def with_limit(heading: str) -> str:
            return f"{figures.get(heading, '')} {limits.get(heading, '')}".strip()

        measures = [f"{name} {with_limit(measure_heading(name))}" for name in route.loads or ()]
        swatch = tag("span", class_="swatch", style=f"background:{colour}")
        cells = {
            "route": swatch
            + escaped(route.label or str(number))
            + " ✗" * broken
            + _under("differs" * (number in self._differing)),
            "type": escaped(route.vehicle_type or "?") + _under(self._base(vehicle_type)),
            "load": self._bar(route, vehicle_type, colour)
            + f"{figures['load']} ({figures['full']})"
            + _under(limits.get("full", "").strip("()"), *measures),
            "stops": figures["stops"] + _under(limits.get("stops", "")),
            "distance": figures["distance"] + _under(limits.get("distance", "")),
            "time": figures.get("hours", figures.get("time", "-"))
            + _under(
                "takes " * (not instance.clock_times) + with_limit("duration") if route.schedule else ""
            ),
            "cost": figures["cost"],
        }
        row = "".join(tag("td", cells[name], data_label=name) for name in self._header)
        stops = tag("td", " → ".join(map(self._stop, route.customers)), class_="stops")
        return tag("tr", row + stops, data_route=number, tabindex=0, class_="broken" if broken else None)

    def _base(self, vehicle_type: VehicleType | None) -> str:
        if vehicle_type is None:
            return ""
        words = [f"from {self._instance.depot_of(vehicle_type).title}"] * bool(self._instance.depots)
        return ", ".join(words + ["no return"] * (not vehicle_type.returns))

    def _stop(self, customer: str) -> str:
        index = self._instance.node_index
        title = escaped(self._instance.nodes[index[customer]].title if customer in index else customer)
        return tag("mark", title) if customer in self._moved else title

    def _bar(self, route: CheckedRoute, vehicle_type: VehicleType | None, colour: str) -> str:
        if vehicle_type is None:
            return ""
        own = self._instance.limits(vehicle_type)
        full = 1.2 * max(own.max_load_rate, 1)
        low, high, load = (
            min(100 * rate / full, 100)
            for rate in (own.min_load_rate, own.max_load_rate, route.load_rate or 0)
        )
        window = tag("span", class_="window", style=f"left:{low:.1f}%;width:{high - low:.1f}%")
        return tag(
            "span",
            window + tag("span", class_="load", style=f"width:{load:.1f}%;background:{colour}"),
            class_="bar",
        )


def _under(*lines: str) -> str:
    return "".join(tag("small", escaped(line)) for line in lines if line)
