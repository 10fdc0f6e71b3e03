"""Forgeries, faulty solvers and random proofs never get a false claim verified."""

import copy
import json
import math
import random
from functools import cache

import pytest
from brute_force import optimum
from builders import awkward_instance, plan_of, random_plan, ruled_instance, small
from proof_styles import tangled, tree_certificate

from hvrpcr import Customer, InputError, Instance, VehicleType, verify
from hvrpcr.formats.json_format import instance_to_data
from hvrpcr.models.routes import ng_pricing, separation
from hvrpcr.models.routes.ng_pricing import LabellingPricer
from hvrpcr.models.routes.node_solver import NodeSolver
from hvrpcr.models.routes.pricing import Pool
from hvrpcr.validation.checker import check_plan


def kinds(certificate):
    return [step["step"] for step in (certificate["proof"] or {"steps": []})["steps"]]


@cache
def _with_step(kind, style):
    found = (tree_certificate(tangled(seed), style)[1] for seed in (*range(10, 200), *range(10)))
    return next(each for each in found if each["plan"] and kind in kinds(each))


def with_step(kind, style="short lists"):
    """A true certificate of an optimum, and its first step of this kind."""
    certificate = copy.deepcopy(_with_step(kind, style))
    assert verify(certificate).verified
    return certificate, certificate["proof"]["steps"][kinds(certificate).index(kind)]


def test_a_raised_claim_is_rejected():
    certificate, _ = with_step("branch")
    raised = certificate["claim"]["cost"] * (1 + 1e-7)
    certificate["claim"] |= {"cost": raised, "lower_bound": raised}
    assert verify(certificate).reason.startswith("the plan: it costs")
    certificate |= {"plan": None, "claim": {"status": "unknown", "lower_bound": raised}}
    assert "the duals give a bound of" in verify(certificate).reason
    certificate["claim"] = {"status": "infeasible"}
    assert "the duals give a bound of" in verify(certificate).reason


@pytest.mark.parametrize("change", [-1000, 1000])
def test_a_changed_dual_is_rejected_at_its_step(change):
    certificate, step = with_step("fix")
    step["duals"][3] += change
    assert verify(certificate).reason.startswith(
        f"the proof: step {kinds(certificate).index('fix') + 1}: the duals"
    )


def test_a_missing_branch_is_rejected():
    certificate, _ = with_step("branch")
    certificate["proof"]["steps"].pop()
    assert "a branch is still open" in verify(certificate).reason


def test_a_missing_route_of_a_pool_is_rejected():
    certificate, step = with_step("order", "sets")
    step["routes"].clear()
    assert "the list lacks a route of type" in verify(certificate).reason


def test_a_cut_cannot_state_its_own_side_or_reward_pairs():
    certificate, step = with_step("bound")
    rows = certificate["proof"]["rows"]
    step["row_duals"].append([len(rows), 1.0])
    rows.append({"counts": "entries", "customers": [1, 2], "at_least": 2})
    assert "'at_least' is unknown" in verify(certificate).reason
    rows[-1] = {"counts": "pairs", "customers": [1, 2, 3]}
    assert "a dual on pairs is above 0" in verify(certificate).reason


def test_a_proof_does_not_hold_for_an_easier_instance():
    instance = tangled(11).replace(max_stops=2, min_load_rate=0, distances=None)
    certificate, easier = tree_certificate(instance, "as shipped")[1], instance.replace(max_stops=None)
    assert verify(certificate, instance.replace(name="renamed")).verified
    assert verify(certificate, easier).reason == "it is about another instance, which differs in: max_stops"
    certificate["instance"] = instance_to_data(easier)
    assert "the duals give a bound of" in verify(certificate).reason


@pytest.mark.parametrize("seed", range(150))
def test_a_plan_is_verified_just_if_the_checker_accepts_it(seed):
    instance, rng = ruled_instance(seed, range(1, 5)), random.Random(seed)
    for plan in (random_plan(instance, rng) for _ in range(10)):
        result = check_plan(instance, plan)
        routes = [
            {"vehicle_type": route.vehicle_type, "customers": list(route.customers)} for route in plan.routes
        ]
        certificate = {
            "version": 1,
            "instance": instance_to_data(instance),
            "plan": {"routes": routes},
            "proof": None,
        }
        assert (
            verify(certificate | {"claim": {"status": "feasible", "cost": result.cost or 0}}).verified
            == result.feasible
        )


def fix_at_four_fifths_of_the_gap(patch):
    for pricer in (LabellingPricer, Pool):
        sound = pricer.after_fixing
        patch.setattr(
            pricer,
            "after_fixing",
            lambda self, prices, types, gap, sound=sound: sound(self, prices, types, 0.8 * gap),
        )


def let_labels_dominate_too_much(patch):
    """A cheaper label at the same customer wins, whatever its load and its memory."""
    sound = ng_pricing.Shared.style
    patch.setattr(ng_pricing.Shared, "style", lambda self, effort: sound(self, effort)._replace(beam=1))


def raise_each_capacity_cut(patch):
    sound = separation.capacity_cuts
    patch.setattr(
        separation,
        "capacity_cuts",
        lambda *given: [cut._replace(lower=cut.lower + 1) for cut in sound(*given)],
    )


@pytest.mark.parametrize(
    ("plant", "style", "seeds"),
    [
        (fix_at_four_fifths_of_the_gap, "as shipped", range(12)),
        (let_labels_dominate_too_much, "branching only", (*range(8), *range(28, 32))),
        (raise_each_capacity_cut, "cuts first", range(12)),
    ],
)
def test_no_false_claim_of_a_faulty_solver_is_verified(plant, style, seeds, monkeypatch):
    """The solver is told of a cost just above the optimum, and may not keep a better plan."""
    optima = {seed: tree_certificate(tangled(seed), "as shipped")[0].cost for seed in seeds}
    monkeypatch.setattr(NodeSolver, "_offer", lambda *_: False)
    plant(monkeypatch)
    verdicts = []
    for seed, best in optima.items():
        certificate = tree_certificate(tangled(seed), style, 30, best * 1.0005)[1] if best else None
        if certificate and (certificate["claim"]["lower_bound"] or 0) > best * (1 + 1e-8):
            verdicts.append(verify(certificate).verified)
    assert verdicts
    assert not any(verdicts)


def random_proof(instance, rng, typical):
    """Well formed, and otherwise as no solver would write it."""
    size, types = len(instance.customers), range(len(instance.vehicle_types))

    def some():
        return rng.sample(range(1, size + 1), rng.randint(1, size))

    def weighing(least):
        weights = [max(round(one.demand) + rng.randint(-1, 1), least) for one in instance.customers]
        return {
            "measure": rng.choice(["demand", "stops"]),
            "scale": rng.choice([0, 0.5, 1]),
            "weights": weights,
        }

    def duals(rows):
        signs = [
            -1 if row["counts"] == "pairs" else 1 if "weights" not in row else rng.choice([-1, 1])
            for row in rows
        ]
        return {
            "duals": [rng.uniform(0, 2 * typical / size) for _ in range(size)],
            "row_duals": [
                [row, sign * rng.random() * typical / 9]
                for row, sign in enumerate(signs)
                if rng.random() < 0.5
            ],
        }

    rows = [
        {"counts": "routes", "weights": [rng.randint(0, 1) for _ in types]},
        {"counts": "entries", "customers": some()},
    ]
    proof = {
        "types": [[each.name] for each in instance.vehicle_types],
        "method": rng.choice(["q-routes", "tree", "tree"]),
    }
    if proof["method"] == "q-routes":
        return (
            proof
            | {"rows": rows, "families": [{"types": [index]} | weighing(1) for index in types]}
            | duals(rows)
        )
    rows += [{"counts": "entries", "customers": some(), "weights": [rng.randint(0, 3) for _ in types]}]
    rows += [{"counts": "pairs", "customers": some(), "memory": some()}]
    resources = [weighing(1) | {"limit": "most"}, weighing(0) | {"limit": "least"}, "time", "distance"]
    labels = [{"carried": rng.sample(range(4), rng.randint(0, 4)), "midpoint": rng.random()} for _ in types]
    step = {"step": "bound", "neighbourhoods": 0, "labels": labels}
    first = [step | duals(rows) | {"step": "enumerate", "duals": [0] * size, "row_duals": [], "bound": 0}]
    return proof | {
        "cost_step": rng.choice([0, 1, 0.3]),
        "resources": [resources for _ in types],
        "neighbourhoods": [[some() for _ in range(size)]],
        "rows": rows,
        "steps": first * rng.randint(0, 1)
        + [
            {"step": "branch", "row": rng.randint(0, 2), "at_most": rng.randint(0, 2)},
            step | duals(rows),
            step | duals(rows),
        ],
    }


@pytest.mark.parametrize("seed", range(80))
def test_no_random_proof_passes_the_optimum(seed):
    instance, rng = (ruled_instance, awkward_instance)[seed % 2](seed, range(2, 6)), random.Random(seed)
    best = optimum(instance)
    for _ in range(8 if best < math.inf else 0):
        claim = {"status": "unknown", "lower_bound": best * (1 + 1e-7) + 1e-9}
        certificate = {"version": 1, "instance": instance_to_data(instance), "plan": None, "claim": claim}
        assert (
            "the duals give a bound of"
            in verify(certificate | {"proof": random_proof(instance, rng, best)}).reason
        )
        counting = {"method": "counting", "types": [[each.name] for each in instance.vehicle_types]}
        assert not verify(certificate | {"proof": counting}).verified


def places(data, path=()):
    items = data.items() if isinstance(data, dict) else enumerate(data[:2]) if isinstance(data, list) else ()
    return [path, *(place for key, item in items for place in places(item, (*path, key)))]


def test_an_odd_value_anywhere_gives_a_verdict_or_a_refusal_and_no_false_one():
    instance = ruled_instance(20, [5])
    true, rng = tree_certificate(instance, "sets")[1], random.Random(0)
    for *path, last in places(true)[1:]:
        for odd in rng.sample([None, True, -1, 0.5, 1e300, 10**400, "", "x", [], [[]], {}, {"a": 1}], 4):
            holder = altered = json.loads(json.dumps(true))
            for key in path:
                holder = holder[key]
            holder[last] = odd
            try:
                verification = verify(altered)
            except InputError as error:
                assert "is not a certificate" in str(error)
                continue
            if verification.verified and altered["instance"] == true["instance"]:
                assert verification.lower_bound <= optimum(instance) * (1 + 1e-8)


def certificate_of(instance, routes, claim):
    plan = routes and {"routes": [{"vehicle_type": "1", "customers": stops} for stops in routes]}
    proof = {"method": "counting", "types": [[each.name] for each in instance.vehicle_types]}
    return {
        "version": 1,
        "instance": instance_to_data(instance),
        "plan": plan,
        "claim": claim,
        "proof": proof,
    }


def test_a_number_does_not_stand_for_the_name_of_a_type():
    certificate = certificate_of(small(types=[VehicleType("1", 10)]), None, {"status": "infeasible"})
    certificate["instance"]["customers"][0]["vehicle_types"] = [1]
    with pytest.raises(InputError, match="names a vehicle type that is unknown"):
        verify(certificate)


def test_a_far_off_shift_widens_no_other_limit():
    types = [VehicleType("1", 10, max_duration=7), VehicleType("2", 10, count=0, earliest=1e15)]
    certificate = certificate_of(small(types=types), [list("1234")], {"status": "feasible", "cost": 8})
    assert verify(certificate).reason == "the plan: route 1: it takes too long"


@pytest.mark.parametrize(
    ("place", "rounding"),
    [
        ((0, 0.899320363724538), "down"),
        ((0.18746803921600524, 0.8150886045556538), "down"),
        ((180, 0), "none"),
    ],
)
def test_a_plan_on_the_globe_costs_what_the_checker_says(place, rounding):
    instance = Instance(
        [Customer("a", *place, 1)],
        [VehicleType("1", 1)],
        Customer("0", 0, 0),
        geographic=True,
        rounding=rounding,
    )
    cost = check_plan(instance, plan_of("1 a")).cost
    assert verify(certificate_of(instance, [["a"]], {"status": "feasible", "cost": cost})).verified


def test_a_plan_that_the_checkers_clock_accepts_is_not_counted_out():
    """At such a time, a double does not notice a leg or a service of 0.06."""
    start, size = 2.0**49, 900
    customers = [Customer(str(at), 0.06 * at, 0, service_time=0.06) for at in range(1, size + 1)]
    van = VehicleType("1", 1, earliest=start, latest=start, returns=False)
    instance, stops = Instance(customers, [van], Customer("0", 0, 0)), [one.id for one in customers]
    assert check_plan(instance, plan_of(" ".join(["1", *stops]))).feasible
    assert not verify(certificate_of(instance, None, {"status": "infeasible"})).verified


@pytest.mark.parametrize(
    ("customer", "van", "cost"),
    [
        (Customer("a", 3, 4, 999_950_001), VehicleType("1", 999_950_000), 10),
        (Customer("a", 3, 4, 999_949_999), VehicleType("1", 999_950_000, min_load_rate=1), 10),
        (Customer("a", 101, 0, latest=1e15), VehicleType("1", 1, earliest=1e15), 202),
        (
            Customer("a", 999_950_001, 0),
            VehicleType("1", 1, max_distance=999_950_000, returns=False),
            999_950_001,
        ),
    ],
)
def test_a_plan_just_past_the_tolerance_gets_none_of_the_bounds_margins(customer, van, cost):
    instance = Instance([customer], [van], Customer("0", 0, 0))
    assert not check_plan(instance, plan_of("1 a")).feasible
    assert "route 1" in verify(certificate_of(instance, [["a"]], {"status": "feasible", "cost": cost})).reason


def test_a_detour_that_is_shorter_across_the_date_line_is_allowed_for():
    def with_van(**limits):
        customers = [Customer("a", 180, 0, 0), Customer("b", -179.99999646541548, 0, 1)]
        van = VehicleType("1", 1, variable_cost=1000, returns=False, **limits)
        return Instance(customers, [van], Customer("0", 179.99998681442122, 0), geographic=True)

    instance = with_van()
    detour, direct = instance.distance("0", "a") + instance.distance("a", "b"), instance.distance("0", "b")
    assert direct > detour * (1 + 2e-9)
    assert not verify(certificate_of(with_van(max_distance=detour), None, {"status": "infeasible"})).verified
    for bound, holds in ((1000 * direct, False), (999 * direct, True)):
        certificate = certificate_of(instance, None, {"status": "unknown", "lower_bound": bound})
        certificate["proof"] |= {"method": "cheap", "shares": {"demand": 1}, "round_trips": True}
        certificate["proof"] |= {"rows": [], "row_duals": []}
        assert verify(certificate).verified == holds


@pytest.mark.parametrize("stranded", [False, True])
def test_rounded_detours_are_allowed_for_where_they_are_too_many_to_search(stranded):
    """Steps of 0.4 round to nothing, so the row is driven for free. A customer far beyond it is out of reach."""
    customers = [Customer(str(at), 0.4 * at, 0) for at in range(1, 1600)] + [
        Customer("far", 5000, 0)
    ] * stranded
    van = VehicleType("1", 1, max_distance=0.5, returns=False)
    instance = Instance(customers, [van], Customer("0", 0, 0), rounding="nearest")
    assert verify(certificate_of(instance, None, {"status": "infeasible"})).verified == stranded


def test_amounts_that_their_decimals_misstate_are_refused():
    certificate = certificate_of(small(), None, {"status": "infeasible"})
    certificate["instance"]["customers"][0]["demand"] = 2.5e-323
    with pytest.raises(InputError, match="too small to count with"):
        verify(certificate)


def test_a_cycle_that_gains_a_little_each_time_is_not_followed_for_long():
    instance = Instance([Customer(name, 3, 4) for name in "ab"], [VehicleType("1", 2)], Customer("0", 0, 0))
    certificate = certificate_of(instance, None, {"status": "unknown", "lower_bound": 11})
    step = {"step": "bound", "duals": [1e-9, 1e-9], "row_duals": [], "neighbourhoods": 0}
    certificate["proof"] |= {"method": "tree", "rows": [], "cost_step": 0, "neighbourhoods": [[[], []]]}
    certificate["proof"]["resources"] = [
        [{"measure": "demand", "scale": 1, "weights": [0, 0], "limit": "most"}]
    ]
    certificate["proof"]["steps"] = [step | {"labels": [{"carried": [], "midpoint": 0.5}]}]
    assert "the duals give a bound of" in verify(certificate).reason
