"""Reduced-cost fixing loses no plan within its cutoff, so the MILP keeps its optimum."""

import math
import random
from itertools import combinations, pairwise, permutations

import pytest
from brute_force import may_serve, optimum, route_pricer
from builders import EXAMPLE, assert_proves, awkward_instance, proved, ruled_instance
from pulp import lpSum

from hvrpcr import InputError, Model, solve

either_kind = pytest.mark.parametrize("make", [awkward_instance, ruled_instance])


@pytest.fixture
def at_any_size(monkeypatch):
    monkeypatch.setattr("hvrpcr.models.milp.lazy._FIXED_FROM", 1)


def plans_within(instance, cutoff):
    """Each is a list of routes: a type and an order of nodes."""
    cost, types = route_pricer(instance), instance.vehicle_types

    def complete(waiting, routes, spent):
        used = [sum(driver is each for driver, _ in routes) for each in types]
        if not waiting and all(count >= each.min_count for count, each in zip(used, types, strict=True)):
            yield routes
        groups = (
            (waiting[0], *others) for n in range(len(waiting)) for others in combinations(waiting[1:], n)
        )
        for group in groups:
            for count, each in zip(used, types, strict=True):
                for order in (
                    permutations(group) if count != each.count and may_serve(instance, each, group) else ()
                ):
                    if (total := spent + cost(each, order)) <= cutoff:
                        yield from complete(
                            [i for i in waiting if i not in group], [*routes, (each, order)], total
                        )

    return complete(range(1, len(instance.customers) + 1), [], 0.0)


@either_kind
@pytest.mark.parametrize("seed", range(25))
def test_every_plan_within_the_cutoff_keeps_its_arcs(make, seed):
    instance = next(i for n in range(99) if optimum(i := make(100 * seed + n, range(3, 6))) < math.inf)
    cutoff = optimum(instance) * random.Random(seed).choice([1 + 1e-12, 1.02, 1.15])
    left = set(Model(instance, plain=False).arcs_within(cutoff))
    routes = {
        (each.name, instance.depot_of(each).id, order)
        for plan in plans_within(instance, cutoff)
        for each, order in plan
    }
    assert routes
    for name, home, order in routes:
        arcs = list(pairwise([home, *(instance.customers[i - 1].id for i in order), home]))
        assert any(all((*arc, name, leader) in left for arc in arcs) for leader in order)


@either_kind
@pytest.mark.parametrize("seed", range(8))
def test_milp_with_fixing_matches_brute_force(at_any_size, make, seed):
    instance = make(seed, range(3, 7))
    assert_proves(instance, proved(instance, "milp"), optimum(instance))


@either_kind
@pytest.mark.parametrize("seed", range(8))
def test_a_row_that_bars_the_best_plans_widens_the_guess(at_any_size, make, seed):
    model = Model(make(seed, range(3, 6)), plain=False)
    for _ in range(2):
        free, fixed = model.solve(fixing=False), model.solve()
        assert (fixed.status, fixed.objective) == (free.status, pytest.approx(free.objective))
        if free.arcs:
            model.add(model.x[random.Random(seed).choice(free.arcs)] == 0)


def free_type_a(model):
    model.problem.setObjective(
        lpSum(cost * x for x, cost in model.problem.objective.items() if "u1" not in x.name)
    )


def any_load(model):
    for row in model.problem.constraints():
        if row.name.startswith("eq5") and row.sense < 0:
            row.constant = -1e3


def whole_arcs_relaxed(model):
    next(iter(model.x.values())).cat = "Continuous"


@pytest.mark.parametrize("change", [free_type_a, any_load, whole_arcs_relaxed])
def test_a_model_that_was_changed_is_not_fixed(at_any_size, change):
    model = Model(EXAMPLE.first(4), plain=False)
    assert "fixing left" in model.solve().result.notes[-1]
    change(model)
    assert "fixing left" not in " ".join(model.solve().result.notes)
    with pytest.raises(InputError, match="as they were built"):
        model.arcs_within(1000)


def test_fixing_can_be_left_out(at_any_size):
    fixed, free = (solve(EXAMPLE.first(5), "milp", fixing=fixing) for fixing in (True, False))
    assert (fixed.cost, len(fixed.notes), free.notes) == (pytest.approx(free.cost), 1, ())
    with pytest.raises(InputError, match="fixing is for milp"):
        solve(EXAMPLE, "exact", fixing=False)
