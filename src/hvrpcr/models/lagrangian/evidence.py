"""The best round of the q-route bound, as a certificate's proof."""

from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian.families import Family, Weights
from hvrpcr.models.lagrangian.network import Network
from hvrpcr.models.lagrangian.pricing import Pricing
from hvrpcr.models.lagrangian.rows import Duals, Rows
from hvrpcr.problem.evidence import Data, customer_margin, routes_row, weighing


class _Round(NamedTuple):
    bound: float
    rows: Rows
    fleet: dict[Family, Weights]
    duals: Duals  # with the charges folded in, so that no q-route has a reduced cost below 0


class QRouteEvidence:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._best: _Round | None = None

    def note(self, rows: Rows, fleet: dict[Family, Weights], duals: Duals, pricing: Pricing) -> None:
        """Keep this round, which must be the best so far."""
        if np.isfinite(pricing.bound):
            folded = Duals(
                duals.customer + pricing.charges, np.maximum(duals.fleet, 0), np.maximum(duals.cut, 0)
            )
            margin = customer_margin(
                self._network.arrays, abs(pricing.bound) + float(np.abs(np.concatenate(folded)).sum())
            )
            folded.customer[:] -= margin
            self._best = _Round(pricing.bound - self._network.size * margin, rows, fleet, folded)

    @property
    def bound(self) -> float:
        return self._best.bound if self._best else 0.0

    def proof(self, bound: float) -> Data:
        assert self._best
        arrays, nodes, (_, rows, fleet, duals) = self._network.arrays, self._network.nodes, self._best
        order, first = np.argsort(nodes), rows.sets.indptr
        priced = [
            (routes_row(arrays, np.flatnonzero(row).tolist()), float(np.sign(row.sum()) * dual))
            for row, dual in zip(rows.fleet, duals.fleet, strict=True)
            if dual
        ]
        for cut in np.flatnonzero(duals.cut):
            customers = sorted(nodes[rows.sets.indices[first[cut] : first[cut + 1]]].tolist())
            priced.append(({"counts": "entries", "customers": customers}, float(duals.cut[cut])))
        return {
            "method": "q-routes",
            "rows": [row for row, _ in priced],
            "duals": duals.customer[order].tolist(),
            "row_duals": [[row, dual] for row, (_, dual) in enumerate(priced)],
            "families": [
                {"types": family.types.tolist()}
                | weighing(arrays, family.measure, weights.scale, weights.weight[order])
                | ({"clock": family.clock.kind, "step": weights.step} if family.clock else {})
                for family, weights in fleet.items()
            ],
        }
