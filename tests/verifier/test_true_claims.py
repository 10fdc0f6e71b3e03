"""What the solvers prove, the verifier confirms."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import EXAMPLE, awkward_instance, ruled_instance, scattered, small
from proof_styles import STYLES, bound_certificate, tangled, tree_certificate

from hvrpcr import Customer, VehicleType, solve, verify
from hvrpcr.models.lagrangian.bound import QRouteBound
from hvrpcr.models.simple_bound import CheapEvidence, simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import ROUNDINGS
from hvrpcr.problem.run import Run
from hvrpcr.validation.diagnosis import plain_causes


def is_solvable(instance):
    return not plain_causes(instance, Arrays.of(instance))


def assert_carries(result, certificate):
    verification = verify(certificate)
    assert verification.reason is None
    assert verification.status == result.status
    assert (verification.lower_bound or 0) == pytest.approx(result.lower_bound or 0, rel=1e-8)


@pytest.mark.parametrize("make", [awkward_instance, ruled_instance])
@pytest.mark.parametrize("seed", range(60))
def test_a_small_instance_gets_the_verdict_of_brute_force_verified(make, seed):
    instance, held = make(seed), []
    result = solve(instance, "exact", time_limit=600, certificate=held.append)
    assert_carries(result, held[0])
    claim, best = held[0]["claim"], optimum(instance)
    assert claim["status"] == ("infeasible" if best == math.inf else "optimal")
    assert claim["cost"] == (None if best == math.inf else pytest.approx(best, rel=1e-8, abs=1e-9))


def test_trees_verify_with_every_kind_of_step_and_row():
    instances = [*map(tangled, range(30)), *(ruled_instance(seed, range(15, 41)) for seed in range(600, 630))]
    seen = Counter()
    for number, instance in enumerate(filter(is_solvable, instances)):
        result, certificate = tree_certificate(instance, list(STYLES)[number % len(STYLES)], most_nodes=9)
        assert_carries(result, certificate)
        proof = certificate["proof"] or {"steps": [], "rows": []}
        seen.update([result.status, *(step["step"] for step in proof["steps"])])
        seen.update(row["counts"] for row in proof["rows"])
    assert {
        "optimal",
        "feasible",
        "bound",
        "fix",
        "enumerate",
        "branch",
        "routes",
        "entries",
        "pairs",
    } <= set(seen)


def placed(seed):
    """Coordinates of every kind, with every rounding."""
    rng = random.Random(seed)
    instance, rounding = scattered(40, seed, min_load_rate=seed % 2 * 0.7), list(ROUNDINGS)[seed % 5]
    move = [round, lambda x: round(x, 1), lambda x: 5e6 + x, lambda x: x / 100, lambda x: x * 1e8][
        seed // 5 % 5
    ]
    is_globe = seed >= 25
    move = (lambda x: x / rng.choice([1, 100])) if is_globe else move
    customers = [replace(one, x=move(one.x), y=move(one.y)) for one in instance.customers]
    return instance.replace(
        customers=customers, depot=Customer("0", move(0), move(0)), rounding=rounding, geographic=is_globe
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_bounds_for_any_size_verify_to_a_hundredth_of_a_per_cent(seed):
    instance = placed(seed) if seed < 30 else ruled_instance(seed, range(15, 41))
    arrays = Arrays.of(instance)
    cheap = simple_bound(arrays)
    assert verify(bound_certificate(instance, CheapEvidence(arrays, cheap))).reason is None
    if is_solvable(instance) and cheap.value < math.inf:
        q_routes = QRouteBound(arrays, cheap, Run())
        proved = max(q_routes.next_round() for _ in range(3))
        assert verify(bound_certificate(instance, q_routes.evidence)).reason is None
        assert not 0 < proved < math.inf or q_routes.evidence.bound == pytest.approx(proved, rel=1e-4)


@pytest.mark.parametrize("rounding", ["none", "nearest"])
@pytest.mark.parametrize("returns", [True, False])
def test_the_cheap_bound_verifies_where_no_matrix_is_made(rounding, returns):
    instance = scattered(1600, rounding=rounding)
    instance = instance.replace(
        vehicle_types=[VehicleType("van", 9000 if returns else 90, 5, returns=returns)]
    )
    arrays = Arrays.of(instance)
    evidence = CheapEvidence(arrays, simple_bound(arrays))
    assert verify(bound_certificate(instance, evidence)).reason is None


@pytest.mark.parametrize(
    "instance",
    [
        small([4, 11]),
        small([6, 6, 6], [VehicleType("van", 10, count=1)]),
        small([4, 4, 4], min_load_rate=0.7),
        small([1, 1, 1], [VehicleType("van", 10, count=1)], max_stops=2),
        small([1, 1], [VehicleType("van", 10, min_count=3)]),
        small([1, 1, 1], min_stops=2, max_stops=2),
        small(max_distance=7),
        small(max_duration=7),
        scattered(600, max_distance=50),
    ],
)
def test_a_plain_cause_is_certified_by_counting(instance):
    held = []
    assert solve(instance, "search", certificate=held.append, iterations=1).status == "infeasible"
    assert (held[0]["proof"]["method"], verify(held[0]).verified) == ("counting", True)


def test_loads_that_cannot_be_packed_are_certified_by_a_tree():
    instance = small([6, 6, 6], [VehicleType("van", 10, count=2)])
    result, certificate = tree_certificate(instance, "branching only")
    assert result.status == "infeasible"
    assert_carries(result, certificate)


def test_like_types_are_merged_in_a_checked_step():
    vans = [VehicleType(name, 6, 5, count=1) for name in ("a", "b", "c")]
    result, certificate = tree_certificate(small(types=vans), "as shipped")
    assert certificate["proof"]["types"] == [["a", "b", "c"]]
    assert_carries(result, certificate)
    certificate["instance"]["vehicle_types"][2]["capacity"] = 10
    assert "merges types that differ" in verify(certificate).reason


def test_windows_in_seconds_since_1970_verify():
    instance, start = ruled_instance(3, [8]), 1.8e9
    customers = [
        replace(one, earliest=start + 9 * at, latest=start + 9 * at + 60)
        for at, one in enumerate(instance.customers)
    ]
    types = [VehicleType("van", 15, 10, earliest=start, max_duration=90)]
    customers = [replace(one, vehicle_types=None) for one in customers]
    timed = EXAMPLE.replace(customers=customers, vehicle_types=types)
    result, certificate = tree_certificate(timed, "cuts first")
    assert result.cost == pytest.approx(optimum(timed))
    assert_carries(result, certificate)
