"""The paper's study, on its cases and on one's own instance."""

import json
from pathlib import Path
from statistics import fmean

import pytest

from hvrpcr import generate, read_instance, solve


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
