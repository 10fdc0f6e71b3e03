"""Looks for a small instance on which a heuristic breaks a rule or is far from the optimum, and shrinks it."""

import math
import random
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

from hvrpcr.batch.dispatch import Tally, Watcher
from hvrpcr.batch.jobs import Job, Solver
from hvrpcr.batch.local import Runner
from hvrpcr.batch.plugins import CANNOT_LOAD
from hvrpcr.experiments.drawn_rules import RULES, with_rules
from hvrpcr.experiments.shrinking import simpler
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.fields import number, whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import Limits
from hvrpcr.problem.records import Customer, VehicleType
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method
from hvrpcr.validation.best_bound import with_best_bound

GOALS = ("any", "broken", "gap")
MOST_CUSTOMERS = 12
_MOST_CUSTOMERS_GIVEN = 30
_DRAWING_SHARE = 0.75  # of the time; the rest is for shrinking
_GAP_KEPT = 0.9  # shrinking may give up a tenth of the worst gap
_SECONDS_PER_RUN = 2
_OPTIONS_NAMED_AS_FIELDS = ("min_stops", "max_stops", "max_distance", "max_duration", "service_time", "speed")


class Case(NamedTuple):
    """An instance that has a plan, with what the heuristic made of it."""

    instance: Instance
    heuristic: Result
    optimum: Result

    @property
    def flaw(self) -> str | None:
        """The kind of the first violation, or "no plan"; None for a feasible plan."""
        if self.heuristic.feasible:
            return None
        return self.heuristic.violations[0].kind if self.heuristic.violations else "no plan"


class Finding(NamedTuple):
    case: Case | None
    tried: int  # instances that have a plan
    broken: int


@dataclass(frozen=True)
class Hunt:
    """A limit of None is drawn at random for each instance. A `max_stops` of infinity means no limit.

    The further limits hold only where they are given, and `rules` names those of `RULES` to draw. What is given
    stays through the shrinking. With `start`, that instance is shrunk, and none is drawn.
    """

    solver: Solver
    goal: str = "any"
    customers: int = 8
    tries: int = 200
    time_limit: float = 60
    seed: int = 0
    min_load: float | None = None
    max_load: float = 1.0
    max_stops: float | None = None
    _: KW_ONLY
    min_stops: int | None = None
    max_distance: float | None = None
    max_duration: float | None = None
    service_time: float | None = None
    speed: float | None = None
    open_routes: bool = False
    rules: Collection[str] = ()
    start: Instance | None = None

    def run(self, watcher: Watcher) -> Finding:
        """Three quarters of the time go to the search, and the rest to shrinking. Ctrl-C keeps what was found."""
        if self.goal not in GOALS:
            raise unknown_name("goal", self.goal, GOALS)
        if whole_number("customers", self.customers, least=1) > MOST_CUSTOMERS:
            raise InputError(f"customers is {self.customers}, and the limit is {MOST_CUSTOMERS}")
        for name in self.rules:
            if name not in RULES:
                raise unknown_name("rule", name, RULES)
        if self.start and len(self.start.customers) > _MOST_CUSTOMERS_GIVEN:
            raise InputError(
                f"each step of shrinking needs a proof, so the limit is {_MOST_CUSTOMERS_GIVEN} customers, "
                f"not {len(self.start.customers):,}"
            )
        tries, seconds = whole_number("tries", self.tries, least=1), number("time_limit", self.time_limit)
        tries = 1 if self.start else tries
        rng, cases, worst = random.Random(self.seed), list[Case](), None
        with Runner(watcher) as runner, suppress(KeyboardInterrupt):
            self._tried(self._drawn(random.Random(0)), runner)  # loading and compiling are outside the limit
            started = time.perf_counter()
            for done in range(1, tries + 1):
                if case := self._tried(self._drawn(rng), runner):
                    cases.append(case)
                    worst = max(filter(self._badness, [worst, case]), key=self._badness, default=None)
                watcher(Tally(done, tries))
                if (worst and worst.flaw) or time.perf_counter() > started + _DRAWING_SHARE * seconds:
                    break
            least = _GAP_KEPT * self._badness(worst)
            while worst and (smaller := self._shrunk(worst, least, runner, started + seconds)):
                worst = smaller
        return Finding(worst, len(cases), sum(case.flaw is not None for case in cases))

    def _badness(self, case: Case | None) -> float:
        if case is None:
            return 0.0
        if case.flaw:
            return 0.0 if self.goal == "gap" else float("inf")
        return 0.0 if self.goal == "broken" else case.heuristic.gap or 0.0

    def _tried(self, instance: Instance, runner: Runner) -> Case | None:
        optimum = run_method(instance, "exact", Settings())
        if optimum.interrupted:
            raise KeyboardInterrupt
        if optimum.status != "optimal":
            return None
        heuristic = runner.run(Job(instance, self.solver, Settings(_SECONDS_PER_RUN, self.seed)))
        if heuristic.error and heuristic.error.startswith(CANNOT_LOAD):
            raise InputError(f"{self.solver.name}: {heuristic.error}")
        return Case(
            instance, *with_best_bound([replace(heuristic, seed=self.seed), replace(optimum, seed=0)])
        )

    def _shrunk(self, case: Case, least: float, runner: Runner, deadline: float) -> Case | None:
        for instance in simpler(case.instance, self._given):
            if time.perf_counter() > deadline:
                break
            smaller = self._tried(instance if self.start else _renumbered(instance), runner)
            if smaller and smaller.flaw == case.flaw and self._badness(smaller) >= least:
                return smaller
        return None

    @property
    def _given(self) -> dict[str, Any]:
        """By the name of the field that each option sets."""
        given = {
            "min_load_rate": self.min_load,
            "max_load_rate": None if self.max_load == 1 else self.max_load,
            "returns": False if self.open_routes else None,
            **{name: getattr(self, name) for name in _OPTIONS_NAMED_AS_FIELDS},
        }
        return {name: value for name, value in given.items() if value is not None}

    def _drawn(self, rng: random.Random) -> Instance:
        instance = self.start or with_rules(self._plain(rng), self.rules, rng)

        def given(*names: str) -> dict[str, Any]:
            return {
                name: None if value == math.inf else value
                for name, value in self._given.items()
                if name in names
            }

        return instance.replace(
            customers=[replace(customer, **given("service_time")) for customer in instance.customers],
            vehicle_types=[replace(each, **given("speed", "returns")) for each in instance.vehicle_types],
            **given(*Limits._fields),
        )

    def _plain(self, rng: random.Random) -> Instance:
        """Small whole numbers, so that the case can be followed by hand."""
        capacities = sorted(rng.sample([10, 15, 20, 30, 40], rng.randint(2, 3)))
        types = [
            VehicleType(name, capacity, capacity + rng.randint(0, 15), 1 + place * rng.choice([0, 0.25]))
            for place, (name, capacity) in enumerate(zip("ABC", capacities, strict=False))
        ]
        stops = self.max_stops or max(rng.choice([2, 3, 4, math.inf]), self.min_stops or 0)
        min_load = (
            min(rng.choice([0, 0, 0.5, 0.8]), self.max_load) if self.min_load is None else self.min_load
        )
        size = rng.randint((self.customers + 1) // 2, self.customers)
        return Instance(
            [
                Customer(str(i), rng.randint(-20, 20), rng.randint(-20, 20), rng.randint(1, 10))
                for i in range(1, size + 1)
            ],
            types,
            Customer("0", 0, 0),
            name="counterexample",
            min_load_rate=min_load,
            max_load_rate=self.max_load,
            max_stops=None if stops == math.inf else int(stops),
        )


def _renumbered(instance: Instance) -> Instance:
    return instance.replace(
        customers=[replace(customer, id=str(place)) for place, customer in enumerate(instance.customers, 1)]
    )
