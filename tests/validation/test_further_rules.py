"""The checker under the rules beyond the paper."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from brute_force import may_serve, route_pricer
from builders import plan_of, random_plan, ruled_instance, small

from hvrpcr import Customer, InputError, Instance, Plan, Result, Route, VehicleType, check
from hvrpcr.problem.arrays import Arrays, to_tours


def line(*customers, vehicle_type=None, depot=None, **settings):
    """Customers on the x axis at 10, 20, ..., each given by its keywords."""
    places = [Customer(str(i), 10 * i, 0, 1, **fields) for i, fields in enumerate(customers, 1)]
    van = VehicleType("van", 10, **(vehicle_type or {}))
    return Instance(places, [van], Customer("0", 0, 0, **(depot or {})), **settings)


def kinds_of(result):
    return [violation.kind for violation in result.violations]


def test_a_route_leaves_as_late_as_saves_waiting():
    instance = line({"latest": 25, "service_time": 5}, {"earliest": 60})
    [route] = check(instance, plan_of("van 1 2")).routes
    assert (route.departure, route.duration) == (15, 65)
    assert [(v.arrival, v.start, v.departure) for v in route.schedule] == [(25, 25, 30), (40, 60, 60)]


def test_an_open_route_ends_after_its_last_service_and_leaves_while_the_depot_is_open():
    instance = line(
        {"earliest": 50, "service_time": 5}, vehicle_type={"returns": False}, depot={"latest": 20}
    )
    [route] = check(instance, plan_of("van 1")).routes
    assert (route.distance, route.cost, route.departure, route.duration) == (10, 10, 20, 35)


def test_every_further_violation_is_reported_at_once():
    types = [
        VehicleType("van", 10, capacities={"volume": 1}, min_stops=3, max_distance=5, max_duration=1),
        VehicleType("lorry", 10, min_count=1),
    ]
    customers = [
        Customer("1", 10, 0, 1, loads={"volume": 2}, vehicle_types=["lorry"]),
        Customer("2", 20, 0, 1, latest=3),
    ]
    result = check(Instance(customers, types, Customer("0", 0, 0)), plan_of("van 1 2"))
    assert kinds_of(result) == ["overload", "too_few_stops", "not_allowed", "too_far", "late", "fleet_unused"]
    assert result.violations[0].measure == "volume"
    assert Result.from_dict(result.to_dict()) == result


def test_a_missing_road_leaves_the_cost_unknown():
    instance = small((1, 1), distances=[[0, 1, 1], [1, 0, None], [1, 1, 0]])
    result = check(instance, plan_of("van 1 2"))
    assert (kinds_of(result), result.cost) == (["no_road"], None)
    assert check(instance, plan_of("van 2 1")).feasible


@pytest.mark.parametrize(
    ("limit", "broken"), [(20, []), (20 - 1e-8, []), (20 - 1e-7, ["too_far", "too_long"])]
)
def test_limits_hold_within_a_billionth(limit, broken):
    assert kinds_of(check(line({}, max_distance=limit, max_duration=limit), plan_of("van 1"))) == broken


def test_lateness_is_told_in_clock_times():
    instance = line({"latest": 9 * 60 + 5}, depot={"earliest": 9 * 60}, clock_times=True)
    [late] = check(instance, plan_of("van 1")).violations
    assert (
        late.message == "Route 1 serves customer 1 at 09:10 at the earliest, after the latest time of 09:05."
    )


def test_a_plan_without_types_gets_the_depots_and_counts_that_suit_it():
    types = [
        VehicleType("west", 10),
        VehicleType("east", 10, depot="e"),
        VehicleType("dear", 10, 99, min_count=1),
    ]
    customers = [
        Customer("1", 1, 0, 1),
        Customer("2", 99, 0, 1),
        Customer("3", 2, 0, 1, vehicle_types=["west"]),
    ]
    instance = Instance(customers, types, Customer("0", 0, 0), depots=[Customer("e", 100, 0)])
    result = check(instance, Plan([Route(None, [stop]) for stop in "123"]))
    assert [route.vehicle_type for route in result.routes] == ["dear", "east", "west"]
    assert result.feasible


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: line({"earliest": 9, "latest": 8}), "ends before it starts"),
        (lambda: line({}, vehicle_type={"depot": "north"}), "vehicle type 'van': unknown depot 'north'"),
        (lambda: line({"vehicle_types": ["vans"]}), "customer '1': unknown vehicle type 'vans'"),
        (lambda: line({}, vehicle_type={"min_stops": 3}, max_stops=2), "vehicle type 'van': min_stops"),
        (lambda: line({}, vehicle_type={"count": 1, "min_count": 2}), "min_count"),
        (lambda: line({}, vehicle_type={"speed": 0}), "speed must be above 0"),
        (lambda: line({}, depot={"service_time": 5}), "depot: service_time must be 0"),
        (lambda: line({"loads": {"volume": -1}}), "volume"),
        (lambda: line({}, durations=[[0, None], [1, 0]]), "no time from '0' to '1'"),
    ],
)
def test_contradictions_are_named(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_fewer_customers_keep_the_further_depots_in_the_matrices():
    square = [[10 * i + j for j in range(4)] for i in range(4)]
    instance = line({}, {}, depots=[Customer("e")], distances=square, durations=square).first(1)
    assert instance.distance("1", "e") == instance.durations[1, 2] == 13


@pytest.mark.parametrize("first", range(0, 600, 200))
def test_the_checker_the_solvers_view_and_the_brute_force_agree(first):
    verdicts = Counter()
    for seed in range(first, first + 200):
        instance, rng = ruled_instance(seed), random.Random(seed)
        arrays, price = Arrays.of(instance), route_pricer(instance)
        for _ in range(4):
            plan = random_plan(instance, rng)
            result, tours = check(instance, plan), to_tours(instance, plan)
            for number, (tour, route) in enumerate(zip(tours, result.routes, strict=True), 1):
                vehicle_type = instance.vehicle_types[tour.type]
                cost = (
                    price(vehicle_type, tour.stops)
                    if may_serve(instance, vehicle_type, tour.stops)
                    else math.inf
                )
                passes = all(violation.route != number for violation in result.violations)
                assert passes == arrays.fits(tour) == (cost < math.inf), (seed, tour)
                assert not passes or route.cost == pytest.approx(cost) == arrays.cost([tour])
                verdicts[passes] += 1
            assert arrays.allows(tours) == result.feasible
    assert min(verdicts[True], verdicts[False]) > 300


def test_a_route_is_too_long_just_below_its_reported_duration():
    tried = 0
    for seed in range(300):
        instance = ruled_instance(seed)
        instance = instance.replace(
            max_duration=1e6,
            vehicle_types=[replace(each, max_duration=None) for each in instance.vehicle_types],
        )
        plan = Plan(random_plan(instance, random.Random(seed)).routes[:1])
        result = check(instance, plan)
        if "late" not in kinds_of(result) and (duration := result.routes[0].duration):
            tried += 1
            assert "too_long" not in kinds_of(check(instance.replace(max_duration=duration), plan))
            assert "too_long" in kinds_of(check(instance.replace(max_duration=0.999 * duration), plan))
    assert tried > 100
