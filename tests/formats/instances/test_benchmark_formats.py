"""VRPLIB and Golden's text."""

import csv

import numpy as np
import pytest
from builders import BENCHMARKS, needs_benchmarks

from hvrpcr import InputError, check, read_instance, read_plan, solve

HEAD = "NAME : tiny EOF\nTYPE : CVRP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 2.6\n4 5 0\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 3\n3 4\n4 5\nDEPOT_SECTION\n1\n-1\n"
CVRP = f"{HEAD}CAPACITY : 9\n{POINTS}{DEMANDS}EOF\n"
PER_VEHICLE = (
    f"{HEAD}VEHICLES: 3\n{POINTS}{DEMANDS}CAPACITY_SECTION\n1 9\n2 5\n3 9\n"
    "VEHICLES_FIXED_COST_SECTION\n3 7\n2 1\n1 7\nEOF\n"
)
GOLDEN = "2\n0 0 0 0\n1 1 1 3\n2 2 2 4\n2\n9 7 1.0 0 2\n5 1 1.0 0 1\n"


@pytest.fixture
def read(tmp_path):
    def run(text, **options):
        (tmp_path / "file").write_text(text)
        return read_instance(tmp_path / "file", **options)

    return run


def test_cvrp_rounds_and_says_so(read):
    assert (read(CVRP).distance("0", "2"), read(CVRP, rounding="none").distance("0", "2")) == (3, 2.6)
    assert "nearest integer" in read(CVRP).notes[-1]
    assert "not rounded" in read(PER_VEHICLE).notes[-1]


def test_rows_and_headers_in_any_order(read):
    shuffled = POINTS.replace("1 0 0\n2 1 1", "2 1 1\n1 0 0")
    assert read(f"{DEMANDS}{shuffled}capacity: 9\n{HEAD}") == read(CVRP)


def test_the_depot_may_be_any_node(read):
    instance = read(CVRP.replace("1 0\n2 3\n3 4", "1 4\n2 3\n3 0").replace("SECTION\n1\n", "SECTION\n3\n"))
    assert [(node.id, node.y, node.demand) for node in instance.nodes] == [
        ("0", 2.6, 0),
        ("1", 0, 4),
        ("2", 1, 3),
        ("3", 0, 5),
    ]


@pytest.mark.parametrize(
    "text",
    [
        PER_VEHICLE,
        f"{HEAD}VEHICLE_KINDS: 2\nCAPACITIES\n9 5\nFIXED_COSTS\n7 1\n"
        f"VARIABLE_COSTS\n1 1\nNUMBER_OF_VEHICLES\n2 1\n{POINTS}{DEMANDS}",
        CVRP.replace("EOF\n", "\n", 1).replace(
            "EOF", "CAPACITIES\n9 5\nFIXED_COSTS\n7 1\nCOST_COEFFICIENTS\n1 1\nVEHICLES_AVAILABLE\n2 1\nEOF"
        ),
        GOLDEN,
        GOLDEN.split("2\n9")[0] + "//Vehicles\n2\nv 1 9 7 1 2\nv 2 5 1 1 1\nbest known: 3\n1 2 3\n",
    ],
)
def test_every_fleet_dialect(read, text):
    fleet = [(k.name, k.capacity, k.fixed_cost, k.variable_cost, k.count) for k in read(text).vehicle_types]
    assert fleet == [("1", 9, 7, 1, 2), ("2", 5, 1, 1, 1)]


@pytest.mark.parametrize(
    ("layout", "values"),
    {
        "FULL_MATRIX": "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0",
        "UPPER_ROW": "1 2 3 4 5 6",
        "LOWER_COL": "1 2 3 4 5 6",
        "LOWER_ROW": "1 2 4 3 5 6",
        "UPPER_COL": "1 2 4 3 5 6",
        "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
        "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
        "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
        "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    }.items(),
)
def test_every_matrix_layout(read, layout, values):
    text = CVRP.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}").replace(
        POINTS, f"EDGE_WEIGHT_SECTION\n{values}\n"
    )
    assert np.array_equal(read(text).distances, [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CVRP.replace("DIMENSION : 4", "DIMENSION : 5"), "4 rows, but DIMENSION is 5"),
        (CVRP.replace("DIMENSION : 4", "DIMENSION : 9999999999"), "limit"),
        (CVRP[: CVRP.index("DEPOT_")], "truncated"),
        (PER_VEHICLE[: PER_VEHICLE.index("VEHICLES_FIXED")], "truncated"),
        (CVRP.replace("2 1 1", "2 1 x"), "line 8: NODE_COORD_SECTION: 'x'"),
        (CVRP.replace("3 4", "2 4"), "id 2 is repeated"),
        ("BACKHAUL_SECTION\n1 0\n2 3\n" + CVRP, "pickups"),
        ("MAX_FUEL : 3\n" + CVRP, "MAX_FUEL"),
        (CVRP.replace("1\n-1", "1\n2\n-1"), "several depots"),
        (CVRP.replace("EUC_2D", "XRAY1"), "XRAY1"),
        (GOLDEN[:-12], "truncated"),
        ("3" + GOLDEN[1:], "line 5"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_route_number_picks_its_vehicle(read, tmp_path):
    (tmp_path / "a.sol").write_text("Route #1:\nRoute #2: 1\nRoute #3: 2 3\n")
    for plan in (read_plan(tmp_path / "a.sol"), tmp_path / "a.sol"):
        assert [route.vehicle_type for route in check(read(PER_VEHICLE), plan).routes] == ["2", "1"]


def test_a_file_past_the_size_limit_is_not_read(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(2**30)
    with pytest.raises(InputError, match="limit of 256 MB"):
        read_instance(tmp_path / "huge")


@needs_benchmarks
def test_every_public_file_reads_and_every_plan_has_its_best_known_cost():
    with open(BENCHMARKS / "best-known.csv") as table:
        for row in csv.DictReader(table):
            path = BENCHMARKS / row["instance"]
            instance = read_instance(path, rounding="none" if path.stem == "tai75a" else None)
            if path.with_suffix(".sol").exists():
                result = check(instance, path.with_suffix(".sol"))
                assert (result.status, result.cost) == (
                    "feasible",
                    pytest.approx(float(row["cost"]), abs=0.006),
                )


@needs_benchmarks
@pytest.mark.parametrize(
    ("name", "cost"), [("c20_3mix.txt", 961.0257), ("E-n13-k4.vrp", 247), ("P-n16-k8.vrp", 450)]
)
def test_public_optima(name, cost):
    result = solve(BENCHMARKS / "dialects" / name, "exact")
    assert (result.status, result.cost) == ("optimal", pytest.approx(cost, abs=1e-4))


@needs_benchmarks
def test_table_1_breaks_the_stop_limit_three_times(tmp_path):
    (tmp_path / "table-1").write_text(
        "B 25-55-31-72    C 8-19-54-13-57-15-27    F 17-3-44-32-9-39-58-10-38-65-66-11-59-14-53-35-7-26\n"
        "C 50-18-24-49-16-51    E 6-33-63-23-56-41-43-42-64-22-1-73-2-68    B 40-12\n"
        "C 74-21-61-28-62    C 67-46-52-34    E 4-45-29-5-37-20-70-60-71-69-36-47-48-30-75\n"
    )
    result = check(read_instance(BENCHMARKS / "classic/c75_18fsmf.txt", max_stops=10), tmp_path / "table-1")
    assert [(violation.equation, violation.value) for violation in result.violations] == [
        (6, 18),
        (6, 14),
        (6, 15),
    ]
    assert result.cost == pytest.approx(2844.148, abs=1e-3)
