"""The outer loop: episodes of cooling, and between them a recombination of the routes that they met."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.heuristics.clarke_wright import savings
from hvrpcr.heuristics.search.annealer import Annealer
from hvrpcr.heuristics.search.landscape import Landscape
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.run import Run

Routes = NDArray[np.int16]  # a row of customers for each, padded with zeros
# Offers the run the best plan that it can make of the routes, within so many seconds and branching nodes.
Recombiner = Callable[[Routes, float, float], None]

# Temperatures, in typical arcs.
_HOT, _WARM, _COLD = 0.8, 0.28, 0.06
_REMEMBER_BELOW = 0.5
_ITERATIONS_PER_CUSTOMER = 450
_BRIEF_HEAT, _BRIEF_ITERATIONS = (0.3, 0.7), 170  # the iterations are for each customer
_LONGEST_COOLING = 100_000  # iterations for each customer
_LARGE_FROM = 100  # customers; larger instances get longer and hotter episodes
_GROWTH = 1.2
_MELT, _MELTED_PART = 8.0, 0.25  # which types serve which regions is settled far above the usual heat
_BIASED_PART = 0.3  # of a fresh episode
_HEAT_POWER = 0.1
_HOTTER_WITH_RULES = 1.8
# Under windows a long route that is lost while the plan is hot seldom comes back, as a new one pays only once grown.
_ROUTE_REWARD, _REWARDED_PART, _HOTTER_IF_REWARDED = 15.0, 0.6, 1.4
_LONG_ROUTE, _MOST_HEAT_FACTOR = 15, 4
_LAST_LEEWAY = 0.1
_FULL_HEAT_FROM, _FULL_HEAT_IF_LARGE = 300, 5000  # iterations for each customer
_BUILT_START_FROM = 400
_FRESH_EVERY = 2  # the other episodes reheat the best plan
_ROUTES_PER_EPISODE = 600
_MOST_ROUTES = 60_000
_RECOMBINING_SHARE = 0.3
_RECOMBINING_SPACING = 1.8
_USUAL_PACE = 150_000  # iterations a second, until it has been measured


class Episode(NamedTuple):
    origin: Sequence[Tour]
    heat: float
    melt: float  # how many times hotter it is at the very start
    iterations: int
    seconds: float
    reward: float = 0.0  # for each route at the start, in typical arcs


class Search:
    """With a limit on `iterations`, which the threads share, no decision depends on the clock."""

    def __init__(
        self, arrays: Arrays, run: Run, seed: int, threads: int, iterations: int | None, recombine: Recombiner
    ) -> None:
        self._arrays, self._run, self._recombine = arrays, run, recombine
        landscape, seeds = Landscape(arrays), np.random.SeedSequence(seed).spawn(threads)
        self._landscape = landscape
        self._annealers = [Annealer(landscape, child, run) for child in seeds]
        self._limit = math.inf if iterations is None else iterations
        self._timed = iterations is None
        self._recombines = not landscape.is_large
        self._publishing = threading.Lock()
        self._earlier_iterations = run.iterations or 0
        self._last_recombination = (0, run.elapsed)
        self._episodes = 0
        self._length = _ITERATIONS_PER_CUSTOMER * arrays.size * max(1, arrays.size / _LARGE_FROM)
        if landscape.is_large:
            self._length = _LONGEST_COOLING * arrays.size
        self._pace = 0.0  # iterations a second in each thread
        self.routes: Routes | None = None

    @property
    def _done(self) -> int:
        return sum(annealer.iterations for annealer in self._annealers)

    def solve(self, start: Sequence[Tour] = (), patience: float = math.inf) -> None:
        """Stop at the limits, or after `patience` iterations that find nothing better. A later call carries on."""
        run, threads, improved_at = self._run, len(self._annealers), self._done
        self._last_recombination = (self._last_recombination[0], run.elapsed)
        with ThreadPoolExecutor(threads) as pool:
            while not (run.expired or run.settled) and self._done < min(self._limit, improved_at + patience):
                before, began, done = run.cost, run.elapsed, self._done
                episode, last = self._next_episode(start)
                list(pool.map(partial(self._cool, episode), self._annealers))
                for annealer in self._annealers:
                    self._publish(annealer)
                self._pace = (self._done - done) / threads / max(run.elapsed - began, 1e-6)
                if self._recombines and not run.expired:
                    self._pool_routes(last)
                improved_at = self._done if run.cost < before * (1 - 1e-9) else improved_at
                self._episodes, self._length = self._episodes + 1, self._length * _GROWTH

    def cool_from(self, origin: Sequence[Tour]) -> None:
        """One brief episode on one thread, too cool to change the fleet much."""
        annealer = self._annealers[0]
        heat = annealer.rng.uniform(*_BRIEF_HEAT) * (_HOTTER_WITH_RULES if self._arrays.rules else 1)
        self._cool(Episode(origin, heat, 1.0, _BRIEF_ITERATIONS * self._arrays.size, math.inf), annealer)
        self._publish(annealer)

    def _next_episode(self, start: Sequence[Tour]) -> tuple[Episode, bool]:
        """The episode, and whether it takes all that is left."""
        run, number, length = self._run, self._episodes, self._length
        seconds = run.remaining * (1 - 0.5 * _RECOMBINING_SHARE * self._recombines)
        left = (self._limit - self._done) / len(self._annealers)
        if self._timed:
            left = (self._pace or _USUAL_PACE) * seconds
        last = left < 1.7 * length
        size = self._arrays.size
        heat = _HOT * min(max(size / _LARGE_FROM, 1), 10) ** _HEAT_POWER
        heat *= _HOTTER_WITH_RULES if self._arrays.rules else 1
        origin = (start or self._first_origin()) if not number else ()
        if (
            number
            and run.feasible_tours
            and (number % _FRESH_EVERY or left < length / 2 or not self._recombines)
        ):
            origin, heat = run.feasible_tours, _WARM
        if origin and not self._recombines:  # long routes change shape only when they are hot
            heat *= min(max(size / len(origin) / _LONG_ROUTE, 1) ** 1.3, _MOST_HEAT_FACTOR)
        # A hot plan that has no time to cool ends worse than it began.
        enough = size * (_FULL_HEAT_FROM if self._recombines else _FULL_HEAT_IF_LARGE)
        heat = max(heat * min(1.0, left / enough) ** 0.35, _COLD)
        melt = _MELT if self._landscape.problem.types > 1 and heat > _WARM else 1.0
        episode = Episode(origin, heat, melt, math.ceil(length), seconds if self._timed else math.inf)
        if self._landscape.is_large and self._landscape.has_windows and origin and not (number or start):
            longness = min(max(size / len(origin) / _LONG_ROUTE - 1, 0), 1)
            episode = episode._replace(heat=heat * _HOTTER_IF_REWARDED, reward=_ROUTE_REWARD * longness)
        if last:
            episode = episode._replace(iterations=math.ceil(4 * left) + 1 if self._timed else math.ceil(left))
        return episode, last

    def _first_origin(self) -> Sequence[Tour]:
        """A large plan has no time to outgrow a poor start."""
        arrays = self._arrays
        if arrays.size < _BUILT_START_FROM:
            return ()
        return savings(arrays, self._landscape.neighbours) or self._run.feasible_tours

    def _cool(self, episode: Episode, annealer: Annealer) -> None:
        run = self._run
        annealer.restart(episode.origin)
        if self._episodes and self._recombines and not episode.origin:
            annealer.bias_fleet()
        annealer.step(episode.heat, 0)
        began, done, published = run.elapsed, 0, -math.inf
        step = max(100, min(episode.iterations // 200, max(1000, self._arrays.size // 4)))
        # Which of two equally good plans is published first must not depend on the threads' timing.
        may_publish = self._timed or len(self._annealers) == 1
        while not run.expired:
            progress = max(done / episode.iterations, (run.elapsed - began) / max(episode.seconds, 1e-6))
            if progress >= 1:
                break
            if progress >= _BIASED_PART:
                annealer.remove_bias()
            heat = episode.heat * (_COLD / episode.heat) ** progress
            heat *= episode.melt ** max(1 - progress / _MELTED_PART, 0)
            heat *= min(1.0, 20 * (1 - progress))  # a last plunge settles the plan
            remember = self._recombines and heat < _REMEMBER_BELOW and progress >= _BIASED_PART
            # Faults grow rare towards the end, so that the cooled plan is a feasible one.
            leeway = min(1.0, _LAST_LEEWAY + 3 * (1 - progress))
            reward = episode.reward * max(1 - progress / _REWARDED_PART, 0)
            annealer.step(heat, min(step, episode.iterations - done), remember, leeway, reward)
            done += step
            if (
                may_publish
                and annealer.best_cost < run.cost
                and run.elapsed > published + 2e-4 * self._arrays.size
            ):
                self._publish(annealer)
                published = run.elapsed

    def _publish(self, annealer: Annealer) -> None:
        with self._publishing:
            self._run.iterations = self._earlier_iterations + self._done
            if math.isfinite(annealer.best_cost):
                tours = annealer.best()
                self._run.offer(tours, self._arrays.cost(tours))

    def _pool_routes(self, last: bool) -> None:
        """Add the episode's routes to the pool, and recombine them at ever longer intervals."""
        parts = [annealer.recall(_ROUTES_PER_EPISODE) for annealer in self._annealers]
        self.routes = np.vstack(parts if self.routes is None else [*parts, self.routes])[:_MOST_ROUTES]
        done_then, time_then = self._last_recombination
        if len(self.routes) and (last or self._done >= _RECOMBINING_SPACING * done_then):
            if self._timed:
                seconds = _RECOMBINING_SHARE * (self._run.elapsed - time_then)
                self._recombine(self.routes, self._run.remaining if last else seconds, math.inf)
            else:
                self._recombine(
                    self.routes, math.inf, 1 + (self._done - done_then) // (200 * self._arrays.size)
                )
            self._last_recombination = (self._done, self._run.elapsed)
