import math
import random
from dataclasses import replace

import numpy as np
import pytest
from brute_force import optimum
from builders import awkward_instance, ruled_instance, scattered

from hvrpcr import Customer, Instance, VehicleType
from hvrpcr.models.lagrangian.bound import QRouteBound
from hvrpcr.models.lagrangian.families import families
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.models.lagrangian.pricing import price
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.smoothing import SmoothedDual
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def bound(instance, rounds):
    arrays, run = Arrays.of(instance), Run()
    cheap = simple_bound(arrays)
    if cheap.value == math.inf:
        return math.inf
    q_routes = QRouteBound(arrays, cheap, run)
    for _ in range(rounds):
        if not q_routes.finished:
            run.prove(q_routes.next_round())
    return run.bound or 0.0


def random_prices(network, seed, scale=20):
    """Rows with random cuts, and duals of the right signs."""
    rng, rows, size = np.random.default_rng(seed), Rows.of(network), network.size
    duals = Duals(rng.uniform(-0.2, 1, size) * scale, rng.uniform(0, scale / 4, len(rows.fleet)), np.zeros(0))
    rows, duals = rows.with_cuts(
        duals, [rng.permutation(size)[: rng.integers(1, size + 1)] for _ in range(3)]
    )
    return rows, duals._replace(cut=rng.uniform(0, scale / 4, len(duals.cut)))


def plain_charges(network, rows, fleet, duals):
    """By following every q-route without a 2-cycle."""
    charges, sets = np.full(network.size, np.inf), rows.sets.toarray()
    fixed, customers = network.arrays.fixed - duals.fleet @ rows.fleet, np.arange(network.size)
    distance = network.between(customers[:, None], customers)

    def follow(family, weights, path, cost):
        load, last = weights.weight[path].sum(), path[-1]
        if load >= weights.loads:
            return
        inside = np.pad(sets[:, path], ((0, 0), (1, 0)))
        rewards = duals.customer[path].sum() + duals.cut @ (np.diff(inside) > 0).sum(axis=1)
        for vehicle_type in family.types[(weights.lowest <= load) & (load <= weights.highest)]:
            ratio = (fixed[vehicle_type] + cost + family.homeward[last] - rewards) / load
            charges[path] = np.minimum(charges[path], ratio * weights.weight[path])
        for onward in customers[np.isfinite(distance[last])]:
            if onward not in path[-2:]:
                follow(family, weights, [*path, onward], cost + family.rate * distance[last, onward])

    for family, weights in fleet.items():
        for first in customers:
            follow(family, weights, [first], family.outward[first])
    return charges


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
def test_no_plan_is_cheaper_than_the_steered_bound(build):
    for seed in range(12):
        instance = build(seed, range(2, 7))
        assert bound(instance, 4) <= optimum(instance), seed


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
def test_any_duals_and_any_unit_give_a_valid_bound(build):
    for seed in range(100):
        instance = build(seed, range(2, 6))
        network, least = Network(Arrays.of(instance)), optimum(instance)
        for fineness in (0.7, 2.5, 40) if families(network) else ():
            rows, duals = random_prices(network, seed)
            fleet = {family: family.relaxed(fineness) for family in families(network)}
            assert price(network, rows, fleet, duals, Run()).bound <= least, seed


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
def test_pricing_finds_each_customers_best_q_route(build):
    compared = 0
    for seed in range(40):
        network = Network(Arrays.of(build(seed, range(3, 5))))
        fleet = {family: family.relaxed(1.5) for family in families(network)}
        if fleet and all(weights.loads < 8 * weights.weight.min() for weights in fleet.values()):
            rows, duals = random_prices(network, seed)
            expected = plain_charges(network, rows, fleet, duals)
            assert price(network, rows, fleet, duals, Run()).charges == pytest.approx(expected), seed
            compared += 1
    assert compared > 15


@pytest.mark.parametrize("rounding", ["none", "nearest", "up", "down", "tenths"])
@pytest.mark.parametrize("geographic", [False, True])
def test_the_tree_misses_no_arc_of_the_full_matrix(rounding, geographic):
    arrays = Arrays.of(scattered(90, max_stops=6))
    points = arrays.metric.points / 50 + (4, 51) if geographic else arrays.metric.points
    metric = replace(arrays.metric, points=points, geographic=geographic, rounding=rounding)
    by_tree = Network(replace(arrays, metric=metric))
    order = np.append(0, by_tree.nodes)
    table = replace(metric, explicit=metric.matrix()[np.ix_(order, order)], rounding="none")
    by_table = Network(replace(arrays, metric=table, demand=arrays.demand[order]))
    found, expected = (
        price(
            network, rows, {family: family.relaxed(4) for family in families(network)}, duals, Run()
        ).charges
        for network in (by_tree, by_table)
        for rows, duals in [random_prices(network, 1, scale=80)]
    )
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("row", Duals._fields)
@pytest.mark.parametrize("wild", [math.nan, math.inf, -math.inf, -1e308, -1e6])
def test_a_wild_dual_gives_no_false_bound(row, wild):
    instance = scattered(4)
    network = Network(Arrays.of(instance))
    rows, duals = random_prices(network, 0)
    getattr(duals, row)[:] = wild
    fleet = {family: family.relaxed(4) for family in families(network)}
    assert price(network, rows, fleet, duals, Run()).bound <= optimum(instance)


def test_the_smoothed_duals_gradient_is_its_slope():
    network = Network(Arrays.of(scattered(7, min_load_rate=0.5)))
    graph = SparseGraph.of(network, np.transpose(np.triu_indices(7, 1)))
    rows, duals = random_prices(network, 3, scale=60)
    fleet = {family: family.rounded(3) for family in families(network)}
    dual, point = SmoothedDual(graph, rows, network.arrays.fixed, fleet, 15.0, Run()), np.concatenate(duals)
    nudges = 0.1 * np.eye(len(point))
    slopes = [(dual.estimate(point + by).value - dual.estimate(point - by).value) / 0.2 for by in nudges]
    assert dual.estimate(point).gradient == pytest.approx(slopes, abs=0.01)


@pytest.mark.parametrize("limits", [{"capacity": 30_000}, {"capacity": 1e9, "max_stops": 5}])
def test_the_bound_is_close_where_the_optimum_is_plain(limits):
    """Each of 12 far clusters fills one vehicle, by load or by stops."""
    rng, customers, tours = random.Random(0), [], 0.0
    for cluster in range(12):
        x, y = math.cos(cluster / 2), math.sin(cluster / 2)
        for step, demand in enumerate([0, 7001, 7999, 6500, 8500]):
            radius = 100 + step + rng.random()
            customers.append(Customer(f"{cluster}-{step}", radius * x, radius * y, demand))
        tours += 2 * radius
    van = VehicleType("van", limits["capacity"], 0)
    instance = Instance(customers, [van], Customer("0", 0, 0), max_stops=limits.get("max_stops"))
    assert 0.98 * tours < bound(instance, 8) <= tours
