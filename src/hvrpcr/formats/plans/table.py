"""Plans as tables, with a row for each stop or for each route."""

import re
from collections.abc import Collection, Sequence

from hvrpcr.formats.plans.text import split_stops
from hvrpcr.formats.tables.sheets import Grid, Sheet, cell_text
from hvrpcr.formats.tables.table import Layout, Table, key
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route

_HEADINGS = {
    "route": "route routeid routeno routenumber tour trip 경로",
    "vehicle_type": "vehicletype type trucktype 차종",
    "vehicle": "vehicle vehicleid truck truckid 차량",
    "customer": "customer customerid custid stopid node nodeid location id 고객",
    "customers": "customers stops path visits customerids stop1 customer1",
    "order": "sequence seq order position stopnumber stopno stoporder visitorder step 순서",
    "stop": "stop",
}
_SHAPES = [
    ("customer", "route"),
    ("customer", "vehicle"),
    ("stop", "route"),
    ("stop", "vehicle"),
    ("customers",),
]
_SHAPES += [("route", "vehicle_type"), ("route", "vehicle")]


def plan_layout(sheet: Sheet) -> Layout | None:
    layouts = (Layout("plan", _HEADINGS, required) for required in _SHAPES)
    return next((layout for layout in layouts if layout.header_index(sheet) is not None), None)


def parse_plan_table(sheet: Sheet, layout: Layout, instance: Instance | None, decimal: str | None) -> Plan:
    table = Table(sheet, layout, ("order",), decimal, [])
    kinds = {kind.name for kind in instance.vehicle_types} if instance else set()
    per_stop = layout.required[0] in ("customer", "stop")
    # A column called "vehicle" may hold types, or only tell the routes apart.
    vehicles = set(table.texts("vehicle")) - {""}
    holds_types = "vehicle_type" not in table and (bool(vehicles & kinds) or not instance)
    if per_stop and "route" not in table and all(map(str.isdigit, vehicles)):
        holds_types = False
    types = table.texts("vehicle" if holds_types else "vehicle_type")
    if per_stop:
        return Plan(_routes_from_stops(table, types))
    return Plan(_routes_from_rows(table, types, instance.node_index if instance else {}))


def _routes_from_stops(table: Table, types: Sequence[str]) -> list[Route]:
    names = table.texts("route" if "route" in table else "vehicle")
    stops = table.texts("customer" if "customer" in table else "stop")
    order = table.numbers("stop" if "order" not in table and "customer" in table else "order")
    rows: dict[str, list[int]] = {}
    name = ""
    for index, stop in enumerate(stops):
        name = names[index] or name  # a merged cell names its route once
        if not name or not stop:
            raise InputError(f"{table.place(index)}: the {'customer' if name else 'route'} is missing")
        rows.setdefault(name, []).append(index)
    routes = []
    for name, indices in rows.items():
        stated = sorted({types[index] for index in indices} - {""})
        if len(stated) > 1:
            raise InputError(
                f"{table.place(indices[0])}: route {shown(name)} has the types {stated[0]} and {stated[1]}"
            )
        places = [order[index] for index in indices]
        if set(places) != {None} and (None in places or len(set(places)) < len(places)):
            raise InputError(
                f"{table.place(indices[0])}: route {shown(name)} has a missing or repeated sequence number"
            )
        indices.sort(key=lambda index: order[index] or 0)
        routes.append(Route(stated[0] if stated else None, [stops[index] for index in indices]))
    return routes


def _routes_from_rows(table: Table, types: Sequence[str], ids: Collection[str]) -> list[Route]:
    columns = [
        column for column, name in enumerate(table.header) if re.fullmatch(r"(stop|customer)\d+", key(name))
    ]
    if not columns:
        columns = [table.columns.get("customers", table.columns.get("route", 0))]
        # Stops may run on to the right, under no heading.
        while columns[-1] + 1 < len(table.header) and table.header[columns[-1] + 1] == "":
            columns.append(columns[-1] + 1)
    return [
        Route(kind or None, [stop for column in columns for stop in split_stops(cell_text(row[column]), ids)])
        for kind, row in zip(types, table.rows, strict=True)
    ]


def plan_grid(plan: Plan) -> Grid:
    yield ["route", "vehicle_type", "sequence", "customer"]
    for number, route in enumerate(plan.routes, 1):
        for place, stop in enumerate(route.customers, 1):
            yield [number, route.vehicle_type, place, stop]
