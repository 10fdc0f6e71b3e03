"""How a run ends. Events, not pauses, put the threads in order."""

import _thread
import signal
import threading

from builders import small

from hvrpcr.problem.arrays import Tour
from hvrpcr.problem.run import Run
from hvrpcr.supervise import supervise


def test_ctrl_c_keeps_the_plan_though_the_work_never_looks_up():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    waiting, released = threading.Event(), threading.Event()

    class Watched(Run):
        @property
        def elapsed(self):
            if threading.current_thread() is threading.main_thread():
                waiting.set()
            return super().elapsed

    run = Watched()

    def work():
        run.offer([Tour(0, (1,))], 7.0)
        with run.off_the_clock("Compiling"):
            waiting.wait()
            _thread.interrupt_main()
            released.wait()

    supervise(work, run)
    released.set()
    assert (run.interrupted, run.expired, run.cost) == (True, True, 7.0)


def test_the_clock_stands_until_the_last_pause_ends():
    run = Run()
    with run.off_the_clock("one"):
        stopped_at = run.elapsed
        with run.off_the_clock("another"):
            pass
        assert run.elapsed == stopped_at


def test_a_listener_can_ask_later_for_the_plan_of_each_moment():
    heard = []
    run = Run(listener=heard.append, instance=small([1, 1]))
    run.prove(1.0)
    run.offer([Tour(0, (1,)), Tour(0, (2,))], 16.0)
    run.offer([Tour(0, (1, 2))], 9.0)
    assert [point.plan and len(point.plan.routes) for point in heard] == [None, 2, 1]
