"""The cache of compiled kernels, tried on a tiny kernel in fresh processes."""

import os
import shutil
import subprocess
import sys

import pytest

PROGRAM = """
import numpy as np
from hvrpcr.compiled import helper, kernel
from hvrpcr.problem.run import Run

@helper
def first(values):
    return values[0]

@kernel
def total(values, extra):
    return first(values) if extra is None else first(values) + first(extra)

def call(extra):
    heard = []
    print(total(Run(listener=heard.append), np.ones(1), extra), len(heard))

if __name__ == "__main__":
    for extra in (None, np.ones(1), None):
        call(extra)
"""
COMPILED = ["1.0 1", "2.0 1", "1.0 0"]
LOADED = ["1.0 0", "2.0 0", "1.0 0"]


def calls(folder, **settings):
    """Each call's result, and how many compilations it announced."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"NUMBA_CACHE_DIR": str(folder / "cache"), **settings}
    command = [sys.executable, folder / "tiny.py"]
    return subprocess.check_output(command, env=environment, text=True).splitlines()


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    (folder / "tiny.py").write_text(PROGRAM)
    assert calls(folder) == COMPILED
    shutil.copytree(folder / "cache", folder / "original")
    return folder


@pytest.fixture
def folder(filled):
    shutil.rmtree(filled / "cache")
    shutil.copytree(filled / "original", filled / "cache")
    return filled


def test_each_signature_is_compiled_once_whatever_the_source_files_date(folder):
    os.utime(folder / "tiny.py", (0, 0))
    assert calls(folder) == LOADED


def test_another_processor_compiles_off_the_clock(folder):
    assert calls(folder, NUMBA_CPU_NAME="generic") == COMPILED


def test_damaged_files_are_replaced(folder):
    cut, flipped = (folder / "cache").rglob("*.nbc")
    cut.write_bytes(cut.read_bytes()[:100])
    content = bytearray(flipped.read_bytes())
    content[len(content) // 4] ^= 1
    flipped.write_bytes(content)
    assert calls(folder) == COMPILED
    assert calls(folder) == LOADED
