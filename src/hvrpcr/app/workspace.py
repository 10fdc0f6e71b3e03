"""All that one person is working on. It lives in the server, so reloading the page loses nothing."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from hvrpcr.app.data import Data
from hvrpcr.app.draft import Draft
from hvrpcr.app.edits import Edit, edited
from hvrpcr.app.lessons import Lesson
from hvrpcr.app.moves import Move, RouteChange
from hvrpcr.app.solve_run import SolveRequest, SolveRun
from hvrpcr.app.sources import Sources
from hvrpcr.app.tasks import solve_live
from hvrpcr.app.trials import MOST_SCENARIOS, Trial, Trials, fleet_choices
from hvrpcr.app.worker import Ended, Task, Worker
from hvrpcr.methods import method_for
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.settings import Settings

SECTIONS = ("data", "places", "plan", "run", "whatif", "lesson", "export")


class Workspace:
    """Hold `lock` to use it. `versions` counts each section's changes, so that a page fetches only what is new."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.versions = Counter[str]()
        self._solver, self._tutor = Worker(self.lock), Worker(self.lock)
        self.earlier: bytes | None = None  # the work before this one, as a saved file
        self.lesson: Lesson | None = None
        self.taught: dict[str, Any] | None = None  # None while the lesson is being worked out
        self.begin(Data(Sources()))

    def changed(self, *sections: str) -> None:
        self.versions.update({*sections, "export"})

    def close(self) -> None:
        with self.lock:
            self._solver.close()
            self._tutor.close()

    def begin(self, data: Data) -> None:
        """Start afresh."""
        self.data, self.draft, self.scenarios = Data(Sources()), Draft(), Trials()
        self.search, self.page = "", 0  # in the table of places
        self.use(data)

    def use(self, data: Data) -> None:
        """Plans and scenarios carry over to a changed instance. Nothing that was proved does."""
        before, self.data = self.data, data
        if data.instance is None or data.instance != before.instance:
            self._solver.cancel()
            self.run: SolveRun | None = None
            self.fleets = Trials()
            self.draft.rest_on(data.instance)
            self.plan_scenarios([(trial.name, trial.edits) for trial in self.scenarios.trials[1:]])
            if self.lesson and self.lesson.own:
                self._tutor.cancel()
                self.lesson = self.taught = None
        else:
            self.draft.instance = data.instance  # the same problem, perhaps with other names or notes
            self.draft.show(self.draft.plan, self.draft.origin)
        plan, file = data.outcome and data.outcome.plan, data.sources.file("plan")
        is_new = file is not before.sources.file("plan") or plan != (before.outcome and before.outcome.plan)
        if plan and file and is_new:
            self.draft.adopt(plan, file.name)
        self.changed(*SECTIONS)

    def reread(self, sources: Sources) -> None:
        if sources.file("plan") is not self.data.sources.file("plan"):
            self.require_plan_at_rest()
        self.use(Data.read(sources, self.data.edits))

    def edit(self, edits: Sequence[Edit]) -> None:
        data = self.data.editing(edits)
        for edit in edits:
            if (edit.table, edit.field) == ("fleet", "name"):
                self.draft.rename_type(edit.row, edit.text.strip())
        self.use(data)

    def undo_edit(self) -> None:
        self.data.required()
        for edit in self.data.edits[-1:]:
            if (edit.table, edit.field) == ("fleet", "name"):
                self.draft.rename_type(edit.text.strip(), edit.row)
            self.use(self.data.without_last_edit())

    def solve(self, request: SolveRequest) -> None:
        instance, start = self.data.required(), None
        if request.purpose != "solve":
            mine = self.draft.result
            if mine is None and request.purpose != "certify":
                raise InputError("there is no plan yet")
            request = replace(request, method="auto" if request.purpose == "improve" else "exact")
            if mine and not any(found.kind.startswith("unknown") for found in mine.violations):
                start = mine.plan
        method_for(instance, request.method, Settings(request.time_limit))
        self._require_idle()
        self.run, self.draft.proposal = SolveRun(request, self.draft), None
        task = partial(
            solve_live,
            instance,
            request.method,
            request.time_limit,
            start,
            certify=request.purpose == "certify",
        )
        self._start(task, self.run.hear, "run", "plan")

    def stop(self) -> None:
        self._solver.stop()

    def apply_remedy(self, index: int) -> None:
        """Loosen the limit, and solve again."""
        if not (self.run and self.run.result and 0 <= index < len(self.run.result.remedies)):
            raise InputError("that remedy is no longer on offer")
        remedy, request = self.run.result.remedies[index], self.run.request
        self.edit([Edit("remedy", field=remedy.limit, text=repr(float(remedy.value)))])
        self.solve(request)

    def change_plan(self, change: Move | RouteChange) -> None:
        self.require_plan_at_rest()
        result = self.draft.result
        plan = change.applied_to(result.plan if result else Plan([]), self.data.required())
        origin = self.draft.origin.removesuffix(", edited") or "Made by hand"
        # What was assumed in reading the plan still bears on the verdict.
        self.adopt(
            replace(plan, warnings=self.draft.plan.warnings if self.draft.plan else ()), f"{origin}, edited"
        )

    def adopt(self, plan: Plan, origin: str) -> None:
        self.require_plan_at_rest()
        self.draft.adopt(plan, origin)
        self.changed("plan")

    def require_plan_at_rest(self) -> None:
        if self.run and self.run.running:
            raise InputError("the solver is at work on this plan; stop it first")

    def plan_scenarios(self, scenarios: Sequence[tuple[str, Sequence[Edit]]]) -> None:
        """Today's instance comes first. While there is none, the scenarios wait."""
        base = self.data.instance
        every = [("As it is", ()), *scenarios]
        self.scenarios = Trials([Trial.on(base, *each) if base else Trial(*each) for each in every])

    def add_scenario(self, edits: Sequence[Edit], time_limit: float) -> None:
        base = self.data.required()
        self._require_idle()
        if not edits:
            raise InputError("change a limit or the fleet, to make a scenario")
        if len(self.scenarios.trials) >= MOST_SCENARIOS:
            raise InputError(f"at most {MOST_SCENARIOS} scenarios stand side by side; remove one first")
        instance = edited(base, edits)
        name = "; ".join(edit.in_words(base) for edit in edits)
        self.scenarios.trials.append(Trial(name, edits, instance))
        self.compare(self.scenarios, time_limit, again=False)

    def remove_scenario(self, index: int) -> None:
        if index < 1 or self.scenarios.trial(index) in self.scenarios.waiting:
            raise InputError("that scenario cannot be removed now; stop the solver first")
        del self.scenarios.trials[index]
        self.changed("whatif")

    def choose_fleet(self, time_limit: float) -> None:
        self._require_idle()
        self.fleets = fleet_choices(self.data.required())
        self.compare(self.fleets, time_limit, again=False)

    def compare(self, trials: Trials, time_limit: float, *, again: bool) -> None:
        self._require_idle()
        Settings(time_limit)
        for trial in trials.trials:
            if not trial.edits and trial.result is None:
                trial.result = self.draft.settled
        self._start(trials.task(time_limit, again=again), trials.hear, "whatif")

    def take_up(self, trial: Trial, *, as_owned: bool) -> None:
        """Make a trial the instance, with its plan. `as_owned` keeps just the vehicles that the plan uses."""
        self._require_idle()
        found, edits = trial.result, list(trial.edits)
        if as_owned and trial.instance and found and found.feasible:
            used = Counter(route.vehicle_type for route in found.routes if route.customers)
            edits += [Edit("fleet", k.name, "count", str(used[k.name])) for k in trial.instance.vehicle_types]
        self.edit(edits)
        if found:
            self.draft.witnesses.append(found)  # the new instance allows no plan that the trial did not
            if found.feasible:
                self.adopt(found.plan, trial.name)

    def learn(self, lesson: Lesson) -> None:
        def hear(message: dict[str, Any] | Ended) -> None:
            if not isinstance(message, Ended):
                self.taught = message
            elif self.taught is None:
                self.taught = {"error": message.error or "The lesson was interrupted."}
            self.changed("lesson")

        instance = lesson.subject(self.data.instance)
        self.lesson, self.taught = lesson, None
        self._tutor.start(partial(lesson.teach, instance), hear)
        self.changed("lesson")

    def _require_idle(self) -> None:
        if self._solver.busy:
            raise InputError("the solver is busy; wait for it, or stop it")

    def _start(self, task: Task, listener: Callable[[Any], None], *sections: str) -> None:
        def hear(message: Any) -> None:
            listener(message)
            self.changed(*sections)

        self._solver.start(task, hear)
        self.changed(*sections)
