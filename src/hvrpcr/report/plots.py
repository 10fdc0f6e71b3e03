"""Plot functions. Each draws on the Matplotlib axes that it is given, or on a new figure, and returns the axes."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.report.layout import CROWDED_FROM, broken_routes, layout_of, misserved_nodes, nodes_of
from hvrpcr.report.palette import ALARM, COLOURS, MARKERS, UNKNOWN, colours_of, markers_of
from hvrpcr.report.text import amount, percent, printable, status_in_brief

_MOST_LABELLED = 40


def literal(text: str) -> str:
    """Users' text, which Matplotlib must not read as mathematics."""
    return printable(text).replace("$", r"\$")


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    return ax


def plot_routes(instance: Instance, result: Result, ax: Axes | None = None) -> Axes:
    """A map. Colour and marker tell the vehicle type; what breaks a rule is dashed or ringed."""
    ax, (points, caveat), size = _axes(ax), layout_of(instance), len(instance.customers)
    colours, markers, broken = colours_of(instance), markers_of(instance), broken_routes(result)
    width, area = (
        float(np.clip(14 / math.sqrt(size + 1), 0.3, 1.8)),
        float(np.clip(1500 / (size + 1), 0.5, 36)),
    )
    paths: dict[str | None, list[list[int]]] = {name: [] for name in colours}
    for route in result.routes:
        if stops := nodes_of(instance, route.customers):
            paths.setdefault(route.vehicle_type, []).append([0, *stops, 0])
    ax.scatter(points[1:, 0], points[1:, 1], s=area / 3, color=UNKNOWN, linewidths=0)
    for name, walks in ((name, walks) for name, walks in paths.items() if walks):
        colour = colours.get(name, UNKNOWN)
        legs = [points[leg] for walk in walks for leg in (walk[:2], walk[-2:])]
        ax.add_collection(
            LineCollection(legs, colors=colour, linewidths=width, alpha=0.15 if size >= CROWDED_FROM else 1)
        )
        ax.add_collection(
            LineCollection([points[walk[1:-1]] for walk in walks], colors=colour, linewidths=1.3 * width)
        )
        visited = points[[node for walk in walks for node in walk[1:-1]]]
        label = literal(f"type {name} ({len(walks)})")
        ax.scatter(
            visited[:, 0],
            visited[:, 1],
            s=area,
            color=colour,
            marker=markers.get(name, "o"),
            linewidths=0,
            label=label,
            zorder=3,
        )
    if broken:
        depot = [] if size >= CROWDED_FROM else [0]
        marked = [
            points[[*depot, *nodes_of(instance, result.routes[number - 1].customers), *depot]]
            for number in broken
        ]
        ax.add_collection(
            LineCollection(
                marked,
                colors=ALARM,
                linewidths=3.5 * width,
                linestyles=(0, (1, 1)),
                zorder=1,
                label="breaks a rule",
            )
        )
    if misserved := misserved_nodes(instance, result):
        ax.scatter(
            points[misserved, 0],
            points[misserved, 1],
            s=4 * area + 30,
            facecolors="none",
            edgecolors=ALARM,
            linewidths=1.5,
            label="missed or repeated",
            zorder=4,
        )
    ax.scatter(points[0, 0], points[0, 1], s=130, color="black", marker="*", label="depot", zorder=5)
    for customer, point in zip(
        instance.customers if size <= _MOST_LABELLED else (), points[1:], strict=False
    ):
        ax.annotate(literal(customer.id[:16]), point, xytext=(4, 4), textcoords="offset points", fontsize=8)
    gap = f", gap {percent(result.gap)} to the {result.gap_to}" if result.gap else ""
    ax.set_title(
        f"{literal(result.method[-45:])}\n{status_in_brief(result)}, cost {amount(result.cost)}{gap}",
        fontsize="medium",
    )
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_xlabel(caveat or ("km from the depot" if instance.geographic else ""), fontsize="small")
    legend = ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=4, fontsize="small", frameon=False
    )
    for handle in legend.legend_handles:
        getattr(handle, "set_sizes", lambda sizes: None)([40])
    return ax


def plot_loads(instance: Instance, result: Result, ax: Axes | None = None) -> Axes:
    """Each route's load as a share of its capacity, against the window from L to H."""
    ax, colours = _axes(ax), colours_of(instance)
    routes = {
        number: route
        for number, route in enumerate(result.routes, 1)
        if route.customers and route.load_rate is not None
    }
    rates = {number: 100 * (route.load_rate or 0) for number, route in routes.items()}
    outside = [
        violation.route for violation in result.violations if violation.equation == 5 and violation.route
    ]
    low, high = 100 * instance.min_load_rate, 100 * instance.max_load_rate
    ax.axhspan(low, high, color="#dddddd", label=f"window, {low:g}% to {high:g}%", zorder=0)
    ax.hlines([low, high], 0, 1, transform=ax.get_yaxis_transform(), color="black", linewidth=0.8)
    shades = [colours[route.vehicle_type] for route in routes.values()]
    if len(routes) <= _MOST_LABELLED:
        ax.bar(list(rates), list(rates.values()), color=shades)
        labels = [f"{number}\n{literal(str(route.vehicle_type)[:8])}" for number, route in routes.items()]
        ax.set_xticks(list(routes), labels if len(routes) <= 16 else list(map(str, routes)), fontsize="small")
    else:
        ax.scatter(list(rates), list(rates.values()), color=shades, s=8)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if outside:
        ax.scatter(
            outside,
            [rates[number] for number in outside],
            marker="X",
            s=70 if len(routes) <= _MOST_LABELLED else 20,
            color=ALARM,
            zorder=3,
            label="outside it",
        )
    ax.set(xlabel="route", ylabel="load, % of capacity", ylim=(0, 1.2 * max([high, *rates.values()])))
    ax.legend(loc="upper right", ncols=2, fontsize="small", frameon=False)
    return ax


def plot_progress(results: Result | Iterable[Result], ax: Axes | None = None) -> Axes:
    """The best cost (solid) and the lower bound (dashed) over time."""
    ax, settled = _axes(ax), list[float]()
    for index, result in enumerate([results] if isinstance(results, Result) else results):
        style = {
            "color": COLOURS[index % len(COLOURS)],
            "marker": MARKERS[index % len(MARKERS)],
            "markevery": [-1],
        }
        for field, line, word in ("cost", "-", "cost"), ("lower_bound", "--", "bound"):
            steps = [
                (point.seconds, value) for point in result.convergence if (value := getattr(point, field))
            ]
            if steps:
                times, values = zip(*steps, (max(result.seconds, steps[-1][0]), steps[-1][1]), strict=True)
                ax.step(times, values, line, where="post", label=literal(f"{word}, {result.method}"), **style)  # type: ignore[arg-type]
                settled.append(values[-1])
    if settled:
        # The first values are far off, and would flatten the part that matters.
        margin = max(0.5 * (max(settled) - min(settled)), 0.03 * max(settled))
        bottom, top = ax.get_ylim()
        ax.set_ylim(max(bottom, min(settled) - margin), min(top, max(settled) + margin))
        ax.legend(fontsize="small", frameon=False)
    ax.set(xlabel="seconds", ylabel="cost")
    return ax
