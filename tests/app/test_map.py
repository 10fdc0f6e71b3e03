"""The map that the app and the report share."""

import html
import json
import math
import re

import pytest

from hvrpcr import Customer, Instance, Plan, Route, VehicleType, check, generate, solve
from hvrpcr.report.page import result_page
from hvrpcr.report.svg import Map

TWO_DEPOTS = Instance(
    [Customer("a", 0, 10, 1, name="<b>Mill</b>"), Customer("b", 10, 10, 1), Customer("c", 30, 10, 1)],
    [VehicleType("van", 5), VehicleType("hired", 5, depot="east", returns=False)],
    Customer("west", 0, 0),
    depots=[Customer("east", 30, 0)],
)
RESULT = check(TWO_DEPOTS, Plan([Route("van", ["a", "b"]), Route("hired", ["c"])]))


def places_of(drawing):
    return json.loads(html.unescape(re.search(r'data-places="(.*?)"', drawing)[1]))


def view_of(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(done))")
    return [float(number) for number in page.get_attribute("svg.map", "viewBox").split()]


def test_a_route_starts_at_its_own_depot_and_an_open_one_does_not_return():
    assert re.findall(r'data-walk="(.*?)"', Map(TWO_DEPOTS).plan(RESULT)) == ["0 1 2 0", "4 3"]


@pytest.mark.parametrize("longitude", [10, 179.95])
def test_a_geographic_instance_is_in_proportion(longitude):
    customers = [Customer("north", longitude, 60.1, 1), Customer("east", longitude + 0.2, 60, 1)]
    instance = Instance(customers, [VehicleType("van", 5)], Customer("0", longitude, 60), geographic=True)
    places = places_of(Map(instance).places())
    for customer, point in zip(customers, places["points"][1:], strict=True):
        drawn = math.dist(point, places["points"][0]) / places["unitsPerKm"]
        assert drawn == pytest.approx(instance.distance("0", customer.id), rel=0.005)


def test_missing_roads_leave_every_place_on_the_map():
    distances = [[0, 1, None], [1, 0, None], [None, None, 0]]
    instance = Instance([Customer("a"), Customer("b")], [VehicleType("van", 5)], distances=distances)
    assert len({tuple(point) for point in Map(instance).points if all(map(math.isfinite, point))}) == 3


def test_a_large_plan_takes_a_few_elements_a_route():
    instance = generate(customers=2000)
    result = solve(instance, "sweep", three_opt=False)
    assert Map(instance).plan(result).count("<path") <= 4 * len(result.routes) + 5


def test_names_directions_and_a_legend_are_shown(blank_page):
    blank_page.set_content(result_page(TWO_DEPOTS, RESULT))
    assert blank_page.locator(".map text").all_text_contents() == [
        "west",
        "east",
        "a (<b>Mill</b>)",
        "b",
        "c",
    ]
    assert blank_page.locator(".legend li").all_text_contents() == ["depot", "van × 1", "hired × 1"]
    arrow = blank_page.get_attribute('g[data-route="2"] .arrows', "d")
    (_, tail), (_, tip), _ = (map(float, point.split()) for point in re.split("[ML]", arrow)[1:])
    assert tip < tail  # north, from the depot to c


def test_the_map_zooms_and_pans_by_mouse_keyboard_and_touch(blank_page):
    page = blank_page
    page.set_content(result_page(TWO_DEPOTS, RESULT))
    whole, port = view_of(page), page.locator(".map-view")
    port.hover()
    page.mouse.wheel(0, -400)
    page.wait_for_selector(".zoomed")
    closer, box = view_of(page), port.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert closer[2] < 0.6 * whole[2]

    page.mouse.down()
    page.mouse.move(x - 100, y, steps=2)
    page.mouse.up()
    dragged = view_of(page)
    assert dragged[0] - closer[0] == pytest.approx(100 * closer[2] / box["width"], rel=0.02)

    port.press("ArrowLeft")
    assert view_of(page)[0] < dragged[0]
    port.press("0")
    assert view_of(page) == whole

    screen = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90)):
        fingers = [{"x": x + side * spread, "y": y} for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_selector(".zoomed")
    assert view_of(page)[2] < 0.6 * whole[2]
