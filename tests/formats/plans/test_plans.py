"""Plans made elsewhere."""

import json
import random
from itertools import product

import pytest
from builders import EXAMPLE, ROOT, TABLE_7, awkward_instance, plan_of, small

from hvrpcr import Customer, InputError, Plan, Route, VehicleType, check, read_plan

INSTANCE = small(types=[VehicleType("van", 7, 5), VehicleType("car", 3, 1)])
PLAN = plan_of("van 2 1", "car 3 4")


@pytest.fixture
def checked(tmp_path):
    def run(text, instance=INSTANCE):
        (tmp_path / "plan").write_text(text, encoding="utf-8")
        result = check(instance, tmp_path / "plan")
        assert check(instance, read_plan(tmp_path / "plan")).routes == result.routes
        return result

    return run


def vroom(*routes):
    steps = [
        [{"type": "start"}, *({"type": "job", "id": job} for job in jobs), {"type": "end"}] for jobs in routes
    ]
    return json.dumps(
        {"code": 0, "summary": {"cost": 18}, "routes": [{"vehicle": 9, "steps": s} for s in steps]}
    )


@pytest.mark.parametrize(
    "text",
    [
        "van: 0-2-1-0\ncar: 0-3-4-0",
        "0 -> 2 -> 1 -> 0\n0 → 3 → 4 → 0\nTotal cost: 18",
        "van 2-1    car 3-4",
        "# mine\nRoute 1 (van): 2, 1\nVehicle 2: depot 3 4 depot",
        "0-2-1-0-3-4-0",
        "[0, 2, 1, 0]\n[0, 3, 4, 0]",
        "Route #1: 2 1\nRoute #2: 3 4\nCost 18\nTime 0.1",
        "route,type,customer\n1,van,2\n,,1\n2,car,3\n2,car,4",
        "My plan\nVehicle;Seq;Customer ID\nA;2;1\nB;1;3\nA;1;2\nB;2;4",
        "route,stop,customer\n1,0,0\n1,1,2\n1,2,1\n1,3,0\n2,0,0\n2,1,3\n2,2,4\n2,3,0",
        'vehicle_type,customers\nvan,"2, 1"\ncar,0-3-4-0',
        "vehicle,route\nvan,2 1\ncar,3 4",
        "type,stop 1,stop 2,stop 3\nvan,2,1,\ncar,3,4,",
        '{"routes": [{"customers": [2, 1]}, ["3", "4"]]}',
        vroom([2, 1], [3, 4]),
    ],
)
def test_every_way_to_write_a_plan(checked, text):
    result = checked(text)
    assert (result.status, result.plan) == ("feasible", PLAN)
    assert not any("states a cost" in note for note in result.notes)


def test_the_sample_plan():
    assert read_plan(ROOT / "samples/table-7.txt") == TABLE_7


def test_ids_with_hyphens_and_spaces(checked):
    instance = INSTANCE.replace(
        customers=[Customer("a-1", 1, 1, 1), Customer("New York", 2, 2, 1), Customer("b", 1, 2, 1)]
    )
    assert checked("van: 0-b-a-1-0\ncar: 0 -> New York -> 0", instance).feasible


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Route #1: 2 1\nRoute #2: 3 4\nCost x", "line 3"),
        ("route,type,customer\n1,van,2\n1,car,1", "types car and van"),
        ("route,seq,customer\n1,1,2\n1,1,1", "repeated sequence"),
        ('{"code": 2, "error": "Invalid input"}', "Invalid input"),
        (vroom([1]).replace("job", "pickup"), "pickups"),
        ("Dear planner, hello", "no route was found"),
        ('{"routes": [{"vehicle": "van", "customers": []}]}', "did you mean 'vehicle_type'"),
    ],
)
def test_what_cannot_be_read_is_named(checked, text, words):
    with pytest.raises(InputError, match=words):
        checked(text)


@pytest.mark.parametrize(
    ("scale", "rounding", "words"),
    [
        (1000, "none", "multiplied by 1,000"),
        (0.01, "none", "divided by 100"),
        (1, "nearest", "--rounding nearest"),
        (1.3, "none", "No rounding"),
    ],
)
def test_a_stated_cost_that_differs_is_a_note(scale, rounding, words):
    stated = round(scale * check(EXAMPLE.replace(rounding=rounding), TABLE_7).cost, 4)
    result = check(EXAMPLE, Plan(TABLE_7.routes, stated_cost=stated))
    assert result.status == "feasible"
    assert words in result.notes[0]


@pytest.mark.parametrize(
    ("text", "words"), [("3 2\n4 5", "too high"), ("1-3-2-1\n1-4-5-1", "too high"), ("1 0\n2 3", "too low")]
)
def test_shifted_numbers_get_a_hint(checked, text, words):
    assert words in checked(text).notes[-1]


@pytest.mark.parametrize("seed", range(60))
def test_types_are_the_cheapest_feasible_assignment(seed):
    instance, rng = awkward_instance(seed, range(3, 7)), random.Random(seed)
    types = [
        VehicleType(name, rng.randint(8, 25), rng.randint(0, 30), rng.random(), rng.randint(0, 2))
        for name in "ABC"
    ]
    instance = instance.replace(vehicle_types=types, max_stops=None, min_load_rate=rng.choice([0, 0.2]))
    groups = [[customer.id for customer in instance.customers[first::3]] for first in range(3)]
    options = [check(instance, Plan(list(map(Route, names, groups)))) for names in product("ABC", repeat=3)]
    costs = [option.cost for option in options if option.feasible]
    result = check(instance, Plan([Route(None, group) for group in groups]))
    assert result.feasible == bool(costs)
    assert ("cheapest feasible" in result.notes[0]) == bool(costs)
    assert not costs or result.cost == pytest.approx(min(costs))
