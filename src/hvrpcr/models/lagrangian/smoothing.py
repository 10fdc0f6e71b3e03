"""A smoothed Lagrangian dual, which steers the duals.

It sees only the sparse graph and rounded weights, so its values are no bounds.
"""

from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights, driving_cost
from hvrpcr.models.lagrangian.kernels.soft_paths import Flows, SoftGraph, SoftTables, soft_routes
from hvrpcr.models.lagrangian.network import SparseGraph
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.models.lagrangian.timed_smoothing import TimedRoutes
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run


class Estimate(NamedTuple):
    """The smoothed dual at some duals, and the expected numbers of routes that go with it."""

    duals: Duals
    point: Floats  # the duals in one vector
    value: float
    gradient: Floats
    arc_flow: Floats
    visits: Floats  # [customer]

    @property
    def imbalance(self) -> float:
        """How far a customer's visits are from 1, on average."""
        return float(np.abs(self.visits - 1).mean())


class SmoothedDual:
    def __init__(
        self,
        graph: SparseGraph,
        rows: Rows,
        fixed: Floats,
        fleet: dict[Family, Weights],
        temperature: float,
        run: Run,
    ) -> None:
        self.graph, self.rows, self.temperature = graph, rows, temperature
        self.needs = np.concatenate([np.ones(len(rows.share)), rows.fleet_needs, rows.cut_needs])
        self.stops = float(np.mean([_stops(family, weights) for family, weights in fleet.items()]))
        self._fixed, self._fleet, self._run = fixed, fleet, run
        self._entering = rows.entering(graph)
        self._timed = {
            each: TimedRoutes(graph, each, fleet[each], temperature) for each in fleet if each.clock
        }
        loads = max((fleet[each].loads for each in fleet if not each.clock), default=0)
        self._tables = SoftTables.of(graph.first, len(graph.source), loads)

    def estimate(self, point: Floats) -> Estimate:
        graph, rows, temperature, run = self.graph, self.rows, self.temperature, self._run
        duals = Duals(*np.split(point, np.cumsum([len(rows.share), len(rows.fleet)])))
        arc_reward = duals.customer[graph.target] + duals.cut @ self._entering
        start_reward = duals.customer + duals.cut @ rows.sets
        fixed = (self._fixed - duals.fleet @ rows.fleet) / temperature
        arc_flow, start_flow = np.zeros(len(graph.source)), np.zeros(len(duals.customer))
        penalty, vehicles = 0.0, np.zeros(len(fixed))
        for family, weights in self._fleet.items():
            load_cost, choice = _vehicle_by_load(weights, fixed[family.types])
            costs = SoftGraph(
                graph.first,
                graph.source,
                graph.reverse,
                weights.weight,
                (driving_cost(family.rate, graph.distance) - arc_reward) / temperature,
                (family.outward - start_reward) / temperature,
                family.homeward / temperature,
                load_cost,
            )
            flows = Flows(arc_flow, start_flow, np.zeros(weights.loads))
            if family.clock:
                penalty += self._timed[family].penalty(costs, flows, run)
            else:
                penalty += soft_routes(run, costs, self._tables, flows, run.stop_flag)
            run.check_time()
            vehicles[family.types] = choice @ flows.load
        visits = start_flow + np.bincount(graph.target, arc_flow, len(start_flow))
        entries = self._entering @ arc_flow + rows.sets @ start_flow
        gradient = self.needs - np.concatenate([visits, rows.fleet @ vehicles, entries])
        value = float(point @ self.needs) - temperature * penalty
        return Estimate(duals, point, value, gradient, arc_flow, visits)


def _stops(family: Family, weights: Weights) -> float:
    return family.usual_stops if family.clock else float(weights.highest.mean() / weights.weight.mean())


def _vehicle_by_load(weights: Weights, fixed: Floats) -> tuple[Floats, Floats]:
    """[load] the soft minimum of the fixed costs of the types that take it, and [type, load] their parts."""
    gain = np.where(weights.takes, -fixed[:, None], -np.inf)
    total = np.logaddexp.reduce(gain)
    return -total, np.exp(gain - np.where(np.isfinite(total), total, 0))
