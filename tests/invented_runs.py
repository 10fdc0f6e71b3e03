"""Comparisons with invented results, for testing tables and figures without running a method."""

import random

from hvrpcr import Comparison, Result
from hvrpcr.problem.result import Progress
from hvrpcr.validation.record import InstanceRecord, Record


def run_of(method, instance, cost, *, seed=0, best_known=100.0, seconds=1.0, steps=()):
    """A cost of None is a run that failed. `steps` are the (seconds, cost) of its improving plans."""
    return Result(
        instance,
        method,
        "unknown" if cost is None else "feasible",
        cost,
        seconds=seconds,
        convergence=tuple(Progress(*step, None) for step in steps),
        seed=seed,
        best_known=best_known,
        error="It crashed." if cost is None else None,
    )


def comparison_of(costs, **options):
    """`costs` has, for each method, a cost or a list of the seeds' costs on each instance."""
    results = [
        run_of(method, f"i{place}", cost, seed=seed)
        for method, row in costs.items()
        for place, cell in enumerate(row)
        for seed, cost in enumerate(cell if isinstance(cell, list) else [cell])
    ]
    return Comparison(tuple(results), {}, **options)


def invented(methods, instances, seeds=3):
    """Later methods are worse, and the last one sometimes fails."""
    rng, results, listed = random.Random(0), [], []
    for place, name in enumerate(instances):
        known = round(rng.uniform(500, 15000), 2)
        listed.append(InstanceRecord(name, 50 + 25 * (place % 3), "0" * 64, None, 5.0, known, place % 2 == 0))
        for rank, method in enumerate(methods):
            for seed in range(seeds):
                cost = known * (1 + max(rng.gauss(0.002, 0.003), 0) * (1 + 2 * rank) ** 2)
                steps = [(0.01 * 2**k, cost * (1 + 0.3 * (0.5**k - 0.5**8))) for k in range(9)]
                failed = rank == len(methods) - 1 and rng.random() < 0.1
                results.append(
                    run_of(
                        method,
                        name,
                        None if failed else cost,
                        seed=seed,
                        best_known=known,
                        seconds=5.0,
                        steps=steps,
                    )
                )
    return Comparison(tuple(results), {}, record=Record(seeds=tuple(range(seeds)), instances=tuple(listed)))
