"""The steps that find plans: a quick one first, and then the search."""

import math
from typing import TYPE_CHECKING

from hvrpcr.heuristics.first_plan import first_plan
from hvrpcr.heuristics.split import split
from hvrpcr.heuristics.starts import usable_part
from hvrpcr.methods.time_policy import FIRST_PLAN_SHARE
from hvrpcr.problem.arrays import Arrays, Tour, to_tours
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings

if TYPE_CHECKING:
    from hvrpcr.heuristics.search.episodes import Routes, Search

_MOST_BUILT_TWICE = 10_000  # a sweep suits short routes and least loads, and nearest neighbours long routes
_MOST_SWEPT_WITH_WINDOWS = 200
_LEAST_PATIENCE = 1000


def given_tours(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> list[Tour]:
    """The user's plan as far as it can be used. It is offered if it keeps every rule."""
    tours = usable_part(arrays, to_tours(instance, settings.start)) if settings.start else []
    if arrays.allows(tours):
        run.offer(tours, arrays.cost(tours))
    return tours


def starting_tours(instance: Instance, arrays: Arrays, settings: Settings, run: Run) -> list[Tour]:
    """Put a plan in hand before anything slow starts, and return the user's for the search to begin from."""
    given = given_tours(instance, arrays, settings, run)
    builds = [first_plan] if arrays.metric.points is None else [split, first_plan]
    # Windows seldom suit the sweep order, and with many customers it takes seconds to find that out.
    is_last_resort = arrays.has_windows and arrays.size > _MOST_SWEPT_WITH_WINDOWS
    for build in reversed(builds) if is_last_resort else builds:
        if not run.feasible_tours or not (given or is_last_resort or arrays.size > _MOST_BUILT_TWICE):
            with run.phase(math.inf if settings.iterations else FIRST_PLAN_SHARE * run.remaining):
                if tours := build(arrays, run.aside()):
                    run.offer(tours, arrays.cost(tours))
    return given


class Planner:
    """A search that can be given time again and again. With `iterations` set, those alone limit it."""

    def __init__(self, arrays: Arrays, settings: Settings, run: Run, start: list[Tour]) -> None:
        self._arrays, self._settings, self._run, self._start = arrays, settings, run, start
        self._search: Search | None = None

    @property
    def routes(self) -> "Routes | None":
        """Those met so far."""
        return self._search.routes if self._search else None

    def cool_from(self, origin: list[Tour]) -> None:
        """Does nothing until the search has begun."""
        if self._search:
            self._search.cool_from(origin)

    def improve(self, patience: float, seconds: float = math.inf) -> None:
        arrays, settings, run = self._arrays, self._settings, self._run
        if run.expired or run.settled or not seconds:
            return
        from hvrpcr.heuristics.search.episodes import Search
        from hvrpcr.models.routes.recombination import recombine

        def recombined(routes: "Routes", seconds: float, most_nodes: float) -> None:
            recombine(arrays, routes, run, seconds, most_nodes)

        if not self._search:
            self._search = Search(
                arrays, run, settings.seed, settings.threads, settings.iterations, recombined
            )
        with run.phase(math.inf if settings.iterations else seconds):
            self._search.solve(self._start, patience * arrays.size**3 + _LEAST_PATIENCE)
