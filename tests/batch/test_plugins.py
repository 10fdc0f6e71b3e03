"""Names, parameters, the shapes of plans, reported plans, and Windows paths."""

import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from builders import small

from hvrpcr import Customer, InputError, Instance, Plan, Route, VehicleType, check, compare
from hvrpcr.batch.method_syntax import command_words, split_methods, split_name, split_parameters
from hvrpcr.batch.returned_plans import as_plan
from hvrpcr.batch.solvers import program_for, solver_for

CHUNKS = """
def solve(instance, time_limit, size=1, log=None):
    open(log or "log", "a").write(f"{size} {time_limit}\\n")
    ids = [customer.id for customer in instance.customers]
    return [ids[start : start + size] for start in range(0, len(ids), size)]
"""


def test_one_function_with_two_settings_is_two_methods_with_two_keys(cli):
    Path("my.py").write_text(CHUNKS)

    def vehicles(methods):
        options = ["--bound-time", 0, "--store", "runs.db", "--time-limit", 1, "--time-per-customer", 0.5]
        results = cli("compare", "example-small", "--methods", methods, *options, "--json").json["results"]
        return {result["method"]: result["error"] or len(result["routes"]) for result in results}

    assert vehicles("one=my.py:solve,two=my.py:solve(size=2, log=log)") == {"one": 10, "two": 5}
    again = vehicles("2=my.py:solve(log='log',size=2),my.py(size=5),odd=my.py(sise=2),half=sweep(fill=0.5)")
    assert (again["2"], again["my.py(size=5)"], again["half"] > 2) == (5, 2, True)
    assert "unknown parameter 'sise'; did you mean 'size'?" in again["odd"]
    assert Path("log").read_text().splitlines() == ["1 6.0", "2 6.0", "5 6.0"]


def test_the_time_limit_grows_with_the_instance():
    def limit_as_stop(instance, time_limit):
        return [[time_limit]]

    instances = [small((1,) * size, name=str(size)) for size in (3, 30)]
    comparison = compare(instances, {"mine": limit_as_stop}, time_per_customer=0.1, bound_time=0)
    assert [(run.method, run.routes[0].customers) for run in comparison] == [
        ("mine", ("0.3",)),
        ("mine", ("3",)),
    ]
    assert [instance.time_limit for instance in comparison.record.instances] == [0.3, 3]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (r"mine=C:\work\my.py:solve", ("mine", r"C:\work\my.py:solve", ())),
        (r"C:\Program Files (x86)\my.py:go(a=1)", (None, r"C:\Program Files (x86)\my.py:go", (("a", 1),))),
        (r"my.py:go(data='C:\new\table.txt')", (None, "my.py:go", (("data", r"C:\new\table.txt"),))),
        ("SA (hot)=sa:go(t=1e3, on=true)", ("SA (hot)", "sa:go", (("on", True), ("t", 1000.0)))),
        (
            "a=m:go(xs=[1, 2], s='),=', w=best-fit)",
            ("a", "m:go", (("s", "),="), ("w", "best-fit"), ("xs", [1, 2]))),
        ),
        ("./solver --depth=3 {instance}", (None, "./solver --depth=3 {instance}", ())),
    ],
)
def test_how_a_method_is_written(text, parts):
    assert split_methods(f"sweep, {text},") == ["sweep", text]
    name, rest = split_name(text)
    assert (name, *split_parameters(rest)) == parts


@pytest.mark.parametrize("windows", [False, True])
def test_a_command_keeps_the_backslashes_of_its_paths(windows):
    command = r'"C:\Program Files\solver.exe" ..\in\a.cfg \\server\share\b --out=C:\{plan}'
    words = [r"C:\Program Files\solver.exe", r"..\in\a.cfg", r"\\server\share\b", r"--out=C:\{plan}"]
    assert command_words(command, windows) == words


def test_a_shell_s_escapes_still_work():
    assert command_words(r"my\ solver 'a\b c' \"x\" a\\b", False) == ["my solver", r"a\b c", '"x"', r"a\b"]


def test_paths_with_backslashes_and_equals_signs_are_found(cli):
    Path("a=b").mkdir()
    Path("a=b/my.py").write_text(CHUNKS)
    assert solver_for(r".\a=b\my.py:solve").sources.entry == "my.py"
    program = program_for(rf"theirs={sys.executable} a=b\my.py {{instance}}")
    assert (program.name, program.words[1]) == ("theirs", "a=b/my.py")


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("=sweep", "NAME=FILE.py"),
        ("sweep(fil=1)", "did you mean 'fill'"),
        ("sweep(fill=9)", "fill is a share"),
        ("sweep(three_opt=no)", "true or false"),
        ("json:loads(3)", "KEY=VALUE"),
        ("json:loads(a=1", "KEY=VALUE"),
        ("json:loads(a=1, a=2)", "once"),
        ("json:loads(seed=1)", "--seed"),
        (r"C:\gone\my.py:solve", r"no file C:\gone\my.py"),
        (r"C:\gone\plans", "neither a folder"),
    ],
)
def test_a_method_that_is_written_wrongly_is_bad_input(method, words):
    with pytest.raises(InputError) as error:
        solver_for(method)
    assert words in str(error.value)


@pytest.mark.parametrize(
    "value",
    [
        [[0, 1, 2, 0], [0, 3, 4, 0]],
        [[0, 1, 2], [3, 4, 0], [0, 0]],
        np.array([[0, 1, 2, 0, 0], [0, 3, 4, 0, 0]]),
        [np.array([1.0, 2.0]), np.array(["0", "3", "4", "0"])],
        [("van", np.array([0, 1, 2, 0])), (np.str_("van"), (np.int32(3), np.int64(4)))],
        np.array([0, 1, 2, 0, 3, 4, 0]),
        {"routes": [{"customers": np.array([0, 1, 2, 0])}, np.array([3, 4])]},
        Plan([Route(None, [0, 1, 2, 0]), Route("van", [0, 3, 4, 0])]),
        (range(start, start + 2) for start in (1, 3)),
    ],
)
def test_the_shapes_of_a_plan(value):
    assert [route.customers for route in as_plan(value, small()).routes if route.customers] == [
        ("1", "2"),
        ("3", "4"),
    ]


def test_a_visit_to_the_depot_within_a_route_is_a_violation():
    assert [
        found.customer for found in check(small(), as_plan([[0, 1, 2, 0, 3, 4, 0]], small())).violations
    ] == ["0"]


@pytest.mark.parametrize(("ids", "read"), [("ab", ("b", "a")), ("21", ("2", "1")), ("23", ("3", "2"))])
def test_0_is_the_depot_and_numbers_are_positions_only_if_they_cannot_be_ids(ids, read):
    instance = Instance(
        [Customer(name, 1, 1) for name in ids], [VehicleType("van", 1)], Customer("hub", 0, 0)
    )
    assert as_plan([[0, 2, 1, 0]], instance).routes[0].customers == read


def test_with_several_depots_a_route_keeps_the_one_that_it_names():
    types = [
        VehicleType("near", 10),
        VehicleType("big", 10, 50, depot="far"),
        VehicleType("wee", 4, depot="far"),
    ]
    instance = small(types=types, depots=[Customer("far", 100, 0)])

    def checked(routes):
        return check(instance, as_plan(routes, instance))

    result = checked([["far", 1, "far"], ["far", 2, 3, "far"], [0, 4, 0]])
    assert (result.feasible, [route.vehicle_type for route in result.routes]) == (
        True,
        ["wee", "big", "near"],
    )
    assert not checked([("near", ["far", 1, 2, 3, 4, "far"])]).feasible
    assert not checked([[0, 1, 2, 3, 4, "far"]]).feasible


def test_reported_plans_are_checked_and_only_true_improvements_count():
    def improves(instance, report):
        routes = [[1], [2], [3], [4]]
        report(routes)
        report([[1]])  # cheap, as it forgets customers
        report("nonsense")
        routes[:] = [[1, 2], [3, 4]]
        report(routes)
        report([[1], [2], [3, 4]])
        return [[1, 2, 3, 4]]

    def only_reports(instance, report=None):
        report([[0, 1, 2, 3, 4, 0]])

    def forwards(instance, report=False, **options):
        return [[1, 2, 3, 4]] if report is False and set(options) == {"seed", "time_limit"} else None

    first, second, third = compare(small(), [improves, only_reports, forwards], bound_time=0)
    assert [point.cost for point in first.convergence] == [40, 22, 13]
    assert "2 of the 5 plans that it reported failed the check" in first.notes[-1]
    assert (second.cost, third.cost, third.convergence) == (13, 13, ())


def test_a_plug_in_s_warning_becomes_a_note_once():
    def warns(instance):
        for _ in range(9):
            warnings.warn("It cannot hold the minimum load.", stacklevel=1)
        return [[1, 2, 3, 4]]

    assert compare(small(), warns, bound_time=0)[0].notes == ("It cannot hold the minimum load.",)


def test_a_program_reports_plans_as_files(cli):
    Path("solver.py").write_text(
        "import sys\n"
        "for name, plan in ('a', '[[1], [2], [3], [4]]'), ('b', '[[1]]'):\n"
        "    open(f'{sys.argv[1]}/{name}', 'w').write(plan)\n"
        "print('[[1, 2, 3, 4]]')"
    )
    (run,) = compare(small(), [f"theirs={sys.executable} solver.py {{improved}}"], bound_time=0)
    assert (run.method, [point.cost for point in run.convergence]) == ("theirs", [40, 13])
    assert "1 of the 2 plans" in run.notes[-1]
