"""What it costs to drive each stretch of a fixed order of customers as one route, on each type."""

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.rules import Rules, Timing

Flags = NDArray[np.bool_]


class Stretches:
    """A stretch is given by its first position in `nodes` and its number of stops. The last axis is by `types`."""

    def __init__(self, arrays: Arrays, nodes: Ints, types: Ints) -> None:
        self._arrays, self._nodes, self._types = arrays, nodes, types
        rules, metric = arrays.rules, arrays.metric
        self._homes = rules.home[types] if rules else np.zeros(1, np.int64)
        self._returns = rules.returns[types] if rules else np.ones(1, bool)
        self._out = metric.between(self._homes, nodes[:, None])
        self._back = np.where(self._returns, metric.between(nodes[:, None], self._homes), 0)
        legs = metric.between(nodes[:-1], nodes[1:])
        self._legs = _finite(legs)
        self._along, self._gaps = _running_sum(self._legs), _running_sum(np.isinf(legs))
        self.carried = _running_sum(arrays.demand[nodes])

    def costs(self, first: Ints, stops: Ints) -> Floats:
        """Infinite outside the type's load window, beyond its distance, or where a road is missing."""
        arrays, types, last = self._arrays, self._types, self._last(first, stops)
        length = self._out[first] + (self._along[last] - self._along[first])[..., None] + self._back[last]
        load = (self.carried[last + 1] - self.carried[first])[..., None]
        fits = (arrays.low[types] <= load) & (load <= arrays.high[types])
        if arrays.rules:
            fits &= (self._gaps[last] == self._gaps[first])[..., None] & np.isfinite(length)
            fits &= length <= arrays.rules.max_distance[types]
            length = _finite(length)
        return np.where(fits, arrays.fixed[types] + arrays.rate[types] * length, np.inf)

    def possible_costs(self, first: Ints, longest: int) -> Floats:
        """[first, stops - 1, type] for a column of first positions; infinite where any rule is broken."""
        stops = np.arange(1, longest + 1)
        costs, last = self.costs(first, stops), self._last(first, stops)
        if rules := self._arrays.rules:
            costs[~self._may_serve(rules, self._nodes[last], stops[:, None])] = np.inf
            if rules.timing:
                costs[~self._timely(rules.timing, last)] = np.inf
        return costs

    def _last(self, first: Ints, stops: Ints) -> Ints:
        last: Ints = np.minimum(first + stops, len(self._nodes)) - 1
        return last

    def _may_serve(self, rules: Rules, visits: Ints, stops: Ints) -> Flags:
        types = self._types
        fits: Flags = np.logical_and.accumulate(rules.allowed.T[visits][..., types], axis=1)
        fits &= (rules.min_stops[types] <= stops) & (stops <= rules.max_stops[types])
        for loads, capacities in zip(rules.loads, rules.capacities, strict=True):
            fits &= loads[visits].cumsum(axis=1)[..., None] <= capacities[types]
        return fits

    def _timely(self, timing: Timing, positions: Ints) -> Flags:
        """Each window, less the time that it takes to get there without waiting, is a window for the departure."""
        types, visits = self._types, self._nodes[positions]
        if timing.durations is None:
            out, back = self._out[positions[:, :1]], self._back[positions]
            legs = self._legs[positions[:, 1:] - 1]
        else:
            out = timing.durations[self._homes, visits[:, :1, None]]
            back = np.where(self._returns, timing.durations[visits[..., None], self._homes], 0)
            legs = timing.durations[visits[:, :-1], visits[:, 1:]]
        driven = _finite(out) + np.pad(_finite(legs), ((0, 0), (1, 0))).cumsum(axis=1)[..., None]
        served = timing.service[visits].cumsum(axis=1)
        reached = driven / timing.speed[types] + np.pad(served[:, :-1], ((0, 0), (1, 0)))[..., None]
        ended = (driven + _finite(back)) / timing.speed[types] + served[..., None]
        opens, closes = timing.earliest[visits, None] - reached, timing.latest[visits, None] - reached
        unhurried = np.maximum(np.maximum.accumulate(opens, axis=1), timing.leave_from[types])
        latest = np.minimum(np.minimum.accumulate(closes, axis=1), timing.leave_by[types])
        fits: Flags = np.logical_and.accumulate(unhurried <= closes, axis=1)
        fits &= (timing.leave_from[types] <= latest) & (unhurried + ended <= timing.end_by[types])
        fits &= ended + np.maximum(unhurried - latest, 0) <= timing.max_duration[types]
        return fits


def _running_sum(values: Floats | Ints | Flags) -> NDArray[np.float64 | np.int64]:
    return np.append(0, np.cumsum(values))


def _finite(values: Floats) -> Floats:
    """A stretch with a missing road is ruled out elsewhere."""
    return np.where(np.isinf(values), 0.0, values)
