"""The pricing problem of one vehicle type: its arcs, its resources, and which of those the labels carry."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes import resources as named
from hvrpcr.models.routes.columns import Columns, Stops, reversed_routes
from hvrpcr.models.routes.kernels.lanes import GROUP
from hvrpcr.models.routes.kernels.paths import NO_RESOURCE, Graph
from hvrpcr.models.routes.neighbourhoods import Neighbourhoods
from hvrpcr.models.routes.resources import Resource, resources_of, servable, tightened
from hvrpcr.models.routes.rows import Prices
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats

FORWARD, BACKWARD = 0, 1

# Windows make labels of different times hard to compare anyway, and so does a minimum for different loads.
_FAVOUR = {named.CLOCK: 2.0, named.LOAD: 1.4}
# Beside coarse loads, exact ones make most labels incomparable. They come last, once so many false routes are used.
_TOLERATED = {named.EXACT_LOAD: 0.9, named.EXACT_SHORTFALL: 0.9}
_BUCKETS, _PARTS, _TIERS = 60, 8, 16
_NEARLY_FULL = 0.95  # a limit that the best plan uses this much of is carried from the start
_LONGEST_WALK = 20  # times the customers; if no resource ends a walk by then, the stops are counted


class Style(NamedTuple):
    """How thoroughly to price. Only the default finds the cheapest route for certain."""

    arcs: int = 0  # into each customer, the cheapest so many; 0 for all
    beam: int = 1 << 40  # about how many labels a node may gain in one sweep
    kept: NDArray[np.bool_] | None = (
        None  # [node, node] edges that stay though they are not among the cheapest
    )


@dataclass(frozen=True, eq=False)
class Network:
    """Labels carry the first `carried` resources. Leaving out the others only relaxes the problem.

    `latest` is [direction, head, tail]: the most of resource 0 with which a path in that direction may arrive
    by that arc, or minus infinity where there is no arc.
    """

    type: int
    cost: Floats  # [tail, head]
    resources: tuple[Resource, ...]
    carried: int
    symmetric: bool
    latest: Floats

    @classmethod
    def of(cls, arrays: Arrays, vehicle_type: int, plan: Columns) -> "Network":
        """The best `plan` so far, which may be empty, hints at which limits matter."""
        distance, served = arrays.distance_for(vehicle_type), servable(arrays, vehicle_type)
        arcs = np.isfinite(distance) & served[:, None] & served & ~np.eye(len(served), dtype=bool)
        resources = resources_of(arrays, vehicle_type)
        for resource in resources:
            arcs &= np.isfinite(resource.use)
        symmetric = all(part.symmetric for part in resources) and np.array_equal(distance, distance.T)
        resources = [tightened(resource, arcs) for resource in resources]
        for _, use, least, limit, *_ in resources:
            arcs &= least[FORWARD][:, None] + use + least[BACKWARD] <= limit
        arcs = arcs | arcs.T if symmetric else arcs  # sums in another order may round the other way
        resources = [part._replace(least=np.nan_to_num(part.least, posinf=0)) for part in resources]
        first = min(resources, key=lambda resource: _stops_allowed(resource, resources, arcs))
        needed = {first.name} | {part.name for part in resources if _is_needed(part, plan, vehicle_type)}
        if not any(_ends_walks(part, arcs) for part in resources if part.name in needed):
            needed.add(named.STOPS)
        network = cls(
            vehicle_type,
            np.where(arcs, arrays.rate[vehicle_type] * np.where(arcs, distance, 0), np.inf),
            (first, *(resource for resource in resources if resource is not first)),
            1,
            symmetric,
            np.where([arcs.T, arcs], np.inf, -np.inf),
        )
        return network.carrying(needed)

    @cached_property
    def middle(self) -> float:
        """Where forward and backward labels may first be set to meet. A symmetric network allows no other place."""
        first = self.resources[0]
        served = np.isfinite(self.cost).any(axis=0)
        centres = (first.least[FORWARD] + (first.limit - first.least[BACKWARD]))[served] / 2
        return first.limit / 2 if self.symmetric or not len(centres) else float(np.median(centres))

    @cached_property
    def arcs(self) -> int:
        return int((self.latest[FORWARD] > -np.inf).sum())

    def carrying(self, names: Collection[str]) -> "Network":
        """With these resources carried too. The clock keeps its place before the duration and the departure."""
        names = {*names, *(resource.name for resource in self.resources[: self.carried])}
        first, *others = self.resources
        timed = {named.CLOCK: 1, named.DURATION: 2, named.DEPARTURE: 3}
        others.sort(key=lambda part: (part.name not in names, timed.get(part.name, 4)))
        return replace(
            self, resources=(first, *others), carried=sum(part.name in names for part in others) + 1
        )

    def complete(self) -> "Network":
        """With every resource carried, and those that are carried now in their places."""
        return replace(self, carried=len(self.resources))

    def within(self, latest: Floats) -> "Network":
        return self._with_arcs(np.minimum(self.latest, latest))

    def _with_arcs(self, latest: Floats) -> "Network":
        network = replace(self, latest=latest)
        vars(network)["_resource_fields"] = (
            self._resource_fields
        )  # shared, as each node of the tree has networks
        return network

    def without_customer(self, customer: int) -> "Network":
        latest = self.latest.copy()
        latest[:, customer] = latest[:, :, customer] = -np.inf
        return self._with_arcs(latest)

    def without_edge(self, one: int, other: int) -> "Network":
        latest = self.latest.copy()
        latest[:, one, other] = latest[:, other, one] = -np.inf
        return self._with_arcs(latest)

    def broken_limits(self, routes: Stops, weights: Floats) -> list[str]:
        """The resources, not carried so far, that a solution of the relaxation overuses."""
        broken = [
            resource.name
            for resource in self.resources[self.carried :]
            if weights[~_keeps(resource, routes)].sum() > _TOLERATED.get(resource.name, 0)
        ]
        return [name for name in broken if name not in _TOLERATED] or broken[:1]

    def admits(self, routes: Stops) -> NDArray[np.bool_]:
        keep = np.ones(len(routes), dtype=bool)
        for resource in self.resources[1 : self.carried]:
            keep &= _keeps(resource, routes)
        for direction, stops in enumerate((routes, reversed_routes(routes))):
            tails, arrival = np.roll(stops, 1, axis=1), _amounts(self.resources[0], stops, direction)
            keep &= ((arrival <= self.latest[direction, stops, tails]) | (stops == tails)).all(axis=1)
        return keep & _keeps(self.resources[0], routes)

    def graph(self, direction: int, prices: Prices, neighbourhoods: Neighbourhoods, style: Style) -> Graph:
        cost, latest = self.cost - prices.arc_credit(self.type), self.latest[direction]
        cost = np.where(latest > -np.inf, cost.T if direction == FORWARD else cost, np.inf)
        if 0 < style.arcs < len(cost) - 1:
            inner = cost[1:, 1:] + self._load_charges(prices)
            dear = inner > np.partition(inner, style.arcs - 1, axis=1)[:, [style.arcs - 1]]
            cost[1:, 1:][dear if style.kept is None else dear & ~style.kept[1:, 1:]] = np.inf
        amount = prices.penalties.amount
        groups = -(-len(amount) // GROUP)
        return Graph(
            nodes=len(cost),
            cost=cost.ravel(),
            predecessors=np.argsort(cost, axis=1).ravel(),
            degree=np.isfinite(cost).sum(axis=1),
            latest=latest.ravel(),
            **self._resource_fields[direction],
            neighbours=neighbourhoods.near.shape[1],
            near=neighbourhoods.near.ravel(),
            near_bit=neighbourhoods.near_bit.ravel(),
            words=prices.penalties.member.shape[1],
            member=prices.penalties.member.ravel(),
            memory=prices.penalties.memory.ravel(),
            amount=amount,
            groups=groups,
            smallest=amount[np.minimum(GROUP * np.arange(1, groups + 1), len(amount)) - 1],
            beam=style.beam,
        )

    def _load_charges(self, prices: Prices) -> Floats | float:
        """[customer] the part of an arc's credit that only pays for the room which the customer takes.

        Without it, the cheapest arcs would be those from heavy customers, however far off.
        """
        loads = next((part.parts for part in self.resources if part.name == named.LOAD), None)
        if loads is None or not (spread := loads[1:] - loads[1:].mean()).any():
            return 0.0
        slope = spread @ prices.arc_credit(self.type)[1:, 1:].mean(axis=0) / (spread @ spread)
        charges: Floats = max(slope, 0.0) * loads[1:]
        return charges

    @cached_property
    def _resource_fields(self) -> list[dict[str, Any]]:
        resources, nodes = self.resources, len(self.cost)
        row = {resource.name: number for number, resource in enumerate(resources[: self.carried])}
        least, limit = (
            np.stack([part.least for part in resources], axis=1),
            np.array([part.limit for part in resources]),
        )
        shortfall = resources[row[named.SHORTFALL]] if named.SHORTFALL in row else None
        by_levels = shortfall is not None and row.get(named.LOAD) == 0
        tiered = next((other for other in range(1, self.carried) if resources[other].span > 0), 0)
        bucket = 0.5 if by_levels else max(resources[0].span, 0.0) / _BUCKETS
        fields = []
        for direction in (FORWARD, BACKWARD):
            use = np.stack([part.use.T if direction == FORWARD else part.use for part in resources])
            steps = np.where(self.latest[direction] > -np.inf, use[0], resources[0].span)
            fields.append(
                {
                    "resources": self.carried,
                    "use": use.ravel(),
                    "least": least[direction].ravel(),
                    "most": (limit[:, None] - least[1 - direction]).ravel(),
                    "limit": limit,
                    "clock": row[named.CLOCK] if named.DEPARTURE in row else NO_RESOURCE,
                    "shortfall": row[named.SHORTFALL] if shortfall and named.STOPS in row else NO_RESOURCE,
                    "stops": row.get(named.STOPS, NO_RESOURCE),
                    "heaviest": float(shortfall.parts.max())
                    if shortfall and shortfall.parts is not None
                    else 0.0,
                    "bucket": bucket,
                    "parts": 1 if by_levels else _PARTS,
                    "part_scale": _PARTS / bucket if bucket else 0.0,
                    "tiers": _TIERS if tiered else 1,
                    "tiered": tiered,
                    "first_tier": float(least[direction, tiered, 0]),
                    "tier_scale": _TIERS / resources[tiered].span if tiered else 0.0,
                    "least_step": steps[1:].min(axis=0),
                    "comparable_from": -shortfall.least[0]
                    if shortfall and by_levels
                    else np.full(nodes, -np.inf),
                }
            )
        return fields


def _stops_allowed(resource: Resource, resources: list[Resource], arcs: NDArray[np.bool_]) -> float:
    """About how many stops the resource allows. The tightest orders the labels, so that it halves the routes."""
    names = {part.name for part in resources}
    if resource.is_shortfall or resource.name == named.EXACT_LOAD:
        return np.inf
    if named.DEPARTURE in names and resource.name in (named.DURATION, named.DEPARTURE):
        return np.inf
    if resource.parts is None:
        steps = np.sort(np.where(arcs, resource.use, np.inf)[1:, 1:], axis=1)[:, :3]
    else:
        steps = resource.parts[1:][arcs[:, 1:].any(axis=0)]
    typical = np.sort(steps[np.isfinite(steps)])
    step = typical[: len(typical) * 9 // 10 + 1].mean() if len(typical) else 0
    favour = (
        4.0 if resource.name == named.LOAD and named.SHORTFALL in names else _FAVOUR.get(resource.name, 1.0)
    )
    return resource.span / step / favour if step else 1e300 if resource.name == named.STOPS else np.inf


def _is_needed(resource: Resource, plan: Columns, vehicle_type: int) -> bool:
    """Whether to carry the resource from the start, rather than once the relaxation is seen to overuse it."""
    if resource.is_shortfall or resource.name == named.EXACT_LOAD:
        return False
    if resource.name in (named.CLOCK, named.DURATION, named.DEPARTURE):
        return True
    routes = plan.stops[plan.type == vehicle_type] if vehicle_type in plan.type else plan.stops
    used = _amounts(resource, routes, FORWARD)[:, -1]
    return not len(routes) or bool(used.max() >= _NEARLY_FULL * resource.limit)


def _ends_walks(resource: Resource, arcs: NDArray[np.bool_]) -> bool:
    """Every arc must use some; and a cycle that the ng-sets let through passes several customers."""
    steps = np.sort(np.where(arcs, resource.use, np.inf)[1:, 1:].min(axis=1))[:8]
    return bool(steps[0] > 0 and resource.span <= steps.mean() * _LONGEST_WALK * len(arcs))


def _amounts(resource: Resource, routes: Stops, direction: int) -> Floats:
    """[route, place] the amount on arriving at each stop, and from the end on, back at the depot."""
    tails, least = np.roll(routes, 1, axis=1), resource.least[direction]
    driven = np.cumsum(resource.use[(tails, routes) if direction == FORWARD else (routes, tails)], axis=1)
    raised = np.maximum.accumulate(np.where(routes > 0, least[routes] - driven, -np.inf), axis=1)
    amounts: Floats = driven + np.maximum(raised, least[0])
    return amounts


def _keeps(resource: Resource, routes: Stops) -> NDArray[np.bool_]:
    """Whether the routes end within the limit. The clock's windows on the way are not looked at."""
    return _amounts(resource, routes, FORWARD)[:, -1] + resource.least[BACKWARD, 0] <= resource.limit  # type: ignore[no-any-return]
