"""The improving plans that a plug-in reports on its way."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from hvrpcr.batch.returned_plans import as_plan
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Progress, Result
from hvrpcr.validation.assignment import with_types
from hvrpcr.validation.checker import check_plan


class Improvements:
    """Checks each reported plan, and keeps the time and the recomputed cost of those that improve."""

    def __init__(self, instance: Instance) -> None:
        self.best: Plan | None = None
        self._instance = instance
        self._points: list[Progress] = []
        self._cost = math.inf
        self._reported = 0
        self._faults: list[str] = []

    def callback(self) -> Callable[[object], None]:
        """What a function gets as `report`. Its clock starts now."""
        started = time.perf_counter()
        return lambda plan: self.add(time.perf_counter() - started, lambda: as_plan(plan, self._instance))

    def add(self, seconds: float, read: Callable[[], Plan]) -> None:
        self._reported += 1
        try:
            plan = with_types(self._instance, read())
        except InputError as error:
            self._faults.append(f"{error}.")
            return
        checked = check_plan(self._instance, plan)
        if checked.violations:
            self._faults.append(checked.violations[0].message)
        elif checked.cost is not None and checked.cost < self._cost:
            self.best, self._cost = plan, checked.cost
            self._points.append(Progress(seconds, checked.cost, None))

    def added_to(self, result: Result) -> Result:
        """The run's result, with its convergence and a note on reports that did not count."""
        if not self._reported:
            return result
        points = list(self._points)
        if self._faults:
            result = result.noting(
                f"{len(self._faults):,} of the {self._reported:,} plans that it reported failed the check, "
                f"and do not count. The first: {self._faults[0]}"
            )
        if result.feasible and result.cost is not None:
            if result.cost < self._cost:
                points.append(Progress(result.seconds, result.cost, None))
            elif result.cost > self._cost * (1 + 1e-9):
                result = result.noting(
                    f"It reported a plan of cost {self._cost:.10g}, but gave a dearer one."
                )
        return replace(result, convergence=tuple(points))
