"""Storing, resuming and spreading a batch."""

import json
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from builders import EXAMPLE, hvrpcr

from hvrpcr import compare

LOGGING = """
import os, time
import helper

def solve(instance, seed):
    with open({log!r}, "a") as log:
        log.write(f"{{seed}} {{os.getppid()}}\\n")
    while seed >= 3 and os.path.exists({gate!r}):
        time.sleep(0.02)
    return [(helper.KIND, [customer.id]) for customer in instance.customers]
"""
BATCH = [
    "compare",
    "example-small",
    "--methods",
    "mine/my.py:solve",
    "--seeds",
    "6",
    "--bound-time",
    "0",
    "--json",
]


@pytest.fixture
def calls(cli, tmp_path):
    """A plug-in that logs each call, and from seed 3 on waits while the file `gate` exists."""
    log = tmp_path / "log"
    log.touch()
    Path("mine").mkdir()
    Path("mine/my.py").write_text(LOGGING.format(log=str(log), gate=str(tmp_path / "gate")))
    Path("mine/helper.py").write_text("KIND = 'E'")
    return lambda: [int(line.split()[0]) for line in log.read_text().splitlines()]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def started(*arguments, **options):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen([sys.executable, "-m", *arguments], preexec_fn=hear_ctrl_c, **options)


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_batch_resumes_with_nothing_lost(cli, calls, blow, tmp_path):
    Path("gate").touch()
    with started("hvrpcr", *BATCH, "--store", "runs.db", stdout=subprocess.PIPE) as batch:
        wait_for(lambda: len(calls()) == 4 and len(stored("runs.db")) == 3)
        batch.send_signal(blow)
        out = batch.communicate(timeout=60)[0]
    if blow == signal.SIGINT:
        assert [result["status"] for result in json.loads(out)["results"]] == ["feasible"] * 3 + [
            "unknown"
        ] * 3
    Path("gate").unlink()
    assert [result["status"] for result in cli(*BATCH, "--store", "runs.db").json["results"]] == [
        "feasible"
    ] * 6
    assert calls() == [0, 1, 2, 3, 3, 4, 5]


def stored(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("SELECT result FROM results").fetchall()


def test_an_edit_reruns_and_nothing_else_does(cli, calls):
    first = cli(*BATCH, "--store", "runs.db").json
    assert (cli(*BATCH, "--store", "runs.db").json, len(calls())) == (first, 6)
    Path("mine/helper.py").write_text("KIND = 'D'")
    assert cli(*BATCH, "--store", "runs.db").json["results"][0]["routes"][0]["vehicle_type"] == "D"
    cli(*BATCH, "--store", "runs.db", "--max-stops", 3)
    assert len(calls()) == 18


def test_by_default_a_finished_batch_is_measured_again_but_an_optimum_is_proved_once(cli, calls):
    cli(*BATCH, "--bound-time", 50)
    again = cli(*BATCH, "--bound-time", 70)
    assert len(calls()) == 12
    assert "not run again: 1 of 7 runs" in again.err
    assert again.json["results"][0]["gap_to"] == "optimum"


def test_runs_are_stored_by_content_and_shown_by_name(tmp_path):
    one, other = (
        compare(EXAMPLE.replace(name=name), ["sweep"], bound_time=0, store=tmp_path / "runs.db")[0]
        for name in ("one", "other")
    )
    assert (other.instance, other.seconds) == ("other", one.seconds)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("PRAGMA user_version = 2", "version 2"),
        ("PRAGMA application_id = 7", "left alone"),
        (None, "cannot be used"),
    ],
)
def test_a_foreign_store_is_refused_and_kept(cli, statement, words):
    arguments = ["compare", "example", "--methods", "sweep", "--bound-time", 0, "--store", "runs.db"]
    if statement:
        cli(*arguments)
        with closing(sqlite3.connect("runs.db")) as database:
            database.execute(statement)
    else:
        Path("runs.db").write_text("my only copy of something " * 50)
    before = Path("runs.db").read_bytes()
    status, _, err = cli(*arguments)
    assert (status, Path("runs.db").read_bytes()) == (2, before)
    assert words in err


def test_dask_runs_the_plug_in_and_survives_a_lost_worker(calls, tmp_path):
    pytest.importorskip("distributed")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    quiet = {"cwd": elsewhere, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def launch(*arguments, **options):
            process = stack.enter_context(started(*arguments, **options))
            stack.callback(process.kill)
            return process

        note = tmp_path / "scheduler.json"
        launch("dask", "scheduler", *loopback, "--port", "0", "--scheduler-file", str(note), **quiet)
        wait_for(lambda: note.exists() and note.read_text().rstrip().endswith("}"))
        address = json.loads(note.read_text())["address"]
        Path("gate").touch()
        batch = launch(
            "hvrpcr",
            *BATCH,
            "--seeds",
            "3-8",
            "--scheduler",
            address,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        assert b"Waiting for a worker" in batch.stderr.readline()
        Path("mine").rename("gone")  # the workers must get the files from the batch
        workers = [
            launch("dask", "worker", address, *loopback, "--nthreads", "1", "--no-nanny", **quiet)
            for _ in range(2)
        ]
        wait_for(lambda: len(calls()) == 2)
        workers[0].kill()
        workers[0].wait()
        Path("gate").unlink()
        results = json.loads(batch.communicate(timeout=200)[0])["results"]
    assert [(result["seed"], result["status"]) for result in results] == [
        (seed, "feasible") for seed in range(3, 9)
    ]
    assert len(calls()) == 7


def test_a_bad_scheduler_address_is_bad_input(cli):
    pytest.importorskip("distributed")
    outcome = hvrpcr("compare", "example", "--methods", "sweep", "--scheduler", "nonsense://127.0.0.1:1")
    assert (outcome.returncode, "no Dask scheduler" in outcome.stderr) == (2, True)
