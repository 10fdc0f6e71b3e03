"""What the customers' duals will roughly be. Its changes carry the duals from one round to the next."""

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights, driving_cost
from hvrpcr.models.lagrangian.matching import matching_duals
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.models.simple_bound import reach
from hvrpcr.problem.distances import Floats, Ints

_RADIAL_PART = 0.03  # of the typical cost, which so stays above 0 where customers share addresses
_ESCAPE = 0.75  # of the arc to the last of the near neighbours, plus two temperatures
_OUTLIER = 20  # times the median; closed roads with huge distances must not set the scale


class Forecast:
    """A dual is a share of a vehicle's fixed cost and round trip, plus the price of the arcs nearby."""

    def __init__(self, network: Network, near: Ints, fleet: dict[Family, Weights], fixed: Floats) -> None:
        arrays, customers = network.arrays, np.arange(network.size)[:, None]
        self._trip = {family: family.outward + family.homeward for family in fleet}
        if arrays.metric.explicit is not None:  # where a detour may be the only way
            lengths = reach(arrays, np.array([family.types[0] for family in fleet]))[0][network.nodes - 1]
            self._trip = {
                each: driving_cost(each.rate, trip) for each, trip in zip(fleet, lengths.T, strict=True)
            }
        self._graph = graph = SparseGraph.of(network, pairs_with(near))
        rate = np.array([family.rate for family in fleet])[self._by_family(fleet, fixed).argmin(axis=0)]
        either_way = np.minimum(network.between(customers, near), network.between(near, customers))
        arc = rate[:, None] * _tamed(either_way)
        self._escape = _ESCAPE * arc[:, -1]
        self._arc_cost = (rate[graph.source] + rate[graph.target]) / 2 * _tamed(graph.distance)
        radial = np.abs(self.radial(fleet, fixed))
        self.typical_cost = float(arc[:, :2].max(axis=1).mean() + _RADIAL_PART * np.median(radial)) or 1.0

    def radial(self, fleet: dict[Family, Weights], fixed: Floats) -> Floats:
        cheapest = self._by_family(fleet, fixed).min(axis=0)
        return np.where(np.isfinite(cheapest), cheapest, 0)

    def local(self, temperature: float) -> Floats:
        return matching_duals(self._graph, self._arc_cost, self._escape + 2 * temperature, temperature)

    def _by_family(self, fleet: dict[Family, Weights], fixed: Floats) -> Floats:
        costs = []
        for family, weights in fleet.items():
            share = weights.weight / np.maximum(weights.highest[:, None], 1)
            if not weights.scale:
                share = np.where(family.serves, 1 / family.usual_stops, 2.0)
            cost = share * (fixed[family.types, None] + self._trip[family])
            costs.append(np.where(share <= 1, cost, np.inf).min(axis=0))
        return np.array(costs)


def pairs_with(near: Ints) -> Ints:
    """Each customer with each in its row."""
    return np.column_stack([np.arange(len(near)).repeat(near.shape[1]), near.ravel()])


def _tamed(distance: Floats) -> Floats:
    usual = distance[np.isfinite(distance) & (distance > 0)]
    return np.minimum(distance, _OUTLIER * float(np.median(usual)) if len(usual) else 0.0)
