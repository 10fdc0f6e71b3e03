"""A result as data."""

import json

from builders import EXAMPLE, TABLE_7

from hvrpcr import Plan, Result, check


def test_a_result_survives_its_json():
    result = check(EXAMPLE.replace(max_stops=3), Plan(TABLE_7.routes[1:]), gap=True)
    assert Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result
