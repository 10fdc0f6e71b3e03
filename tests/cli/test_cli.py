import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from builders import EXAMPLE, TABLE_7, hvrpcr, small

from hvrpcr import Customer, check
from hvrpcr.formats.json_format import instance_to_data


def save(name, data):
    Path(name).write_text(json.dumps(data))
    return name


def test_compare_shows_the_sweep_against_the_proved_optimum(cli):
    status, out, _ = cli("compare", "example", "--methods", "sweep,exact")
    assert status == 0
    assert "proved optimum, 955.46" in out
    assert next(line for line in out.splitlines() if line.startswith("sweep")).split()[1:4] == [
        "feasible",
        "975.05",
        "2.05%",
    ]


def test_compare_gives_no_gap_to_a_plan_that_breaks_a_rule(cli):
    sweep, exact = cli("compare", "example", "--methods", "sweep,exact", "--min-load", "80%", "--json").json[
        "results"
    ]
    assert (sweep["status"], sweep["gap"], exact["status"], exact["gap"]) == ("violated", None, "optimal", 0)


def test_a_result_is_also_a_plan(cli):
    solved = cli("solve", "example", "--method", "sweep", "-o", "plan.json", "--json").json
    assert {
        "version",
        "instance",
        "method",
        "seconds",
        "status",
        "cost",
        "lower_bound",
        "gap",
        "notes",
    } <= set(solved)
    checked = cli("check", "example", "plan.json", "--gap", "--json").json
    assert (checked["routes"], checked["violations"]) == (solved["routes"], [])
    assert checked["gap"] == pytest.approx(0.0205, abs=1e-4)
    on_two = cli("check", "example", "plan.json", "--gap", "--threads", 2, "--json").json
    assert on_two["lower_bound"] == pytest.approx(checked["lower_bound"])
    assert "threads" in cli("check", "example", "plan.json", "--gap", "--threads", 0).err


def test_check_exits_1_and_lists_the_failing_rows(cli):
    status, out, _ = cli(
        "check", "example", save("plan.json", check(EXAMPLE, TABLE_7).to_dict()), "--max-stops", 6, "--rows"
    )
    assert status == 1
    assert "(6) Route 5 makes 8 stops" in out
    assert "eq6_stops_u5_k2" in out


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data["customers"][1].update(demand=-3), ["customers[1]", "demand", "-3"]),
        (lambda data: data["customers"][1].update(x=float("nan")), ["customers[1]", "x", "nan"]),
        (lambda data: data["customers"][1].update(demand="many"), ["demand", "many"]),
        (lambda data: data["customers"][1].update(demand=True), ["demand", "True"]),
        (lambda data: data["customers"][1].pop("demand"), ["customers[1]", "demand is missing"]),
        (lambda data: data["customers"][1].pop("y"), ["y is missing"]),
        (lambda data: data["customers"][1].update(id=1), ["id '1' is repeated"]),
        (lambda data: data["vehicle_types"][0].update(capacity=0), ["vehicle_types[0]", "capacity"]),
        (lambda data: data["vehicle_types"][0].update(count=1.5), ["count", "1.5"]),
        (lambda data: data.update(min_load_rate=0.9, max_load_rate=0.8), ["min_load_rate", "max_load_rate"]),
        (lambda data: data.update(max_stop=3), ["max_stop", "did you mean 'max_stops'"]),
        (lambda data: data.update(max_stops=0), ["max_stops"]),
        (lambda data: data.update(version=3), ["version"]),
        (lambda data: data.update(distances=[[0]]), ["distances", "3 rows"]),
        (
            lambda data: data.update(distances=[[0, 1, 1], [1, 0, -2], [1, 1, 0]]),
            ["distances[1]", "column 2", "-2"],
        ),
    ],
)
def test_bad_values_are_named(cli, damage, words):
    data = instance_to_data(EXAMPLE.first(2))
    damage(data)
    status, out, err = cli("solve", save("bad.json", data), "--json")
    assert (status, out) == (2, "")
    assert all(word in err for word in ["bad.json", *words]), err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--method", "swep"], "did you mean 'sweep'"),
        (["--time-limit", "-1"], "time_limit"),
        (["--time-limit", "nan"], "time_limit"),
        (["--min-load", "80"], "0.8 for 80%"),
        (["--method", "sweep", "--plain"], "plain is for milp"),
        (["--method", "sweep", "-o", "absent/plan.json"], "does not exist"),
    ],
)
def test_bad_options_are_named(cli, arguments, words):
    status, _, err = cli("solve", "example", *arguments)
    assert status == 2
    assert words in err


def test_ids_cannot_steer_the_terminal(cli):
    instance = small().replace(customers=[Customer("[red]\x1b[2J", 1, 1, 1)])
    assert (
        "[red]\\x1b[2J" in cli("solve", save("odd.json", instance_to_data(instance)), "--method", "sweep").out
    )


def test_version():
    assert hvrpcr("--version").stdout.startswith("hvrpcr 0.")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_keeps_the_plan_and_a_valid_bound():
    script = (
        "import hvrpcr, json\n"
        "say = lambda event: getattr(event, 'lower_bound', None) and print('bound', flush=True)\n"
        "print(json.dumps(hvrpcr.solve('example', 'milp', time_limit=250, progress=say).to_dict()))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=100)[0].splitlines()[-1])
    assert (result["status"], result["interrupted"]) == ("feasible", True)
    assert result["lower_bound"] <= 955.4642 <= result["cost"] + 1e-4


def test_a_new_process_finds_the_highest_workable_minimum_load():
    assert "highest L for which a plan was found" in hvrpcr("solve", "example-small", "--min-load", 1).stdout
