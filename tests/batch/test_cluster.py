"""Batches on a real Dask scheduler and workers, all on loopback."""

import json
import os
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from builders import ROOT, hvrpcr
from gated_batch import BATCH, gated_plug_in, started, wait_for

pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster(ExitStack):
    def __init__(self, folder):
        super().__init__()
        (elsewhere := folder / "elsewhere").mkdir()
        self.quiet = {"cwd": elsewhere, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.note = folder / "scheduler.json"

    def launch(self, *arguments, **options):
        process = self.enter_context(started(*arguments, **options))
        self.callback(process.kill)
        return process

    def scheduler(self):
        options = ["--port", "0", "--scheduler-file", str(self.note)]
        process = self.launch("dask", "scheduler", *LOOPBACK, *options, **self.quiet)
        wait_for(lambda: self.note.exists() and self.note.read_text().rstrip().endswith("}"))
        self.address = json.loads(self.note.read_text())["address"]
        return process

    def worker(self, *more, **options):
        arguments = [self.address, *LOOPBACK, "--nthreads", "1", "--no-nanny", *more]
        return self.launch("dask", "worker", *arguments, **self.quiet, **options)

    def batch(self, *more):
        with open("said", "wb") as said:
            arguments = [*BATCH, "--scheduler", self.address, *more]
            return self.launch("hvrpcr", *arguments, stdout=subprocess.PIPE, stderr=said)


def notices():
    return [line for line in Path("said").read_text().splitlines() if "runs done" not in line]


def wait_for_notice(words):
    wait_for(lambda: any(words in line for line in notices()))


def kill(process):
    process.kill()
    process.wait()


def test_a_batch_outlasts_its_workers_and_shuns_another_version(cli, tmp_path):
    calls = gated_plug_in(tmp_path)
    other = shutil.copytree(ROOT / "src" / "hvrpcr", tmp_path / "other" / "hvrpcr")
    (other / "version.py").write_text('__version__ = "0.0.7"')
    Path("gate").touch()
    with Cluster(tmp_path) as cluster:
        cluster.scheduler()
        batch = cluster.batch("--seeds", "3-8")
        wait_for_notice("Waiting for a worker")
        Path("mine").rename("gone")  # the workers must get the files from the batch
        cluster.worker("--name", "stale", env=os.environ | {"PYTHONPATH": str(other.parent)})
        wait_for_notice("stale")
        only = cluster.worker()
        wait_for(calls)
        kill(only)
        wait_for_notice("No usable worker is left, with 6 of 6 runs to go")
        Path("gate").unlink()
        cluster.worker()
        data = json.loads(batch.communicate(timeout=200)[0])
    assert [(run["seed"], run["status"]) for run in data["results"]] == [(s, "feasible") for s in range(3, 9)]
    assert (batch.returncode, calls()) == (0, [3, 3, 4, 5, 6, 7, 8])
    (named,) = [line for line in notices() if "stale" in line]
    assert "another version of hvrpcr (0.0.7" in named
    assert "the batch goes on" in notices()[-1]
    assert data["record"]["machines"][0]["processor"]


def test_a_lost_scheduler_is_one_sentence_and_the_batch_resumes(cli, tmp_path):
    calls = gated_plug_in(tmp_path)
    Path("gate").touch()
    with Cluster(tmp_path) as cluster:
        scheduler = cluster.scheduler()
        cluster.worker()
        batch = cluster.batch()
        wait_for(lambda: len(calls()) == 4)
        kill(scheduler)
        results = json.loads(batch.communicate(timeout=200)[0])["results"]
    assert [line for line in notices() if "Waiting" not in line] == [
        f"The Dask scheduler at {cluster.address} was lost.",
        "Interrupted. The same command resumes.",
    ]
    assert (batch.returncode, [run["status"] for run in results]) == (1, ["feasible"] * 3 + ["unknown"] * 3)
    Path("gate").unlink()
    assert (cli(*BATCH).status, calls()) == (0, [0, 1, 2, 3, 3, 4, 5])


def test_a_bad_scheduler_address_is_bad_input(cli):
    outcome = hvrpcr("compare", "example", "--methods", "sweep", "--scheduler", "nonsense://127.0.0.1:1")
    assert (outcome.returncode, "no Dask scheduler" in outcome.stderr) == (2, True)
