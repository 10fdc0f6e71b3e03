"""The rules beyond the paper, as the benchmark families state them."""

import csv

import pytest
from builders import BENCHMARKS, needs_benchmarks, ruled_instance
from layout_texts import CORDEAU, CORDEAU_WINDOWS, CVRP, DEPOT, SOLOMON, parsed, vrplib

from hvrpcr import Customer, InputError, check, read_instance, write_instance
from hvrpcr.formats.json_format import instance_to_data

TWO_DEPOTS = CVRP.replace("2 3\n", "2 0\n").replace(DEPOT, "DEPOT_SECTION\n1\n2\n-1\n")


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON,
        SOLOMON.replace(" ", "\u00a0"),
        SOLOMON + "  999  40  50  0  0  1236  0\n",
        SOLOMON.replace("VEHICLE\nNUMBER     CAPACITY\n  25         200", "VEHICLE NUMBER 25\nCAPACITY 200"),
        SOLOMON.replace("  0  ", "  0.00  ").replace("    1  ", "\t1\t"),
    ],
)
def test_solomon(text):
    instance = parsed(text)
    assert instance.customers == (Customer("1", 45, 68, 10, service_time=90, earliest=912, latest=967),)
    assert (instance.name, instance.depot.latest, instance.distance("0", "1")) == ("C1", 1236, 18.6)
    assert [(each.capacity, each.count) for each in instance.vehicle_types] == [(200, 25)]


def test_cordeau_has_a_type_at_each_depot():
    instance = parsed(CORDEAU)
    assert [(node.id, node.service_time, node.demand) for node in instance.nodes] == [
        ("3", 0, 0),
        ("1", 5, 7),
        ("2", 0, 30),
        ("4", 0, 0),
    ]
    fleet = [(each.depot, each.count, each.capacity, each.max_duration) for each in instance.vehicle_types]
    assert (fleet, instance.rounding) == ([("3", 3, 80, None), ("4", 3, 90, 310)], "none")
    assert [(node.earliest, node.latest) for node in parsed(CORDEAU_WINDOWS).nodes] == [
        (0, 99),
        (10, 20),
        (5, 88),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1 10 200 15\n0 0\n3 4 5\n",
        "1 1 200 15 0 0\n2 10 0 1\n0 0\n3 4 5\n",
        "1 1 200000 15000 0 0\n2 10 0 1\n0\n0 5000\n5000 0\n1 5\n",
        vrplib("DISTANCE : 200.0\nSERVICE_TIME : 15"),
        vrplib("VEHICLES_MAX_DURATION : 200\nSERVICE_TIME_SECTION\n1 0\n2 15\n3 1\n4 1"),
    ],
)
def test_the_longest_route_includes_the_service(text):
    instance = parsed(text)
    assert (instance.max_duration, instance.max_distance) == (200, None)
    assert [node.service_time for node in instance.nodes[:2]] == [0, 15]


def test_golden_has_a_least_number_of_vehicles():
    assert parsed("1\n0 0 0 0\n1 1 1 3\n1\n9 7 1.0 1 2\n").vehicle_types[0].min_count == 1


def test_a_fractional_cost_beside_a_limit_means_no_rounding():
    limited = "DISTANCE : 200"
    assert [parsed(vrplib(extra)).rounding for extra in (limited, f"{limited}\nCOMMENT : 555.43")] == [
        "nearest",
        "none",
    ]


@pytest.mark.parametrize("name", ["OVRP", "COVRP", "OCVRP"])
def test_open_routes(name):
    assert not parsed(vrplib("", name)).vehicle_types[0].returns


def test_pyvrps_sections():
    sections = (
        "TIME_WINDOW_SECTION\n1 0 50\n2 0 60\n3 5 9\n4 0 40\nVEHICLES_DEPOT_SECTION\n1 2\n2 1\n3 2\n"
        "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3 4\n2 4\n3 4 3\nVEHICLES_MAX_DISTANCE_SECTION\n1 30\n2 20\n3 30\nEOF"
    )
    instance = parsed(TWO_DEPOTS.replace("EOF", sections))
    assert [(node.id, node.latest, node.vehicle_types) for node in instance.nodes] == [
        ("0", 50, None),
        ("2", 9, ("1",)),
        ("3", 40, None),
        ("1", 60, None),
    ]
    fleet = [(instance.depot_of(each).id, each.count, each.max_distance) for each in instance.vehicle_types]
    assert (fleet, instance.vehicle_order) == ([("1", 2, 30), ("0", 1, 20)], ("1", "2", "1"))


def test_further_columns_of_demand_are_further_measures():
    instance = parsed(
        CVRP.replace("1 0\n2 3\n3 4\n4 5\n", "1 0 0\n2 3 1\n3 4 0\n4 5 2\n").replace(": 9", ": 9 2")
    )
    assert [customer.loads for customer in instance.customers] == [{"load2": 1}, {}, {"load2": 2}]
    assert instance.vehicle_types[0].capacities == {"load2": 2}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SOLOMON.replace("912", "999"), "line 11: the window ends before it starts"),
        (SOLOMON.replace("  90\n", "\n"), "line 11: expected number, x, y"),
        (CORDEAU.replace("2 3 2 2", "1 3 2 2"), "several days"),
        (CORDEAU.replace("2 3 2 2", "2 3 3 2"), "truncated"),
        (CORDEAU_WINDOWS.replace("10 20", "10 20 30 40"), "line 4: .*several windows"),
        (
            vrplib("TIME_WINDOW_SECTION\n1 0 50\n2 9 5\n3 0 9\n4 0 9"),
            "node 2: the window ends before it starts",
        ),
        (vrplib("TIME_WINDOW_SECTION\n1 0 50\n2 0 9\n3 0 9\n5 0 9"), "lacks node 4"),
        (vrplib("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 7"), "vehicle 1 names 7, which is not a node"),
        (vrplib("RELEASE_TIME_SECTION\n1 0\n2 9\n3 0\n4 0"), "release times"),
        (TWO_DEPOTS, "no VEHICLES_DEPOT_SECTION"),
    ],
)
def test_what_cannot_hold_is_named(text, words):
    with pytest.raises(InputError, match=words):
        parsed(text)


def rules_of(instance):
    """What a route meets, whatever the ids and wherever a limit is stated."""
    types = [vehicle_type for vehicle_type in instance.vehicle_types if vehicle_type.count != 0]
    return (
        instance_to_data(instance).get("durations"),
        instance.distance_matrix().tolist(),
        [(n.demand, n.loads, n.service_time, n.earliest or 0, n.latest) for n in instance.nodes],
        [[n.vehicle_types is None or each.name in n.vehicle_types for each in types] for n in instance.nodes],
        [(instance.limits(each), instance.nodes.index(instance.depot_of(each))) for each in types],
        [(k.capacities, k.earliest, k.latest, k.speed, k.returns, k.min_count, k.count) for k in types],
    )


def test_our_vrp_holds_every_rule(tmp_path):
    for instance in map(ruled_instance, range(120)):
        notes = write_instance(instance, tmp_path / "a.vrp")
        assert rules_of(read_instance(tmp_path / "a.vrp")) == rules_of(instance), instance.name
        assert all("the ids" in note for note in notes if "cannot hold" in note), instance.name


def test_what_a_file_loses_is_named_by_field(tmp_path):
    instance = parsed(CVRP).replace(customers=[Customer("1", 1, 1, 1, name="Mill")], max_distance=0)
    lost = [note for note in write_instance(instance, tmp_path / "a.vrp") if "cannot hold" in note]
    assert lost == [
        "This format cannot hold the customers' name.",
        "This format cannot hold the instance's max_distance exactly.",
    ]


@needs_benchmarks
@pytest.mark.parametrize("family", ["cvrp", "xml", "large", "length", "windows", "depots", "sites"])
def test_every_published_plan_is_feasible_at_its_cost(family):
    with open(BENCHMARKS / family / "best-known.csv") as table:
        for row in csv.DictReader(table):
            path = BENCHMARKS / family / row["instance"]
            instance = read_instance(path)
            if path.with_suffix(".sol").exists():
                result = check(instance, path.with_suffix(".sol"))
                assert (path.name, result.status) == (path.name, "feasible")
                assert result.cost == pytest.approx(float(row["cost"]), abs=0.011), path.name
