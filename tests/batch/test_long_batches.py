"""Storing and resuming a batch."""

import json
import signal
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from builders import EXAMPLE
from gated_batch import BATCH, gated_plug_in, started, wait_for

from hvrpcr import compare


@pytest.fixture
def calls(cli, tmp_path):
    return gated_plug_in(tmp_path)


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
    Path("mine/helper.py").write_text("TYPE = 'D'")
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
