"""The tables of one result, as text that the terminal, a notebook and a page all show."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Call, Itinerary
from hvrpcr.problem.records import VehicleType
from hvrpcr.problem.result import CheckedRoute, Result
from hvrpcr.report.text import (
    Table,
    amount,
    counted,
    duration,
    moment,
    percent,
    quantity,
    titled,
    window,
)

_MOST_IDLE_TYPES = 8


def route_table(result: Result, most_rows: int | None = None, instance: Instance | None = None) -> Table:
    """With the `instance`, a figure stands beside its limit."""
    routes = result.routes[:most_rows]
    names = {node.id: node.name for node in instance.customers if node.name} if instance else result.names
    types = {vehicle_type.name: vehicle_type for vehicle_type in instance.vehicle_types} if instance else {}
    limits = {name: type_limits(instance, each) for name, each in types.items()} if instance else {}
    spaced = any(" " in stop for route in routes for stop in route.customers)
    between = ", " if names or spaced else " "
    rows = []
    for number, route in enumerate(routes, 1):
        figures, own = route_figures(instance or result, route), limits.get(route.vehicle_type or "", {})
        row = {"route": route.label or str(number), "type": route.vehicle_type or "?"}
        if instance and instance.depots and (vehicle_type := types.get(route.vehicle_type or "")):
            row["depot"] = instance.depot_of(vehicle_type).title
        row |= {heading: f"{text} {own.get(heading, '')}".strip() for heading, text in figures.items()}
        row["customers"] = between.join(titled(stop, names) for stop in route.customers)
        rows.append(row)
    # The fullest row has every column; a parked vehicle has no times.
    header = list(dict.fromkeys(heading for row in sorted(rows, key=len, reverse=True) for heading in row))
    cells = [[row.get(heading, "-") for heading in header] for row in rows]
    return Table("", header, cells, ("type", "depot", "customers"))


def route_figures(on: Instance | Result, route: CheckedRoute) -> dict[str, str]:
    """By heading."""
    figures = {
        "stops": str(len(route.customers)),
        "load": quantity(route.load),
        "full": percent(route.load_rate, 0),
        **{measure_heading(measure): quantity(load) for measure, load in (route.loads or {}).items()},
        "distance": amount(route.distance),
    }
    if route.departure is not None and route.duration is not None:
        figures["hours" if on.clock_times else "time"] = (
            f"{moment(on, route.departure)}-{moment(on, route.departure + route.duration)}"
        )
        figures["duration"] = duration(on, route.duration)
    return figures | {"cost": amount(route.cost)}


def measure_heading(measure: str) -> str:
    """A measure is named by the user, and must not take the place of another column."""
    taken = "route type depot stop stops customer customers load full distance hours time duration cost"
    taken += " window arrive wait start leave late"
    return f"{measure} (load)" if measure in (*taken.split(), "on board") else measure


def type_limits(instance: Instance, vehicle_type: VehicleType) -> dict[str, str]:
    """What to put beside a route's figures, by heading. L, H and S are left out where all types share them."""
    own, rules = instance.limits(vehicle_type), instance.further_rules
    limits = {
        measure_heading(measure): f"of {quantity(room)}" for measure, room in vehicle_type.capacities.items()
    }
    if "load windows for each type" in rules and own[:2] != (0, 1):
        limits["full"] = f"({100 * own.min_load_rate:g}-{100 * own.max_load_rate:g}%)"
    if own.min_stops > 1:
        limits["stops"] = f"({own.min_stops}{'+' if own.max_stops == math.inf else f'-{own.max_stops}'})"
    elif "stop limits for each type" in rules and own.max_stops < math.inf:
        limits["stops"] = f"of {own.max_stops}"
    if own.max_distance < math.inf:
        limits["distance"] = f"of {quantity(own.max_distance)}"
    if own.max_duration < math.inf:
        limits["duration"] = f"of {duration(instance, own.max_duration)}"
    return limits


def fleet_table(instance: Instance, result: Result) -> Table:
    """The vehicles used against those available, and the cost in its two parts. Several types get a total."""
    driven: dict[str | None, list[CheckedRoute]] = {each.name: [] for each in instance.vehicle_types}
    for route in result.routes:
        if route.customers:
            driven.setdefault(route.vehicle_type, []).append(route)
    types: dict[str | None, VehicleType] = {each.name: each for each in instance.vehicle_types}

    def figures(routes: Sequence[CheckedRoute]) -> list[str]:
        typed = [(types.get(route.vehicle_type), route.distance) for route in routes]
        return [
            _total(route.distance for route in routes),
            _total(vehicle_type.fixed_cost if vehicle_type else None for vehicle_type, _ in typed),
            _total(
                vehicle_type.variable_cost * far if vehicle_type and far is not None else None
                for vehicle_type, far in typed
            ),
            _total(route.cost for route in routes),
        ]

    idle = sum(not routes for routes in driven.values())
    rows = [
        [name or "?", str(len(routes)), _available(types.get(name)), *figures(routes)]
        for name, routes in driven.items()
        if routes or idle <= _MOST_IDLE_TYPES or types[name].min_count
    ]
    hidden = len(driven) - len(rows)
    if len(driven) > 1:
        counts = [vehicle_type.count for vehicle_type in types.values()]
        owned = "any" if None in counts else str(sum(filter(None, counts)))
        everything = [route for routes in driven.values() for route in routes]
        rows.append(["total", str(len(everything)), owned, *figures(everything)])
    header = ["type", "used", "available", "distance", "fixed cost", "distance cost", "cost"]
    return Table("", header, rows, ("type",), (f"Not used: {counted(hidden, 'more type')}.",) * bool(hidden))


def _available(vehicle_type: VehicleType | None) -> str:
    if vehicle_type is None:
        return "0"
    least = f" (use {vehicle_type.min_count}+)" if vehicle_type.min_count else ""
    return ("any" if vehicle_type.count is None else str(vehicle_type.count)) + least


def _total(values: Iterable[float | None]) -> str:
    terms = list(values)
    return amount(None if None in terms else math.fsum(filter(None, terms)))


def timetable(instance: Instance, trips: Sequence[Itinerary]) -> Table:
    """A row for each call, depots included, with the route named where it starts."""
    calls = [call for trip in trips for call in trip.calls]
    routes = [trip.name if call.role == "leave" else "" for trip in trips for call in trip.calls]
    columns = _filled({"stop": place_words, **_time_columns(instance)}, calls)
    return _table("Timetable", {"route": routes} | columns, ("stop", "window"))


def stop_table(instance: Instance, trip: Itinerary) -> Table:
    """What a driver needs at each call."""
    numbers = [str(place) if call.role == "stop" else "" for place, call in enumerate(trip.calls)]

    def delivered(measure: str) -> Callable[[Call], str]:
        return lambda call: quantity(call.place.loads.get(measure, 0)) if call.role == "stop" else ""

    columns: dict[str, Callable[[Call], str]] = {
        "customer": place_words,
        **_time_columns(instance),
        "load": lambda call: quantity(call.place.demand) if call.role == "stop" else "",
        **{measure_heading(measure): delivered(measure) for measure in instance.measures},
        "on board": lambda call: "" if call.role == "return" else quantity(call.on_board),
        "distance": lambda call: "" if call.role == "leave" else amount(call.leg),
    }
    return _table("", {"stop": numbers} | _filled(columns, trip.calls), ("customer", "window"))


def place_words(call: Call) -> str:
    title = call.place.title
    return title if call.role == "stop" or "depot" in title.casefold() else f"depot {title}"


def _time_columns(instance: Instance) -> dict[str, Callable[[Call], str]]:
    def waits(call: Call) -> bool:
        return call.start is not None and moment(instance, call.start) != moment(instance, call.arrival)

    return {
        "window": lambda call: window(instance, call.earliest, call.latest),
        "arrive": lambda call: moment(instance, call.arrival),
        "wait": lambda call: duration(instance, call.wait) if waits(call) else "",
        "start": lambda call: moment(instance, call.start),
        "leave": lambda call: moment(instance, call.departure),
        "late": lambda call: duration(instance, call.late_by) if call.late_by else "",
    }


def _filled(columns: Mapping[str, Callable[[Call], str]], calls: Sequence[Call]) -> dict[str, list[str]]:
    """The columns that say something. Service starts on arrival unless someone waits."""
    cells = {heading: list(map(cell, calls)) for heading, cell in columns.items()}
    if not any(cells.get("wait", ())):
        cells.pop("start", None)
    return {heading: column for heading, column in cells.items() if any(column)}


def _table(title: str, columns: Mapping[str, list[str]], words: tuple[str, ...]) -> Table:
    return Table(title, list(columns), list(map(list, zip(*columns.values(), strict=True))), words)


def round_table(result: Result) -> Table:
    rows = [
        [str(number), entry.phase, amount(entry.bound), str(len(entry.subtours)), str(len(entry.cuts))]
        for number, entry in enumerate(result.rounds, 1)
    ]
    return Table("", ["round", "solved as", "bound", "subtours", "rows added"], rows, ("solved as",))
