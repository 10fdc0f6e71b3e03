"""The public functions."""

import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from hvrpcr.formats import read_instance, read_plan
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener
from hvrpcr.problem.settings import Settings
from hvrpcr.report import notebook
from hvrpcr.solving import run_method
from hvrpcr.validation.comparison import Comparison, with_best_bound
from hvrpcr.validation.foreign_plans import review

# Attached here, since the data classes know nothing of reports.
Result._repr_html_ = notebook.result_html  # type: ignore[attr-defined]
Comparison._repr_html_ = notebook.comparison_html  # type: ignore[attr-defined]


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


def compare(
    instances: Instance | PathLike | Iterable[Instance | PathLike],
    methods: Sequence[str | Callable[..., object]] | None = None,
    *,
    plans: Sequence[Plan | Result | PathLike] = (),
    time_limit: float | None = None,
    seeds: int | Iterable[int] = 1,
    threads: int = 1,
    iterations: int | None = None,
    best_known: Mapping[str, float] | PathLike | None = None,
    bound_time: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    store: PathLike | None = None,
) -> Comparison:
    """Run methods on instances, files, folders or patterns, each run in a process of its own.

    A method is one of ours, a function, "FILE.py:FUNCTION", a command with {instance} and {plan}, or a
    folder of plans; by default, ours that suit the size. Unless the methods prove a bound or `best_known`
    has the instance, `exact` gets `bound_time` seconds for one. `store` is a file that keeps every run.
    `seeds` is a list, or how many to use from 0 on.
    """
    from hvrpcr.batch.comparing import Contest
    from hvrpcr.batch.gathering import gather
    from hvrpcr.batch.running import Batch
    from hvrpcr.formats.best_known import read_best_known

    sources = instances if isinstance(instances, Iterable) and not isinstance(instances, str) else [instances]
    entries, skipped = gather(
        sources, read_instance, [best_known] if isinstance(best_known, str | os.PathLike) else []
    )
    known = read_best_known(best_known) if isinstance(best_known, str | os.PathLike) else best_known or {}
    names = methods.split(",") if isinstance(methods, str) else [methods] if callable(methods) else methods
    plans = [plans] if isinstance(plans, str | os.PathLike | Plan | Result) else plans
    seeds = seeds if isinstance(seeds, Iterable) else range(whole_number("seeds", seeds))
    contest = Contest(
        names, plans, Settings(time_limit, 0, threads, iterations), tuple(seeds), known, bound_time
    )
    return contest.held(entries, Batch(jobs, scheduler, store or False), skipped)


def as_instance(instance: Instance | PathLike) -> Instance:
    if isinstance(instance, str | os.PathLike):
        return read_instance(instance)
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance or a path, not {shown(instance)}")
    return instance


def as_plan(plan: Plan | Result | PathLike, instance: Instance) -> Plan:
    if isinstance(plan, str | os.PathLike):
        return read_plan(plan, instance)
    if not isinstance(plan, Plan | Result):
        raise InputError(f"expected a Plan, a Result or a path, not {shown(plan)}")
    return plan.plan if isinstance(plan, Result) else plan
