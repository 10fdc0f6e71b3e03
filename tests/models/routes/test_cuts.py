"""Separation on fractional solutions that are made by hand or mixed from true plans."""

import random

import numpy as np
import pytest
from builders import scattered

from hvrpcr import VehicleType
from hvrpcr.models.routes.branching import set_branches
from hvrpcr.models.routes.capacity_cuts import capacity_cuts, edge_flows
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.customer_sets import entries_along, suspect_orders
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.rows import RowTable
from hvrpcr.models.routes.subset_rows import subset_row_cuts
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.run import Run

ARRAYS = Arrays.of(scattered(14).replace(vehicle_types=[VehicleType("van", 60, 5)]))


def solution(routes, weight):
    support = Columns.of(ARRAYS, [Tour(0, tuple(stops)) for stops in routes])
    return Relaxation(0.0, np.zeros(0), support, np.full(len(support), weight), 0.0)


def activity(rows, relaxation):
    return relaxation.weights @ RowTable(ARRAYS, rows).coefficients(relaxation.support, Run())


def random_plan(rng):
    routes = [[]]
    for stop in rng.sample(range(1, ARRAYS.size + 1), ARRAYS.size):
        if ARRAYS.load([*routes[-1], stop]) > ARRAYS.high[0]:
            routes.append([])
        routes[-1].append(stop)
    return routes


def test_a_ring_of_five_is_cut_though_no_three_of_it_are():
    ring = solution([(1, 6, 2), (2, 3), (3, 4), (4, 5), (5, 1)], 0.5)
    cuts = subset_row_cuts(ring, ARRAYS.size, [], 9, full_memory=False)
    assert cuts
    assert {(len(cut.members), cut.upper) for cut in cuts} == {(5, 2)}
    assert activity(cuts, ring) == pytest.approx(2.5)


def test_a_cut_found_again_keeps_its_memory():
    (first,) = subset_row_cuts(
        solution([(1, 7, 2), (2, 3), (3, 1)], 0.5), ARRAYS.size, [], 1, full_memory=False
    )
    other = solution([(1, 2), (2, 8, 3), (3, 1)], 0.5)
    (second,) = subset_row_cuts(
        other, ARRAYS.size, [first._replace(memory=first.memory | {9})], 1, full_memory=False
    )
    assert second.members == first.members
    assert second.memory >= first.memory | {9}
    assert activity([second], other) == pytest.approx(1.5)


@pytest.mark.parametrize("seed", range(20))
def test_no_cut_is_found_in_a_mixture_of_plans_and_each_plan_keeps_one_side_of_a_branch(seed):
    rng = random.Random(seed)
    plans = [random_plan(rng) for _ in range(3)]
    mixture = solution([route for plan in plans for route in plan], 1 / 3)
    assert not capacity_cuts(ARRAYS, mixture, ARRAYS.usable)
    assert not subset_row_cuts(mixture, ARRAYS.size, [], 30, full_memory=True)
    branches = set_branches(ARRAYS, mixture, 5)
    assert branches
    for fewer, more in branches:
        assert fewer.upper < activity([fewer], mixture)[0] < more.lower == fewer.upper + 1


def test_entries_are_counted_as_the_rows_count_them():
    mixture = solution([route for seed in range(4) for route in random_plan(random.Random(seed))], 1 / 4)
    flow = edge_flows(mixture.support, mixture.weights, ARRAYS.size)
    orders = suspect_orders(flow, ARRAYS.demand / 60)
    assert (np.sort(orders) == np.arange(1, ARRAYS.size + 1)).all()
    for order, entries in zip(orders, entries_along(orders, flow), strict=True):
        inside = np.isin(np.arange(len(flow)), order[:5])
        assert entries[4] == pytest.approx(flow[inside][:, ~inside].sum() / 2)
