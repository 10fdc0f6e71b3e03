"""The options that add a rule to an instance of any format."""

import math

import pytest
from table_files import one_van, warned

from hvrpcr import InputError, read_instance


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
