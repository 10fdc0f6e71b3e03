"""Random instances of the paper's cases."""

import math
from pathlib import Path
from statistics import fmean

import pytest

from hvrpcr import InputError, generate, read_instance


@pytest.mark.parametrize(
    ("case", "reach", "demands"),
    [(1, (0, 50), (0.1, 2)), (2, (0, 50), (1, 4)), (3, (50, 100), (0.1, 2)), (4, (50, 100), (1, 4))],
)
def test_generated_cases_are_the_papers(case, reach, demands):
    customers = generate(case, 2000, seed=1).customers
    radii = [math.hypot(customer.x, customer.y) for customer in customers]
    assert reach[0] - 0.01 <= min(radii) < max(radii) <= reach[1] + 0.01
    assert fmean(radius**2 for radius in radii) == pytest.approx(
        (reach[0] ** 2 + reach[1] ** 2) / 2, rel=0.05
    )
    assert (min(c.demand for c in customers), max(c.demand for c in customers)) == demands


def test_a_seed_names_one_instance(cli):
    Path("drawn.json").write_text(cli("generate", "--case", 3, "-n", 5, "--seed", 7, "--min-load", "80%").out)
    assert (
        read_instance("drawn.json")
        == generate(3, 5, seed=7, min_load=0.8)
        != generate(3, 5, seed=8, min_load=0.8)
    )
    with pytest.raises(InputError, match="case must be"):
        generate(5)
