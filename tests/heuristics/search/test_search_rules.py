import math
import random
from dataclasses import replace

import numpy as np
import pytest
from brute_force import optimum
from builders import proved, ruled_instance, scattered, small

from hvrpcr import Customer, Instance, Plan, Route, VehicleType, check, solve
from hvrpcr.heuristics.search import landscape
from hvrpcr.heuristics.search.annealer import Annealer
from hvrpcr.heuristics.search.landscape import Landscape
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.distances import ROUNDINGS
from hvrpcr.problem.run import Run


@pytest.mark.parametrize("seed", range(120))
def test_search_finds_the_optimum_under_any_mix_of_rules(seed):
    instance = ruled_instance(seed)
    result, least = proved(instance, "search"), optimum(instance)
    if math.isinf(least):
        assert result.status in ("unknown", "infeasible")
    else:
        assert result.status == "feasible"
        assert result.cost == pytest.approx(least, rel=1e-8, abs=1e-9)


def assert_agrees_with_the_checker(instance):
    arrays = Arrays.of(instance)
    worker = Annealer(Landscape(arrays), np.random.SeedSequence(0), Run())
    worker.restart(())
    for heat in np.geomspace(3, 0.01, 25):
        worker.step(heat, 60)
        tours = worker.current()
        result = check(instance, to_plan(instance, tours))
        assert result.feasible == (not worker.state.faults.any())
        if math.isfinite(arrays.cost(tours)):
            assert worker.current_cost == pytest.approx(result.cost, rel=1e-9, abs=1e-7)
    if math.isfinite(worker.best_cost):
        result = check(instance, to_plan(instance, worker.best()))
        assert result.feasible
        assert worker.best_cost == pytest.approx(result.cost, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("seed", range(60))
def test_incremental_verdicts_equal_the_checkers(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr(landscape, "LARGEST_MATRIX", 0)
    instance = ruled_instance(seed, range(6, 20))
    first, *others = instance.vehicle_types  # with an unlimited type, every customer gets on some route
    assert_agrees_with_the_checker(instance.replace(vehicle_types=[replace(first, count=None), *others]))


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_distances_without_a_matrix_are_the_true_ones(rounding, geographic, monkeypatch):
    monkeypatch.setattr(landscape, "LARGEST_MATRIX", 0)
    limit = 16_000 if geographic else 150
    assert_agrees_with_the_checker(
        scattered(15, rounding=rounding, geographic=geographic, max_distance=limit)
    )


def planted(seed, routes=5, stops=6):
    """Built round a hidden plan that uses every vehicle, with narrow windows and few other roads."""
    rng, size = random.Random(seed), routes * stops
    points = [(rng.uniform(-30, 30), rng.uniform(-30, 30)) for _ in range(size + 1)]
    order, roads, start = rng.sample(range(1, size + 1), size), set(), {}
    for first in range(0, size, stops):
        now, here = 0.0, 0
        for node in order[first : first + stops]:
            start[node] = now + math.dist(points[here], points[node])
            roads.add((here, node))
            now, here = start[node] + 5, node
        roads.add((here, 0))
    customers = [
        Customer(str(i), *points[i], 1, service_time=5, earliest=max(start[i] - 15, 0), latest=start[i] + 15)
        for i in range(1, size + 1)
    ]
    distances = [
        [math.dist(a, b) if (i, j) in roads or rng.random() < 0.5 else None for j, b in enumerate(points)]
        for i, a in enumerate(points)
    ]
    types = [
        VehicleType("van", stops + 1, 10, count=routes - 2),
        VehicleType("dear", stops + 1, 500, count=2, min_count=2),
    ]
    return Instance(customers, types, Customer("0", *points[0]), distances=distances, min_stops=stops - 1)


@pytest.mark.parametrize("seed", range(4))
def test_search_finds_a_plan_where_there_are_few(seed):
    assert solve(planted(seed), "search", iterations=40_000).feasible


def test_a_start_under_rules_is_kept_or_mended():
    instance = planted(0)
    good = solve(instance, "search", iterations=40_000)
    assert solve(instance, "search", iterations=1, start=good.plan).cost <= good.cost
    broken = Plan([Route("van", [customer.id for customer in instance.customers])])
    assert solve(instance, "search", iterations=40_000, start=broken).feasible


def test_a_breach_by_a_hair_is_still_mended():
    result = solve(small((0.2, 0.500000002), [VehicleType("van", 0.7, 100)]), "search")
    assert (result.status, len(result.routes)) == ("feasible", 2)
