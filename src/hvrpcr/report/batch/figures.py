"""Figures of a whole batch, at the size at which a paper prints them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from hvrpcr.report.palette import COLOURS, MARKERS
from hvrpcr.report.plots import literal
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.curves import Curve, instance_gaps, mean_convergence, performance_profile
from hvrpcr.validation.standings import methods_of

# Publishers refuse Type 3 fonts, which are Matplotlib's default. In a page, text stays text.
STYLE: dict[Any, Any] = {"font.size": 8, "pdf.fonttype": 42, "svg.fonttype": "none", "axes.linewidth": 0.6}
_LINEAR_UP_TO = 0.1  # per cent
_SUBJECTS = {
    "profile": "Performance profiles: the share of runs whose cost is within a given distance of the best that any "
    "method found on the instance. A run without a feasible plan is never within it.",
    "gaps": "The spread of the instances' mean gaps (or of a single one's runs). Boxes span the quartiles, and "
    "whiskers the range. An instance on which some run of the method gave no feasible plan is left out, and "
    "counted beside its name.",
    "size": "The gap against the number of customers: each instance's mean gap, and a line through the mean of each "
    "size or class of sizes. The line leaves out those on which the method ever gave no feasible plan.",
    "convergence": "The mean primal gap over all runs, to the least cost known or found. It is 100% until a run has "
    "a feasible plan.",
}
CAPTIONS = {
    name: f"{text} Gaps above {_LINEAR_UP_TO}% are on a logarithmic scale."
    for name, text in _SUBJECTS.items()
}
_INCHES = (4.8, 3.0)
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_LONGEST_NAME = 30
_MOST_POINTS = 300  # of one method
_MOST_SIZES, _CLASSES = 12, 6  # more sizes are put into classes


def batch_figures(comparison: Comparison) -> dict[str, Figure]:
    """By the names of `CAPTIONS`. One that would show nothing is left out. Call and save within `STYLE`."""
    drawers: dict[str, Callable[[Axes, Comparison], bool]] = {
        "profile": _profile,
        "gaps": _spread,
        "size": _against_size,
        "convergence": _convergence,
    }
    figures = {}
    for name, draw in drawers.items():
        figure = Figure(figsize=_INCHES, layout="constrained")
        ax = figure.add_subplot()
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="0.9", linewidth=0.5)
        ax.set_axisbelow(True)
        if draw(ax, comparison):
            figures[name] = figure
    return figures


def _profile(ax: Axes, comparison: Comparison) -> bool:
    curves = performance_profile(comparison.standings)
    if not curves:
        return False
    end = max(1.5 * max(100 * curve.x.max() for curve in curves.values()), 1.0)
    for method, (x, y) in curves.items():
        steps = Curve(np.append(100 * x, end), 100 * np.append(y, y[-1]))
        ax.plot(*steps, drawstyle="steps-post", clip_on=False, **_line(comparison, method))
    _percent_axis(ax, "x", [0, end], padded=False)
    ax.set(xlabel="cost above the best found (%)", ylabel="runs (%)", ylim=(0, 100))
    _legend(ax, comparison, curves)
    return True


def _spread(ax: Axes, comparison: Comparison) -> bool:
    reference, gaps = instance_gaps(comparison.standings)
    known = {method: 100 * curve.y[~np.isnan(curve.y)] for method, curve in gaps.items()}
    if not any(map(len, known.values())):
        return False
    labels, rng = [], np.random.default_rng(0)
    for row, (method, values) in enumerate(known.items()):
        missing = len(gaps[method].y) - len(values)
        labels.append(_name(method) + f"\n({missing} of {len(gaps[method].y)} left out)" * bool(missing))
        if len(values):
            least, lower, middle, upper, most = np.percentile(values, [0, 25, 50, 75, 100])
            colour, shown = _line(comparison, method)["color"], rng.permutation(values)[:_MOST_POINTS]
            ax.hlines([row, row], [least, upper], [lower, most], color="black", linewidth=0.7)
            ax.barh(row, upper - lower, 0.5, lower, facecolor=(colour, 0.2), edgecolor="black", linewidth=0.7)
            ax.vlines(middle, row - 0.25, row + 0.25, color="black", linewidth=1.6, zorder=4)
            ax.scatter(shown, row + rng.uniform(-0.18, 0.18, len(shown)), 7, colour, linewidths=0, zorder=3)
    ax.set_yticks(range(len(labels)), labels)
    ax.set(xlabel=f"gap to the {reference} (%)", ylim=(len(labels) - 0.5, -0.5))
    ax.grid(False, axis="y")
    _percent_axis(ax, "x", np.concatenate(list(known.values())))
    _resize(ax, 0.8 + 0.45 * len(labels))
    return True


def _against_size(ax: Axes, comparison: Comparison) -> bool:
    reference, gaps = instance_gaps(comparison.standings)
    values = np.concatenate([100 * curve.y[~np.isnan(curve.y)] for curve in gaps.values()] or [np.empty(0)])
    if not len(values) or len(comparison.standings) < 2:
        return False
    sizes = np.unique(np.concatenate([curve.x for curve in gaps.values()]))
    wide = sizes[0] > 0 and sizes[-1] > 8 * sizes[0]
    for place, (method, (x, y)) in enumerate(gaps.items()):
        # Side by side, so that no method hides another.
        shift = 0.012 * (place - (len(gaps) - 1) / 2) * (len(sizes) <= _MOST_SIZES)
        factor, offset = ((sizes[-1] / sizes[0]) ** shift, 0) if wide else (1, shift * (np.ptp(sizes) or 20))
        every, own = max(len(x) // _MOST_POINTS, 1), np.unique(x)
        (points,) = ax.plot(
            x[::every] * factor + offset, 100 * y[::every], **_line(comparison, method, marked=True)
        )
        points.set(linestyle="", alpha=0.55, markersize=3.5)
        classes = [
            np.isin(x, part)
            for part in np.array_split(own, len(own) if len(own) <= _MOST_SIZES else _CLASSES)
        ]
        middles, means = np.array([(x[chosen].mean(), 100 * y[chosen].mean()) for chosen in classes]).T
        ax.plot(middles * factor + offset, means, **_line(comparison, method))
    if wide:
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if sizes[-1] < 300 * sizes[0] else (1,)))
        ax.xaxis.set_minor_formatter(NullFormatter())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda size, _: f"{size:,.0f}"))
    if len(sizes) <= 6:
        ax.set_xticks(sizes)
    elif not wide:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if len(sizes) == 1:
        ax.set_xlim(sizes[0] - 2, sizes[0] + 2)
    ax.set(xlabel="customers", ylabel=f"gap to the {reference} (%)")
    _percent_axis(ax, "y", values)
    _legend(ax, comparison, gaps, marked=True)
    return True


def _convergence(ax: Axes, comparison: Comparison) -> bool:
    horizon, curves = mean_convergence(comparison.standings)
    if not curves:
        return False
    for method, (x, y) in curves.items():
        ax.plot(x * (horizon or 100), 100 * y, **_line(comparison, method))
    ax.set_xscale("log")
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.margins(x=0)
    ax.set(xlabel="time (s)" if horizon else "time (% of the limit)", ylabel="mean primal gap (%)")
    _percent_axis(ax, "y", [0, 100])
    _legend(ax, comparison, curves)
    return True


def _percent_axis(ax: Axes, axis: str, values: Any, *, padded: bool = True) -> None:
    """Linear near 0 and logarithmic beyond, since gaps of 0, 0.2% and 20% must all be told apart."""
    least, most = min(float(np.min(values)), 0.0), max(float(np.max(values)), _LINEAR_UP_TO)
    getattr(ax, f"set_{axis}scale")("symlog", linthresh=_LINEAR_UP_TO, linscale=0.4)
    margins = (0.2 * _LINEAR_UP_TO - 0.2 * least, 0.25 * most) if padded else (0, 0)
    ax.set(**{f"{axis}lim": (least - margins[0], most + margins[1])})
    decades = np.log10(most / _LINEAR_UP_TO) + np.log10(max(-least / _LINEAR_UP_TO, 1))
    steps = (1, 2, 5) if decades <= 2.5 else (1, 3) if decades <= 4 else (1,)
    ticks = [step * 10.0**power for power in range(-1, 16) for step in steps]
    along = getattr(ax, f"{axis}axis")
    along.set_major_locator(FixedLocator([*(-tick for tick in reversed(ticks)), 0, *ticks]))
    along.set_minor_locator(NullLocator())
    along.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("-", "−")))


def _line(comparison: Comparison, method: str, *, marked: bool = False) -> dict[str, Any]:
    """The same in every figure, and distinct in black and white too."""
    place = methods_of(comparison.standings).index(method)
    return {
        "color": COLOURS[place % len(COLOURS)],
        "linestyle": _DASHES[place % len(_DASHES)],
        "linewidth": 1.3,
        "marker": MARKERS[place % len(MARKERS)] if marked else "",
        "markersize": 4,
        "markeredgewidth": 0,
    }


def _legend(ax: Axes, comparison: Comparison, methods: Iterable[str], *, marked: bool = False) -> None:
    """Above the axes, where it hides nothing."""
    names: Sequence[str] = [_name(method) for method in methods]
    handles = [Line2D([], [], **_line(comparison, method, marked=marked)) for method in methods]
    columns = min(len(names), max(70 // (max(map(len, names)) + 9), 1))
    # A label that starts with an underscore would be dropped.
    labels = [f" {name}" for name in names]
    ax.figure.legend(
        handles, labels, loc="outside upper center", ncols=columns, frameon=False, handlelength=2.6
    )
    _resize(ax, _INCHES[1] + 0.16 * ((len(names) - 1) // columns))


def _resize(ax: Axes, inches_high: float) -> None:
    assert isinstance(ax.figure, Figure)
    ax.figure.set_figheight(inches_high)


def _name(method: str) -> str:
    half = _LONGEST_NAME // 2
    return literal(method if len(method) <= _LONGEST_NAME else f"{method[: half - 1]}…{method[-half:]}")
