"""Our versions of the paper's Figures 2 to 4, with a panel for each case."""

from collections.abc import Callable, Iterable
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hvrpcr.experiments.study_tables import Digest, saving
from hvrpcr.problem.distances import Floats
from hvrpcr.report.figures import literal, panels
from hvrpcr.report.palette import COLOURS, MARKERS


def study_figures(digest: Digest) -> dict[str, Figure]:
    drawings: dict[str, tuple[Callable[[Digest, str, Axes], None], str]] = {
        "figure-2": (_savings, "saving on the mean single type, %"),
        "figure-3": (_costs_by_type, "mean cost"),
        "figure-4": (_fleet_mix, f"vehicles used at L={digest.top_load:g}"),
    }
    figures = {}
    for name, (draw, label) in drawings.items():
        figures[name], axes = panels(len(digest.study.cases), height=3.6)
        for case, ax in zip(digest.study.cases, axes, strict=True):
            draw(digest, case, ax)
            ax.set(
                title=literal(f"case {case}"),
                xlabel="stop limit S",
                ylabel=label,
                xticks=list(digest.study.stops),
            )
            ax.legend(fontsize="small")
    return figures


def _floats(values: Iterable[float | None]) -> Floats:
    return np.array(list(values), dtype=float)


def _savings(digest: Digest, case: str, ax: Axes) -> None:
    grid = digest.study.stops
    for rate, colour, marker in zip(digest.study.min_loads, cycle(COLOURS), cycle(MARKERS)):
        ours = (digest.mixed_saving(case, stops, rate) for stops in grid)
        ax.plot(grid, 100 * _floats(ours), color=colour, marker=marker, label=f"L={rate:g}")
        paper = (
            saving(digest.paper_cost(case, stops, rate), digest.paper_cost(case, stops, None))
            for stops in grid
        )
        ax.plot(grid, 100 * _floats(paper), color=colour, linestyle=":")
    if digest.like_paper:
        ax.plot([], [], color="grey", linestyle=":", label="the paper")


def _costs_by_type(digest: Digest, case: str, ax: Axes) -> None:
    grid, rate = digest.study.stops, digest.top_load
    for vehicle_type, colour, marker in zip(
        digest.study.cases[case][0].vehicle_types, cycle(COLOURS), cycle(MARKERS)
    ):
        if vehicle_type.name in digest.study.single_types(case):
            costs = _floats(digest.cost(case, stops, 0.0, vehicle_type.name) for stops in grid)
            ax.plot(grid, costs, color=colour, marker=marker, label=literal(f"only {vehicle_type.name}"))
    ax.plot(
        grid,
        _floats(digest.cost(case, stops, rate) for stops in grid),
        "k-",
        linewidth=2.5,
        label=f"mixed, L={rate:g}",
    )
    if digest.like_paper:
        ax.plot(
            grid,
            _floats(digest.paper_cost(case, stops, rate) for stops in grid),
            "k:",
            label="mixed, the paper",
        )


def _fleet_mix(digest: Digest, case: str, ax: Axes) -> None:
    grid = digest.study.stops
    below = np.zeros(len(grid))
    for vehicle_type, colour, hatch in zip(
        digest.study.cases[case][0].vehicle_types, cycle(COLOURS), cycle(["", "//", "..", "xx"])
    ):
        counts = _floats(digest.vehicles(case, stops, vehicle_type.name) or 0 for stops in grid)
        ax.bar(
            grid,
            counts,
            bottom=below,
            color=colour,
            hatch=hatch,
            edgecolor="white",
            label=literal(f"type {vehicle_type.name}"),
        )
        below += counts
