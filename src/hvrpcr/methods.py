"""The table of methods, and the one place that joins a heuristic to a model.

Solvers are imported only when they run: Numba, PuLP and HiGHS take far longer to load than a check takes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from hvrpcr.heuristics.sweep import sweep
from hvrpcr.heuristics.three_opt import three_opt
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings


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


def _sweep(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    tours = sweep(instance, settings.fill)
    run.propose(tours)
    if settings.three_opt:
        run.propose(three_opt(instance.metric, tours, run))


def _start_from_sweep(instance: Instance, arrays: Arrays, run: Run) -> None:
    if instance.metric.points is not None and arrays.allows(tours := sweep(instance)):
        run.offer(tours, arrays.cost(tours))


def _milp(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    from hvrpcr.models.milp.formulation import Formulation
    from hvrpcr.models.milp.lazy import LazySolver

    if not settings.plain:
        _start_from_sweep(instance, arrays, run)
    model = Formulation(arrays, plain=settings.plain, coarse=True)
    LazySolver(model, run, instance).solve()


def _exact(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    from hvrpcr.models.routes.exact import prove_by_routes

    _start_from_sweep(instance, arrays, run)
    prove_by_routes(arrays, run)


METHODS = {
    "sweep": Method(_sweep, 1_000_000, math.inf, 1_000_000, ("fill", "three_opt"), True, keeps_rules=False),
    "milp": Method(_milp, 60, 60, 10, ("plain",)),
    "exact": Method(_exact, 1000, 60, 1000),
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
    for option in ("iterations", "start", "plain", "fill", "three_opt"):
        if option not in method.options and getattr(settings, option) != getattr(Settings, option):
            takers = " and ".join(other for other in METHODS if option in METHODS[other].options)
            raise InputError(f"the option {option} is for {takers}, not for {name}")
    return method


def suitable_methods(instance: Instance) -> list[str]:
    placed, size = instance.metric.points is not None, len(instance.customers)
    return [
        name
        for name, method in METHODS.items()
        if size <= method.compared_up_to and (placed or not method.needs_coordinates)
    ]
