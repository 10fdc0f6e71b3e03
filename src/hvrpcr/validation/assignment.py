"""Chooses vehicle types for the routes of a plan that names none."""

from collections import Counter
from dataclasses import replace

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan


def with_types(instance: Instance, plan: Plan) -> Plan:
    """The cheapest choice within the load windows and counts; failing that, one that breaks the fewest."""
    untyped = [
        index for index, route in enumerate(plan.routes) if route.vehicle_type is None and route.customers
    ]
    if not untyped:
        return plan
    arrays, kinds = Arrays.of(instance), instance.vehicle_types
    paths = [[instance.node_index.get(stop, 0) for stop in plan.routes[index].customers] for index in untyped]
    load = np.array([[float(arrays.demand[path].sum(dtype=np.float64))] for path in paths])
    cost = arrays.fixed + arrays.rate * np.array([[arrays.length(path)] for path in paths])
    miss = np.maximum(np.maximum(load - arrays.high, arrays.low - load), 0)
    taken = Counter(route.vehicle_type for route in plan.routes if route.customers)
    left = np.array(
        [len(paths) if kind.count is None else max(kind.count - taken[kind.name], 0) for kind in kinds]
    )
    # One broken rule outweighs any saving, and a near miss is better than a wide one.
    breach = 2 * float(cost.max(axis=1).sum()) or 1.0
    score = cost + breach * (miss > 0) * (1 + miss / (1 + miss.max()))
    choice = score.argmin(axis=1)
    if np.any(np.bincount(choice, minlength=len(kinds)) > left):
        choice = _within_counts(score * (1e7 / breach), left, 1e7)
    routes = list(plan.routes)
    for index, kind in zip(untyped, choice.tolist(), strict=True):
        routes[index] = replace(routes[index], vehicle_type=kinds[kind].name)
    if len(kinds) == 1:
        return replace(plan, routes=routes)
    fits = not miss[np.arange(len(paths)), choice].any() and np.all(
        np.bincount(choice, minlength=len(kinds)) <= left
    )
    outcome = (
        "the cheapest feasible assignment was used"
        if fits
        else "no assignment is feasible, so the nearest was used"
    )
    note = f"The plan gives no vehicle type for {len(untyped)} of its routes; {outcome}."
    return replace(plan, routes=routes, notes=[*plan.notes, note])


def _within_counts(score: Floats, left: Ints, overrun_cost: float) -> Ints:
    """A transportation problem, so the simplex method's answer is whole."""
    from scipy import sparse
    from scipy.optimize import linprog

    routes, kinds = score.shape
    one_type_each = sparse.hstack(
        [sparse.kron(sparse.eye(routes), np.ones((1, kinds))), sparse.csr_matrix((routes, kinds))]
    )
    used_less_overrun = sparse.hstack(
        [sparse.kron(np.ones((1, routes)), sparse.eye(kinds)), -sparse.eye(kinds)]
    )
    costs = np.append(score.ravel(), np.full(kinds, overrun_cost))
    solution = linprog(costs, used_less_overrun, left, one_type_each, np.ones(routes), method="highs-ds")
    choice: Ints = solution.x[: routes * kinds].reshape(routes, kinds).argmax(axis=1)
    return choice
