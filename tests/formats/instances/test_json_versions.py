import json
import random

import pytest
from builders import EXAMPLE, random_plan, ruled_instance
from layout_texts import parsed

from hvrpcr import Customer, InputError, check, read_plan
from hvrpcr.formats.json_format import dump_json, instance_to_data

PLAIN = {
    "depot": {"id": "0", "x": 0, "y": 0},
    "customers": [{"id": "a", "x": 3, "y": 4, "demand": 5}],
    "vehicle_types": [{"name": "van", "capacity": 10}],
}


def changed(where, **keys):
    data = json.loads(json.dumps(PLAIN))
    (data if where is None else data[where] if where == "depot" else data[where][0]).update(keys)
    return parsed(json.dumps(data))


def test_every_mix_of_rules_reads_back():
    for instance in map(ruled_instance, range(150)):
        assert parsed(dump_json(instance_to_data(instance))) == instance


@pytest.mark.parametrize(
    ("where", "keys"),
    [
        ("customers", {"name": "Mill"}),
        ("customers", {"earliest": 0}),
        ("customers", {"vehicle_types": []}),
        ("customers", {"loads": {"volume": 3}}),
        ("depot", {"latest": 9}),
        ("vehicle_types", {"returns": False}),
        ("vehicle_types", {"max_stops": 2}),
        (None, {"clock_times": True}),
        (None, {"depots": [{"id": "east", "x": 1, "y": 1}]}),
        (None, {"distances": [[0, None], [1, 0]]}),
        (None, {"durations": [[0, 2], [1, 0]]}),
    ],
)
def test_any_new_key_makes_it_version_2(where, keys):
    data = instance_to_data(changed(where, **keys))
    record = data if where is None else data[where] if where == "depot" else data[where][0]
    assert (data["version"], {key: record[key] for key in keys}) == (2, keys)


def test_without_new_keys_it_is_version_1():
    assert instance_to_data(EXAMPLE)["version"] == 1
    data = instance_to_data(changed("vehicle_types", speed=1, returns=True, capacities={}, min_count=None))
    assert (data["version"], len(data["vehicle_types"][0])) == (1, 5)


def test_names_survive():
    named = EXAMPLE.replace(customers=[Customer("7", 1, 1, 1, name="Mühle")])
    assert parsed(dump_json(instance_to_data(named))).customers[0].name == "Mühle"


@pytest.mark.parametrize(
    ("where", "keys", "words"),
    [
        ("customers", {"earliest": 9, "latest": 8}, r"customers\[0\] \('a'\): the window ends before"),
        ("vehicle_types", {"depot": "east"}, "vehicle type 'van': unknown depot 'east'"),
        (None, {"depots": [{"x": 1, "y": 1}]}, r"depots\[0\]: id is missing"),
        ("customers", {"pickup": 3}, "states pickups"),
        ("customers", {"time_windows": [[1, 2], [3, 4]]}, "several windows"),
        ("vehicle_types", {"cost_per_hour": 3}, "costs per hour"),
        ("vehicle_types", {"end_depot": "0"}, "ends at another depot"),
        (None, {"version": 3, "novelty": 1}, "version is 3"),
    ],
)
def test_bad_rules_name_their_record(where, keys, words):
    with pytest.raises(InputError, match=words):
        changed(where, **keys)


def test_a_result_with_schedules_is_a_plan(tmp_path):
    instance = next(each for each in map(ruled_instance, range(99)) if each.measures and each.models_time)
    result = check(instance, random_plan(instance, random.Random(0)))
    (tmp_path / "result.json").write_text(dump_json(result.to_dict()))
    assert any(route.schedule for route in result.routes)
    assert read_plan(tmp_path / "result.json", instance) == result.plan
