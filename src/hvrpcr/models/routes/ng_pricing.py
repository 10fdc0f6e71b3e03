"""Prices ng-routes by labelling, fixes arcs by reduced cost, and enumerates the routes that remain."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns, Stops, reversed_routes
from hvrpcr.models.routes.enumeration import enumerate_routes
from hvrpcr.models.routes.labeller import Graphs, Labeller
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.neighbourhoods import Neighbourhoods
from hvrpcr.models.routes.network import BACKWARD, FORWARD, Network, Style
from hvrpcr.models.routes.pricing import (
    Pool,
    Priced,
    Pricer,
    PricingTooHard,
    Refuted,
    barred_types,
    is_assignment_branch,
    is_edge_branch,
)
from hvrpcr.models.routes.resources import STOPS
from hvrpcr.models.routes.rows import Prices, Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_IN_A_BEAM, _EXACT = range(2)  # efforts
_NARROWEST_BEAM, _WIDEST_BEAM = 4, 400
_ARCS = 6
_IDLE_FIXING = 0.99  # the share of the arcs that it leaves
_STEPS_PER_PATH = 200  # about what one path of an enumeration costs

Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Effort:
    """Limits on the work of labelling. Passing one costs strength, never validity."""

    neighbourhood: int = 8
    steps: int = 400_000_000  # in one labelling; about 100 million a second
    enumerated_paths: int = 4_000_000
    enumerated_routes: int = 500_000


class Shared:
    """What all pricers of one tree share. It holds room and experience, and nothing that a bound rests on."""

    def __init__(
        self, arrays: Arrays, run: Run, effort: Effort, networks: dict[int, Network], threads: int
    ) -> None:
        self.arrays, self.run, self.effort = arrays, run, effort
        self.midpoints = {vehicle_type: network.middle for vehicle_type, network in networks.items()}
        self.enumeration_gap = math.inf  # enumeration is tried only for a smaller gap than this
        self._resources = max((len(network.resources) for network in networks.values()), default=1)
        self.steps = self._steps_at_enumeration = 0  # in all pricing so far
        self._beam, self._steps_in_last_beam = _NARROWEST_BEAM, 0
        # The edges of routes that exact pricing found, which a beam then keeps.
        self.useful = np.zeros((arrays.size + 1,) * 2, dtype=bool)
        self._local = threading.local()
        self._helpers = ThreadPoolExecutor(threads) if threads > 1 else None

    def for_each(self, work: Callable[[Network], Outcome], networks: list[Network]) -> list[Outcome]:
        return list((self._helpers.map if self._helpers and len(networks) > 1 else map)(work, networks))

    def style(self, effort: int) -> Style:
        return (
            Style()
            if effort == _EXACT
            else Style(_ARCS + 2 * math.isqrt(self._beam), self._beam, self.useful)
        )

    def record(self, effort: int, steps: int) -> None:
        """Keep the beam at about a sixth of exact pricing's work: a narrower one leaves too much to that."""
        if effort == _IN_A_BEAM:
            self._steps_in_last_beam = steps
        elif self._steps_in_last_beam:
            ratio = steps / self._steps_in_last_beam
            beam = self._beam * 2 if ratio > 9 else self._beam * 2 // 3 if ratio < 4 else self._beam
            self._beam = min(max(beam, _NARROWEST_BEAM), _WIDEST_BEAM)

    def paths_to_enumerate(self, gap: float) -> int:
        """As many as cost what labelling has since the last try; none where that try suggests it would fail."""
        if gap >= self.enumeration_gap:
            self.enumeration_gap *= 1.02  # other nodes may have fewer routes within the same gap
            return 0
        earned, self._steps_at_enumeration = (
            (self.steps - self._steps_at_enumeration) // _STEPS_PER_PATH,
            self.steps,
        )
        return min(max(earned, 300_000), self.effort.enumerated_paths)

    @property
    def labeller(self) -> Labeller:
        if not hasattr(self._local, "labeller"):
            self._local.labeller = Labeller(self.arrays.size + 1, self._resources, self.run)
        labeller: Labeller = self._local.labeller
        return labeller

    def balance(self, network: Network, imbalance: float) -> None:
        """Move the midpoint towards the side that made more labels."""
        step = 0.04 * min(max(math.log(imbalance), -1), 1)
        self.midpoints[network.type] -= step * (network.middle - network.resources[0].least[FORWARD, 0])


@dataclass(frozen=True)
class LabellingPricer:
    """Prices ng-routes, which may revisit a customer that they have forgotten. All true routes are among them."""

    shared: Shared
    networks: dict[int, Network]
    neighbourhoods: Neighbourhoods
    exact_effort: int = field(default=_EXACT, init=False)

    @classmethod
    def of(cls, arrays: Arrays, run: Run, effort: Effort, threads: int = 1) -> "LabellingPricer":
        plan = Columns.of(arrays, run.feasible_tours)
        networks = {
            vehicle_type: Network.of(arrays, vehicle_type, plan) for vehicle_type in arrays.usable.tolist()
        }
        nodes = slice(arrays.size + 1)
        one_way = np.full_like(arrays.distance[nodes, nodes], np.inf)
        for network in networks.values():
            one_way = np.where(np.isfinite(network.cost), arrays.distance[nodes, nodes], one_way)
        near = Neighbourhoods.nearest(one_way + one_way.T, effort.neighbourhood)
        return cls(Shared(arrays, run, effort, networks, threads), networks, near)

    @property
    def size_in_bytes(self) -> int:
        return sum(network.latest.nbytes for network in self.networks.values())

    def price(self, prices: Prices, types: Ints, effort: int) -> Priced:
        arrays, networks = self.shared.arrays, self._largest_first(types)
        style, before = self.shared.style(effort), self.shared.steps
        lowest, parts = np.zeros(len(arrays.count)), [Columns.of(arrays, ())]
        found = self.shared.for_each(lambda network: self._cheapest(prices, network, style), networks)
        for network, (routes, least) in zip(networks, found, strict=True):
            lowest[network.type] = least
            if effort == _EXACT:
                tails = np.roll(routes, 1, axis=1)
                self.shared.useful[tails, routes] = self.shared.useful[routes, tails] = True
            parts.append(Columns.priced(arrays, routes[: 25 + arrays.size // 4], network.type))
        self.shared.record(effort, (self.shared.steps - before) // max(len(networks), 1))
        if effort == self.exact_effort and len(self._best_routes_below(prices, types, lowest)):
            raise Refuted
        return Priced(Columns.joined(parts), lowest, effort == self.exact_effort)

    def _largest_first(self, types: Ints) -> list[Network]:
        networks = [
            self.networks[vehicle_type] for vehicle_type in types.tolist() if self.networks[vehicle_type].arcs
        ]
        return sorted(networks, key=lambda network: -int(self.shared.arrays.high[network.type]))

    def _cheapest(self, prices: Prices, network: Network, style: Style) -> tuple[Stops, float]:
        shared, start = self.shared, self._start_cost(prices, network.type)
        graphs, midpoint = self._graphs(prices, network, style), shared.midpoints[network.type]
        routes, costs = shared.labeller.cheapest_routes(graphs, midpoint, -start, shared.effort.steps)
        shared.steps += shared.effort.steps - int(shared.labeller.query.work[0])
        if network.symmetric:  # a route and its reverse are one column; keep the one that starts lower
            reverse = reversed_routes(routes)
            routes = np.where(reverse[:, :1] < routes[:, :1], reverse, routes)
        else:
            shared.balance(network, shared.labeller.imbalance)
        return routes, float(costs[0]) + start if len(costs) else 0.0

    def _best_routes_below(self, prices: Prices, types: Ints, limits: Floats) -> Columns:
        """The best plan's routes that this pricer admits and that cost clearly less than their type's limit.

        They are priced by other code than the labels', so they can show that labelling has lost a route.
        """
        run = self.shared.run
        plan = Columns.of(self.shared.arrays, run.feasible_tours)
        error = 1e-9 * (plan.cost + np.abs(prices.arc_credits).max() + np.abs(prices.type_credit).max())
        plan = plan[(prices.reduced_costs(plan, run) + error < limits[plan.type]) & np.isin(plan.type, types)]
        return plan[self.admits(plan)] if len(plan) else plan

    def after_fixing(self, prices: Prices, types: Ints, gap: float) -> Pricer:
        """Reduced-cost fixing (Irnich et al., 2010), of whole arcs and of late arrivals by them."""
        shared, arrays = self.shared, self.shared.arrays
        paths = shared.paths_to_enumerate(gap)
        hopeless = threading.Event()

        def fix(network: Network) -> tuple[Network, Columns | None]:
            left, routes = self.fixed_network(prices, network, gap, 0 if hopeless.is_set() else paths)
            if routes is None:
                hopeless.set()
            # The verifier repeats each fixing that is kept, and those that remove least take it longest.
            is_idle = shared.run.evidence is not None and left.arcs > _IDLE_FIXING * network.arcs
            return network if is_idle else left, routes

        outcomes = shared.for_each(fix, self._largest_first(types))
        fixed = replace(self, networks=self.networks | {network.type: network for network, _ in outcomes})
        if not fixed.admits(self._best_routes_below(prices, types, np.full(len(arrays.count), gap))).all():
            raise Refuted
        parts = [routes for _, routes in outcomes if routes is not None]
        if not hopeless.is_set() and sum(map(len, parts)) <= shared.effort.enumerated_routes:
            return Pool(arrays, Columns.joined([Columns.of(arrays, ()), *parts]), shared.run)
        if paths:
            shared.enumeration_gap = 0.8 * gap
        return fixed

    def fixed_network(
        self, prices: Prices, network: Network, gap: float, paths: int = 0
    ) -> tuple[Network, Columns | None]:
        """The network that its routes within the gap need; and those routes, if so many paths find them all."""
        shared, vehicle_type = self.shared, network.type
        graphs, below = self._graphs(prices, network, Style()), gap - self._start_cost(prices, vehicle_type)
        try:
            latest = shared.labeller.latest_arrivals(
                graphs, shared.midpoints[vehicle_type], below, shared.effort.steps
            )
        except PricingTooHard:
            return network, None
        network = network.within(latest)
        stops = (
            enumerate_routes(network, prices, self.neighbourhoods, shared.labeller, below, paths, shared.run)
            if paths
            else None
        )
        return network, None if stops is None else Columns.priced(
            shared.arrays, stops, vehicle_type
        ).worth_keeping(shared.arrays, certified=shared.run.evidence is not None)

    def tightened(self, relaxation: Relaxation) -> "LabellingPricer":
        """With larger ng-sets where the solution has cycles, and with the resources that it overuses."""
        support, networks = relaxation.support, dict(self.networks)
        for vehicle_type in np.unique(support.type).tolist():
            mine = support.type == vehicle_type
            if broken := networks[vehicle_type].broken_limits(support.stops[mine], relaxation.weights[mine]):
                networks[vehicle_type] = networks[vehicle_type].carrying(broken)
        neighbourhoods = self.neighbourhoods.without_cycles_of(support)
        unchanged = networks == self.networks and neighbourhoods is self.neighbourhoods
        return self if unchanged else replace(self, networks=networks, neighbourhoods=neighbourhoods)

    def eased(self) -> "LabellingPricer":
        """With smaller ng-sets. The stops are then counted, which ends the cycles that this lets in."""
        smaller = self.neighbourhoods.halved()
        networks = {
            vehicle_type: network.carrying([STOPS]) for vehicle_type, network in self.networks.items()
        }
        return (
            self
            if smaller is self.neighbourhoods
            else replace(self, networks=networks, neighbourhoods=smaller)
        )

    def under(self, branch: Row) -> "LabellingPricer":
        networks = dict(self.networks)
        for vehicle_type, network in networks.items():
            if is_edge_branch(branch) and branch.lower == 2:
                networks[vehicle_type] = network.without_edge(*branch.members)
            elif is_assignment_branch(branch) and barred_types(branch)[vehicle_type]:
                networks[vehicle_type] = network.without_customer(*branch.members)
        return replace(self, networks=networks)

    def admits(self, columns: Columns) -> NDArray[np.bool_]:
        keep = self.neighbourhoods.admit(columns)
        for vehicle_type in np.unique(columns.type).tolist():
            mine = columns.type == vehicle_type
            keep[mine] &= self.networks[vehicle_type].admits(columns.stops[mine])
        return keep

    def _start_cost(self, prices: Prices, vehicle_type: int) -> float:
        return float(self.shared.arrays.fixed[vehicle_type] - prices.type_credit[vehicle_type])

    def _graphs(self, prices: Prices, network: Network, style: Style) -> Graphs:
        ahead = network.graph(FORWARD, prices, self.neighbourhoods, style)
        return ahead, ahead if network.symmetric else network.graph(
            BACKWARD, prices, self.neighbourhoods, style
        )
