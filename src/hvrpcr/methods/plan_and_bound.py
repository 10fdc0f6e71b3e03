"""The methods `auto` and `exact`: the search, the q-route bound and the proof, in the turns of a time policy."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from hvrpcr.methods.lp_starts import LpStarts
from hvrpcr.methods.planning import Planner, starting_tours
from hvrpcr.methods.time_policy import (
    BRIEF_PATIENCE,
    ENUMERATED_AT_ONCE,
    FULL_PATIENCE,
    LISTING_SECONDS,
    TimePolicy,
    q_routes_come_first,
    q_routes_may_help,
    worth_another_round,
)
from hvrpcr.models.simple_bound import CheapEvidence, simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.run import OutOfTime, Run
from hvrpcr.problem.settings import Settings

if TYPE_CHECKING:
    from hvrpcr.models.lagrangian.race import Race

_LOOSE = "At this size and time limit no route was priced, so the bound is a loose one."


class PlanAndBound:
    def __init__(
        self, policy: TimePolicy, instance: Instance, arrays: Arrays, settings: Settings, run: Run
    ) -> None:
        self._policy, self._arrays, self._settings, self._run = policy, arrays, settings, run
        self._start = starting_tours(instance, arrays, settings, run)
        self._planner = Planner(arrays, settings, run, self._start)
        self._cheap = simple_bound(arrays)
        self._q_routes: Race | None = None
        run.keep(CheapEvidence(arrays, self._cheap))
        run.prove(self._cheap.value)

    def solve(self) -> None:
        run = self._run
        if run.settled:
            return
        if self._policy.tries_proof(self._arrays.size, run):
            self._prove()
        else:
            run.notes.append(_LOOSE)
            self._bound_without_proof()
        self._planner.improve(FULL_PATIENCE)
        if q_routes_may_help(run):  # the search may have run out of patience before the time did
            self._raise_bound(run.remaining, thorough=True)

    def _prove(self) -> None:
        policy, run, size, settings = self._policy, self._run, self._arrays.size, self._settings
        if size > ENUMERATED_AT_ONCE and not self._has_few_routes():
            self._planner.improve(BRIEF_PATIENCE, policy.opening(size, run))
        if q_routes_come_first(size):
            self._raise_bound(policy.q_route_seconds(run))
        if run.expired or run.settled:
            return
        from hvrpcr.models.routes.exact import Proof

        guess = self._q_routes.customer_duals if self._q_routes else self._cheap.charges
        starts = None if settings.iterations else LpStarts(self._arrays, run, self._planner, settings.seed)
        proof = Proof(self._arrays, run, self._planner.routes, guess, settings.threads, starts)
        if settings.iterations:  # then no decision may depend on the clock
            proof.advance()
        for turn in policy.turns(size, run):
            if proof.finished or run.expired:
                break
            search_seconds = policy.search_seconds(turn, proof.promising())
            with run.phase(turn.seconds - search_seconds):
                proof.advance()
            if not (self._q_routes or proof.has_root_bound) and q_routes_may_help(run):
                self._raise_bound(min(policy.q_route_seconds(run), turn.seconds))
            self._planner.improve(FULL_PATIENCE, search_seconds)
        if not proof.finished:
            proof.advance()
        if not proof.has_root_bound and q_routes_may_help(run):
            self._raise_bound(policy.q_route_seconds(run))

    def _has_few_routes(self) -> bool:
        """Whether the proof can list every route at once, and so needs no search before it."""
        if (
            self._settings.iterations
            or self._run.evidence is not None
            or self._run.remaining < LISTING_SECONDS
        ):
            return False
        from hvrpcr.models.routes.subsets import servable_sets

        return servable_sets(self._arrays) is not None

    def _bound_without_proof(self) -> None:
        """The bound goes first, so that the search can cool just once, over all the time that is left."""
        run, settings = self._run, self._settings
        if settings.iterations:
            self._planner.improve(FULL_PATIENCE)
        elif not run.feasible_tours:
            self._planner.improve(BRIEF_PATIENCE, self._policy.opening(self._arrays.size, run))
        seconds = self._policy.q_route_seconds(run)
        if settings.threads == 1 or settings.iterations or not 0 < seconds < math.inf:
            self._raise_bound(seconds)
            return
        with ThreadPoolExecutor(1) as pool:
            bounding = pool.submit(self._raise_bound, seconds, thorough=True, beside=run.aside())
            others = replace(settings, threads=settings.threads - 1, seed=settings.seed + 1)
            Planner(self._arrays, others, run, self._start).improve(FULL_PATIENCE, seconds)
            bounding.result()
        self._planner = Planner(self._arrays, settings, run, list(run.feasible_tours) or self._start)

    def _raise_bound(self, seconds: float, *, thorough: bool = False, beside: Run | None = None) -> None:
        """Rounds of the q-route bound, while the next is expected to end within `seconds`."""
        run, clock = self._run, beside or self._run
        if not seconds or clock.expired or run.settled or self._arrays.size < 2:
            return
        from hvrpcr.models.lagrangian.race import Race

        end = clock.elapsed + min(seconds, clock.remaining)
        if not (race := self._q_routes):
            race = self._q_routes = Race(self._arrays, self._cheap, clock)
            for each in race.bounds:
                run.keep(each.evidence)
        with suppress(OutOfTime):
            while not run.settled and (bound := race.next_within(end - clock.elapsed)):
                if not (thorough or worth_another_round(bound.gain, bound.expected_seconds, clock)):
                    break
                run.prove(bound.next_round())
                with suppress(ValueError):
                    run.notes.remove(_LOOSE)
