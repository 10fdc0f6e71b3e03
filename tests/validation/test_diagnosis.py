import math
import re

import pytest
from brute_force import optimum
from builders import EXAMPLE, awkward_instance, small

from hvrpcr import VehicleType, solve
from hvrpcr.problem.arrays import Arrays
from hvrpcr.validation.diagnosis import plain_causes


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (small((4, 30)), "No vehicle fits customer 2"),
        (small((8, 8), [VehicleType("van", 10, count=1)]), "capacity is too small"),
        (small((1, 1, 1), [VehicleType("van", 10, count=1)], max_stops=2), "too few stops"),
        (small((1, 4, 4, 5), min_load_rate=0.8, max_stops=2), "No route through customer 1"),
        (EXAMPLE.replace(min_load_rate=1), "add up to the total demand of 354"),
    ],
)
def test_plain_causes_are_named(instance, words):
    result = solve(instance, time_limit=2)
    assert result.status == "infeasible"
    assert words in " ".join(result.notes)


@pytest.mark.parametrize("first", range(2000, 2600, 100))
def test_a_plain_cause_is_a_proof(first):
    instances = [awkward_instance(seed, range(1, 7)) for seed in range(first, first + 100)]
    blamed = [instance for instance in instances if plain_causes(instance, Arrays.of(instance))]
    assert blamed
    assert all(math.isinf(optimum(instance)) for instance in blamed)


def test_a_proof_of_infeasibility_comes_with_the_highest_workable_minimum_load():
    instance = small((6, 6, 6, 2), min_load_rate=0.65)
    result = solve(instance, "exact")
    assert result.status == "infeasible"
    assert re.search(r"highest L .* is 0\.6 ", " ".join(result.notes))


def test_the_lowest_workable_stop_limit_is_found():
    result = solve(small((1,) * 7, [VehicleType("van", 10, count=2)], max_stops=2))
    assert "--max-stops 4" in " ".join(result.notes)
    assert "2 more of each" in " ".join(result.notes)
