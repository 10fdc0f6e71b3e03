"""Cuts a circle of customers into the cheapest routes that a limited fleet can drive."""

import numpy as np

from hvrpcr.models.highs import Program, Sparse
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.run import Run

_TIME_SHARE = 0.45  # the other direction and 3-opt follow


def cheapest_cut(
    arrays: Arrays, first: Ints, stops: Ints, vehicle_type: Ints, cost: Floats, run: Run
) -> Ints | None:
    """Each piece is an arc from its first position to the one after its last. One unit flows round once."""
    size = arrays.size
    program = Program(float(cost.mean() * size / stops.mean()))
    lower = np.concatenate([np.zeros(size), [1], arrays.min_count])
    program.add_rows(
        lower, np.concatenate([np.zeros(size), [1], arrays.count]), Sparse(np.zeros(len(lower)), [], [])
    )
    rows = np.column_stack(
        [first, (first + stops) % size, np.full(len(first), size), size + 1 + vehicle_type]
    )
    values = np.column_stack(
        [stops < size, -1.0 * (stops < size), first + stops >= size, np.ones(len(first))]
    )
    entries = Sparse.of(values)
    program.add_columns(cost, 0, 1, entries._replace(indices=rows[values != 0]))
    program.make_integer(np.arange(len(cost)))
    solution = program.solve_mip(run, seconds=_TIME_SHARE * run.remaining)
    if solution.status == "stopped":
        run.notes.append("The time limit came before every cut within the vehicle counts had been tried.")
    return np.flatnonzero(solution.values > 0.5) if len(solution.values) else None
