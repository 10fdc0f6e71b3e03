"""What a solver keeps so that its bound can be certified. docs/certificate-format.md defines the JSON."""

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import EARTH_RADIUS_KM, Floats, Ints, Metric

Data = dict[str, Any]

DEMAND, STOPS = "demand", "stops"
# The verifier puts points on a grid, which shortens an arc by at most this share of their extent.
_GRID_ERROR = 2.0**-25
_SUM_ERROR = 2.0**-44  # for each customer, as a share of all duals together
_LARGEST_ON_GRID = 2**20


class Evidence(Protocol):
    @property
    def bound(self) -> float:
        """The most that the verifier can confirm from it; infinite if that is that there is no plan."""

    def proof(self, bound: float) -> Data:
        """A certificate's proof for this bound, or for a lower one."""


def further_measure(name: str) -> str:
    return f"loads.{name}"


def weighing(arrays: Arrays, measure: str, scale: float, weights: Ints | Floats) -> Data:
    """Whole weights by customer, which are about `scale` times the solver's amounts of the measure."""
    scale *= arrays.units_per_load if measure == DEMAND else 1
    return {"measure": measure, "scale": float(scale), "weights": weights.astype(np.int64).tolist()}


def routes_row(arrays: Arrays, types: Iterable[int]) -> Data:
    """The row that counts the routes of these types."""
    return {
        "counts": "routes",
        "weights": np.isin(np.arange(len(arrays.count)), list(types)).astype(int).tolist(),
    }


def grid_error(metric: Metric) -> float:
    """The most by which the verifier's length of an arc between customers falls short, before any rounding."""
    if metric.explicit is not None:
        return 0.0
    extent = float(np.ptp(metric.embedded(), axis=0).max())
    return _GRID_ERROR * (max(extent * EARTH_RADIUS_KM, 1.0) if metric.geographic else extent)


def may_round_otherwise(metric: Metric) -> bool:
    """Whether that error can take a length across a step of the rounding."""
    if metric.explicit is not None or metric.points is None or metric.rounding == "none":
        return False
    is_whole = np.array_equal(metric.points, np.rint(metric.points))
    return metric.geographic or not is_whole or bool(np.ptp(metric.points, axis=0).max() >= _LARGEST_ON_GRID)


def customer_margin(arrays: Arrays, magnitude: float) -> float:
    """What each customer's dual gives up to the verifier's rounding, where all duals add up to `magnitude`."""
    return float(arrays.rate[arrays.usable].max()) * grid_error(arrays.metric) + _SUM_ERROR * magnitude
