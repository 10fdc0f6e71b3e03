"""Runs tasks in another process, so that a long run or a crash never holds up the page."""

import _thread
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from hvrpcr.problem.errors import InputError
from hvrpcr.supervise import work_is_winding_down

Send = Callable[[Any], None]
Task = Callable[[Send], None]  # it must pickle

_PATIENCE_SECONDS = 3  # from a request to stop until the process is killed


@dataclass(frozen=True)
class Ended:
    """The last message of every task."""

    error: str | None = None
    reusable: bool = False  # whether the process can take another


class Worker:
    """One task at a time. The process is kept between tasks, since loading the solvers takes seconds.

    Call its methods with `lock` held. Listeners are called with it held too.
    """

    def __init__(self, lock: "threading.RLock") -> None:
        self._lock = lock
        self._child: _Child | None = None
        self.busy = False

    def start(self, task: Task, listener: Send) -> None:
        """A task that is still running is cancelled."""
        if self.busy or (self._child and not self._child.process.is_alive()):
            self.close()
        self._child, self.busy = self._child or _Child(), True
        threading.Thread(target=self._follow, args=(self._child, task, listener), daemon=True).start()

    def stop(self) -> None:
        """Have the task send its best and end."""
        if self.busy and self._child:
            self._child.interrupt()

    def cancel(self) -> None:
        """End the task at once. Its listener hears no more."""
        if self.busy:
            self.close()

    def close(self) -> None:
        child, self._child, self.busy = self._child, None, False
        if child:
            child.process.kill()
            child.process.join()

    def _follow(self, child: "_Child", task: Task, listener: Send) -> None:
        with suppress(OSError):  # then the process is gone, which `receive` tells
            child.pipe.send(task)
        message = None
        while not isinstance(message, Ended):
            message = child.receive()
            with self._lock:
                if child is not self._child:
                    return
                if isinstance(message, Ended):
                    self.busy = False
                    if child.interrupted or not message.reusable:
                        self.close()
                listener(message)


class _Child:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy the server's locks and socket
        (self.pipe, far_pipe), (far_lifeline, self._lifeline) = context.Pipe(), context.Pipe(duplex=False)
        self.process = context.Process(target=_serve, args=(far_pipe, far_lifeline), daemon=True)
        self.process.start()
        far_pipe.close()
        far_lifeline.close()
        self.interrupted = False

    def receive(self) -> Any:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            crash = (
                "The solver's process ended unexpectedly, perhaps for lack of memory. What it found is kept."
            )
            return Ended(None if self.interrupted else crash)

    def interrupt(self) -> None:
        if not self.interrupted:
            self.interrupted = True
            with suppress(OSError):
                self._lifeline.send("stop")
            deadline = threading.Timer(_PATIENCE_SECONDS, self.process.kill)
            deadline.daemon = True
            deadline.start()


def _serve(pipe: Connection, lifeline: Connection) -> None:
    sending = threading.Lock()

    def send(message: Any) -> None:
        with sending:
            pipe.send(message)

    with suppress(KeyboardInterrupt, EOFError, OSError):
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
        threading.Thread(target=_watch, args=(lifeline,), daemon=True).start()
        while True:
            send(_attempt(pipe.recv(), send))
    os._exit(0)  # native code that is still running would crash an orderly shutdown


def _attempt(task: Task, send: Send) -> Ended:
    try:
        task(send)
    except InputError as error:
        return Ended(str(error), reusable=True)
    except Exception as error:
        return Ended(f"The solver failed: {type(error).__name__}: {error}")
    return Ended(reusable=not work_is_winding_down())


def _watch(lifeline: Connection) -> None:
    """A request to stop acts as Ctrl-C, on which a solve returns its best. The process ends with the server."""
    with suppress(EOFError, OSError):
        while lifeline.recv():
            _thread.interrupt_main()
    os._exit(0)
