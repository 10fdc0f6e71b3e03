"""Q-routes with a clock hold every true route, in the solver and in the verifier, and no more than they must."""

import math
import random
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from brute_force import may_serve, optimum, route_pricer
from builders import ruled_instance, scattered
from proof_styles import bound_certificate

from hvrpcr import Customer, Instance, VehicleType, verify
from hvrpcr.formats.json_format import instance_to_data
from hvrpcr.models.lagrangian.bound import QRouteBound
from hvrpcr.models.lagrangian.families import families
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.models.lagrangian.pricing import price
from hvrpcr.models.lagrangian.race import Race
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.smoothing import SmoothedDual
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import ROUNDINGS
from hvrpcr.problem.run import Run
from hvrpcr.verifier.duals import Prices

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def true_routes(instance):
    """Each feasible route's type, nodes and cost."""
    cost, nodes = route_pricer(instance), range(1, len(instance.customers) + 1)
    orders = [order for stops in nodes for order in permutations(nodes, stops)]
    routes = [
        (index, list(order), cost(each, order))
        for index, each in enumerate(instance.vehicle_types)
        for order in orders
        if each.count != 0 and may_serve(instance, each, order)
    ]
    return [route for route in routes if route[2] < math.inf]


def timed_cases(count):
    """Instances whose every type has a clock, and that have a plan."""
    for seed in range(count):
        instance = ruled_instance(seed, range(3, 6))
        network = Network(Arrays.of(instance))
        timed = families(network, timed=True)
        if timed and all(family.clock for family in timed) and optimum(instance) < math.inf:
            yield random.Random(seed), instance, network, timed


def any_weights(family, rng):
    weights = rng.choice([family.weightless, family.relaxed(2)])
    return weights._replace(step=family.clock.usual_step * rng.choice([0.02, 0.3, 1, 4]))


def test_after_pricing_no_true_route_has_a_reduced_cost_below_0():
    kinds = set()
    for rng, instance, network, timed in timed_cases(300):
        rows, routes = Rows.of(network), true_routes(instance)
        high = np.array([rng.random() * max(cost for *_, cost in routes) for _ in network.nodes])
        fleet = {family: any_weights(family, rng) for family in timed}
        charges = price(
            network, rows, fleet, Duals(high, np.zeros(len(rows.fleet)), np.zeros(0)), Run()
        ).charges
        paid = np.append(0, (high + charges)[np.argsort(network.nodes)])
        assert min(cost - paid[order].sum() for _, order, cost in routes) > -1e-7
        kinds |= {family.clock.kind for family in timed}
    assert kinds == {"time", "duration", "distance"}


def test_the_verifier_finds_a_walk_as_cheap_as_any_true_route(monkeypatch):
    found, compared = [], 0
    monkeypatch.setattr(Prices, "bound", lambda self, lowest: found.append((lowest, self.shift)) or 0)
    for rng, instance, _, timed in timed_cases(300):
        routes, size = true_routes(instance), len(instance.customers)
        paid = np.array([0, *(rng.random() * max(cost for *_, cost in routes) for _ in range(size))])
        clocks = {index: family.clock for family in timed for index in family.types.tolist()}
        proof = {"method": "q-routes", "types": [[each.name] for each in instance.vehicle_types]}
        proof |= {"rows": [], "row_duals": [], "duals": paid[1:].tolist()}
        proof["families"] = [
            {"types": [index], "clock": clock.kind, "step": clock.usual_step * rng.choice([0.05, 0.3, 1, 4])}
            | {"measure": "stops", "scale": weight, "weights": [weight] * size}
            for index, clock in clocks.items()
            for weight in [rng.randint(0, 1)]
        ]
        claim = {"status": "unknown", "lower_bound": 1.0}
        verify(
            {
                "version": 1,
                "instance": instance_to_data(instance),
                "plan": None,
                "claim": claim,
                "proof": proof,
            }
        )
        lowest, shift = found.pop()
        for index, order, cost in routes:
            assert lowest[index] * 2.0 ** (shift - 128) <= cost - paid[order].sum() + 1e-7
        compared += 1
    assert compared > 30


def with_a_clock(seed):
    """Each kind of clock and rounding; some customers share an address, and some clocks count from 1970."""
    rng, start = random.Random(seed), 1.7e9 * (seed % 7 == 0)
    instance, service = scattered(30, seed, rounding=list(ROUNDINGS)[seed % 5]), rng.choice([0, 0, 5])
    customers = [replace(one, service_time=service) for one in instance.customers]
    customers[:2] = [replace(one, x=customers[2].x, y=customers[2].y) for one in customers[:2]]
    if seed % 4 == 3:
        customers = [replace(one, x=one.x / 200, y=one.y / 200) for one in customers]
        instance = instance.replace(customers=customers, depot=Customer("0", 0.1, 0.1), geographic=True)
    reach = max(instance.distance(instance.depot.id, one.id) for one in customers) + service
    if seed % 3:
        limit = {("max_distance", "max_duration")[seed % 3 - 1]: 2.3 * reach}
        return instance.replace(customers=customers, **limit)
    opens, width = [start + reach * rng.uniform(1, 4) for _ in customers], reach * rng.choice([0.1, 2])
    customers = [
        replace(one, earliest=at, latest=at + width) for one, at in zip(customers, opens, strict=True)
    ]
    types = [
        replace(each, speed=rng.choice([1, 1.3]), earliest=start) for each in instance.vehicle_types[1:3]
    ]
    return instance.replace(customers=customers, vehicle_types=types)


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_with_a_clock_verifies(seed):
    instance = with_a_clock(seed)
    arrays = Arrays.of(instance)
    q_routes = QRouteBound(arrays, simple_bound(arrays), Run(), timed=True)
    proved = max(q_routes.next_round() for _ in range(3))
    certificate = bound_certificate(instance, q_routes.evidence)
    assert all("clock" in family for family in certificate["proof"]["families"])
    assert verify(certificate).reason is None
    assert certificate["claim"]["lower_bound"] == pytest.approx(proved, rel=1e-4)


@pytest.mark.parametrize("seed", [0, 1, 3])
@pytest.mark.parametrize("keeps_loads", [False, True])
def test_the_smoothed_duals_gradient_is_its_slope(seed, keeps_loads):
    network = Network(Arrays.of(with_a_clock(seed).first(7)))
    graph, rows = SparseGraph.of(network, np.transpose(np.triu_indices(7, 1))), Rows.of(network)
    fleet = {
        family: (family.rounded(2) if keeps_loads else family.weightless)._replace(
            step=family.clock.usual_step / 2
        )
        for family in families(network, timed=True)
    }
    dual = SmoothedDual(graph, rows, network.arrays.fixed, fleet, 15.0, Run())
    point = np.append(np.linspace(20, 60, 7), np.ones(len(rows.fleet)))
    nudges = 0.1 * np.eye(len(point))
    slopes = [(dual.estimate(point + by).value - dual.estimate(point - by).value) / 0.2 for by in nudges]
    assert dual.estimate(point).visits.max() > 0.1
    assert dual.estimate(point).gradient == pytest.approx(slopes, abs=0.01)


@pytest.mark.parametrize(
    ("of_customers", "limits"),
    [({"earliest": 200, "latest": 230}, {}), ({}, {"max_duration": 250}), ({}, {"max_distance": 205})],
)
def test_the_bound_is_close_where_a_clock_plainly_decides(of_customers, limits):
    """Twelve far pairs, each of which needs a vehicle of its own. Without the clock, one would serve them all."""
    places = [
        (radius * math.cos(pair / 2), radius * math.sin(pair / 2))
        for pair in range(12)
        for radius in (98, 100)
    ]
    customers = [
        Customer(str(n), x, y, 1, service_time=20, **of_customers) for n, (x, y) in enumerate(places, 1)
    ]
    instance = Instance(customers, [VehicleType("van", 1000)], Customer("0", 0, 0), **limits)
    arrays = Arrays.of(instance)
    race = Race(arrays, simple_bound(arrays), Run())
    while bound := race.next_within(math.inf):
        bound.next_round()
    assert [bound.finished for bound in race.bounds] == [True, False]
    assert 0.97 * 2400 < race.leader.value <= 2400
    certificate = bound_certificate(instance, race.leader.evidence)
    assert verify(certificate).reason is None
    certificate["proof"]["families"][0]["step"] *= 1000
    assert "the duals give a bound of" in verify(certificate).reason
