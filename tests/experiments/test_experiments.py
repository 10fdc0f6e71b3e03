import json
import math
from pathlib import Path
from statistics import fmean

import pytest
from brute_force import optimum

from hvrpcr import InputError, check, generate, read_instance, solve


@pytest.mark.parametrize(
    ("case", "reach", "demands"),
    [(1, (0, 50), (0.1, 2)), (2, (0, 50), (1, 4)), (3, (50, 100), (0.1, 2)), (4, (50, 100), (1, 4))],
)
def test_generated_cases_are_the_papers(case, reach, demands):
    customers = generate(case, 2000, seed=1).customers
    radii = [math.hypot(customer.x, customer.y) for customer in customers]
    assert reach[0] - 0.01 <= min(radii) < max(radii) <= reach[1] + 0.01
    assert fmean(radius**2 for radius in radii) == pytest.approx(
        (reach[0] ** 2 + reach[1] ** 2) / 2, rel=0.05
    )
    assert (min(c.demand for c in customers), max(c.demand for c in customers)) == demands


def test_a_seed_names_one_instance(cli):
    Path("drawn.json").write_text(cli("generate", "--case", 3, "-n", 5, "--seed", 7, "--min-load", "80%").out)
    assert (
        read_instance("drawn.json")
        == generate(3, 5, seed=7, min_load=0.8)
        != generate(3, 5, seed=8, min_load=0.8)
    )
    with pytest.raises(InputError, match="case must be"):
        generate(5)


def test_the_study_puts_its_means_beside_the_papers(cli):
    data = cli(
        "study",
        "--cases",
        1,
        "--instances",
        2,
        "--stops",
        "5,10",
        "--min-loads",
        "0.8,1",
        "--sample",
        0,
        "-o",
        "out",
        "--json",
    ).json
    sweeps = [solve(generate(1, seed=seed, min_load=0.8, max_stops=5), "sweep") for seed in range(2)]
    costs, use, breaches, _ = data["tables"]
    assert (
        costs["rows"][1][2].replace("*", "")
        == f"{fmean(result.cost for result in sweeps) / 10_000:.0f} (189)"
    )
    assert breaches["rows"][0][2] == f"{fmean(not result.feasible for result in sweeps):.0%}"
    assert use["rows"][-1][2::2] == ["1,871,917.00", "1,451,417.00"]
    assert len(data["runs"]) == 2 * 2 * (2 + 4)
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "figure-2.png",
        "figure-3.png",
        "figure-4.png",
        "runs.csv",
        "tables.md",
    ]


def test_the_grid_runs_on_ones_own_instance(cli):
    grid = ["--stops", 3, "--min-loads", "0.5,1", "--sample", 2, "--time-limit", 100, "--sample-time", 100]
    data = cli("study", "example-small", "--method", "exact", *grid, "--json").json
    mixed = {run["min_load"]: run for run in data["runs"] if run["fleet"] is None}
    assert mixed[0.5]["cost"] == pytest.approx(
        solve(read_instance("example-small", min_load=0.5, max_stops=3)).cost
    )
    assert mixed[1]["status"] == "infeasible"
    assert "paper's" not in json.dumps(data["tables"][0])
    assert all(float(row[-1].split("%")[0]) >= 0 for row in data["tables"][-1]["rows"])


def test_a_counterexample_shows_the_sweep_breaking_the_minimum_load(cli):
    assert cli("counterexample", "sweep", "--min-load", 0.8, "-o", "found").status == 0
    instance = read_instance("found/instance.json")
    assert len(instance.customers) <= 4
    assert {violation.kind for violation in check(instance, "found/heuristic.json").violations} == {
        "underload"
    }
    assert check(instance, "found/optimum.json").cost == pytest.approx(optimum(instance))


def test_a_counterexample_for_the_gap(cli):
    heuristic, best = cli(
        "counterexample", "sweep", "--goal", "gap", "--tries", 12, "--customers", 5, "--json"
    ).json["results"]
    assert heuristic["gap"] > 0.05
    assert best["cost"] == pytest.approx(optimum(read_instance("counterexample/instance.json")))


def test_an_exact_method_has_no_counterexample(cli):
    status, out, _ = cli("counterexample", "exact", "--tries", 5, "--customers", 5)
    assert (status, "No counterexample" in out, Path("counterexample").exists()) == (0, True, False)


def test_a_plug_in_that_cannot_load_is_no_counterexample(cli):
    Path("my.py").write_text("def solve(instance:\n")
    status, _, err = cli("counterexample", "my.py:solve")
    assert (status, "SyntaxError" in err) == (2, True)
