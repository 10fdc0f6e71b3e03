"""A list that stands for all routes of a node: each is a type, a set of customers, and at most its cost.

Any plan of the node is a choice from the list that costs no more. From here on, the tree is about such choices.
"""

from itertools import accumulate, compress
from typing import Any, NamedTuple

from .document import require, whole
from .duals import ENTRIES, PAIRS, ROUTES, Prices, Row
from .machine import DEAREST, Integers, compiled, integers

_VISITS, _PAIRS, _ENTRIES, _TOUCHES = range(4)


class Route(NamedTuple):
    type: int
    stops: list[int]
    cost: int


class Pool:
    """Until it `has_orders`, a route counts as entering a set once if it visits it. Pairs are never forgotten."""

    def __init__(self, nodes: int, routes: list[Route], has_orders: bool = False) -> None:
        self._nodes, self._routes, self._has_orders = nodes, routes, has_orders
        self._types = integers(route.type for route in routes)
        self._first = integers(accumulate((len(route.stops) for route in routes), initial=0))
        self._stops = integers(stop for route in routes for stop in route.stops)

    def keeping(self, keep: list[bool]) -> "Pool":
        return self if all(keep) else Pool(self._nodes, list(compress(self._routes, keep)), self._has_orders)

    def in_orders(self, listed: Any) -> "Pool":
        """With each set in the listed order. Any order will do: it only defines what rows on entries count."""
        orders = {(whole(index), *sorted(map(whole, stops))): stops for index, *stops in listed}
        keys = [(route.type, *sorted(route.stops)) for route in self._routes]
        for index, *stops in (key for key in keys if key not in orders):
            require(False, f"the list lacks a route of type {index} through the customers {stops}")
        routes = [route._replace(stops=orders[key]) for route, key in zip(self._routes, keys)]
        return Pool(self._nodes, routes, has_orders=True)

    def reduced_costs(self, prices: Prices) -> tuple[Integers, dict[int, int]]:
        """Of each route; and the least by type."""
        types = range(len(prices.by_type))
        pay = [prices.per_route(index) for index in types]
        costs = integers(min(route.cost >> prices.shift, DEAREST) - pay[route.type] for route in self._routes)
        self._add(costs, _VISITS, integers(prices.customers), [-1 for _ in types])
        for row, dual in prices.rows:
            if row.counts != ROUTES:
                self._add(
                    costs, self._kind(row), row.flags(self._nodes), [-dual * weight for weight in row.weights]
                )
        lowest = dict.fromkeys(types, 0)
        for index, cost in zip(self._types, costs):
            if cost < lowest[index]:
                lowest[index] = cost
        return costs, lowest

    def under(self, row: Row, least: int, most: int) -> "Pool":
        """Without the routes that break a branch, whatever serves the rest of its customers."""
        if row.counts == ROUTES:
            return self.keeping([row.weights[index] <= most for index in self._types])
        own, missed = integers([0]) * len(self._routes), integers([len(row.customers)]) * len(self._routes)
        self._add(own, self._kind(row), row.flags(self._nodes), list(row.weights))
        self._add(missed, _VISITS, row.flags(self._nodes), [-1 for _ in row.weights])
        lightest, heaviest = min(row.weights), max(row.weights)
        return self.keeping(
            [
                count + lightest * (rest > 0) <= most and count + heaviest * rest >= least
                for count, rest in zip(own, missed)
            ]
        )

    def _kind(self, row: Row) -> int:
        return {PAIRS: _PAIRS, ENTRIES: _ENTRIES if self._has_orders else _TOUCHES}[row.counts]

    def _add(self, totals: Integers, kind: int, by_node: Integers, by_type: list[int]) -> None:
        _add_counts(self._types, self._first, self._stops, kind, by_node, integers(by_type), totals)


@compiled
def _add_counts(
    types: Integers,
    first: Integers,
    stops: Integers,
    kind: int,
    by_node: Integers,
    by_type: Integers,
    totals: Integers,
) -> None:
    for route in range(len(types)):
        visits = entries = previous = 0
        for place in range(first[route], first[route + 1]):
            inside = by_node[stops[place]]
            visits, entries, previous = visits + inside, entries + (inside > previous), inside
        totals[route] += by_type[types[route]] * (visits, visits // 2, entries, min(visits, 1))[kind]
