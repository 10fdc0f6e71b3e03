"""One pricing, one fixing and one enumeration at arbitrary duals, against every order of every set."""

import random
from dataclasses import replace
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest
from builders import EXAMPLE, awkward_instance, ruled_instance

from hvrpcr import Customer, Instance, VehicleType, solve
from hvrpcr.models.routes import exact, labeller
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.exact import prove_by_routes
from hvrpcr.models.routes.generation import ColumnGeneration
from hvrpcr.models.routes.kernels.columns import ENTRIES, SUBSET
from hvrpcr.models.routes.neighbourhoods import Neighbourhoods
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.pricing import Pool, Refuted
from hvrpcr.models.routes.rows import Row, RowTable
from hvrpcr.problem.arrays import Arrays, to_tours
from hvrpcr.problem.run import Run


@cache
def every_order(size):
    customers = range(1, size + 1)
    orders = [order for count in customers for order in permutations(customers, count)]
    return np.array([order + (0,) * (size + 1 - len(order)) for order in orders], dtype=np.int16)


def waiting_instance(seed):
    """Narrow windows and a short shift, so that the departure decides whether a route is too long."""
    rng = random.Random(seed)
    customers = [
        Customer(
            f"c{number}",
            rng.randint(-9, 9),
            rng.randint(-9, 9),
            rng.randint(0, 3),
            service_time=rng.choice([0, 2]),
            earliest=(opens := rng.randint(0, 70)),
            latest=rng.choice([None, opens + 12, opens + 30]),
        )
        for number in range(7)
    ]
    vehicle_type = VehicleType("van", 14, 5, max_duration=rng.randint(35, 70), returns=rng.random() < 0.7)
    return Instance(customers, [vehicle_type], Customer("depot", 0, 0, latest=rng.choice([None, 25, 110])))


def example(seed):
    makers = (
        lambda: ruled_instance(seed, [6, 7]),
        lambda: awkward_instance(seed, [7]),
        lambda: waiting_instance(seed),
    )
    return Arrays.of(makers[seed % 4 % 3]())


def true_routes(arrays):
    parts = [
        Columns.priced(arrays, every_order(arrays.size), vehicle_type)
        for vehicle_type in arrays.usable.tolist()
    ]
    return Columns.joined([Columns.of(arrays, ()), *(part[part.fit(arrays)] for part in parts)])


def random_prices(arrays, seed):
    """Up to 100 subset rows, so that their bits span several words."""
    rng, customers = random.Random(seed), range(1, arrays.size + 1)

    def some(count):
        return frozenset(rng.sample(customers, count))

    subsets = [
        Row(SUBSET, some(2 * pairs + 1), upper=pairs, memory=some(rng.randint(0, 6)))
        for pairs in rng.choices([1, 1, 2], k=rng.choice([0, 4, 100]))
    ]
    weights = tuple(rng.randint(0, 3) for _ in arrays.count)
    entries = [Row(ENTRIES, some(3), lower=1), Row(ENTRIES, some(2), lower=1, weights=weights)]
    duals = [rng.uniform(0, 45) for _ in customers] + [-rng.uniform(0, 40 / len(subsets)) for _ in subsets]
    return RowTable(arrays, subsets + entries).prices(
        np.array([*duals, rng.uniform(0, 9), rng.uniform(0, 9)])
    )


def unrelaxed(pricer):
    networks = {
        vehicle_type: network.carrying(part.name for part in network.resources)
        for vehicle_type, network in pricer.networks.items()
    }
    return LabellingPricer(pricer.shared, networks, pricer.neighbourhoods)


@pytest.mark.parametrize("seed", range(120))
def test_pricing_finds_the_cheapest_route_and_relaxing_only_lowers_it(seed):
    arrays, run = example(seed), Run()
    routes, prices, least = true_routes(arrays), random_prices(arrays, seed), np.zeros(len(arrays.count))
    np.minimum.at(least, routes.type, prices.reduced_costs(routes, run))
    relaxed = LabellingPricer.of(arrays, run, Effort(neighbourhood=1 + seed % 3))
    assert np.all(relaxed.price(prices, arrays.usable, relaxed.exact_effort).lowest <= least + 1e-9)
    strict = unrelaxed(LabellingPricer.of(arrays, run, Effort()))
    strict = LabellingPricer(strict.shared, strict.networks, everyone_remembered(arrays.size))
    for _ in range(3):  # the midpoint moves
        found = strict.price(prices, arrays.usable, strict.exact_effort)
        assert found.lowest == pytest.approx(least)
        assert found.columns.fit(arrays).all()
        assert prices.reduced_costs(found.columns, run).min(initial=0) == pytest.approx(least.min(), abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_no_cheapest_walk_is_lost_where_light_customers_leave_the_labels_out_of_order(seed):
    """Several light customers fit in one bucket. With no memory, a recursion over loads gives every label's rival."""
    rng, size, capacity = np.random.default_rng(seed), 25, 600
    demands = np.where(np.arange(size) < 8, rng.integers(1, 5, size), rng.integers(25, 90, size)).tolist()
    customers = [Customer(f"c{n}", *rng.uniform(0, 99, 2), demand) for n, demand in enumerate(demands)]
    arrays = Arrays.of(Instance(customers, [VehicleType("van", capacity, 0)], Customer("depot", 0, 0)))
    duals = np.append(0, rng.uniform(0.8, 1.2, size) * demands)
    pricer = LabellingPricer.of(arrays, Run(), Effort(neighbourhood=1))
    pricer = replace(pricer, networks={0: replace(pricer.networks[0], carried=1)})
    assert pricer.networks[0].resources[0].name == "load"
    pricer.price(RowTable(arrays, ()).prices(duals[1:]), arrays.usable, pricer.exact_effort)

    arcs = arrays.distance - (duals[:, None] + duals) / 2 + np.diag(np.full(size + 1, np.inf))
    least = np.full((capacity // 2, size + 1), np.inf)  # [load, node] of a walk with at most that load
    least[:, 0], labels = 0, pricer.shared.labeller.back
    for load, node in product(range(capacity // 2), range(1, size + 1)):
        if load >= (demand := arrays.demand[node]):
            least[load, node] = (least[load - demand] + arcs[:, node]).min()
            own = slice(node * labels.capacity, labels.end[node])
            light_enough = labels.used[own] + demand / 2 <= load
            assert abs(labels.cost[own][light_enough].min() - least[load, node]) < 1e-9


def everyone_remembered(size):
    return Neighbourhoods.nearest(np.where(np.eye(size + 1), np.inf, 1), size)


@pytest.mark.parametrize("seed", range(200, 300))
def test_fixing_and_enumeration_keep_every_route_within_the_gap(seed):
    arrays, run = example(seed), Run()
    routes, prices = true_routes(arrays), random_prices(arrays, seed)
    reduced = prices.reduced_costs(routes, run)
    gap = float(np.quantile(reduced, 0.05)) + 1e-7 if len(routes) else 1.0
    wanted = routes[reduced < gap]
    fixing = LabellingPricer.of(arrays, run, Effort(neighbourhood=2 + seed % 5, enumerated_paths=0))
    fixed = fixing.after_fixing(prices, arrays.usable, gap)
    assert fixed.admits(wanted).all()
    assert (
        fixed.price(prices, arrays.usable, fixed.exact_effort).lowest.min() <= reduced.min(initial=0) + 1e-7
    )

    pool = LabellingPricer.of(arrays, run, Effort(neighbourhood=2 + seed % 5)).after_fixing(
        prices, arrays.usable, gap
    )
    assert isinstance(pool, Pool)
    assert pool.columns.fit(arrays).all()
    found, unlimited = (
        cheapest_by_set(pool.columns),
        cheapest_by_set(routes[arrays.count[routes.type] == arrays.size]),
    )
    for (vehicle_type, stops), cost in cheapest_by_set(wanted).items():
        rival = min(unlimited.get((other, stops), np.inf) for other in range(4) if other != vehicle_type)
        assert found.get((vehicle_type, stops), np.inf) <= cost + 1e-9 or rival < cost


def cheapest_by_set(columns):
    dearest_first = columns[np.argsort(-columns.cost)]
    pairs = zip(dearest_first.tours(), dearest_first.cost.tolist(), strict=True)
    return {(vehicle_type, frozenset(stops)): cost for (vehicle_type, stops), cost in pairs}


def test_labels_get_more_room_when_they_need_it(monkeypatch):
    arrays = Arrays.of(EXAMPLE)
    prices = RowTable(arrays, ()).prices(np.linspace(30, 70, arrays.size))

    def least():
        pricer = LabellingPricer.of(arrays, Run(), Effort())
        lowest = pricer.price(prices, arrays.usable, pricer.exact_effort).lowest
        return lowest.tolist(), pricer.shared.labeller.back.capacity

    expected, _ = least()
    monkeypatch.setattr(labeller, "_FIRST_CAPACITY", 32)
    found, capacity = least()
    assert found == expected
    assert capacity > 32


def run_with_best_plan(instance):
    run, arrays = Run(), Arrays.of(instance)
    tours = to_tours(instance, solve(instance, "search", iterations=3000).plan)
    run.offer(tours, arrays.cost(tours))
    return run, arrays


def test_a_pricing_that_loses_routes_is_caught_and_claims_nothing(monkeypatch):
    run, arrays = run_with_best_plan(EXAMPLE)
    nothing = np.zeros((0, 1), np.int16), np.zeros(0)
    monkeypatch.setattr(labeller.Labeller, "cheapest_routes", lambda *_: nothing)
    monkeypatch.setattr(exact, "every_route", lambda *_: None)
    monkeypatch.setattr(
        ColumnGeneration,
        "_price_quickly",
        lambda _, pricer, prices, types, *__: pricer.price(prices, types, pricer.exact_effort),
    )
    prove_by_routes(arrays, run, guess=np.full(arrays.size, 100.0))
    assert run.bound == 0
    assert "failed a check on itself" in run.notes[0]


def test_a_fixing_that_loses_routes_is_caught(monkeypatch):
    run, arrays = run_with_best_plan(EXAMPLE)
    monkeypatch.setattr(labeller.Labeller, "latest_arrivals", lambda *_: np.full((2, 21, 21), -np.inf))
    prices = RowTable(arrays, ()).prices(np.zeros(arrays.size))
    with pytest.raises(Refuted):
        LabellingPricer.of(arrays, run, Effort(enumerated_paths=0)).after_fixing(
            prices, arrays.usable, run.cost
        )
