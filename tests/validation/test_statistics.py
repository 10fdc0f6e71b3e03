"""Summaries and pairings of runs."""

import pytest

from hvrpcr import Result
from hvrpcr.validation.statistics import pairings, summaries


def run_of(method, instance, cost):
    return Result(instance, method, "feasible" if cost else "unknown", cost, 100.0, gap_to="optimum")


def test_statistics_against_figures_worked_by_hand():
    ones = [
        run_of("one", str(place), cost) for place, cost in enumerate([101, 102, 103, 104, 105, 109, None])
    ]
    others = [run_of("other", str(place), 110) for place in range(7)]
    one, (pair,) = summaries(ones)[0], pairings(ones + others)
    assert (one.mean_gap, one.median_gap, one.worst_gap, one.feasible_share) == pytest.approx(
        (0.04, 0.035, 0.09, 6 / 7)
    )
    assert one.mean_gap_interval == pytest.approx((0.04 - 0.029683, 0.04 + 0.029683), abs=1e-5)
    assert one.median_gap_interval == pytest.approx((0.01, 0.09))
    assert (pair.wins, pair.ties, pair.losses, pair.only_second_feasible, pair.sign_test_p) == (
        6,
        0,
        0,
        1,
        2 / 64,
    )
