import random

import pytest
from builders import EXAMPLE, TABLE_7, awkward_instance, plan_of, small

from hvrpcr import Customer, Plan, Result, Route, VehicleType, check
from hvrpcr.models.milp.substitution import failing_rows
from hvrpcr.validation.best_bound import with_best_bound


def test_every_violation_is_reported_at_once():
    instance = small((4, 3, 2, 1, 6, 1), [VehicleType("van", 10, 5, count=1)], min_load_rate=0.5, max_stops=2)
    result = check(instance, plan_of("van 1 2 5", "van 3 9", "bus 4 1"))
    found = {(v.kind, v.equation, v.route, v.customer, v.value, v.limit) for v in result.violations}
    assert found == {
        ("overload", 5, 1, None, 13, 10),
        ("too_many_stops", 6, 1, None, 3, 2),
        ("underload", 5, 2, None, 2, 5),
        ("unknown_customer", None, 2, "9", "9", None),
        ("unknown_vehicle_type", None, 3, None, "bus", None),
        ("repeated_customer", 2, 3, "1", 2, 1),
        ("missing_customer", 2, None, "6", 0, 1),
        ("fleet_exceeded", None, None, None, 2, 1),
    }
    assert (result.status, result.cost, result.gap) == ("violated", None, None)


def test_cost_follows_the_direction_of_travel():
    instance = small((1, 1), distances=[[0, 1, 10], [20, 0, 2], [3, 30, 0]])
    assert [check(instance, plan_of(route)).cost for route in ("van 1 2", "van 2 1")] == [11, 65]


def test_an_empty_route_is_a_parked_vehicle():
    result = check(small(min_load_rate=0.5), plan_of("van", "van 1 2 3 4"))
    assert (result.status, result.cost, result.vehicles) == ("feasible", 13, 1)


def test_the_depot_is_no_customer():
    assert [v.kind for v in check(small(), plan_of("van 1 2 0 3 4")).violations] == ["unknown_customer"]


def test_a_plan_that_breaks_a_rule_gets_a_bound_but_no_gap():
    result = check(EXAMPLE.replace(max_stops=4), TABLE_7, gap=True)
    assert (result.status, result.gap) == ("violated", None)
    assert result.lower_bound > result.cost


@pytest.mark.parametrize("seed", range(120))
def test_the_rows_of_the_milp_agree_with_the_checker(seed):
    instance, rng = awkward_instance(seed, range(1, 6)), random.Random(seed)
    ids = [customer.id for customer in instance.customers]
    rng.shuffle(ids)
    ids = rng.choice([ids] * 6 + [ids[1:], [*ids, rng.choice(ids)]])
    cuts = sorted(rng.choices(range(len(ids) + 1), k=rng.randint(0, 3)))
    names = [vehicle_type.name for vehicle_type in instance.vehicle_types]
    plan = Plan(
        [Route(rng.choice(names), ids[a:b]) for a, b in zip([0, *cuts], [*cuts, len(ids)], strict=True)]
    )
    result, failed = check(instance, plan), [row.name for row in failing_rows(instance, plan)]
    assert result.feasible == (not failed)
    kinds = {violation.kind for violation in result.violations}
    rows = {"overload": "eq5_max", "underload": "eq5_min", "too_many_stops": "eq6", "fleet_exceeded": "fleet"}
    if "repeated_customer" not in kinds:
        for kind, prefix in {**rows, "missing_customer": "eq2"}.items():
            assert (kind in kinds) == any(name.startswith(prefix) for name in failed)


def test_rows_cannot_express_an_unknown_customer():
    assert [row.name for row in failing_rows(small(), plan_of("van 1 2 3 4 9"))] == ["variables"]


@pytest.mark.parametrize(
    "claim", [Result("x", "a", "unknown", lower_bound=11.0), Result("x", "a", "infeasible")]
)
def test_a_claim_that_a_plan_refutes_is_withdrawn(claim):
    shared = with_best_bound([claim, Result("x", "b", "feasible", cost=10.0, lower_bound=8.0)])
    assert [(result.status, result.lower_bound) for result in shared] == [("unknown", 8), ("feasible", 8)]


def test_messages_use_the_authors_route_labels_and_the_customers_names():
    instance = small()
    instance = instance.replace(customers=[*instance.customers[:3], Customer("4", 4, 0, 1, name="Mill")])
    result = check(instance.replace(max_stops=2), Plan([Route("van", ["1", "2", "3"], label="north")]))
    assert [violation.message for violation in result.violations] == [
        "No route visits customer 4 (Mill).",
        "Route north makes 3 stops, above the limit of 2.",
    ]
    assert Result.from_dict(result.to_dict()).plan.routes[0].label == "north"


def test_warnings_from_reading_reach_the_result_and_are_among_its_notes():
    plan = Plan([Route("van", ["1", "2", "3", "4"])], warnings=["a guess about the plan"])
    result = check(small(warnings=["a guess about the fleet"]), plan)
    assert result.warnings == result.notes == ("a guess about the fleet", "a guess about the plan")
