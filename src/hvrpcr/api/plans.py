"""`solve` and `check`: the public functions that end in one plan."""

import time
from dataclasses import replace

from hvrpcr.api.arguments import as_instance, as_plan
from hvrpcr.api.certificates import Receiver, receiver
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.reading_options import PathLike, TableLike
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.best_bound import with_best_bound
from hvrpcr.validation.foreign_plans import review
from hvrpcr.validation.saving import aligned, beats, saving


def solve(
    instance: Instance | TableLike,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    iterations: int | None = None,
    start: Plan | Result | TableLike | None = None,
    plain: bool = False,
    fixing: bool = True,
    fill: float | None = None,
    three_opt: bool = True,
    certificate: PathLike | Receiver | None = None,
    progress: Listener | None = None,
) -> Result:
    """Find a plan for an instance, or for its file, and check it.

    method: "auto", "sweep", "split", "search", "milp" or "exact".
    time_limit: seconds of wall time; by default 30 for auto, 10 for search and 60 for split, milp and exact.
    seed, threads: for the random choices, and how many threads may work.
    iterations: limits the search repeatably.
    start: a plan to improve on.
    plain: gives milp only the paper's rows and the mends.
    fixing: whether milp first drops the arcs that the route model rules out. If false, it is independent of exact.
    fill, three_opt: the share of the capacity at which the sweep closes a route, and whether 3-opt follows.
    certificate: a file for the plan, the bound and its proof, which `verify` checks. It is JSON, and gzipped if
        the name ends in .gz. A function in its place is handed the JSON data.
    progress: is called, from another thread, with each improvement and with notices as text.

    With a `start`, the result's `saving` says what was saved and which routes differ, and the routes keep
    the order and the labels of those that they stem from.

    >>> solve("example", "sweep").feasible
    True
    """
    from hvrpcr.methods.certifier import Certifier
    from hvrpcr.solving import run_method

    instance = as_instance(instance)
    certifier = None if certificate is None else Certifier(instance, receiver(certificate))
    first = None if start is None else as_plan(start, instance)
    settings = Settings(time_limit, seed, threads, iterations, first, plain, fill, three_opt, fixing)
    result = run_method(instance, method, settings, progress, advise=True, certifier=certifier)
    if first is not None and result.status not in ("infeasible", "unknown"):
        before = review(instance, first, "start")
        result = aligned(before, result)
        result = replace(result, start=before, saving=saving(before, result))
        result = replace(result, warnings=tuple(dict.fromkeys((*result.warnings, *before.warnings))))
        result = result.noting(*before.warnings)
    return _self_contained(instance, certifier.certify(result) if certifier else result)


def check(
    instance: Instance | TableLike,
    plan: Plan | Result | TableLike,
    *,
    gap: bool = False,
    time_limit: float | None = None,
    threads: int = 1,
    certificate: PathLike | Receiver | None = None,
    progress: Listener | None = None,
) -> Result:
    """List every rule of the instance that the plan breaks, and recompute its cost. Either may be a file.

    With `gap`, also spend up to `time_limit` seconds, on `threads` threads, on a lower bound or the optimum.
    If that finds a cheaper plan, or a feasible one where this is not, it is the result's `better`, and
    `saving` compares the two. `certificate` and `progress` are as in `solve`.

    >>> check("example", solve("example", "sweep").plan).violations
    ()
    """
    started = time.perf_counter()
    instance = as_instance(instance)
    settings = Settings(time_limit, threads=threads)
    if certificate is not None and not gap:
        raise InputError("a certificate carries the bound that gap proves; ask for the gap too")
    result = review(instance, as_plan(plan, instance))
    seconds = time.perf_counter() - started
    if gap:
        from hvrpcr.methods.certifier import Certifier
        from hvrpcr.solving import run_method

        certifier = None if certificate is None else Certifier(instance, receiver(certificate))
        settings = replace(settings, start=result.plan if result.feasible else None)
        reference = run_method(instance, "exact", settings, progress, advise=True, certifier=certifier)
        result = with_best_bound([result], [reference])[0].noting(*reference.notes)
        result = replace(
            result,
            convergence=reference.convergence,
            interrupted=reference.interrupted,
            remedies=reference.remedies,
        )
        seconds += reference.seconds
        if beats(reference, result):
            better = aligned(result, replace(reference, convergence=()))
            result = replace(result, better=better, saving=saving(result, better))
        result = certifier.certify(result) if certifier else result
    return _self_contained(instance, replace(result, seconds=seconds))


def _self_contained(instance: Instance, result: Result) -> Result:
    """With what a notebook, or a reader of the JSON, needs to show it without the instance."""
    names = {node.id: node.name for node in instance.nodes if node.name}
    start, better = (
        other and replace(other, clock_times=instance.clock_times) for other in (result.start, result.better)
    )
    return replace(result, names=names, clock_times=instance.clock_times, start=start, better=better)
