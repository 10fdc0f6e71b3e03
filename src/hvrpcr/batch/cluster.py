"""Runs jobs on a Dask cluster. A job carries its instance and its plug-in's files; workers need only hvrpcr.

Each job is sent to one worker that has a free thread. Left to the scheduler, jobs would go back to a worker
with another version of hvrpcr, and nobody would be told that the last worker is gone.
"""

import logging
import pickle
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from hvrpcr.batch.events import Alert, Notify
from hvrpcr.batch.jobs import Job, code_digest
from hvrpcr.batch.local import Runner
from hvrpcr.batch.machine import this_machine
from hvrpcr.batch.store.rows import Outcome
from hvrpcr.problem.errors import InputError

_SECONDS_TO_CONNECT = 4
_SECONDS_TO_ANSWER = 30
_SECONDS_BETWEEN_ROLL_CALLS = 0.5
_MOST_WORKERS_LOST = 3  # under one job, before the job is blamed
_PER_THREAD = threading.local()


class _SchedulerLost(Exception):
    pass


class _Sent(NamedTuple):
    place: int
    worker: str
    future: Any


def run_on_cluster(jobs: Sequence[Job], address: str, notify: Notify) -> Iterator[tuple[int, Outcome]]:
    """Each job's index and outcome, as they end. Losing the scheduler is like Ctrl-C: the batch can resume."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'hvrpcr[dask]'") from None
    with _without_dask_logs():
        try:
            client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            yield from _Cluster(client, jobs, address, notify).outcomes()
        except _SchedulerLost:
            notify(Alert(f"The Dask scheduler at {address} was lost."))
            raise KeyboardInterrupt from None
        finally:
            with suppress(Exception):
                client.close(timeout=_SECONDS_TO_CONNECT)


class _Cluster:
    """Keeps the usable workers busy, and sends the jobs of a lost one to another."""

    def __init__(self, client: Any, jobs: Sequence[Job], address: str, notify: Notify) -> None:
        self._client, self._jobs, self._address, self._notify = client, jobs, address, notify
        self._waiting, self._sent = deque(range(len(jobs))), list[_Sent]()
        self._threads: dict[str, int] = {}  # of each usable worker
        self._refused, self._losses = set[str](), Counter[int]()
        self._had_workers, self._stalled = False, False
        self._ended = threading.Event()

    def outcomes(self) -> Iterator[tuple[int, Outcome]]:
        next_roll_call = 0.0
        while self._waiting or self._sent:
            self._ended.clear()
            for sent in [sent for sent in self._sent if sent.future.done()]:
                if outcome := self._received(sent):
                    yield sent.place, outcome
            if time.monotonic() >= next_roll_call and (self._waiting or self._sent):
                yield from self._roll_call()
                next_roll_call = time.monotonic() + _SECONDS_BETWEEN_ROLL_CALLS
            self._send()
            if self._waiting or self._sent:
                self._ended.wait(_SECONDS_BETWEEN_ROLL_CALLS)

    def _roll_call(self) -> Iterator[tuple[int, Outcome]]:
        with self._asking():
            threads = self._client.nthreads(callback_timeout=_SECONDS_TO_ANSWER)
        self._refused &= set(threads)
        self._threads = {worker: count for worker, count in threads.items() if worker not in self._refused}
        for sent in [sent for sent in self._sent if sent.worker not in self._threads]:
            with self._asking():
                sent.future.cancel()
            if failure := self._taken_back(sent, lost=sent.worker not in threads):
                yield sent.place, failure
        if self._waiting and self._stalled == bool(self._threads):
            self._stalled = not self._threads
            self._announce()
        self._had_workers |= bool(self._threads)

    def _announce(self) -> None:
        left = f"{len(self._waiting):,} of {len(self._jobs):,} runs to go"
        advice = f"Waiting for a worker: dask worker {self._address} --nthreads 1"
        if self._stalled:
            self._notify(
                Alert(f"No usable worker is left, with {left}. {advice}" if self._had_workers else advice)
            )
        elif self._had_workers:
            self._notify(Alert(f"A worker has joined, with {left}; the batch goes on."))

    def _send(self) -> None:
        busy = Counter(sent.worker for sent in self._sent)
        free = [
            (thread, worker)
            for worker, count in self._threads.items()
            for thread in range(busy[worker], count)
        ]
        for _, worker in sorted(free)[: len(self._waiting)]:
            place = self._waiting.popleft()
            with self._asking():
                future = self._client.submit(
                    _portable_task(),
                    code_digest(),
                    pickle.dumps(self._jobs[place]),
                    workers=[worker],
                    pure=False,
                )
                future.add_done_callback(lambda _: self._ended.set())
            self._sent.append(_Sent(place, worker, future))

    def _received(self, sent: _Sent) -> Outcome | None:
        """None for a job that must be waited for, or sent again."""
        try:
            reply = sent.future.result(timeout=_SECONDS_BETWEEN_ROLL_CALLS)
        except Exception as error:
            if sent.future.status in ("finished", "lost", "pending"):
                return None  # its worker has just gone, which the next roll call will show
            if (lost := type(error).__name__ == "KilledWorker") or sent.future.cancelled():
                return self._taken_back(sent, lost=lost)
            return self._failed(sent, f"The cluster could not run it: {type(error).__name__}: {error}"[:300])
        if isinstance(reply, bytes):
            self._sent.remove(sent)
            outcome: Outcome = pickle.loads(reply)
            return outcome
        if sent.worker not in self._refused:
            self._refused.add(sent.worker)
            self._threads.pop(sent.worker, None)
            name, fault = reply
            title = sent.worker if name == sent.worker else f"{name} ({sent.worker})"
            self._notify(Alert(f"The worker {title} {fault}, so its runs go to the others."))
        return self._taken_back(sent, lost=False)

    def _taken_back(self, sent: _Sent, *, lost: bool) -> Outcome | None:
        self._losses[sent.place] += lost
        if self._losses[sent.place] > _MOST_WORKERS_LOST:
            return self._failed(sent, f"{self._losses[sent.place]} workers were lost while they ran it.")
        self._sent.remove(sent)
        self._waiting.appendleft(sent.place)
        return None

    def _failed(self, sent: _Sent, reason: str) -> Outcome:
        self._sent.remove(sent)
        return Outcome(self._jobs[sent.place].failed(reason), this_machine())

    @contextmanager
    def _asking(self) -> Iterator[None]:
        if self._client.status != "running":
            raise _SchedulerLost
        try:
            yield
        except Exception as error:  # Dask has many ways to say it
            raise _SchedulerLost from error


def _portable_task() -> Callable[[str, bytes], bytes | tuple[str, str]]:
    """A nested function travels as code, so the scheduler needs no hvrpcr, and a worker may have any version."""

    def hvrpcr_run(code: str, job: bytes) -> bytes | tuple[str, str]:
        from distributed import get_worker

        try:
            from hvrpcr.batch.jobs import code_digest
            from hvrpcr.version import __version__
        except Exception as error:
            return str(get_worker().name), f"cannot import this version of hvrpcr ({error})"
        if code != code_digest():
            return str(get_worker().name), f"has another version of hvrpcr ({__version__}, with other source)"
        from hvrpcr.batch.cluster import run_on_worker

        return run_on_worker(job)

    return hvrpcr_run


def run_on_worker(job: bytes) -> bytes:
    if not hasattr(_PER_THREAD, "runner"):
        _PER_THREAD.runner = Runner()
    return pickle.dumps(Outcome(_PER_THREAD.runner.run(pickle.loads(job)), this_machine()))


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs a traceback for each thing that it loses, and we have a sentence for each."""
    names = [name for name in logging.root.manager.loggerDict if name.startswith(("distributed", "tornado"))]
    levels = {logger: logger.level for logger in map(logging.getLogger, (*names, "asyncio"))}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
