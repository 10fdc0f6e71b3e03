"""A PuLP problem mirrored in HiGHS, so that rows can be added between solves."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from hvrpcr.models.highs import Program, Sparse
from hvrpcr.problem.distances import Floats


class LiveModel:
    def __init__(self, problem: Any, typical_cost: float, zero: Collection[str] = ()) -> None:
        """The variables named in `zero` are left out."""
        # PuLP 3 adds a stand-in variable to an empty objective when it writes a file.
        self._absent = {*zero, "__dummy"}
        variables = [variable for variable in problem.variables() if variable.name not in self._absent]
        self.names = [variable.name for variable in variables]
        self._column = {name: index for index, name in enumerate(self.names)}
        self._integers = [index for index, variable in enumerate(variables) if variable.cat == "Integer"]
        self.costs = self.vector({variable.name: cost for variable, cost in problem.objective.items()})
        self.program = Program(typical_cost)
        self.program.add_columns(
            self.costs,
            [-math.inf if variable.lowBound is None else variable.lowBound for variable in variables],
            [math.inf if variable.upBound is None else variable.upBound for variable in variables],
        )
        self.add_rows(problem.constraints())

    def add_rows(self, constraints: Iterable[Any]) -> None:
        lower, upper, starts, columns, values = [], [], [], [], []  # type: ignore[var-annotated]
        for constraint in constraints:
            least, most = row_limits(constraint)
            lower.append(least)
            upper.append(most)
            starts.append(len(columns))
            for variable, coefficient in constraint.items():
                if coefficient and variable.name not in self._absent:
                    columns.append(self._column[variable.name])
                    values.append(coefficient)
        self.program.add_rows(lower, upper, Sparse(starts, columns, values))

    def require_integers(self) -> None:
        self.program.make_integer(self._integers)

    def vector(self, values: Mapping[str, float]) -> Floats:
        return np.array([values.get(name, 0.0) for name in self.names], dtype=np.float64)

    def named(self, vector: Floats, *, whole: bool) -> dict[str, float]:
        """The values that are not zero, by variable name."""
        values = vector.copy()
        if whole:
            values[self._integers] = np.rint(values[self._integers])
        return {self.names[index]: float(values[index]) for index in np.flatnonzero(np.abs(values) > 1e-6)}


def row_limits(constraint: Any) -> tuple[float, float]:
    """The least and most that a PuLP constraint allows its terms to add up to."""
    limit = -constraint.constant
    return limit if constraint.sense >= 0 else -math.inf, limit if constraint.sense <= 0 else math.inf
