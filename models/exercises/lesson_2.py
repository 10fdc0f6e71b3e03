import math
from itertools import product

from exercises.marking import Wrong, exercise
from exercises.rows import expect_rows, feasible_plans, in_words

_CAPACITY, _MOST_DEMANDS = 10, 6


@exercise("2.1")
def one_trip(answer):
    rows = expect_rows(answer, lambda plan: True, "A vehicle that stays at home has y = 0 and drives no arc.")
    for plan in feasible_plans():
        for unpaid in plan:
            if rows.allow(plan, paid=plan.keys() - {unpaid}):
                raise Wrong(f"Your rows let {unpaid[0]} {unpaid[1]} go out with y = 0: {in_words(plan)}.")
    twice = {("van", 1): ("1", "0", "2", "3"), ("lorry", 1): ("4", "5")}
    if rows.allow(twice):
        raise Wrong(f"Your rows let a van make two trips for one fixed cost: {in_words(twice)}.")
    return "Each vehicle that goes out is paid for, and goes out once."


@exercise("2.2")
def awkward_demands(demands):
    if not isinstance(demands, list | tuple) or not 0 < len(demands) <= _MOST_DEMANDS:
        raise Wrong("Give a list of one to six numbers.")
    if not all(0 < demand <= _CAPACITY for demand in demands):
        raise Wrong("Each demand must be above 0, and fit in a van.")
    offered = math.ceil(sum(demands) / _CAPACITY)
    needed = next(vans for vans in range(1, len(demands) + 1) if _fit(demands, vans))
    if needed < offered + 2:
        raise Wrong(f"The formula gives {offered}, and {needed} will do. Which demands waste the most room?")
    return f"The formula gives {offered}, but {needed} vans are needed."


def _fit(demands, vans):
    return any(
        all(
            sum(d for d, own in zip(demands, choice, strict=True) if own == van) <= _CAPACITY
            for van in choice
        )
        for choice in product(range(vans), repeat=len(demands))
    )
