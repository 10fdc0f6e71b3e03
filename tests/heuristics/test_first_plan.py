import math
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import awkward_instance, ruled_instance, scattered

from hvrpcr import check
from hvrpcr.heuristics.first_plan import first_plan
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.run import Run


def finds_plan(instance):
    tours = first_plan(Arrays.of(instance), Run())
    assert tours is None or check(instance, to_plan(instance, tours)).feasible
    return tours is not None


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
def test_most_small_instances_that_have_a_plan_get_one(build):
    instances = [build(seed, range(1, 6)) for seed in range(80)]
    found = sum(map(finds_plan, instances))
    assert found >= 0.85 * sum(optimum(instance) < math.inf for instance in instances)


def test_a_fleet_with_little_room_to_spare_is_enough():
    instance = scattered(1200)
    largest = max(instance.vehicle_types, key=lambda vehicle_type: vehicle_type.capacity)
    needed = sum(customer.demand for customer in instance.customers) / largest.capacity
    assert finds_plan(replace(instance, vehicle_types=[replace(largest, count=math.ceil(1.03 * needed))]))
