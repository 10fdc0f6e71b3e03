"""Runs a method under its time limit, and has the checker judge what it published."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from hvrpcr.methods import method_for, seek_any_plan
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener, OutOfTime, Run
from hvrpcr.problem.settings import Settings
from hvrpcr.supervise import supervise
from hvrpcr.validation.checker import check_plan
from hvrpcr.validation.diagnosis import plain_causes
from hvrpcr.validation.foreign_plans import review
from hvrpcr.validation.remedies import remedies

_MOST_ADVICE_SECONDS = 10


def run_method(
    instance: Instance,
    name: str,
    settings: Settings,
    listener: Listener | None = None,
    *,
    advise: bool = False,
) -> Result:
    """With `advise`, time left over after a proof of infeasibility goes to finding what would mend it."""
    method = method_for(instance, name, settings)
    default_seconds = math.inf if settings.iterations and name == "search" else method.default_seconds
    run = Run(settings.time_limit or default_seconds, listener)
    if settings.start:
        settings = replace(settings, start=_checked_start(instance, settings.start, run))

    def work() -> None:
        arrays = Arrays.of(instance)
        causes = plain_causes(instance, arrays)
        run.notes += causes
        if not instance.customers and not causes:
            run.offer([], 0.0)
            run.prove(0.0)
        elif causes and method.keeps_rules:
            run.prove(math.inf)
        else:
            method.work(instance, arrays, settings, run)
        if advise and run.bound == math.inf:
            for remedy in remedies(instance, _finds_plan, run.aside(_MOST_ADVICE_SECONDS)):
                run.notes.append(remedy)

    return judged(instance, name, work, run)


def _checked_start(instance: Instance, plan: Plan, run: Run) -> Plan:
    result = review(instance, plan)
    for violation in result.violations:
        if violation.kind.startswith("unknown"):
            raise InputError(f"the starting plan is not for this instance: {violation.message}")
    if result.violations:
        run.notes.append("The starting plan breaks a rule, so it served only as a hint.")
    return result.plan


def _finds_plan(instance: Instance, run: Run) -> bool:
    arrays = Arrays.of(instance)
    if not plain_causes(instance, arrays):
        with suppress(OutOfTime):
            seek_any_plan(arrays, run)
    return run.tours is not None and check_plan(instance, to_plan(instance, run.tours)).feasible


def judged(instance: Instance, name: str, work: Callable[[], None], run: Run) -> Result:
    supervise(work, run)
    # The bound is read first: a method that is still winding down may yet replace both.
    bound, tours = run.bound, run.tours
    if tours is None:
        result = Result(
            instance.name, name, "unknown", notes=tuple(instance.notes), warnings=tuple(instance.warnings)
        )
    else:
        result = check_plan(instance, to_plan(instance, tours), name)
    result = result.with_bound(bound).noting(*run.notes)
    if run.interrupted:
        result = result.noting("Interrupted; this is the best found so far.")
    elif run.expired and result.status == "unknown":
        result = result.noting("The time limit came before a plan, or a proof that there is none.")
    return replace(
        result,
        seconds=run.elapsed,
        rounds=tuple(run.rounds),
        convergence=tuple(run.convergence),
        iterations=run.iterations,
        interrupted=run.interrupted,
    )
