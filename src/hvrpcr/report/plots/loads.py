"""Each route's use of its limits."""

import math
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import VehicleType
from hvrpcr.problem.result import CheckedRoute, Result
from hvrpcr.report.palette import ALARM, route_colour
from hvrpcr.report.plots.axes import axes_or_new, legend_below, literal, shortened
from hvrpcr.report.tables import measure_heading

_MOST_BARS = 40
_LETTERS_ACROSS = 54


def plot_loads(instance: Instance, result: Result, ax: Axes | None = None) -> Axes:
    """Each route's load as a share of its capacity, against its type's window from L to H.

    Marks show how much of each further limit it uses: other measures of load, distance and duration.

    instance, result: a plan that was solved or checked, and the instance that it is for.
    ax: the Matplotlib axes to draw on; by default new ones. They are returned.

    >>> instance = read_instance("example")
    >>> ax = plot_loads(instance, solve(instance, "sweep"))
    >>> ax.figure.savefig("loads.png")
    """
    ax, types = axes_or_new(ax), {vehicle_type.name: vehicle_type for vehicle_type in instance.vehicle_types}
    routes = {
        number: (route, types[route.vehicle_type])
        for number, route in enumerate(result.routes, 1)
        if route.customers and route.vehicle_type in types
    }
    rates = {number: 100 * (route.load_rate or 0) for number, (route, _) in routes.items()}
    few = len(routes) <= _MOST_BARS
    highest = _draw_load_windows(
        ax, instance, {number: vehicle_type for number, (_, vehicle_type) in routes.items()}
    )
    shades = [
        route_colour(instance, number, vehicle_type.name) for number, (_, vehicle_type) in routes.items()
    ]
    if few:
        ax.bar(list(rates), list(rates.values()), width=0.7, color=shades)
        _name_bars(ax, {number: route for number, (route, _) in routes.items()})
    else:
        ax.scatter(list(rates), list(rates.values()), color=shades, s=8)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    further = _further_shares(instance, routes)
    for (name, shares), marker in zip(further.items(), cycle("o^sDvP")):
        ax.scatter(
            list(shares),
            list(shares.values()),
            marker=marker,
            s=36 if few else 9,
            facecolors="white",
            edgecolors=[ALARM if share > 100 + 1e-6 else "black" for share in shares.values()],
            linewidths=1.2 if few else 0.5,
            zorder=4,
            label=literal(shortened(name)),
        )
    if outside := [found.route for found in result.violations if found.equation == 5 and found.route]:
        heights = [rates[number] for number in outside]
        ax.scatter(
            outside, heights, marker="X", s=70 if few else 20, color=ALARM, zorder=3, label="outside it"
        )
    tops = [highest, *rates.values(), *(share for shares in further.values() for share in shares.values())]
    ax.set(
        xlabel="route",
        ylabel="% of the limit" if further else "load, % of capacity",
        ylim=(0, 1.08 * max(tops)),
    )
    upright = [len(label.get_text()) for label in ax.get_xticklabels() if label.get_rotation()]
    legend_below(ax, inches=max(0.6, 0.35 + 0.08 * max(upright, default=0)))
    return ax


def _name_bars(ax: Axes, routes: dict[int, CheckedRoute]) -> None:
    """With the type under the name where there is room, and upright where there is none."""
    names = [shortened(route.label or str(number), 12) for number, route in routes.items()]
    types = [shortened(str(route.vehicle_type), 12) for route in routes.values()]

    def fit(texts: list[str]) -> bool:
        return len(texts) * (max(map(len, texts), default=0) + 1) <= _LETTERS_ACROSS

    lines = (
        zip(names, types, strict=True) if len(set(types)) > 1 and fit(names) and fit(types) else zip(names)
    )
    labels = ["\n".join(map(literal, parts)) for parts in lines]
    ax.set_xticks(
        list(routes),
        labels,
        fontsize="small" if len(names) <= 25 else "x-small",
        rotation=0 if fit(names) else 90,
    )


def _draw_load_windows(ax: Axes, instance: Instance, types: dict[int, VehicleType]) -> float:
    """One band if the routes share their window. Returns the highest limit."""
    windows = {number: [100 * rate for rate in instance.limits(each)[:2]] for number, each in types.items()}
    distinct = set(map(tuple, windows.values())) or {
        (100 * instance.min_load_rate, 100 * instance.max_load_rate)
    }
    if len(distinct) == 1:
        [(low, high)] = distinct
        ax.axhspan(low, high, color="#dddddd", label=f"window, {low:g}% to {high:g}%", zorder=0)
        ax.hlines([low, high], 0, 1, transform=ax.get_yaxis_transform(), color="black", linewidth=0.8)
        return high
    sides = np.add.outer(list(windows), [-0.5, 0.5]).ravel()
    lows, highs = np.repeat(list(windows.values()), 2, axis=0).T
    ax.fill_between(
        sides, lows, highs, color="#dddddd", linewidth=0, label="its type's load window", zorder=0
    )
    ax.hlines(
        [*lows[::2], *highs[::2]],
        np.tile(sides[::2], 2),
        np.tile(sides[1::2], 2),
        color="black",
        linewidth=0.8,
    )
    return float(highs.max())


def _further_shares(
    instance: Instance, routes: dict[int, tuple[CheckedRoute, VehicleType]]
) -> dict[str, dict[int, float]]:
    """For each further limit, the per cent of it that each route uses."""
    shares: dict[str, dict[int, float]] = {}
    for number, (route, vehicle_type) in routes.items():
        limits = instance.limits(vehicle_type)
        uses = [
            (measure_heading(name), (route.loads or {}).get(name), room)
            for name, room in vehicle_type.capacities.items()
        ]
        uses += [
            ("distance", route.distance, limits.max_distance),
            ("duration", route.duration, limits.max_duration),
        ]
        for name, used, limit in uses:
            if used is not None and 0 < limit < math.inf:
                shares.setdefault(name, {})[number] = 100 * used / limit
    return shares
