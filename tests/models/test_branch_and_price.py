"""Pricing, cutting and branching, forced on instances that would simply be listed."""

import math
import random

import numpy as np
import pytest
from brute_force import optimum
from builders import EXAMPLE, awkward_instance, proved, ruled_instance, scattered, small

from hvrpcr import Customer, VehicleType, check, generate, solve
from hvrpcr.models.routes import cuts
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.exact import prove_by_routes
from hvrpcr.models.routes.labelling import Effort, LabellingPricer
from hvrpcr.models.routes.node import Tactics
from hvrpcr.models.routes.tree import Tree
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.run import OutOfTime, Run
from hvrpcr.validation.diagnosis import plain_causes

STYLES = {
    "branching only": (
        Effort(neighbourhood=2, enumerated_paths=0),
        Tactics(subset_rows=False, capacity_cuts=False),
    ),
    "cuts first": (
        Effort(neighbourhood=3, enumerated_paths=0),
        Tactics(least_progress=0, early_branch_lift=9),
    ),
    "short lists": (Effort(neighbourhood=1, enumerated_paths=150, enumerated_routes=60), Tactics()),
    "as shipped": (Effort(), Tactics()),
}


def priced(instance, effort, tactics, run=None):
    """With no starting plan, since an optimal one would hide a bound that is too high."""
    arrays, run = Arrays.of(instance), run or Run()
    if not len(arrays.usable):
        run.prove(math.inf)
        return run, None
    tree = Tree(arrays, run, tactics, LabellingPricer.of(arrays, run, effort), Columns.of(arrays, ()))
    with run.phase(math.inf):
        tree.grow()
    if run.tours:
        assert check(instance, to_plan(instance, run.tours)).cost == pytest.approx(run.cost)
        assert check(instance, to_plan(instance, run.tours)).feasible
    return run, tree


def tangled(seed):
    """Large enough to have fractional relaxations."""
    rng = random.Random(seed)
    size = rng.randint(9, 12)
    limits = {"min_load_rate": rng.choice([0, 0, 0.7, 0.9]), "max_stops": rng.choice([None, 3, 4, 6])}
    instance = scattered(size, seed, **limits)
    count = rng.choice([None, None, 2, 3])
    kinds = [
        VehicleType(name, capacity, rng.choice([0, capacity]), rng.uniform(1, 1.3), count)
        for name, capacity in (("A", 35), ("B", 50), ("C", 75))
    ]
    instance = instance.replace(vehicle_types=kinds[rng.choice([0, 0, 1, 2]) :])
    if rng.random() < 0.3:
        instance = instance.replace(
            distances=instance.distance_matrix()
            * np.random.default_rng(seed).uniform(0.3, 2, (size + 1, size + 1))
        )
    if rng.random() < 0.25:
        instance = instance.replace(
            customers=[Customer(c.id, c.x, c.y, c.demand + rng.random() / 3) for c in instance.customers]
        )
    return instance


@pytest.mark.parametrize("seed", range(1000, 1240))
def test_pricing_matches_brute_force(seed):
    instance = awkward_instance(seed, range(1, 8))
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(240))
def test_pricing_matches_brute_force_under_any_rules(seed):
    instance = ruled_instance(seed)
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(300, 450))
def test_enumeration_matches_brute_force_under_any_rules(seed):
    instance, run = ruled_instance(seed), Run()
    prove_by_routes(Arrays.of(instance), run)
    assert (run.cost, run.bound) == pytest.approx((optimum(instance),) * 2, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(100))
def test_pricing_matches_plain_enumeration(seed):
    instance = tangled(seed)
    run, _ = priced(instance, *list(STYLES.values())[seed % len(STYLES)])
    assert (run.cost, run.bound) == pytest.approx((proved(instance).proved_bound,) * 2, rel=1e-8)


def test_those_instances_do_need_cuts_and_branches(monkeypatch):
    found = {}
    for name in ("capacity_cuts", "subset_row_cuts"):

        def spy(*arguments, name=name, real=getattr(cuts, name), **options):  # noqa: B008
            rows = real(*arguments, **options)
            found[name] = found.get(name, 0) + len(rows)
            return rows

        monkeypatch.setattr(cuts, name, spy)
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
