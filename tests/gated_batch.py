"""A batch whose runs can be held up, for tests that interfere with it."""

import signal
import subprocess
import sys
import time
from pathlib import Path

LOGGING = """
import os, time
import helper

def solve(instance, seed):
    with open({log!r}, "a") as log:
        log.write(f"{{seed}} {{os.getppid()}}\\n")
    while seed >= 3 and os.path.exists({gate!r}):
        time.sleep(0.02)
    return [(helper.TYPE, [customer.id]) for customer in instance.customers]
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


def gated_plug_in(tmp_path):
    """A plug-in that logs each call, and from seed 3 on waits while the file `gate` exists. Gives the seeds called."""
    log = tmp_path / "log"
    log.touch()
    Path("mine").mkdir()
    Path("mine/my.py").write_text(LOGGING.format(log=str(log), gate=str(tmp_path / "gate")))
    Path("mine/helper.py").write_text("TYPE = 'E'")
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
