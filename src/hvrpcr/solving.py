"""Runs a method under its time limit, and has the checker judge what it published."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from hvrpcr.methods import method_for, seek_any_plan
from hvrpcr.methods.certifier import Certifier
from hvrpcr.problem.arrays import Arrays, Tour, to_plan, to_tours
from hvrpcr.problem.cost_scale import CostScale
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.merged_fleet import MergedFleet
from hvrpcr.problem.notices import Notice
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.precision import BLURRED, NEGLIGIBLE, despite_blur, is_blurred
from hvrpcr.problem.remedy import Remedy
from hvrpcr.problem.result import Progress, Result
from hvrpcr.problem.run import Improvement, Listener, OutOfTime, Run
from hvrpcr.problem.settings import Settings
from hvrpcr.supervise import supervise
from hvrpcr.validation.checker import check_plan
from hvrpcr.validation.diagnosis import plain_causes
from hvrpcr.validation.foreign_plans import review
from hvrpcr.validation.remedies import NO_REMEDY, remedies

_MOST_ADVICE_SECONDS = 10


def run_method(
    instance: Instance,
    name: str,
    settings: Settings,
    listener: Listener | None = None,
    *,
    advise: bool = False,
    certifier: Certifier | None = None,
) -> Result:
    """With `advise`, time left over after a proof of infeasibility goes to finding what would mend it.

    A `certifier` for the instance gets the evidence for the bound.
    """
    return _Attempt(instance, name, settings, listener, advise).result(certifier)


class _Attempt:
    """The method sees the instance with like types merged and huge costs scaled. What leaves here is the user's."""

    def __init__(
        self, instance: Instance, name: str, settings: Settings, listener: Listener | None, advise: bool
    ) -> None:
        self._instance, self._name, self._listener, self._advise = instance, name, listener, advise
        self._method = method_for(instance, name, settings)
        default_seconds = (
            math.inf if settings.iterations and name == "search" else self._method.default_seconds
        )
        self._run = Run(settings.time_limit or default_seconds, listener and self._relay, instance)
        self._fleet = MergedFleet.of(instance)
        self._scale = CostScale.of(self._fleet.instance)
        self._remedies: list[Remedy] = []
        start = settings.start and _checked_start(instance, settings.start, self._run)
        self._start = to_tours(instance, start) if start else []
        self._settings = replace(settings, start=start and self._fleet.merged_plan(start))
        self._blurred = False

    def result(self, certifier: Certifier | None) -> Result:
        run = self._run
        if certifier and self._scale.instance is self._fleet.instance:  # duals for scaled costs prove nothing
            run.evidence = certifier.evidence
        supervise(self._work, run)
        result = self._verdict()
        if result.status == "violated" and self._method.keeps_rules and not run.expired:
            result = self._away_from_the_edge(result)
        if certifier:
            certifier.complete(result, run)
        if run.interrupted:
            result = result.noting("Interrupted; this is the best found so far.")
        elif run.expired and result.status == "unknown":
            result = result.noting("The time limit came before a plan, or a proof that there is none.")
        return replace(
            result,
            seconds=run.elapsed,
            rounds=tuple(
                replace(entry, bound=self._true_bound(entry.bound, self._blurred)) for entry in run.rounds
            ),
            convergence=tuple(self._restored(point, self._blurred) for point in run.convergence),
            iterations=run.iterations,
            interrupted=run.interrupted,
        )

    def _work(self) -> None:
        run, scaled = self._run, self._scale.instance
        arrays = Arrays.of(scaled)
        causes = plain_causes(scaled, arrays)
        run.notes += [Notice.of(cause, "cause") for cause in causes]
        if causes and (self._method.keeps_rules or not scaled.customers):
            run.prove(math.inf)
        elif not scaled.customers:
            run.offer([], 0.0)
            run.prove(0.0)
        else:
            self._method.work(scaled, arrays, self._settings, run)
        if self._advise and run.bound == math.inf:
            for remedy in remedies(self._instance, _finds_plan, run.aside(_MOST_ADVICE_SECONDS)):
                self._remedies.append(remedy)
            run.notes += [NO_REMEDY] * (not self._remedies)

    def _verdict(self) -> Result:
        instance, run = self._instance, self._run
        # The bound is read first: a method that is still winding down may yet replace both.
        bound, tours, solved_cost = run.bound, run.tours, run.cost
        if tours is None:
            notes, warnings = tuple(instance.notes), tuple(instance.warnings)
            result = Result(instance.name, self._name, "unknown", notes=notes, warnings=warnings)
        else:
            result = self._checked(tours)
        if bound is not None:
            # A plan that the checker rejects has no tolerance of its own.
            self._blurred = is_blurred(solved_cost, result.tolerance or NEGLIGIBLE) and math.isfinite(
                solved_cost
            )
            result = result.with_bound(self._true_bound(bound, self._blurred)).noting(
                *[BLURRED] * self._blurred
            )
        found = tuple(self._remedies)
        return replace(result, remedies=found).noting(*run.notes, *(remedy.message for remedy in found))

    def _away_from_the_edge(self, rejected: Result) -> Result:
        """Solvers' limits are a hair wider than the checker's, and the plan lies in between. Look within both."""
        instance, scaled, side = self._instance, self._scale.instance, self._run.aside()
        arrays = Arrays.of(scaled, inward=True)
        if not plain_causes(scaled, arrays):
            supervise(lambda: self._method.work(scaled, arrays, self._settings, side), side)
        self._run.interrupted = side.interrupted
        result = Result(instance.name, self._name, "unknown", warnings=rejected.warnings)
        if side.tours is not None:
            result = self._checked(side.tours)
        note = "A route is within rounding error of a limit, so the bound allows a plan that the checker does not."
        return result.with_bound(rejected.lower_bound).noting(*rejected.notes, note)

    def _checked(self, tours: Sequence[Tour]) -> Result:
        return check_plan(
            self._instance,
            to_plan(self._instance, self._fleet.original_tours(tours, self._start)),
            self._name,
        )

    def _relay(self, event: Progress | str) -> None:
        assert self._listener
        if not isinstance(event, str):
            # Only the checker can tell if the bound is blurred, so until then it is taken to be where it could.
            point = self._restored(event, is_blurred(event.cost or 0, NEGLIGIBLE))
            tours: Sequence[Tour] = self._run.feasible_tours
            if self._fleet.instance is not self._instance:
                tours = self._fleet.original_tours(tours, self._start)
            event = Improvement(point, self._instance, tours)
        self._listener(event)

    def _restored(self, point: Progress, blurred: bool) -> Progress:
        cost = point.cost and self._scale.restored(point.cost)
        return Progress(
            point.seconds, cost, point.lower_bound and self._true_bound(point.lower_bound, blurred)
        )

    def _true_bound(self, bound: float, blurred: bool) -> float:
        return self._scale.restored(despite_blur(bound) if blurred else bound)


def _checked_start(instance: Instance, plan: Plan, run: Run) -> Plan:
    result = review(instance, plan)
    for violation in result.violations:
        if violation.kind.startswith("unknown"):
            raise InputError(f"the starting plan is not for this instance: {violation.message}")
    if result.violations:
        run.notes.append("The starting plan breaks a rule, so it served only as a hint.")
    return result.plan


def _finds_plan(instance: Instance, run: Run) -> bool:
    instance = MergedFleet.of(instance).instance
    arrays = Arrays.of(instance)
    if plain_causes(instance, arrays):
        return False
    if not instance.customers:
        return True
    with suppress(OutOfTime):
        seek_any_plan(arrays, run)
    return run.tours is not None and check_plan(instance, to_plan(instance, run.tours)).feasible
