"""The table of methods, and the one place that joins a heuristic to a model.

Solvers are imported only when they run: Numba, PuLP and HiGHS take far longer to load than a check takes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from hvrpcr.heuristics.split import Pieces, split
from hvrpcr.heuristics.starts import usable_part
from hvrpcr.heuristics.sweep import sweep
from hvrpcr.heuristics.three_opt import three_opt
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.arrays import Arrays, Tour, to_tours
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings

if TYPE_CHECKING:
    from hvrpcr.heuristics.search.episodes import Routes

_LISTED_AT_ONCE = 12  # so few customers need no plan to start from
_MOST_PRICED = 400
_SPLIT_FIRST_FROM = 1000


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


def _starting_tours(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> list[Tour]:
    """The user's plan as far as it can be used; or for a large instance, a quick one."""
    tours: list[Tour] = []
    if settings.start:
        tours = usable_part(arrays, to_tours(instance, settings.start))
    elif arrays.size >= _SPLIT_FIRST_FROM and arrays.metric.points is not None:
        with run.phase(math.inf if settings.iterations else 0.3 * run.remaining):
            tours = split(arrays, run.aside()) or []
    if arrays.allows(tours):
        run.offer(tours, arrays.cost(tours))
    return tours


def _improve(
    arrays: Arrays, settings: Settings, run: Run, start: list[Tour], care: float, seconds: float = math.inf
) -> "Routes | None":
    """Search, and return the routes met. The more `care`, the longer it goes on without finding better."""
    from hvrpcr.heuristics.search.episodes import Search
    from hvrpcr.models.routes.recombination import recombine

    def recombined(routes: "Routes", seconds: float, most_nodes: float) -> None:
        recombine(arrays, routes, run, seconds, most_nodes)

    search = Search(arrays, run, settings.seed, settings.threads, settings.iterations, recombined)
    with run.phase(math.inf if settings.iterations else seconds):
        search.solve(start, care * arrays.size**3 + 1000)
    return search.routes


def _search(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    _improve(arrays, settings, run, _starting_tours(instance, arrays, settings, run), care=25)
    if run.tours is None and not run.expired:
        run.notes.append(
            "The search found no plan that keeps every rule. The method exact can tell if there is one."
        )


def _milp(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    from hvrpcr.models.milp.formulation import Formulation
    from hvrpcr.models.milp.lazy import LazySolver

    model = Formulation(arrays, plain=settings.plain, coarse=True)
    start = _starting_tours(instance, arrays, settings, run)
    if not settings.plain:
        _improve(arrays, settings, run, start, care=15, seconds=0.1 * run.remaining)
    LazySolver(model, run, instance).solve()


def _plan_then_prove(instance: Instance, arrays: Arrays, settings: Settings, run: Run, share: float) -> None:
    """Search for at most `share` of the time, and give the rest to a proof. At a share of 1 the bound is cheap."""
    bound = simple_bound(arrays)
    run.prove(bound.value)
    if run.settled:
        return
    start, seen = _starting_tours(instance, arrays, settings, run), None
    if share == 1:
        run.notes.append("At this size and time limit no route was priced, so the bound is a loose one.")
        _improve(arrays, settings, run, start, care=25)
        return
    if arrays.size > _LISTED_AT_ONCE:
        # The floor leaves time to search after the second that loading the kernels takes.
        seconds = share * min(run.remaining, max(4e-3 * arrays.size**2, 10))
        seen = _improve(arrays, settings, run, start, care=2, seconds=seconds)
    from hvrpcr.models.routes.exact import prove_by_routes

    prove_by_routes(arrays, run, seen, bound.charges)
    # If the proof gave up, a better plan can still narrow the gap.
    if not run.settled and 1 < run.remaining < math.inf:
        _improve(arrays, replace(settings, seed=settings.seed + 1), run, [], care=25)


def _exact(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    _plan_then_prove(instance, arrays, settings, run, 0.15 if arrays.size <= _MOST_PRICED else 1)


def _auto(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> None:
    worth_pricing = arrays.size <= 60 or (
        arrays.size <= _MOST_PRICED and run.remaining > 1.5e-3 * arrays.size**2
    )
    _plan_then_prove(instance, arrays, settings, run, 0.4 if worth_pricing else 1)


def seek_any_plan(arrays: Arrays, run: Run) -> None:
    """A quick try, for telling whether a changed instance has a plan."""
    from hvrpcr.models.routes.exact import prove_by_routes

    if arrays.size <= _LISTED_AT_ONCE:
        prove_by_routes(arrays, run)
    else:
        _improve(arrays, Settings(iterations=1500 * arrays.size), run, [], care=25)


_STEERED = ("start", "iterations")
METHODS = {
    "auto": Method(_auto, 100_000, 30, 0, _STEERED, seeded=True),
    "sweep": Method(_sweep, 1_000_000, math.inf, 1_000_000, ("fill", "three_opt"), True, keeps_rules=False),
    "split": Method(_split, 1_000_000, 60, 1_000_000, ("three_opt",), True),
    "search": Method(_search, 100_000, 10, 100_000, _STEERED, seeded=True),
    "milp": Method(_milp, 60, 60, 10, ("plain", "start")),
    "exact": Method(_exact, 100_000, 60, 100_000, _STEERED),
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
        if max(size, 1) <= method.compared_up_to and (placed or not method.needs_coordinates)
    ]
