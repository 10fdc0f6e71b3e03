"""No failed output costs another."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

SWEEP = ("solve", "example", "--method", "sweep")


def run_into(stdout, stderr, folder, *arguments):
    command = [sys.executable, "-m", "hvrpcr", *SWEEP, "-o", "plan.json", *arguments]
    done = subprocess.run(command, stdout=stdout, stderr=stderr, cwd=folder, text=True)
    assert json.loads((folder / "plan.json").read_text())["status"] == "feasible"
    return done.returncode, done.stderr


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_reader_that_left_ends_the_command_quietly(tmp_path, closed_pipe):
    assert run_into(closed_pipe, subprocess.PIPE, tmp_path) == (0, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")
def test_a_full_disk_under_standard_output_is_an_error_and_the_plan_is_saved(tmp_path):
    with open("/dev/full", "w") as full:
        status, said = run_into(full, subprocess.PIPE, tmp_path, "--json")
    assert (status, said) == (2, f"Error: standard output cannot be written: {os.strerror(errno.ENOSPC)}\n")


def test_a_failed_plot_costs_nothing_else(cli, monkeypatch):
    monkeypatch.setattr("hvrpcr.report.figures.result_figure", lambda *_: 1 / 0)
    outcome = cli(*SWEEP, "-o", "plan.csv", "--plot", "plan.png", "--report", "plan.html")
    assert (outcome.status, sorted(os.listdir())) == (2, ["plan.csv", "plan.html"])
    assert "Feasible: cost" in outcome.out
    assert outcome.err.startswith("Error: plan.png: cannot be written: ZeroDivisionError")


def test_every_file_is_tried_and_every_failure_named(cli, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("plan.csv").write_text("yesterday")
    monkeypatch.setattr(Path, "write_bytes", full)
    outcome = cli(*SWEEP, "-o", "plan.csv", "--report", "plan.html", "--json")
    assert (outcome.status, outcome.json["status"], Path("plan.csv").read_text()) == (
        2,
        "feasible",
        "yesterday",
    )
    assert outcome.err.splitlines() == [
        f"Error: plan.{suffix}: cannot be written: No space left on device" for suffix in ("csv", "html")
    ]
