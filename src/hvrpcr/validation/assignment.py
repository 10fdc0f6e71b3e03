"""Chooses vehicle types for the routes of a plan that names none."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.errors import located
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.validation.checker import route_checks

# What one broken rule weighs in the transportation problem.
_BREACH = 1e7
_SHARPNESS = 100


def with_types(instance: Instance, plan: Plan) -> Plan:
    """The cheapest choice that keeps every rule; failing that, one that breaks the fewest.

    A route that names its depot gets a type that is based there, whatever that breaks.
    """
    based = _types_at_depots(instance, plan)
    untyped = [
        index for index, route in enumerate(plan.routes) if route.vehicle_type is None and route.customers
    ]
    types = instance.vehicle_types
    if not untyped:
        return plan
    if len(types) == 1:
        return _typed(plan, dict.fromkeys(untyped, types[0].name))
    cost, miss = _costs_and_misses(instance, [plan.routes[index] for index in untyped])
    taken = Counter(route.vehicle_type for route in plan.routes if route.customers)
    left = np.array(
        [len(untyped) if each.count is None else max(each.count - taken[each.name], 0) for each in types]
    )
    owed = np.array([max(vehicle_type.min_count - taken[vehicle_type.name], 0) for vehicle_type in types])

    def keeps_counts(choice: Ints) -> bool:
        used = np.bincount(choice, minlength=len(types))
        return bool(np.all((owed <= used) & (used <= left)))

    barred = np.array(
        [[index in based and each.name not in based[index] for each in types] for index in untyped]
    )
    choice = np.lexsort((cost, miss, barred))[:, 0]
    if not keeps_counts(choice):
        choice = _cheapest_within_counts(cost, miss, barred, owed, left)
    outcome = (
        "the cheapest feasible assignment was used"
        if keeps_counts(choice) and not miss[np.arange(len(untyped)), choice].any()
        else "no assignment is feasible, so the nearest was used"
    )
    note = f"The plan gives no vehicle type for {len(untyped)} of its routes; {outcome}."
    names = {
        index: types[vehicle_type].name for index, vehicle_type in zip(untyped, choice.tolist(), strict=True)
    }
    return replace(_typed(plan, names), notes=[*plan.notes, note])


def _types_at_depots(instance: Instance, plan: Plan) -> dict[int, set[str]]:
    """By index, for the routes that name a depot."""
    based = {}
    for index, route in enumerate(plan.routes):
        if route.depot is not None and route.customers:
            with located(f"route {route.label or index + 1}"):
                based[index] = set(route.types_at_depot(instance))
    return based


def _typed(plan: Plan, names: dict[int, str]) -> Plan:
    routes = [
        replace(route, vehicle_type=names[index]) if index in names else route
        for index, route in enumerate(plan.routes)
    ]
    return replace(plan, routes=routes)


def _costs_and_misses(instance: Instance, routes: list[Route]) -> tuple[Floats, Floats]:
    """Both are [route, type]. Each broken rule is a miss of 1, and a load far from its window of up to 2."""
    arrays = Arrays.of(instance)
    orders = [
        tuple(
            node for stop in route.customers if 0 < (node := instance.node_index.get(stop, 0)) <= arrays.size
        )
        for route in routes
    ]
    load = np.array([[float(arrays.demand[list(stops)].sum(dtype=np.float64))] for stops in orders])
    outside = np.maximum(np.maximum(load - arrays.high, arrays.low - load), 0)
    miss = (outside > 0) * (1 + outside / (1 + outside.max()))
    if arrays.rules is None:
        length = np.array([[arrays.legs(Tour(0, stops)).sum()] for stops in orders])
        return arrays.fixed + arrays.rate * length, miss
    cost = np.zeros_like(miss)
    for column, vehicle_type in enumerate(instance.vehicle_types):
        trials = Plan([replace(route, vehicle_type=vehicle_type.name) for route in routes])
        for row, check in enumerate(route_checks(instance, trials)):
            cost[row, column] = check.figures().cost or 0.0
            miss[row, column] += sum(broken.equation != 5 for broken in check.violations())
    return cost, miss


def _cheapest_within_counts(
    cost: Floats, miss: Floats, barred: NDArray[np.bool_], least: Ints, most: Ints
) -> Ints:
    """One broken rule outweighs any saving. A huge cost that is avoided would blur the rest, so it is capped."""
    regret = cost - cost.min(axis=1, keepdims=True)
    while True:
        score = regret / (2 * float(regret.max(axis=1).sum()) or 1.0) + miss
        choice = _within_counts(score * _BREACH, barred, least, most)
        paid = float(regret[np.arange(len(choice)), choice].sum())
        if not 0 < _SHARPNESS * paid < regret.max():
            return choice
        regret = np.minimum(regret, 2 * paid)


def _within_counts(score: Floats, barred: NDArray[np.bool_], least: Ints, most: Ints) -> Ints:
    """A transportation problem, so the simplex method's answer is whole. A count is missed at a price."""
    from scipy import sparse
    from scipy.optimize import linprog

    routes, types = score.shape
    one_type_each = sparse.hstack(
        [sparse.kron(sparse.eye(routes), np.ones((1, types))), sparse.csr_matrix((routes, 2 * types))]
    )
    used = sparse.kron(np.ones((1, routes)), sparse.eye(types))
    counts = sparse.hstack([sparse.vstack([used, -used]), -sparse.eye(2 * types)])
    costs = np.append(score.ravel(), np.full(2 * types, _BREACH))
    ceilings = np.append(np.where(barred.ravel(), 0, np.inf), np.full(2 * types, np.inf))
    bounds = np.column_stack([np.zeros_like(ceilings), ceilings])
    solution = linprog(
        costs, counts, np.append(most, -least), one_type_each, np.ones(routes), bounds, method="highs-ds"
    )
    choice: Ints = solution.x[: routes * types].reshape(routes, types).argmax(axis=1)
    return choice
