import math
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import awkward_instance, ruled_instance, small

from hvrpcr import Customer, VehicleType
from hvrpcr.models import simple_bound as module
from hvrpcr.problem.arrays import Arrays


def bound(instance):
    return module.simple_bound(Arrays.of(instance)).value


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
def test_no_plan_is_cheaper(build, monkeypatch):
    for seed in range(120):
        instance = build(seed, range(2, 6))
        for largest_matrix in (0, 100):
            monkeypatch.setattr(module, "_LARGEST_MATRIX", largest_matrix)
            assert bound(instance) <= optimum(instance), seed


def test_a_type_is_measured_from_its_own_depot_and_need_not_return():
    van = VehicleType("van", 10, 5, depot="east", returns=False)
    assert bound(small([10], [van], depots=[Customer("east", 4, 0)])) == pytest.approx(5 + 3)


def test_a_customer_pays_for_a_type_that_may_serve_it():
    instance = small([10], [VehicleType("van", 10, 5), VehicleType("cooled", 10, 50)])
    choosy = replace(instance.customers[0], vehicle_types=["cooled"])
    assert bound(replace(instance, customers=[choosy])) == pytest.approx(52)


def test_vehicles_that_must_be_used_raise_the_bound():
    assert 100 < bound(small([1, 1, 1], [VehicleType("van", 3, 50, min_count=3)])) <= 162


def test_a_customer_without_a_road_home_has_no_plan():
    assert bound(small([1], distances=[[0, 1], [None, 0]])) == math.inf
