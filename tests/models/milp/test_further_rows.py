"""The MILP under the rules beyond the paper."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import assert_proves, plan_of, proved, random_plan, ruled_instance, small

from hvrpcr import Customer, Instance, Model, VehicleType, check
from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.models.milp.lazy import LazySolver
from hvrpcr.models.milp.substitution import failing_rows
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_rows_and_the_checker_agree(first):
    verdicts = Counter()
    for seed in range(first, first + 100):
        instance, rng = ruled_instance(seed, range(1, 5)), random.Random(seed)
        for plan in (random_plan(instance, rng), random_plan(instance, rng)):
            result = check(instance, plan)
            assert result.feasible == (not failing_rows(instance, plan)), seed
            verdicts[result.feasible] += 1
    assert min(verdicts.values()) > 15


@pytest.mark.parametrize("coarse", [False, True])
@pytest.mark.parametrize("plain", [False, True])
def test_the_rows_alone_have_the_optimum(plain, coarse):
    for seed in range(35):
        instance, run = ruled_instance(seed, range(1, 4 if plain else 6)), Run()
        LazySolver(Formulation(Arrays.of(instance), plain=plain, coarse=coarse), run, instance).solve()
        assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9), seed


@pytest.mark.parametrize("seed", range(100, 125))
def test_milp_matches_the_brute_force(seed):
    instance = ruled_instance(seed, range(6))
    assert_proves(instance, proved(instance, "milp"), optimum(instance))


def test_times_in_seconds_since_1970_lose_no_plan():
    noon = 1.8e9
    customers = [
        Customer("a", 600, 0, 1, earliest=noon + 2000, latest=noon + 2000),
        Customer("b", 0, 800, 1, latest=noon + 1000),
    ]
    instance = Instance(customers, [VehicleType("van", 5, 100)], Customer("0", 0, 0, earliest=noon))
    solution = Model(instance).solve()
    assert (solution.objective, solution.result.routes[0].customers) == (2500, ("b", "a"))


def test_a_model_names_each_types_own_depot():
    types = [VehicleType("van", 10, depot="east")]
    model = Model(small((1,), types, depots=[Customer("east", 3, 0)]))
    assert set(model.solve().arcs) == {("east", "1", "van", 1), ("1", "east", "van", 1)}


def test_the_checker_finds_what_omitted_time_rows_let_through():
    instance = small((1, 1, 1))
    instance = instance.replace(customers=[replace(c, service_time=5, latest=4) for c in instance.customers])
    assert Model(instance).solve().result.vehicles == 3
    assert {broken.kind for broken in Model(instance, omit=["time"]).solve().result.violations} == {"late"}
    assert [row.name for row in failing_rows(instance, plan_of("van 1 2", "van 3"))] == ["rule_latest_2"]


EPOCH = 1.7e9


@pytest.mark.parametrize("options", [{"method": "exact"}, {"method": "milp", "plain": True}])
def test_a_duration_that_just_fits_is_not_lost_to_a_coarse_clock(options):
    customers = [Customer(name, 0, 0, 1, service_time=30.7) for name in "abc"]
    types = [VehicleType("van", 10, 100, count=1, earliest=EPOCH)]
    assert_proves(
        instance := Instance(customers, types, Customer("0", 0, 0), max_duration=92.1),
        proved(instance, **options),
        100,
    )
    assert failing_rows(instance.replace(max_duration=92), plan_of("van a b c"))


@pytest.mark.parametrize("shift", [{"earliest": EPOCH}, {}])
def test_unrounded_rows_hold_far_from_the_clocks_origin(shift):
    customers = [
        Customer(name, x, 0, 1, earliest=EPOCH + 600, latest=EPOCH + 900)
        for name, x in (("a", 600), ("b", -600))
    ]
    instance = Instance(customers, [VehicleType("van", 10, 100, **shift)], Customer("0", 0, 0))
    assert Model(instance, omit=["min_count"]).solve().objective == pytest.approx(2600)


@pytest.mark.parametrize("closed", [1e9, 1e15])
def test_unrounded_rows_hold_beside_a_huge_travel_time(closed):
    customers = [Customer("a", 1, 0, 1), Customer("b", 2, 0, 1, latest=20), Customer("c", 3, 0, 1, latest=20)]
    times = [[0, 5, 15, 15], [5, 0, 10, closed], [15, 10, 0, 30], [15, closed, 30, 0]]
    instance = Instance(customers, [VehicleType("van", 10, 100)], Customer("0", 0, 0), durations=times)
    assert Model(instance, omit=["min_count"]).solve().objective == pytest.approx(optimum(instance))
