import math
import re
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import EXAMPLE, awkward_instance, ruled_instance, small

from hvrpcr import Customer, Instance, VehicleType, solve
from hvrpcr.problem.arrays import Arrays
from hvrpcr.validation.diagnosis import plain_causes


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (small((4, 30)), "No vehicle fits customer 2"),
        (small((8, 8), [VehicleType("van", 10, count=1)]), "capacity is too small"),
        (small((1, 1, 1), [VehicleType("van", 10, count=1)], max_stops=2), "too few stops"),
        (small((1, 4, 4, 5), min_load_rate=0.8, max_stops=2), "No route through customer 1"),
        (EXAMPLE.replace(min_load_rate=1), "add up to the total demand of 354"),
    ],
)
def test_plain_causes_are_named(instance, words):
    result = solve(instance, time_limit=2)
    assert result.status == "infeasible"
    assert words in " ".join(result.notes)


@pytest.mark.parametrize("first", range(2000, 2600, 100))
def test_a_plain_cause_is_a_proof(first):
    instances = [awkward_instance(seed, range(1, 7)) for seed in range(first, first + 100)]
    blamed = [instance for instance in instances if plain_causes(instance, Arrays.of(instance))]
    assert blamed
    assert all(math.isinf(optimum(instance)) for instance in blamed)


def test_a_proof_of_infeasibility_comes_with_the_highest_workable_minimum_load():
    instance = small((6, 6, 6, 2), min_load_rate=0.65)
    result = solve(instance, "exact")
    assert result.status == "infeasible"
    assert re.search(r"highest L .* is 0\.6 ", " ".join(result.notes))


def test_the_lowest_workable_stop_limit_is_found():
    result = solve(small((1,) * 7, [VehicleType("van", 10, count=2)], max_stops=2))
    assert "--max-stops 4" in " ".join(result.notes)
    assert "2 more of each" in " ".join(result.notes)


def far_shop(vehicle_type=None, distances=None, **fields):
    """A customer 30 from the depot, and an easy one."""
    customers = [Customer("far", 30, 0, 1, name="Mill", **fields), Customer("near", 1, 0, 1)]
    types = [VehicleType("van", 10, **(vehicle_type or {})), VehicleType("bike", 0.5)]
    return Instance(customers, types, Customer("0", 0, 0), distances=distances)


@pytest.mark.parametrize(
    ("instance", "cause", "limit", "value"),
    [
        (
            far_shop(latest=20),
            "far (Mill): van cannot be there before 30, and the window ends at 20",
            "latest",
            10,
        ),
        (far_shop({"max_distance": 50}), "van would drive at least 60, and may drive 50", "max_distance", 60),
        (far_shop({"max_duration": 50}, service_time=5), "would take at least 65", "max_duration", 65),
        (far_shop({"latest": 40}), "could not finish before 60", "latest", 20),
        (far_shop(vehicle_types=["bike"]), "van is not allowed there; bike is too small", "vehicle_types", 0),
        (
            far_shop({"capacities": {"m3": 2}}, loads={"m3": 3}),
            "too little room for its m3",
            "capacities",
            1.5,
        ),
        (far_shop({"min_count": 3}), "3 vehicles that must be used need 3 customers", "min_count", 2),
        (far_shop().replace(min_stops=3), "routes of at least 3 stops", "min_stops", 2),
    ],
)
def test_a_further_rule_that_leaves_no_plan_is_named_with_its_remedy(instance, cause, limit, value):
    result = solve(instance, "exact", time_limit=math.inf)
    assert result.status == "infeasible"
    assert cause in " ".join(result.notes)
    [remedy] = [remedy for remedy in result.remedies if remedy.limit == limit]
    assert remedy.value >= value
    assert remedy.message in result.notes
    assert solve(remedy.applied_to(instance), "exact").feasible


def test_a_customer_is_out_of_reach_only_if_no_detour_helps():
    detour = [[0, None, 1], [1, 0, None], [None, 1, 0]]
    cut_off = [[0, None, 1], [1, 0, 1], [1, None, 0]]
    assert solve(far_shop(distances=detour, latest=2), "exact").cost == 3
    assert "van has no road there and back" in " ".join(solve(far_shop(distances=cut_off), "exact").notes)


def test_customers_must_fit_into_the_types_that_they_allow():
    instance = small((6, 6, 1), [VehicleType("cold", 10, count=1), VehicleType("van", 10)])
    chilled = [replace(customer, vehicle_types=["cold"]) for customer in instance.customers[:2]]
    instance = instance.replace(customers=[*chilled, instance.customers[2]])
    assert plain_causes(instance, Arrays.of(instance)) == [
        "The customers that allow only cold need 12 in demand, and their vehicles hold 10."
    ]


def test_a_plain_cause_is_a_proof_under_the_further_rules():
    instances = [ruled_instance(seed, range(6)) for seed in range(1000)]
    blamed = [instance for instance in instances if plain_causes(instance, Arrays.of(instance))]
    assert len(blamed) > 100
    assert [instance.name for instance in blamed if optimum(instance) < math.inf] == []


def test_a_remedy_never_takes_a_limit_past_the_largest_number():
    instance = far_shop({"capacities": {"mm3": 1e14}, "count": 10**15}, latest=1e15).replace(max_distance=5)
    assert solve(instance, "exact").status == "infeasible"


@pytest.mark.parametrize("limit", ["max_distance", "max_duration"])
def test_a_detour_over_the_date_line_can_be_shorter_in_its_last_digits(limit):
    customers = [Customer("a", 180, 0, 0), Customer("b", -179.99999646541548, 0, 1)]
    free = Instance(
        customers,
        [VehicleType("van", 1, returns=False)],
        Customer("0", 179.99998681442122, 0),
        geographic=True,
    )
    length = free.distance("0", "a") + free.distance("a", "b")
    assert length * (1 + 1e-9) < free.distance("0", "b")
    assert solve(free.replace(**{limit: length}), "exact").status == "optimal"
