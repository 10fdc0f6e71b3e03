"""VRPLIB as the public collections write it."""

import pytest
from layout_texts import CVRP, DEMANDS, DEPOT, HEAD, POINTS, VRPH, fleet, parsed, places, vrplib

from hvrpcr import InputError

FROM_ZERO = f"{HEAD}NODE_COORD_SECTION\n0 0 0\n1 1 1\n2 0 2.6\n3 5 0\nDEMAND_SECTION\n0 0\n1 3\n2 4\n3 5\n"
ZEROS = "1 0\n2 0\n3 0\n4 0"


@pytest.mark.parametrize(
    "text",
    [
        VRPH,
        CVRP.replace("DEMAND_SECTION\n1 0", "DEMAND_SECTION"),
        CVRP.replace("DEMAND_", "LINEHAUL_").replace("CVRP", "VRPB"),
        CVRP.replace("TYPE : EUC_2D", "TYPE : FUNCTION\nEDGE_WEIGHT_FORMAT : EUC_2D"),
        CVRP.replace("DIMENSION : 4", "DIMENSION = 4"),
        FROM_ZERO.replace("DIMENSION : 4", "DIMENSION : 3") + "DEPOT_SECTION\n0\n-1\n",
        vrplib(f"BACKHAUL_SECTION\n{ZEROS}", "VRPB"),
        vrplib("BACKHAUL_SECTION\n-1", "VRPB"),
        vrplib(f"PRIZE_SECTION\n{ZEROS}\nRELEASE_TIME_SECTION\n{ZEROS}", "PCVRP"),
        vrplib("VEHICLES_MAX_RELOADS : 0", "MTVRP"),
        vrplib("DISTANCE : 0\nCAPACITY : 9"),
        *(
            vrplib("", name)
            for name in ("ACVRP", "DCVRP", "MDVRP", "vrp", "Capacitated VRP", "CVRP (Augerat)")
        ),
    ],
)
def test_a_file_is_read_by_what_it_states(text):
    assert parsed(text) == parsed(CVRP)
    assert not parsed(text).warnings


@pytest.mark.parametrize(
    "extra", ["SALESMEN : 2", "VEHICLES : 2", "NUMBER_OF_VEHICLES : 2", "VEHICLES_DEPOT_SECTION\n1 1\n2 1"]
)
def test_a_count_of_vehicles(extra):
    assert fleet(parsed(vrplib(extra))) == [(9, 0, 1, 2)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{FROM_ZERO}{DEPOT}", "count from 0, yet DEPOT_SECTION says 1"),
        (CVRP.replace(DEPOT, "DEPOT_SECTION\n0\n-1\n"), "count from 1, yet DEPOT_SECTION says 0"),
        (CVRP.replace("DEMAND_SECTION\n1 0", "DEMAND_SECTION\n1 7"), "demand of 7"),
        (vrplib("COMMENT : 524.61"), "--rounding none"),
    ],
)
def test_a_guess_that_could_change_the_verdict_is_a_warning(text, words):
    assert parsed(text) == parsed(CVRP)
    assert words in parsed(text).warnings[0]


def test_without_a_depot_section_it_is_the_only_node_without_demand():
    instance = parsed(f"{HEAD}{POINTS}DEMAND_SECTION\n1 3\n2 4\n3 5\n4 0\nEOF")
    assert (places(instance)[0], instance.warnings) == (
        ("0", 5, 0, 0),
        ("The file names no depot, so it is node 4.",),
    )


def test_a_count_that_only_the_name_has_is_noted():
    text = CVRP.replace("tiny", "A-n4-k2")
    assert (fleet(parsed(text)), "--vehicles 2" in parsed(text).notes[0]) == ([(9, 0, 1, None)], True)
    assert not parsed(f"VEHICLES : 2\n{text}").notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (vrplib("", "CCVRP"), "CCVRP.*arrival times"),
        (vrplib("", "RCTVRP"), "line 2: TYPE 'RCTVRP' is not a problem that hvrpcr models"),
        (vrplib("", "CluVRP"), "CluVRP"),
        (vrplib("", "SDVRP"), "split deliveries"),
        (vrplib("", "VRPSPD"), "pickups"),
        (vrplib("", "TSP"), "has no loads, yet there are demands"),
        (vrplib("BACKHAUL_SECTION\n3 4 -1", "VRPB"), "BACKHAUL_SECTION states pickups"),
        (vrplib("PRIZE_SECTION\n1 0\n2 5\n3 0\n4 0"), "optional customers"),
        (vrplib("VEHICLES_RELOAD_DEPOT_SECTION\n1 1"), "several trips"),
        (vrplib("VEHICLES_DEPOT_SECTION\n1 1\n2 3"), "names node 3"),
        (vrplib(DEMANDS.replace("DEMAND", "LINEHAUL")), "LINEHAUL_SECTION is repeated"),
        ("NAME: bar\nLOCATION: Barcelona\nTYPE: PDPTW\nSIZE: 3\nEOF", "pickups"),
    ],
)
def test_another_problem_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        parsed(text)


def tour(weight_type, *points):
    rows = "\n".join(f"{number} {point}" for number, point in enumerate(points, 1))
    return parsed(
        f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {weight_type}\nNODE_COORD_SECTION\n{rows}"
    )


@pytest.mark.parametrize(
    ("weight_type", "one", "other", "distance"),
    [
        ("GEO", "16.47 96.10", "16.47 94.44", 153),  # the first two towns of TSPLIB's burma14
        ("GEO", "0 -0.30", "0 0.30", 112),
        ("GEO", "5 5", "5 5", 1),
        ("GEOM", "0 0", "0 1", 111324),
        ("ATT", "6734 1453", "2233 10", 1495),  # and of att48
        ("ATT", "0 0", "30 10", 10),
        ("MAN_2D", "0 0", "3.3 -4.3", 8),
        ("MAX_2D", "0 0", "3.3 -4.6", 5),
        ("EUC_3D", "0 0 0", "2 3 6.1", 7),
        ("MAN_3D", "0 0 0", "2 3 6", 11),
        ("MAX_3D", "0 0 0", "2 3 6", 6),
        ("CEIL_2D", "0 0", "3 4.1", 6),
        ("FLOOR_2D\nSCALE: 10", "0 0", "0 4.19", 4.1),
        ("EUC_2D\nSCALE: 1000", "0 0", "0 4.19", 4.19),
    ],
)
def test_each_kind_of_distance(weight_type, one, other, distance):
    instance = tour(weight_type, one, other)
    assert instance.distance_matrix().tolist() == [[0, distance], [distance, 0]]
    assert fleet(instance) == [(1, 0, 1, 1)]
