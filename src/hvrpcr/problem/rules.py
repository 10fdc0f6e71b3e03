"""The rules beyond the paper as solvers see them: three mechanisms.

1. Sums with a window for each type: further measures of load, and stops.
2. A graph for each type: its depot, whether it returns, whom it may serve, and missing roads.
3. Resources along the path: distance, and time.

Limits here include the checker's tolerance and a hair more, so compare with a plain <=. Every route that the
checker accepts keeps them. No limit is infinity.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LIMIT_TOLERANCE, time_allowance

# The hair covers the rounding error of sums taken in another order.
_HAIR = 1e-13
WIDENING = 1 + LIMIT_TOLERANCE + _HAIR


@dataclass(frozen=True, eq=False)
class Timing:
    """A vehicle leaves between `leave_from` and `leave_by`, and ends by `end_by` and within `max_duration`.

    It ends on its return, or after its last service if it does not return.
    """

    service: Floats  # [node]; the depots have no service and no window, as those are the types'
    earliest: Floats  # [node]
    latest: Floats  # [node]
    durations: Floats | None  # [node, node]; travel time is this, or else the distance, over the speed
    speed: Floats  # [type]
    leave_from: Floats  # [type]
    leave_by: Floats  # [type]
    end_by: Floats  # [type]
    max_duration: Floats  # [type]

    @classmethod
    def of(cls, instance: Instance, inward: bool = False) -> "Timing | None":
        """None where time cannot rule out a route."""
        widened = partial(_widened, inward)
        due = partial(_widened_deadlines, inward, instance.time_origin)
        types, customers = instance.vehicle_types, instance.customers
        homes = list(map(instance.depot_of, types))
        closing, shift_end = (
            due([home.latest for home in homes]),
            due([vehicle_type.latest for vehicle_type in types]),
        )
        padding = (1, len(instance.depots))
        # A solver's duration is a difference of clock readings, which are coarse if they count seconds since 1970.
        last_opening = max(
            holder.earliest or 0.0 for holders in (instance.nodes, types) for holder in holders
        )
        clock_error = 0.0 if inward else _HAIR * last_opening
        timing = cls(
            np.array([node.service_time for node in instance.nodes], dtype=np.float64),
            np.pad(np.array([customer.earliest or 0.0 for customer in customers]), padding),
            np.pad(due([customer.latest for customer in customers]), padding, constant_values=np.inf),
            instance.durations,
            np.array([vehicle_type.speed for vehicle_type in types]),
            np.maximum(
                [vehicle_type.earliest or 0.0 for vehicle_type in types],
                [home.earliest or 0.0 for home in homes],
            ),
            np.minimum(closing, shift_end),
            np.where(
                [vehicle_type.returns for vehicle_type in types], np.minimum(closing, shift_end), shift_end
            ),
            widened([instance.limits(vehicle_type).max_duration for vehicle_type in types]) + clock_error,
        )
        deadlines = (timing.latest, timing.leave_by, timing.end_by, timing.max_duration)
        return timing if any(np.isfinite(limits).any() for limits in deadlines) else None

    def allows(self, vehicle_type: int, stops: Sequence[int], travel: Sequence[float]) -> bool:
        """`travel` has the time to each stop, and then to the route's end."""
        now = float(self.leave_from[vehicle_type])
        slack, waited, nodes = self.leave_by[vehicle_type] - now, 0.0, list(stops)
        visits = (values[nodes].tolist() for values in (self.earliest, self.latest, self.service))
        for leg, earliest, latest, service in zip(travel, *visits, strict=False):
            waited, now = waited + max(earliest - (now + leg), 0.0), max(now + leg, earliest)
            if now > latest:
                return False
            slack, now = min(slack, latest - now + waited), now + service
        now += travel[-1]
        duration = now - self.leave_from[vehicle_type] - min(slack, waited)
        return bool(
            slack >= 0 and now <= self.end_by[vehicle_type] and duration <= self.max_duration[vehicle_type]
        )


@dataclass(frozen=True, eq=False)
class Rules:
    """Nodes are the instance's, further depots included."""

    measures: tuple[str, ...]
    loads: Floats  # [measure, node]
    capacities: Floats  # [measure, type]
    min_stops: Ints  # [type] at least 1
    max_stops: Ints  # [type] at most the number of customers
    min_count: Ints  # [type]
    home: Ints  # [type] the node of its depot
    returns: NDArray[np.bool_]  # [type]
    allowed: NDArray[np.bool_]  # [type, node]; true for the depots
    max_distance: Floats  # [type]
    timing: Timing | None

    @classmethod
    def of(cls, instance: Instance, inward: bool = False) -> "Rules":
        widened = partial(_widened, inward)
        types, measures, size = instance.vehicle_types, instance.measures, len(instance.customers)
        limits = list(map(instance.limits, types))
        index = {vehicle_type.name: number for number, vehicle_type in enumerate(types)}
        allowed = np.ones((len(types), len(instance.nodes)), dtype=bool)
        for node, customer in enumerate(instance.customers, 1):
            if customer.vehicle_types is not None:
                allowed[:, node] = False
                allowed[[index[name] for name in customer.vehicle_types], node] = True
        loads = [[node.loads.get(name, 0.0) for node in instance.nodes] for name in measures]
        capacities = [
            widened([vehicle_type.capacities.get(name) for vehicle_type in types]) for name in measures
        ]
        return cls(
            measures,
            np.array(loads, dtype=np.float64).reshape(len(measures), len(instance.nodes)),
            np.array(capacities, dtype=np.float64).reshape(len(measures), len(types)),
            np.array([max(own.min_stops, 1) for own in limits], dtype=np.int64),
            np.array([min(own.max_stops, size) for own in limits], dtype=np.int64),
            np.array([vehicle_type.min_count for vehicle_type in types], dtype=np.int64),
            np.array(
                [instance.node_index[instance.depot_of(vehicle_type).id] for vehicle_type in types],
                dtype=np.int64,
            ),
            np.array([vehicle_type.returns for vehicle_type in types]),
            allowed,
            widened([own.max_distance for own in limits]),
            Timing.of(instance, inward),
        )

    def path(self, vehicle_type: int, stops: Sequence[int]) -> list[int]:
        """The nodes that a route passes, from its depot on."""
        home = int(self.home[vehicle_type])
        return [home, *stops, home] if self.returns[vehicle_type] else [home, *stops]

    def as_seen_by(self, vehicle_type: int, matrix: Floats, customers: int) -> Floats:
        """A copy of a matrix over all nodes, with the type's depot as node 0 and a free way back if it is open."""
        nodes = np.append(self.home[vehicle_type], np.arange(1, customers + 1))
        seen: Floats = matrix[np.ix_(nodes, nodes)]
        if not self.returns[vehicle_type]:
            seen[:, 0] = 0
        return seen

    def allows(self, vehicle_type: int, stops: Sequence[int], legs: Floats) -> bool:
        """`legs` are the distances along its `path`."""
        nodes, length = list(stops), float(legs.sum())
        return bool(
            self.min_stops[vehicle_type] <= len(nodes) <= self.max_stops[vehicle_type]
            and np.all(self.loads[:, nodes].sum(axis=1) <= self.capacities[:, vehicle_type])
            and self.allowed[vehicle_type, nodes].all()
            and length < np.inf
            and length <= self.max_distance[vehicle_type]
            and self._is_timely(vehicle_type, nodes, legs)
        )

    def _is_timely(self, vehicle_type: int, stops: list[int], legs: Floats) -> bool:
        if (timing := self.timing) is None:
            return True
        path = self.path(vehicle_type, stops)
        travel = (legs if timing.durations is None else timing.durations[path[:-1], path[1:]]) / timing.speed[
            vehicle_type
        ]
        return timing.allows(vehicle_type, stops, travel.tolist() + [0.0] * (not self.returns[vehicle_type]))


def _widened(inward: bool, limits: Sequence[float | None]) -> Floats:
    factor = 1 + LIMIT_TOLERANCE / 2 if inward else WIDENING
    return np.array([np.inf if limit is None else limit for limit in limits], dtype=np.float64) * factor


def _widened_deadlines(inward: bool, origin: float, limits: Sequence[float | None]) -> Floats:
    deadlines = np.array([np.inf if limit is None else limit for limit in limits], dtype=np.float64)
    allowance = np.where(deadlines > 0, time_allowance(deadlines, origin), 0.0)
    return np.asarray(deadlines + allowance / 2 if inward else deadlines * (1 + _HAIR) + allowance)
