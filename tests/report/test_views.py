"""What the terminal, a notebook, the timeline and the plots show under the further rules."""

import math
import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from builders import EXAMPLE, plan_of, random_plan, ruled_instance, small
from deliveries import MORNING, MORNING_PLAN
from matplotlib.figure import Figure

from hvrpcr import Customer, Instance, Plan, Route, VehicleType, check, plot_loads, plot_routes
from hvrpcr.report.figures import result_figure
from hvrpcr.report.page import result_page
from hvrpcr.report.plots import plot_timeline
from hvrpcr.report.tables import fleet_table, route_table
from hvrpcr.report.terminal import result_lines
from hvrpcr.report.text import limits_in_words
from hvrpcr.report.timeline import timeline_html, timeline_of

RESULT = check(MORNING, MORNING_PLAN)


def squeezed(result, instance):
    return [" ".join(line.split()) for line in result_lines(result, instance)]


@pytest.mark.parametrize(("stops", "line"), [(["Shop 1", "b"], "Shop 1, b"), (["a", "b"], "a b")])
def test_ids_with_spaces_are_set_apart_by_commas(stops, line):
    customers = [Customer(stop, 3, 4, 1) for stop in stops]
    instance = Instance(customers, [VehicleType("van", 9)], Customer("0", 0, 0))
    assert route_table(check(instance, Plan([Route("van", stops)]))).rows[0][-1] == line


def test_the_terminal_has_limits_the_fleet_and_a_timetable():
    assert squeezed(RESULT, MORNING)[4:] == [
        "route type depot stops load full volume distance hours duration cost customers",
        "Anna van yard 2 7 70% 3 of 6 40.00 08:00-09:30 1 h 30 of 2 h 130.00 a (Mill), b (=School)",
        "2 bike south 1 2 50% (50-100%) 0 30.00 of 40 08:00-08:35 35 min 35.00 c (<b>Café</b>)",
        "",
        "type used available distance fixed cost distance cost cost",
        "van 1 2 40.00 50.00 80.00 130.00",
        "bike 1 1 30.00 5.00 30.00 35.00",
        "total 2 3 70.00 55.00 110.00 165.00",
        "",
        "Timetable",
        "route stop window arrive wait start leave late",
        "Anna depot yard from 08:00 08:00",
        "a (Mill) by 08:10 08:10 08:10 08:15",
        "b (=School) from 09:00 08:25 35 min 09:00 09:10",
        "depot yard by 12:00 09:30",
        "2 depot south from 08:00 08:00",
        "c (<b>Café</b>) by 08:20 08:30 08:30 08:35 10 min",
    ]


def test_a_long_timetable_is_cut_and_keeps_the_late_route():
    instance = small([1] * 400)
    *others, last = instance.customers
    instance = instance.replace(customers=[*others, replace(last, latest=1)])
    lines = squeezed(check(instance, Plan([Route("van", [one.id]) for one in instance.customers])), instance)
    assert len(lines) < 270
    assert lines[-3:] == ["400 by 1 400 400 399", "depot 0 800", lines[-1]]
    assert lines[-1].startswith("The times of 350 more routes")


def test_a_fleet_of_many_single_vehicles_lists_those_in_use():
    instance = small(types=[VehicleType(f"v{number}", 10, count=1) for number in range(30)])
    table = fleet_table(instance, check(instance, plan_of("v7 1 2", "ghost 3 4")))
    assert [row[:3] for row in table.rows] == [["v7", "1", "1"], ["ghost", "1", "0"], ["total", "2", "30"]]
    assert (table.rows[-1][-1], table.notes) == ("-", ("Not used: 29 more types.",))


def test_the_limits_in_words_cover_every_rule():
    assert limits_in_words(EXAMPLE) == "20 customers; loads from 0% to 100% of capacity; no limit on stops."
    assert limits_in_words(MORNING).split("; ")[1:] == [
        "2 depots",
        "loads from 0% to 100% of capacity for van, loads from 50% to 100% of capacity for bike",
        "no limit on stops",
        "volume up to 6 for van",
        "distance up to 40 for bike",
        "duration up to 2 h for van",
        "shift 08:00-12:00 for van, shift from 08:00 for bike",
        "no return to the depot for bike",
        "time windows at 3 customers",
        "service times at 3 customers.",
    ]


def test_a_notebook_has_warnings_names_labels_and_clock_times():
    shown = check(MORNING.replace(warnings=["A <guess>."]), MORNING_PLAN)._repr_html_()
    assert shown.count("A &lt;guess&gt;.") == 1
    assert shown.index("Warning: A") < shown.index("<table>")
    assert all(text in shown for text in (">Anna<", "a (Mill)", "08:00-09:30", "&lt;b&gt;Café"))


def test_a_page_has_the_warnings_beside_the_verdict_and_escapes_the_limits():
    instance = small(types=[VehicleType("van", 10, capacities={"<i>": 1})], warnings=["A guess."])
    page = result_page(instance, check(instance, plan_of("van 1 2 3 4")))
    assert 'vehicle.</p><ul class="warnings"><li>Warning: A guess.</li>' in page
    assert (page.count("A guess."), "<i>" in page) == (1, False)


def test_the_timeline_has_each_activity_at_its_time():
    van, bike = ({span[:3] for span in lane.spans} for lane in timeline_of(MORNING, RESULT).lanes)
    assert van >= {("drive", 480, 490), ("service", 490, 495), ("wait", 505, 540), ("drive", 550, 570)}
    assert bike >= {("late", 510, 515), ("overdue", 500, 510)}
    assert [span for span in bike if span[0] == "drive"] == [("drive", 480, 510)]
    ticks = plot_timeline(MORNING, RESULT, Figure().add_subplot()).get_xticklabels()
    assert "09:00" in [tick.get_text() for tick in ticks]
    assert timeline_html(small(), check(small(), plan_of("van 1 2 3 4"))) == ""


def test_a_route_is_drawn_from_its_own_depot_and_an_open_one_does_not_return():
    ax = plot_routes(MORNING, RESULT, Figure().add_subplot())
    lines = [part for part in ax.collections if hasattr(part, "get_segments") and part.get_zorder() > 1]
    legs = [line.tolist() for part in lines for line in part.get_segments() if len(line) > 1]
    assert sorted(legs) == [[[0, 0], [0, 10]], [[0, 10], [0, 20]], [[0, 20], [0, 0]], [[100, 0], [100, 30]]]


def test_a_missing_road_is_crossed_out():
    instance = small((1, 1), distances=[[0, 1, 1], [1, 0, math.inf], [1, 1, 0]])
    ax = plot_routes(instance, check(instance, plan_of("van 1 2")), Figure().add_subplot())
    marks = {part.get_label(): part.get_offsets().tolist() for part in ax.collections}
    assert marks["no road"] == [[1.5, 0]]


def test_the_load_plot_has_the_further_limits():
    ax = plot_loads(MORNING, RESULT, Figure().add_subplot())
    marks = {part.get_label(): part.get_offsets().tolist() for part in ax.collections}
    assert [marks[name] for name in ("volume", "duration", "distance")] == [[[1, 50]], [[1, 75]], [[2, 75]]]


@pytest.mark.parametrize("seed", range(60))
def test_any_plan_under_any_rules_can_be_shown(seed):
    instance = ruled_instance(seed).replace(clock_times=seed % 2 == 0)
    strays = [Route("A", []), Route("ghost", ["c1"]), Route("A", ["nobody", "depot"])][: seed % 4]
    result = check(instance, Plan([*strays, *random_plan(instance, random.Random(seed)).routes]))
    assert result_page(instance, result).count('class="sheet"') == result.vehicles
    assert not {"nan", "inf", "None"} & set(" ".join(result_lines(result, instance)).split())
    lanes = ElementTree.fromstring(timeline_html(instance, result) or "<div/>").findall("div[@data-route]")
    assert len(lanes) == sum(bool(route.schedule) for route in result.routes)
    if seed % 7 == 0:
        assert len(result_figure(instance, result).axes) == 2 + bool(lanes)
