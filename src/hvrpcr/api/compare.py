"""`compare`: methods side by side."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence

from hvrpcr.formats import read_instance
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.comparison import Comparison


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
    from hvrpcr.batch.benchmark import Benchmark
    from hvrpcr.batch.dispatch import Batch
    from hvrpcr.batch.instance_files import find_instances
    from hvrpcr.formats.best_known import read_best_known

    sources = instances if isinstance(instances, Iterable) and not isinstance(instances, str) else [instances]
    entries, skipped = find_instances(
        sources, read_instance, [best_known] if isinstance(best_known, str | os.PathLike) else []
    )
    known = read_best_known(best_known) if isinstance(best_known, str | os.PathLike) else best_known or {}
    names = methods.split(",") if isinstance(methods, str) else [methods] if callable(methods) else methods
    plans = [plans] if isinstance(plans, str | os.PathLike | Plan | Result) else plans
    seeds = seeds if isinstance(seeds, Iterable) else range(whole_number("seeds", seeds))
    benchmark = Benchmark(
        names, plans, Settings(time_limit, 0, threads, iterations), tuple(seeds), known, bound_time
    )
    return benchmark.run(entries, Batch(jobs, scheduler, store or False), skipped)
