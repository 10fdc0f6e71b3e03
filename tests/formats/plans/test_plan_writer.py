"""Plans as tables, drivers' sheets and GeoJSON."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest
from builders import random_plan, ruled_instance
from deliveries import MORNING, MORNING_PLAN
from openpyxl import load_workbook

from hvrpcr import Customer, Instance, Plan, Route, VehicleType, check, read_plan
from hvrpcr.formats.writing import write_result

PACIFIC = Instance(
    [Customer("a", 179, 12, 1, name="Reef"), Customer("b", 181, 14, 2), Customer("c", 178, 9, 3)],
    [VehicleType("boat", 9, returns=False)],
    Customer("port", 178, 10),
    geographic=True,
)


def written(tmp_path, name, instance=MORNING, plan=MORNING_PLAN):
    assert write_result(instance, check(instance, plan), tmp_path / name) == []
    return tmp_path / name


def test_a_table_has_names_loads_and_times(tmp_path):
    assert written(tmp_path, "plan.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "route,vehicle_type,sequence,customer,name,depot,load,load_volume,on_board,distance,"
        "earliest,latest,arrival,start,departure,late_by",
        "Anna,van,1,a,Mill,yard,4,2,3,10,,08:10,08:10,08:10,08:15,",
        "Anna,van,2,b,'=School,yard,3,1,0,10,09:00,,08:25,09:00,09:10,",
        "2,bike,1,c,<b>Café</b>,south,2,0,0,30,,08:20,08:30,08:30,08:35,10",
    ]


def test_a_workbook_has_a_sheet_for_each_driver(tmp_path):
    book = load_workbook(written(tmp_path, "plan.xlsx"))
    assert book.sheetnames == ["plan", "Route Anna", "Route 2"]
    sheet = book["Route Anna"]
    header, *rows = sheet.iter_rows(min_row=4, values_only=True)
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert columns["name"] == (None, "Mill", "=School", None)
    assert columns["on board"] == (7, 3, 0, 0)
    assert columns["arrival"] == (None, "08:10", "08:25", "09:30")
    assert (sheet["C7"].data_type, sheet.print_title_rows) == ("s", "$4:$4")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert "after the latest time of 08:20" in book["Route 2"]["A3"].value


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("seed", range(12))
def test_any_plan_reads_back_without_a_warning(tmp_path, seed, suffix):
    instance = ruled_instance(seed)
    plan = random_plan(instance, random.Random(seed))
    copy = read_plan(written(tmp_path, f"plan{suffix}", instance, plan), instance)
    assert (copy, copy.warnings) == (plan, ())


@pytest.mark.parametrize(
    "labels", [("x", "x"), ("total", "unassigned"), ("2", None), ("a/b?", "A-B*"), ("a b", "c")]
)
def test_awkward_labels_lose_no_route(tmp_path, labels):
    plan = Plan(
        [replace(route, label=label) for route, label in zip(MORNING_PLAN.routes, labels, strict=True)]
    )
    path = written(tmp_path, "plan.xlsx", plan=plan)
    assert (read_plan(path, MORNING), len(load_workbook(path).sheetnames)) == (plan, 3)


def test_geojson_has_longitude_first_and_is_cut_at_the_antimeridian(tmp_path):
    plan = Plan([Route("boat", ["a", "b"])])
    path = written(tmp_path, "plan.geojson", PACIFIC, plan)
    route, *points = json.loads(path.read_text())["features"]
    assert route["geometry"]["coordinates"] == [[[178, 10], [179, 12], [180, 13]], [[-180, 13], [-179, 14]]]
    assert [(point["properties"]["kind"], point["properties"]["id"]) for point in points] == [
        ("stop", "a"),
        ("stop", "b"),
        ("unserved", "c"),
        ("depot", "port"),
    ]
    assert (points[0]["properties"]["name"], points[0]["properties"]["on_board"]) == ("Reef", 2)
    assert read_plan(path, PACIFIC) == plan


def test_geojson_without_latitudes_is_refused_before_solving(cli):
    outcome = cli("solve", "example", "-o", "plan.geojson")
    assert (outcome.status, outcome.out, Path("plan.geojson").exists()) == (2, "", False)
    assert "latitude" in outcome.err
