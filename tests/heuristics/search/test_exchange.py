"""The exchanges alone, with no ruin to hide a fault in them."""

from dataclasses import replace

import numpy as np
import pytest
from builders import awkward_instance, scattered

from hvrpcr import Customer, Instance, VehicleType
from hvrpcr.heuristics.search import annealer
from hvrpcr.heuristics.search.annealer import Annealer
from hvrpcr.heuristics.search.landscape import Landscape
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.run import Run


@pytest.fixture(autouse=True)
def only_exchanges(monkeypatch):
    monkeypatch.setattr(annealer, "_MOVES", annealer._MOVES._replace(exchange=1.0))
    monkeypatch.setattr(annealer, "_MOVES_WITH_RULES", annealer._MOVES_WITH_RULES._replace(exchange=1.0))


def started(instance, tours, seed=0):
    arrays = Arrays.of(instance)
    worker = Annealer(Landscape(arrays), np.random.SeedSequence(seed), Run())
    worker.restart(tours)
    return arrays, worker


@pytest.mark.parametrize("seed", range(30))
def test_a_cold_exchange_never_raises_the_cost(seed):
    """Routes are long and short, and distances may be one-way."""
    base = awkward_instance(seed, range(30, 70))
    total = sum(customer.demand for customer in base.customers) + 1
    types = [VehicleType("A", total, 3, 1.0, count=2), VehicleType("B", total, 5, 1.7)]
    instance = base.replace(
        vehicle_types=types, min_load_rate=0, max_load_rate=1, max_stops=[None, 25, 8][seed % 3]
    )
    size = len(instance.customers)
    length = min(instance.max_stops or size, size // 2)
    tours = [
        Tour(1, tuple(range(first, min(first + length, size + 1)))) for first in range(1, size + 1, length)
    ]
    arrays, worker = started(instance, tours, seed)
    costs = [arrays.cost(tours)]
    for _ in range(12):
        worker.step(0, 10)
        assert arrays.allows(worker.current())
        costs.append(arrays.cost(worker.current()))
        assert worker.current_cost == pytest.approx(costs[-1], rel=1e-9, abs=1e-7)
    assert np.all(np.diff(costs) <= 1e-7)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize("seed", range(12))
def test_under_further_rules_exchanges_shorten_a_plan_and_keep_it_feasible(seed):
    """The first plan serves the customers in the order of their numbers, and each window is around that visit."""
    base, rng = scattered(40, seed), np.random.default_rng(seed)
    van = VehicleType(
        "van", 1000, 0, returns=seed % 3 > 0, speed=1.5, max_duration=900, depot="yard" if seed % 2 else None
    )
    windows = [
        (50 * (n % 8), 50 * (n % 8) + rng.uniform(150, 300)) if seed < 8 else (None, None) for n in range(40)
    ]
    customers = [
        replace(one, earliest=earliest, latest=latest, service_time=2)
        for one, (earliest, latest) in zip(base.customers, windows, strict=True)
    ]
    instance = base.replace(customers=customers, vehicle_types=[van], depots=[Customer("yard", 5, 5)])
    tours = [Tour(0, tuple(range(first, first + 8))) for first in range(1, 41, 8)]
    arrays, worker = started(instance, tours, seed)
    assert arrays.allows(tours)
    for _ in range(12):
        worker.step(0, 20)
        assert worker.current_cost == pytest.approx(arrays.cost(worker.current()), rel=1e-9)
    assert arrays.allows(worker.best())
    assert worker.best_cost == pytest.approx(arrays.cost(worker.best()), rel=1e-9)
    assert worker.best_cost < 0.8 * arrays.cost(tours)


def test_a_reward_for_routes_is_no_part_of_the_best_cost():
    arrays, worker = started(scattered(20), [])
    worker.step(0.5, 50, reward=15)
    assert worker.best_cost == pytest.approx(arrays.cost(worker.best()), rel=1e-9)


def test_full_routes_trade_one_customer_for_two():
    places = [(10, 0, 5), (10, 1, 3), (-10, 2, 2), (-10, 0, 8), (10, 2, 1), (10, 3, 1)]
    customers = [Customer(f"c{number}", *place) for number, place in enumerate(places)]
    instance = Instance(customers, [VehicleType("van", 10, 0, count=2)], Customer("depot", 0, 0))
    _, worker = started(instance, [Tour(0, (1, 2, 3)), Tour(0, (4, 5, 6))])
    worker.step(0, 20)
    assert {frozenset(tour.stops) for tour in worker.best()} == {frozenset({1, 2, 5, 6}), frozenset({3, 4})}


def test_one_long_route_is_untangled():
    angles = np.linspace(0, 2 * np.pi, 41)[:-1]
    depot, *customers = (Customer(f"c{n}", np.cos(a), np.sin(a), int(n > 0)) for n, a in enumerate(angles))
    instance = scattered(3).replace(
        customers=customers, depot=depot, vehicle_types=[VehicleType("van", 99, 0)]
    )
    _, worker = started(instance, [Tour(0, (*range(1, 6), *range(35, 5, -1), *range(36, 40)))])
    worker.step(0, 400)
    assert worker.best_cost == pytest.approx(80 * np.sin(np.pi / 40))
