import math
from collections import Counter
from itertools import combinations, pairwise, product

import pytest
from builders import EXAMPLE, awkward_instance, proved, ruled_instance, small

from hvrpcr import Customer, InputError, Plan, Route, VehicleType, check, solve
from hvrpcr.heuristics.sweep import sweep_order


def cheapest_cut(instance):
    """Every set of cuts in the circle, both ways round, with every choice of types."""
    order, best = [instance.nodes[node].id for node in sweep_order(instance.metric)], math.inf
    for way, count in product((order, order[::-1]), range(1, len(order) + 1)):
        for cuts in combinations(range(len(order)), count):
            pieces = [(way * 2)[start:end] for start, end in pairwise((*cuts, cuts[0] + len(way)))]
            for choice in product(*(options(instance, piece) for piece in pieces)):
                used = Counter(vehicle_type for vehicle_type, _ in choice)
                if all(
                    vehicle_type.min_count
                    <= used[vehicle_type]
                    <= (math.inf if vehicle_type.count is None else vehicle_type.count)
                    for vehicle_type in instance.vehicle_types
                ):
                    best = min(best, sum(cost for _, cost in choice))
    return best


def options(instance, piece):
    for vehicle_type in instance.vehicle_types:
        result = check(instance, Plan([Route(vehicle_type.name, piece)]))
        if all(violation.kind in ("missing_customer", "fleet_unused") for violation in result.violations):
            yield vehicle_type, result.cost


@pytest.mark.parametrize("build", [awkward_instance, ruled_instance])
@pytest.mark.parametrize("seed", range(600, 690))
def test_split_is_the_cheapest_cut(seed, build):
    instance = build(seed, range(1, 6))
    result = proved(instance, "split", three_opt=False)
    assert (result.cost if result.feasible else math.inf) == pytest.approx(cheapest_cut(instance), abs=1e-7)
    assert result.status != "violated"


@pytest.mark.parametrize("seed", range(80))
def test_three_opt_breaks_no_rule_and_the_sweep_serves_everyone(seed):
    instance = ruled_instance(seed, range(5, 14))
    plain, improved = (proved(instance, "split", three_opt=wanted) for wanted in (False, True))
    assert improved.status == plain.status != "violated"
    assert not plain.feasible or improved.cost <= plain.cost + 1e-9
    visits = [stop for route in proved(instance, "sweep").plan.routes for stop in route.customers]
    assert sorted(visits) == sorted(customer.id for customer in instance.customers)


def test_counts_change_the_cut():
    types = [VehicleType("cheap", 10, 0, 1, 1), VehicleType("dear", 10, 100, 1)]
    result = solve(small((5, 5, 5, 5), types), "split")
    assert sorted(route.vehicle_type for route in result.routes) == ["cheap", "dear"]


def test_split_keeps_the_minimum_load_that_the_sweep_breaks():
    instance = EXAMPLE.replace(min_load_rate=0.8, max_stops=10)
    assert (solve(instance, "sweep").status, solve(instance, "split").status) == ("violated", "feasible")


def test_no_cut_is_no_proof_of_infeasibility():
    instance = small((7, 6, 3, 4), min_load_rate=1)
    result = solve(instance, "split")
    assert (result.status, solve(instance, "exact").status) == ("unknown", "optimal")
    assert "No cut of the sweep order" in result.notes[0]


def test_split_needs_coordinates():
    instance = small((1,)).replace(distances=[[0, 1], [1, 0]], depot=Customer("0"))
    with pytest.raises(InputError, match="needs coordinates"):
        solve(instance, "split")
