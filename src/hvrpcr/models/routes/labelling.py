"""Prices routes by labelling, rules out arcs by reduced cost, and lists the routes that remain."""

import math
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.models.routes.enumeration import enumerate_routes
from hvrpcr.models.routes.graph import GraphMaker, Neighbourhoods, new_labels, restart
from hvrpcr.models.routes.kernels.labelling import Graph, Labels, cheapest_routes, extend, mark_useful_arcs
from hvrpcr.models.routes.master import Relaxation
from hvrpcr.models.routes.pricing import Pool, Priced, Pricer, PricingTooHard, is_edge_branch
from hvrpcr.models.routes.rows import Prices, Row
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

# Arcs kept per customer (0 for all), and whether labels are compared roughly. The last effort is exact.
_EFFORTS = ((8, True), (20, True), (0, False))
_MOST_LABELS = 5_000_000
# Under a minimum load only labels of equal load can be compared, so very fine loads are made coarser.
_MOST_UNITS_WITH_MINIMUM = 1000
_LARGEST_NEIGHBOURHOOD = 24


@dataclass(frozen=True)
class Effort:
    """Limits on the work of labelling. Passing one costs strength, never validity."""

    neighbourhood: int = 8
    comparisons: int = 1_500_000_000
    enumerated_paths: int = 600_000
    enumerated_routes: int = 150_000


class Labeller:
    """What all pricers of one tree share: the limits of each type, and room for labels."""

    def __init__(self, arrays: Arrays, run: Run, effort: Effort) -> None:
        self.arrays, self.run, self.effort = arrays, run, effort
        self._relax(_MOST_UNITS_WITH_MINIMUM)
        self.symmetric = arrays.metric.symmetric
        nodes = arrays.size + 1
        self.ahead = new_labels(nodes, min(_MOST_LABELS // nodes, 50_000))
        self.back = self.ahead if self.symmetric else new_labels(*self.ahead.cost.shape)
        self.enumeration_gap = math.inf  # listing is tried only for a smaller gap than this

    def _relax(self, units: int) -> None:
        self._units = units
        self.relaxed = self.arrays.coarsened(units) if self.arrays.low.any() else self.arrays
        self.makers = {kind: GraphMaker(self.relaxed, kind) for kind in self.arrays.usable.tolist()}

    def finer(self) -> "Labeller":
        """With loads nearer the true ones, and the same room for labels."""
        labeller = copy(self)
        labeller._relax(4 * self._units)
        return labeller

    def pricer(self) -> "LabellingPricer":
        arcs = {kind: maker.arcs for kind, maker in self.makers.items()}
        return LabellingPricer(self, arcs, Neighbourhoods.nearest(self.arrays, self.effort.neighbourhood))

    def label(self, graphs: tuple[Graph, Graph], limit: int, below: float = math.inf) -> None:
        """Extend both directions' labels up to a load. On symmetric distances one set serves both."""
        sides = [(graphs[0], self.ahead, self.back), (graphs[1], self.back, self.ahead)]
        for graph, labels, opposite in sides[: 1 if self.symmetric else 2]:
            self.require(extend(self.run, graph, labels, opposite, limit, below, self.run.stop_flag))

    def label_halves(self, graphs: tuple[Graph, Graph]) -> int:
        for labels in (self.ahead, self.back):
            restart(labels, self.effort.comparisons)
        half = graphs[0].high // 2
        self.label(graphs, half)
        return half

    def require(self, finished: bool) -> None:
        self.run.check_time()
        if not finished:
            raise PricingTooHard


@dataclass(frozen=True)
class LabellingPricer:
    """Prices ng-routes, which may revisit a customer that they have forgotten. All true routes are among them."""

    labeller: Labeller
    arcs: dict[int, NDArray[np.bool_]]  # per type, the arcs still allowed
    neighbourhoods: Neighbourhoods
    exact_effort: int = field(default=len(_EFFORTS) - 1, init=False)

    def price(self, prices: Prices, kinds: Ints, effort: int) -> Priced:
        labeller, arrays = self.labeller, self.labeller.arrays
        lowest, parts = np.zeros(len(arrays.count)), []
        for kind in kinds.tolist():
            graphs = self._graphs(prices, kind, *_EFFORTS[effort])
            half, start = labeller.label_halves(graphs), self._start_cost(prices, kind)
            best = np.full(arrays.size + 1, -start)
            routes = np.zeros((arrays.size + 1, labeller.makers[kind].longest_path + 1), dtype=np.int16)
            labeller.require(
                cheapest_routes(
                    labeller.run,
                    graphs[0],
                    labeller.ahead,
                    labeller.back,
                    half,
                    best,
                    routes,
                    labeller.run.stop_flag,
                )
            )
            lowest[kind] = best.min() + start
            cheapest = np.argsort(best)[: 25 + arrays.size // 4]
            parts.append(
                Columns.priced(
                    arrays, _one_way(routes[cheapest[routes[cheapest, 0] > 0]], labeller.symmetric), kind
                )
            )
        return Priced(Columns.joined(parts) if parts else Columns.of(arrays, ()), lowest)

    def after_fixing(self, prices: Prices, kinds: Ints, gap: float) -> Pricer:
        labeller, arrays, run = self.labeller, self.labeller.arrays, self.labeller.run
        arcs = dict(self.arcs)
        enumerated: list[Columns] | None = (
            [] if gap < labeller.enumeration_gap and labeller.effort.enumerated_paths else None
        )
        for kind in sorted(kinds.tolist(), key=lambda kind: -int(arrays.high[kind])):
            graphs, below = self._graphs(prices, kind), gap - self._start_cost(prices, kind)
            useful = np.zeros_like(arcs[kind])
            try:
                labeller.label_halves(graphs)
                labeller.label(graphs, graphs[0].high, below)
            except PricingTooHard:
                enumerated = None
                continue
            labeller.require(
                mark_useful_arcs(run, graphs[0], labeller.ahead, labeller.back, below, useful, run.stop_flag)
            )
            arcs[kind] = (useful | useful.T) if labeller.symmetric else useful
            if enumerated is not None:
                graph = replace(self, arcs=arcs)._graphs(prices, kind)[0]
                enumerated = self._with_routes(enumerated, kind, graph, labeller.back, below)
                labeller.enumeration_gap = 0.8 * gap if enumerated is None else labeller.enumeration_gap
        if enumerated:
            return Pool(arrays, Columns.joined(enumerated), run)
        labeller.enumeration_gap *= 1.02  # other nodes may have fewer routes within the same gap
        return replace(self, arcs=arcs)

    def _with_routes(
        self, enumerated: list[Columns], kind: int, graph: Graph, back: Labels, below: float
    ) -> list[Columns] | None:
        arrays, effort = self.labeller.arrays, self.labeller.effort
        stops = enumerate_routes(arrays, graph, back, below, effort.enumerated_paths, self.labeller.run)
        if stops is None:
            return None
        enumerated = [*enumerated, Columns.priced(arrays, stops, kind).worth_keeping(arrays)]
        return enumerated if sum(map(len, enumerated)) <= effort.enumerated_routes else None

    def tightened(self, relaxation: Relaxation) -> "LabellingPricer":
        """Make the customers along each cycle in the solution remember the one that it repeats.

        If it drives the whole of a route that fits only by rounding, no branch would help: round less.
        """
        whole = relaxation.support[relaxation.weights > 0.999].tours()
        if self.labeller.relaxed is not self.labeller.arrays and any(
            len(set(tour.stops)) == len(tour.stops) and not self.labeller.arrays.fits(tour) for tour in whole
        ):
            return replace(self, labeller=self.labeller.finer())
        sets = [list(members) for members in self.neighbourhoods.sets]
        for _, stops in relaxation.support.tours():
            for customer in (stop for stop in set(stops) if stops.count(stop) > 1):
                places = [place for place, stop in enumerate(stops) if stop == customer]
                cycle = min((stops[start + 1 : end] for start, end in pairwise(places)), key=len)
                forgetful = {stop for stop in cycle if customer not in sets[stop]}
                if all(len(sets[stop]) < _LARGEST_NEIGHBOURHOOD for stop in forgetful):
                    for stop in forgetful:
                        sets[stop].append(customer)
        return (
            self if sets == self.neighbourhoods.sets else replace(self, neighbourhoods=Neighbourhoods(sets))
        )

    def under(self, branch: Row) -> "LabellingPricer":
        if not (is_edge_branch(branch) and branch.lower == 2):
            return self
        one, other = branch.members
        arcs = {kind: allowed.copy() for kind, allowed in self.arcs.items()}
        for allowed in arcs.values():
            allowed[one, other] = allowed[other, one] = False
        return replace(self, arcs=arcs)

    def admits(self, columns: Columns) -> NDArray[np.bool_]:
        tails, heads = columns.arcs()
        keep = np.zeros(len(columns), dtype=bool)
        for kind, allowed in self.arcs.items():
            mine = columns.kind == kind
            keep[mine] = (allowed[tails[mine], heads[mine]] | (tails[mine] == heads[mine])).all(axis=1)
        relaxed, load = self.labeller.relaxed, columns.total(self.labeller.relaxed.demand)
        keep &= (relaxed.low[columns.kind] <= load) & (load <= relaxed.high[columns.kind])
        # Follow each customer along the route for as long as it is remembered.
        stops, near_bit = columns.stops, self.neighbourhoods.near_bit
        remembered = stops > 0
        for distance in range(1, stops.shape[1]):
            earlier, later = stops[:, :-distance], stops[:, distance:]
            remembered = remembered[:, :-1] & (near_bit[later, earlier] != 0)
            keep &= ~(remembered & (earlier == later)).any(axis=1)
        return keep

    def _start_cost(self, prices: Prices, kind: int) -> float:
        return float(self.labeller.arrays.fixed[kind] - prices.kind_credit[kind])

    def _graphs(self, prices: Prices, kind: int, width: int = 0, rough: bool = False) -> tuple[Graph, Graph]:
        arrays, maker = self.labeller.arrays, self.labeller.makers[kind]
        arc: Floats = np.where(
            self.arcs[kind], arrays.rate[kind] * arrays.distance - prices.arc_credit, np.inf
        )
        ahead = maker.graph(arc, self.neighbourhoods, prices.penalties, width=width, rough=rough)
        if self.labeller.symmetric:
            return ahead, ahead
        return ahead, maker.graph(arc.T, self.neighbourhoods, prices.penalties, width=width, rough=rough)


def _one_way(routes: Stops, symmetric: bool) -> Stops:
    """On symmetric distances a route and its reverse are one column; keep the one that starts lower."""
    if not symmetric:
        return routes
    mirror = (routes > 0).sum(axis=1, keepdims=True) - 1 - np.arange(routes.shape[1])
    reverse = np.take_along_axis(routes, mirror, axis=1)  # negative places wrap round to the padding
    return np.where(reverse[:, :1] < routes[:, :1], reverse, routes)
