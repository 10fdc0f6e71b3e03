"""The equations put together as one PuLP problem, and plans translated to and from its variables."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

from hvrpcr.models.milp import equations, strengthening
from hvrpcr.models.milp.equations import Arc, Symbols, Vehicle
from hvrpcr.models.milp.further_rows import FURTHER_ROWS
from hvrpcr.models.milp.time_rows import TimeRows
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.errors import InputError, unknown_name
from hvrpcr.problem.rules import Rules

MOST_VARIABLES = 1_000_000
# HiGHS lets a row be off by 1e-6 of its size, so it is given loads in at most this many whole units.
MOST_SOLVER_UNITS = 100_000

_OMISSIBLE = (*sorted((*equations.EQUATIONS, "7")), *FURTHER_ROWS, "time")

Flows = dict[Vehicle, dict[Arc, float]]


class Formulation(Symbols):
    """All rows but those of (7). `omit` names equations to leave out, as in `EQUATIONS`, further
    rows as in `FURTHER_ROWS`, or "time".

    With `coarse`, fine loads, distances and times are rounded in the direction that relaxes their rows.
    """

    def __init__(
        self,
        arrays: Arrays,
        *,
        plain: bool,
        omit: Collection[str] = (),
        counts: Sequence[int] | None = None,
        coarse: bool = False,
        keep_dearer_types: bool = False,
    ) -> None:
        for name in omit:
            if name not in _OMISSIBLE:
                raise unknown_name("equation", name, _OMISSIBLE)
        counts = arrays.count.tolist() if counts is None else counts
        _refuse_if_too_large(sum(counts) if plain else len(counts) * arrays.size // 3, arrays.size)
        stated = arrays.coarsened(MOST_SOLVER_UNITS) if coarse else arrays
        arcs = equations.every_arc(arrays, counts) if plain else strengthening.arcs_by_leader(arrays)
        super().__init__(stated, arcs, MOST_SOLVER_UNITS if coarse else None)
        self.exact, self.plain, self.omitted = arrays, plain, frozenset(omit)
        self.problem.setObjective(equations.cost(self))
        for name, state in equations.EQUATIONS.items():
            if name not in omit:
                self.add(state(self))
        self.times: TimeRows | None = None
        if arrays.rules:
            self._add_further_rows(arrays.rules)
        if not plain:
            self.add(strengthening.leader_rows(self))
            self.add(strengthening.no_return_rows(self))
            self.add(strengthening.counting_rows(self))
        if not plain and not keep_dearer_types and not arrays.rules:
            self.add(strengthening.cheaper_type_rows(self, arrays))

    def _add_further_rows(self, rules: Rules) -> None:
        for name, state in FURTHER_ROWS.items():
            if name not in self.omitted:
                self.add(state(self, rules))
        if rules.timing and "time" not in self.omitted:
            self.times = TimeRows(self, rules.timing)
            self.add(self.times.rows())

    def values_of(self, tours: Sequence[Tour]) -> dict[str, float]:
        """The variables that are not zero in a plan, by name."""
        rank = {} if self.plain else {j: place for place, j in enumerate(strengthening.seniority(self.exact))}
        values: dict[str, float] = defaultdict(float)
        used: Counter[int] = Counter()
        for vehicle_type, stops in tours:
            used[vehicle_type] += 1
            v = Vehicle(vehicle_type, used[vehicle_type] if self.plain else min(stops, key=rank.__getitem__))
            values[self.y[v].name] = 1
            values[f"n_u{vehicle_type + 1}"] += 1
            for arc in pairwise((0, *stops, 0)):
                values[self.x[v][arc].name] += 1
            if self.times:
                values.update(self.times.values_of(v, stops))
        return values

    def flows_of(self, values: Mapping[str, float]) -> Flows:
        """The arcs that each vehicle drives, with their values."""
        flows = {
            v: {arc: values[x.name] for arc, x in variables.items() if x.name in values}
            for v, variables in self.x.items()
        }
        return {v: arcs for v, arcs in flows.items() if arcs}


def requirements(problem: Any) -> frozenset[object]:
    """A PuLP problem's objective, variables and rows. A problem that has all these, and more, has no other plans."""

    def terms(expression: Any) -> tuple[tuple[str, float], ...]:
        return tuple((variable.name, factor) for variable, factor in expression.items())

    return frozenset(
        [
            frozenset(term for term in terms(problem.objective) if term[1]),
            *((x.name, x.lowBound, x.upBound, x.cat) for x in problem.variables()),
            *((row.sense, row.constant, terms(row)) for row in problem.constraints()),
        ]
    )


def trips(flows: Flows) -> list[tuple[Vehicle, Tour]]:
    """The walks out of the depot in an integer solution. Subtours are not among them."""
    found = []
    for v, arcs in flows.items():
        unused = [arc for arc, value in arcs.items() if value > 0.5]
        while any(i == 0 for i, _ in unused):
            walk = [0]
            while step := next((arc for arc in unused if arc[0] == walk[-1]), None):
                unused.remove(step)
                if step[1] == 0:
                    break
                walk.append(step[1])
            if walk[1:]:
                found.append((v, Tour(v.u, tuple(walk[1:]))))
    return found


def _refuse_if_too_large(vehicles: int, customers: int) -> None:
    variables = vehicles * (customers + 1) ** 2
    if variables > MOST_VARIABLES:
        raise InputError(
            f"the MILP for {customers} customers would have about {variables:,} variables, and the limit is "
            f"{MOST_VARIABLES:,}; the method exact proves optima at larger sizes"
        )
