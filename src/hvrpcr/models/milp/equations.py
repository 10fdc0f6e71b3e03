"""Equations (1)-(8) of Lee and Lee (2005), with four mends. One function states each.

x[v][i, j] is 1 when vehicle v = (u, k), the k-th of type u, drives from node i to node j, and y[v] is 1
when that vehicle is used. Node 0 is the depot.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from pulp import LpMinimize, LpProblem, lpSum

from hvrpcr.problem.arrays import Arrays

Arc = tuple[int, int]
Row = tuple[str, Any]  # a name and a PuLP constraint

# Loads are stated in whole units, unless these would be larger than this.
_MOST_LOAD_UNITS = 10**7


class Vehicle(NamedTuple):
    u: int  # the type, counted from 0
    k: int

    def __str__(self) -> str:
        return f"u{self.u + 1}_k{self.k}"


class Symbols:
    """The data and variables of the model, under the paper's letters."""

    def __init__(
        self, arrays: Arrays, arcs: Mapping[Vehicle, Iterable[Arc]], most_units: int | None = None
    ) -> None:
        """With `most_units`, amounts are stated in whole units, and no limit exceeds about that many."""
        self.arrays, self.most_units = arrays, most_units
        self.problem = LpProblem("hvrpcr", LpMinimize)
        self.customers = range(1, arrays.size + 1)
        self.load_unit = 1 if arrays.high.max() <= _MOST_LOAD_UNITS else arrays.units_per_load
        self.D, self.LC, self.HC = (
            (loads / self.load_unit).tolist() for loads in (arrays.demand, arrays.low, arrays.high)
        )
        self.S = arrays.max_stops
        distances = np.array([arrays.distance_for(u) for u in range(len(arrays.count))])
        self.closed = np.isinf(distances).tolist()  # [u][i][j] where there is no road
        self.d = np.where(np.isinf(distances), 0, distances).tolist()
        self.y = {v: self.problem.add_variable(f"y_{v}", cat="Binary") for v in arcs}
        self.x = {
            v: {(i, j): self.problem.add_variable(f"x_{i}_{j}_{v}", cat="Binary") for i, j in arcs[v]}
            for v in arcs
        }
        # The same variables again, by the node that they enter or leave.
        self.entering: dict[tuple[int, Vehicle], list[Any]] = defaultdict(list)
        self.leaving: dict[tuple[int, Vehicle], list[Any]] = defaultdict(list)
        for v, variables in self.x.items():
            for (i, j), variable in variables.items():
                self.leaving[i, v].append(variable)
                self.entering[j, v].append(variable)

    def add(self, rows: Iterable[Row]) -> None:
        for name, constraint in rows:
            self.problem.addConstraint(constraint, name)

    def inside(self, subset: Collection[int], v: Vehicle) -> Any:
        """How many arcs the vehicle drives within a set of customers."""
        return lpSum(self.x[v][i, j] for i in subset for j in subset if (i, j) in self.x[v])


def cost(m: Symbols) -> Any:
    """(1) Fixed cost plus distance cost."""
    f, g = m.arrays.fixed.tolist(), m.arrays.rate.tolist()
    fixed = lpSum(f[v.u] * m.y[v] for v in m.y)
    return fixed + lpSum(g[v.u] * m.d[v.u][i][j] * x for v in m.y for (i, j), x in m.x[v].items())


def enter_once(m: Symbols) -> Iterator[Row]:
    """(2) Each customer is entered once. Mend 2: the depot is left out."""
    for j in m.customers:
        yield f"eq2_enter_{j}", lpSum(x for v in m.y for x in m.entering[j, v]) == 1


def leave_once(m: Symbols) -> Iterator[Row]:
    """(3) Each customer is left once. Mend 2: the depot is left out."""
    for i in m.customers:
        yield f"eq3_leave_{i}", lpSum(x for v in m.y for x in m.leaving[i, v]) == 1


def same_vehicle(m: Symbols) -> Iterator[Row]:
    """(4) The vehicle that arrives is the one that leaves."""
    for v in m.y:
        for p in m.customers:
            if m.entering[p, v] or m.leaving[p, v]:
                yield f"eq4_flow_{p}_{v}", lpSum(m.entering[p, v]) - lpSum(m.leaving[p, v]) == 0


def load(m: Symbols, v: Vehicle) -> Any:
    return lpSum(m.D[j] * x for (_, j), x in m.x[v].items() if m.D[j])


def load_window(m: Symbols) -> Iterator[Row]:
    """(5) A vehicle that goes out carries between L and H of its capacity."""
    for v in m.y:
        carried = load(m, v)
        yield f"eq5_min_load_{v}", carried >= m.LC[v.u] * lpSum(m.entering[0, v])
        yield f"eq5_max_load_{v}", carried <= m.HC[v.u] * lpSum(m.leaving[0, v])


def stops(m: Symbols, v: Vehicle) -> Any:
    return lpSum(x for (_, j), x in m.x[v].items() if j >= 1)


def stop_limit(m: Symbols) -> Iterator[Row]:
    """(6) A vehicle visits at most S customers."""
    for v in m.y:
        yield f"eq6_stops_{v}", stops(m, v) <= m.S


def no_subtour(m: Symbols, subset: Collection[int], label: str) -> Iterator[Row]:
    """(7) No vehicle circles within T. Mend 3: T is any set of customers, and never holds the depot."""
    for v in m.y:
        if all(m.entering[j, v] for j in subset):
            yield f"eq7_subtour_{label}_{v}", m.inside(subset, v) <= len(subset) - 1


def no_loops(m: Symbols) -> Iterator[Row]:
    """(8) No arc leads from a node to itself."""
    for v in m.y:
        for i in (0, *m.customers):
            if (i, i) in m.x[v]:
                yield f"eq8_loop_{i}_{v}", m.x[v][i, i] == 0


def one_trip(m: Symbols) -> Iterator[Row]:
    """Mend 1: a used vehicle leaves the depot once, and an unused one never."""
    for v in m.y:
        yield f"mend1_trip_{v}", lpSum(m.leaving[0, v]) == m.y[v]


def fleet_size(m: Symbols) -> Iterator[Row]:
    """Not in the paper: a type may have a limited count."""
    for u, count in enumerate(m.arrays.count.tolist()):
        used = [m.y[v] for v in m.y if v.u == u]
        if len(used) > count:
            yield f"fleet_count_u{u + 1}", lpSum(used) <= count


def every_arc(arrays: Arrays, counts: Iterable[int]) -> dict[Vehicle, list[Arc]]:
    """K vehicles of each type, free to drive anywhere. Mend 4: K is finite, and N is always enough."""
    arcs = [(i, j) for i in range(arrays.size + 1) for j in range(arrays.size + 1)]
    return {Vehicle(u, k): arcs for u, count in enumerate(counts) for k in range(1, count + 1)}


# (7) has too many rows to state in advance.
EQUATIONS = {
    "2": enter_once,
    "3": leave_once,
    "4": same_vehicle,
    "5": load_window,
    "6": stop_limit,
    "8": no_loops,
    "trip": one_trip,
    "count": fleet_size,
}
