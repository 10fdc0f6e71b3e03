"""JSON in layouts of people's own."""

import json

import pytest
from table_files import Files, ids, places

from hvrpcr import InputError

POINTS, DEMANDS = [[0, 0], [3, 4], [6, 8], [-5, 12]], [0, 5, 4, 2]
PLACES = [(x, y, demand) for (x, y), demand in zip(POINTS, DEMANDS, strict=True)]
NODES = [{"id": n, "x": x, "y": y, "demand": demand} for n, (x, y, demand) in enumerate(PLACES)]
MATRIX = [[0, 5, 10, 7], [6, 0, 5, 6], [10, 5, 0, 9], [7, 6, 9, 0]]
OR_TOOLS = {"distance_matrix": MATRIX, "demands": DEMANDS, "vehicle_capacities": [10, 12], "num_vehicles": 2}


def read(folder, data, fleet=None, **options):
    return Files(folder).read(json.dumps(data), fleet and json.dumps(fleet), **options)


@pytest.mark.parametrize(
    ("data", "fleet"),
    [
        ({"name": "toy", "capacity": 10, "num_vehicles": 2, "nodes": NODES}, None),
        ({"depot": [0, 0], "customers": NODES[1:], "vehicle": {"capacity": 10, "count": 2}}, None),
        ({"locations": POINTS, "demands": DEMANDS, "depot": 0}, {"capacity": 10, "count": 2}),
        (
            {"coordinates": dict(enumerate(POINTS)), "demands": dict(enumerate(DEMANDS))},
            {"vehicles": [{"id": 1, "capacity": 10}, {"id": 2, "capacity": 10}]},
        ),
        (NODES, [{"type": "van", "max_load_kg": 10, "available": 2}]),
    ],
)
def test_records_and_lists_are_tables(tmp_path, data, fleet):
    instance = read(tmp_path, data, fleet)
    assert places(instance) == PLACES
    assert [each.capacity for each in instance.vehicle_types for _ in range(each.count)] == [10, 10]


def test_the_data_of_or_tools(tmp_path):
    instance = read(tmp_path, OR_TOOLS | {"depot": 0})
    assert ids(instance) == ["0", "1", "2", "3"]
    assert instance.distances.tolist() == MATRIX
    assert [(each.capacity, each.count) for each in instance.vehicle_types] == [(10, 1), (12, 1)]


def test_geojson_has_the_longitude_first(tmp_path):
    features = [
        {"geometry": {"type": "Point", "coordinates": [13.4, 52 + n]}, "properties": {"id": n, "demand": n}}
        for n in range(3)
    ]
    instance = read(tmp_path, {"type": "FeatureCollection", "features": features}, capacity=9)
    assert instance.geographic
    assert places(instance) == [(13.4, 52, 0), (13.4, 53, 1), (13.4, 54, 2)]


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({"pickups_deliveries": [[1, 2]]}, "'pickups_deliveries' 1"),
        ({"breaks": [{"start": 1}]}, "--ignore breaks"),
        ({"tolerance": 3}, "--ignore tolerance"),
        ({"num_vehicles": 3}, "is 3, but 2 are listed"),
        ({"demands": [0, 5, "some", 2]}, "item 3: demand"),
    ],
)
def test_no_key_is_dropped(tmp_path, more, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, OR_TOOLS | more)


def test_googles_reply(tmp_path):
    legs = [[{"status": "OK", "distance": {"value": metres}} for metres in row] for row in MATRIX]
    reply = {"origin_addresses": [], "destination_addresses": [], "rows": [{"elements": row} for row in legs]}
    assert Files(tmp_path).read(distances=json.dumps(reply)).distances.tolist() == MATRIX
