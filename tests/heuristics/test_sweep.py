import random
from itertools import combinations, pairwise, product

import pytest
from builders import EXAMPLE, scattered, small

from hvrpcr import Customer, InputError, Instance, VehicleType, solve
from hvrpcr.heuristics.sweep import sweep_order

TRUCK = [VehicleType("truck", 1000)]


def three_exchanges(stops):
    for i, j, k in combinations(range(len(stops) + 1), 3):
        head, b, c, tail = stops[:i], stops[i:j], stops[j:k], stops[k:]
        for one, two in product((b, b[::-1]), (c, c[::-1])):
            for route in (head + one + two + tail, head + two + one + tail):
                yield from (route, route[::-1])


@pytest.mark.parametrize("asymmetric", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_no_exchange_of_three_arcs_shortens_a_route(seed, asymmetric):
    rng = random.Random(seed)
    instance = scattered(20, seed, max_stops=rng.randint(2, 9)).replace(vehicle_types=TRUCK)
    if asymmetric:
        instance = instance.replace(distances=[[rng.uniform(1, 50) for _ in range(21)] for _ in range(21)])
    matrix = instance.metric.matrix()
    before = solve(instance, "sweep", three_opt=False)
    for old, new in zip(before.routes, solve(instance, "sweep").routes, strict=True):
        assert sorted(old.customers) == sorted(new.customers)
        for other in three_exchanges(list(map(int, new.customers))):
            assert sum(matrix[arc] for arc in pairwise([0, *other, 0])) >= new.distance - 1e-9


def test_ties_go_by_distance_and_then_input_order():
    points = [(0.3, 0.9), (0.1, 0.3), (0.1, 0.3), (0, 0), (5, -0.0), (1, -1e-9)]
    instance = Instance(
        [Customer(i, x, y, 1) for i, (x, y) in enumerate(points, 1)], TRUCK, Customer("0", 0, 0)
    )
    assert sweep_order(instance.metric) == [4, 5, 2, 3, 1, 6]


def test_angles_on_the_globe_are_bearings_and_cross_the_date_line():
    places = [(179, 61), (-179, 60.1), (177, 60), (179, 59)]
    customers = [Customer(i, x, y, 1) for i, (x, y) in enumerate(places, 1)]
    assert sweep_order(Instance(customers, TRUCK, Customer("0", 179, 60), geographic=True).metric) == [
        2,
        1,
        3,
        4,
    ]


def test_a_type_that_has_run_out_is_passed_over():
    types = [VehicleType("small", 4, count=1), VehicleType("large", 8, count=1)]
    result = solve(small((4, 4, 4), types), "sweep")
    assert [(route.vehicle_type, route.load) for route in result.routes] == [("small", 4), ("large", 8)]


def test_a_fleet_that_has_run_out_drops_no_customer():
    result = solve(small((4, 4, 9), [VehicleType("van", 4, count=1)]), "sweep")
    assert sorted(violation.kind for violation in result.violations) == ["fleet_exceeded", "overload"]


def test_fill_sets_when_a_route_closes():
    assert solve(EXAMPLE, "sweep", fill=0.01).vehicles == 20


def test_the_sweep_says_that_it_needs_coordinates():
    instance = Instance([Customer("a", demand=1)], TRUCK, distances=[[0, 1], [1, 0]])
    with pytest.raises(InputError, match="needs coordinates"):
        solve(instance, "sweep")
