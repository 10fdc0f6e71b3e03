"""Costs of very different sizes."""

import math
import random

import pytest
from brute_force import optimum
from builders import EXAMPLE, plan_of, proved, random_plan, small

from hvrpcr import Model, Plan, Route, VehicleType, check, solve
from hvrpcr.problem.cost_scale import CostScale


def mixed_magnitudes(seed):
    """Huge fixed costs and closed roads, which may or may not share a unit."""
    rng = random.Random(seed)
    huge = rng.choice([1e7, 1e9, 999999999, 1e12, 1e14])
    types = [
        VehicleType(
            name,
            rng.choice([6, 10]),
            rng.choice([0, 25, 3000, huge, 2 * huge, huge + 50, huge * rng.uniform(1, 2)]),
            rng.choice([1, 1, 0.5, 1.1, rng.uniform(0.5, 2)]),
        )
        for name in "AB"[: rng.randint(1, 2)]
    ]
    closed = rng.choice([0, 0.3, 0.6])
    distances = [[huge if rng.random() < closed else rng.randint(1, 99) for _ in range(6)] for _ in range(6)]
    return small([rng.randint(0, 5) for _ in range(5)], types, distances=distances)


def noise(cost):
    return max(0.01, 16 * math.ulp(cost))


def test_scaled_costs_restore_to_the_true_ones():
    scaled = 0
    for seed in range(200):
        instance = mixed_magnitudes(seed)
        scale, plan = CostScale.of(instance), random_plan(instance, random.Random(seed))
        true = check(instance, plan).cost
        assert scale.restored(check(scale.instance, plan).cost) == pytest.approx(true, abs=noise(true), rel=0)
        scaled += scale.unit > 0
    assert scaled > 80


def test_ordinary_costs_are_left_alone():
    assert CostScale.of(EXAMPLE).instance is EXAMPLE


@pytest.mark.parametrize("method", ["exact", "milp"])
def test_no_claim_is_false_at_any_magnitude(method):
    optimal = 0
    for seed in range(40):
        instance = mixed_magnitudes(seed)
        least, result = optimum(instance), proved(instance, method)
        assert result.feasible
        assert result.lower_bound <= least + noise(least), seed
        assert result.status != "optimal" or result.cost <= least + noise(least), seed
        optimal += result.status == "optimal"
    assert optimal >= 25


def test_a_model_claims_nothing_false_at_any_magnitude():
    statuses = set()
    for seed in range(25):
        instance = mixed_magnitudes(seed)
        least, solution = optimum(instance), Model(instance, plain=False).solve()
        assert solution.bound <= least + noise(least), seed
        assert solution.status != "optimal" or solution.objective <= least + noise(least), seed
        statuses.add(solution.status)
    assert statuses == {"optimal", "feasible"}


def test_a_huge_fixed_cost_puts_vehicles_first_and_distance_second():
    def fleet(fixed_cost):
        return EXAMPLE.first(12).replace(vehicle_types=[VehicleType("van", 60, fixed_cost)])

    huge, ample = solve(fleet(1e12), "exact"), solve(fleet(1e4), "exact")
    assert (huge.status, huge.vehicles) == ("optimal", ample.vehicles)
    assert huge.cost % 1e12 == pytest.approx(ample.cost % 1e4, abs=0.01)
    assert huge.convergence[-1].cost == pytest.approx(huge.cost)


def test_a_detour_does_not_hide_behind_a_huge_fixed_cost():
    result = check(small(types=[VehicleType("van", 10, 1e12)]), plan_of("van 3 1 4 2"), gap=True)
    assert (result.status, result.cost - result.lower_bound) == ("feasible", 4)


@pytest.mark.parametrize("method", ["exact", "milp"])
def test_a_load_within_rounding_error_of_the_tolerance_gives_a_plan_that_passes(method):
    instance = small((0.2, 0.500000001), [VehicleType("van", 1, 100)], max_load_rate=0.7)
    assert solve(instance, method).feasible


def test_a_detour_does_not_hide_behind_two_sizes_of_huge_cost():
    instance = small(
        (1, 1, 1, 1, 9), [VehicleType("big", 9, 1e12, count=1), VehicleType("van", 4, 1e7, count=1)]
    )
    assert check(instance, plan_of("van 3 1 4 2", "big 5"), gap=True).status == "feasible"


def test_one_small_cost_among_large_ones_does_not_cost_the_proof():
    metres = [[0, 3e4, 4e4], [3e4, 0, 9e4], [4e4, 9e4, 0]]
    assert solve(small((1, 1), [VehicleType("van", 10, 1)], distances=metres), "exact").status == "optimal"


def test_no_bound_along_the_way_is_blurred():
    instance, heard = (
        small((5, 5, 5), [VehicleType("a", 10, 1e12 * math.pi), VehicleType("b", 5, 1e12 * math.e)]),
        [],
    )
    result = solve(instance, "exact", progress=heard.append)
    bounds = [point.lower_bound for point in (*heard, *result.convergence) if not isinstance(point, str)]
    assert result.status == "feasible"
    assert max(filter(None, bounds)) < optimum(instance)


@pytest.mark.parametrize("order", ["123", "231", "312"])
def test_a_spare_type_with_a_huge_cost_does_not_blur_the_choice_of_types(order):
    types = [*(VehicleType(f"v{rate}", 1, 0, rate, 1) for rate in (1, 2, 3)), VehicleType("hire", 1, 1e15)]
    assert check(small((1, 1, 1), types), Plan([Route(None, [stop]) for stop in order])).cost == 20
