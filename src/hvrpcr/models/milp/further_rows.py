"""Rows for the rules beyond the paper. One function states each; time has a file of its own.

Several depots and open routes need no rows: node 0 is each type's own depot, and d is as that type drives it.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from pulp import lpSum

from hvrpcr.models.milp.equations import Row, Symbols, stops
from hvrpcr.problem.rules import WIDENING, Rules


class Unit(NamedTuple):
    """How amounts and limits are stated: as given, or in whole units, rounded so that no route is lost."""

    scale: float | None

    @classmethod
    def up_to(cls, largest: float, most_units: int | None) -> "Unit":
        if most_units is None:
            return cls(None)
        return cls(10.0 ** math.floor(math.log10(most_units / max(largest, 1e-100))))

    def amounts(self, values: Any, limit: float) -> Any:
        """An amount that breaks `limit` by itself need not be much larger than it."""
        if self.scale is None:
            return np.minimum(values, 2 * limit + 1).tolist()
        return np.minimum(np.floor(np.multiply(values, self.scale)), self.limit(limit) + 2).tolist()

    def limit(self, value: float) -> float:
        return float(f"{value / WIDENING:.15g}") if self.scale is None else math.floor(value * self.scale)


def further_loads(m: Symbols, rules: Rules) -> Iterator[Row]:
    """A vehicle's load in each further measure is within its capacity."""
    for measure, (loads, capacities) in enumerate(
        zip(rules.loads, rules.capacities.tolist(), strict=True), 1
    ):
        for v in m.y:
            if (capacity := capacities[v.u]) < math.inf:
                unit = Unit.up_to(capacity, m.most_units)
                amount = unit.amounts(loads, capacity)
                carried = lpSum(amount[j] * x for (_, j), x in m.x[v].items() if j and amount[j])
                yield f"rule_load_m{measure}_{v}", carried <= unit.limit(capacity)


def stop_window(m: Symbols, rules: Rules) -> Iterator[Row]:
    """A used vehicle makes its type's least number of stops, and keeps a limit that is lower than S."""
    for v in m.y:
        if (least := int(rules.min_stops[v.u])) > 1:
            yield f"rule_min_stops_{v}", stops(m, v) >= least * m.y[v]
        if (most := int(rules.max_stops[v.u])) < m.S:
            yield f"rule_max_stops_{v}", stops(m, v) <= most


def least_vehicles(m: Symbols, rules: Rules) -> Iterator[Row]:
    """Each type uses its least number of vehicles."""
    for u, least in enumerate(rules.min_count.tolist()):
        if least:
            yield f"rule_min_count_u{u + 1}", lpSum(m.y[v] for v in m.y if v.u == u) >= least


def allowed_visits(m: Symbols, rules: Rules) -> Iterator[Row]:
    """A vehicle enters no customer that its type may not serve."""
    for v in m.y:
        for j in m.customers:
            if not rules.allowed[v.u, j] and m.entering[j, v]:
                yield f"rule_allowed_{j}_{v}", lpSum(m.entering[j, v]) == 0


def missing_roads(m: Symbols, rules: Rules) -> Iterator[Row]:
    """No vehicle drives where there is no road."""
    for v in m.y:
        for (i, j), x in m.x[v].items():
            if m.closed[v.u][i][j]:
                yield f"rule_road_{i}_{j}_{v}", x == 0


def distance_limit(m: Symbols, rules: Rules) -> Iterator[Row]:
    """A vehicle drives no farther than its limit."""
    for u, farthest in enumerate(rules.max_distance.tolist()):
        if farthest < math.inf:
            unit = Unit.up_to(farthest, m.most_units)
            d = unit.amounts(m.d[u], farthest)
            for v in (v for v in m.y if v.u == u):
                driven = lpSum(d[i][j] * x for (i, j), x in m.x[v].items() if d[i][j])
                yield f"rule_distance_{v}", driven <= unit.limit(farthest)


FURTHER_ROWS = {
    "loads": further_loads,
    "stops": stop_window,
    "min_count": least_vehicles,
    "allowed": allowed_visits,
    "roads": missing_roads,
    "distance": distance_limit,
}
