"""The map of a plan."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke

from hvrpcr.problem.distances import Floats
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.report.layout import (
    CROWDED_FROM,
    Walk,
    broken_routes,
    depot_nodes,
    layout_of,
    misserved_nodes,
    walks_of,
)
from hvrpcr.report.palette import ALARM, UNKNOWN, markers_of, route_colour
from hvrpcr.report.plots.axes import axes_or_new, legend_below, literal, shortened
from hvrpcr.report.text import amount, percent, status_in_brief

_MOST_LABELLED = 40
_MOST_NAMED = 20
_MOST_TYPES_NAMED = 12
_FRAME_POINTS = 320  # about the side of a map, in a font's points

Box = tuple[float, float, float, float]  # left, bottom, right, top


def plot_routes(instance: Instance, result: Result, ax: Axes | None = None) -> Axes:
    """A map. Colour and marker tell the vehicle type; what breaks a rule is dashed or ringed.

    In a fleet of one type, colour tells the routes apart. Small plans have arrows and names.

    instance, result: a plan that was solved or checked, and the instance that it is for.
    ax: the Matplotlib axes to draw on; by default new ones. They are returned.

    >>> instance = read_instance("example")
    >>> ax = plot_routes(instance, solve(instance, "sweep"))
    >>> ax.figure.savefig("routes.png")
    """
    ax, (points, caveat), size = axes_or_new(ax), layout_of(instance), len(instance.customers)
    width, area = (
        float(np.clip(14 / math.sqrt(size + 1), 0.3, 1.8)),
        float(np.clip(1500 / (size + 1), 0.5, 36)),
    )
    walks = {number: walk for number, walk in enumerate(walks_of(instance, result.routes), 1) if walk.stops}
    _mark(ax, points[1 : size + 1], s=area / 3, color=UNKNOWN, linewidths=0)
    _draw_walks(ax, instance, result, points, walks, width, area)
    if broken := [walks[number] for number in sorted(broken_routes(result)) if number in walks]:
        marked = [points[walk.stops if size >= CROWDED_FROM else walk.nodes] for walk in broken]
        ax.add_collection(
            LineCollection(
                marked,
                colors=ALARM,
                linewidths=3.5 * width,
                linestyles=(0, (1, 1)),
                zorder=1,
                label="breaks a rule",
                alpha=0.6,
            )
        )
    if misserved := misserved_nodes(instance, result):
        _mark(
            ax,
            points[misserved],
            s=4 * area + 30,
            facecolors="none",
            edgecolors=ALARM,
            linewidths=1.5,
            label="missed or repeated",
            zorder=4,
        )
    if any(violation.kind == "no_road" for violation in result.violations):
        legs = np.array([leg for walk in broken for leg in pairwise(walk.nodes)])
        closed = legs[np.isinf(instance.metric.between(*legs.T))]
        _mark(ax, points[closed].mean(axis=1), s=90, color="black", marker="x", label="no road", zorder=4)
    _mark(ax, points[depot_nodes(instance)], s=130, color="black", marker="*", label="depot", zorder=5)
    if size <= _MOST_LABELLED:
        _name_places(ax, instance, points)
        ax.margins(0.08)
    gap = f", gap {percent(result.gap)} to the {result.gap_to}" if result.gap else ""
    ax.set_title(
        f"{literal(result.method[-45:])}\n{status_in_brief(result)}, cost {amount(result.cost)}{gap}",
        fontsize="medium",
    )
    ax.set_aspect("equal", adjustable="datalim")
    origin = "the first depot" if instance.depots else "the depot"
    ax.set_xlabel(caveat or (f"km from {origin}" if instance.geographic else ""), fontsize="small")
    for handle in legend_below(ax).legend_handles:
        getattr(handle, "set_sizes", lambda sizes: None)([40])
    return ax


def _mark(ax: Axes, points: Floats, **style: Any) -> None:
    ax.scatter(points[:, 0], points[:, 1], **style)


def _draw_walks(
    ax: Axes,
    instance: Instance,
    result: Result,
    points: Floats,
    walks: dict[int, Walk],
    width: float,
    area: float,
) -> None:
    crowded, markers = len(instance.customers) >= CROWDED_FROM, markers_of(instance)
    by_type: dict[str | None, list[tuple[Walk, str]]] = {name: [] for name in markers}
    for number, walk in walks.items():
        name = result.routes[number - 1].vehicle_type
        by_type.setdefault(name, []).append((walk, route_colour(instance, number, name)))
    drawn = {name: own for name, own in by_type.items() if own}
    for place, (name, own) in enumerate(drawn.items()):
        legs, shades = zip(
            *((points[leg], shade) for walk, shade in own for leg in walk.depot_legs), strict=True
        )
        ax.add_collection(LineCollection(legs, colors=shades, linewidths=width, alpha=0.15 if crowded else 1))
        paths, shades = zip(*((points[walk.stops], shade) for walk, shade in own), strict=True)
        ax.add_collection(LineCollection(paths, colors=shades, linewidths=1.3 * width))
        visited, shades = zip(*((node, shade) for walk, shade in own for node in walk.stops), strict=True)
        _mark(
            ax,
            points[list(visited)],
            s=area,
            color=shades,
            marker=markers.get(name, "o"),
            linewidths=0,
            label=literal(f"type {shortened(str(name))} ({len(own)})") if place < _MOST_TYPES_NAMED else None,
            zorder=3,
        )
        for walk, shade in () if crowded else own:
            _point_the_way(ax, points[walk.nodes], shade)


def _point_the_way(ax: Axes, path: Floats, colour: str) -> None:
    """An arrowhead on the longest leg, off its middle so that the way back does not cover it."""
    steps = np.diff(path, axis=0)
    longest = int(np.hypot(*steps.T).argmax())
    tail, head = (path[longest] + share * steps[longest] for share in (0.59, 0.6))
    arrow = {
        "arrowstyle": "-|>",
        "color": colour,
        "mutation_scale": 16,
        "shrinkA": 0,
        "shrinkB": 0,
        "linewidth": 0,
    }
    if steps[longest].any():
        ax.annotate("", tuple(head), tuple(tail), arrowprops=arrow)


def _name_places(ax: Axes, instance: Instance, points: Floats) -> None:
    """Each label takes the corner of its place where, by an estimate of its size, it covers the least."""
    spots = (points - points.min(axis=0)) * _FRAME_POINTS / (np.ptp(points, axis=0).max() or 1)
    named = len(instance.customers) <= _MOST_NAMED
    taken = [(x - 3, y - 3, x + 3, y + 3) for x, y in spots]
    taken += [(-1e3, -1e3, -15, 1e3), (spots[:, 0].max() + 15, -1e3, 1e3, 1e3)]  # outside the frame
    for node in range(not instance.depots, len(points)):
        place, (x, y) = instance.nodes[node], spots[node]
        text = shortened(place.title if named else place.id, 26)
        boxes = {}
        for right, up in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
            (x0, x1), (y0, y1) = (
                sorted([x + 4 * right, x + (4 + 4.6 * len(text)) * right]),
                sorted([y + 3 * up, y + 12 * up]),
            )
            boxes[right, up] = (x0, y0, x1, y1)
        right, up = min(boxes, key=lambda corner: _covered(boxes[corner], taken))
        taken.append(boxes[right, up])
        ax.annotate(
            literal(text),
            tuple(points[node]),
            xytext=(4 * right, 3 * up),
            textcoords="offset points",
            ha="left" if right > 0 else "right",
            va="bottom" if up > 0 else "top",
            fontsize=8,
            zorder=6,
            path_effects=[withStroke(linewidth=2, foreground="white")] if place.name else None,
        )


def _covered(box: Box, others: list[Box]) -> float:
    corners = np.array(others)
    sides = np.minimum(corners[:, 2:], box[2:]) - np.maximum(corners[:, :2], box[:2])
    return float(sides.clip(0).prod(axis=1).sum())
