"""A process that starts a child for each run. It has the solvers loaded, so a child costs only a fork.

It reads pickled jobs on standard input, and writes notices and results. While a child runs, a message
asks it to stop, and the end of the input kills it. Where there is no fork, it serves one job itself.
"""

import gc
import os
import pickle
import select
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, NoReturn

import numpy.random  # noqa: F401  (every plug-in's child seeds it, and would spend half its overhead loading it)

from hvrpcr.batch.jobs import BuiltIn, Job
from hvrpcr.formats.instances.examples import example
from hvrpcr.problem.result import Progress, Result
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method

_KEPT_OUTPUT = 2000
_SECONDS_TO_WIND_DOWN = 1.0


def serve(forks: bool = hasattr(os, "fork")) -> None:
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1):
        os.dup2(nowhere, standard)

    def send(message: Result | Progress | str) -> None:
        if not isinstance(message, Progress):
            replies.write(pickle.dumps(message))
            replies.flush()

    loaded: set[str] = set()
    gc.freeze()
    with suppress(EOFError, BrokenPipeError):
        while True:
            job = pickle.load(orders)
            if job is None:  # a request to stop that came after its run had ended
                continue
            if not job.isolated:
                send(job.carry_out(Path(), send))
                continue
            with tempfile.TemporaryDirectory(prefix="hvrpcr-", ignore_cleanup_errors=True) as scratch:
                if not forks:
                    send(_within_deadline(job, Path(scratch), send))
                    break
                if isinstance(job.solver, BuiltIn) and job.solver.method not in loaded:
                    loaded.add(job.solver.method)
                    _load(job.solver.method, send)
                send(_in_child(job, Path(scratch), orders, replies, send))
    os._exit(0)


def _load(name: str, send: Callable[[Progress | str], None]) -> None:
    """Import and compile here, once, what every child would otherwise."""
    size = {"milp": 3, "search": 6}.get(name, 13)
    run_method(example("example").first(size), name, Settings(time_limit=5), send)
    gc.freeze()  # or the collector would touch, and so copy, every page in each child


def _within_deadline(job: Job, scratch: Path, send: Callable[[Progress | str], None]) -> Result:
    results: list[Result] = []
    worker = threading.Thread(target=lambda: results.append(job.carry_out(scratch, send)), daemon=True)
    worker.start()
    worker.join(min(job.deadline, threading.TIMEOUT_MAX))
    return results[0] if results else _overdue(job, job.deadline)


def _overdue(job: Job, seconds: float) -> Result:
    return job.failed(f"It was stopped, having passed the time limit of {job.time_limit:g} s.", seconds)


def _in_child(
    job: Job, scratch: Path, orders: BinaryIO, replies: BinaryIO, send: Callable[[Progress | str], None]
) -> Result:
    printed, printer = os.pipe()
    started, child = time.perf_counter(), os.fork()
    if not child:
        os.setpgid(0, 0)
        for standard in (1, 2):
            os.dup2(printer, standard)
        trusted = isinstance(job.solver, BuiltIn)
        for descriptor in (printed, printer, orders.fileno(), *(() if trusted else (replies.fileno(),))):
            os.close(descriptor)
        _be_child(job, scratch, send if trusted else None)
    os.close(printer)
    try:
        status, output, stopped = _watch(child, printed, orders, started + job.deadline)
    finally:
        os.close(printed)
        with suppress(OSError):
            os.killpg(child, signal.SIGKILL)  # and whatever it has started
    seconds = time.perf_counter() - started
    if status is None:
        os.waitpid(child, 0)
    if status == 0 and (scratch / "result").is_file():
        result: Result = pickle.loads((scratch / "result").read_bytes())
    elif status is None:
        result = job.failed("Interrupted.") if stopped else _overdue(job, seconds)
    else:
        code = os.waitstatus_to_exitcode(status)
        how = f"crashed ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"
        result = job.failed(f"Its process {how} before it gave a plan.")
    if lines := output.decode(errors="replace").strip().splitlines():
        result = result.noting(f"It printed text, which ends: {lines[-1][-200:]}")
    return replace(result, seconds=result.seconds or seconds, interrupted=result.interrupted or stopped)


def _be_child(job: Job, scratch: Path, listener: Callable[[Progress | str], None] | None) -> NoReturn:
    status = 1
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        (scratch / "work").mkdir()
        (scratch / "result").write_bytes(pickle.dumps(job.carry_out(scratch / "work", listener)))
        status = 0
        sys.stdout.flush()
    finally:
        os._exit(status)


def _watch(child: int, printed: int, orders: BinaryIO, deadline: float) -> tuple[int | None, bytes, bool]:
    """The child's wait status, or None if it overstays; the end of its output; whether it was asked to stop."""
    output, stopped, watched = b"", False, [printed, orders.fileno()]
    status = None
    while time.perf_counter() < deadline:
        ready = select.select(
            watched, [], [], 0 if status is not None else 0.05 if printed in watched else 0.0005
        )[0]
        if printed in ready:
            chunk = os.read(printed, 1 << 16)
            output = (output + chunk)[-_KEPT_OUTPUT:]
            watched = watched if chunk else watched[1:]
        if status is not None:
            break
        if orders.fileno() in ready:
            pickle.load(orders)
            os.kill(child, signal.SIGINT)
            stopped, deadline = True, time.perf_counter() + _SECONDS_TO_WIND_DOWN
        ended, code = os.waitpid(child, os.WNOHANG)
        status = code if ended else None
    return status, output, stopped
