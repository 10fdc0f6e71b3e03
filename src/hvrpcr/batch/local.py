"""Runs jobs on this machine, several at a time."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress

from hvrpcr.batch.events import Notify
from hvrpcr.batch.jobs import Job
from hvrpcr.problem.result import Result

_SECONDS_TO_STOP = 1.4


class Runner:
    """Has one job at a time carried out in a process of its own."""

    # Not by multiprocessing, whose children would run the user's script again.
    START = "from hvrpcr.batch.fork_server import serve; serve()"

    def __init__(self, notify: Notify = lambda notice: None) -> None:
        self._notify = notify
        self._server: subprocess.Popen[bytes] | None = None
        self._writing = threading.Lock()

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, job: Job, *, retry: bool = True) -> Result:
        reused = self._server is not None
        server = self._server = self._server or self._started()
        assert server.stdout
        try:
            self._send(job)
            while isinstance(reply := pickle.load(server.stdout), str):
                self._notify(reply)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            wanted = self._server is server
            self.close()
            if reused and retry and wanted:  # without fork, each job needs a new process
                return self.run(job, retry=False)
            return job.failed("Its process ended before it gave a plan.")
        assert isinstance(reply, Result)
        return reply

    def interrupt(self) -> None:
        with suppress(OSError, ValueError):
            self._send(None)

    def close(self) -> None:
        server, self._server = self._server, None
        if server and server.stdin and server.stdout:
            with suppress(OSError):
                server.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                server.wait(0.2)
            server.kill()
            server.wait()
            server.stdout.close()

    def _send(self, job: Job | None) -> None:
        with self._writing:
            if self._server and self._server.stdin:
                self._server.stdin.write(pickle.dumps(job))
                self._server.stdin.flush()

    def _started(self) -> "subprocess.Popen[bytes]":
        path = [os.path.abspath(folder) for folder in sys.path]
        return subprocess.Popen(
            [sys.executable, "-c", f"import sys; sys.path[:] = {path!a}; {self.START}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            start_new_session=True,  # Ctrl-C reaches it only as a message
        )


def run_locally(jobs: Sequence[Job], at_once: int, notify: Notify) -> Iterator[tuple[int, Result]]:
    """Each job's index and result, as they end. After Ctrl-C, what the running ones have so far; then it is raised."""
    waiting, stopping = iter(enumerate(jobs)), threading.Event()
    ended: queue.Queue[tuple[int, Result] | BaseException | None] = queue.Queue()
    runners = [Runner(notify) for _ in range(min(at_once, len(jobs)))]

    def work(runner: Runner) -> None:
        try:
            for index, job in waiting:
                if stopping.is_set():
                    break
                ended.put((index, runner.run(job)))
        except BaseException as failure:
            ended.put(failure)
        ended.put(None)

    for runner in runners:
        threading.Thread(target=work, args=(runner,), daemon=True).start()
    working, give_up_at = len(runners), float("inf")
    try:
        while working and time.perf_counter() < give_up_at:
            try:
                item = ended.get(timeout=0.1)
            except queue.Empty:
                continue
            except KeyboardInterrupt:
                stopping.set()
                give_up_at = min(give_up_at, time.perf_counter() + _SECONDS_TO_STOP)
                for runner in runners:
                    runner.interrupt()
                continue
            if isinstance(item, BaseException):
                raise item
            if item is None:
                working -= 1
            else:
                yield item
    finally:
        interrupted = stopping.is_set()
        stopping.set()
        for runner in runners:
            runner.close()
    if interrupted:
        raise KeyboardInterrupt
