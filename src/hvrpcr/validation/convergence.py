"""How fast methods find good plans: the primal integral (Berthold, 2013) and the time to a target.

A run that ends without a feasible plan counts as never having had one, whatever it reported on its way.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import NamedTuple

from hvrpcr.problem.result import Result
from hvrpcr.validation.standings import Standing
from hvrpcr.validation.statistics import published_rounding, was_timed

DEFAULT_TARGET = 0.01


class Pace(NamedTuple):
    """One run. Its primal gap is 1 until its first plan, and then (cost - least known cost) / cost."""

    instance: str
    method: str
    seed: int | None
    horizon: float
    primal_integral: float  # of the primal gap up to the horizon, in seconds
    time_to_target: float | None


@dataclass(frozen=True)
class PaceSummary:
    """One method. The median counts a miss as endless, so it is None unless most runs reach the target."""

    method: str
    runs: int
    traced: int  # the runs that reported their improving plans
    primal_integral: float
    mean_primal_gap: float  # the integral as a share of the horizon
    reached_target: int
    median_time_to_target: float | None


def trajectory(run: Result) -> list[tuple[float, float]]:
    """The time and the cost of each improving plan."""
    if not run.feasible or run.cost is None:
        return []
    steps, least = [], math.inf
    for point in run.convergence:
        if point.cost is not None and point.cost < least:
            steps.append((point.seconds, least := point.cost))
    return [*steps, (run.seconds, run.cost)] if run.cost < least * (1 - 1e-9) else steps


def timed_runs(standing: Standing) -> list[Result]:
    """Finished plans from elsewhere have no clock, and without any plan there is nothing to converge to."""
    if standing.least_cost is None or not standing.horizon:
        return []
    return [run for run in standing.runs if run.seed is not None or was_timed(run)]


def paces(standing: Standing, target: float) -> list[Pace]:
    """`target` is a gap to the least known cost."""
    least, horizon = standing.least_cost or 0.0, standing.horizon
    goal = least * (1 + target) + published_rounding(least)
    found = []
    for run in timed_runs(standing):
        integral, since, gap, reached = 0.0, 0.0, 1.0, None
        for seconds, cost in trajectory(run):
            if seconds < horizon:
                integral += gap * (seconds - since)
                since, gap = seconds, 1 - least / cost if cost > least else 0.0
            if reached is None and cost <= goal:
                reached = seconds
        found.append(
            Pace(run.instance, run.method, run.seed, horizon, integral + gap * (horizon - since), reached)
        )
    return found


def pace_summaries(runs: Sequence[Pace], standings: Sequence[Standing]) -> list[PaceSummary]:
    by_method, traced = defaultdict[str, list[Pace]](list), defaultdict[str, int](int)
    for pace in runs:
        by_method[pace.method].append(pace)
    for standing in standings:
        for run in timed_runs(standing):
            traced[run.method] += bool(run.convergence)
    return [_summary(method, own, traced[method]) for method, own in by_method.items()]


def _summary(method: str, runs: Sequence[Pace], traced: int) -> PaceSummary:
    times = [math.inf if pace.time_to_target is None else pace.time_to_target for pace in runs]
    return PaceSummary(
        method,
        len(runs),
        traced,
        fmean([pace.primal_integral for pace in runs]),
        fmean([pace.primal_integral / pace.horizon for pace in runs]),
        sum(map(math.isfinite, times)),
        middle if math.isfinite(middle := median(times)) else None,
    )
