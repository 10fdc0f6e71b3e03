"""Whole figures, and their files."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from hvrpcr.formats.files import PathLike, write_whole
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.report.plots import literal as literal
from hvrpcr.report.plots import plot_loads, plot_progress, plot_routes, plot_timeline
from hvrpcr.report.saving_text import plan_titles, saving_headline
from hvrpcr.validation.comparison import Comparison

_MOST_PANELS = 24
_MOST_WARNINGS = 3
# Tried for the letters that Matplotlib's own font lacks.
_WIDE_FONTS = ("Noto Sans CJK KR", "Noto Sans CJK JP", "Malgun Gothic", "Apple SD Gothic Neo", "NanumGothic")


def panels(count: int, height: float = 5.0) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(max(count, 1), 3)
    rows = math.ceil(max(count, 1) / columns)
    figure = Figure(figsize=(5.4 * columns, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place) for place in range(1, count + 1)]


def plot_plans(
    instance: Instance, results: Iterable[Result], axes: Iterable[Axes] | None = None
) -> list[Axes]:
    """Maps side by side, on the axes given or on a new figure.

    results: plans for the `instance`, one for each of the `axes`.

    >>> instance = read_instance("example")
    >>> drawn = plot_plans(instance, [solve(instance, "sweep"), solve(instance, "split")])
    """
    results = list(results)
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.subplots(
            1, len(results), figsize=(5.4 * len(results), 5), layout="constrained", squeeze=False
        )[1][0]
    return [plot_routes(instance, result, ax) for result, ax in zip(results, axes, strict=False)]


def result_figure(instance: Instance, result: Result) -> Figure:
    """The map beside the loads and the progress; the plan that it is compared with; under those, the timeline."""
    compared = result.compared if result.saving and result.saving.changes else None
    scheduled = sum(bool(route.schedule) for route in result.routes)
    heights = [6.5, *[min(1.6 + 0.42 * scheduled, 12)] * bool(scheduled)]
    widths = (3, 3, 2.4) if compared else (3, 2)
    figure = Figure(figsize=(17 if compared else 12, sum(heights)), layout="constrained")
    lines = [instance.name, *(f"Warning: {warning}" for warning in result.warnings[:_MOST_WARNINGS])]
    if compared and result.saving:
        lines.append(saving_headline(*compared, result.saving))
    figure.suptitle(
        "\n".join(literal(part) for line in lines for part in textwrap.wrap(line, 130, max_lines=2))
    )
    top, *bottom = figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
    has_progress = len(result.convergence) > 2
    grid = top.add_gridspec(1 + has_progress, len(widths), width_ratios=widths)
    plans = zip(compared, plan_titles(compared[0]), strict=True) if compared else [(result, result.method)]
    for place, (plan, title) in enumerate(plans):
        plot_routes(instance, replace(plan, method=title), top.add_subplot(grid[:, place]))
    shown = [plot_loads(instance, result, top.add_subplot(grid[0, -1]))]
    if has_progress:
        plot_progress(result, top.add_subplot(grid[1, -1]))
    shown += [plot_timeline(instance, result, part.add_subplot()) for part in bottom]
    if compared:
        for ax in shown:
            ax.set_title(plan_titles(compared[0])[result is compared[1]], fontsize="medium")
    return figure


def comparison_figure(comparison: Comparison) -> Figure:
    """Each method's first plan on each instance; for a single instance, the progress too."""
    firsts = {(result.instance, result.method): result for result in reversed(comparison.results)}
    planned = [
        firsts[key] for key in dict.fromkeys((result.instance, result.method) for result in comparison)
    ]
    alone = len(comparison.instances) == 1
    timed = [result for result in planned if alone and len(result.convergence) > 2]
    figure, axes = panels(min(len(planned), _MOST_PANELS) + bool(timed))
    for result, ax in zip(planned[:_MOST_PANELS], axes, strict=False):
        plot_routes(comparison.instances[result.instance], result, ax)
        ax.set_title(f"{literal(result.instance[-45:])}\n" * (not alone) + ax.get_title(), fontsize="medium")
    if timed:
        plot_progress(timed, axes[-1])
    if len(planned) > _MOST_PANELS:
        figure.suptitle(f"The first {_MOST_PANELS} of {len(planned)} plans")
    return figure


def save_figure(figure: Figure, path: PathLike) -> list[str]:
    """The extension picks the format. Returns a sentence if some letters could not be drawn."""
    installed = set(font_manager.get_font_names())
    families = ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed)]
    for text in figure.findobj(Text):
        text.set_fontfamily(families)
    picture = io.BytesIO()
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=130)
    write_whole(path, picture.getvalue())
    if any("Glyph" in str(complaint.message) for complaint in complaints):
        return [f"No installed font has some of the letters in {path}. A --report shows them all."]
    return []
