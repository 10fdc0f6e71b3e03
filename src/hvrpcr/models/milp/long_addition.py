"""Equation (5) for finely divided loads, in rows that no solver's tolerance can blur.

A solver lets a row, or an integer, be off by about 1e-6 of its size, so 1.0000005 fits 1. Here the loads are
added as by hand: a row for each three digits, and a whole number carried from each row to the next.
"""

from collections.abc import Iterator
from typing import Any

from pulp import lpSum

from hvrpcr.models.milp.equations import Row
from hvrpcr.models.milp.formulation import Formulation

_BASE = 1000
# Below this many units, GLPK's tolerance of 1e-5 on integers is well short of one unit.
_MOST_PLAIN_UNITS = 50_000


def needs_long_addition(model: Formulation) -> bool:
    return int(model.exact.heaviest.max()) > _MOST_PLAIN_UNITS


def exact_load_rows(model: Formulation) -> Iterator[Row]:
    demand, low, high = (
        loads.tolist() for loads in (model.exact.demand, model.exact.low, model.exact.heaviest)
    )
    for v, used in model.y.items():
        load = [(demand[j], x) for (_, j), x in model.x[v].items() if demand[j]]
        yield from _at_most_zero(model, f"max_load_{v}", [*load, (-high[v.u], used)])
        if low[v.u]:
            yield from _at_most_zero(model, f"min_load_{v}", [*((-d, x) for d, x in load), (low[v.u], used)])


def _at_most_zero(model: Formulation, name: str, terms: list[tuple[int, Any]]) -> Iterator[Row]:
    """Each carry is at least its row's sum over the base, so the last row holds just when the whole sum does."""
    most_carried, place = len(model.customers) + 2, 0
    while any(abs(weight) >= _BASE for weight, _ in terms):
        carry = model.problem.add_variable(f"carry{place}_{name}", -most_carried, most_carried, cat="Integer")
        split = [(*_last_digit_apart(weight), x) for weight, x in terms]
        yield f"eq5_digit{place}_{name}", lpSum(digit * x for _, digit, x in split if digit) <= _BASE * carry
        terms, place = [*((rest, x) for rest, _, x in split if rest), (1, carry)], place + 1
    yield f"eq5_digit{place}_{name}", lpSum(weight * x for weight, x in terms) <= 0


def _last_digit_apart(weight: int) -> tuple[int, int]:
    rest, digit = divmod(abs(weight), _BASE)
    return (rest, digit) if weight >= 0 else (-rest, -digit)
