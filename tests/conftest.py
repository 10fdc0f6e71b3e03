import json
import os
import time
import uuid
from typing import NamedTuple

import pytest
from typer.testing import CliRunner

from hvrpcr.cli.commands import app

# Kernels index arrays unchecked in production. Here, and in every child process, a stray index raises.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["MPLBACKEND"] = "Agg"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture(autouse=True)
def own_store(tmp_path_factory, monkeypatch):
    monkeypatch.setenv(
        "HVRPCR_STORE", str(tmp_path_factory.getbasetemp() / f"runs-{uuid.uuid4().hex}.sqlite")
    )


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        # A time limit counts from the start of the process, and this one is old.
        monkeypatch.setattr("hvrpcr.cli.wrapper.STARTED", time.perf_counter())
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return run
