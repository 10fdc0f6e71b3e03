"""Routes as columns, and set partitioning over given routes, under every rule."""

import math
from itertools import permutations

import numpy as np
import pytest
from brute_force import may_serve, optimum, route_pricer
from builders import ruled_instance

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.recombination import recombine
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


def every_order(size):
    customers = range(1, size + 1)
    orders = [order for count in customers for order in permutations(customers, count)]
    return np.array([order + (0,) * (size + 1 - len(order)) for order in orders], dtype=np.int16)


@pytest.mark.parametrize("seed", range(60))
def test_columns_fit_and_cost_what_the_brute_force_says(seed):
    instance = ruled_instance(seed, range(1, 5))
    arrays, cost = Arrays.of(instance), route_pricer(instance)
    for number, vehicle_type in enumerate(instance.vehicle_types):
        columns = Columns.priced(arrays, every_order(arrays.size), number)
        expected = [
            cost(vehicle_type, stops) if may_serve(instance, vehicle_type, stops) else math.inf
            for _, stops in columns.tours()
        ]
        assert np.where(columns.fit(arrays), columns.cost, math.inf) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(100, 160))
def test_recombining_every_order_gives_the_optimum(seed):
    instance, run = ruled_instance(seed, range(1, 6)), Run()
    arrays = Arrays.of(instance)
    recombine(arrays, every_order(arrays.size), run, math.inf, math.inf)
    assert (run.cost, run.bound) == (pytest.approx(optimum(instance)), None)
