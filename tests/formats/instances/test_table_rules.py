"""The further rules in tables, and the options that add them to any format."""

import json
import math
import random
from datetime import time, timedelta

import pytest
from table_files import CUSTOMERS, FLEET, ON_THE_GLOBE, Files, flags, ids, warned

from hvrpcr import Customer, InputError, Instance, VehicleType, read_instance, write_instance


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


def one_shop(headings, cells, depot=None):
    blanks = "," * headings.count(",")
    return f"id,x,y,demand,{headings}\n0,0,0,0,{depot or blanks}\n1,3,4,5,{cells}\n"


def one_van(headings, cells):
    return f"name,capacity,count,{headings}\nvan,10,3,{cells}\n"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("earliest,latest,service_time", "9:30,14:00,15"),
        ("Ready Time,Due Date,Service Time (min)", "09:30:00,14:00:00,15"),
        ("tw_start,tw_end,service_duration", "9:30 AM,2 pm,0:15"),
        ("Opens,Closes,Unloading", "9h30,14h00,15 min"),
        ("TimeWindowStart (h),TimeWindowEnd,service_sec", "9.5,14,900"),
        ("Hora inicio,Hora fin,Tiempo de servicio", "2025-03-01 09:30:00,2025-03-01T14:00,0.25 h"),
        ("左时间窗,右时间窗,服务时间", "9:30,14:00,15"),
        ("Time window,service", "9:30-14:00,15"),
        ("Zeitfenster,Servicezeit", "09:30 – 14:00 Uhr,15m"),
        ("delivery_window,stop duration", "\"('9:30', '14:00')\",15"),
        ("Opening hours,dwell_minutes", "9:30am to 2pm,15"),
        ("tw (min),service", '"[570, 840]",15'),
    ],
)
def test_times_become_minutes(files, headings, cells):
    instance = files.read(one_shop(headings, cells))
    [shop] = instance.customers
    assert (shop.earliest, shop.latest, shop.service_time, instance.clock_times) == (570, 840, 15, True)


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("before 12:00", (None, 720)),
        ("9:00-", (540, None)),
        ("2-4 pm", (840, 960)),
        ("9-1pm", (540, 780)),
        ("any", (None, None)),
    ],
)
def test_a_window_in_one_cell(files, cell, window):
    shop = files.read(one_shop("window", cell, "6:00-20:00")).customers[0]
    assert (shop.earliest, shop.latest) == window


def test_a_spreadsheet_s_time_cells(files):
    rows = [
        ["id", "x", "y", "demand", "from", "to", "service"],
        [0, 0, 0, 0],
        [1, 3, 4, 5, time(9, 30), time(14), timedelta(minutes=15)],
    ]
    shop = files.read({"customers": rows}).customers[0]
    assert (shop.earliest, shop.latest, shop.service_time) == (570, 840, 15)


def test_later_dates_count_on(files):
    shop = files.read(one_shop("earliest,latest", "2025-02-28 22:00,2025-03-01 02:00")).customers[0]
    assert (shop.earliest, shop.latest) == (22 * 60, 26 * 60)


def test_solomon_s_headings_keep_their_bare_numbers(files):
    table = "CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME\n"
    table += "1 40 50 0 0 1236 0\n2 45 68 10 912 967 90\n"
    instance = files.read(table)
    assert (instance.depot.latest, instance.customers[0].earliest, instance.clock_times) == (1236, 912, False)


@pytest.mark.parametrize(
    ("headings", "cells", "is_doubtful"),
    [
        ("earliest,latest", "930,1430", True),
        ("earliest,latest,service (min)", "930,1430,10", True),
        ("window", "930-1430", True),
        ("earliest (min),latest", "930,1430", False),
        ("earliest,latest", "480,1020", False),
        ("earliest,latest", "912,1236", False),
        ("earliest,latest", "0,1000", False),
    ],
)
def test_numbers_that_may_be_clock_times_are_a_warning(files, headings, cells, is_doubtful):
    instance = files.read(one_shop(headings, cells))
    assert instance.customers[0].latest == float(cells.replace("-", ",").split(",")[1])
    assert warned(instance, "if they are clock times") == is_doubtful


def test_columns_of_zeros_state_no_rule(files):
    assert files.read(one_shop("ready,due,service", "0,0,0", "0,0,0")) == files.read(
        one_shop("note", "hello")
    )


@pytest.mark.parametrize(("cells", "unit", "minutes"), [("8,12", "h", 480), ("28800,43200", "s", 480)])
def test_bare_times_that_are_unlike_minutes_are_asked_about(files, cells, unit, minutes):
    table = one_shop("earliest,latest,service (min)", f"{cells},10")
    assert flags(files.inspect(table))[0] == f"--unit earliest={unit}"
    assert files.read(table, unit=f"earliest={unit}").customers[0].earliest == minutes


def test_time_on_the_globe_needs_a_speed_or_durations(files):
    assert flags(files.inspect(ON_THE_GLOBE, max_duration="8h")) == ["--speed SPEED", "--durations FILE"]
    for speed, per_minute in (("30km/h", 0.5), (0.5, 0.5), (30, 0.5), ("60 mph", 1.609344)):
        instance = files.read(ON_THE_GLOBE, max_duration="8h", speed=speed)
        assert (instance.max_duration, instance.vehicle_types[0].speed) == (480, per_minute)
    assert files.read(ON_THE_GLOBE, max_duration=8, speed=30).vehicle_types[0].speed == 30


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


SHOPS = "id,x,y,demand\n1,3,4,5\n2,6,8,4\n"
BASED = "name,capacity,count,depot\nvan,10,1,N\nvan,10,2,S\n"


@pytest.mark.parametrize(
    ("customers", "options"),
    [
        ("id,x,y,demand,is_depot\nN,0,9,0,1\n1,3,4,5,0\nS,0,-9,0,1\n2,6,8,4,0\n", {}),
        (SHOPS + "N,0,9,0\nS,0,-9,0\n", {}),
        (SHOPS + "N,0,9,0\nS,0,-9,0\n", {"depot": "N"}),
        (SHOPS, {"depot": "depot,x,y\nN,0,9\nS,0,-9\n"}),
    ],
)
def test_several_depots(files, customers, options):
    instance = files.read(customers, BASED, **options)
    assert ids(instance) == ["N", "1", "2", "S"]
    assert [(van.name, van.count, instance.depot_of(van).y) for van in instance.vehicle_types] == [
        ("van N", 1, 9),
        ("van S", 2, -9),
    ]


def test_depots_where_the_vehicles_start(files):
    instance = files.read(SHOPS, "id,capacity,start_x,start_y\na,9,0,9\nb,9,0,-9\nc,9,0,9\n")
    assert [instance.depot_of(van).y for van in instance.vehicle_types] == [9, -9, 9]


def test_depots_that_only_the_fleet_s_table_has(files):
    instance = files.read(SHOPS, "depot_id,x,y,type,capacity,count\nN,0,9,van,9,1\nS,0,-9,lorry,9,1\n")
    assert [(depot.id, depot.y) for depot in map(instance.depot_of, instance.vehicle_types)] == [
        ("N", 9),
        ("S", -9),
    ]


def test_a_fleet_must_say_where_it_is_based(files):
    table = SHOPS + "Depot N,0,9,0\nDepot S,0,-9,0\n"
    assert flags(files.inspect(table)) == [
        "--column fleet.depot=HEADING",
        "--depot 'Depot N'",
        "--depot 'Depot S'",
    ]
    instance = files.read(table, depot="Depot S")
    assert ids(instance) == ["Depot S", "1", "2"]
    assert warned(instance, "other depot")
    assert flags(files.inspect(SHOPS, depot="id,x,y\nN,0,9\nS,0,-9\n"))[1:] == ["--depot 0,9", "--depot 0,-9"]


def test_a_customer_that_is_tied_to_a_depot(files):
    table = "id,x,y,demand,depot\n1,3,4,5,S\n2,6,8,4,\n"
    instance = files.read(table, BASED, depot="id,x,y,opens\nN,0,9,7:00\nS,0,-9,8:00\n")
    assert [shop.vehicle_types for shop in instance.customers] == [("van S",), None]
    assert instance.depots[0].earliest == 480


def test_matrices_put_further_depots_last(files):
    table = "id,demand,type\nN,0,depot\nS,0,depot\n1,5,shop\n"
    instance = files.read(table, BASED, distances="0,1,2\n3,0,4\n5,6,0\n")
    assert (instance.distance("S", "1"), instance.distance("N", "S")) == (4, 1)


PAIR = "id,demand,latest\n0,0,\n1,5,12:00\n"
REPLY = json.dumps({"code": "Ok", "distances": [[0, 5], [6, 0]], "durations": [[0, 600], [900, 0]]})


@pytest.mark.parametrize(
    "tables",
    [
        {"distances": "0,5\n6,0\n", "durations": "0,10\n15,0\n"},
        {"distances": "0,5\n6,0\n", "durations": "seconds,1,0\n0,600,0\n1,0,900\n"},
        {"distances": "0,5\n6,0\n", "durations": "0:00,0:10\n0:15,0:00\n"},
        {"distances": "0,5\n6,0\n", "durations": REPLY},
        {"distances": REPLY},
        {"distances": "from,to,km,travel_time_min\n0,1,5,10\n1,0,6,15\n"},
    ],
)
def test_durations(files, tables):
    instance = files.read(PAIR, **tables)
    assert (instance.distances.tolist(), instance.durations.tolist()) == (
        [[0, 5], [6, 0]],
        [[0, 10], [15, 0]],
    )


def test_durations_in_a_sheet_and_rules_in_the_settings(files):
    sheets = {
        "customers": PAIR,
        "fleet": FLEET,
        "Distances": "0,5\n6,0",
        "Travel times (s)": "0,600\n900,0",
        "Parameters": "Max route duration,8,h\nService time,5 min\nOpen routes,yes",
    }
    instance = files.read(sheets, None)
    assert (instance.durations[0, 1], instance.max_duration, instance.customers[0].service_time) == (
        10,
        480,
        5,
    )
    assert not instance.vehicle_types[0].returns


def test_durations_beside_distances_wait_for_a_rule_about_time(files):
    assert files.read("id,demand\n0,0\n1,5\n", distances=REPLY).durations is None


@pytest.mark.parametrize(
    ("table", "closed"),
    [
        ("0,1,2\n1,0,null\n2,inf,0\n", [(1, 2), (2, 1)]),
        ("0,1,2\n1,0,null\n2,4,0\n", [(1, 2)]),
        ("0,1,2\n7,0,\n2,4,0\n", [(1, 2)]),
        ("0,1,2\n1,0,\n2,4,0\n", []),
        ("from,to,km\n0,1,1\n0,2,2\n1,2,null\n2,1,4\n", [(1, 2)]),
        ("[[0, 1, 2], [1, 0, null], [2, 4, 0]]", [(1, 2)]),
    ],
)
def test_missing_roads(files, table, closed):
    matrix = files.read("id,demand\n0,0\n1,5\n2,4\n", distances=table).distances
    assert [(i, j) for i in range(3) for j in range(3) if matrix[i, j] == math.inf] == closed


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


def test_the_options_add_rules_to_any_format():
    instance = read_instance(
        "example",
        min_stops=2,
        max_distance="300",
        max_duration=400,
        service_time=5,
        speed=2,
        open_routes=True,
    )
    assert (instance.min_stops, instance.max_distance, instance.max_duration) == (2, 300, 400)
    assert {shop.service_time for shop in instance.customers} == {5}
    assert {(each.speed, each.returns) for each in instance.vehicle_types} == {(2, False)}


def test_the_options_replace_a_file_s_own_rules(files):
    instance = files.read(fleet=one_van("max_km", 50), max_distance=math.inf, min_vehicles=2)
    assert instance.further_rules == ("a least number of vehicles",)
    assert warned(instance, "replace the vehicle types' own max_distance")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"max_duration": "5 kg"}, "--max-duration takes"),
        ({"speed": 0}, "--speed"),
        ({"service_time": -1}, "--service-time"),
        ({"min_vehicles": 1}, "--min-vehicles is for a fleet of one type"),
    ],
)
def test_a_wrong_option_is_named(options, words):
    with pytest.raises(InputError, match=words):
        read_instance("example", **options)


def with_every_rule(seed):
    draw = random.Random(seed)

    def some(**rules):
        return {name: value for name, value in rules.items() if draw.random() < 0.5}

    def window():
        return some(earliest=draw.choice([0, 8, 500.25, 1 / 3]), latest=draw.choice([600, 5000.5]))

    def place(name, **rules):
        return Customer(name, draw.uniform(5, 6), draw.uniform(50, 51), **rules, **window())

    names = ["van", "any", "a, b"]
    depots = [place("S")] * draw.randrange(2)
    limits = {
        "min_load_rate": 0.5,
        "max_load_rate": 0.9,
        "min_stops": 2,
        "max_stops": 4,
        "max_distance": 90.5,
        "max_duration": 8,
    }
    customers = [
        place(
            name,
            demand=1,
            **some(
                service_time=2.5,
                loads={"volume": 2, "Cold box": 1},
                vehicle_types=draw.sample(names, draw.randrange(3)),
            ),
        )
        for name in "abc"
    ]
    types = [
        VehicleType(
            name,
            9,
            **some(
                **limits,
                capacities={"volume": 5},
                speed=40,
                returns=False,
                min_count=1,
                depot=(["N", *"S" * len(depots)])[-1],
            ),
            **window(),
        )
        for name in names
    ]
    size = 4 + len(depots)
    distances, durations = (
        [[draw.uniform(1, 9e4) for _ in range(size)] for _ in range(size)] for _ in range(2)
    )
    distances[1][2] = None
    extras = some(**limits, distances=distances, durations=durations, geographic=True, clock_times=True)
    return Instance(customers, types, place("N"), depots=depots, name="all", **extras)


@pytest.mark.parametrize(("suffix", "seeds"), [(".csv", 40), (".xlsx", 6)])
def test_written_tables_hold_every_rule(tmp_path, suffix, seeds):
    for seed in range(seeds):
        instance, path = with_every_rule(seed), tmp_path / f"{seed}{suffix}"
        assert [note for note in write_instance(instance, path) if not note.startswith("Wrote")] == [], seed
        assert read_instance(path) == instance, seed
