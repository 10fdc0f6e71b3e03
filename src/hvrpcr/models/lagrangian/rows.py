"""The rows that every plan keeps and the bound relaxes, and their duals.

Each customer is visited once; each type's number of vehicles is within its counts; and each cut's set of
customers is entered by at least as many routes as it fills: a rounded capacity cut.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hvrpcr.models.lagrangian.kernels.separation import Support, grow_set
from hvrpcr.models.lagrangian.network import Network, SparseGraph
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_LARGEST_SET = 300
_LEAST_SHORTFALL = 0.1
_SEEDS_SPARED = 4  # the first few members of a set would grow much the same one


class Duals(NamedTuple):
    customer: Floats
    fleet: Floats  # at least 0
    cut: Floats  # at least 0


@dataclass(frozen=True, eq=False)
class Rows:
    """`fleet @ vehicles by type >= fleet_needs`, and `routes that enter a set >= cut_needs`."""

    fleet: Floats  # [row, type]
    fleet_needs: Floats
    sets: Any  # sparse [cut, customer]
    share: Floats  # [customer] of any vehicle; a route's shares add up to at most 1

    @classmethod
    def of(cls, network: Network) -> "Rows":
        arrays, types = network.arrays, network.arrays.usable
        by_load = arrays.demand[network.nodes] / max(int(arrays.heaviest[types].max()), 1)
        by_stops = np.full(network.size, 1 / max(*map(arrays.most_stops, types), 1))
        share = max(by_load, by_stops, key=np.sum)
        each = np.eye(len(arrays.count))
        limited, required = types[arrays.count[types] < arrays.size], types[arrays.min_count[types] > 0]
        fleet = np.vstack([-each[limited], each[required], np.ones(len(each))])
        fewest = _routes_needed(share.sum(keepdims=True))
        needs = np.concatenate([-arrays.count[limited], arrays.min_count[required], fewest], dtype=np.float64)
        return cls(fleet, needs, sparse.csr_array((0, network.size)), share)

    @property
    def cut_needs(self) -> Floats:
        return _routes_needed(self.sets @ self.share)

    def fleet_duals(self, surcharges: Floats) -> Floats:
        """The duals of the counts that add these amounts to the types' fixed costs."""
        return np.append(np.maximum(-self.fleet[:-1] @ surcharges, 0), 0)

    def value(self, duals: Duals) -> float:
        return float(duals.customer.sum() + duals.fleet @ self.fleet_needs + duals.cut @ self.cut_needs)

    def entering(self, graph: SparseGraph) -> Any:
        """Sparse [cut, arc]: 1 where the arc enters the set."""
        by_customer = self.sets.tocsc()
        ends_inside = by_customer[:, graph.target]
        return (ends_inside - ends_inside.multiply(by_customer[:, graph.source])).tocsr()

    def with_cuts(self, duals: Duals, found: list[Ints]) -> tuple["Rows", Duals]:
        """Drop the cuts that have no price, and add those that are new."""
        priced = np.flatnonzero(duals.cut > 0)
        first, members = self.sets.indptr, self.sets.indices
        prices = {tuple(members[first[cut] : first[cut + 1]].tolist()): duals.cut[cut] for cut in priced}
        for customers in found:
            prices.setdefault(tuple(sorted(customers.tolist())), 0.0)
        members = np.array([customer for customers in prices for customer in customers], dtype=np.int64)
        first = np.cumsum([0, *map(len, prices)])
        sets = sparse.csr_array((np.ones(len(members)), members, first), (len(prices), len(self.share)))
        return replace(self, sets=sets), duals._replace(cut=np.array(list(prices.values())))

    def violated_sets(self, graph: SparseGraph, arc_flow: Floats, visits: Floats, run: Run) -> list[Ints]:
        size = len(self.share)
        support = Support(graph.first, graph.source, arc_flow + arc_flow[graph.reverse], visits, self.share)
        members, pull, frontier = np.zeros(_LARGEST_SET, np.int64), np.zeros(size), np.zeros(size, np.int64)
        found, tried = [], np.zeros(size, dtype=bool)
        for seed in range(size):
            if not tried[seed]:
                run.check_time()
                count, shortfall = grow_set(run, support, seed, members, pull, frontier)
                tried[members[:_SEEDS_SPARED]] = True
                if shortfall > _LEAST_SHORTFALL:
                    found.append(members[:count].copy())
        return found


def _routes_needed(shares: Floats) -> Floats:
    return np.maximum(np.ceil(shares * (1 - 1e-9)), 1)
