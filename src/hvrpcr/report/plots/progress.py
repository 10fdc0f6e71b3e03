"""A run's cost and bound over time."""

from collections.abc import Iterable

from matplotlib.axes import Axes

from hvrpcr.problem.result import Result
from hvrpcr.report.palette import COLOURS, MARKERS
from hvrpcr.report.plots.axes import axes_or_new, literal


def plot_progress(results: Result | Iterable[Result], ax: Axes | None = None) -> Axes:
    """The best cost (solid) and the lower bound (dashed) over time.

    results: one curve is drawn for each.
    ax: the Matplotlib axes to draw on; by default new ones. They are returned.

    >>> plot_progress([solve("example", "split")]).figure.savefig("progress.png")
    """
    ax, settled = axes_or_new(ax), list[float]()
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
