"""Exact pricing over all arcs: the cheapest q-paths without 2-cycles, and the best q-route through a customer.

The recursion is that of Christofides, Mingozzi and Toth (1981). The bound rests on this file.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.compiled import inlined, kernel
from hvrpcr.problem.distances import Floats, Ints

DEPOT = -1
ROUNDING_CODES = ("none", "nearest", "up", "down", "tenths")
_NEAREST, _UP, _DOWN, _TENTHS = range(1, 5)


class Space(NamedTuple):
    """The customers in a k-d tree. Box 1 holds them all, and box b those of boxes 2b and 2b + 1."""

    points: Floats  # [customer, axis]; zeros if there is a table
    boxes: Floats  # [box, lower or upper corner, axis]
    first: Ints  # [leaf] where its customers begin
    table: Floats  # [to, from] by node; empty if distances come from the points
    curvature: float  # an arc is at least chord * (1 + curvature * chord^2) - error
    error: float
    rounding: int


class Prices(NamedTuple):
    rate: float
    weight: Ints  # [customer] at least 1
    dual: Floats  # [customer]
    first_cut: Ints  # [customer] where its cuts begin
    cuts: Ints  # for each customer in turn, the cuts whose sets hold it, ascending
    cut_dual: Floats  # [cut] at least 0; paid on each arc within the set


class Labels(NamedTuple):
    """[load, customer, rank] the cheapest path, and the cheapest with another predecessor."""

    cost: Floats
    previous: NDArray[np.int32]


class Joins(NamedTuple):
    """[customer] the route through it with the least reduced cost per unit of weight."""

    ratio: Floats
    load: Ints  # [customer, side] of the path that arrives, and of the one that leaves
    neighbour: Ints  # [customer, side]


@inlined
def _length(space: Space, square: float) -> float:
    """Never above the instance's distance over a chord with this square, and never falling as that grows."""
    length = math.sqrt(square) * (1 + space.curvature * square) - space.error
    length = length if length > 0 else 0.0
    if space.rounding == _NEAREST:
        length = np.floor(length + 0.5)
    elif space.rounding == _UP:
        length = np.ceil(length)
    elif space.rounding == _DOWN:
        length = np.floor(length)
    elif space.rounding == _TENTHS:
        length = np.floor(length * 10) / 10
    return length


@inlined
def _distance(space: Space, source: int, target: int) -> float:
    if len(space.table):
        return space.table[target + 1, source + 1]  # type: ignore[no-any-return]
    square = 0.0
    for axis in range(3):
        apart = space.points[source, axis] - space.points[target, axis]
        square += apart * apart
    return _length(space, square)


@inlined
def _distance_from_box(space: Space, box: int, target: int) -> float:
    square = 0.0
    for axis in range(3):
        below = space.boxes[box, 0, axis] - space.points[target, axis]
        above = space.points[target, axis] - space.boxes[box, 1, axis]
        apart = below if below > above else above
        square += apart * apart if apart > 0 else 0.0
    return _length(space, square)


@inlined
def _shared_cuts(prices: Prices, one: int, other: int) -> float:
    total, mine, theirs = 0.0, prices.first_cut[one], prices.first_cut[other]
    while mine < prices.first_cut[one + 1] and theirs < prices.first_cut[other + 1]:
        cut, their_cut = prices.cuts[mine], prices.cuts[theirs]
        total += prices.cut_dual[cut] if cut == their_cut else 0.0
        mine += cut <= their_cut
        theirs += their_cut <= cut
    return total


@inlined
def _extend_to(
    space: Space, prices: Prices, labels: Labels, least: Floats, load: int, target: int
) -> tuple[float, int, float, int]:
    """The two cheapest ways into `target` from paths with this load, and their last customers.

    The search starts in the target's own leaf and climbs, skipping each box that cannot hold a better way.
    """
    best, best_source, second, second_source = math.inf, DEPOT, math.inf, DEPOT
    leaves = len(space.first) - 1
    climbed = leaves + ((target + 1) * leaves - 1) // len(prices.weight)
    box = top = climbed
    while True:
        if least[box] + prices.rate * _distance_from_box(space, box, target) < second:
            if box < leaves:
                box *= 2
                continue
            for source in range(space.first[box - leaves], space.first[box - leaves + 1]):
                cost = labels.cost[load, source, np.uint32(labels.previous[load, source, 0] == target)]
                cost += prices.rate * _distance(space, source, target)
                if cost < second and source != target:
                    cost += _shared_cuts(prices, source, target)
                    if cost < best:
                        best, best_source, second, second_source = cost, source, best, best_source
                    elif cost < second:
                        second, second_source = cost, source
        while box != top and box % 2:
            box //= 2
        if box != top:
            box += 1
        elif climbed > 1:
            box = top = climbed ^ 1
            climbed //= 2
        else:
            return best, best_source, second, second_source


@kernel
def extend_paths(space: Space, prices: Prices, labels: Labels, least: Floats, begin: int, end: int) -> None:
    """Extend the paths with these loads by one customer. Those with lower loads must have been extended."""
    leaves = len(space.first) - 1
    for load in range(begin if begin else 1, end):  # paths that come straight from the depot are given
        for leaf in range(leaves):
            least[leaves + leaf] = math.inf
            for customer in range(space.first[leaf], space.first[leaf + 1]):
                if labels.cost[load, customer, 0] < least[leaves + leaf]:
                    least[leaves + leaf] = labels.cost[load, customer, 0]
        for box in range(leaves - 1, 0, -1):
            least[box] = least[2 * box] if least[2 * box] < least[2 * box + 1] else least[2 * box + 1]
        for target in range(len(prices.weight)):
            after = load + prices.weight[target]
            if after < len(labels.cost):
                best, source, second, second_source = _extend_to(space, prices, labels, least, load, target)
                labels.cost[after, target, 0] = best - prices.dual[target]
                labels.cost[after, target, 1] = second - prices.dual[target]
                labels.previous[after, target, 0] = source
                labels.previous[after, target, 1] = second_source


@kernel
def join_paths(
    prices: Prices,
    arriving: Labels,
    leaving: Labels,
    vehicle: tuple[float, int, int],
    joins: Joins,
    floor: Floats,
    begin: int,
    end: int,
) -> None:
    """Lower these customers' `joins` by the routes of a vehicle: its fixed cost, least load and most load."""
    fixed, lowest, highest = vehicle
    for customer in range(begin, end):
        weight, ratio = prices.weight[customer], joins.ratio[customer]
        offset = fixed + prices.dual[customer]  # both paths hold the customer
        floor_ratio, tried = math.inf, highest
        for load in range(weight, highest + 1):
            if ratio < floor_ratio and tried >= highest:
                # floor[b] is the least of cost - ratio * added load, over leaving paths with a load up to b.
                # It stays a lower bound while `ratio` falls, and is renewed once that has paid for itself.
                floor_ratio, tried, running = ratio, 0, math.inf
                for other in range(weight, highest + 1):
                    value = leaving.cost[other, customer, 0] - ratio * (other - weight)
                    floor[other] = running = value if value < running else running
            head = arriving.cost[load, customer, 0] + offset
            if head == math.inf:
                continue
            for other in range(highest - load + weight, weight - 1, -1):
                total = load + other - weight
                if total < lowest or (floor_ratio < math.inf and head + floor[other] >= ratio * load):
                    break
                tried += 1
                cost, rank, other_rank = head + leaving.cost[other, customer, 0], 0, 0
                if arriving.previous[load, customer, 0] == leaving.previous[other, customer, 0] != DEPOT:
                    cost, other_rank = head + leaving.cost[other, customer, 1], 1
                    detour = arriving.cost[load, customer, 1] + offset + leaving.cost[other, customer, 0]
                    if detour < cost:
                        cost, rank, other_rank = detour, 1, 0
                if cost < ratio * total:
                    joins.ratio[customer] = ratio = cost / total
                    joins.load[customer, 0], joins.load[customer, 1] = load, other
                    joins.neighbour[customer, 0] = arriving.previous[load, customer, rank]
                    joins.neighbour[customer, 1] = leaving.previous[other, customer, other_rank]
