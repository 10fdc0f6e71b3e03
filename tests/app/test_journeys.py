"""The six journeys, in Chromium against the real server."""

import json
import math
import shlex
import zipfile

import pytest

from hvrpcr import check, read_instance, verify

from .driving import SHOPS

INSTANCE = {name: SHOPS[name] for name in ("shops.csv", "fleet.csv")}


def test_bring_data_answer_its_questions_and_change_the_reading(app):
    app.drop({"today.csv": "Stop,x,y,Weight,Zq\nYard,0,0,0,0\nMill,3,4,5,1\nInn,6,8,4,2\n"})
    app.expect(app.page.locator(".map text")).to_have_text(["Mill", "Inn"])  # drawn before there is a fleet
    app.card("To be settled").get_by_placeholder("capacity").fill("10")
    app.press("Apply")
    app.sees("2 customers · demand 9", ".summary")
    app.sees("Not used: Zq", ".read-table")

    app.choose("Field of Weight", "not used")
    app.choose("Field of Zq", "demand")
    app.sees("demand 3", ".summary")
    app.choose("Depot", "Inn")
    app.expect(app.page.locator(".map text")).to_have_text(["Yard", "Mill"])


def test_demands_are_given_for_all_or_joined_from_another_file(app):
    app.drop({**INSTANCE, "shops.csv": "id,x,y\n0,0,0\na,3,4\nb,6,8\n"})
    app.card("To be settled").get_by_placeholder("demand").fill("2")
    app.press("Apply")
    app.sees("2 customers · demand 4", ".summary")
    app.press("Guess again")
    loads = {"name": "loads.csv", "mimeType": "text/csv", "buffer": b"id,demand\nb,4\na,5\n"}
    app.page.get_by_label("Add a file with more columns").set_input_files(loads)
    app.sees("2 customers · demand 9", ".summary")


def test_one_days_rows_are_taken_and_the_answers_serve_again(app, tmp_path):
    week = "id,x,y,Zq,day\n0,0,0,0,\na,3,4,5,Mon\nb,6,8,4,Tue\nc,1,1,2,Tue\n"
    app.drop({**INSTANCE, "shops.csv": week})
    app.press("Use “Zq” as demand")
    app.page.get_by_text("More about reading").click()
    app.type("Rows to take", "day=Tue")
    app.sees("2 customers · demand 6", ".summary")
    app.go("Take away")
    saved = app.download("Save the reading", tmp_path)
    app.go("Data")
    app.press("Guess again")
    app.drop({**INSTANCE, "shops.csv": week.replace("4,Tue", "7,Tue"), saved.name: saved})
    app.sees("2 customers · demand 9", ".summary")


def test_a_unit_is_changed_from_its_menu(app):
    app.drop({**INSTANCE, "shops.csv": SHOPS["shops.csv"].replace("demand", "demand (t)")})
    app.choose("Unit of capacity", "kg")
    state = (
        app.page.get_by_label("Capacity of van").input_value(),
        app.page.get_by_label("Demand of a").input_value(),
    )
    assert float(state[0]) / float(state[1]) == pytest.approx(8 / 4000)


def test_the_fleet_limits_and_places_are_edited_in_place_and_outlive_a_reload(app):
    app.drop(SHOPS)
    app.type("Fixed cost of van", "20")
    app.type("Type of van", "bike")
    app.type("Minimum load, L", "120")
    app.sees("is above", ".toast")
    app.expect(app.page.get_by_label("Minimum load, L")).to_have_value("0")
    app.type("By of d", "0:20")
    app.page.reload()
    app.expect(app.page.get_by_label("By of d")).to_have_value("00:20")
    app.go("Check & edit")
    app.sees("1 violation; cost 120.00", ".verdict")
    app.sees("d (Dock)", ".violations")
    app.go("Data")
    app.press("Undo")
    app.go("Check & edit")
    app.sees("Feasible: cost 120.00", ".verdict")


def test_solve_shows_plans_as_they_come_and_keeps_the_best_when_stopped(app):
    app.press("2,000 customers")
    app.go("Solve")
    app.choose("Time limit", "30 min")
    app.press("Solve")
    app.page.wait_for_selector(".chart path.cost", state="attached")
    app.page.wait_for_selector(".chart path.bound", state="attached")
    app.page.reload()
    app.page.wait_for_selector(".map .route", state="attached")
    app.press("Stop and keep")
    app.sees("Feasible: cost", ".verdict")
    verdict = app.page.inner_text(".verdict")
    app.go("Check & edit")
    assert app.page.inner_text(".verdict") == verdict
    assert len(app.routes()) == 25  # a page of them


def test_without_a_plan_the_cause_is_given_and_a_remedy_takes_one_click(app):
    app.drop(INSTANCE)
    app.type("Minimum load, L", "90")
    app.type("Most stops, S", "1")
    app.go("Solve")
    app.press("Solve")
    app.sees("Infeasible, proved", ".verdict")
    app.sees("minimum load", ".reasons")
    app.press("Apply and solve", app.page.locator(".remedies li", has_text="lowest S"))
    app.sees("Optimal, proved: cost 80.00", ".verdict")
    app.go("Data")
    app.expect(app.page.get_by_label("Most stops, S")).to_have_value("2")


def test_dragging_and_the_vehicle_menu_change_the_verdict_and_undo_restores_it(app):
    app.drop(INSTANCE)
    app.drop({"plan.csv": SHOPS["plan.csv"]})
    app.sees("Feasible: cost 110.00", ".verdict")
    app.drag(app.spot_of(app.stop("b")), app.spot_of(app.stop("a"), across=0.9))
    assert app.routes() == ["abc", "d"]
    app.sees("carries 12", ".violations")
    app.choose("Vehicle of route 1", "truck")
    app.sees("Feasible: cost 135.00", ".verdict")
    app.press("Undo")
    app.drag(app.spot_on_map(3), app.spot_on_map(4))
    assert app.routes() == ["ab", "dc"]
    app.sees("Feasible: cost 80.00", ".verdict")
    app.page.keyboard.press("Control+z")
    app.settle()
    app.page.reload()
    app.press("Undo")
    assert app.routes() == ["ac", "bd"]
    assert app.page.locator("main b:text-is('Mill')").count() == 0
    app.sees("<b>Mill</b>", ".stops")


def test_the_keyboard_alone_edits_a_plan(app):
    app.drop(SHOPS)
    app.go("Check & edit")
    app.stop("a").focus()
    for keys, routes in [
        ("Shift+ArrowRight", ["ca", "bd"]),
        ("Shift+ArrowDown", ["c", "abd"]),
        ("ArrowRight", ["c", "abd"]),
        ("Shift+ArrowDown", ["c", "ad", "b"]),
        ("Delete", ["c", "ad", ""]),
        ("Shift+ArrowDown", ["bc", "ad", ""]),
        ("Control+z", ["c", "ad", ""]),
        ("Control+Shift+z", ["bc", "ad", ""]),
    ]:
        app.page.keyboard.press(keys)
        app.settle()
        assert app.routes() == routes, keys


def test_a_plan_gets_its_gap_and_an_improvement_says_what_it_saves(app):
    app.drop(SHOPS)
    app.go("Check & edit")
    app.press("Find the gap")
    app.sees("37.50% above the proved optimum of 80.00", ".verdict")
    app.waits_for_the_solver()
    app.press("Improve this plan")
    app.sees("30.00", ".proposal h2")
    app.sees("gives up", ".changes")
    assert app.page.locator(".proposal .map .marked").count() == 2
    app.press("Take the better plan")
    app.sees("Optimal, proved: cost 80.00", ".verdict")
    app.go("Data")
    app.type("Fixed cost of truck", "1")
    app.go("Check & edit")
    app.expect(app.page.locator(".verdict .headline")).to_have_text("Feasible: cost 80.00 with 2 vehicles.")


def test_a_certificate_is_for_the_plan_as_it_stands(app):
    app.drop(SHOPS)
    app.go("Take away")
    app.press("Make a certificate")
    app.sees("It claims: the plan is feasible and costs 110, and no plan costs less than 80.")
    app.waits_for_the_solver()
    with app.page.expect_download() as download:
        app.press("Download it")
    verification = verify(download.value.path())
    assert (verification.verified, verification.cost, verification.lower_bound) == (True, 110, 80)
    app.go("Data")
    app.type("Fixed cost of truck", "1")
    app.go("Take away")
    app.expect(app.page.get_by_text("It claims")).to_have_count(0)


def test_what_if_compares_scenarios_and_says_which_vehicles_to_own(app):
    app.drop(INSTANCE)
    app.go("What if")
    app.type("Most stops, S", "1")
    app.press("Add and compare")
    app.expect(app.page.locator(".scenario .price")).to_have_text(["80.00", "140.00+60.00 (75.0%)"])
    app.sees("proved dearer")
    app.waits_for_the_solver()

    app.press("Which vehicles to own")
    app.press("Compare fleets")
    app.sees("Own 2 × van, at a cost of 80.00.Proved", ".answer")
    trucks = app.page.get_by_role("listitem", name="Only truck")
    app.expect(trucks).to_contain_text("110.00+30.00")
    app.press("Own this", trucks)
    app.go("Check & edit")
    app.sees("Optimal, proved: cost 110.00 with 1 vehicle", ".verdict")


def test_learn_the_equations_the_cut_rounds_and_the_sweep(app):
    app.go("Learn")
    app.sees("keeps every rule", ".verdict")
    app.page.get_by_role("switch", name="At most S stops").click()
    app.sees("Equation (6)", ".violations")

    app.press("Cut rounds")
    app.sees("Round 1 of", ".stepper")
    app.sees("eq7", ".rows")
    app.press("Next step")
    app.sees("Round 2 of", ".stepper")
    app.page.get_by_role("slider").press("End")
    app.sees("it is optimal")

    app.press("The sweep")
    app.sees("due east", ".story")
    app.press("Next step")
    app.sees("Customer 16 opens route 1", ".story")
    turned = app.page.locator(".map-ray").evaluate("(ray) => parseFloat(ray.style.rotate)")
    assert turned == pytest.approx(-math.degrees(math.atan2(1, 22)), abs=0.1)
    app.press("Play")
    app.page.wait_for_selector(".map .route >> nth=1", state="attached")
    app.page.get_by_role("slider").press("End")
    app.sees("below its minimum load", ".violations")


def test_take_away_the_plan_the_report_the_command_and_the_work(app, cli, tmp_path):
    app.drop(SHOPS)
    app.type("Most stops, S", "2")
    app.go("Take away")
    for name, text in SHOPS.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    instance = read_instance("shops.csv", fleet="fleet.csv")
    for words in ("Excel", "CSV", "TSV", "JSON", "VRPLIB"):
        assert check(instance, app.download(words, tmp_path, app.card("The plan"))).cost == 110
    assert "110.00" in app.download("Report", tmp_path).read_text("utf-8")
    assert zipfile.is_zipfile(app.download("Drivers' sheets", tmp_path))
    assert len(zipfile.ZipFile(app.download("CSV", tmp_path, app.card("The instance"))).namelist()) == 2

    solving, checking, *_ = app.page.locator(".command code").all_text_contents()
    assert checking == "hvrpcr check shops.csv plan.csv --fleet fleet.csv --max-stops 2 --gap"
    assert cli(*shlex.split(solving)[1:]).status == 0
    assert json.loads((tmp_path / "shops-solved.json").read_text())["cost"] == 80

    saved = app.download("Save this work", tmp_path)
    app.go("Data")
    app.press("Start again")
    app.drop({saved.name: saved})
    app.expect(app.page.get_by_label("Most stops, S")).to_have_value("2")
    app.go("Check & edit")
    assert app.routes() == ["ac", "bd"]


def test_on_a_phone_every_view_fits_and_a_tap_moves_a_customer(app):
    app.page.set_viewport_size({"width": 360, "height": 740})
    app.go("Solve")
    app.sees("No data yet")
    app.go("Data")
    app.press("A bakery's morning")
    for tab in ("Data", "Solve", "What if", "Learn", "Take away", "Check & edit"):
        app.go(tab)
        assert app.page.evaluate("document.documentElement.scrollWidth") <= 360, tab
    app.stop("C13").tap()
    app.page.locator(".move-bar select").first.select_option("1")
    app.settle()
    assert "C13" in app.routes()[1]


def test_the_street_map_comes_from_the_given_server_which_never_sees_the_token(app, server, tile_server):
    app.press("A bakery's morning")
    app.page.wait_for_selector(".map-tiles img")
    app.expect(app.page.locator(".map-tiles img").first).to_have_js_property("naturalWidth", 256)
    x, y = app.spot_on_map(0)
    tiles = app.page.locator(".map-tiles img").all()
    boxes = {tile.get_attribute("data-tile"): tile.bounding_box() for tile in tiles}
    name, box = next(
        (n, b) for n, b in boxes.items() if 0 <= x - b["x"] < b["width"] and 0 <= y - b["y"] < b["height"]
    )
    level, column, row = map(int, name.split("/"))
    east = (column + (x - box["x"]) / box["width"]) / 2**level
    south = (row + (y - box["y"]) / box["height"]) / 2**level
    under_the_depot = (360 * east - 180, math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * south)))))
    assert under_the_depot == pytest.approx((-3.2330, 55.9412), abs=1e-3)
    assert {referrer for _, referrer in tile_server.asked} == {f"http://127.0.0.1:{server.port}/"}


def test_a_lost_server_is_said_and_the_page_recovers(app):
    app.settle()
    app.page.route("**/api/**", lambda route: route.abort())
    app.press("The paper's example")
    app.sees("does not answer", ".lost")
    app.page.unroute("**/api/**")
    app.press("The paper's example")
    app.sees("20 customers", ".summary")
    assert app.page.locator(".lost").count() == 0


def test_a_finger_drags_a_customer_on_the_map_and_by_its_handle(app):
    app.drop(SHOPS)
    app.go("Check & edit")
    app.swipe(app.spot_on_map(3), app.spot_on_map(4))
    assert app.routes() == ["a", "bdc"]
    app.swipe(app.spot_of(app.stop("b").locator(".grip")), app.spot_of(app.stop("a"), across=0.9))
    assert app.routes() == ["ab", "dc"]
