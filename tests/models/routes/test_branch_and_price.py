"""Pricing, cutting and branching, forced on instances whose routes would simply be enumerated."""

import math
import random
from functools import cache
from itertools import product

import numpy as np
import pytest
from brute_force import optimum
from builders import EXAMPLE, awkward_instance, proved, ruled_instance, scattered, small
from proof_styles import STYLES, tangled

from hvrpcr import Customer, VehicleType, check, generate, solve
from hvrpcr.models.routes import capacity_cuts, exact, separation
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.cutoff import cost_step
from hvrpcr.models.routes.exact import prove_by_routes
from hvrpcr.models.routes.kernels.columns import ENTRIES
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.node import Tactics
from hvrpcr.models.routes.node_solver import _PricingPace
from hvrpcr.models.routes.rows import Row
from hvrpcr.models.routes.tree import Tree
from hvrpcr.problem.arrays import Arrays, Tour, to_plan
from hvrpcr.problem.run import OutOfTime, Run
from hvrpcr.validation.diagnosis import plain_causes


def priced(instance, effort, tactics, run=None, threads=1):
    """With no starting plan, since an optimal one would hide a bound that is too high."""
    arrays, run = Arrays.of(instance), run or Run()
    if not len(arrays.usable):
        run.prove(math.inf)
        return run, None
    tree = Tree(
        arrays, run, tactics, LabellingPricer.of(arrays, run, effort, threads), Columns.of(arrays, ())
    )
    with run.phase(math.inf):
        tree.grow(threads)
    if run.tours:
        assert check(instance, to_plan(instance, run.tours)).cost == pytest.approx(run.cost)
        assert check(instance, to_plan(instance, run.tours)).feasible
    return run, tree


@pytest.mark.parametrize("seed", range(1000, 1240))
def test_pricing_matches_brute_force(seed):
    instance = awkward_instance(seed, range(1, 8))
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(160))
def test_pricing_matches_brute_force_under_any_rules(seed):
    instance = ruled_instance(seed)
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(300, 400))
def test_enumeration_matches_brute_force_under_any_rules(seed):
    instance, run = ruled_instance(seed), Run()
    prove_by_routes(Arrays.of(instance), run)
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(100))
def test_pricing_matches_plain_enumeration(seed):
    instance = tangled(seed)
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((proved(instance).proved_bound,) * 2, rel=1e-8)


def tangled_with_rules(seed):
    return tangled(seed) if seed % 3 == 0 else ruled_instance(seed, range(9, 12))


@cache
def enumerated(seed):
    run = Run()
    prove_by_routes(Arrays.of(tangled_with_rules(seed)), run)
    return run


def run_from_a_poor_plan(arrays, seed, run):
    """The optimal plan with one route rotated or on another type, or failing that no plan."""
    tours, options = enumerated(seed).feasible_tours, []
    for place, (vehicle_type, stops) in enumerate(tours):
        changed = [
            Tour(vehicle_type, (*stops[1:], stops[0])),
            *(Tour(other, stops) for other in arrays.usable.tolist()),
        ]
        options += [[*tours[:place], tour, *tours[place + 1 :]] for tour in changed]
    poorer = [plan for plan in options if arrays.allows(plan) and arrays.cost(plan) > enumerated(seed).cost]
    if poorer:
        run.offer(plan := min(poorer, key=arrays.cost), arrays.cost(plan))
    return run


@pytest.mark.parametrize("seed", range(60))
def test_pricing_improves_on_a_nearly_optimal_plan_under_any_rules(seed):
    """With such a plan the gap is small, so fixing removes nearly everything."""
    instance = tangled_with_rules(seed)
    run = run_from_a_poor_plan(Arrays.of(instance), seed, Run())
    priced(instance, *list(STYLES.values())[seed % len(STYLES)], run, threads=1 + seed % 2)
    assert (run.cost, run.bound) == pytest.approx((enumerated(seed).cost,) * 2, rel=1e-8)


@pytest.mark.parametrize("seed", range(60))
def test_huge_costs_that_can_be_avoided_do_not_blur_the_proof(seed):
    rng, instance = random.Random(seed), ruled_instance(seed, range(3, 7))
    huge, distances = 10.0 ** rng.choice([7, 9, 12, 15]), instance.distance_matrix().copy()
    closed = np.random.default_rng(seed).random(distances.shape) < 0.15
    dear = VehicleType("dear", 30, huge * rng.choice([0, 1, 1]), rng.choice([1, huge]))
    least = optimum(
        instance := instance.replace(
            distances=np.where(closed, huge, distances), vehicle_types=[*instance.vehicle_types, dear]
        )
    )
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert run.bound <= least * (1 + 1e-9) + 1e-12
    assert run.cost == pytest.approx(least, rel=2e-9, abs=1e-9)
    assert run.settled


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_a_proof_goes_on_after_any_number_of_pauses(seed, monkeypatch):
    monkeypatch.setattr(exact, "every_route", lambda *_: None)
    run = StoppedRun(0)
    proof = exact.Proof(Arrays.of(tangled(seed)), run)
    for turn in range(1, 200):
        run.looks = 2 * turn
        with run.phase(math.inf):
            proof.advance()
        assert (run.bound or 0) <= enumerated(seed).cost * (1 + 1e-9)
        if proof.finished:
            break
    assert (run.cost, run.bound) == pytest.approx((enumerated(seed).cost,) * 2, rel=1e-8)
    assert turn > 1
    assert not proof.promising()


@pytest.mark.parametrize(
    ("rounding", "fixed", "rate", "step"),
    [
        ("nearest", 0, 1, 1),
        ("nearest", 10, 4, 2),
        ("tenths", 0.25, 1, 0.05),
        ("none", 0, 1, 0),
        ("up", 0, 1 / 3, 0),
    ],
)
def test_the_step_between_costs(rounding, fixed, rate, step):
    instance = scattered(9).replace(vehicle_types=[VehicleType("van", 60, fixed, rate)], rounding=rounding)
    assert cost_step(Arrays.of(instance)) == step


@pytest.mark.parametrize("seed", range(40))
def test_whole_number_costs_lose_no_plan_that_is_one_cheaper(seed):
    types = [VehicleType("small", 40, seed % 3), VehicleType("large", 70, 9, count=1)]
    instance = scattered(6, seed)
    instance = instance.replace(vehicle_types=types, distances=instance.distance_matrix().round())
    least, run = optimum(instance), Run()
    run.cost = least + 1
    priced(instance, *list(STYLES.values())[seed % len(STYLES)], run)
    assert (run.cost, run.bound) == (least, least)


def test_weighted_capacity_cuts_hold_for_every_fleet_that_carries_the_load():
    capacities = np.array([3, 7, 10, 16])
    fleets = np.array(list(product(range(7), repeat=4)))
    for load, unit in product(range(1, 45), capacities):
        weights = capacity_cuts._rounded(capacities, load, unit)
        assert (fleets[fleets @ capacities >= load] @ weights).min() >= capacity_cuts._PARTS * math.ceil(
            load / unit
        )


def bulky_goods():
    """The type that carries most weight has least volume."""
    types = [
        VehicleType("flatbed", 14, 0, capacities={"volume": 3}),
        VehicleType("box", 13, 0, capacities={"volume": 13}),
    ]
    customers = [Customer(c.id, c.x, c.y, 1, loads={"volume": 1}) for c in scattered(7).customers]
    instance, run = scattered(7).replace(customers=customers, vehicle_types=types), Run()
    return instance, run


def test_capacity_cuts_take_each_measure_from_the_type_with_most_of_it():
    instance, run = bulky_goods()
    run.offer(singles := [Tour(0, (stop,)) for stop in range(1, 8)], Arrays.of(instance).cost(singles))
    priced(instance, *STYLES["edges first"], run)
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2)


def test_a_cut_that_the_best_plan_breaks_stops_the_proof(monkeypatch):
    instance, run = bulky_goods()
    run.offer(whole := [Tour(1, tuple(range(1, 8)))], Arrays.of(instance).cost(whole))
    false_cut = Row(ENTRIES, frozenset(range(1, 8)), lower=3, is_cut=True)
    monkeypatch.setattr(separation, "capacity_cuts", lambda *_: [false_cut])
    priced(instance, Effort(), Tactics(), run)
    assert run.bound <= optimum(instance)
    assert "failed a check on itself" in run.notes[0]


def test_those_instances_do_need_cuts_and_branches(monkeypatch):
    found = {}
    for name in ("capacity_cuts", "subset_row_cuts"):

        def spy(*arguments, name=name, real=getattr(separation, name), **options):  # noqa: B008
            rows = real(*arguments, **options)
            found[name] = found.get(name, 0) + len(rows)
            return rows

        monkeypatch.setattr(separation, name, spy)
    nodes = [priced(tangled(seed), *STYLES["cuts first"])[1].nodes for seed in range(1, 40, 4)]
    assert min(found["capacity_cuts"], found["subset_row_cuts"]) > 5
    assert max(nodes) > 5


class StoppedRun(Run):
    """Runs out of time at a chosen look at the clock."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def check_time(self):
        self.looks -= 1
        if self.looks < 0:
            raise OutOfTime


@pytest.mark.parametrize("seed", range(200, 260))
def test_a_run_stopped_anywhere_keeps_a_valid_bound(seed):
    instance = tangled(seed)
    least = proved(instance).proved_bound
    run, _ = priced(
        instance, *list(STYLES.values())[seed % len(STYLES)], StoppedRun(int(1.12 ** (seed - 200)))
    )
    assert run.cost >= least * (1 - 1e-9)
    assert all((point.lower_bound or 0) <= least * (1 + 1e-9) for point in run.convergence)
    assert (run.bound or 0) <= least * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(300, 320))
@pytest.mark.parametrize(
    "limits",
    [(Effort(steps=1500), Tactics()), (Effort(enumerated_paths=0), Tactics(most_open_bytes=4000))],
)
def test_running_out_of_room_costs_strength_and_not_truth(seed, limits):
    instance = tangled(seed)
    run, _ = priced(instance, *limits)
    least = proved(instance).proved_bound
    assert run.bound <= least * (1 + 1e-9) <= run.cost * (1 + 2e-9)
    assert run.settled or run.notes


def test_pricing_proves_the_papers_example():
    run, _ = priced(EXAMPLE.replace(min_load_rate=0.9, max_stops=4), Effort(), Tactics())
    assert (run.cost, run.bound) == pytest.approx((989.8134, 989.8134), abs=1e-4)


def test_exact_proves_thirty_customers():
    instance = generate(2, 30, min_load=0.8, max_stops=10)
    result = solve(instance, "exact", time_limit=200)
    assert result.status == "optimal"
    assert result.cost <= solve(instance, "search", iterations=20_000).cost * (1 + 1e-9)


def test_an_instance_too_large_to_price_still_gets_a_gap():
    instance = scattered(600, max_stops=10)
    result = solve(instance, iterations=20_000)
    assert not plain_causes(instance, Arrays.of(instance))
    assert (result.status, result.gap_to) == ("feasible", "bound")
    assert 0 < result.gap < 0.5


def test_loads_that_fit_only_by_rounding_are_priced_more_finely():
    instance = small(
        (4.4999, 4.5, 4.50011, 4.50001, 4.3, 4.69995),
        [VehicleType("van", 10, 5), VehicleType("dear", 9.5, 50)],
        min_load_rate=0.9,
    )
    run, _ = priced(instance, Effort(), Tactics())
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2)


def test_rounds_of_cuts_end_before_pricing_grows_too_slow():
    steep, gentle = _PricingPace(), _PricingPace()
    assert [steep.rounds_until(1.0, seconds) for seconds in (0.1, 0.3, 0.9)] == [2, 1, 0]
    assert [gentle.rounds_until(1.0, seconds) > 2 for seconds in (0.1, 0.11, 0.12)] == [False, True, True]
