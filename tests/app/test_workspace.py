"""What the app keeps, and above all what it stops claiming, as the work changes."""

import json
import math
from dataclasses import replace

import pytest

from hvrpcr import InputError, Plan, Result, Route, check, write_instance
from hvrpcr.app.actions import perform
from hvrpcr.app.edits import Edit, edited
from hvrpcr.app.equivalent_commands import commands
from hvrpcr.app.fields import fields_of
from hvrpcr.app.intake import bring, open_paths, with_roles
from hvrpcr.app.samples import SAMPLES
from hvrpcr.app.saved_work import reopen, saved
from hvrpcr.app.sources import File
from hvrpcr.app.trials import fleet_choices
from hvrpcr.app.views.state import state_since
from hvrpcr.app.views.trials import standing

from .driving import SHOPS

BEST = Plan([Route("van", ["a", "b"]), Route("van", ["c", "d"])])


def files(texts):
    return [File(name, "unused", text.encode()) for name, text in texts.items()]


@pytest.fixture
def proved(work):
    bring(work, files(SHOPS))
    work.adopt(BEST, "Found")
    work.draft.witnesses.append(check(work.data.instance, BEST).with_bound(80))
    assert work.draft.result.status == "optimal"
    return work


@pytest.mark.parametrize("key", SAMPLES)
def test_every_sample_is_read_without_a_question(work, key):
    perform(work, "sample", {"key": key})
    assert work.data.outcome.reading["questions"] == []


@pytest.mark.parametrize(
    ("text", "role"),
    [
        (SHOPS["shops.csv"], "instance"),
        (SHOPS["fleet.csv"], "fleet"),
        (SHOPS["plan.csv"], "plan"),
        ("Route #1: 1 2\nRoute #2: 3\n", "plan"),
        ('{"routes": [["a"]]}', "plan"),
        ("from,to,distance\n0,a,1\na,0,2\n", "distances"),
        ("id,0,a,b\n0,0,1,2\na,1,0,3\nb,2,3,0\n", "distances"),
        ("id,x,y\n0,0,0\n1,3,4\n2,6,8\n", "instance"),
        ("id,x,y,demand,vehicle capacity\n0,0,0,0,9\n1,1,1,1,9\n", "instance"),
    ],
)
def test_a_file_is_recognised_by_its_content(text, role):
    assert with_roles(files({"export.txt": text}))[0].role == role


@pytest.mark.parametrize(
    "change",
    [
        ("edit", {"edit": {"table": "fleet", "row": "truck", "field": "fixed_cost", "text": "1"}}),
        ("edit", {"edit": {"table": "places", "row": "0", "action": "add"}}),
        ("edit", {"edit": {"table": "limits", "field": "max_load_rate", "text": "200"}}),
        ("set_option", {"option": "rounding", "value": "down"}),
    ],
)
def test_a_proof_does_not_outlive_its_instance(proved, change):
    perform(proved, *change)
    assert (proved.draft.result.status, proved.draft.result.lower_bound) == ("feasible", None)


def test_saved_work_keeps_a_proof_unless_it_or_its_instance_was_changed(proved):
    contents = json.loads(saved(proved))
    cheaper = {"table": "fleet", "row": "truck", "field": "fixed_cost", "text": "1"}
    for changes, status in [
        ({}, "optimal"),
        ({"edits": [cheaper]}, "feasible"),
        ({"answer": {**contents["answer"], "bound": "80.00"}}, "feasible"),
    ]:
        reopen(proved, json.dumps(contents | changes).encode())
        assert (proved.draft.result.status, proved.draft.plan) == (status, BEST)


@pytest.mark.parametrize(
    "damage", [{"hvrpcr_work": 2}, {"example": "shops.csv"}, {"options": {"fleet": "a.csv"}}]
)
def test_damaged_work_is_refused_and_the_present_work_stays(proved, damage):
    with pytest.raises(InputError):
        bring(proved, files({"old.hvrpcr": json.dumps(json.loads(saved(proved)) | damage)}))
    assert proved.draft.result.status == "optimal"


def test_work_that_was_replaced_can_be_taken_up_again(proved):
    perform(proved, "sample", {"key": "paper"})
    perform(proved, "go_back", {})
    assert (proved.data.instance.name, proved.draft.result.status) == ("shops", "optimal")


def test_every_cell_takes_back_the_text_that_it_shows(work):
    perform(work, "sample", {"key": "bakery"})
    instance = work.data.instance
    vehicle_type, customer = instance.vehicle_types[0], instance.customers[0]
    for table, row, holder in (
        ("limits", "", instance),
        ("fleet", vehicle_type.name, vehicle_type),
        ("places", customer.id, customer),
    ):
        for field in fields_of(table, instance):
            edit = Edit(table, row, field.key, field.text(field.value_in(holder), instance))
            assert edit.applied_to(instance) == instance, field.key


def test_a_type_is_renamed_and_removed_where_customers_name_it(proved):
    only = [Edit("places", "a", "vehicle_types", "van, truck"), Edit("fleet", "van", "name", "bike")]
    changed = edited(proved.data.instance, [*only, Edit("fleet", "truck", action="remove")])
    assert changed.customers[0].vehicle_types == ("bike",)


def test_an_edit_that_no_longer_fits_the_files_is_dropped_aloud(proved):
    proved.edit([Edit("fleet", "truck", "count", "1"), Edit("limits", field="max_stops", text="3")])
    bring(proved, files({"vans.csv": "name,capacity\nvan,8\n"}))
    assert proved.data.instance.max_stops == 3
    assert "truck" in state_since(proved, "")["data"]["dropped"][0]


def test_the_command_reads_a_download_once_options_cannot_say_it_all(proved):
    proved.edit([Edit("fleet", "truck", "count", "1")])
    assert commands(proved)[1].line == "hvrpcr check shops-instance.json shops-plan.json --gap"
    assert commands(proved)[1].needs == ["instance.json", "plan.json"]


def test_the_command_line_brings_the_files_that_the_reader_finds(proved, tmp_path):
    instance = proved.data.instance
    write_instance(instance, tmp_path / "day.csv")
    open_paths(proved, str(tmp_path / "day.csv"), None, {"min_load": 0.55, "max_stops": math.inf})
    assert proved.data.instance.vehicle_types == instance.vehicle_types
    assert proved.data.instance.min_load_rate == 0.55


def test_a_plan_with_the_name_of_its_instance_does_not_replace_it(proved):
    bring(proved, [File("shops.csv", "plan", SHOPS["plan.csv"].encode())])
    assert (proved.draft.origin, proved.draft.result.cost) == ("plan-shops.csv", 110)


def test_only_what_changed_is_sent_again(proved):
    stamp = state_since(proved, "")["stamp"]
    perform(proved, "step", {"direction": "undo"})
    assert set(state_since(proved, stamp)) == {"plan", "export", "stamp", "seconds"}


def test_the_best_mix_allows_all_that_any_choice_does_and_takes_their_plans(proved):
    proved.edit([Edit("fleet", "truck", "count", "1"), Edit("fleet", "truck", "min_count", "1")])
    choices = fleet_choices(proved.data.instance)
    mix, today, vans, _ = choices.trials
    assert [(each.count, each.min_count) for each in mix.instance.vehicle_types] == [(None, 0)] * 2
    choices.task(1, again=False)
    truck = Plan([Route("truck", list("abdc"))])
    choices.hear(check(mix.instance, truck).with_bound(70))
    choices.hear(check(today.instance, truck).with_bound(110))
    choices.hear(check(vans.instance, BEST))
    assert [(t.result.cost, t.result.lower_bound) for t in (mix, today, vans)] == [
        (80, 70),
        (110, 110),
        (80, 70),
    ]
    proved.take_up(today, as_owned=True)
    assert proved.data.instance.vehicle_types[1].min_count == 1  # or the proof would be of another instance


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [
        (120, 101, "proved dearer"),
        (120, 100, "too close to call"),
        (95, 80, "too close to call"),
        (89, 0, "proved cheaper"),
    ],
)
def test_a_difference_is_called_proved_only_when_the_bounds_prove_it(cost, bound, words):
    reference = Result("i", "m", "feasible", cost=100, lower_bound=90)
    assert standing(replace(reference, cost=cost, lower_bound=bound), reference) == words


POINTS = {"points.csv": "id,x,y\n0,0,0\na,3,4\nb,6,8\n", "fleet.csv": "name,capacity,count\nvan,10,2\n"}
JOINED = {"loads.csv": "id,demand\nb,4\na,5\n", "times.csv": "id,service_time\na,7\nb,8\n"}


def test_a_question_about_the_demand_offers_a_file_or_one_for_all(work):
    bring(work, files(POINTS))
    [question] = state_since(work, "")["data"]["reading"]["questions"]
    assert "--" not in question["text"]
    assert [choice["option"] for choice in question["choices"]] == ["column", "join", "demand"]
    perform(work, "set_option", {"option": "demand", "value": "2"})
    assert [shop.demand for shop in work.data.instance.customers] == [2, 2]


def test_joined_files_are_read_saved_and_named_in_the_commands(work):
    bring(work, files(POINTS))
    bring(work, [replace(file, role="join") for file in files(JOINED)])
    reopen(work, saved(work))
    assert [(shop.demand, shop.service_time) for shop in work.data.instance.customers] == [(5, 7), (4, 8)]
    assert "--join loads.csv --join times.csv" in commands(work)[0].line


def test_the_command_line_s_joined_files_are_opened(work, tmp_path):
    for name, text in (POINTS | JOINED).items():
        (tmp_path / name).write_text(text)
    keywords = {"fleet": tmp_path / "fleet.csv", "join": [tmp_path / "times.csv"], "demand": 3.0}
    open_paths(work, str(tmp_path / "points.csv"), None, keywords)
    assert [(shop.demand, shop.service_time) for shop in work.data.instance.customers] == [(3, 7), (3, 8)]
