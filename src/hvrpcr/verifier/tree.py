"""Proves that no plan costs less than the cutoff, by a tree of steps in depth-first order.

A node stands for the plans under the cutoff that keep its branches. Each step works on the newest open node, and
leaves nodes that together stand for all its plans. The proof holds if none is left at the end.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from .document import Rejected, checking, distinct, number, of_kind, require, shown, sized, whole
from .duals import ENTRIES, PAIRS, Branches, Prices, read_rows, require_bound, signed
from .fleet import Fleet
from .machine import DEAREST
from .network import Network, Survivors
from .pool import Pool, Route
from .pricing import Pricing, bit_fields, read_neighbourhoods
from .problem import ENDLESS, Problem, fine

MOST_CUSTOMERS, MOST_ARCS, MOST_OPEN_NODES, MOST_ROUTES = 500, 5_000_000, 1000, 3_000_000


class Node(NamedTuple):
    branches: Branches
    routes: dict[int, Survivors] | Pool  # by type, what is left of its network; or a list of the routes


def prove(problem: Problem, fleet: Fleet, proof: Any, cutoff: int, progress: Callable[[str], None]) -> None:
    fits = 0 < problem.size <= MOST_CUSTOMERS and len(fleet) * problem.size**2 <= MOST_ARCS
    require(fits, "the instance has no customers, or is too large for a tree")
    progress("The networks")
    tree, steps = Tree(problem, fleet, proof, cutoff), of_kind(list, proof["steps"])
    nodes = [Node({}, {index: network.whole for index, network in tree.networks.items()})]
    for place, step in enumerate(steps, 1):
        with checking(f"step {place}"):
            require(0 < len(nodes) <= MOST_OPEN_NODES, "no node is open, or too many are")
            report = partial(progress, f"Step {place:,} of {len(steps):,}")
            report()
            nodes += reversed(tree.take(step, nodes.pop(), report))
    require(not nodes, "the steps end while a branch is still open")


class Tree:
    def __init__(self, problem: Problem, fleet: Fleet, proof: Any, cutoff: int) -> None:
        self._problem, self._fleet, self._nodes = problem, fleet, problem.size + 1
        self._rows = read_rows(problem, fleet, proof)
        self._neighbourhoods = of_kind(list, proof["neighbourhoods"])
        resources = sized(proof["resources"], len(fleet))
        self.networks = {
            index: Network(problem, vehicle, resources[index])
            for index, vehicle in enumerate(fleet)
            if vehicle.most
        }
        self._cutoff = self._lowered(min(cutoff, self._dearest_plan() + 1), fine(number(proof["cost_step"])))

    def _dearest_plan(self) -> int:
        """Each customer is entered once, and at most once left for the depot."""
        into, home = [0] * self._nodes, [0] * self._nodes
        for network in self.networks.values():
            for arc, cost in enumerate(network.costs):
                tail, head = divmod(arc, self._nodes)
                dearest, node = (into, head) if head else (home, tail)
                dearest[node] = max(dearest[node], cost if cost < ENDLESS else 0)
        return sum(into) + sum(home)

    def _lowered(self, cutoff: int, step: int) -> int:
        """If all costs are near multiples of a step, a plan under the cutoff is near a multiple under it too."""
        if not step:
            return cutoff
        costs = {cost for network in self.networks.values() for cost in network.costs if cost < ENDLESS}
        error = 2 * self._nodes * max((min(cost % step, -cost % step) for cost in costs), default=0)
        return min(cutoff, (math.ceil(Fraction(cutoff + error, step)) - 1) * step + error + 1)

    def take(self, step: Any, node: Node, report: Callable[[], None]) -> list[Node]:
        """The nodes that replace this one."""
        kind = step["step"]
        if kind == "branch":
            return self._branch(step, node)
        if kind == "order":
            if not isinstance(node.routes, Pool):
                raise Rejected("only enumerated routes can be put in order")
            return [Node(_free_of_order(node.branches), node.routes.in_orders(step["routes"]))]
        require(kind in ("bound", "fix", "enumerate"), f"{shown(kind)} is no kind of step")
        prices = Prices(self._problem, self._fleet, self._rows, node.branches, self._cutoff, step)
        # A plan costs at least the bound plus the reduced cost of any one of its routes.
        bound = self._cutoff if kind == "bound" else signed(step["bound"])
        gap = max(-((bound - self._cutoff) >> prices.shift), 0)
        require(gap < DEAREST, "its bound is too far below the cutoff")
        if isinstance(node.routes, Pool):
            reduced, lowest = node.routes.reduced_costs(prices)
            node = node._replace(routes=node.routes.keeping([cost < gap for cost in reduced]))
        else:
            node, lowest = self._label(step, node.branches, node.routes, prices, gap, report)
        require_bound(prices.bound(lowest), bound)
        return [] if kind == "bound" else [node]

    def _branch(self, step: Any, node: Node) -> list[Node]:
        """A row's count is a whole number, so it is at most some number or else at least the next."""
        row, at_most = self._rows[whole(step["row"], 0, len(self._rows) - 1)], whole(step["at_most"])
        require(row.counts != PAIRS, "rows on pairs are not for branching")
        least, most = node.branches.get(row, (0, ENDLESS))
        sides, routes = ((least, min(most, at_most)), (max(least, at_most + 1), most)), node.routes
        kept = [routes.under(row, *side) if isinstance(routes, Pool) else routes for side in sides]
        return [Node(node.branches | {row: side}, left) for side, left in zip(sides, kept)]

    def _label(
        self,
        step: Any,
        branches: Branches,
        survivors: dict[int, Survivors],
        prices: Prices,
        gap: int,
        report: Callable[[], None],
    ) -> tuple[Node, dict[int, int]]:
        """The node after the step, and each type's least reduced cost."""
        nodes, kind, hints = self._nodes, step["step"], sized(step["labels"], len(self._fleet))
        near = self._neighbourhoods[whole(step["neighbourhoods"], 0, len(self._neighbourhoods) - 1)]
        bits = bit_fields(nodes, prices, read_neighbourhoods(nodes, near))
        fixed = distinct(step["types"], 0, len(self._fleet) - 1) if kind == "fix" else frozenset()
        fixed = frozenset(prices.types) if kind == "enumerate" else fixed
        survivors, lowest, routes = dict(survivors), {}, []
        for index in prices.types:
            network = self.networks[index]
            pricing = Pricing(network, index, survivors[index], branches, prices, hints[index], bits, report)
            lowest[index] = pricing.lowest(gap if index in fixed else None)
            if index in fixed:
                pricing.fix(gap)
                survivors[index] = pricing.survivors
            if kind == "enumerate":
                everyone = bit_fields(nodes, prices, [frozenset(range(nodes))] * nodes)
                for stops, cost in pricing.routes(gap, self._cutoff, everyone):
                    routes.append(Route(index, stops, cost))
                    require(len(routes) <= MOST_ROUTES, "the routes are too many to hold")
        if kind == "enumerate":
            return Node(_free_of_order(branches), Pool(nodes, routes)), lowest
        return Node(branches, survivors), lowest


def _free_of_order(branches: Branches) -> Branches:
    """Those that hold whatever the order of a route's stops."""
    return {row: sides for row, sides in branches.items() if row.counts != ENTRIES or len(row.customers) == 1}
