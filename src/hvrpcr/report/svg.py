"""The drawings of the HTML report."""

from collections.abc import Iterable, Sequence

import numpy as np

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result, Round
from hvrpcr.report.layout import CROWDED_FROM, broken_routes, layout_of, misserved_nodes, nodes_of
from hvrpcr.report.markup import escaped, tag
from hvrpcr.report.palette import UNKNOWN, colours_of
from hvrpcr.report.text import amount

_SIDE, _MARGIN = 600, 30
_MOST_LABELLED = 60
_MOST_NAMED = 5000


class Map:
    """Draws one instance, always at the same scale."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self.colours = instance, colours_of(instance)
        points, self.caveat = layout_of(instance)
        extent = np.ptp(points, axis=0)
        scale = (_SIDE - 2 * _MARGIN) / (extent.max() or 1)
        self._height = max(round(extent[1] * scale) + 2 * _MARGIN, 160)
        centred = (points - points.min(axis=0) - extent / 2) * scale * (1, -1)
        self._points = np.round(centred + np.array([_SIDE, self._height]) / 2, 1).tolist()
        self._radius = round(float(np.clip(40 / np.sqrt(len(points)), 0.6, 5)), 1)

    def plan(self, result: Result) -> str:
        broken, parts = broken_routes(result), []
        for number, route in enumerate(result.routes, 1):
            if stops := nodes_of(self._instance, route.customers):
                title = tag("title", escaped(f"Route {number}, type {route.vehicle_type}"))
                lines = (
                    tag("path", class_="halo", d=self._through([0, *stops, 0]))
                    + tag("path", class_="legs", d=self._through([stops[-1], 0, stops[0]]))
                    + tag("path", d=self._through(stops))
                )
                style, colour = (
                    "route" + " broken" * (number in broken),
                    self.colours.get(route.vehicle_type, UNKNOWN),
                )
                parts.append(
                    tag("g", title + lines + self._dots(stops), class_=style, data_route=number, color=colour)
                )
        rings = self._circles(misserved_nodes(self._instance, result), "ring", 2 * self._radius + 3)
        visited = {node for route in result.routes for node in nodes_of(self._instance, route.customers)}
        idle = self._dots(node for node in range(1, len(self._points)) if node not in visited)
        return self._framed("".join(parts) + idle + rings, f"Map of the routes of {result.method}")

    def round(self, entry: Round) -> str:
        """An arc is as dark as its value. The customers of the subtours are ringed."""
        index, arcs = self._instance.node_index, []
        for origin, destination, kind, value in entry.arcs:
            path = self._through([index[origin], index[destination]])
            arcs.append(tag("path", d=path, color=self.colours[kind], opacity=max(min(value, 1), 0.15)))
        ringed = {index[name] for subtour in entry.subtours for name in subtour}
        drawing = (
            "".join(arcs)
            + self._dots(range(1, len(self._points)))
            + self._circles(sorted(ringed), "ring", 11)
        )
        return self._framed(drawing, "The solution of this round")

    def _through(self, nodes: Sequence[int]) -> str:
        return "M" + "L".join("{} {}".format(*self._points[node]) for node in nodes)

    def _circles(self, nodes: Iterable[int], style: str, radius: float) -> str:
        places, circles = self._instance.nodes, []
        for node in nodes:
            (x, y), place = self._points[node], places[node]
            title = (
                tag("title", f"{escaped(place.id)}: demand {place.demand:g}")
                if len(places) <= _MOST_NAMED
                else ""
            )
            circles.append(tag("circle", title, class_=style, cx=x, cy=y, r=radius))
        return "".join(circles)

    def _dots(self, nodes: Iterable[int]) -> str:
        return self._circles(nodes, "dot", self._radius)

    def _framed(self, drawing: str, description: str) -> str:
        customers, (x, y) = self._instance.customers, self._points[0]
        drawing += tag("rect", tag("title", "Depot"), x=round(x - 7), y=round(y - 7), width=14, height=14)
        for customer, (x, y) in zip(
            customers if len(customers) <= _MOST_LABELLED else (), self._points[1:], strict=False
        ):
            shift, anchor = (7, "start") if x < 0.8 * _SIDE else (-7, "end")
            drawing += tag(
                "text", escaped(customer.id), x=round(x + shift), y=round(y - 7), text_anchor=anchor
            )
        style = "map crowded" if len(customers) >= CROWDED_FROM else "map"
        return tag(
            "svg",
            drawing,
            class_=style,
            viewBox=f"0 0 {_SIDE} {self._height}",
            role="img",
            aria_label=description,
        )


def bound_chart(rounds: Sequence[Round]) -> str:
    """The bound after each round, with a mark that the page highlights."""
    bounds = [entry.bound for entry in rounds]
    low, high = min(bounds), max(bounds)
    points = [
        (
            round(20 + 560 * place / max(len(bounds) - 1, 1)),
            round(115 - 85 * (bound - low) / (high - low or 1)),
        )
        for place, bound in enumerate(bounds)
    ]
    line = "M" + "L".join(f"{x} {y}" for x, y in points)
    marks = "".join(
        tag("circle", class_="dot", data_round=place, cx=x, cy=y, r=5) for place, (x, y) in enumerate(points)
    )
    labels = tag("text", amount(low), x=15, y=140) + tag("text", amount(high), x=585, y=17, text_anchor="end")
    drawing = tag("path", d=line) + marks + labels
    return tag(
        "svg",
        drawing,
        class_="map",
        viewBox="0 0 600 148",
        role="img",
        aria_label="The bound, round by round",
    )
