"""The curves that a batch's figures draw. A run without a feasible plan never helps its method."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.distances import Floats
from hvrpcr.validation.convergence import timed_runs, trajectory
from hvrpcr.validation.standings import Score, Standing, methods_of

_MOMENTS = np.geomspace(1e-3, 1, 121)  # as shares of the horizon
_MOST_STEPS = 1000
_REFERENCES = {"best known": "best known cost", "optimum": "optimum", "bound": "lower bound"}


class Curve(NamedTuple):
    x: Floats
    y: Floats


def performance_profile(standings: Sequence[Standing]) -> dict[str, Curve]:
    """Dolan and Moré's (2002): the share of runs, y, within x of the best found. Instances weigh the same."""
    solved = [standing for standing in standings if standing.best]
    curves = {}
    for method in methods_of(solved):
        steps = [(0.0, 0.0)]
        for standing in solved:
            least = (standing.best.cost if standing.best else 0.0) or 0.0
            runs = standing.scores[method].runs if method in standing.scores else ()
            costs = [run.cost or 0.0 for run in runs if run.feasible and (least or not run.cost)]
            steps += [
                (round(cost / least - 1, 9) if least else 0.0, 1 / len(runs) / len(solved)) for cost in costs
            ]
        excess, weights = np.array(sorted(steps)).T
        lasts = np.flatnonzero(np.diff(excess, append=np.inf))
        kept = np.union1d(lasts[:: max(len(lasts) // _MOST_STEPS, 1)], lasts[-1:])
        curves[method] = Curve(excess[kept], weights.cumsum()[kept])
    return curves


def instance_gaps(standings: Sequence[Standing]) -> tuple[str, dict[str, Curve]]:
    """What the gaps are to; and each instance's size, x, and mean gap, y, which is NaN if any run failed.

    A single instance gives a point for each run instead.
    """
    solved = [standing for standing in standings if standing.best]
    bases = {standing.basis for standing in solved}
    common = _REFERENCES.get(bases.pop() or "") if len(bases) == 1 else None
    points = defaultdict[str, list[tuple[float, float]]](list)
    for standing in solved:
        if reference := standing.reference if common else standing.least_cost:
            for method, score in standing.scores.items():
                for unit in [score] if len(solved) > 1 else (Score.of([run]) for run in score.runs):
                    gap = (unit.mean_cost or 0.0) / reference - 1 if unit.complete else np.nan
                    points[method].append((standing.customers or 0, gap))
    return common or "least known cost", {method: Curve(*np.array(own).T) for method, own in points.items()}


def mean_convergence(standings: Sequence[Standing]) -> tuple[float | None, dict[str, Curve]]:
    """The horizon, if all instances share one; and the mean primal gap, y, at each share of the horizon, x."""
    falls, runs = defaultdict[str, list[tuple[float, float]]](list), defaultdict[str, int](int)
    for standing in standings:
        least, horizon = standing.least_cost or 0.0, standing.horizon
        for run in timed_runs(standing):
            runs[run.method] += 1
            gap = 1.0
            for seconds, cost in trajectory(run):
                new_gap = 1 - least / cost if cost > least else 0.0
                falls[run.method].append((seconds / horizon, gap - new_gap))
                gap = new_gap
    curves = {}
    for method, count in runs.items():
        moments, sizes = np.array(falls[method] or [(0.0, 0.0)]).T
        fallen = np.bincount(np.searchsorted(_MOMENTS, moments), sizes, len(_MOMENTS))[
            : len(_MOMENTS)
        ].cumsum()
        curves[method] = Curve(_MOMENTS, np.maximum(1 - fallen / count, 0))
    horizons = {standing.horizon for standing in standings}
    return horizons.pop() if len(horizons) == 1 else None, curves
