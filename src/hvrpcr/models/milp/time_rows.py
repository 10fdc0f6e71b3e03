"""Rows for windows, shifts and limits on duration.

t[j] is when service starts at customer j, and vehicle v leaves at leave[v] and ends at end[v]. A row that
holds only if an arc is driven is switched off by a constant as small as the windows allow.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations
from typing import Any

import numpy as np
from pulp import lpSum

from hvrpcr.models.milp.equations import Row, Symbols, Vehicle
from hvrpcr.models.milp.further_rows import Unit
from hvrpcr.problem.rules import WIDENING, Timing

_FAR_OFF = 10


class TimeRows:
    def __init__(self, m: Symbols, timing: Timing) -> None:
        self._m = m
        nodes, types = m.arrays.size + 1, range(len(timing.speed))
        travel = np.array([np.where(m.closed[u], 0, m.arrays.travel_time_for(u)) for u in types])
        travel = np.minimum(travel, _too_long_for_any_limit(timing))
        busy = np.minimum(timing.service.sum() + travel.max(axis=2).sum(axis=1), timing.max_duration)
        # No route needs to leave after the last window opens, or so early that no deadline is near.
        opening = max(timing.earliest.max(), timing.leave_from.max())
        horizon = float(np.minimum(opening + busy, timing.end_by).max()) * WIDENING
        first_deadline = min(timing.latest.min(), timing.leave_by.min(), timing.end_by.min()) / WIDENING
        origin = math.floor(
            min(max(timing.leave_from.min(), min(first_deadline - busy.max(), opening)), horizon)
        )
        # Times keep their own origin unless it is far off, as it is for seconds since 1970.
        self.origin = origin = origin if origin > _FAR_OFF * (horizon - origin) else 0
        span = horizon - origin
        unit = Unit.up_to(span, m.most_units)

        def deadlines(times: Any) -> list[float]:
            return [
                unit.limit(min(time, horizon) - origin) if time >= origin else -1 for time in times.tolist()
            ]

        self._travel, self._service = unit.amounts(travel, span), unit.amounts(timing.service[:nodes], span)
        self._earliest = unit.amounts(np.maximum(timing.earliest[:nodes] - origin, 0), span)
        self._leave_from = unit.amounts(np.maximum(timing.leave_from - origin, 0), span)
        self._latest, self._leave_by = deadlines(timing.latest[:nodes]), deadlines(timing.leave_by)
        self._end_by = deadlines(timing.end_by)
        # Rounding the departure down can add a unit to a duration.
        self._longest = [
            unit.limit(limit) + (unit.scale is not None) if limit < span else math.inf
            for limit in timing.max_duration.tolist()
        ]
        self.t = {j: m.problem.add_variable(f"t_{j}", 0) for j in m.customers}
        self.leave = {v: m.problem.add_variable(f"leave_{v}", 0) for v in m.y}
        self.end = {v: m.problem.add_variable(f"end_{v}", 0) for v in m.y}

    def rows(self) -> Iterator[Row]:
        yield from self._windows()
        yield from self._between_customers()
        for v in self._m.y:
            yield from self._shift(v)

    def _windows(self) -> Iterator[Row]:
        for j, t in self.t.items():
            yield f"rule_earliest_{j}", t >= self._earliest[j]
            yield f"rule_latest_{j}", t <= self._latest[j]

    def _between_customers(self) -> Iterator[Row]:
        """Service starts no sooner than the vehicle can come from the customer before."""
        m, t = self._m, self.t
        for i, j in permutations(m.customers, 2):
            off = max(self._latest[i] - self._earliest[j], 0)
            driven = [
                (self._service[i] + self._travel[v.u][i][j] + off) * m.x[v][i, j]
                for v in m.y
                if (i, j) in m.x[v]
            ]
            if driven:
                yield f"rule_travel_{i}_{j}", t[j] - t[i] - lpSum(driven) >= -off

    def _shift(self, v: Vehicle) -> Iterator[Row]:
        """A vehicle leaves and ends within its shift and its depot's hours, and within its limit on duration."""
        m, leave, end, travel = self._m, self.leave[v], self.end[v], self._travel[v.u]
        leave_by = max(self._leave_by[v.u], 0)
        yield f"rule_leave_from_{v}", leave >= self._leave_from[v.u] * m.y[v]
        yield f"rule_leave_by_{v}", leave <= self._leave_by[v.u] * m.y[v]
        yield f"rule_end_by_{v}", end <= self._end_by[v.u] * m.y[v]
        if self._longest[v.u] < math.inf:
            yield f"rule_duration_{v}", end - leave <= self._longest[v.u]
        for j, t in self.t.items():
            if (0, j) in m.x[v]:
                off = max(leave_by - self._earliest[j], 0)
                yield f"rule_travel_0_{j}_{v}", t - leave - (travel[0][j] + off) * m.x[v][0, j] >= -off
            if (j, 0) in m.x[v]:
                off, way_back = max(self._latest[j], 0), self._service[j] + travel[j][0]
                yield f"rule_travel_{j}_0_{v}", end - t - (way_back + off) * m.x[v][j, 0] >= -off

    def values_of(self, v: Vehicle, stops: Sequence[int]) -> dict[str, float]:
        """The times of a route that leaves as late as its windows allow, but no later than saves waiting."""
        legs = [self._service[i] + self._travel[v.u][i][j] for i, j in pairwise((0, *stops, 0))]
        unhurried = list(zip(stops, np.cumsum(legs).tolist(), strict=False))
        without_waiting = max(self._earliest[j] - way for j, way in unhurried)
        in_time = min(self._latest[j] - way for j, way in unhurried)
        now = max(min(without_waiting, in_time, self._leave_by[v.u]), self._leave_from[v.u])
        values = {self.leave[v].name: now}
        for j, leg in zip(stops, legs, strict=False):
            values[self.t[j].name] = now = max(now + leg, self._earliest[j])
        return values | {self.end[v].name: now + legs[-1]}


def _too_long_for_any_limit(timing: Timing) -> float:
    """A leg that takes this long breaks every limit after it, just as a longer one does."""
    deadlines = np.concatenate([timing.latest, timing.leave_by, timing.end_by]) - timing.leave_from.min()
    limits = np.append(deadlines, timing.max_duration)
    return 2 * float(limits.max(where=np.isfinite(limits), initial=0)) + 1
