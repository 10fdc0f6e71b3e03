"""The q-route bound: rounds of steering at a falling temperature, each ended by an exact pricing."""

import math
from collections.abc import Callable

import numpy as np

from hvrpcr.models.lagrangian.evidence import QRouteEvidence
from hvrpcr.models.lagrangian.families import Family, Weights, families
from hvrpcr.models.lagrangian.forecast import Forecast, pairs_with
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.models.lagrangian.pricing import price
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.smoothing import SmoothedDual
from hvrpcr.models.lagrangian.steering import Steering
from hvrpcr.models.simple_bound import SimpleBound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_NEIGHBOURS, _NEIGHBOURS_KEPT = 6, 3
_USED_ARC = 0.003  # the flow that keeps any other arc in the sparse graph
# Each in the first round, and its factor from one round to the next.
_TEMPERATURE, _COOLING = 0.25, 0.6  # in typical costs
_EVALUATIONS, _MORE_EVALUATIONS = 24, 1.2
_FINENESS, _REFINEMENT = 3.0, 1.4  # a mean customer's weight while steering
_PRICING_FINER = 4
_TELLING_ROUND, _COLDEST_ROUND, _MOST_ROUNDS = 5, 8, 14
_EARLY_GAIN, _LEAST_GAIN = 5e-3, 1e-4
_MOST_LOADS, _MOST_STATES = 4000, 10_000_000  # which take about 1.2 GB
_ARCS_PER_PRICED_STATE = 50  # in work
_USUAL_SECONDS_PER_ARC = 2e-8  # until a round has been timed

Fleet = dict[Family, Weights]


class QRouteBound:
    """Each round gives a valid bound. The rounds are the same whatever the time limit.

    It takes two customers or more.
    """

    def __init__(self, arrays: Arrays, cheap: SimpleBound, run: Run) -> None:
        self._run, self._network = run, Network(arrays)
        self.evidence = QRouteEvidence(self._network)
        self.customer_duals = cheap.charges  # in the order of `arrays`; those of the best bound
        self._bounds = [-math.inf]  # the best after each round
        self._cheap_value = cheap.value
        self._seconds_per_arc = _USUAL_SECONDS_PER_ARC
        self._families = families(self._network)
        self.finished = not self._families
        if self.finished:
            return
        self._rows, near = Rows.of(self._network), self._network.neighbours(_NEIGHBOURS)
        self._graph = SparseGraph.of(self._network, pairs_with(near))
        self._nearest = pairs_with(near[:, :_NEIGHBOURS_KEPT])
        self._duals = Duals(np.zeros(arrays.size), self._rows.fleet_duals(cheap.multipliers), np.zeros(0))
        # The weights and the forecast's local part that `_duals` are meant for.
        self._fleet, self._local = self._fleets()[0], np.zeros(arrays.size)
        self._forecast = Forecast(self._network, near, self._fleet, self._fixed)
        self._duals.customer[:] = self._forecast.radial(self._fleet, self._fixed)
        self.finished = self._too_large()

    @property
    def expected_seconds(self) -> float:
        """For the next round. One that is cut short proves nothing."""
        return self._seconds_per_arc * self._work(*self._fleets())

    @property
    def gain(self) -> float:
        """The share by which the bound has lately moved in a round. Infinite while there is no telling."""
        if self._bounds[-1] <= 0:
            return math.inf
        if self._round < _TELLING_ROUND:  # a warm round that gains little may yet prepare the next
            before = self._bounds[-2] if self._round > 1 else self._cheap_value
            return max(abs(1 - before / self._bounds[-1]), _EARLY_GAIN)
        return (1 - self._bounds[-3] / self._bounds[-1]) / 2

    def next_round(self) -> float:
        """The best bound so far."""
        network, run, began = self._network, self._run, self._run.elapsed
        rounded, relaxed = self._fleets()
        temperature = (
            self._forecast.typical_cost * _TEMPERATURE * _COOLING ** min(self._round, _COLDEST_ROUND)
        )
        local, start = self._forecast.local(temperature), self._duals_for(rounded)
        start.customer[:] += local - self._local
        estimate = Steering(
            SmoothedDual(self._graph, self._rows, network.arrays.fixed, rounded, temperature, run)
        ).maximise(start, self._evaluations)
        self._duals, self._fleet, self._local = estimate.duals, rounded, local

        duals = self._duals_for(relaxed)
        pricing = price(network, self._rows, relaxed, duals, run)
        if pricing.bound > self._bounds[-1]:
            self.customer_duals = (duals.customer + pricing.charges)[np.argsort(network.nodes)]
            self.evidence.note(self._rows, relaxed, duals, pricing)

        found = self._rows.violated_sets(self._graph, estimate.arc_flow, estimate.visits, run)
        self._rows, self._duals = self._rows.with_cuts(self._duals, found)
        self._seconds_per_arc = (run.elapsed - began) / self._work(rounded, relaxed)
        used = self._graph.pairs[estimate.arc_flow > _USED_ARC]
        self._graph = SparseGraph.of(network, np.vstack([self._nearest, used, pricing.pairs]))
        self._bounds.append(max(self._bounds[-1], pricing.bound))
        stalled = self._round >= _MOST_ROUNDS or self.gain <= _LEAST_GAIN
        self.finished = math.isinf(pricing.bound) or stalled or self._too_large()
        return self._bounds[-1]

    @property
    def _round(self) -> int:
        return len(self._bounds) - 1

    @property
    def _evaluations(self) -> int:
        return int(_EVALUATIONS * _MORE_EVALUATIONS**self._round)

    @property
    def _fixed(self) -> Floats:
        return self._network.arrays.fixed - self._duals.fleet @ self._rows.fleet

    def _fleets(self) -> tuple[Fleet, Fleet]:
        """This round's weights for steering, and for pricing."""
        most_loads = min(_MOST_LOADS, _MOST_STATES // self._network.size)

        def weighed(weigh: Callable[[Family, float], Weights], fineness: float) -> Fleet:
            return {each: weigh(each, min(fineness, most_loads / each.stops)) for each in self._families}

        fineness = _FINENESS * _REFINEMENT**self._round
        return weighed(Family.rounded, fineness), weighed(Family.relaxed, _PRICING_FINER * fineness)

    def _duals_for(self, fleet: Fleet) -> Duals:
        """A customer whose weight is rounded otherwise pays for another share of a vehicle."""
        shift = self._forecast.radial(fleet, self._fixed) - self._forecast.radial(self._fleet, self._fixed)
        return self._duals._replace(customer=self._duals.customer + shift)

    def _work(self, rounded: Fleet, relaxed: Fleet) -> int:
        """In arcs of the smoothed dual."""
        steered, priced = (sum(weights.loads for weights in fleet.values()) for fleet in (rounded, relaxed))
        return (
            self._evaluations * steered * len(self._graph.source)
            + _ARCS_PER_PRICED_STATE * priced * self._network.size
        )

    def _too_large(self) -> bool:
        """No customer weighs less than 1, so routes with very many stops do not fit in any unit."""
        loads = max(weights.loads for fleet in self._fleets() for weights in fleet.values())
        return loads * self._network.size > 2 * _MOST_STATES
