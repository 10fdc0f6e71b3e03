import re
from dataclasses import replace

import pytest
from pulp import lpSum

from hvrpcr import Customer, InputError, Instance, Model, VehicleType

INSTANCE = Instance(
    [Customer("a", 10, 0, 1), Customer("b", 11, 0, 1), Customer("c", 10, 1, 1)],
    [VehicleType("van", 5, 10, count=2)],
    Customer("0", 0, 0),
)


def table(model):
    """The formula, rows and columns, by equation."""
    lines = re.findall(r"^\| (.*) \| \$(.*)\$ \| (.*) \| (.*) \|$", model._repr_markdown_(), re.MULTILINE)
    return {label: tuple(cells) for label, *cells in lines}


def test_each_equation_has_its_rows_and_columns():
    model = Model(INSTANCE, omit=[6])
    sizes = {label.split()[0]: cells[1:] for label, cells in table(model).items()}
    assert sizes == {
        "(1)": ("", "26"),
        "(2)": ("3", "24"),
        "(3)": ("3", "24"),
        "(4)": ("6", "24"),
        "(5)": ("4", "26"),
        "(6)": ("left out", "0"),
        "(7)": ("0", "0"),
        "(8)": ("8", "8"),
        "one": ("2", "10"),
    }
    assert "26 rows and 34 columns" in repr(model)
    assert "in full it has 14" in model._repr_markdown_()
    model.solve()
    assert int(table(model)["(7) no subtours"][1]) > 0


def test_the_depot_is_shown_to_be_outside_equations_2_3_and_7():
    lines = table(Model(INSTANCE))
    assert lines["(2) enter once"][0].endswith(r"\forall j \ge 1")
    assert lines["(3) leave once"][0].endswith(r"\forall i \ge 1")
    assert r"\emptyset \ne T \subseteq \lbrace 1," in lines["(7) no subtours"][0]


@pytest.mark.parametrize("plain", [True, False])
def test_every_row_of_the_further_rules_is_in_a_typeset_family(plain):
    a, b, c = INSTANCE.customers
    instance = INSTANCE.replace(
        customers=[replace(a, latest=50, loads={"volume": 1}), replace(b, vehicle_types=["van"]), c],
        vehicle_types=[
            VehicleType("van", 5, 10, count=2, capacities={"volume": 2}, min_count=1, min_stops=2),
            VehicleType("bike", 5, 1, max_stops=1, max_distance=30, max_duration=25),
        ],
        distances=[[0, 10, 11, 10], [10, 0, None, 1], [11, 1, 0, 1], [10, 1, 1, 0]],
    )
    model = Model(instance, plain=plain)
    lines = table(model)
    assert {"further loads", "distance", "travel time", "duration", "least vehicles"} <= lines.keys()
    assert not any(label.startswith("yours") for label in lines)
    assert sum(int(rows or 0) for _, rows, _ in lines.values()) == len(model.problem.constraints())


def test_own_rows_and_an_own_objective_are_shown_as_they_are():
    model = Model(INSTANCE)
    model.add((2 * y <= 3 for y in model.y.values()), "eq2_mine")
    model.add(lpSum(model.x.values()) >= 1)
    model.problem.addConstraint(model.y["van", 1] == 1)
    model.problem.setObjective(lpSum(model.y.values()))
    lines = table(model)
    assert lines["yours: eq2_mine"] == (r"\displaystyle 2\, y_{\text{van},\text{1}} \le 3", "2", "2")
    assert lines["(2) enter once"][1] == "3"
    assert r"\dots" in lines["yours: unnamed"][0]
    assert lines["yours: other rows"][1:] == ("1", "1")
    assert "f_u" not in lines["(1) cost"][0]


def test_names_stay_text():
    model = Model(INSTANCE.replace(name="<b>$1$", vehicle_types=[VehicleType(r"a|}$\b", 5)]))
    model.add(next(iter(model.y.values())) <= 1, "x|<i>")
    shown = model._repr_markdown_()
    assert not re.search(r"<b>|<i>|\$1", shown)
    assert r"y_{\text{a b}," in table(model)[r"yours: x\|\<i\>"][0]


def test_a_list_with_something_that_is_no_row_adds_nothing():
    model = Model(INSTANCE)
    before = repr(model)
    with pytest.raises(InputError, match="expected a constraint"):
        model.add([model.y["van", 1] <= 1, "y <= 1"])
    assert repr(model) == before


def test_the_rounds_of_the_relaxation_end_at_its_bound():
    *_, last = Model(INSTANCE).lp_rounds()
    assert last.bound == pytest.approx(Model(INSTANCE).lp_bound())
    assert sum(value for _, j, _, value in last.arcs if j == "a") == pytest.approx(1, abs=1e-3)
