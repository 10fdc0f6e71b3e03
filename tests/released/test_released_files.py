"""The files in this folder were written by release 0.1.0, and must open whole. Do not write them again."""

import json
import shutil
from pathlib import Path

import pytest

from hvrpcr import Result, check, compare, read_comparison, read_instance, write_instance

HERE = Path(__file__).parent


def is_within(old, new):
    """Later releases may add keys."""
    if isinstance(old, dict):
        return all(key in new and is_within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_within, old, new))
    return old == new


def test_the_instance_is_written_again_to_the_byte(tmp_path):
    write_instance(read_instance(HERE / "instance.json"), tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text("utf-8") == (HERE / "instance.json").read_text("utf-8")


@pytest.mark.parametrize("name", ["optimal.json", "violated.json"])
def test_a_result_keeps_every_value(name):
    stored = json.loads((HERE / name).read_text("utf-8"))
    assert is_within(stored, json.loads(json.dumps(Result.from_dict(stored).to_dict())))


def test_a_result_is_still_a_plan_with_the_same_verdict():
    assert check(HERE / "instance.json", HERE / "optimal.json").cost == 76
    stored = json.loads((HERE / "violated.json").read_text("utf-8"))["violations"]
    again = check(HERE / "instance.json", HERE / "violated.json").violations
    assert [violation.kind for violation in again] == [violation["kind"] for violation in stored]


def test_the_store_shows_its_runs_and_spares_running_one_again(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(HERE, tmp_path / "copy"))
    stored = {run.method: run for run in read_comparison("runs.sqlite")}
    assert (stored["pairs.py:solve"].cost, stored["sweep"].cost, stored["sweep"].status) == (
        76,
        135,
        "violated",
    )
    (again,) = compare("instance.json", ["pairs.py:solve"], bound_time=0, store="runs.sqlite")
    assert again.seconds == stored["pairs.py:solve"].seconds
