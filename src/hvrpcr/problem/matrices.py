"""Validation of a square of distances or travel times."""

from typing import Any

import numpy as np

from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import LARGEST, number


def square_matrix(name: str, rows: Any, size: int) -> Floats:
    """None or infinity, for no road, becomes infinity."""
    if not _is_row(rows) or len(rows) != size:
        found = len(rows) if _is_row(rows) else shown(rows)
        raise InputError(
            f"{name} must have {size} rows (the depot, each customer, then any further depots), not {found}"
        )
    matrix = np.empty((size, size))
    for i, row in enumerate(rows):
        if not _is_row(row) or len(row) != size:
            raise InputError(f"{name}[{i}] must be a list of {size} numbers, not {shown(row)}")
        if not _copied_if_plainly_valid(row, matrix[i]):
            with located(f"{name}[{i}]"):
                matrix[i] = [_entry(f"column {j}", value) for j, value in enumerate(row)]
    # No route drives from a node to itself, and files often put a big number here.
    np.fill_diagonal(matrix, 0)
    matrix.flags.writeable = False
    return matrix


def _entry(place: str, value: object) -> float:
    no_road = value is None or (isinstance(value, float) and value == np.inf)
    return np.inf if no_road else number(place, value)


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _copied_if_plainly_valid(row: Any, target: Floats) -> bool:
    if isinstance(row, np.ndarray):
        numeric = row.ndim == 1 and row.dtype.kind in "fiu"
    else:
        numeric = set(map(type, row)) <= {int, float}
    if not numeric:
        return False
    try:
        target[:] = row
    except OverflowError:
        return False
    return bool(np.all(((target >= 0) & (target <= LARGEST)) | (target == np.inf)))
