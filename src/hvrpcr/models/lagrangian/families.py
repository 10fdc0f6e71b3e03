"""Relaxes each vehicle type to a window on one sum of whole weights, and groups the types that share paths.

The sum is of the type's scarcest resource: load, stops or a further measure. Its other limits are left out,
but for one that may be kept as a clock.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.lagrangian.clocks import Clock, tightest_clock
from hvrpcr.models.lagrangian.network import Network
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.evidence import DEMAND, STOPS, further_measure

_SLACK = 1e-9  # on a window's ends; far above the rounding error of scaling


class Resource(NamedTuple):
    name: str
    use: Floats  # [customer]
    least: float  # on one route
    most: float


class Weights(NamedTuple):
    """A customer that the family cannot serve weighs more than any window holds."""

    weight: Ints  # [customer] at least 1, unless there is a clock
    lowest: Ints  # [type of the family]
    highest: Ints
    scale: float  # about a weight over the use that it stands for
    step: float = 0.0  # of the clock, if there is one
    parts: int = 1  # into which pricing divides that step

    @property
    def loads(self) -> int:
        """How many loads a path can have, with 0."""
        return int(self.highest.max()) + 1

    @property
    def takes(self) -> NDArray[np.bool_]:
        """[type of the family, load] whether a route may end with that load."""
        load = np.arange(self.loads)
        return (self.lowest[:, None] <= load) & (load <= self.highest[:, None])


@dataclass(frozen=True, eq=False)
class Family:
    """Types that differ only in their fixed costs, counts and windows, so that one recursion serves them all."""

    types: Ints
    rate: float
    outward: Floats  # [customer] the cost of the arc from the depot
    homeward: Floats
    serves: NDArray[np.bool_]  # [customer]
    measure: str
    use: Floats  # [customer]
    least: Floats  # [type of the family]
    most: Floats
    most_stops: Ints
    clock: Clock | None

    @property
    def stops(self) -> float:
        """How many mean customers fill the largest vehicle."""
        return float(self.most.max() / self.use[self.serves].mean()) if self.most.any() else 1.0

    @property
    def usual_stops(self) -> float:
        """About how many customers a full route has."""
        if not self.clock:
            return self.stops
        opens, closes = self.clock.usual_window
        day = np.quantile(closes, 0.9) - np.quantile(opens, 0.1)
        return min(self.stops, 1 + float(day) / self.clock.usual_step / 2)

    @property
    def weightless(self) -> Weights:
        """For a family whose clock alone limits the routes."""
        nothing = np.zeros(len(self.types), np.int64)
        return Weights((~self.serves).astype(np.int64), nothing, nothing, 0.0)

    def relaxed(self, fineness: float) -> Weights:
        """Weights that every route keeps within its type's window. The mean customer weighs about `fineness`."""
        scale = self._scale(fineness)
        exact = self.use[self.serves] * scale
        weight = np.maximum(np.floor(exact * (1 + _SLACK / 100)), 1)
        # Rounding moves a route's weight by at most the largest errors of as many customers as it can have.
        gained, lost = (
            _largest_sums(error)[np.minimum(self.most_stops, len(error))]
            for error in (weight - exact, exact - weight)
        )
        highest = np.floor((self.most * scale + gained) * (1 + _SLACK))
        return self._weights(
            weight, np.ceil(self.least * scale * (1 - _SLACK) - lost - _SLACK), highest, scale
        )

    def rounded(self, fineness: float) -> Weights:
        """Weights that are right on average, but may rule out a true route."""
        scale = self._scale(fineness)
        exact = self.use[self.serves] * scale
        weight = np.maximum(np.rint(exact), 1)
        stretch = scale * weight.sum() / exact.sum() if exact.any() else weight.sum()
        highest = np.maximum(np.rint(self.most * stretch), 1)
        return self._weights(np.minimum(weight, highest.max()), np.rint(self.least * stretch), highest, scale)

    def _scale(self, fineness: float) -> float:
        """No finer than it takes to make the weights exact."""
        use = self.use[self.serves]
        scale = fineness / float(use.mean()) if use.any() else 1.0
        if use.any() and np.array_equal(use, np.rint(use)) and use.max() < 2**53:
            divisor = int(np.gcd.reduce(use.astype(np.int64)))
            if scale * divisor >= 1:
                # A customer that uses nothing still weighs 1, which matters less in a finer unit.
                return (1 if use.all() else math.floor(scale * divisor)) / divisor
        return scale

    def _weights(self, served: Floats, lowest: Floats, highest: Floats, scale: float) -> Weights:
        weight = np.full(len(self.use), highest.max() + 1)
        weight[self.serves] = served
        return Weights(
            weight.astype(np.int64), np.maximum(lowest, 1).astype(np.int64), highest.astype(np.int64), scale
        )


def families(network: Network, *, timed: bool = False) -> list[Family]:
    arrays, nodes, rules = network.arrays, network.nodes, network.arrays.rules
    alike: dict[tuple[float, int, bool, str, bytes, Clock | None], list[tuple[int, Resource]]] = {}
    for vehicle_type in arrays.usable.tolist():
        resources = list(_resources(arrays, nodes, vehicle_type))
        scarcest = max(resources, key=_vehicles_filled)
        serves = rules.allowed[vehicle_type, nodes] if rules else np.ones(len(nodes), dtype=bool)
        for resource in resources:
            if resource is not scarcest:
                serves = serves & (resource.use <= resource.most)
        if (serves & (scarcest.use <= scarcest.most)).any():
            home, returns = (
                (int(rules.home[vehicle_type]), bool(rules.returns[vehicle_type])) if rules else (0, True)
            )
            clock = tightest_clock(network, vehicle_type) if timed else None
            key = (float(arrays.rate[vehicle_type]), home, returns, scarcest.name, serves.tobytes(), clock)
            alike.setdefault(key, []).append((vehicle_type, scarcest))
    result = []
    for (rate, home, returns, measure, mask, clock), members in alike.items():
        types, use = np.array([vehicle_type for vehicle_type, _ in members]), members[0][1].use
        least, most = np.array([(resource.least, resource.most) for _, resource in members]).T
        serves = np.frombuffer(mask, dtype=bool) & (use <= most.max())
        outward = driving_cost(rate, arrays.metric.between(home, nodes))
        homeward = driving_cost(rate, arrays.metric.between(nodes, home)) if returns else np.zeros(len(nodes))
        most, most_stops = np.minimum(most, use[serves].sum()), np.array(list(map(arrays.most_stops, types)))
        result.append(
            Family(types, rate, outward, homeward, serves, measure, use, least, most, most_stops, clock)
        )
    return result


def driving_cost(rate: float, distance: Floats) -> Floats:
    """A missing road stays infinite, even at a rate of 0."""
    return np.multiply(rate, distance, out=distance.copy(), where=np.isfinite(distance))


def _resources(arrays: Arrays, nodes: Ints, vehicle_type: int) -> Iterator[Resource]:
    demand, rules = arrays.demand[nodes].astype(np.float64), arrays.rules
    yield Resource(DEMAND, demand, float(arrays.low[vehicle_type]), float(arrays.heaviest[vehicle_type]))
    fewest = int(np.searchsorted(_largest_sums(demand), arrays.low[vehicle_type]))
    fewest = max(fewest, int(rules.min_stops[vehicle_type]) if rules else 1)
    yield Resource(STOPS, np.ones(len(nodes)), fewest, arrays.most_stops(vehicle_type))
    if rules:
        for name, loads, capacity in zip(
            rules.measures, rules.loads, rules.capacities[:, vehicle_type], strict=True
        ):
            yield Resource(further_measure(name), loads[nodes], 0, float(capacity))


def _vehicles_filled(resource: Resource) -> float:
    """By all the customers, if this were the only limit."""
    return float(resource.use.sum()) / resource.most if resource.most > 0 else 0.0


def _largest_sums(values: Floats) -> Floats:
    """[count] the most that up to so many of the values can add up to."""
    return np.append(0, np.cumsum(np.sort(np.maximum(values, 0))[::-1]))
