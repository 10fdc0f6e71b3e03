"""Every limit on a route of one type, as a resource that arcs use up.

A path's amount after an arc is max(amount + use, least[head]). A forward path, an arc and a backward path make
a route if their amounts add up to at most the limit. So of two paths, the one with less is never worse.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem import evidence
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.rules import WIDENING, Timing

LOAD, SHORTFALL, STOPS, CLOCK = "load", "shortfall", "stops", "clock"
EXACT_LOAD, EXACT_SHORTFALL = "exact load", "exact shortfall"
DURATION, DEPARTURE = "duration", "departure"

# Under a minimum load only labels of equal load can be compared, so very fine loads are made coarser.
_MOST_UNITS_WITH_MINIMUM = 1000


class Resource(NamedTuple):
    name: str
    use: Floats  # [tail, head]
    least: Floats  # [direction, node]; the depot's is what a path starts with
    limit: float
    parts: Floats | None = None  # [node] what each customer adds, where that is all that counts
    is_shortfall: bool = False  # it falls along a path, and the limit asks that it fall far enough
    measure: str = ""  # that `parts` are of
    unit: int = 1  # of `parts`, in the solver's units of that measure

    @property
    def span(self) -> float:
        return float(self.limit - self.least[:, 0].sum())

    @property
    def symmetric(self) -> bool:
        return np.array_equal(self.use, self.use.T) and np.array_equal(*self.least)


def resources_of(arrays: Arrays, vehicle_type: int) -> list[Resource]:
    """Only limits that some route could break, and always the stops."""
    rules, nodes = arrays.rules, arrays.size + 1
    served = np.append(False, servable(arrays, vehicle_type)[1:])
    found = _loads(arrays, vehicle_type, np.where(served, arrays.demand, 0))
    ones = np.append(0.0, np.ones(arrays.size))
    found.append(_sum(STOPS, evidence.STOPS, ones, min(arrays.most_stops(vehicle_type), served.sum())))
    if rules is None:
        return found
    if rules.min_stops[vehicle_type] > 1:
        found.append(_shortfall("stops lacking", evidence.STOPS, ones, rules.min_stops[vehicle_type]))
    for name, loads, capacities in zip(rules.measures, rules.loads[:, :nodes], rules.capacities, strict=True):
        if loads[served].sum() > capacities[vehicle_type]:
            measure = evidence.further_measure(name)
            found.append(_sum(measure, measure, loads, capacities[vehicle_type]))
    if math.isfinite(limit := rules.max_distance[vehicle_type]):
        found.append(Resource("distance", arrays.distance_for(vehicle_type), np.zeros((2, nodes)), limit))
    return found + (
        _times(rules.timing, vehicle_type, arrays.travel_time_for(vehicle_type)) if rules.timing else []
    )


def servable(arrays: Arrays, vehicle_type: int) -> NDArray[np.bool_]:
    """[node] whom the type may serve and can carry."""
    light: NDArray[np.bool_] = arrays.demand <= arrays.high[vehicle_type]
    return light & arrays.rules.allowed[vehicle_type, : arrays.size + 1] if arrays.rules else light


def _sum(name: str, measure: str, per_node: Floats | Ints, limit: float, unit: int = 1) -> Resource:
    """Half of a customer's part is used on the way in and half on the way out, so both directions are alike."""
    half = per_node / 2
    return Resource(
        name, half[:, None] + half, np.stack([half, half]), float(limit), 2 * half, False, measure, unit
    )


def _shortfall(name: str, measure: str, per_node: Floats | Ints, minimum: float, unit: int = 1) -> Resource:
    """The negated sum, which stops falling once the minimum is reached."""
    half = per_node / 2
    least = np.append(0.0, -np.maximum(minimum - half, half)[1:])
    return Resource(
        name,
        -(half[:, None] + half),
        np.stack([least, least]),
        -float(minimum),
        2 * half,
        True,
        measure,
        unit,
    )


def _loads(arrays: Arrays, vehicle_type: int, demand: Ints) -> list[Resource]:
    stops, low = arrays.most_stops(vehicle_type), int(arrays.low[vehicle_type])
    heaviest = int(np.sort(demand)[::-1][:stops].sum())
    high = min(int(arrays.high[vehicle_type]), heaviest)
    if not low:
        return [_sum(LOAD, evidence.DEMAND, demand, high)] if high < heaviest else []
    unit = max(-(-high // _MOST_UNITS_WITH_MINIMUM), int(np.gcd.reduce(demand)), 1)
    # Rounding down never makes a route too heavy, and makes it lighter by at most this.
    lost = int(np.sort(demand % unit)[::-1][:stops].sum())
    found = [_sum(LOAD, evidence.DEMAND, demand // unit, high // unit, unit)]
    if low > lost:
        found.append(_shortfall(SHORTFALL, evidence.DEMAND, demand // unit, -((lost - low) // unit), unit))
    if lost:
        found += [
            _sum(EXACT_LOAD, evidence.DEMAND, demand, high),
            _shortfall(EXACT_SHORTFALL, evidence.DEMAND, demand, low),
        ]
    return found


def _times(timing: Timing, vehicle_type: int, travel: Floats) -> list[Resource]:
    """Without windows, time is one more length. With them it is a clock, which backward paths read negated."""
    nodes = len(travel)
    service, earliest, latest = (part[:nodes] for part in (timing.service, timing.earliest, timing.latest))
    start, end, longest = (
        timing.leave_from[vehicle_type],
        timing.end_by[vehicle_type],
        timing.max_duration[vehicle_type],
    )
    if start > timing.leave_by[vehicle_type]:
        return [Resource(DURATION, travel, np.zeros((2, nodes)), -1.0)]
    if earliest.max() <= start and latest.min() >= min(end, start + longest):
        use, limit = travel + (service[:, None] + service) / 2, min(longest, end - start)
        return [Resource(DURATION, use, np.zeros((2, nodes)), limit)] if math.isfinite(limit) else []
    use = travel + service[:, None]
    # Leaving after the last window has opened saves no waiting, so no route needs to end later than this.
    busy = min(longest, np.where(np.isfinite(use), use, 0).max(axis=1).sum())
    end = min(end, (max(start, earliest.max()) + busy) * WIDENING)
    opening, closing = np.append(start, earliest[1:]), np.append(end, np.minimum(latest[1:], end))
    clock = Resource(CLOCK, use, np.stack([opening, -closing]), 0.0)
    if longest >= end - start:
        return [clock]
    # A route's least duration is the larger of its driving and its earliest end less its latest departure.
    departure = np.repeat([[-min(timing.leave_by[vehicle_type], end)], [start]], nodes, axis=1)
    return [
        clock,
        Resource(DURATION, use, np.zeros((2, nodes)), longest),
        Resource(DEPARTURE, np.zeros_like(use), departure, longest),
    ]


def tightened(resource: Resource, arcs: NDArray[np.bool_]) -> Resource:
    """With `least` raised to the least that any path brings to each node, by Bellman and Ford's method."""
    use = np.where(arcs, resource.use, np.inf)
    least = resource.least.copy()
    for floor, steps in zip(least, (use, use.T), strict=True) if not resource.is_shortfall else ():
        reached = np.append(floor[0], np.full(len(floor) - 1, np.inf))
        while ((sooner := np.maximum((reached[:, None] + steps).min(axis=0), floor)) < reached).any():
            reached = np.minimum(reached, sooner)
        floor[:] = reached
    return resource._replace(use=np.where(arcs, resource.use, 0.0), least=least)
