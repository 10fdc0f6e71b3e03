"""Finds the rows of (7) that a solution breaks, whether it is fractional or integer."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import networkx as nx

from hvrpcr.models.milp.equations import Arc, Vehicle
from hvrpcr.models.milp.formulation import Flows

_VIOLATION = 1e-3
# NetworkX's flow algorithms are exact only on whole numbers.
_FLOW_UNITS = 10**6


class Subtour(NamedTuple):
    """A set of customers that gets less flow from outside than its customer `via` gets in all."""

    customers: tuple[int, ...]
    via: int
    vehicle: Vehicle | None  # None for the fleet as a whole


def subtours_by_vehicle(flows: Flows) -> list[Subtour]:
    return [Subtour(*cut, v) for v, arcs in flows.items() for cut in _starved_sets(arcs)]


def subtours_in_fleet(flows: Flows) -> list[Subtour]:
    return [Subtour(*cut, None) for cut in _starved_sets(_summed(flows))]


def arcs_inside(arcs: Mapping[Arc, float], customers: tuple[int, ...]) -> float:
    return sum(value for (i, j), value in arcs.items() if i in customers and j in customers)


def _summed(flows: Flows) -> Mapping[Arc, float]:
    total: Counter[Arc] = Counter()
    for arcs in flows.values():
        total.update(arcs)
    return total


def _starved_sets(arcs: Mapping[Arc, float]) -> Iterator[tuple[tuple[int, ...], int]]:
    graph = nx.DiGraph()
    graph.add_node(0)
    graph.add_weighted_edges_from(
        ((i, j, round(value * _FLOW_UNITS)) for (i, j), value in arcs.items()), weight="capacity"
    )
    visits = dict(graph.in_degree(weight="capacity"))
    covered = {0}
    for part in nx.weakly_connected_components(graph):
        if 0 not in part:
            via = max(part, key=visits.__getitem__)
            covered |= part
            if visits[via] > _VIOLATION * _FLOW_UNITS:
                yield tuple(sorted(part)), via
    for via in sorted(visits, key=visits.__getitem__, reverse=True):
        if via not in covered:
            supply, (_, beyond) = nx.minimum_cut(graph, 0, via)
            if supply < visits[via] - _VIOLATION * _FLOW_UNITS:
                covered |= beyond
                yield tuple(sorted(beyond)), via
