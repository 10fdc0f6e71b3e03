"""The layouts that are rows of numbers."""

import csv

import pytest
from builders import BENCHMARKS, needs_benchmarks
from layout_texts import OR_LIBRARY, PRINS, ROADS, fleet, parsed, places

from hvrpcr import InputError, read_instance, solve
from hvrpcr.formats.instances.layouts import layout_of


@pytest.mark.parametrize(
    ("text", "name", "vehicles"),
    [
        (OR_LIBRARY, "OR-Library", [(10, 0, 1, None)]),
        (OR_LIBRARY.replace(" 1 2\n", "1 2 0\n") + "EOF", "OR-Library", [(10, 0, 1, None)]),
        (PRINS, "Prins", [(10, 20, 1, 3), (16, 35, 1.2, 1)]),
        (PRINS.replace(" 999999.0 0.0 0 0", ""), "Prins", [(10, 20, 1, 3), (16, 35, 1.2, 1)]),
        ("2 31.5\n10\n1 2\n1 4 6 3\n2 -5 10 4\n", "Taillard", [(10, 0, 1, None)]),
        ("3 2 10\n0 1 2\n3 4 6\n4 -5 10\n", "demand, x and y", [(10, 0, 1, 2)]),
        ("2\n0 1 2 0\n1 4 6 3\n2 -5 10 4\n//types\nv 1 10 20\n", "Golden", [(10, 20, 1, None)]),
    ],
)
def test_each_layout_is_named_and_read(text, name, vehicles):
    assert name in layout_of(text).name
    assert places(parsed(text)) == [("0", 1, 2, 0), ("1", 4, 6, 3), ("2", -5, 10, 4)]
    assert (fleet(parsed(text)), parsed(text).rounding) == (vehicles, "none")


@pytest.mark.parametrize(
    "text",
    [
        "1 2 0\n4 6 3\n5 10 4\n",
        "9 2 10\n0 1 2\n3 4 6\n",
        "1 1 2 0\n2 4 6 3\n3 5 10 4\n",
        "1,1,2,0\n2,4,6,3\n3,5,10,4\n",
        "id x y demand\n0 1 2 0\n1 4 6 3\n",
        "id\tvehicle\tcapacity\tready time\tdue\n1\tvan\t3\t0\t9\n",
        "type;capacity\nvan;3\n",
    ],
)
def test_a_table_is_left_to_the_tables(text):
    assert layout_of(text) is None


@pytest.mark.parametrize(
    "text",
    [
        ROADS,
        ROADS.replace("1.2", "1,2"),
        ROADS.replace("\t2000", "\n2000"),
        ROADS.replace("1\t3\n2\t\t4", "0 0\n2 4\n1 3"),
        ROADS + "fin du fichier\n",
    ],
)
def test_road_distances_become_kilometres(text):
    instance = parsed(text)
    assert instance.distances.tolist() == [[0, 1.5, 2], [1.5, 0, 0.7], [2.1, 0.7, 0]]
    assert [(node.id, node.demand) for node in instance.nodes] == [("0", 0), ("1", 3), ("2", 4)]
    assert (fleet(instance), instance.warnings) == ([(10, 20, 1, 3), (16, 35, 1.2, 1)], ())


def test_the_depot_may_be_any_town():
    instance = parsed(ROADS.replace("0   //", "2 //").replace("1\t3\n2\t\t4", "0 3\n1 4"))
    assert (instance.depot.id, instance.distance("2", "0"), instance.customers[1].demand) == ("2", 2.1, 4)


@pytest.mark.parametrize(
    ("text", "words"), [(ROADS.replace("2\t\t4", "1 4"), "taken in order"), (ROADS + "3 8\n", "left out")]
)
def test_irregular_demands_are_a_warning(text, words):
    assert [customer.demand for customer in parsed(text).customers] == [3, 4]
    assert words in parsed(text).warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (OR_LIBRARY + "7 7 7\n", "line 5: there are more than the 2 customers"),
        (OR_LIBRARY.replace(" 2 10", "3 10"), "truncated"),
        (PRINS.replace("2 2 9", "2 1 9"), "line 4: more vehicle types"),
        (PRINS.replace("2 2 9", "2 3 9"), "line 5: expected count, capacity"),
        (ROADS.replace("\t2000", ""), "row 1 of the matrix does not have 3 values"),
        (ROADS.replace("2\t\t4", ""), "truncated"),
        ("2 200 1\n0 40 50 0 0 1236 0 0 0\n1 45 68 -10 912 967 90 2 0\n", "pickups"),
        ("StringID Type x y demand\nD0 d 40 50 0\n", "recharging"),
    ],
)
def test_what_does_not_add_up_is_named(text, words):
    with pytest.raises(InputError, match=words):
        parsed(text)


@needs_benchmarks
def test_the_real_road_fleets_read_and_the_smallest_has_its_published_optimum():
    with open(BENCHMARKS / "roads/best-known.csv") as table:
        costs = {row["instance"]: float(row["cost"]) for row in csv.DictReader(table)}
    assert not any(read_instance(BENCHMARKS / "roads" / name).warnings for name in costs)
    result = solve(BENCHMARKS / "roads/HVRP_DLP_75.txt", "exact")
    assert (result.status, result.cost) == ("optimal", pytest.approx(costs["HVRP_DLP_75.txt"], abs=0.006))
