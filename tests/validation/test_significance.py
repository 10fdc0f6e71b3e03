"""Rank tests, convergence and the curves of figures, against SciPy and figures worked by hand."""

import random

import numpy as np
import pytest
from invented_runs import comparison_of, run_of
from scipy import stats

from hvrpcr import Comparison
from hvrpcr.validation.curves import instance_gaps, mean_convergence, performance_profile
from hvrpcr.validation.record import InstanceRecord, Record
from hvrpcr.validation.significance import holm


def test_without_failures_the_tests_are_scipy_s():
    rng = random.Random(0)
    costs = {name: [100 + rng.uniform(0, 3) + shift for _ in range(12)] for shift, name in enumerate("abc")}
    comparison = comparison_of(costs)
    pairs, ranking = comparison.pairings(), comparison.friedman()
    expected = [stats.wilcoxon(costs[pair.first], costs[pair.second]).pvalue for pair in pairs]
    assert [pair.wilcoxon_p for pair in pairs] == pytest.approx(expected)
    assert [pair.holm_p for pair in pairs] == pytest.approx(holm(expected))
    assert (ranking.statistic, ranking.p) == pytest.approx(tuple(stats.friedmanchisquare(*costs.values())))
    assert sum(ranking.mean_ranks.values()) == pytest.approx(6)


def test_holm_s_correction():
    assert holm([0.01, 0.04, 0.03, 0.005, 0.7]) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.7])


def test_a_failure_is_the_largest_loss():
    (pair,) = comparison_of({"a": [100, 100, 100, None, 100], "b": [101, 102, 900, 1000, 100]}).pairings()
    assert (pair.better, pair.equal, pair.worse) == (3, 1, 1)
    assert pair.rank_biserial == pytest.approx((1 + 2 + 3 - 4) / 10)


def test_equal_methods_differ_by_nothing():
    comparison = comparison_of({name: [100, 105, None] for name in "abc"})
    assert {(pair.holm_p, pair.rank_biserial) for pair in comparison.pairings()} == {(1, 0)}
    assert (comparison.friedman().p, comparison.friedman().mean_ranks) == (1, dict.fromkeys("abc", 2))


@pytest.mark.parametrize("seed", range(12))
def test_failing_on_its_worst_run_never_helps_a_method(seed):
    rng = random.Random(seed)
    costs = {
        name: [[rng.choice([None, *range(100, 400, 40)]) for _ in range(3)] for _ in range(5)]
        for name in "abc"
    }

    def merits():
        comparison = comparison_of(costs)
        pace, profile = comparison.convergence()[0], performance_profile(comparison.standings)["a"]
        balances = [pair.better - pair.worse for pair in comparison.pairings()[:2]]
        rank = comparison.friedman().mean_ranks["a"]
        return [*balances, -rank, -pace.primal_integral, pace.reached_target, profile]

    *before, _ = merits()
    runs = max(costs["a"], key=lambda runs: max(cost or 0 for cost in runs))
    runs[runs.index(max(cost or 0 for cost in runs))] = None
    *after, profile = merits()
    assert all(new <= old + 1e-12 for new, old in zip(after, before, strict=True))
    assert profile.y[-1] < 1


@pytest.fixture
def paced():
    runs = (
        run_of("a", "i", 100, seconds=10, steps=[(1, 200), (3, 125), (4, 101), (6, 100)]),
        run_of("b", "i", 125, seconds=5),
        run_of("c", "i", None, steps=[(0.1, 100)]),
    )
    return Comparison(runs, {}, record=Record(instances=(InstanceRecord("i", 5, time_limit=10),)))


def test_the_primal_integral_and_the_time_to_target(paced):
    integrals = [1 + 2 * 0.5 + 0.2 + 2 / 101, 5 + 5 * 0.2, 10]
    assert [row.primal_integral for row in paced.convergence()] == pytest.approx(integrals)
    assert [row.median_time_to_target for row in paced.convergence()] == [4, None, None]


def test_the_curves(paced):
    profile, (horizon, curves) = performance_profile(paced.standings), mean_convergence(paced.standings)
    assert [list(zip(*curve, strict=True))[-1] for curve in profile.values()] == [(0, 1), (0.25, 1), (0, 0)]
    at = np.searchsorted(curves["a"].x, 0.2)
    assert (horizon, [curve.y[at] for curve in curves.values()]) == (10, [0.5, 1, 1])
    reference, gaps = instance_gaps(paced.standings)
    assert (reference, gaps["b"].y[0], np.isnan(gaps["c"].y[0])) == ("best known cost", 0.25, True)
