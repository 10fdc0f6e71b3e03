"""Shrinks costs that dwarf all others, such as a fixed cost of 1e12 or a huge distance for a closed road.

Say the huge costs are all whole multiples of one unit, and all the other costs of any plan add up to less
than that unit. Then plans rank by their number of units first, and by the rest second. Any smaller unit that
still exceeds the rest ranks them the same way, and leaves the arithmetic room to tell them apart.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

import numpy as np

from hvrpcr.problem.distances import EARTH_RADIUS_KM, ROUNDINGS, Floats
from hvrpcr.problem.instance import Instance

# The small unit is this many times the most that the rest can be.
_HEADROOM = 4
_LEAST_SHRINKING = 4
# A fixed cost is among the huge ones if it is at least this share of the largest.
_HUGE_SHARE = 1e-3


@dataclass(frozen=True)
class CostScale:
    """`instance` is the one to solve. Its plans are the original's, and rank the same."""

    instance: Instance
    unit: float = 0.0
    small_unit: float = 0.0

    @classmethod
    def of(cls, instance: Instance) -> "CostScale":
        # Distances may change only where they are costs and nothing else.
        only_costs = not {"a limit on distance", "a limit on duration", "time windows"} & {
            *instance.further_rules
        }
        with_roads = (True, False) if instance.distances is not None and only_costs else (False,)
        attempts = (_shrunk(instance, *way) for way in product(with_roads, (_decimal, _leading_digits)))
        return next(filter(None, attempts), cls(instance))

    def restored(self, cost: float) -> float:
        """The true cost of a plan, or a true bound, from one for `instance`."""
        if not self.unit or math.isinf(cost):
            return cost
        # The rest never fills the headroom, so a bound within it means one more unit.
        units = math.floor(cost / self.small_unit + 1 - 1.01 / _HEADROOM)
        return units * self.unit + max(cost - units * self.small_unit, 0.0)


def _shrunk(instance: Instance, with_roads: bool, huge_part: Callable[[float], Fraction]) -> CostScale | None:
    """`with_roads` takes the longest distance for the mark of a closed road."""
    types, size = instance.vehicle_types, len(instance.customers)
    longest = _longest_distance(instance)
    closed = longest if with_roads else 0.0
    rate = max(vehicle_type.variable_cost for vehicle_type in types)
    largest = max(rate * closed, *(vehicle_type.fixed_cost for vehicle_type in types))
    fixed = [huge_part(k.fixed_cost) if k.fixed_cost >= _HUGE_SHARE * largest else Fraction(0) for k in types]
    unit = _common_unit([*fixed, *(_decimal(each.variable_cost) * _decimal(closed) for each in types)])
    remainders = [float(_decimal(each.fixed_cost) - part) for each, part in zip(types, fixed, strict=True)]
    if with_roads:
        longest = _longest_distance(instance, below=closed)
    small_unit = _HEADROOM * size * (2 * rate * longest + max(remainders))
    if not 0 < small_unit * _LEAST_SHRINKING < unit:
        return None
    factor = small_unit / unit
    shrunk = instance.replace(
        vehicle_types=[
            replace(vehicle_type, fixed_cost=float(part) * factor + remainder)
            for vehicle_type, part, remainder in zip(types, fixed, remainders, strict=True)
        ]
    )
    if with_roads:
        distances = _listed(instance)
        shrunk = shrunk.replace(
            distances=np.where(distances == closed, closed * factor, distances), rounding="none"
        )
    return CostScale(shrunk, unit, small_unit)


def _listed(instance: Instance) -> Floats:
    assert instance.distances is not None
    return ROUNDINGS[instance.rounding](instance.distances)


def _longest_distance(instance: Instance, below: float = math.inf) -> float:
    """Or more, where distances come from coordinates."""
    if instance.distances is not None:
        distances = _listed(instance)
        return float(distances.max(where=distances < below, initial=0))
    assert instance.metric.points is not None
    sides = np.ptp(instance.metric.points, axis=0)
    across = EARTH_RADIUS_KM * math.radians(sides.sum()) if instance.geographic else math.hypot(*sides)
    return across + (instance.rounding != "none")


def _decimal(value: float) -> Fraction:
    return Fraction(repr(float(value)))


def _leading_digits(value: float) -> Fraction:
    """Of 1e12 + 50, the 1e12."""
    step = Fraction(10) ** (math.floor(math.log10(value or 1)) - 2)
    return _decimal(value) // step * step


def _common_unit(terms: list[Fraction]) -> float:
    denominator = math.lcm(*(term.denominator for term in terms))
    return math.gcd(*(int(term * denominator) for term in terms)) / denominator
