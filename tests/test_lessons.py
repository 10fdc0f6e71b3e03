"""Each lesson runs as a script and in a Jupyter kernel, shows what it says, and marks its exercises rightly."""

import math
import re
import runpy
from importlib import import_module

import matplotlib.pyplot as plt
import nbformat
import pytest
from builders import ROOT
from nbclient import NotebookClient
from pulp import lpSum

from hvrpcr import Plan, Route, solve
from hvrpcr.formats.lessons import write_lessons

FOLDER = ROOT / "models"
LESSONS = {int(path.name[0]): path for path in sorted(FOLDER.glob("[0-9]*.py"))}
PICTURES = {1: 10, 2: 7, 3: 9, 4: 8, 5: 7, 6: 4, 7: 7, 8: 7, 9: 1}
SHOWING_A_MODEL = (1, 4, 6)
MORALS = {
    1: [
        "the whole model: objective 137.46, feasible",
        "without (5): objective 112.81, violated",
        "5 stops",
        "without (7): objective 122.01, violated",
        "without (8): objective 137.46, feasible",
        "without (7) and (8): objective 30.00",
    ],
    2: [
        "y is free: objective 107.46",
        "depot entered once: infeasible",
        "T may hold the depot: infeasible",
        "T is never everyone: objective 22.42",
        "K from the demand: objective 166.68",
        "K = N: objective 123.84",
    ],
    3: [
        "bound 136.65, subtours: [['2', '3']]",
        "bound 137.46, subtours: []",
        "integer: bound 290.44",
        "1,890",
    ],
    4: [
        "plain: LP bound 214.18",
        "no heavy pairs: LP bound 223.30",
        "with visits: LP bound 226.28",
        "routes: LP bound 264.45, 100%",
        "routes: 100%, 100%, 100%, 100%, 99%",
        "knowing a plan 0% above the optimum: ",
    ],
    5: [
        "Table 6: 984.67",
        "distance 128.60",
        "Table 7: 955.46, optimal",
        "2.05% above",
        "sweep: 1128.89, violated",
        "L = 0.8: 955.46, feasible",
    ],
    6: [
        "no rule: 137.46, longest day 98",
        "working day: 176.77",
        "above its duration limit",
        "the new plan: feasible",
        "the built-in rule: objective 176.77",
        "paid overtime: 153.51",
    ],
    7: [
        "arcs: LP bound 88.00",
        "master 107.00",
        "with the cut: 120.00; the optimum: 120.00",
        "LP bound 361.35",
    ],
    8: [
        "the optimum: bound 363.28",
        "ignoring L: 363.28, violated; the optimum: 368.85",
        "in threes: best 0.0%, mean 2.6%",
        "tuning half: 3.2% at 180°, 8.5% over all angles",
        "unseen half: 9.6% at 180°, 7.9% over all angles",
        "5 wins, 5 losses",
    ],
    9: [
        "route [1, 2]: costs 30, is paid 30, reduced cost 0",
        "every plan is paid at least 50",
        "Verified: the plan is feasible and costs 50, and it is optimal.",
        "Rejected: the proof: the duals give a bound of 30,",
    ],
}

each_lesson = pytest.mark.parametrize("number", LESSONS)


@pytest.fixture(autouse=True)
def beside_the_lessons(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    yield
    plt.close("all")


def verdicts(printed):
    return dict(re.findall(r"^Exercise (\S+): (right|not yet|not answered yet)", printed, re.MULTILINE))


def exercises_of(number):
    return re.findall(r"^# \*\*(\d\.\d)\*\*", LESSONS[number].read_text(encoding="utf-8"), re.MULTILINE)


@pytest.mark.filterwarnings("ignore:.*non-interactive")
@each_lesson
def test_a_script_shows_what_it_says_and_its_solutions_pass(number, capsys):
    plt.close("all")
    names = runpy.run_path(str(LESSONS[number]), run_name="__main__")
    printed = capsys.readouterr().out
    assert [moral for moral in MORALS[number] if moral not in printed] == []
    assert len(plt.get_fignums()) == PICTURES[number]
    assert len(exercises_of(number)) in (2, 3)
    assert verdicts(printed) == dict.fromkeys(exercises_of(number), "not answered yet")

    solutions = (FOLDER / "solutions" / f"lesson_{number}.md").read_text(encoding="utf-8")
    for block in re.findall(r"^```python\n(.*?)^```", solutions, re.DOTALL | re.MULTILINE):
        exec(block, names)
    assert verdicts(capsys.readouterr().out) == dict.fromkeys(exercises_of(number), "right")


@each_lesson
def test_in_a_kernel_each_step_draws_its_picture_in_its_own_cell(number, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    write_lessons(tmp_path)
    notebook = nbformat.read(tmp_path / f"{LESSONS[number].stem}.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, startup_timeout=600, resources={"metadata": {"path": tmp_path}}).execute()

    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    pictures = [sum("image/png" in output.get("data", ()) for output in cell.outputs) for cell in cells]
    assert (sum(pictures), max(pictures)) == (PICTURES[number], 1)
    for cell, count in zip(cells, pictures, strict=True):
        assert count or not re.search(r"\b(solve|lp_rounds|lp_bound|partition)\(", cell.source), cell.source
    shown = [output.get("data", {}).get("text/markdown", "") for cell in cells for output in cell.outputs]
    assert sum("| (5) load | $" in text for text in shown) == (number in SHOWING_A_MODEL)


def entering(model, customers, vehicle):
    return lpSum(x for (_, j, *driver), x in model.x.items() if j in customers and tuple(driver) == vehicle)


def all_on_one_route(instance):
    return Plan([Route(None, [customer.id for customer in instance.customers])])


@pytest.mark.parametrize(
    ("number", "exercise", "answer", "hint"),
    [
        (1, "broken_equation", 7, "starts and ends at the depot"),
        (1, "broken_equation", "five", "Give a number"),
        (1, "two_stops", lambda m: [entering(m, "012345", v) <= 2 for v in m.y], "forbid a plan that keeps"),
        (1, "two_stops", lambda m: [entering(m, "12345", v) for v in m.y], "Return a list of rows"),
        (1, "two_stops", lambda m: m.x["no such arc"], "raised KeyError"),
        (1, "two_stops", [], "Pass the function itself"),
        (
            1,
            "apart",
            lambda m: [m.x["1", "2", *v] + m.x["2", "1", *v] == 0 for v in m.y],
            "need not be neighbours",
        ),
        (2, "one_trip", lambda m: [entering(m, "0", v) <= 1 for v in m.y], "go out with y = 0"),
        (2, "one_trip", lambda m: [x <= m.y[key[2:]] for key, x in m.x.items()], "two trips"),
        (2, "awkward_demands", [6, 6, 6], "gives 2, and 3 will do"),
        (2, "awkward_demands", [11], "fit in a van"),
        (3, "broken_set", {2, 3}, "add up to 1, and (7) allows 1"),
        (3, "broken_set", {"0", "4"}, "never holds the depot"),
        (3, "too_many_rows", 30, "Count the vehicles"),
        (4, "copies", 10, "Which drives which"),
        (4, "in_order", lambda m: m.y["van", 2] <= m.y["van", 1], "allow a plan that breaks"),
        (5, "angle", lambda x, y: math.atan2(y, x), "Negative angles"),
        (5, "extra_demand", 4, "shrink"),
        (6, "van_range", lambda m: [], "allow a plan that breaks"),
        (6, "together", lambda m: m.x["4", "5", "lorry", 1] == 1, "may call elsewhere"),
        (6, "worth_the_trip", lambda m: [entering(m, "12345", v) >= 2 for v in m.y], "Which variable"),
        (7, "lorry_cost", 50, "must beat the prices"),
        (7, "prices", {1: 37, 2: 33, 3: 37}, "These prove 107"),
        (7, "prices", {1: 50, 2: 20, 3: 50}, "Route 1-3 costs 80"),
        (8, "claims", "bcd", "merely weak"),
        (8, "fewest_instances", 5, "two-sided"),
        (8, "heuristic", all_on_one_route, "breaks a rule"),
        (8, "heuristic", lambda instance: solve(instance, "sweep").plan, "keeping the cheapest"),
        (9, "without_the_row", 50, "needs the row"),
        (9, "with_fixed_cost", {"duals": [10, 10, 10], "per_route": 10}, "a bound of 50,"),
    ],
)
def test_a_wrong_answer_gets_a_hint(number, exercise, answer, hint, capsys):
    getattr(import_module(f"exercises.lesson_{number}"), exercise)(answer)
    printed = capsys.readouterr().out
    assert list(verdicts(printed).values()) == ["not yet"]
    assert hint in printed
