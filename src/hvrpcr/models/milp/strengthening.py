"""What the strengthened form adds. Each part keeps at least one optimal plan, so the optimum stays."""

from collections.abc import Collection, Iterator
from itertools import combinations

import numpy as np
from pulp import lpSum

from hvrpcr.models.milp.equations import Arc, Row, Symbols, Vehicle, load, stops
from hvrpcr.problem.arrays import Arrays


def seniority(arrays: Arrays) -> list[int]:
    """The customers, heaviest first. A route is named after its first customer in this order."""
    trip = arrays.distance[0] + arrays.distance[:, 0]
    return sorted(range(1, arrays.size + 1), key=lambda j: (-arrays.demand[j], -trip[j]))


def arcs_by_leader(arrays: Arrays) -> dict[Vehicle, list[Arc]]:
    """Break the symmetry of identical vehicles: (u, k) is the route of type u that customer k leads.

    It gets no arc to a customer senior to k, none that would overload it, and none that its type may not drive.
    """
    order, demand = seniority(arrays), arrays.demand.tolist()
    arcs = {}
    for u in arrays.usable.tolist():
        drivable = np.isfinite(arrays.distance_for(u))
        if arrays.rules:
            drivable &= arrays.rules.allowed[u, : arrays.size + 1]
        for place, k in enumerate(order):

            def fits(*nodes: int, u: int = u, k: int = k) -> bool:
                visited = {k, *nodes} - {0}
                return len(visited) <= arrays.max_stops and sum(demand[j] for j in visited) <= arrays.high[u]

            if fits():
                nodes = [0, *filter(fits, order[place:])]
                arcs[Vehicle(u, k)] = [
                    (i, j) for i in nodes for j in nodes if i != j and drivable[i, j] and fits(i, j)
                ]
    return arcs


def leader_rows(m: Symbols) -> Iterator[Row]:
    """A used vehicle visits its leader, and an unused one visits nobody."""
    for v in m.y:
        yield f"valid_leader_{v}", lpSum(m.entering[v.k, v]) == m.y[v]
        yield f"valid_stops_{v}", stops(m, v) <= m.arrays.most_stops(v.u) * m.y[v]
        for j in m.customers:
            if j != v.k and m.entering[j, v]:
                yield f"valid_visit_{j}_{v}", lpSum(m.entering[j, v]) <= m.y[v]


def no_return_rows(m: Symbols) -> Iterator[Row]:
    """No vehicle drives from one customer to another and straight back."""
    for i, j in combinations(m.customers, 2):
        both_ways = [m.inside((i, j), v) for v in m.y if (i, j) in m.x[v]]
        if both_ways:
            yield f"valid_pair_{i}_{j}", lpSum(both_ways) <= 1


def counting_rows(m: Symbols) -> Iterator[Row]:
    """Whole numbers of vehicles must carry the demand. These variables are the best ones to branch on."""
    counts = {}
    for u in sorted({v.u for v in m.y}):
        counts[u] = m.problem.add_variable(f"n_u{u + 1}", 0, int(m.arrays.count[u]), cat="Integer")
        yield f"valid_count_u{u + 1}", lpSum(m.y[v] for v in m.y if v.u == u) == counts[u]
    yield "valid_capacity", lpSum(m.HC[u] * count for u, count in counts.items()) >= sum(m.D)


def cheaper_type_rows(m: Symbols, exact: Arrays) -> Iterator[Row]:
    """A type is not needed for loads that a smaller, unlimited type carries at no more cost."""
    for v in m.y:
        least = int(exact.low[v.u])
        for other in sorted(exact.usable.tolist(), key=lambda u: int(exact.high[u])):
            no_dearer = exact.fixed[other] <= exact.fixed[v.u] and exact.rate[other] <= exact.rate[v.u]
            unlimited = exact.count[other] >= exact.size
            if no_dearer and unlimited and exact.low[other] <= least <= exact.high[other] < exact.high[v.u]:
                least = int(exact.high[other]) + 1
        if m.arrays is exact and least > exact.low[v.u]:
            yield f"valid_worthwhile_{v}", load(m, v) >= least / m.load_unit * m.y[v]


def no_subtour_through(m: Symbols, subset: Collection[int], j: int, v: Vehicle, label: str) -> Row:
    """(7) made tight for a vehicle that visits only part of T: if it visits j, it enters T from outside."""
    members = set(subset)
    entries = lpSum(x for (a, b), x in m.x[v].items() if a not in members and b in members)
    return f"eq7_subtour_{label}_via{j}_{v}", entries >= lpSum(m.entering[j, v])


def no_subtour_in_fleet(m: Symbols, subset: Collection[int], label: str) -> Row:
    """(7) summed over the fleet, less one arc for each further vehicle that T's load and stops need."""
    by_load = -(-m.arrays.load(list(subset)) // max(int(m.arrays.high[m.arrays.usable].max()), 1))
    needed = max(by_load, -(-len(subset) // m.S))
    return f"eq7_subtour_{label}_fleet", lpSum(m.inside(subset, v) for v in m.y) <= len(subset) - needed
