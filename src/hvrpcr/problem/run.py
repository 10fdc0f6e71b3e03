"""A method at work: its clock, and the best plan and bound that it has published."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from hvrpcr.problem.arrays import Tour, to_plan
from hvrpcr.problem.evidence import Evidence
from hvrpcr.problem.fields import finite_or_none
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import PROOF_TOLERANCE, Progress, Round

# Told of each improvement, and of notices such as a compilation.
Listener = Callable[[Progress | str], None]


class OutOfTime(Exception):
    """Unwinds a method whose time is up. What it has published stands."""


class Improvement(Progress):
    """What a listener hears: progress that can also give the best plan of that moment."""

    def __init__(self, point: Progress, instance: Instance | None, tours: Sequence[Tour] | None) -> None:
        super().__init__(point.seconds, point.cost, point.lower_bound)
        self._instance, self._tours = instance, tours

    @cached_property
    def plan(self) -> Plan | None:
        """The plan that has this `cost`. It is built when asked for, in any thread and at any later time."""
        if self.cost is None or self._instance is None or self._tours is None:
            return None
        return to_plan(self._instance, self._tours)


class _Clock:
    def __init__(self) -> None:
        # When it started and, while it is paused, when it stopped. One tuple, as two threads read it.
        self.marks: tuple[float, float | None] = (time.perf_counter(), None)
        self._pauses = 0
        self._lock = threading.Lock()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Pauses may overlap. The clock goes on when the last one ends."""
        with self._lock:
            self._pauses += 1
            self.marks = (self.marks[0], self.marks[1] or time.perf_counter())
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                started, paused = self.marks
                if paused and not self._pauses:
                    self.marks = (started + time.perf_counter() - paused, None)


class Run:
    """Methods publish here as they go, so a run can be ended at any moment and lose nothing."""

    def __init__(
        self, time_limit: float = math.inf, listener: Listener | None = None, instance: Instance | None = None
    ) -> None:
        """With the `instance`, the listener can ask for each plan."""
        self.tours: tuple[Tour, ...] | None = None
        self.cost = math.inf  # finite only while `tours` keep every rule
        self.bound: float | None = None
        self.evidence: list[Evidence] | None = None  # for the bounds; None unless a certificate is wanted
        self.notes: list[str] = []
        self.rounds: list[Round] = []
        self.convergence: list[Progress] = []
        self.iterations: int | None = None
        self.interrupted = False
        self.stop_flag = np.zeros(1, dtype=np.uint8)  # an array, so that compiled loops can watch it
        self.time_limit = time_limit
        self.while_compiling: Callable[[], None] | None = None  # starts other work, whenever the clock stops
        self._phase_end = math.inf
        self._listener = listener
        self._instance = instance
        self._publishing = threading.RLock()
        self._hears_progress = True
        self._clock = _Clock()

    @property
    def elapsed(self) -> float:
        started, paused = self._clock.marks
        return (paused or time.perf_counter()) - started

    @property
    def remaining(self) -> float:
        if self.stop_flag[0]:
            return 0.0
        return max(0.0, min(self.time_limit, self._phase_end) - self.elapsed)

    @property
    def expired(self) -> bool:
        return self.remaining <= 0

    @property
    def feasible_tours(self) -> tuple[Tour, ...]:
        """The best plan that keeps every rule; empty while there is none."""
        return self.tours if self.tours and math.isfinite(self.cost) else ()

    @property
    def settled(self) -> bool:
        """Whether the plan is proved optimal, or the instance infeasible."""
        return self.bound is not None and self.bound >= self.cost * (1 - PROOF_TOLERANCE)

    def check_time(self) -> None:
        if self.expired:
            raise OutOfTime

    def stop(self) -> None:
        self.stop_flag[0] = 1

    def aside(self, seconds: float = math.inf) -> "Run":
        """A run on the same clock for a side problem, whose plans and bounds are not this run's."""
        side = Run(self.elapsed + min(seconds, self.remaining), self._listener)
        side._clock, side.stop_flag, side._hears_progress = self._clock, self.stop_flag, False
        side.while_compiling = self.while_compiling
        return side

    @contextmanager
    def phase(self, seconds: float) -> Iterator[None]:
        """Give the block at most `seconds`. If it runs out of time, the method goes on after it."""
        outer = self._phase_end
        self._phase_end = min(outer, self.elapsed + seconds)
        try:
            yield
        except OutOfTime:
            pass
        finally:
            self._phase_end = outer

    @contextmanager
    def off_the_clock(self, notice: str) -> Iterator[None]:
        if self._listener:
            self._listener(notice)
        with self._clock.paused():
            if self.while_compiling:
                self.while_compiling()
            yield

    def offer(self, tours: Sequence[Tour], cost: float) -> bool:
        """Publish a plan that keeps every rule, and tell whether it is the best so far."""
        with self._publishing:
            if cost >= self.cost * (1 - 1e-13):
                return False
            self.tours, self.cost = tuple(tours), cost
            self._record()
            return True

    def propose(self, tours: Sequence[Tour]) -> None:
        """Publish a plan that may break a rule. It never replaces one that was offered."""
        if math.isinf(self.cost):
            self.tours = tuple(tours)

    def prove(self, bound: float) -> None:
        """Publish a proved lower bound on every plan's cost; infinity says that there is no plan."""
        bound = max(float(bound), 0.0)
        with self._publishing:
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self._record()

    def keep(self, evidence: Evidence) -> None:
        """Hold it for the certificate, if one is wanted."""
        if self.evidence is not None:
            self.evidence.append(evidence)

    def _record(self) -> None:
        bound = None if self.bound is None else min(self.bound, self.cost)
        point = Progress(self.elapsed, finite_or_none(self.cost), finite_or_none(bound))
        # Thin out bursts, so that a long run records hundreds of points rather than millions.
        if len(self.convergence) > 2 and point.seconds < 1.02 * self.convergence[-2].seconds:
            self.convergence.pop()
        self.convergence.append(point)
        if self._listener and self._hears_progress:
            self._listener(Improvement(point, self._instance, self.tours))
