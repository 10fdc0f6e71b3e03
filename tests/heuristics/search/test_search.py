import math

import numpy as np
import pytest
from brute_force import optimum
from builders import EXAMPLE, TABLE_7, awkward_instance, plan_of, proved, scattered

from hvrpcr import InputError, VehicleType, check, generate, solve
from hvrpcr.heuristics.search import landscape
from hvrpcr.heuristics.search.annealer import Annealer
from hvrpcr.heuristics.search.landscape import Landscape
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run
from hvrpcr.validation.diagnosis import plain_causes


@pytest.mark.parametrize("seed", range(500, 580))
def test_search_finds_the_optimum_of_tiny_instances_and_claims_no_proof(seed):
    instance = awkward_instance(seed, range(1, 8))
    result, least = proved(instance, "search"), optimum(instance)
    if math.isinf(least):
        assert result.status in ("unknown", "infeasible")
    else:
        assert (result.status, result.lower_bound) == ("feasible", None)
        assert result.cost == pytest.approx(least, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_incremental_costs_equal_recomputed_ones(seed, monkeypatch):
    instance = awkward_instance(seed, range(8, 40))
    arrays = Arrays.of(instance)
    if plain_causes(instance, arrays):
        instance = instance.replace(
            min_load_rate=0.5,
            max_stops=None,
            vehicle_types=[VehicleType("A", 12, 9, 1, 4), VehicleType("B", 25, 20, 1.5)],
        )
        arrays = Arrays.of(instance)
    if seed % 4 == 0:
        monkeypatch.setattr(landscape, "LARGEST_MATRIX", 0)
    worker = Annealer(Landscape(arrays), np.random.SeedSequence(seed), Run())
    worker.restart(())
    for heat in (3, 1, 0.3, 0.1, 0.01):
        worker.step(heat, 300)
        tours = worker.current()
        assert worker.current_cost == pytest.approx(arrays.cost(tours), rel=1e-9, abs=1e-7)
        assert sorted(stop for tour in tours for stop in tour.stops) == list(range(1, arrays.size + 1))
        assert max(len(tour.stops) for tour in tours) <= arrays.max_stops
        assert np.all(np.bincount([tour.type for tour in tours], minlength=len(arrays.count)) <= arrays.count)
    if math.isfinite(worker.best_cost):
        assert arrays.allows(worker.best())
        assert worker.best_cost == pytest.approx(arrays.cost(worker.best()), rel=1e-9, abs=1e-7)


@pytest.mark.parametrize(
    ("limits", "cost"),
    [
        ({}, 955.4642),
        ({"min_load_rate": 0.9, "max_stops": 4}, 989.8134),
        ({"min_load_rate": 0.97, "max_stops": 3}, 1065.4256),
    ],
)
def test_search_reaches_the_examples_optima(limits, cost):
    assert solve(EXAMPLE.replace(**limits), "search", iterations=60_000).cost == pytest.approx(cost, abs=1e-4)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_seed_and_an_iteration_limit_repeat_the_plan(threads):
    instance = generate(1, 40, min_load=0.8, max_stops=6)
    first, second = (solve(instance, "search", iterations=70_000, seed=3, threads=threads) for _ in range(2))
    assert (first.routes, first.iterations) == (second.routes, 70_000)
    costs = [point.cost for point in first.convergence]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(first.cost)


def test_seeds_differ():
    instance = scattered(60)
    assert len({solve(instance, "search", iterations=500, seed=seed).cost for seed in range(3)}) > 1


def test_a_feasible_start_is_never_lost():
    assert solve(EXAMPLE, "search", iterations=1, start=TABLE_7).cost == pytest.approx(
        check(EXAMPLE, TABLE_7).cost
    )


def test_a_broken_start_is_a_hint():
    result = solve(
        EXAMPLE.replace(max_stops=3), "search", iterations=5000, start=plan_of("A 1 2 3 4 5 1", "A 2")
    )
    assert result.feasible
    assert "only as a hint" in result.notes[0]


def test_a_start_for_another_instance_is_refused():
    with pytest.raises(InputError, match="visits 99"):
        solve(EXAMPLE, "search", start=plan_of("A 99"))


def test_thousands_of_customers_need_no_matrix_and_beat_split():
    instance = generate(1, 2500, min_load=0.8, max_stops=10)
    result = solve(instance, "search", iterations=150_000)
    assert result.feasible
    assert result.cost < (solve(instance, "split").cost or math.inf)


def test_auto_is_the_default_and_proves_the_example():
    result = solve("example")
    assert (result.method, result.status, result.cost) == (
        "auto",
        "optimal",
        pytest.approx(955.4642, abs=1e-4),
    )
