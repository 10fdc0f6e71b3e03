"""The plan that is being worked on, with its history and what has been proved about its instance."""

from collections import deque
from dataclasses import replace
from itertools import starmap

from hvrpcr.api.plans import check
from hvrpcr.app.tasks import Certificate
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.validation.best_bound import with_best_bound
from hvrpcr.validation.saving import aligned, saving

_MOST_UNDONE = 200


class Draft:
    """Plans outlive a change to the instance, and are checked again. Proofs do not."""

    def __init__(self) -> None:
        self.instance: Instance | None = None
        self.plan: Plan | None = None
        self.origin = ""  # where the plan came from, in words
        self.past: deque[tuple[Plan | None, str]] = deque(maxlen=_MOST_UNDONE)
        self.future: list[tuple[Plan | None, str]] = []
        self.proposal: Result | None = None  # a better plan, not yet accepted
        self.witnesses: list[Result] = []  # the solvers' results for this instance
        self.certificate: Certificate | None = None  # made for this plan
        self._checked: Result | None = None

    @property
    def result(self) -> Result | None:
        """The checker's verdict, in the light of the best bound, and with the proposal as its `better`."""
        result = self._checked and self.judged(self._checked)
        if not (result and self.proposal):
            return result
        better = aligned(result, self.judged(replace(self.proposal, start=None, saving=None)))
        return replace(result, better=better, saving=saving(result, better))

    @property
    def settled(self) -> Result | None:
        """A proved answer for the instance, if a solver has given one."""
        return next((found for found in self.witnesses if found.status in ("optimal", "infeasible")), None)

    def judged(self, result: Result) -> Result:
        return with_best_bound([result], self.witnesses)[0]

    def rest_on(self, instance: Instance | None) -> None:
        self.instance, self.witnesses = instance, []
        self.show(self.plan, self.origin)

    def adopt(self, plan: Plan, origin: str) -> None:
        """A step that can be undone."""
        before = (self.plan, self.origin)
        self.show(plan, origin)
        self.past.append(before)
        self.future.clear()

    def show(self, plan: Plan | None, origin: str) -> None:
        self._checked = check(self.instance, plan) if self.instance and plan else None
        self.plan, self.origin, self.proposal, self.certificate = plan, origin, None, None

    def undo(self) -> None:
        if self.past:
            self.future.append((self.plan, self.origin))
            self.show(*self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append((self.plan, self.origin))
            self.show(*self.future.pop())

    def rename_type(self, old: str, new: str) -> None:
        def renamed(plan: Plan | None, origin: str) -> tuple[Plan | None, str]:
            if plan is None:
                return plan, origin
            routes = [replace(r, vehicle_type=new) if r.vehicle_type == old else r for r in plan.routes]
            return replace(plan, routes=routes), origin

        self.plan, _ = renamed(self.plan, self.origin)
        self.past = deque(starmap(renamed, self.past), _MOST_UNDONE)
        self.future = list(starmap(renamed, self.future))
