"""The table of methods. This package is the one place that joins a heuristic to a model.

Solvers are imported only when they run: Numba, PuLP and HiGHS take far longer to load than a check takes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hvrpcr.heuristics.first_plan import first_plan
from hvrpcr.heuristics.split import Pieces, split
from hvrpcr.heuristics.sweep import sweep
from hvrpcr.heuristics.three_opt import three_opt
from hvrpcr.methods.compile_ahead import compile_ahead
from hvrpcr.methods.plan_and_bound import PlanAndBound
from hvrpcr.methods.planning import Planner, given_tours, starting_tours
from hvrpcr.methods.time_policy import (
    ENUMERATED_AT_ONCE,
    FULL_PATIENCE,
    MILP_PATIENCE,
    MILP_SEARCH_SHARE,
    PLAN_FIRST,
    PROOF_FIRST,
    TimePolicy,
)
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings

_QUICK_ITERATIONS_PER_CUSTOMER = 1500


@dataclass(frozen=True)
class Method:
    """`work` publishes its plans and bounds in the run."""

    work: Callable[[Instance, Arrays, Settings, Run], None]
    most_customers: int
    default_seconds: float
    compared_up_to: int  # the size up to which `compare` runs it unasked
    options: tuple[str, ...] = ()  # the settings that only some methods take
    needs_coordinates: bool = False
    keeps_rules: bool = True
    seeded: bool = False  # whether another seed is another experiment


def _sweep(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    tours = sweep(instance, settings.fill)
    run.propose(tours)
    if settings.three_opt:
        run.propose(three_opt(arrays, tours, run))


def _split(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    def within_counts(pieces: Pieces) -> Ints | None:
        from hvrpcr.models.circle_cut import cheapest_cut

        return cheapest_cut(arrays, *pieces, run)

    tours = split(arrays, run, within_counts)
    if tours is None:
        run.notes.append(
            f"No {'cut that was tried' if run.notes else 'cut'} of the sweep order keeps every rule. "
            "A plan in another order may: try the method search."
        )
    elif run.offer(tours, arrays.cost(tours)) and settings.three_opt:
        tours = three_opt(arrays, tours, run)
        run.offer(tours, arrays.cost(tours))


def _search(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    run.while_compiling = compile_ahead
    Planner(arrays, settings, run, starting_tours(instance, arrays, settings, run)).improve(FULL_PATIENCE)
    if run.tours is None and not run.expired:
        run.notes.append(
            "The search found no plan that keeps every rule. The method exact can tell if there is one."
        )


def _milp(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    start = (given_tours if settings.plain else starting_tours)(instance, arrays, settings, run)
    run.check_time()
    from hvrpcr.models.milp.formulation import Formulation
    from hvrpcr.models.milp.lazy import LazySolver

    model = Formulation(arrays, plain=settings.plain, coarse=True)
    if not settings.plain:
        Planner(arrays, settings, run, start).improve(MILP_PATIENCE, MILP_SEARCH_SHARE * run.remaining)
    LazySolver(model, run, instance).solve(fixing=settings.fixing)


def _plan_and_bound(
    policy: TimePolicy, instance: Instance, arrays: Arrays, settings: Settings, run: Run
) -> None:
    run.while_compiling = compile_ahead
    PlanAndBound(policy, instance, arrays, settings, run).solve()


def seek_any_plan(arrays: Arrays, run: Run) -> None:
    """A quick try, for telling whether a changed instance has a plan."""
    if tours := first_plan(arrays, run):
        run.offer(tours, arrays.cost(tours))
    elif arrays.size <= ENUMERATED_AT_ONCE:
        from hvrpcr.models.routes.exact import prove_by_routes

        prove_by_routes(arrays, run)
    else:
        settings = Settings(iterations=_QUICK_ITERATIONS_PER_CUSTOMER * arrays.size)
        Planner(arrays, settings, run, []).improve(FULL_PATIENCE)


_STEERED = ("start", "iterations")
METHODS = {
    "auto": Method(partial(_plan_and_bound, PLAN_FIRST), 100_000, 30, 0, _STEERED, seeded=True),
    "sweep": Method(_sweep, 1_000_000, math.inf, 1_000_000, ("fill", "three_opt"), True, keeps_rules=False),
    "split": Method(_split, 1_000_000, 60, 1_000_000, ("three_opt",), True),
    "search": Method(_search, 100_000, 10, 100_000, _STEERED, seeded=True),
    "milp": Method(_milp, 60, 60, 10, ("plain", "fixing", "start")),
    "exact": Method(partial(_plan_and_bound, PROOF_FIRST), 100_000, 60, 100_000, _STEERED),
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise unknown_name("method", name, METHODS)
    return METHODS[name]


def method_for(instance: Instance, name: str, settings: Settings) -> Method:
    """The method, if it can take this instance and these settings."""
    method, size = method_named(name), len(instance.customers)
    if size > method.most_customers:
        raise InputError(
            f"{name} takes at most {method.most_customers:,} customers; {instance.name} has {size:,}"
        )
    if method.needs_coordinates and instance.metric.points is None:
        raise InputError(
            f"{name} needs coordinates (x and y) for the depot and every customer of {instance.name}"
        )
    for option in ("iterations", "start", "plain", "fixing", "fill", "three_opt"):
        if option not in method.options and getattr(settings, option) != getattr(Settings, option):
            takers = " and ".join(other for other in METHODS if option in METHODS[other].options)
            raise InputError(f"the option {option} is for {takers}, not for {name}")
    return method


def suitable_methods(instance: Instance) -> list[str]:
    placed, size = instance.metric.points is not None, len(instance.customers)
    return [
        name
        for name, method in METHODS.items()
        if max(size, 1) <= method.compared_up_to and (placed or not method.needs_coordinates)
    ]
