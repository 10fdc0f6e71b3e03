"""Starts for the search from the proof's LPs. No test here reads a clock."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from builders import scattered

from hvrpcr.heuristics.starts import rounded
from hvrpcr.methods.lp_starts import LpStarts
from hvrpcr.methods.planning import Planner
from hvrpcr.models.routes.exact import Proof
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings

HALVES = [Tour(3, (1, 2, 3)), Tour(3, (3, 4, 5)), Tour(3, (5, 6, 1)), Tour(3, (2, 4, 6)), Tour(1, (7,))]
WEIGHTS = np.array([0.5, 0.5, 0.5, 0.5, 1])


@pytest.mark.parametrize("seed", range(5))
def test_rounding_keeps_a_whole_fleet_and_visits_nobody_twice(seed):
    tours = rounded(Arrays.of(scattered(7)), HALVES, WEIGHTS, np.random.default_rng(seed))
    assert Counter(tour.type for tour in tours) == {3: 2, 1: 1}
    assert set(Counter(stop for tour in tours for stop in tour.stops).values()) == {1}


def test_the_first_lp_and_one_brief_cooling_give_a_plan_near_the_optimum():
    arrays, run, side, heard = Arrays.of(scattered(30, max_stops=5)), Run(), Run(), []
    Proof(arrays, run, on_lp=lambda *lp: heard.append(lp)).advance()
    planner = Planner(arrays, Settings(iterations=1), side, [])
    planner.improve(1)
    assert side.cost > 1.05 * run.cost
    planner.cool_from(rounded(arrays, *heard[0], np.random.default_rng(0)))
    assert run.bound <= side.cost < 1.02 * run.cost


@pytest.mark.parametrize(("gain", "least", "most"), [(1, 23, 26), (0, 8, 14)])
def test_starts_that_find_nothing_get_less_of_the_time(gain, least, most):
    run, spent = SimpleNamespace(elapsed=0.0, cost=1e6), []

    def cool_from(origin):
        run.elapsed, run.cost = run.elapsed + 0.2, run.cost - gain
        spent.append(0.2)

    starts = LpStarts(Arrays.of(scattered(7)), run, SimpleNamespace(cool_from=cool_from), 0)
    for _ in range(100):
        run.elapsed += 1
        starts(HALVES, WEIGHTS)
    assert least < sum(spent) < most
