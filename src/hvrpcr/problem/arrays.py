"""An instance as solvers see it: numbered nodes and types, and loads in whole units."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.distances import Floats, Ints, Metric
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LOAD_TOLERANCE
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.rules import Rules

# Demands that are not short decimals are counted in units of the total demand divided by this.
_FINEST = 2**52
# Covers the checker's floating-point error, so that no window here is narrower than the checker's.
_FLOAT_SLACK = Fraction(1, 2**50)


class Tour(NamedTuple):
    """A route by numbers: the type's index, and the customers' nodes."""

    type: int
    stops: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Arrays:
    """`demand` is by node, without further depots; `low`, `high`, `fixed`, `rate` and `count` are by type.

    Every route that the checker accepts has a load within [low, high]. The converse can fail only for
    a load within rounding error of the tolerance's edge.

    `rules` is None for the paper's problem. With it, `max_stops` is the largest of any type, and `metric` and
    `distance` also cover the further depots; `distance_for` is what one type drives.
    """

    metric: Metric
    demand: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats
    count: Ints
    max_stops: int
    units_per_load: float
    rules: Rules | None = None

    @classmethod
    def of(cls, instance: Instance, *, inward: bool = False) -> "Arrays":
        """With `inward`, limits err the other way: every route within them passes, but they support no bound."""
        size = len(instance.customers)
        types = instance.vehicle_types
        limits = list(map(instance.limits, types))
        max_stops = int(min(max(own.max_stops for own in limits), size))
        demand, scale, exact = _whole_demands(np.array([node.demand for node in instance.nodes[: size + 1]]))
        rounding_error = 0 if exact else max_stops
        beyond_any_load = max(int(demand.sum()) + 1, 10**7)  # keeps a vast capacity within 64 bits
        low, high = [], []
        for vehicle_type, own in zip(types, limits, strict=True):
            capacity = Fraction(vehicle_type.capacity) * scale
            error = capacity * _FLOAT_SLACK + rounding_error
            tolerance = capacity * Fraction(LOAD_TOLERANCE) + (-error if inward else error)
            least = math.ceil(capacity * Fraction(own.min_load_rate) - tolerance)
            most = math.floor(capacity * Fraction(own.max_load_rate) + tolerance)
            low.append(min(max(least, 0), beyond_any_load))
            high.append(min(most, beyond_any_load))
        return cls(
            instance.metric,
            demand,
            np.array(low, dtype=np.int64),
            np.array(high, dtype=np.int64),
            np.array([vehicle_type.fixed_cost for vehicle_type in types]),
            np.array([vehicle_type.variable_cost for vehicle_type in types]),
            np.array(
                [
                    size if vehicle_type.count is None else min(vehicle_type.count, size)
                    for vehicle_type in types
                ]
            ),
            max_stops,
            float(scale),
            Rules.of(instance, inward) if instance.further_rules else None,
        )

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.demand) - 1

    @property
    def usable(self) -> Ints:
        """The types that have a vehicle and a load window within reach."""
        return np.flatnonzero((self.count > 0) & (self.low <= self.heaviest))

    @property
    def heaviest(self) -> Ints:
        """`high`, lowered to what S customers can weigh."""
        return np.minimum(self.high, int(np.sort(self.demand)[::-1][: self.max_stops].sum()))

    @cached_property
    def distance(self) -> Floats:
        return self.metric.matrix()

    @property
    def min_count(self) -> Ints:
        return self.rules.min_count if self.rules else np.zeros_like(self.count)

    def distance_for(self, vehicle_type: int) -> Floats:
        """[node, node] with the type's own depot as node 0. Infinite where there is no road."""
        return self.rules.as_seen_by(vehicle_type, self.distance, self.size) if self.rules else self.distance

    def travel_time_for(self, vehicle_type: int) -> Floats:
        """Like `distance_for`, where `rules.timing` is set. Service is not included."""
        assert self.rules and self.rules.timing
        timing = self.rules.timing
        base = self.distance if timing.durations is None else timing.durations
        return self.rules.as_seen_by(vehicle_type, base, self.size) / float(timing.speed[vehicle_type])

    def most_stops(self, vehicle_type: int) -> int:
        """The most customers that one vehicle can serve, by S and by weight."""
        lightest_first = np.cumsum(np.sort(self.demand[1:]))
        limit = int(self.rules.max_stops[vehicle_type]) if self.rules else self.max_stops
        return min(limit, int(np.searchsorted(lightest_first, self.high[vehicle_type], side="right")))

    def coarsened(self, most_units: int) -> "Arrays":
        """A relaxation in which no load exceeds about `most_units`."""
        unit = -(-int(self.heaviest.max()) // most_units)
        if unit <= 1:
            return self
        most_stops = np.array([self.most_stops(vehicle_type) for vehicle_type in range(len(self.high))])
        return replace(
            self,
            demand=np.minimum(self.demand // unit, most_units + 1),
            low=np.clip(self.low // unit - most_stops, 0, most_units + 1),
            high=self.heaviest // unit,
            units_per_load=self.units_per_load / unit,
        )

    def load(self, stops: Sequence[int]) -> int:
        return int(self.demand[list(stops)].sum())

    def path(self, tour: Tour) -> list[int]:
        """The nodes that the tour passes, from its depot on."""
        return self.rules.path(*tour) if self.rules else [0, *tour.stops, 0]

    def legs(self, tour: Tour) -> Floats:
        path = self.path(tour)
        return self.metric.between(path[:-1], path[1:])

    def cost(self, tours: Iterable[Tour]) -> float:
        """Infinite if a tour takes a road that is missing."""
        tours = list(tours)
        paths = list(map(self.path, tours))
        legs = self.metric.between(
            [node for path in paths for node in path[:-1]], [node for path in paths for node in path[1:]]
        )
        if np.isinf(legs).any():
            return math.inf
        types = np.array([tour.type for tour in tours], dtype=np.int64)
        rates = np.repeat(self.rate[types], [len(path) - 1 for path in paths] or 0)
        return math.fsum((*self.fixed[types].tolist(), *(rates * legs).tolist()))

    @property
    def has_windows(self) -> bool:
        timing = self.rules.timing if self.rules else None
        return bool(timing and (timing.earliest.any() or np.isfinite(timing.latest).any()))

    def fits(self, tour: Tour) -> bool:
        """Whether the tour keeps every rule on a single route."""
        if not self.low[tour.type] <= self.load(tour.stops) <= self.high[tour.type]:
            return False
        return self.rules.allows(*tour, self.legs(tour)) if self.rules else len(tour.stops) <= self.max_stops

    def allows(self, tours: Sequence[Tour]) -> bool:
        """Whether the tours make a complete plan within every limit."""
        used = np.bincount([tour.type for tour in tours], minlength=len(self.count)) if tours else 0
        visits = sorted(stop for tour in tours for stop in tour.stops)
        complete = visits == list(range(1, self.size + 1))
        within_counts = np.all((self.min_count <= used) & (used <= self.count))
        return complete and bool(within_counts) and all(map(self.fits, tours))


def _whole_demands(demand: Floats) -> tuple[Ints, Fraction, bool]:
    """Demands as integers, the units per unit of load, and whether nothing was rounded."""
    total = float(demand.sum())
    for decimals in range(10):
        scale = 10**decimals
        whole = np.rint(demand * scale)
        if total * scale < _FINEST and np.array_equal(whole / scale, demand):
            return whole.astype(np.int64), Fraction(scale), True
    power = math.floor(math.log2(_FINEST) - math.log2(max(total, 1e-200)))
    return np.rint(np.ldexp(demand, power)).astype(np.int64), Fraction(2) ** power, False


def to_plan(instance: Instance, tours: Iterable[Tour]) -> Plan:
    nodes, types = instance.nodes, instance.vehicle_types
    return Plan(
        [Route(types[vehicle_type].name, [nodes[stop].id for stop in stops]) for vehicle_type, stops in tours]
    )


def to_tours(instance: Instance, plan: Plan) -> list[Tour]:
    """The plan by numbers. All its ids and types must be the instance's."""
    types: dict[str | None, int] = {
        vehicle_type.name: index for index, vehicle_type in enumerate(instance.vehicle_types)
    }
    return [
        Tour(types[route.vehicle_type], tuple(instance.node_index[stop] for stop in route.customers))
        for route in plan.routes
        if route.customers
    ]
