import json
import random
from pathlib import Path

import pytest
from builders import EXAMPLE, TABLE_7, plan_of, random_plan, ruled_instance, small

from hvrpcr import Plan, Result, Route, VehicleType, check, read_plan, solve, write_instance
from hvrpcr.problem.saving import Move, RouteChange
from hvrpcr.report.saving_text import change_lines, saving_headline
from hvrpcr.validation.saving import aligned, saving

LINE = small(types=[VehicleType("van", 10, 5), VehicleType("car", 4, 1)])


def compared(before, after):
    plans = check(LINE, plan_of(*before)), check(LINE, plan_of(*after))
    found = saving(*plans)
    return found, [saving_headline(*plans, found), *change_lines(*plans, found, {"4": "Mill"})]


def test_a_saving_is_in_money_and_per_cent_with_the_routes_that_differ():
    found, lines = compared(["van 1", "van 2 3", "van 4"], ["van 2 3 4", "van 1"])
    assert (found.amount, found.share) == (11, 11 / 31)
    assert found.changes == (RouteChange(2, 1, gained=("4",)), RouteChange(3, None, lost=("4",)))
    assert found.moves == (Move("4", 3, 1),)
    assert lines == [
        "A better plan saves 11.00 (35.48%) over the given plan: 20.00 against 31.00; 2 routes differ.",
        "Route 2 takes 4 (Mill).",
        "Route 3 is no longer needed; gives up 4 (Mill).",
    ]


def test_a_change_of_type_or_of_order_is_a_difference():
    assert compared(["van 1", "van 3 2 4"], ["car 1", "van 2 3 4"])[1][1:] == [
        "Route 1 changes from type van to car.",
        "Route 2 changes its order of stops.",
    ]


def test_keeping_the_rules_may_cost_more():
    found, lines = compared(["van 1"], ["van 1", "van 2 3 4"])
    assert (found.amount, found.moves[0]) == (-13, Move("2", None, 2))
    assert "costs 13.00 (185.71%) more than the given plan, which breaks a rule" in lines[0]
    assert compared(["van 1 2 3 4 99"], ["van 1 2 3 4"])[0].amount is None


def test_a_better_plan_keeps_the_order_labels_and_directions_of_the_given_one():
    before = check(
        LINE, Plan([Route("van", ["4"]), Route("van", ["1"], label="Anna"), Route("van", ["3", "2"])])
    )
    after = aligned(before, check(LINE, plan_of("van 2 3", "van 1 4")))
    assert [(route.label, route.customers) for route in after.routes] == [
        (None, ("1", "4")),
        ("3", ("3", "2")),
    ]
    assert saving(before, after).routes_before == {1, 2}


@pytest.mark.parametrize("seed", range(40))
def test_the_changes_turn_one_plan_into_the_other(seed):
    instance, rng = ruled_instance(seed), random.Random(seed)
    before, after = (check(instance, random_plan(instance, rng)) for _ in range(2))
    arranged = aligned(before, after)
    rechecked = check(instance, arranged.plan)
    assert (rechecked.status, rechecked.cost, rechecked.routes) == (after.status, after.cost, arranged.routes)
    found = saving(before, arranged)
    kept = {route for number, route in enumerate(before.plan.routes, 1) if number not in found.routes_before}
    assert kept | {arranged.plan.routes[number - 1] for number in found.routes_after} == set(
        arranged.plan.routes
    )


def test_check_gap_has_the_better_plan_and_it_survives_json(tmp_path):
    result = check(LINE, plan_of("van 1", "van 2 3", "van 4"), gap=True)
    assert (result.better.status, result.better.cost, result.saving.amount) == ("optimal", 13, 18)
    (tmp_path / "result.json").write_text(json.dumps(result.to_dict()))
    assert Result.from_dict(json.loads((tmp_path / "result.json").read_text())) == result
    assert read_plan(tmp_path / "result.json", LINE) == result.plan
    assert check(LINE, result.better, gap=True).better is None


def test_the_commands_say_what_is_saved(cli):
    write_instance(LINE, "line.json")
    Path("mine.txt").write_text("van: 1\nvan: 2 3\nvan: 4\n")
    checked = cli("check", "line.json", "mine.txt", "--gap", "--better", "best.csv", "--report", "r.html")
    assert "A better plan saves 18.00 (58.06%) over the given plan" in checked.out
    assert cli("check", "line.json", "best.csv", "--json").json["cost"] == 13
    assert Path("r.html").read_text(encoding="utf-8").count("<article>") == 2
    solved = cli("solve", "line.json", "--start", "mine.txt", "--method", "exact")
    assert "This plan saves 18.00 (58.06%) over the starting plan" in solved.out
    assert cli("check", "line.json", "mine.txt", "--better", "best.csv").status == 2


def test_without_a_start_nothing_is_compared():
    assert solve(EXAMPLE, "sweep").compared is check(EXAMPLE, TABLE_7).saving is None
