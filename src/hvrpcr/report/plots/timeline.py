"""A plan along the clock, with a row for each route."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.report.palette import route_colour
from hvrpcr.report.plots.axes import axes_or_new, legend_below, literal, shortened
from hvrpcr.report.text import moment
from hvrpcr.report.timeline import WINDOW_LINES, Activity, Span, Timeline, timeline_of

_LATE, _GREY = "#c1121f", "#59636e"
# Bottom to top. What has no colour here takes its route's.
_STYLES: dict[Activity, dict[str, Any]] = {
    "closed": {"facecolor": "#ebecee", "linewidth": 0},
    "window": {"facecolor": "#b9c2cb", "linewidth": 0},
    "drive": {"alpha": 0.55, "linewidth": 0},
    "overdue": {"facecolor": _LATE, "linewidth": 0},
    "wait": {"facecolor": "white", "edgecolor": _GREY, "linestyle": ":", "linewidth": 0.7},
    "late": {"facecolor": _LATE, "edgecolor": _LATE, "linewidth": 0.7},
    "service": {"linewidth": 0.7},
}
_HALF_HEIGHTS = {"drive": 0.06, "overdue": 0.08, "wait": 0.1}
_MOST_NAMED = 50


def plot_timeline(instance: Instance, result: Result, ax: Axes | None = None) -> Axes:
    """When each route drives, waits and serves, against the windows and the shifts. Lateness is red.

    instance, result: a plan that was solved or checked, and the instance that it is for.
    ax: the Matplotlib axes to draw on; by default new ones. They are returned.

    >>> instance = read_instance("example", service_time=10)
    >>> plot_timeline(instance, solve(instance, "sweep")).figure.savefig("timeline.png")
    """
    ax, timeline = axes_or_new(ax), timeline_of(instance, result)
    if timeline is None:
        ax.text(0.5, 0.5, "No route has a schedule.", ha="center", transform=ax.transAxes)
        ax.set_axis_off()
        return ax
    _draw_spans(ax, instance, timeline)
    lanes = timeline.lanes
    rows = range(0, len(lanes), 1 + len(lanes) // _MOST_NAMED)
    ax.set_yticks(rows, [literal(shortened(lanes[row].trip.name)) for row in rows], fontsize="small")
    ax.set_xticks(timeline.ticks, [moment(instance, tick) for tick in timeline.ticks])
    ax.set(xlim=(timeline.start, timeline.end), ylim=(len(lanes) - 0.3, -0.3), xlabel="time", ylabel="route")
    ax.grid(axis="x", color="#d9dde1", linewidth=0.6)
    ax.set_axisbelow(True)
    keys = [Patch(label=words, **_style(activity, _GREY)) for activity, words in timeline.legend.items()]
    legend_below(ax, keys)
    return ax


def _style(activity: Activity, colours: str | list[str]) -> dict[str, Any]:
    return {"facecolor": colours, "edgecolor": colours} | _STYLES[activity]


def _draw_spans(ax: Axes, instance: Instance, timeline: Timeline) -> None:
    spans = [
        (row, span, route_colour(instance, lane.trip.number, lane.trip.route.vehicle_type))
        for row, lane in enumerate(timeline.lanes)
        for span in lane.spans
    ]
    for activity in _STYLES:
        if own := [entry for entry in spans if entry[1].activity == activity]:
            boxes = [_box(row, span) for row, span, _ in own]
            ax.add_collection(PolyCollection(boxes, **_style(activity, [shade for *_, shade in own])))
    starts = [
        (span.call.start, row + sum(_extent(span)) / 2)
        for row, span, _ in spans
        if span.activity == "window" and span.call
    ]
    if starts and len(timeline.lanes) <= _MOST_NAMED:
        times, heights = zip(*starts, strict=True)
        ax.scatter(times, heights, s=5, color="black", linewidths=0, zorder=3)


def _box(row: int, span: Span) -> list[tuple[float, float]]:
    top, bottom = (row + edge for edge in _extent(span))
    return [(span.start, top), (span.end, top), (span.end, bottom), (span.start, bottom)]


def _extent(span: Span) -> tuple[float, float]:
    """From the route's line, in rows."""
    if span.activity == "closed":
        return -0.3, 0.7
    if span.line:
        pitch = 0.42 / WINDOW_LINES
        return 0.15 + pitch * span.line, 0.15 + pitch * (span.line + 0.7)
    half = _HALF_HEIGHTS.get(span.activity, 0.17)
    return -half, half
