"""Tasks run in a process of their own."""

import os
import threading
from queue import Queue

import pytest

from hvrpcr import InputError
from hvrpcr.app.worker import Ended, Worker


def send_pid(send):
    send(os.getpid())


def refuse(send):
    raise InputError("no such thing")


def crash(send):
    send("a plan")
    os._exit(1)


def ignore_requests_to_stop(send):
    while True:
        try:
            send("working")
            threading.Event().wait()
        except KeyboardInterrupt:
            pass


@pytest.fixture
def run():
    lock = threading.RLock()
    worker = Worker(lock)

    def messages_of(task):
        heard = Queue()
        with lock:
            worker.start(task, heard.put)
        while not isinstance(message := heard.get(), Ended):
            yield message
            if message == "working":
                with lock:
                    worker.stop()
        yield message.error

    yield lambda task: list(messages_of(task))
    worker.close()


def test_the_process_is_kept_between_tasks_and_replaced_after_a_crash(run):
    first, _ = run(send_pid)
    assert run(refuse) == ["no such thing"]
    assert run(send_pid) == [first, None]
    found, error = run(crash)
    assert (found, "ended unexpectedly" in error) == ("a plan", True)
    assert run(send_pid)[0] not in (first, os.getpid())


def test_a_task_that_will_not_stop_is_ended(run, monkeypatch):
    monkeypatch.setattr("hvrpcr.app.worker._PATIENCE_SECONDS", 0)
    assert run(ignore_requests_to_stop)[-1] is None
