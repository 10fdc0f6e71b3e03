"""A plan along the clock. The page and the plot draw the same spans."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Call, Itinerary, itineraries
from hvrpcr.problem.result import Result
from hvrpcr.report.markup import escaped, tag
from hvrpcr.report.palette import route_colour
from hvrpcr.report.text import duration, moment, window

Activity = Literal["closed", "drive", "wait", "service", "late", "window", "overdue"]

LEGEND: dict[Activity, str] = {
    "drive": "driving",
    "service": "service",
    "wait": "waiting",
    "window": "a stop's window, and when service starts",
    "late": "late, or over the longest duration",
    "closed": "outside the shift or the depot's hours",
}
# The windows of a route overlap, so they take turns on this many lines under it.
WINDOW_LINES = 6
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)
_MOST_TICKS = 11


class Span(NamedTuple):
    """`line` is 0 for what the vehicle does, and from 1 for a stop's window. `overdue` is time past a limit."""

    activity: Activity
    start: float
    end: float
    call: Call | None = None
    line: int = 0


class Lane(NamedTuple):
    trip: Itinerary
    spans: list[Span]


class Timeline(NamedTuple):
    """Every span is cut to the time from `start` to `end`."""

    lanes: list[Lane]
    start: float
    end: float
    ticks: list[float]

    @property
    def legend(self) -> dict[Activity, str]:
        drawn = {
            "late" if span.activity == "overdue" else span.activity
            for lane in self.lanes
            for span in lane.spans
        }
        return {activity: words for activity, words in LEGEND.items() if activity in drawn}


def timeline_of(instance: Instance, result: Result) -> Timeline | None:
    """None if no route has a schedule."""
    trips = (
        [trip for trip in itineraries(instance, result) if trip.route.schedule]
        if instance.models_time
        else []
    )
    if not trips:
        return None
    start, end = _period(trips)
    lanes = [
        Lane(
            trip,
            [
                span._replace(start=max(span.start, start), end=min(span.end, end))
                for span in _spans(trip)
                if span.start < end and span.end > start
            ],
        )
        for trip in trips
    ]
    return Timeline(lanes, start, end, _ticks(start, end, instance.clock_times))


def _ends(trip: Itinerary) -> tuple[float, float]:
    departure = trip.route.departure or 0.0
    return departure, departure + (trip.route.duration or 0.0)


def _hours(trip: Itinerary) -> tuple[float | None, float | None]:
    """When the vehicle may leave, and by when it must end."""
    last = trip.calls[-1]
    shift_end = trip.vehicle_type.latest if trip.vehicle_type else None
    return trip.calls[0].earliest, last.latest if last.role == "return" else shift_end


def _period(trips: list[Itinerary]) -> tuple[float, float]:
    """All the driving, and the limits that are near it. A far one would squeeze the rest."""
    times = [time for trip in trips for time in _ends(trip)]
    first, last = min(times), max(times)
    reach = (last - first) / 3 or 1.0
    limits = [time for trip in trips for time in (*_hours(trip), *(call.latest for call in trip.calls))]
    times += [time for time in limits if time is not None and first - reach <= time <= last + reach]
    margin = (max(times) - min(times)) / 40 or 1.0
    return min(times) - margin, max(times) + margin


def _spans(trip: Itinerary) -> Iterator[Span]:
    (opens, closes), (departure, end) = _hours(trip), _ends(trip)
    if opens:
        yield Span("closed", -math.inf, opens)
    if closes is not None:
        yield Span("closed", closes, math.inf)
    for previous, call in pairwise(trip.calls):
        yield Span("drive", previous.departure or 0.0, call.arrival or 0.0, call)
    for violation in trip.violations:
        if violation.kind == "too_long":
            yield Span("overdue", departure + (violation.limit or 0.0), end)
        elif violation.kind == "late" and violation.customer is None:
            yield Span("overdue", max(violation.limit or 0.0, departure), end)
    for place, call in enumerate(trip.stops):
        arrival, start, line = call.arrival or 0.0, call.start or 0.0, 1 + place % WINDOW_LINES
        if call.wait:
            yield Span("wait", arrival, start, call)
        yield Span("late" if call.late_by else "service", start, call.departure or 0.0, call)
        if call.earliest or call.latest is not None:
            latest = math.inf if call.latest is None else call.latest
            yield Span("window", call.earliest or 0.0, latest, call, line)
            if call.late_by:
                yield Span("overdue", latest, start, call, line)


def _ticks(start: float, end: float, on_clock: bool) -> list[float]:
    least = (end - start) / _MOST_TICKS
    unit = 1440 if on_clock else 1
    power = unit * 10 ** math.floor(math.log10(least / unit))
    steps = (
        _CLOCK_STEPS
        if on_clock and least <= _CLOCK_STEPS[-1]
        else [power * factor for factor in (1, 2, 5, 10)]
    )
    step = next(step for step in steps if step >= least)
    return [step * count for count in range(max(math.ceil(start / step), 0), math.floor(end / step) + 1)]


def timeline_html(instance: Instance, result: Result) -> str:
    """Styled by data/timeline.css. A route's row has its number in `data-route`. Empty without times."""
    if not (timeline := timeline_of(instance, result)):
        return ""
    ticks = "".join(
        tag("span", moment(instance, tick), style=f"left:{_across(timeline, tick)}%")
        for tick in timeline.ticks
    )
    axis = tag("div", tag("div", tag("div", ticks, class_="track"), class_="axis"), class_="heading")
    keys = "".join(
        tag("li", tag("span", class_=f"sign {activity}") + escaped(words))
        for activity, words in timeline.legend.items()
    )
    lanes = "".join(_lane_html(instance, timeline, lane) for lane in timeline.lanes)
    return tag("div", axis + lanes + tag("ul", keys, class_="signs"), class_="timeline")


def _across(timeline: Timeline, time: float) -> float:
    return round(100 * (time - timeline.start) / (timeline.end - timeline.start), 2)


def _lane_html(instance: Instance, timeline: Timeline, lane: Lane) -> str:
    trip, lines = lane.trip, max(span.line for span in lane.spans)
    height = 22 + 4 * lines
    shapes = [
        f'<path class="grid" d="{"".join(f"M{_across(timeline, t)} 0V{height}" for t in timeline.ticks)}"/>'
    ]
    for span in lane.spans:
        left, right = _across(timeline, span.start), _across(timeline, span.end)
        if span.line:
            top, depth = 17 + 4 * span.line, 2.5
        else:
            top, depth = {"closed": (0, height), "drive": (9, 4), "overdue": (8, 6), "wait": (7, 8)}.get(
                span.activity, (4, 14)
            )
        words = (
            tag("title", escaped(_call_words(instance, span.call)))
            if span.call and span.activity != "drive"
            else ""
        )
        shape = f"M{left} {top}H{right}v{depth}H{left}z"
        shapes.append(tag("path", words, class_=span.activity, d=shape))
        if span.activity == "window" and span.call:
            shapes.append(
                f'<path class="served" d="M{_across(timeline, span.call.start or 0)} {top + 1.25}h0"/>'
            )
    departure, end = _ends(trip)
    picture = tag(
        "svg",
        "".join(shapes),
        class_="track",
        viewBox=f"0 0 100 {height}",
        preserveAspectRatio="none",
        height=height,
        color=route_colour(instance, trip.number, trip.route.vehicle_type),
        role="img",
        aria_label=f"Route {trip.name}, from {moment(instance, departure)} to {moment(instance, end)}",
    )
    name = tag("span", escaped(trip.name) + " ✗" * bool(trip.violations), class_="name")
    return tag(
        "div", name + picture, class_="lane broken" if trip.violations else "lane", data_route=trip.number
    )


def _call_words(instance: Instance, call: Call) -> str:
    words = [f"{call.place.title}: arrives {moment(instance, call.arrival)}"]
    words += [f"waits {duration(instance, call.wait)}"] * bool(call.wait)
    words.append(f"leaves {moment(instance, call.departure)}")
    if allowed := window(instance, call.earliest, call.latest):
        words.append(f"window {allowed}")
    words += [f"late by {duration(instance, call.late_by)}"] * bool(call.late_by)
    return ", ".join(words)
