"""Tables with several depots, and the vehicles and customers of each."""

import pytest
from table_files import SHOPS, flags, ids, warned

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
