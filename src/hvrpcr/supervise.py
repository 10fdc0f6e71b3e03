"""Keeps the promises about time: a method ends at its limit, or soon after Ctrl-C."""

import threading
import time
from collections.abc import Callable

from hvrpcr.problem.run import OutOfTime, Run

_THREAD_NAME = "hvrpcr-method"
_GRACE_SECONDS = 0.35
_POLL_SECONDS = 0.02


def supervise(work: Callable[[], None], run: Run) -> None:
    """Do `work` in a thread, since native code hears neither Ctrl-C nor a clock.

    Work that has not stopped soon after it was asked to is left to wind down by itself;
    `run` holds all that it has published.
    """
    failures: list[BaseException] = []
    done = threading.Event()

    def guarded() -> None:
        try:
            work()
        except OutOfTime:
            pass
        except BaseException as failure:
            failures.append(failure)
        finally:
            done.set()

    give_up_at = float("inf")
    threading.Thread(target=guarded, name=_THREAD_NAME, daemon=True).start()
    while not done.is_set() and time.perf_counter() < give_up_at:
        try:
            if run.interrupted or run.elapsed >= run.time_limit:
                run.stop()
                give_up_at = min(give_up_at, time.perf_counter() + _GRACE_SECONDS)
            done.wait(_POLL_SECONDS)
        except KeyboardInterrupt:
            run.interrupted = True
    if failures:
        raise failures[0]


def work_is_winding_down() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())
