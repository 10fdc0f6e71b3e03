"""Tables of travel times, and missing roads."""

import json
import math

import pytest
from table_files import FLEET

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
