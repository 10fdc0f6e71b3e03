"""One vehicle type's arcs and resources, in 64 bits."""

from functools import lru_cache
from itertools import permutations, product
from typing import Any, NamedTuple

from .document import require
from .machine import DEAREST, NEVER, Integers, integers
from .problem import ENDLESS, Problem, Vehicle
from .resources import BACKWARD, FORWARD, Resource, clock, duration, least_amounts, length, weight

_MOST_RESOURCES = 40
# What the fixings so far have left of a network: its graph's `before`, in each direction.
Survivors = tuple[Integers, Integers]


class Scaled(NamedTuple):
    """A resource in 64 bits."""

    use: Integers
    least: list[Integers]
    limit: int


class Network:
    def __init__(self, problem: Problem, vehicle: Vehicle, resources: Any) -> None:
        self._problem, self._vehicle, self.nodes = problem, vehicle, problem.size + 1
        served, self._arcs = {0, *vehicle.serves}, list(product(range(self.nodes), repeat=2))
        self.costs = [ENDLESS] * len(self._arcs)
        for tail, head in permutations(served, 2):
            self.costs[tail * self.nodes + head] = problem.cost(vehicle, tail, head)
        self._roads = [cost < ENDLESS for cost in self.costs]
        require(len(resources) <= _MOST_RESOURCES, "a type has too many resources")
        groups = [self._resources(item) for item in resources]
        require(not groups[0][0].falls, "a type's first resource must not fall")
        self.groups = [self._scaled(group) for group in groups]
        forward, backward = self.groups[0][0].least
        self.whole: Survivors = (
            integers(forward[tail] if road else NEVER for (tail, _), road in zip(self._arcs, self._roads)),
            integers(backward[head] if road else NEVER for (_, head), road in zip(self._arcs, self._roads)),
        )
        self.costs_in = lru_cache(4)(
            lambda shift: integers(min(cost >> shift, DEAREST) for cost in self.costs)
        )

    def _resources(self, item: Any) -> list[Resource]:
        problem, vehicle, nodes = self._problem, self._vehicle, self.nodes
        if item == "distance":
            return [length(problem, vehicle)._replace(limit=min(vehicle.max_distance, 1 << 400))]
        if item != "time":
            return [weight(problem, vehicle, item)]
        if vehicle.leave_from > vehicle.leave_by:
            self._roads = [False] * len(self._roads)
        # A vehicle that leaves as the last window opens never waits, so no route needs to end later than `end`.
        times = [problem.time(vehicle, *arc) + 1 if road else 0 for arc, road in zip(self._arcs, self._roads)]
        busy = sum(max(times[tail * nodes : (tail + 1) * nodes]) for tail in range(nodes))
        last_opening = max(vehicle.leave_from, *problem.opens[1:nodes])
        end = min(vehicle.end_by, last_opening + min(busy, vehicle.max_duration))
        if vehicle.max_duration >= end - vehicle.leave_from:
            return [clock(problem, vehicle, end)]
        # The negated latest departure; and backwards, the earliest end.
        least = [[-min(vehicle.leave_by, end)] * nodes, [vehicle.leave_from] * nodes]
        departure = Resource(lambda tail, head: 0, least, vehicle.max_duration)
        return [clock(problem, vehicle, end), duration(problem, vehicle), departure]

    def _scaled(self, group: list[Resource]) -> list[Scaled]:
        """Round down to one unit. Drop the arcs that no route can take, and raise each node's least amount."""
        largest = max(abs(value) for each in group for value in (each.limit, *each.least[0], *each.least[1]))
        shift, nodes, scaled = max(largest.bit_length() - 55, 0), self.nodes, []
        for resource in group:
            uses = [resource.use(*arc) if road else ENDLESS for arc, road in zip(self._arcs, self._roads)]
            listed = resource._replace(use=lambda tail, head, uses=uses: uses[tail * nodes + head])  # type: ignore[misc]
            least = [least_amounts(listed, way, self._vehicle.serves, True) for way in (FORWARD, BACKWARD)]
            forward, backward = least = resource.least if resource.falls else least
            for arc, (tail, head) in enumerate(self._arcs):
                self._roads[arc] &= forward[tail] + uses[arc] + backward[head] <= resource.limit
            use, *floors = (integers(min(n >> shift, 4 * DEAREST) for n in each) for each in (uses, *least))
            scaled.append(Scaled(use, floors, resource.limit >> shift))
        return scaled
