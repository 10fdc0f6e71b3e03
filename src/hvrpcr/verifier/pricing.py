"""The three things that a step asks of one vehicle type's network: price, fix and enumerate."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any

from . import enumeration
from .document import distinct, number, require, sized
from .duals import ENTRIES, PAIRS, Branches, Prices
from .labelling import BITS, WORD, Graph, Labels, Sweep, advance, fill_before, fill_lightest
from .machine import NEVER, Integers, compiled, integers, zeros
from .network import Network, Scaled, Survivors
from .resources import BACKWARD, FORWARD

_LABEL_WORDS = 100_000_000  # room for one direction's labels
_MOST_PAIRS = 1000


Bits = tuple[int, int, Integers, Integers, Integers]  # a graph's last five fields


def bit_fields(nodes: int, prices: Prices, remembered: list[frozenset[int]]) -> Bits:
    """The bits of a step's labels. At each node, a path goes on remembering the customers in `remembered`."""
    pairs, customer_words = prices.of_rows(PAIRS), -(-nodes // WORD)
    require(len(pairs) <= _MOST_PAIRS, "too many rows on pairs have a dual")
    keeps = [sum(1 << other for other in near | {node}) for node, near in enumerate(remembered)]
    flips = [1 << node for node in range(nodes)]
    for bit, (row, _) in enumerate(pairs, customer_words * WORD):
        for node in range(1, nodes) if row.memory is None else row.memory | row.customers:
            keeps[node] |= 1 << bit
            flips[node] |= (node in row.customers) << bit
    words, penalty = customer_words + -(-len(pairs) // WORD), []
    for first in range(0, len(pairs), 8):
        sums = [0]
        for _, dual in pairs[first : first + 8]:
            sums += [total - dual for total in sums]
        penalty += sums

    def in_words(masks: list[int]) -> Integers:
        return integers((bits >> word * WORD) % (1 << WORD) for bits in masks for word in range(words))

    return customer_words, words, in_words(keeps), in_words(flips), integers(penalty)


def _graph(survivors: Survivors, cost: Integers, groups: list[list[Scaled]], bits: Bits) -> Graph:
    """The forward graph, in which labels carry these resources."""
    resources, nodes = [resource for group in groups for resource in group], math.isqrt(len(cost))
    use = sum((resource.use for resource in resources), integers([]))
    least, opposite = (
        integers(n for each in resources for n in each.least[way]) for way in (FORWARD, BACKWARD)
    )
    limits, starts = integers(each.limit for each in resources), accumulate(map(len, groups), initial=0)
    clock = max((start for start, group in zip(starts, groups) if len(group) > 1), default=-1)
    return Graph(nodes, nodes, 1, cost, *survivors, len(limits), use, least, opposite, limits, clock, *bits)


@compiled
def _pay_entries(cost: Integers, inside: Integers, dual: int) -> None:
    for head in range(len(inside)):
        for tail in range(len(inside) if inside[head] else 0):
            cost[tail * len(inside) + head] -= 0 if inside[tail] else dual


class Pricing:
    """One type at one step's duals."""

    def __init__(
        self,
        network: Network,
        index: int,
        survivors: Survivors,
        branches: Branches,
        prices: Prices,
        hints: Any,
        bits: Bits,
        progress: Callable[[], None],
    ) -> None:
        self._network, self._prices, self._progress, nodes = network, prices, progress, network.nodes
        pay, route_pay = prices.customers * nodes, prices.per_route(index)
        cost = integers(map(int.__sub__, network.costs_in(prices.shift), pay))
        cost[:nodes] = integers(value - route_pay for value in cost[:nodes])
        for row, dual in prices.of_rows(ENTRIES):
            _pay_entries(cost, row.flags(nodes), dual * row.weights[index])
        self.survivors = survivors = survivors[0][:], survivors[1][:]
        for row, (least, most) in branches.items():
            # A route that serves one customer, or two in a row, makes the plan's only entry into that set.
            if row.counts == ENTRIES and len(row.customers) <= 2 and not least <= row.weights[index] <= most:
                for head in row.customers:
                    for tail in row.customers - {head} or range(nodes):
                        survivors[0][tail * nodes + head] = survivors[1][tail * nodes + head] = NEVER
        self._carried = [0, *sorted(distinct(hints["carried"], 0, len(network.groups) - 1) - {0})]
        self._graph = _graph(survivors, cost, [network.groups[place] for place in self._carried], bits)
        self._midpoint = min(number(hints["midpoint"]), 1)

    def lowest(self, gap: int | None) -> int:
        """The least reduced cost of a route, or 0 if none is below that.

        Backward labels go halfway. Past halfway, they complete the forward ones; and given a `gap`, the forward
        ones that they complete within it go on, for `fix`.
        """
        graph = self._graph
        span = graph.limit[0] - graph.least[0] - graph.opposite[0]
        reach = graph.opposite[0] + span * round(1000 * (1 - self._midpoint)) // 1000
        back, _ = self._labelled(_reversed(graph), _start(graph, -NEVER), 0, reach)
        self._ahead, sweep = self._labelled(graph, back, gap, NEVER)
        return int(sweep.lowest[0])

    def fix(self, below: int) -> None:
        """After `lowest`, leave in `survivors` only what the routes under `below` need."""
        graph, before, after = self._graph, self._graph.before[:], self._graph.after[:]
        self._back, sweep = self._labelled(_reversed(graph), self._ahead, below, NEVER)
        fill_before(_reversed(graph), self._back, self._ahead, sweep, after)
        fill_before(graph._replace(after=after), self._ahead, self._back, sweep, before)
        self.survivors = before, after
        del self._ahead

    def routes(self, below: int, cutoff: int, bits: Bits) -> Iterator[tuple[list[int], int]]:
        """After `fix`, the sets of customers of the routes under `below`, with their costs in fine units."""
        network, shift, nothing = self._network, self._prices.shift, integers([0] * self._network.nodes)
        order = self._carried + [place for place in range(len(network.groups)) if place not in self._carried]
        true_cost = Scaled(network.costs_in(shift), [nothing, nothing], cutoff >> shift)
        groups = [*(network.groups[place] for place in order), [true_cost]]
        graph = _graph(self.survivors, self._graph.cost, groups, bits)
        for stops, cost in enumeration.routes(graph, self._back, _new_sweep(graph, below), self._progress):
            yield stops, cost << shift

    def _labelled(self, graph: Graph, back: Labels, below: int | None, reach: int) -> tuple[Labels, Sweep]:
        """Labels are made roughly in order of resource 0, so that few are extended and later beaten.

        With no threshold, each pass covers one more arc of every route, so as many as there are nodes will do.
        """
        labels, sweep = _start(graph, reach), _new_sweep(graph, below)
        first, last = graph.least[0], min(reach, graph.limit[0] - graph.opposite[0])
        for threshold in (*range(first, last, max((last - first) // graph.nodes, 1)), NEVER):
            for _ in range(graph.nodes):
                if not advance(graph, labels, back, sweep, threshold):
                    break
                self._progress()
        fill_lightest(graph, labels)
        return labels, sweep


def _reversed(graph: Graph) -> Graph:
    graph = graph._replace(out=graph.into, into=graph.out, least=graph.opposite, opposite=graph.least)
    return graph._replace(before=graph.after, after=graph.before)


def _start(graph: Graph, reach: int) -> Labels:
    """Only the empty path."""
    width = BITS + graph.words + graph.resources
    count = integers([1] + [0] * (graph.nodes - 1))
    labels = Labels(zeros(_LABEL_WORDS), width, _LABEL_WORDS // graph.nodes, count, reach)
    labels.rows[BITS + graph.words : width] = graph.least[:: graph.nodes]
    fill_lightest(graph, labels)
    return labels


def _new_sweep(graph: Graph, below: int | None) -> Sweep:
    tried, label = integers([0]) * graph.nodes**2, integers([0] * (BITS + graph.words + graph.resources))
    return Sweep(below or 0, below is None, tried, integers([0]), label, label[:])


def read_neighbourhoods(nodes: int, data: Any) -> list[frozenset[int]]:
    return [frozenset(), *(distinct(near, 1, nodes - 1) for near in sized(data, nodes - 1))]
