"""Plans as models, data frames and other solvers leave them."""

import io
from itertools import pairwise, permutations

import pytest
from openpyxl import Workbook
from plan_files import HAMLET, ROUTES, checked, stops_of

from hvrpcr import InputError, read_plan

LISTS = [route.split() for route in ROUTES]
CLOSED = [["0", *stops, "0"] for stops in LISTS]
ARCS = [(a, b, k) for k, route in enumerate(CLOSED) for a, b in pairwise(route)]
DRIVEN = {(a, b) for a, b, _ in ARCS}
PLACES = "0123456"


def lines(template, header=""):
    return "\n".join([header, *(template.format(*arc) for arc in ARCS)]).strip()


@pytest.mark.parametrize(
    "text",
    [
        lines("x[{},{}] = 1"),
        lines("x[{},{}] 0.9999999") + "\nx[1,2] -0.0\nu[1] 4\nu[2] 7",
        lines("x[{},{},{}] = 1.0"),
        lines("x_{2}_{0}_{1} = 1"),
        "from,to,used\n" + "\n".join(f"{a},{b},{int((a, b) in DRIVEN)}" for a, b in permutations(PLACES, 2)),
        lines("{2},{0},{0}", "truck_id,route,location"),
        ",0,1,2,3,4\n" + "\n".join(f"{k},{','.join(route)}" for k, route in enumerate(CLOSED)),
        str({k: ["Source", *stops, "Sink"] for k, stops in enumerate(LISTS, 1)}),
        "route,order,customer\n1,3rd,3\n1,1st,5\n1,2nd,1\n2,2nd,6\n2,1st,2\n3,1st,4",
        "route,time,customer\n1,11:00,3\n1,9:00,5\n1,10:00,1\n2,9:30,6\n2,9:00,2\n3,9:00,4",
    ],
)
def test_the_routes_are_found(tmp_path, text):
    assert sorted(stops_of(checked(tmp_path, text))) == sorted(ROUTES)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (lines("x[{},{}] = 0.5"), "neither 0 nor 1"),
        ("x[5,1] = 1\nx[3,1] = 1\nx[2,2] = 1", "not understood"),
        ("\n".join(" ".join(str(int((a, b) in DRIVEN)) for b in PLACES) for a in PLACES), "not understood"),
    ],
)
def test_other_values_get_no_verdict(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        checked(tmp_path, text)


def test_a_sheet_for_each_driver(tmp_path):
    book, data = Workbook(), io.BytesIO()
    for name, stops in zip(["Ann", "Bo", "Cy"], LISTS, strict=True):
        sheet = book.create_sheet(name)
        for row in [("stop", "customer"), *enumerate(stops, 1)]:
            sheet.append(row)
    book.save(data)
    (tmp_path / "plan.xlsx").write_bytes(data.getvalue())
    plan = read_plan(tmp_path / "plan.xlsx", HAMLET)
    assert [(route.label, list(route.customers)) for route in plan.routes] == list(
        zip(["Ann", "Bo", "Cy"], LISTS, strict=True)
    )
