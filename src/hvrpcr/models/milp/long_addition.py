"""Limits on finely divided loads, in rows that no solver's tolerance can blur.

A solver lets a row, or an integer, be off by about 1e-6 of its size, so 1.0000005 fits 1. Here the loads are
added as by hand: a row for each three digits, and a whole number carried from each row to the next.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pulp import lpSum

from hvrpcr.models.milp.equations import Row, Vehicle
from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.models.milp.further_rows import Unit
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.rules import WIDENING, Rules

_BASE = 1000
# Below this many units, GLPK's tolerance of 1e-5 on integers is well short of one unit.
_MOST_PLAIN_UNITS = 50_000
_FINEST_UNITS = 10**12  # a sum cut to these is off by far less than the checker's tolerance


def exact_load_rows(model: Formulation, arrays: Arrays) -> Iterator[Row]:
    """No rows where the usual ones are safe. `arrays` has the loads unrounded."""
    if int(arrays.heaviest.max()) > _MOST_PLAIN_UNITS:
        demand, low, high = (loads.tolist() for loads in (arrays.demand, arrays.low, arrays.heaviest))
        for v, used in model.y.items():
            load = _carried(model, v, demand)
            yield from _at_most_zero(model, f"max_load_{v}", [*load, (-high[v.u], used)])
            if low[v.u]:
                yield from _at_most_zero(
                    model, f"min_load_{v}", [*((-d, x) for d, x in load), (low[v.u], used)]
                )
    if arrays.rules:
        yield from _further_measures(model, arrays.rules)


def _further_measures(model: Formulation, rules: Rules) -> Iterator[Row]:
    for measure, (loads, capacities) in enumerate(
        zip(rules.loads, rules.capacities.tolist(), strict=True), 1
    ):
        for v, used in model.y.items():
            if 0 < (capacity := capacities[v.u]) < math.inf and _is_fine(loads, capacity / WIDENING):
                unit = Unit.up_to(capacity, _FINEST_UNITS)
                load = _carried(model, v, list(map(int, unit.amounts(loads, capacity))))
                yield from _at_most_zero(
                    model, f"load_m{measure}_{v}", [*load, (-int(unit.limit(capacity)), used)]
                )


def _is_fine(loads: Floats, capacity: float) -> bool:
    units = np.append(loads, capacity) * 10.0 ** math.floor(math.log10(_MOST_PLAIN_UNITS / capacity))
    return not np.allclose(units, np.rint(units), rtol=0, atol=1e-9)


def _carried(model: Formulation, v: Vehicle, loads: list[int]) -> list[tuple[int, Any]]:
    return [(loads[j], x) for (_, j), x in model.x[v].items() if loads[j]]


def _at_most_zero(model: Formulation, name: str, terms: list[tuple[int, Any]]) -> Iterator[Row]:
    """Each carry is at least its row's sum over the base, so the last row holds just when the whole sum does."""
    most_carried, place = len(model.customers) + 2, 0
    while any(abs(weight) >= _BASE for weight, _ in terms):
        carry = model.problem.add_variable(f"carry{place}_{name}", -most_carried, most_carried, cat="Integer")
        split = [(*_last_digit_apart(weight), x) for weight, x in terms]
        yield f"digit{place}_{name}", lpSum(digit * x for _, digit, x in split if digit) <= _BASE * carry
        terms, place = [*((rest, x) for rest, _, x in split if rest), (1, carry)], place + 1
    yield f"digit{place}_{name}", lpSum(weight * x for weight, x in terms) <= 0


def _last_digit_apart(weight: int) -> tuple[int, int]:
    rest, digit = divmod(abs(weight), _BASE)
    return (rest, digit) if weight >= 0 else (-rest, -digit)
