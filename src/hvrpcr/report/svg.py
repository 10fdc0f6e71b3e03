"""The drawings that the report and the app share. data/map.js and data/map.css bring a map to life."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer
from hvrpcr.problem.result import Result, Round
from hvrpcr.report.layout import (
    CROWDED_FROM,
    Walk,
    broken_routes,
    depot_nodes,
    layout_of,
    misserved_nodes,
    nodes_of,
    walks_of,
    world_square,
)
from hvrpcr.report.markup import escaped, tag
from hvrpcr.report.palette import UNKNOWN, colours_of, route_colour
from hvrpcr.report.text import amount, counted, printable

_SIDE, _MARGIN, _LEAST_HEIGHT = 600, 36, 300
_MOST_LABELLED = 60
_MOST_TYPES_IN_LEGEND = 12

Arc = tuple[str, str, str, float]  # from, to, vehicle type, value


class Map:
    """Draws one instance, always at the same scale. Each drawing is a `.map-frame`, legend included.

    Dots are strokes of next to no length, so that a whole route is a few elements and keeps its size under zoom.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, self.colours = instance, colours_of(instance)
        (points, self.caveat), world = layout_of(instance), world_square(instance)
        extent = np.ptp(points, axis=0)
        scale = float((_SIDE - 2 * _MARGIN) / (extent.max() or 1))
        self._height = max(round(extent[1] * scale) + 2 * _MARGIN, _LEAST_HEIGHT)
        middle = points.min(axis=0) + extent / 2

        def placed(at: object) -> np.ndarray:
            return np.asarray((at - middle) * (scale, -scale) + (_SIDE / 2, self._height / 2))

        self.points: list[list[float]] = np.round(placed(points), 2 + (len(points) > 1000)).tolist()
        self._spots = [f"{x:g} {y:g}" for x, y in self.points]
        self._dot = round(float(np.clip(90 / np.sqrt(len(points)), 2, 10)), 1)
        self._places = json.dumps(
            {
                "points": self.points,
                "ids": [printable(node.id) for node in instance.nodes],
                "titles": {
                    index: printable(node.title) for index, node in enumerate(instance.nodes) if node.name
                },
                "details": [self._details(node) for node in instance.nodes],
                "depots": depot_nodes(instance),
                "world": world and [*placed(world[:2]).tolist(), world[2] * scale],
                "unitsPerKm": world and scale,
            },
            ensure_ascii=False,
            separators=(",", ":"),
        )

    def places(self) -> str:
        """The instance alone."""
        return self._framed(self._idle(()), [_key("dot", "customer")], "Map of the places")

    def plan(self, result: Result, *, marked: Collection[str] = (), marked_as: str = "moved") -> str:
        """Each route is a `g.route` with its number in `data-route`. `marked` are customers to point out."""
        instance, broken = self._instance, broken_routes(result)
        walks = walks_of(instance, result.routes)
        drawing = "".join(
            self._route(number, route.label or str(number), route.vehicle_type, walk, number in broken)
            for number, (route, walk) in enumerate(zip(result.routes, walks, strict=True), 1)
            if walk.stops
        )
        idle = self._idle({node for walk in walks for node in walk.stops})
        misserved, pointed = misserved_nodes(instance, result), nodes_of(instance, marked)
        used = Counter(route.vehicle_type for route in result.routes if route.customers)
        legend = [
            *self._type_keys(used),
            *[_key("dot", "not on a route" if used else "customer")] * bool(idle),
            *[_key("broken", "breaks a rule")] * bool(broken),
            *[_key("ring", "missed or repeated")] * bool(misserved),
            *[_key("marked", marked_as)] * bool(pointed),
        ]
        rings = self._dots(pointed, "marked") + self._rings(misserved)
        return self._framed(rings + drawing + idle, legend, f"Map of the routes of {result.method}")

    def round(self, entry: Round) -> str:
        return self.arcs(entry.arcs, {name for subtour in entry.subtours for name in subtour}, "in a subtour")

    def arcs(self, arcs: Sequence[Arc], ringed: Collection[str] = (), ringed_as: str = "") -> str:
        """A model's solution, which need not be a plan. An arc is as dark as its value."""
        index, parts = self._instance.node_index, [self._rings(sorted(nodes_of(self._instance, ringed)))]
        for origin, destination, vehicle_type, value in arcs:
            ends = [index[origin], index[destination]]
            line = (
                self._through(ends) if origin != destination else f"M{self._spots[ends[0]]}c-45-55 45-55 0 0"
            )
            parts.append(
                tag(
                    "g",
                    tag("path", d=line),
                    data_walk=_spaced(ends),
                    color=self.colours[vehicle_type],
                    opacity=max(min(value, 1), 0.15),
                )
            )
        types = {arc[2] for arc in arcs}
        legend = [_key("line", str(name), colour) for name, colour in self.colours.items() if name in types]
        legend += [_key("ring", ringed_as)] * bool(ringed)
        return self._framed("".join(parts) + self._idle(()), legend, "Map of the model's solution")

    def _route(self, number: int, label: str, vehicle_type: str | None, walk: Walk, broken: bool) -> str:
        parts = [
            tag("path", class_="halo", d=self._through(walk.nodes)),
            tag("path", class_="legs", d="".join(map(self._through, walk.depot_legs))),
            tag("path", d=self._through(walk.stops)),
            self._dots(walk.stops),
        ]
        return tag(
            "g",
            "".join(parts),
            class_="route broken" if broken else "route",
            data_route=number,
            data_label=label,
            data_type=vehicle_type or "?",
            data_walk=_spaced(walk.nodes),
            color=route_colour(self._instance, number, vehicle_type),
        )

    def _type_keys(self, used: Counter[str | None]) -> list[str]:
        names = [name for name in dict.fromkeys([*self.colours, *used]) if used[name]]
        if len(self.colours) == 1 and names == list(self.colours):
            return [
                _key("line by-route", f"{names[0]}: {counted(used.total(), 'route')}, told apart by colour")
            ]
        keys = [
            _key("line", f"{name or '?'} × {used[name]}", self.colours.get(name, UNKNOWN))
            for name in names[:_MOST_TYPES_IN_LEGEND]
        ]
        if more := len(names) - len(keys):
            keys.append(tag("li", f"and {counted(more, 'more type')}"))
        return keys

    def _details(self, place: Customer) -> str:
        amounts = {"demand": place.demand, **place.loads, "service": place.service_time}
        words = [f"{name} {value:.10g}" for name, value in amounts.items() if value]
        for word, time in (("from", place.earliest), ("by", place.latest)):
            if time is not None:
                words.append(f"{word} {self._instance.time_text(time)}")
        return printable(", ".join(words))

    def _through(self, nodes: Sequence[int]) -> str:
        return "M" + "L".join(self._spots[node] for node in nodes)

    def _dots(self, nodes: Iterable[int], style: str = "dot") -> str:
        strokes = "".join(f"M{self._spots[node]}h.001" for node in nodes)
        return tag("path", class_=style, d=strokes) if strokes else ""

    def _rings(self, nodes: Sequence[int]) -> str:
        return self._dots(nodes, "ring") + self._dots(nodes, "ring-hole")

    def _idle(self, visited: Collection[int]) -> str:
        return self._dots(node for node in range(1, len(self._instance.customers) + 1) if node not in visited)

    def _labels(self) -> str:
        """For a reader without scripts. The script places labels afresh at every zoom."""
        customers = self._instance.customers
        return "".join(
            tag("text", escaped(customer.title), x=round(x + 7), y=round(y - 7))
            for customer, (x, y) in zip(
                customers if len(customers) <= _MOST_LABELLED else (), self.points[1:], strict=False
            )
        )

    def _framed(self, drawing: str, legend: Sequence[str], description: str) -> str:
        depots = depot_nodes(self._instance)
        drawing += self._dots(depots, "depot-edge") + self._dots(depots, "depot")
        picture = tag(
            "svg",
            tag("g", drawing, class_="drawing") + tag("g", self._labels(), class_="labels"),
            class_="map crowded" if len(self._instance.customers) >= CROWDED_FROM else "map",
            style=f"--dot:{self._dot}px;--thin:{min(5 / len(self.points) ** 0.5, 0.25):.2f}",
            viewBox=f"0 0 {_SIDE} {self._height}",
            role="img",
            aria_label=description,
        )
        view = tag("div", picture, class_="map-view", style=f"--shape:{_SIDE}/{self._height}")
        keys = tag("ul", _key("depot", "depot") + "".join(legend), class_="legend", aria_label="Legend")
        return tag("div", view + keys, class_="map-frame", data_places=self._places)


def _key(style: str, words: str, colour: str | None = None) -> str:
    sign = tag("span", class_=f"key {style}", style=colour and f"color:{colour}")
    return tag("li", sign + escaped(words))


def _spaced(nodes: Iterable[int]) -> str:
    return " ".join(map(str, nodes))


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
        class_="bound-chart",
        viewBox="0 0 600 148",
        role="img",
        aria_label="The bound, round by round",
    )
