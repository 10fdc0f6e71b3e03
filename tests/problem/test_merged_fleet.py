from dataclasses import replace

import pytest
from brute_force import optimum
from builders import assert_proves, plan_of, proved, ruled_instance, small

from hvrpcr import VehicleType, check, solve
from hvrpcr.problem.merged_fleet import MergedFleet

VANS = [VehicleType(name, 6, 5, count=1) for name in ("Wren", "Lark", "Kite")]


def test_like_vehicles_are_one_type_for_the_solver_and_keep_their_names_in_the_plan():
    instance, heard = small((6, 6), [*VANS[:2], replace(VANS[2], min_count=1)]), []
    assert [vehicle_type.count for vehicle_type in MergedFleet.of(instance).instance.vehicle_types] == [3]
    result = solve(instance, "exact", start=plan_of("Lark 1", "Kite 2"), progress=heard.append)
    assert (result.status, {route.vehicle_type for route in result.routes}) == ("optimal", {"Kite", "Lark"})
    assert check(instance, heard[-1].plan).feasible


def test_vehicles_that_a_customer_tells_apart_stay_apart():
    instance = small((6, 6), VANS)
    instance = instance.replace(
        customers=[replace(one, vehicle_types=["Lark", "Kite"]) for one in instance.customers]
    )
    assert MergedFleet.of(instance).members == [[0], [1, 2]]


@pytest.mark.parametrize("seed", range(25))
def test_twin_types_keep_the_optimum(seed):
    instance = ruled_instance(seed, range(2, 6))
    twins = [
        replace(each, name=f"{each.name}2", count=1, min_count=seed % 2) for each in instance.vehicle_types
    ]
    instance = instance.replace(vehicle_types=[*twins, *instance.vehicle_types])
    assert_proves(instance, proved(instance), optimum(instance))


def test_a_start_keeps_its_vehicles():
    result = solve(small((6, 6), VANS), "exact", start=plan_of("Kite 1", "Lark 2"))
    assert result.plan == plan_of("Kite 1", "Lark 2")
