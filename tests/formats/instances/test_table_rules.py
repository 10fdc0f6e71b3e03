"""Limits, measures and allowed vehicles in tables, and the rules that are refused."""

import pytest
from table_files import CUSTOMERS, FLEET, ON_THE_GLOBE, SHOPS, flags, one_shop, one_van

from hvrpcr import InputError


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("max_km,min_stops,min_vehicles", "50,2,1", {"max_distance": 50, "min_stops": 2, "min_count": 1}),
        ("Range (mi),Avg speed (km/h)", "10,30", {"max_distance": 16.09344, "speed": 0.5}),
        (
            "Shift start,Shift end,Max hours,speed",
            "8:00,17:00,7.5,0.6",
            {"earliest": 480, "latest": 1020, "max_duration": 450},
        ),
        ("shift,speed_kmh", "08:00-17:00,60", {"earliest": 480, "latest": 1020, "speed": 1}),
        ("Working hours,speed", "8,1", {"max_duration": 480}),
        ("Working hours,speed", "8:00-17:00,1", {"latest": 1020, "max_duration": None}),
        ("Return to depot", "no", {"returns": False}),
        ("open_route", "TRUE", {"returns": False}),
        ("min load (kg)", "4", {"min_load_rate": 0.4}),
        ("start_depot,end_depot", "0,0", {"depot": "0"}),
    ],
)
def test_a_type_s_own_rules(files, headings, cells, expected):
    [van] = files.read(ON_THE_GLOBE, one_van(headings, cells)).vehicle_types
    assert {name: getattr(van, name) for name in expected} == expected


def test_the_paper_s_limits_are_a_type_s_own_only_where_they_differ(files):
    instance = files.read(fleet="name,capacity,max_stops,min load\nvan,10,1,50%\nlorry,20,,0.5\n")
    assert (instance.max_stops, instance.min_load_rate) == (None, 0.5)
    assert [(each.max_stops, each.min_load_rate) for each in instance.vehicle_types] == [
        (1, None),
        (None, None),
    ]


@pytest.mark.parametrize(
    ("customers", "fleet", "measure"),
    [
        ("demand,volume", "capacity,max_volume\nvan,10,6", "volume"),
        ("Weight (kg),Volume (m3)", "Capacity (l),Payload (t)\nvan,6000,0.01", "volume"),
        ("weight,pallets", "capacity,Pallet capacity\nvan,10,6", "pallets"),
        ("demand,demand_frozen", "capacity,capacity_frozen\nvan,10,6", "frozen"),
        ("demand_1,demand_2", "capacity_1,capacity_2\nvan,10,6", "2"),
        ("demand,loads.cages", "capacity,capacities.cages\nvan,10,6", "cages"),
    ],
)
def test_further_measures_pair_up(files, customers, fleet, measure):
    instance = files.read(f"id,x,y,{customers}\n0,0,0,0,0\n1,3,4,5,2\n2,6,8,4,\n", f"name,{fleet}\n")
    assert [(shop.demand, shop.loads) for shop in instance.customers] == [(5, {measure: 2}), (4, {})]
    assert [(van.capacity, van.capacities) for van in instance.vehicle_types] == [(10, {measure: 6})]


def test_a_measure_is_picked_by_the_option_and_summed_over_order_lines(files):
    table = "id,x,y,demand,room\n0,0,0,0,0\n1,3,4,5,2\n1,3,4,1,0.5\n"
    assert "--ignore max_volume" in flags(files.inspect(table, one_van("max_volume", 6)))
    instance = files.read(table, one_van("max_volume", 6), column="loads.volume=room", sum_repeats=True)
    assert (instance.customers[0].loads, instance.measures) == ({"volume": 2.5}, ("volume",))


MIXED = "name,capacity,count,skills\nvan,10,1,\nbig van,15,1,cold\nlorry,20,1,cold; lift\n"


@pytest.mark.parametrize(
    ("heading", "cell", "allowed"),
    [
        ("vehicle_types", "big van", ("big van",)),
        ("Allowed vehicles", "Van; LORRY", ("van", "lorry")),
        ("allowed_vehicle_types", "\"['van', 'lorry']\"", ("van", "lorry")),
        ("vehicle_types", "van lorry", ("van", "lorry")),
        ("vehicle_types", "any", None),
        ("Required skills", "Cold", ("big van", "lorry")),
    ],
)
def test_allowed_vehicles(files, heading, cell, allowed):
    assert files.read(one_shop(heading, cell), MIXED).customers[0].vehicle_types == allowed


def test_an_allowed_type_means_each_vehicle_of_it(files):
    fleet = "id,type,capacity\na,van,9\nb,van,9\nc,lorry,9\n"
    assert files.read(one_shop("vehicle_types", "van"), fleet).customers[0].vehicle_types == ("a", "b")


@pytest.mark.parametrize(
    ("customers", "fleet", "words"),
    [
        (one_shop("earliest,latest", "14:00,9:00"), FLEET, "line 3: the window ends before it starts"),
        (one_shop("service_time", "-5"), FLEET, "line 3: service_time"),
        (one_shop("window", "soon", "8:00-9:00"), FLEET, "line 3: 'soon' is not a window"),
        (one_shop("vehicle_types", "vann"), FLEET, "line 3.*did you mean 'van'"),
        (one_shop("skills", "cold"), FLEET, "line 3.*no column of skills"),
        (CUSTOMERS, one_van("depot", "Mars"), "fleet.csv: line 2: unknown depot 'Mars'"),
        (CUSTOMERS, one_van("min_count", 4), r"line 2: min_count \(4\) is above count"),
        (CUSTOMERS, one_van("shift", "17:00-8:00"), "line 2: the window ends before"),
        (CUSTOMERS, one_van("returns", "maybe"), "line 2: returns is 'maybe'"),
        (CUSTOMERS, one_van("min_load", 80), "line 2.*--unit min_load_rate=%"),
        (CUSTOMERS, one_van("cost_per_mile,max_km", "1,50"), "--unit distances="),
        (CUSTOMERS, one_van("start,end", "1,1"), "looks like a time"),
        (one_shop("window", "8:00-9:00; 14:00-15:00"), FLEET, "several windows"),
        (one_shop("tw2_start", "14:00"), FLEET, "several windows"),
        (one_shop("Pickup (kg)", 1), FLEET, "pickups"),
        (one_shop("type", "pickup"), FLEET, "pickups"),
        (one_shop("prize", 1), FLEET, "optional customers"),
        (one_shop("split", "yes"), FLEET, "split deliveries"),
        (CUSTOMERS, one_van("cost_per_hour", 9), "costs per hour"),
        (CUSTOMERS, one_van("Lunch break (min)", 30), "breaks"),
        (CUSTOMERS, one_van("start_x,start_y,end_x,end_y", "0,0,1,1"), "ends at another depot"),
        (one_shop("open", 1), FLEET, "looks like a time"),
        (CUSTOMERS, one_van("max_trips", 2), "several trips"),
        (
            SHOPS + "N,0,9,0\nDepot,0,1,0\n",
            one_van("start_depot,end_depot", "N,Depot"),
            "line 2.*ends at another depot",
        ),
    ],
)
def test_what_is_contradictory_or_not_modelled_is_named(files, customers, fleet, words):
    with pytest.raises(InputError, match=words):
        files.read(customers, fleet)
