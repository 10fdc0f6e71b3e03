import json

import pytest
from layout_texts import SECONDS, fleet, job, parsed, vehicle

from hvrpcr import Customer, InputError, VehicleType

METRES = [[100 * value for value in row] for row in SECONDS]


def problem(vehicles=None, jobs=None, **keys):
    data = {
        "vehicles": vehicles or [vehicle(1)],
        "jobs": jobs or [job(7, 0), job(8, 3)],
        "matrices": {"car": {"durations": SECONDS, "distances": METRES}},
    }
    return parsed(json.dumps(data | keys))


def test_jobs_pick_their_rows_of_the_matrix():
    instance = problem(jobs=[job(0, 3, description="Mill", pickup=[0]), job(5, 3), job(6, 0)])
    assert [(node.title, node.demand) for node in instance.nodes] == [
        ("depot", 0),
        ("0 (Mill)", 4),
        ("5", 4),
        ("6", 4),
    ]
    assert instance.distances.tolist() == [[0, 23, 23, 21], [33, 0, 0, 31], [33, 0, 0, 31], [20, 30, 30, 0]]


def test_equal_vehicles_are_one_type_named_by_their_ids():
    dear = vehicle(4, costs={"fixed": 50, "per_hour": 7200}, speed_factor=0.5)
    instance = problem([vehicle(9), dear, vehicle(2, description="spare")])
    assert fleet(instance) == [(10, 0, 1, 2), (10, 50, 4, 1)]
    assert instance.vehicle_order == ("9,2", "4", "9,2")


def test_the_distance_is_what_the_vehicles_pay_for():
    by_km = problem([vehicle(1, costs={"per_hour": 0, "per_km": 500})])
    assert (by_km.distance("0", "7"), fleet(by_km)) == (2100, [(10, 0, 0.5, 1)])
    assert problem(matrices={"car": {"durations": SECONDS, "costs": METRES}}).distance("0", "7") == 2100
    assert problem(matrices=None, matrix=SECONDS) == problem()


def test_without_a_matrix_great_circles_stand_in_with_a_warning():
    vehicles = [{"id": 1, "start": [2, 48], "end": [2, 48]}]
    instance = problem(vehicles, [{"id": 1, "location": [2, 49]}], matrices=None)
    assert instance.distance("0", "1") == pytest.approx(111.195, abs=1e-3)
    assert "great-circle" in instance.warnings[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"shipments": [{"amount": [1]}]}, "pickups"),
        ({"jobs": [job(7, 0, pickup=[1])]}, r"jobs\[0\] \(7\): pickup states pickups"),
        ({"jobs": [job(7, 0, priority=5)]}, "optional customers"),
        ({"jobs": [job(7, 0, time_windows=[[1, 2], [3, 4]])]}, "several windows"),
        ({"jobs": [job(7, 4)]}, "an index is 4"),
        ({"jobs": [job(7, 0, delivery=[1, 2])]}, "job '7': delivery has 2 values"),
        ({"jobs": [job(7, 0, delivry=[1])]}, "did you mean 'delivery'"),
        ({"vehicles": [vehicle(1, breaks=[{"id": 1}])]}, "breaks"),
        ({"vehicles": [vehicle(1, end_index=0)]}, "ends at another depot"),
        ({"vehicles": [vehicle(1, costs={"per_km": 5})]}, "costs per hour"),
        ({"vehicles": [vehicle(1), vehicle(1)]}, "id '1' is repeated"),
        ({"vehicles": [vehicle(1, profile="bike")]}, "bike is missing"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(keys, words):
    with pytest.raises(InputError, match=words):
        problem(**keys)


def test_rules_on_jobs_and_vehicles():
    vehicles = [
        vehicle(1, capacity=[10, 2], skills=[1, 2], time_window=[5, 500], max_tasks=1, speed_factor=2),
        vehicle(2, capacity=[10, 3], start_index=1, end_index=None, max_travel_time=60, max_distance=5000),
    ]
    jobs = [
        job(7, 0, delivery=[4, 1], service=30, time_windows=[[10, 90]], skills=[2]),
        job(8, 3, delivery=[]),
    ]
    instance = problem(vehicles, jobs)
    rules = {"service_time": 30, "earliest": 10, "latest": 90, "loads": {"load2": 1}, "vehicle_types": ["1"]}
    assert instance.customers == (Customer("7", demand=4, **rules), Customer("8"))
    assert instance.vehicle_types == (
        VehicleType(
            "1", 10, 0, 0.5, 1, capacities={"load2": 2}, max_stops=1, earliest=5, latest=500, speed=2
        ),
        VehicleType(
            "2", 10, 0, 1, 1, capacities={"load2": 3}, max_distance=50, depot="depot2", returns=False
        ),
    )
    assert instance.durations[3].tolist() == [12, 11, 13, 0]


def test_travel_time_is_a_duration_where_nothing_else_takes_time():
    instance = problem(
        [vehicle(1, costs={"per_hour": 0, "per_km": 1}, max_travel_time=60, max_distance=7000)]
    )
    assert [(each.max_duration, each.max_distance) for each in instance.vehicle_types] == [(60, 7000)]
    assert (instance.durations[0, 1], instance.distances[0, 1]) == (21, 2100)


def test_timestamps_count_from_midnight():
    assert (
        problem(jobs=[job(7, 0, time_windows=[[1600416000, 1600419600]])]).customers[0].earliest == 8 * 3600
    )


@pytest.mark.parametrize(
    "keys",
    [{"max_distance": 50}, {"max_travel_time": 50, "costs": {"per_hour": 0, "per_km": 1}}],
)
def test_a_limit_on_a_matrix_that_is_not_paid_for_is_refused(keys):
    matrices = {"car": {"durations": SECONDS, "distances": [row[::-1] for row in METRES]}}
    with pytest.raises(InputError, match=f"vehicle '1': {next(iter(keys))}"):
        problem([vehicle(1, **keys)], [job(7, 0, service=5)], matrices=matrices)
