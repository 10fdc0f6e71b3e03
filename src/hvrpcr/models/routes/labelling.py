"""Prices ng-routes by labelling, fixes arcs by reduced cost, and enumerates the routes that remain."""

import math
import threading
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns, Stops, reversed_routes
from hvrpcr.models.routes.enumeration import enumerate_routes
from hvrpcr.models.routes.labeller import Graphs, Labeller
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.neighbourhoods import Neighbourhoods
from hvrpcr.models.routes.network import BACKWARD, FORWARD, Network, Style
from hvrpcr.models.routes.pricing import Pool, Priced, Pricer, PricingRefuted, PricingTooHard, is_edge_branch
from hvrpcr.models.routes.rows import Prices, Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_STYLES = (Style(arcs=8, rough=True), Style(arcs=20, rough=True), Style())


@dataclass(frozen=True)
class Effort:
    """Limits on the work of labelling. Passing one costs strength, never validity."""

    neighbourhood: int = 8
    steps: int = 400_000_000  # in one labelling; about 100 million a second
    enumerated_paths: int = 600_000
    enumerated_routes: int = 150_000


class Shared:
    """What all pricers of one tree share. It holds room and experience, and nothing that a bound rests on."""

    def __init__(self, arrays: Arrays, run: Run, effort: Effort, networks: dict[int, Network]) -> None:
        self.arrays, self.run, self.effort = arrays, run, effort
        self.midpoints = {kind: network.middle for kind, network in networks.items()}
        self.enumeration_gap = math.inf  # enumeration is tried only for a smaller gap than this
        self._resources = max((len(network.resources) for network in networks.values()), default=1)
        self._local = threading.local()

    @property
    def labeller(self) -> Labeller:
        if not hasattr(self._local, "labeller"):
            self._local.labeller = Labeller(self.arrays.size + 1, self._resources, self.run)
        labeller: Labeller = self._local.labeller
        return labeller

    def balance(self, network: Network, imbalance: float) -> None:
        """Move the midpoint towards the side that made more labels."""
        step = 0.04 * min(max(math.log(imbalance), -1), 1)
        self.midpoints[network.kind] -= step * (network.middle - network.resources[0].least[FORWARD, 0])


@dataclass(frozen=True)
class LabellingPricer:
    """Prices ng-routes, which may revisit a customer that they have forgotten. All true routes are among them."""

    shared: Shared
    networks: dict[int, Network]
    neighbourhoods: Neighbourhoods
    exact_effort: int = field(default=len(_STYLES) - 1, init=False)

    @classmethod
    def of(cls, arrays: Arrays, run: Run, effort: Effort) -> "LabellingPricer":
        plan = Columns.of(arrays, run.feasible_tours)
        networks = {kind: Network.of(arrays, kind, plan) for kind in arrays.usable.tolist()}
        nodes = slice(arrays.size + 1)
        one_way = np.full_like(arrays.distance[nodes, nodes], np.inf)
        for network in networks.values():
            one_way = np.where(np.isfinite(network.cost), arrays.distance[nodes, nodes], one_way)
        near = Neighbourhoods.nearest(one_way + one_way.T, effort.neighbourhood)
        return cls(Shared(arrays, run, effort, networks), networks, near)

    def price(self, prices: Prices, kinds: Ints, effort: int) -> Priced:
        arrays = self.shared.arrays
        lowest, parts = np.zeros(len(arrays.count)), [Columns.of(arrays, ())]
        for kind in kinds.tolist():
            routes, lowest[kind] = self._cheapest(prices, self.networks[kind], _STYLES[effort])
            parts.append(Columns.priced(arrays, routes[: 25 + arrays.size // 4], kind))
        if effort == self.exact_effort and len(self._best_routes_below(prices, kinds, lowest)):
            raise PricingRefuted
        return Priced(Columns.joined(parts), lowest)

    def _cheapest(self, prices: Prices, network: Network, style: Style) -> tuple[Stops, float]:
        shared, start = self.shared, self._start_cost(prices, network.kind)
        graphs, midpoint = self._graphs(prices, network, style), shared.midpoints[network.kind]
        routes, costs = shared.labeller.cheapest_routes(graphs, midpoint, -start, shared.effort.steps)
        if network.symmetric:  # a route and its reverse are one column; keep the one that starts lower
            reverse = reversed_routes(routes)
            routes = np.where(reverse[:, :1] < routes[:, :1], reverse, routes)
        else:
            shared.balance(network, shared.labeller.imbalance)
        return routes, float(costs[0]) + start if len(costs) else 0.0

    def _best_routes_below(self, prices: Prices, kinds: Ints, limits: Floats) -> Columns:
        """The best plan's routes that this pricer admits and that cost clearly less than their type's limit.

        They are priced by other code than the labels', so they can show that labelling has lost a route.
        """
        run = self.shared.run
        plan = Columns.of(self.shared.arrays, run.feasible_tours)
        error = 1e-9 * (plan.cost + np.abs(prices.arc_credit).max() + np.abs(prices.kind_credit).max())
        plan = plan[(prices.reduced_costs(plan, run) + error < limits[plan.kind]) & np.isin(plan.kind, kinds)]
        return plan[self.admits(plan)] if len(plan) else plan

    def after_fixing(self, prices: Prices, kinds: Ints, gap: float) -> Pricer:
        """Reduced-cost fixing (Irnich et al., 2010), of whole arcs and of late arrivals by them."""
        shared, arrays, networks = self.shared, self.shared.arrays, dict(self.networks)
        enumerating = gap < shared.enumeration_gap and shared.effort.enumerated_paths > 0
        pool = Columns.of(arrays, ())
        for kind in sorted(kinds.tolist(), key=lambda kind: -int(arrays.high[kind])):
            network, below = networks[kind], gap - self._start_cost(prices, kind)
            graphs, midpoint = self._graphs(prices, network, Style()), shared.midpoints[kind]
            try:
                latest = shared.labeller.latest_arrivals(graphs, midpoint, below, shared.effort.steps)
            except PricingTooHard:
                enumerating = False
                continue
            networks[kind] = network.within(latest)
            if enumerating:
                routes = self._enumerated(prices, networks[kind], below)
                pool = pool if routes is None else Columns.joined([pool, routes])
                if routes is None or len(pool) > shared.effort.enumerated_routes:
                    enumerating, shared.enumeration_gap = False, 0.8 * gap
        fixed = replace(self, networks=networks)
        if not fixed.admits(self._best_routes_below(prices, kinds, np.full(len(arrays.count), gap))).all():
            raise PricingRefuted
        if enumerating:
            return Pool(arrays, pool, shared.run)
        shared.enumeration_gap *= 1.02  # other nodes may have fewer routes within the same gap
        return fixed

    def _enumerated(self, prices: Prices, network: Network, below: float) -> Columns | None:
        shared, arrays = self.shared, self.shared.arrays
        most = shared.effort.enumerated_paths
        stops = enumerate_routes(
            network, prices, self.neighbourhoods, shared.labeller, below, most, shared.run
        )
        return None if stops is None else Columns.priced(arrays, stops, network.kind).worth_keeping(arrays)

    def tightened(self, relaxation: Relaxation) -> "LabellingPricer":
        """With larger ng-sets where the solution has cycles, and with the resources that it overuses."""
        support, networks = relaxation.support, dict(self.networks)
        for kind in np.unique(support.kind).tolist():
            mine = support.kind == kind
            if broken := networks[kind].broken_limits(support.stops[mine], relaxation.weights[mine]):
                networks[kind] = networks[kind].carrying(broken)
        neighbourhoods = self.neighbourhoods.without_cycles_of(support)
        unchanged = networks == self.networks and neighbourhoods is self.neighbourhoods
        return self if unchanged else replace(self, networks=networks, neighbourhoods=neighbourhoods)

    def under(self, branch: Row) -> "LabellingPricer":
        if not (is_edge_branch(branch) and branch.lower == 2):
            return self
        networks = {kind: network.without_edge(*branch.members) for kind, network in self.networks.items()}
        return replace(self, networks=networks)

    def admits(self, columns: Columns) -> NDArray[np.bool_]:
        keep = self.neighbourhoods.admit(columns)
        for kind in np.unique(columns.kind).tolist():
            mine = columns.kind == kind
            keep[mine] &= self.networks[kind].admits(columns.stops[mine])
        return keep

    def _start_cost(self, prices: Prices, kind: int) -> float:
        return float(self.shared.arrays.fixed[kind] - prices.kind_credit[kind])

    def _graphs(self, prices: Prices, network: Network, style: Style) -> Graphs:
        ahead = network.graph(FORWARD, prices, self.neighbourhoods, style)
        return ahead, ahead if network.symmetric else network.graph(
            BACKWARD, prices, self.neighbourhoods, style
        )
