"""`solve` and `check`: the public functions that end in one plan."""

import time
from dataclasses import replace

from hvrpcr.api.arguments import as_instance, as_plan
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method
from hvrpcr.validation.comparison import with_best_bound
from hvrpcr.validation.foreign_plans import review


def solve(
    instance: Instance | PathLike,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    iterations: int | None = None,
    start: Plan | Result | PathLike | None = None,
    plain: bool = False,
    fill: float | None = None,
    three_opt: bool = True,
    progress: Listener | None = None,
) -> Result:
    """Find a plan with `auto`, `sweep`, `split`, `search`, `milp` or `exact`, and check it.

    `time_limit` is in seconds of wall time. `iterations` limits `search` repeatably. `start` is a plan to
    improve on. `plain` gives `milp` only the paper's rows and the mends. `fill` and `three_opt` are the
    sweep's. `progress` is called, from another thread, with each improvement and with notices as text.
    """
    instance = as_instance(instance)
    first = None if start is None else as_plan(start, instance)
    settings = Settings(time_limit, seed, threads, iterations, first, plain, fill, three_opt)
    return run_method(instance, method, settings, progress, advise=True)


def check(
    instance: Instance | PathLike,
    plan: Plan | Result | PathLike,
    *,
    gap: bool = False,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> Result:
    """List every rule that the plan breaks, and recompute its cost.

    With `gap`, also spend up to `time_limit` seconds on a lower bound or the optimum.
    """
    started = time.perf_counter()
    instance = as_instance(instance)
    settings = Settings(time_limit)
    result = review(instance, as_plan(plan, instance))
    seconds = time.perf_counter() - started
    if gap:
        settings = replace(settings, start=result.plan if result.feasible else None)
        reference = run_method(instance, "exact", settings, progress, advise=True)
        result = with_best_bound([result], [reference])[0].noting(*reference.notes)
        result = replace(result, convergence=reference.convergence, interrupted=reference.interrupted)
        seconds += reference.seconds
    return replace(result, seconds=seconds)
