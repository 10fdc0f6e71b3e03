"""The route model for tiny instances under the paper's rules, with an unlimited fleet: list, then choose."""

from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from scipy.optimize import LinearConstraint, milp

from hvrpcr import Plan, Route


class Column(NamedTuple):
    vehicle_type: str
    customers: tuple[str, ...]
    cost: float

    def __str__(self):
        return f"{self.vehicle_type} {'-'.join(self.customers)}"


def all_routes(instance):
    """Every set of customers that some type may carry, in its shortest order and on its cheapest type."""
    distance, nodes, columns = instance.distance_matrix().tolist(), instance.nodes, []

    def length(order):
        return sum(distance[i][j] for i, j in pairwise((0, *order, 0)))

    for stops in range(1, min(len(instance.customers), instance.max_stops or len(nodes)) + 1):
        for group in combinations(range(1, len(nodes)), stops):
            load, order = sum(nodes[j].demand for j in group), min(permutations(group), key=length)
            offers = [
                (each.fixed_cost + each.variable_cost * length(order), each.name)
                for each in instance.vehicle_types
                if instance.min_load_rate - 1e-9 <= load / each.capacity <= instance.max_load_rate + 1e-9
            ]
            if offers:
                cost, name = min(offers)
                columns.append(Column(name, tuple(nodes[j].id for j in order), cost))
    return columns


def visits(instance, columns):
    """The matrix with a row for each customer and a 1 where a column serves it."""
    return [[int(customer.id in column.customers) for column in columns] for customer in instance.customers]


def partition(instance, columns, *, whole, rows=()):
    """The least cost of serving everyone once, and the share of each column used; None if there is no way."""
    once = LinearConstraint(visits(instance, columns), 1, 1)
    costs = [column.cost for column in columns]
    found = milp(costs, constraints=[once, *rows], integrality=int(whole), options={"mip_rel_gap": 0})
    return (found.fun, used(columns, found.x)) if found.success else None


def used(columns, shares):
    return {column: share for column, share in zip(columns, shares, strict=True) if share > 1e-6}


def best_plan(instance):
    """An optimal plan, or None if there is no plan."""
    found = partition(instance, all_routes(instance), whole=True)
    return found and Plan([Route(column.vehicle_type, column.customers) for column in found[1]])


def arcs_of(shares):
    """Columns as arcs to draw, with a colour for each."""
    return [
        (i, j, str(column) if share > 0.999 else f"{share:.2g} × {column}", share)
        for column, share in shares.items()
        for i, j in pairwise(("0", *column.customers, "0"))
    ]
