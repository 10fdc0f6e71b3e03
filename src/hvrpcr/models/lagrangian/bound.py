"""The q-route bound: rounds of steering at a falling temperature, each ended by an exact pricing."""

import math
from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian import schedule
from hvrpcr.models.lagrangian.evidence import QRouteEvidence
from hvrpcr.models.lagrangian.families import Family, Weights, families
from hvrpcr.models.lagrangian.forecast import Forecast, pairs_with
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.models.lagrangian.pricing import price
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.schedule import Grain
from hvrpcr.models.lagrangian.smoothing import SmoothedDual
from hvrpcr.models.lagrangian.steering import Steering
from hvrpcr.models.simple_bound import SimpleBound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_NEIGHBOURS, _NEIGHBOURS_KEPT = 6, 3
_USED_ARC = 0.003  # the flow that keeps any other arc in the sparse graph
_TELLING_ROUND, _COLDEST_ROUND, _MOST_ROUNDS = 5, 8, 14
_EARLY_GAIN, _LEAST_GAIN = 5e-3, 1e-4
_USUAL_SECONDS_PER_ARC = 2e-8  # until a round has been timed
_RISE = 0.3  # in temperatures: the most that pricing with a clock adds to a dual

Fleet = dict[Family, Weights]


class _Cooling(NamedTuple):
    """Each in the first round, and then its factor from one round to the next."""

    temperature: float  # in typical costs
    cooling: float
    evaluations: int
    more_evaluations: float


# The forecast knows less of a clock's duals, so they need a warmer start and more steps.
_BY_LOADS = _Cooling(0.25, 0.6, 24, 1.2)
_BY_BOTH, _BY_CLOCK = _Cooling(0.3, 0.55, 30, 1), _Cooling(0.45, 0.55, 55, 1.05)


class QRouteBound:
    """Each round gives a valid bound. The rounds are the same whatever the time limit.

    It takes two customers or more. If `timed`, each vehicle type keeps its tightest clock.
    """

    def __init__(self, arrays: Arrays, cheap: SimpleBound, run: Run, *, timed: bool = False) -> None:
        self._run, self._network = run, Network(arrays)
        self.evidence = QRouteEvidence(self._network)
        self.customer_duals = cheap.charges  # in the order of `arrays`; those of the best bound
        self._bounds = [-math.inf]  # the best after each round
        self._cheap_value = cheap.value
        self._seconds_per_arc = _USUAL_SECONDS_PER_ARC
        self._families = families(self._network, timed=timed)
        clock = next((family.clock for family in self._families if family.clock), None)
        self.has_clock, self.keeps_loads = bool(clock), all(map(schedule.keeps_loads, self._families))
        self._cooling = _BY_LOADS if not clock else _BY_BOTH if self.keeps_loads else _BY_CLOCK
        self.finished = not self._families
        if self.finished:
            return
        self._rows, near = Rows.of(self._network), (clock or self._network).neighbours(_NEIGHBOURS)
        self._graph = SparseGraph.of(self._network, pairs_with(near))
        self._nearest = pairs_with(near[:, : _NEIGHBOURS_KEPT + self.has_clock])
        self._duals = Duals(np.zeros(arrays.size), self._rows.fleet_duals(cheap.multipliers), np.zeros(0))
        # The weights and the forecast's local part that `_duals` are meant for.
        self._fleet, self._local = self._fleets()[0], np.zeros(arrays.size)
        self._forecast = Forecast(self._network, near, self._fleet, self._fixed)
        self._duals.customer[:] = self._forecast.radial(self._fleet, self._fixed)
        self.finished = self._too_large()

    @property
    def expected_seconds(self) -> float:
        """For the next round. One that is cut short proves nothing."""
        return self._seconds_per_arc * self._work()

    @property
    def gain(self) -> float:
        """The share by which the bound has lately moved in a round. Infinite while there is no telling."""
        if self._bounds[-1] <= 0:
            return math.inf
        if self.rounds < _TELLING_ROUND:  # a warm round that gains little may yet prepare the next
            before = self._bounds[-2] if self.rounds > 1 else self._cheap_value
            return max(abs(1 - before / self._bounds[-1]), _EARLY_GAIN)
        return (1 - self._bounds[-3] / self._bounds[-1]) / 2

    def next_round(self) -> float:
        """The best bound so far."""
        network, run, began = self._network, self._run, self._run.elapsed
        rounded, relaxed = self._fleets()
        first, cooling, *_ = self._cooling
        temperature = self._forecast.typical_cost * first * cooling ** min(self.rounds, _COLDEST_ROUND)
        local, start = self._forecast.local(temperature), self._duals_for(rounded)
        start.customer[:] += local - self._local
        estimate = Steering(
            SmoothedDual(self._graph, self._rows, network.arrays.fixed, rounded, temperature, run)
        ).maximise(start, self._evaluations)
        self._duals, self._fleet, self._local = estimate.duals, rounded, local

        duals = self._duals_for(relaxed)
        pricing = price(network, self._rows, relaxed, duals, run, _RISE * temperature)
        if pricing.bound > self._bounds[-1]:
            self.customer_duals = (duals.customer + pricing.charges)[np.argsort(network.nodes)]
            self.evidence.note(self._rows, relaxed, duals, pricing)

        found = self._rows.violated_sets(self._graph, estimate.arc_flow, estimate.visits, run)
        self._rows, self._duals = self._rows.with_cuts(self._duals, found)
        self._seconds_per_arc = (run.elapsed - began) / self._work()
        used = self._graph.pairs[estimate.arc_flow > _USED_ARC]
        self._graph = SparseGraph.of(network, np.vstack([self._nearest, used, pricing.pairs]))
        self._bounds.append(max(self._bounds[-1], pricing.bound))
        stalled = self.rounds >= _MOST_ROUNDS or self.gain <= _LEAST_GAIN
        self.finished = math.isinf(pricing.bound) or stalled or self._too_large()
        return self._bounds[-1]

    @property
    def value(self) -> float:
        """The best bound so far."""
        return self._bounds[-1]

    @property
    def rounds(self) -> int:
        return len(self._bounds) - 1

    @property
    def _evaluations(self) -> int:
        return int(self._cooling.evaluations * self._cooling.more_evaluations**self.rounds)

    @property
    def _fixed(self) -> Floats:
        return self._network.arrays.fixed - self._duals.fleet @ self._rows.fleet

    def _grains(self) -> dict[Family, Grain]:
        return {family: schedule.grain(family, self.rounds) for family in self._families}

    def _fleets(self) -> tuple[Fleet, Fleet]:
        """This round's weights for steering, and for pricing."""
        grains = self._grains().items()
        steering = {family: grain.steering for family, grain in grains}
        return steering, {family: grain.pricing for family, grain in grains}

    def _duals_for(self, fleet: Fleet) -> Duals:
        """A customer whose weight is rounded otherwise pays for another share of a vehicle."""
        shift = self._forecast.radial(fleet, self._fixed) - self._forecast.radial(self._fleet, self._fixed)
        return self._duals._replace(customer=self._duals.customer + shift)

    def _work(self) -> float:
        arcs = len(self._graph.source)
        return sum(schedule.work(*item, self._evaluations, arcs) for item in self._grains().items())

    def _too_large(self) -> bool:
        return any(schedule.is_too_large(*item) for item in self._grains().items())
