"""Plug-ins, programs and finished plans under the harness."""

import csv
import importlib.util
import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from builders import EXAMPLE, ROOT, TABLE_7, small

from hvrpcr import Customer, InputError, compare, generate, write_instance
from hvrpcr.batch.local import Runner

PLUG_INS = """
import os, signal, sys, time
from hvrpcr import Result

def alone(instance): return [[customer.id] for customer in instance.customers]
def typed(instance, seed): return [("DE"[seed % 2], [customer.id]) for customer in instance.customers]
def raises(instance): return 1 / 0
def crashes(instance): os.kill(os.getpid(), signal.SIGKILL)
def exits(instance): sys.exit(3)
def nonsense(instance): return 42
def garbled(instance): return [[None]]
def asks(instance): return input()
def boasts(instance): return Result("x", "x", "optimal", 1.0, 1.0)
def hangs(instance):
    while True: print("still here" * 100)
def prints(instance):
    print("debug \\x1b[2J")
    return alone(instance)
def cheats(instance):
    object.__setattr__(instance, "customers", instance.customers[:1])
    return alone(instance)
"""


@pytest.fixture
def plug(cli):
    Path("my.py").write_text(PLUG_INS)


def test_a_misbehaving_heuristic_becomes_a_row_and_the_batch_goes_on(cli, plug):
    reasons = {
        "raises": "ZeroDivisionError",
        "crashes": "crashed",
        "exits": "SystemExit",
        "nonsense": "returned 42",
        "garbled": "id is missing",
        "asks": "EOFError",
        "hangs": "time limit",
        "absent": "no function 'absent'",
    }
    names = ",".join(f"my.py:{name}" for name in [*reasons, "prints", "boasts", "cheats"])
    outcome = cli("compare", "example-small", "--methods", names, "--time-limit", 0.1, "--json", "--jobs", 2)
    *failed, prints, boasts, cheats = outcome.json["results"]
    assert outcome.status == 0
    for result, words in zip(failed, reasons.values(), strict=True):
        assert (result["status"], result["gap"]) == ("unknown", None)
        assert words in result["error"]
    assert (prints["status"], prints["gap_to"]) == ("feasible", "optimum")
    assert "debug" in prints["notes"][-1]
    assert (boasts["status"], cheats["status"]) == ("violated", "violated")


def test_functions_need_no_file():
    vehicle_type = "E"
    comparison = compare(
        EXAMPLE,
        [lambda instance: [(vehicle_type, [c.id]) for c in instance.customers], lambda instance: TABLE_7],
        best_known={"example": 955.46},
    )
    assert [result.method for result in comparison] == ["<lambda>", "<lambda> (2)"]
    assert comparison[1].gap_to_best_known == pytest.approx(0, abs=1e-5)
    assert (comparison[1].status, comparison[1].gap) == ("feasible", None)
    assert [row.hit_share for row in comparison.summaries()] == [0, 1]


def test_an_import_path_and_seeds(cli, plug):
    results = cli(
        "compare", "example-small", "--methods", "my:typed,sweep", "--seeds", 2, "--bound-time", 0, "--json"
    ).json["results"]
    assert [(result["seed"], result["routes"][0]["vehicle_type"]) for result in results[:2]] == [
        (0, "D"),
        (1, "E"),
    ]
    assert len(results) == 3


def test_a_machine_without_fork_still_runs_each_job(cli, plug, monkeypatch):
    monkeypatch.setattr(Runner, "START", Runner.START.replace("serve()", "serve(forks=False)"))
    comparison = compare("example-small", ["my.py:alone", "my.py:crashes", "sweep"], bound_time=0)
    assert [result.status for result in comparison] == ["feasible", "unknown", "feasible"]


def test_outside_programs(cli):
    write_instance(small().replace(customers=[Customer("서울", 1, 1, 2), Customer("b", 2, 2, 2)]), "odd.json")
    Path("writes.py").write_text(
        "import json, sys\n"
        "ids = [c['id'] for c in json.load(open(sys.argv[1], encoding='utf-8'))['customers']]\n"
        "json.dump([ids], open(sys.argv[2], 'w'))"
    )
    Path("prints.py").write_text("print('Route #1: 2 1')")
    Path("fails.py").write_text("raise SystemExit('out of luck')")
    commands = [
        f"{sys.executable} {words}"
        for words in ("writes.py {instance} {plan}", "prints.py {vrplib}", "fails.py {instance}")
    ]
    writes, prints, fails = cli(
        "compare",
        "odd.json",
        *(part for command in commands for part in ("--program", command)),
        "--bound-time",
        0,
        "--json",
    ).json["results"]
    assert (writes["routes"][0]["customers"], prints["routes"][0]["customers"]) == (
        ["서울", "b"],
        ["b", "서울"],
    )
    assert "status 1" in fails["error"]
    assert "out of luck" in fails["notes"][-1]


@pytest.fixture
def folder(cli):
    assert cli("generate", "-n", 6, "--count", 3, "--max-stops", 3, "-o", "set").status == 0
    Path("plans").mkdir()
    for seed in (0, 1):
        cli(
            "solve",
            f"set/case1-n6-seed{seed}.json",
            "--method",
            "exact",
            "-o",
            f"plans/case1-n6-seed{seed}.json",
        )


def test_a_folder_of_plans_and_a_missing_one_is_remarked(cli, folder):
    Path("set/broken.json").write_text("{")
    status, out, err = cli("compare", "set", "--methods", "sweep,plans", "-o", "out.json")
    data = json.loads(Path("out.json").read_text())
    summary = next(row for row in data["summaries"] if row["method"] == "plans")
    assert status == 0
    assert (summary["runs"], summary["feasible"], summary["mean_gap"], summary["gap_to"]) == (
        3,
        2,
        0,
        "optimum",
    )
    assert summary["hit_share"] == pytest.approx(2 / 3)
    assert "* plans: 1 of 3 runs gave no feasible plan" in out
    assert "broken.json" in err
    assert "broken.json" in data["skipped"][0]


def test_gaps_of_different_kinds_stay_apart(cli, folder):
    Path("known.csv").write_text("Instance;Cost\nelsewhere/case1-n6-seed0.json;123456,5\n")
    _, out, err = cli("compare", "set/*.json", "--methods", "sweep", "--best-known", "known.csv")
    assert "Gaps to the best known cost (1 instance)" in out
    assert "Gaps to the proved optimum (2 instances)" in out
    assert "No best known cost is listed for case1-n6-seed1" in err


def test_each_folder_s_own_table_of_best_known_costs_is_used(cli):
    for name, row in ("one", "one/a.json,10"), ("two", "a,13"):
        Path(name).mkdir()
        write_instance(small(name="a"), f"{name}/a.json")
        Path(name, "best-known.csv").write_text(f"instance,cost\n{row}\n")
    data = cli("compare", "one", "two", "--methods", "sweep", "--json").json
    assert ([result["best_known"] for result in data["results"]], data["skipped"]) == ([10, 13], [])
    assert "best-known.csv" in data["notes"][0]
    assert compare("one", "sweep", best_known={"a": 7})[0].best_known == 7


def test_the_regression_gate(cli):
    def gate(gap, *more):
        return cli("compare", "example-small", "--methods", "sweep", "--fail-above", gap, *more).status

    assert [
        gate("15%"),
        gate("0.14"),
        gate("90%", "--min-load", "0.8"),
        gate("90%", "--bound-time", 0),
        gate("2"),
    ] == [0, 1, 1, 1, 2]


def test_names_stay_text_in_every_format(cli):
    write_instance(small(name="=a|b_<i>&%"), "odd.json")
    shown = {
        style: cli("compare", "odd.json", "--methods", "sweep", "--bound-time", 0, "--format", style).out
        for style in ("csv", "markdown", "latex")
    }
    assert next(csv.DictReader(io.StringIO(shown["csv"])))["instance"] == "'=a|b_<i>&%"
    assert r"=a\|b\_\<i\>\&%" in shown["markdown"]
    assert r"=a\textbar{}b\_\textless{}i\textgreater{}\&\%" in shown["latex"]


def test_a_plan_beside_the_methods():
    (result,) = compare("example", [], plans=[TABLE_7], bound_time=100)
    assert (result.method, result.status) == ("plan 1", "optimal")


@pytest.mark.parametrize(
    ("methods", "words"),
    [
        (["swep"], "did you mean"),
        (["gone.py:solve"], "no file"),
        (["gone:solve"], "no module"),
        (["gone {instance}"], "program"),
    ],
)
def test_a_method_that_does_not_exist_is_bad_input(methods, words):
    with pytest.raises(InputError, match=words):
        compare("example", methods)


def test_the_savings_heuristic_is_feasible_and_reasonable():
    instances = [generate(case, 10, max_stops=4) for case in (1, 4)]
    assert all(
        0 <= result.gap < 0.2 for result in compare(instances, [f"{ROOT}/heuristics/savings.py:solve"])
    )


@pytest.mark.parametrize("peer", ["pyvrp", "ortools"])
def test_the_peers_keep_loads_and_stops(peer):
    if importlib.util.find_spec(peer) is None:
        pytest.skip("the extra peers is not installed")
    (result,) = compare(
        generate(1, 9, max_stops=3), [f"{ROOT}/heuristics/{peer}_adapter.py:solve"], time_limit=1.5
    )
    assert result.feasible, result.notes
    assert result.gap < 0.2


def test_a_damaged_instance_in_a_folder_fails_the_gate_and_a_plan_there_does_not(cli, folder):
    gate = "compare", "set", "set/case1-n6-seed0.json", "--methods", "split", "--fail-above", "90%", "--json"
    Path("set/plan.txt").write_text("A: 0-1-2-0\n")
    outcome = cli(*gate)
    assert (outcome.status, len(outcome.json["results"])) == (0, 3)
    Path("set/cut-short.txt").write_text("3\n0 0 0 0\n1 5 5 2\n")
    assert cli(*gate).status == 1


def test_an_infeasible_instance_passes_the_gate(cli):
    status, out, _ = cli("compare", "example", "--min-load", 1, "--methods", "sweep", "--fail-above", "1%")
    assert (status, out.splitlines()[0]) == (0, "example: proved infeasible")


def test_seeds_reach_the_global_generators():
    def shuffled(instance):
        return [np.random.permutation([customer.id for customer in instance.customers]).tolist()]

    one, two = (
        [result.routes for result in compare(EXAMPLE, shuffled, seeds=2, bound_time=0)] for _ in range(2)
    )
    assert one == two
    assert one[0] != one[1]


def test_instances_with_one_name_are_kept_apart():
    comparison = compare(
        [small((size,), name=name) for size, name in enumerate(["a", "a", "a (2)"])], "sweep", bound_time=0
    )
    assert [result.instance for result in comparison] == ["a", "a (2)", "a (2) (2)"]
