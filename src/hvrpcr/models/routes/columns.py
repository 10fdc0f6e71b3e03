"""Routes as columns of the set-partitioning model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.rules import Timing

Stops = NDArray[np.int16]


@dataclass(frozen=True)
class Columns:
    """`stops` has a row per route, padded with at least one 0."""

    stops: Stops
    type: Ints
    cost: Floats

    @classmethod
    def priced(cls, arrays: Arrays, stops: Stops, vehicle_type: Ints | int) -> "Columns":
        types = np.full(len(stops), vehicle_type, dtype=np.int64)
        width = int(stops.any(axis=0).sum()) + 1
        stops = np.ascontiguousarray(stops[:, :width])
        length = sum(_legs(arrays, arrays.distance, stops, types), np.zeros(len(stops)))
        missing = np.isinf(length)  # even at a rate of 0, a missing road is not free
        cost = arrays.fixed[types] + arrays.rate[types] * np.where(missing, 0, length)
        return cls(stops, types, np.where(missing, np.inf, cost))

    @classmethod
    def of(cls, arrays: Arrays, tours: Sequence[Tour]) -> "Columns":
        stops = np.zeros((len(tours), max((len(tour.stops) for tour in tours), default=0) + 1), np.int16)
        for row, tour in zip(stops, tours, strict=True):
            row[: len(tour.stops)] = tour.stops
        return cls.priced(arrays, stops, np.array([tour.type for tour in tours], dtype=np.int64))

    @classmethod
    def joined(cls, parts: Sequence["Columns"]) -> "Columns":
        stops = np.zeros((sum(map(len, parts)), max(part.stops.shape[1] for part in parts)), np.int16)
        first = 0
        for part in parts:
            stops[first : first + len(part), : part.stops.shape[1]] = part.stops
            first += len(part)
        return cls(
            stops,
            np.concatenate([part.type for part in parts]),
            np.concatenate([part.cost for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.type)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Columns":
        return Columns(self.stops[chosen], self.type[chosen], self.cost[chosen])

    def tours(self) -> list[Tour]:
        rows = zip(self.type.tolist(), self.stops.tolist(), strict=True)
        return [Tour(vehicle_type, tuple(stops[: stops.index(0)])) for vehicle_type, stops in rows]

    def keys(self) -> list[tuple[int, bytes]]:
        """Equal for equal routes, whatever their padding."""
        return [
            (vehicle_type, row.tobytes().rstrip(b"\0"))
            for vehicle_type, row in zip(self.type.tolist(), self.stops, strict=True)
        ]

    def total(self, per_node: NDArray[Any]) -> NDArray[Any]:
        """Each route's sum over its customers. The depot's entry must be 0."""
        return sum((per_node[place] for place in self.stops.T), np.zeros(len(self), per_node.dtype))

    def arcs(self) -> tuple[Stops, Stops]:
        """The tail and head of each arc, shaped like `stops`. Padding reads as an arc from 0 to 0."""
        return np.roll(self.stops, 1, axis=1), self.stops

    def fit(self, arrays: Arrays) -> NDArray[np.bool_]:
        """`Arrays.fits` for all routes at once."""
        load, count = self.total(arrays.demand), np.count_nonzero(self.stops, axis=1)
        fit: NDArray[np.bool_] = (arrays.low[self.type] <= load) & (load <= arrays.high[self.type])
        if (rules := arrays.rules) is None:
            fit &= count <= arrays.max_stops
            return fit
        fit &= (rules.min_stops[self.type] <= count) & (count <= rules.max_stops[self.type])
        for loads, capacities in zip(rules.loads, rules.capacities, strict=True):
            fit &= self.total(loads) <= capacities[self.type]
        fit &= rules.allowed[self.type[:, None], self.stops].all(axis=1) & np.isfinite(self.cost)
        fit &= sum(_legs(arrays, arrays.distance, self.stops, self.type)) <= rules.max_distance[self.type]
        if rules.timing:
            fit[fit] = self[fit]._timely(arrays, rules.timing)
        return fit

    def _timely(self, arrays: Arrays, timing: Timing) -> NDArray[np.bool_]:
        """Leave as early as allowed, and see how much of the waiting a later start would save."""
        vehicle_type, start = self.type, timing.leave_from[self.type]
        now, waited, slack = start, np.zeros(len(self)), timing.leave_by[vehicle_type] - start
        timely: NDArray[np.bool_] = slack >= 0
        base = arrays.distance if timing.durations is None else timing.durations
        with np.errstate(invalid="ignore"):  # a leg that takes for ever gives NaN, which is not timely
            for stop, leg in zip(self.stops.T, _legs(arrays, base, self.stops, vehicle_type), strict=True):
                arrival = now + leg / timing.speed[vehicle_type]
                now = np.maximum(arrival, timing.earliest[stop])
                timely &= now <= timing.latest[stop]
                waited = waited + (now - arrival)
                slack = np.minimum(slack, timing.latest[stop] - now + waited)
                now = now + timing.service[stop]
            duration = now - start - np.minimum(slack, waited)
            timely &= (now <= timing.end_by[vehicle_type]) & (duration <= timing.max_duration[vehicle_type])
        return timely

    def worth_keeping(self, arrays: Arrays, *, certified: bool = False) -> "Columns":
        """The routes within their load window that no unlimited type can drive for strictly less.

        A type with a least number of vehicles may need its dearer routes. So does a `certified` proof, as the
        verifier has no step that compares types.
        """
        load = self.total(arrays.demand)
        keep = (arrays.low[self.type] <= load) & (load <= arrays.high[self.type])
        optional = (arrays.min_count[self.type] == 0) & (not certified)
        for other in np.flatnonzero(arrays.count >= arrays.size).tolist():
            holds = (arrays.low[other] <= load) & (load <= arrays.high[other])
            rivalled = np.flatnonzero(keep & optional & holds & (self.type != other))
            rival = Columns.priced(arrays, self.stops[rivalled], other)
            cheaper = rival.cost < self.cost[rivalled] * (1 - 1e-9)
            keep[rivalled[cheaper][rival[cheaper].fit(arrays)]] = False
        return self[keep]


def reversed_routes(routes: Stops) -> Stops:
    mirror = (routes > 0).sum(axis=1, keepdims=True) - 1 - np.arange(routes.shape[1])
    return np.take_along_axis(routes, mirror, axis=1)  # negative places wrap round to the padding


def _legs(arrays: Arrays, matrix: Floats, stops: Stops, types: Ints) -> Iterator[Floats]:
    """For each place in turn, the entry for the arc into it; 0 past a route's end."""
    rules, previous = arrays.rules, np.zeros(len(stops), dtype=np.int16)
    home, returns = (rules.home[types], rules.returns[types]) if rules else (previous, np.True_)
    for stop in stops.T:
        if rules:
            leg = matrix[np.where(previous, previous, home), np.where(stop, stop, home)]
            yield np.where((stop > 0) | ((previous > 0) & returns), leg, 0.0)
        else:
            yield matrix[previous, stop]
        previous = stop
