"""The exact methods against a brute force, and what they may claim when stopped."""

import math
import random

import pytest
from brute_force import optimum
from builders import EXAMPLE, assert_proves, awkward_instance, plan_of, proved, scattered, small

from hvrpcr import VehicleType, solve
from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.models.milp.lazy import LazySolver
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


@pytest.mark.parametrize("seed", range(150))
def test_exact_matches_brute_force(seed):
    instance = awkward_instance(seed)
    assert_proves(instance, proved(instance, "exact"), optimum(instance))


@pytest.mark.parametrize("seed", range(60))
def test_strengthened_milp_matches_brute_force(seed):
    instance = awkward_instance(seed, range(7))
    assert_proves(instance, proved(instance, "milp"), optimum(instance))


@pytest.mark.parametrize("seed", range(40))
def test_plain_milp_matches_brute_force(seed):
    instance = awkward_instance(seed, range(5))
    assert_proves(instance, proved(instance, "milp", plain=True), optimum(instance))


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", range(100, 130))
def test_milp_needs_neither_a_start_nor_the_diagnosis(seed, plain):
    instance, run = awkward_instance(seed, range(1, 5 if plain else 7)), Run()
    LazySolver(Formulation(Arrays.of(instance), plain=plain, coarse=True), run, instance).solve()
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(200, 230))
def test_more_freedom_never_raises_the_optimum(seed):
    instance, rng = awkward_instance(seed, range(5, 10)), random.Random(seed)
    extra = VehicleType(
        "extra", rng.randint(5, 30), rng.randint(0, 40), rng.uniform(0.5, 2), rng.choice([1, None])
    )
    looser = [
        instance.replace(vehicle_types=[*instance.vehicle_types, extra]),
        instance.replace(min_load_rate=instance.min_load_rate / 2),
        instance.replace(max_load_rate=instance.max_load_rate + 0.1),
        instance.replace(max_stops=instance.max_stops and instance.max_stops + 1),
    ]
    least = proved(instance).proved_bound
    assert all(proved(other).proved_bound <= least * (1 + 1e-8) for other in looser)


@pytest.mark.parametrize(
    "options", [{"method": "exact"}, {"method": "milp"}, {"method": "milp", "plain": True}]
)
@pytest.mark.parametrize(
    ("demands", "capacity", "vehicles"),
    [
        ((0.1, 0.2), 0.3, 1),
        ((0.5, 0.5000005), 1, 2),
        ((0.5, 0.50000001), 1, 2),
        ((1 / 3, 2 / 3), 1, 1),
        ((5e11, 5e11 + 2e3), 1e12, 2),
    ],
)
def test_loads_at_the_edge_of_the_capacity(options, demands, capacity, vehicles):
    result = solve(small(demands, [VehicleType("van", capacity, 100)]), **options)
    assert (result.status, result.vehicles) == ("optimal", vehicles)


@pytest.mark.parametrize("method", ["exact", "milp"])
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_unit_of_cost_does_not_matter(method, scale):
    types = [
        VehicleType(vehicle_type.name, vehicle_type.capacity, vehicle_type.fixed_cost * scale, scale)
        for vehicle_type in EXAMPLE.vehicle_types
    ]
    result = solve(EXAMPLE.first(6).replace(vehicle_types=types), method)
    assert (result.status, result.cost / scale) == ("optimal", pytest.approx(optimum(EXAMPLE.first(6))))


@pytest.mark.parametrize("method", ["exact", "milp"])
@pytest.mark.parametrize("seed", range(5))
def test_huge_distances_for_closed_roads(method, seed):
    rng = random.Random(seed)
    distances = [
        [rng.choice([1e9, rng.uniform(1, 30), rng.uniform(1, 30)]) for _ in range(7)] for _ in range(7)
    ]
    instance = EXAMPLE.first(6).replace(distances=distances)
    assert_proves(instance, solve(instance, method), optimum(instance))


def test_a_vehicle_bound_from_total_demand_would_lose_the_optimum():
    instance = small((6, 6, 6), [VehicleType("van", 10, 1)])
    assert solve(instance, "milp", plain=True).vehicles == 3


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seconds", [0.05, 1.5])
def test_a_stopped_milp_keeps_a_valid_bound(plain, seconds):
    result = solve(EXAMPLE.first(15), "milp", plain=plain, time_limit=seconds)
    assert result.status in ("feasible", "unknown")
    assert (result.lower_bound or 0) <= 727.5857 <= (result.cost or math.inf) + 1e-4


def test_milp_records_its_rounds():
    rounds = solve(EXAMPLE.first(8), "milp").rounds
    assert rounds[0].phase == "lp"
    assert rounds[0].subtours
    assert all(name.startswith("eq7_") for name in rounds[0].cuts)
    assert [entry.bound for entry in rounds] == sorted(entry.bound for entry in rounds)
    assert rounds[-1].bound == pytest.approx(414.0177, abs=1e-4)


@pytest.mark.parametrize("seed", range(300, 450))
def test_the_simple_bound_is_valid(seed):
    instance = awkward_instance(seed, range(1, 7))
    assert simple_bound(Arrays.of(instance)).value <= optimum(instance) + 1e-9


def test_the_simple_bound_needs_no_matrix():
    instance = scattered(3000, max_stops=10)
    arrays = Arrays.of(instance)
    assert 0.5 < simple_bound(arrays).value / solve(instance, "sweep").cost < 1
    assert "distance" not in vars(arrays)


@pytest.mark.parametrize("options", [{"method": "exact"}, {"method": "milp", "plain": True}])
@pytest.mark.parametrize("closed", [1e11, 1e15])
@pytest.mark.parametrize("seed", range(4))
def test_a_start_along_a_closed_road_does_not_blur_the_bound(options, closed, seed):
    rng = random.Random(seed)
    distances = [[rng.uniform(1, 30) for _ in range(5)] for _ in range(5)]
    distances[1][2] = closed
    instance = small(types=[VehicleType("van", 10, 5, count=2)], distances=distances)
    result = solve(instance, start=plan_of("van 1 2 3 4"), **options)
    assert_proves(instance, result, optimum(instance))
