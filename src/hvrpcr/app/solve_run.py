"""One run of a solver, as the page follows it."""

import time
from dataclasses import dataclass
from typing import Literal

from hvrpcr.app.draft import Draft
from hvrpcr.app.tasks import Certificate, Update
from hvrpcr.app.worker import Ended
from hvrpcr.problem.result import Progress, Result
from hvrpcr.validation.saving import beats


@dataclass(frozen=True)
class SolveRequest:
    """`solve` replaces the plan, `improve` proposes a better one, and `gap` and `certify` only bound it."""

    purpose: Literal["solve", "improve", "gap", "certify"] = "solve"
    method: str = "auto"
    time_limit: float = 30


class SolveRun:
    def __init__(self, request: SolveRequest, draft: Draft) -> None:
        self.request, self._draft = request, draft
        self.running = True
        self.found_better = False
        self.notice: str | None = "Starting the solver"
        self.error: str | None = None
        self.result: Result | None = None
        self.points: list[Progress] = []
        self._clock_start: float | None = None
        self._ended_at = 0.0
        self._adopted = False
        self._plan = draft.plan

    @property
    def seconds(self) -> float:
        """On the solver's clock, which starts late and stands still while it compiles."""
        if not self.running or self._clock_start is None:
            return self._ended_at
        return min(time.perf_counter() - self._clock_start, self.request.time_limit)

    @property
    def outdated(self) -> bool:
        """Whether the plan has changed since."""
        return self._plan is not self._draft.plan

    def hear(self, message: Update | Result | Certificate | Ended | str) -> None:
        if isinstance(message, str):
            self.notice, self._ended_at, self._clock_start = message, self.seconds, None
        elif isinstance(message, Ended):
            self._ended_at, self.running, self.notice, self.error = self.seconds, False, None, message.error
        elif isinstance(message, Certificate):
            self._draft.certificate = None if self.outdated else message
        elif isinstance(message, Update):
            self._take(message.result, message.seconds)
            self.points.append(Progress(message.seconds, message.result.cost, message.result.lower_bound))
        else:
            self._take(message, message.seconds)
            self.points = list(message.convergence)

    def _take(self, result: Result, seconds: float) -> None:
        draft, self.notice, self._clock_start = self._draft, None, time.perf_counter() - seconds
        # A solver's later word replaces its earlier one.
        draft.witnesses = [*(other for other in draft.witnesses if other is not self.result), result]
        self.result = result
        if self.request.purpose == "solve" and result.routes:
            place = draft.show if self._adopted else draft.adopt
            place(result.plan, f"Found by {self.request.method}")
            self._adopted, self._plan = True, draft.plan
        elif self.request.purpose == "improve" and draft.result and beats(result, draft.result):
            draft.proposal, self.found_better = result, True
