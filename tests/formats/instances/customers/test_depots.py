"""Every way to give the depot."""

import pytest
from table_files import CUSTOMERS, FLEET, flags, ids, places, warned

from hvrpcr import InputError

SHOPS = "id,x,y,demand\n1,3,4,5\n2,6,8,4\n"
PLACES = [(1, 2, 0), (3, 4, 5), (6, 8, 4)]


@pytest.mark.parametrize(
    ("table", "depot"),
    [
        ("id,x,y,demand,type\n1,3,4,5,shop\n9,1,2,,DEPOT\n2,6,8,4,warehouse\n", "9"),
        ("id,x,y,demand,Tipo\n1,3,4,5,Cliente\n9,1,2,0,Depósito\n2,6,8,4,Cliente\n", "9"),
        ("id,x,y,demand,isDepot\n1,3,4,5,False\n9,1,2,0,True\n2,6,8,4,False\n", "9"),
        ("id,x,y,demand,depot\n1,3,4,5,0\n9,1,2,0,1\n2,6,8,4,0\n", "9"),
        ("id,x,y,demand,what\n1,3,4,5,shop\n9,1,2,0,depot\n2,6,8,4,shop\n", "9"),
        ("id,name,x,y,demand\n1,Home Depot,3,4,5\n9,Main warehouse,1,2,0\n2,B,6,8,4\n", "9"),
        (SHOPS + "DC-1,1,2,0\n", "DC-1"),
        (SHOPS + "0,1,2,\n", "0"),
        ("id,x,y,demand,depot_x,depot_y\n1,3,4,5,1,2\n2,6,8,4,1,2\n", "0"),
        ("id,x,y,demand,depot_id\n1,3,4,5,W\n2,6,8,4,W\nW,1,2,0,\n", "W"),
    ],
)
def test_a_depot_that_the_table_marks(files, table, depot):
    instance = files.read(table)
    assert (instance.depot.id, places(instance), instance.warnings) == (depot, PLACES, ())


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("7,1,2,0", "the only row without demand"),
        ("7,1,2,-9", "a demand of -9"),
        ("0,1,2,3", "a demand of 3"),
        ("Depot,1,2,3", "a demand of 3"),
    ],
)
def test_a_guessed_depot_and_a_stray_demand_are_said(files, row, words):
    instance = files.read(f"{SHOPS}{row}\n")
    assert places(instance) == PLACES
    assert warned(instance, words)


@pytest.mark.parametrize(
    "depot",
    ["1,2", (1, 2), "id,x,y\nW,1,2\n", "x;y\n1;2\n", "DepotID,Depot name,depot_x,depot_y\n1,Yard,1,2\n"],
)
def test_a_depot_apart_from_the_customers(files, depot):
    instance = files.read(SHOPS, depot=depot)
    assert (ids(instance)[1:], places(instance)) == (["1", "2"], PLACES)


@pytest.mark.parametrize("depot", ["first", "007", 7, "Yard"])
def test_a_depot_among_the_customers(files, depot):
    assert (
        places(files.read("id,name,x,y,demand\n007,Yard,1,2,9\n1,A,3,4,5\n2,B,6,8,4\n", depot=depot))
        == PLACES
    )


def test_a_depot_in_both_tables_is_one_place(files):
    assert places(files.read(SHOPS + "W,1,2,0\n", depot="id,x,y\nW,1,2\n")) == PLACES


def test_coordinates_move_the_table_s_own_depot(files):
    instance = files.read(SHOPS + "0,9,9,0\n", depot="1,2")
    assert places(instance) == PLACES
    assert warned(instance, "was moved")


@pytest.mark.parametrize("depot", ["48.1,11.5", "11.5,48.1"])
def test_a_point_on_the_globe_is_taken_in_the_nearer_order(files, depot):
    found = files.read("id,lat,lon,demand\n1,48.2,11.6,1\n", depot=depot).depot
    assert (found.x, found.y) == (11.5, 48.1)


def test_a_sheet_of_depots(files):
    sheets = {"Depots": "name,x,y\nYard,1,2", "Order list": SHOPS, "Trucks": FLEET}
    assert places(files.read(sheets, None)) == PLACES


@pytest.mark.parametrize(
    ("distances", "depot"),
    [
        (",W,1,2\nW,0,1,2\n1,3,0,4\n2,5,6,0\n", None),
        ("0,1,2\n3,0,4\n5,6,0\n", None),
        (",1,2,9,Depot\n1,0,4,7,3\n2,6,0,7,5\n9,7,7,0,7\nDepot,1,2,7,0\n", None),
        (",1,2,9,W\n1,0,4,7,3\n2,6,0,7,5\n9,7,7,0,7\nW,1,2,7,0\n", "W"),
    ],
)
def test_a_depot_that_only_the_distance_table_has(files, distances, depot):
    instance = files.read("id,demand\n1,5\n2,4\n", distances=distances, depot=depot)
    assert instance.distances.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert warned(instance, "only the distance table has it") == (depot is None)


@pytest.mark.parametrize(
    "table",
    [SHOPS, ",x,y,demand\n0,3,4,5\n1,6,8,4\n", SHOPS + "3,1,1,0\n4,2,2,0\n", SHOPS + "0,1,1,3\n4,2,2,0\n"],
)
def test_an_unclear_depot_is_asked_for(files, table):
    assert "--depot first" in flags(files.inspect(table))


def test_a_file_of_depots_beside_the_customers_is_offered(files):
    path = files.write("depots", "id,x,y\n1,1,2\n")
    assert flags(files.inspect(SHOPS.replace("\n1,", "\n0,")))[0] == f"--depot {path}"


def test_an_unknown_depot_is_named(files):
    with pytest.raises(InputError, match="--depot 'W' is not an id"):
        files.read(CUSTOMERS, depot="W")
