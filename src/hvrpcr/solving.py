"""Runs a method under its time limit, and has the checker judge what it published."""

import math
from collections.abc import Callable
from dataclasses import replace

from hvrpcr.methods import method_for
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener, Run
from hvrpcr.problem.settings import Settings
from hvrpcr.supervise import supervise
from hvrpcr.validation.checker import check_plan
from hvrpcr.validation.diagnosis import plain_causes


def run_method(instance: Instance, name: str, settings: Settings, listener: Listener | None = None) -> Result:
    method = method_for(instance, name, settings)
    default_seconds = math.inf if settings.iterations else method.default_seconds
    run = Run(settings.time_limit or default_seconds, listener)

    def work() -> None:
        arrays = Arrays.of(instance)
        causes = plain_causes(instance, arrays)
        run.notes += causes
        if not instance.customers:
            run.offer([], 0.0)
            run.prove(0.0)
        elif causes and method.keeps_rules:
            run.prove(math.inf)
        else:
            method.work(instance, arrays, settings, run)

    return judged(instance, name, work, run)


def judged(instance: Instance, name: str, work: Callable[[], None], run: Run) -> Result:
    supervise(work, run)
    # The bound is read first: a method that is still winding down may yet replace both.
    bound, tours = run.bound, run.tours
    if tours is None:
        result = Result(instance.name, name, "unknown", notes=tuple(instance.notes))
    else:
        result = check_plan(instance, to_plan(instance, tours), name)
    result = result.with_bound(bound).noting(*run.notes)
    if run.interrupted:
        result = result.noting("Interrupted; this is the best found so far.")
    elif run.stop_flag[0] and result.status == "unknown":
        result = result.noting("The time limit came before a plan, or a proof that there is none.")
    return replace(
        result,
        seconds=run.elapsed,
        rounds=tuple(run.rounds),
        convergence=tuple(run.convergence),
        iterations=run.iterations,
        interrupted=run.interrupted,
    )
