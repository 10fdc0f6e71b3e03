"""Random instances of the four cases in the paper's study.

The paper does not say how it draws them. Here points are uniform over the area of the disc or ring, to
10 m, and demands are uniform in steps of 0.1 t.
"""

import math
import random

from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance, refuse_many_customers
from hvrpcr.problem.records import Customer, VehicleType

# Kilometres from the depot, and demand in tenths of a tonne.
CASES = {1: ((0, 50), (1, 20)), 2: ((0, 50), (10, 40)), 3: ((50, 100), (1, 20)), 4: ((50, 100), (10, 40))}
TRUCKS = (
    VehicleType("1.4t", 2, 80_000, 216),
    VehicleType("2.5t", 4, 80_000, 333),
    VehicleType("5t", 6, 80_000, 871),
    VehicleType("10t", 10, 80_000, 1173),
)


def generate(
    case: int = 1,
    customers: int = 50,
    *,
    seed: int = 0,
    min_load: float = 0.0,
    max_load: float = 1.0,
    max_stops: int | None = None,
) -> Instance:
    """Draw an instance. The same case and seed give the same customers in every release.

    case: 1 and 2 lie within 50 km of the depot, and 3 and 4 from 50 to 100 km; 1 and 3 have light demands.
    customers: how many.
    min_load, max_load, max_stops: L, H and S.

    >>> generate(2, customers=10, max_stops=4).name
    'case2-n10-seed0'
    """
    case, size, seed = (
        whole_number("case", case),
        whole_number("customers", customers),
        whole_number("seed", seed),
    )
    if case not in CASES:
        raise InputError(f"case must be 1, 2, 3 or 4, not {case}")
    refuse_many_customers(size)
    (near, far), (light, heavy) = CASES[case]
    draw = random.Random(len(CASES) * seed + case).random  # the one method whose sequence Python guarantees

    def customer(number: int) -> Customer:
        radius, angle = math.sqrt(near**2 + draw() * (far**2 - near**2)), 2 * math.pi * draw()
        demand = (light + int(draw() * (heavy - light + 1))) / 10
        return Customer(
            str(number), round(radius * math.cos(angle), 2), round(radius * math.sin(angle), 2), demand
        )

    return Instance(
        [customer(number) for number in range(1, size + 1)],
        TRUCKS,
        Customer("0", 0, 0),
        name=f"case{case}-n{size}-seed{seed}",
        min_load_rate=min_load,
        max_load_rate=max_load,
        max_stops=max_stops,
    )
