"""Proves a bound at any size, by duals that hold for all q-routes.

A q-route has a weight within its type's window, and may visit a customer again, though not after just one other
stop. Every feasible route is one. The cheapest is found weight by weight (Christofides, Mingozzi and Toth, 1981).
"""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from .document import checking, distinct, require, shown
from .duals import ENTRIES, PAIRS, Prices, read_rows, require_bound
from .fleet import Fleet, weighed
from .machine import DEAREST, NEVER, Integers, compiled, integers
from .problem import ENDLESS, Problem, Vehicle
from .space import DEPOT, Layout, Space, Tolls, Ways, extend, scratch_for
from .timed_routes import Walks, cheapest_by_weight

MOST_STATES = 45_000_000  # weights times customers; each takes 24 bytes


def prove(problem: Problem, fleet: Fleet, proof: Any, cutoff: int, progress: Callable[[str], None]) -> None:
    require(problem.size and cutoff < ENDLESS, "q-routes give only a bound, and only with customers")
    rows = read_rows(problem, fleet, proof)
    prices, layout = Prices(problem, fleet, rows, {}, cutoff, proof), Layout(problem)
    lowest: dict[int, int] = {}
    for number, family in enumerate(proof["families"], 1):
        with checking(f"family {number}"):
            types = distinct(family["types"], 0, len(fleet) - 1).intersection(prices.types)
            if members := {index: fleet[index] for index in types}:
                lowest |= _lowest(problem, members, family, prices, layout, progress)
    require(lowest.keys() >= set(prices.types), "a type is in no family")
    require_bound(prices.bound(lowest), cutoff)


def _entry_prices(prices: Prices, order: list[int]) -> tuple[Integers, Tolls]:
    """A set's dual is paid at each visit to it, and paid back on each arc within it."""
    pay, cuts = list(prices.customers), prices.of_rows(ENTRIES)
    sets: list[list[int]] = [[] for _ in pay]
    require(not prices.of_rows(PAIRS), "q-routes take no rows on pairs")
    for cut, (row, dual) in enumerate(cuts):
        require(dual > 0 and set(row.weights) == {1}, "a row on entries has weights, or a dual below 0")
        for node in row.customers:
            pay[node] += dual
            sets[node].append(cut)
    first = integers(accumulate((len(sets[node]) for node in order), initial=0))
    listed, tolls = integers(cut for node in order for cut in sets[node]), integers(dual for _, dual in cuts)
    return integers(pay[node] for node in order), Tolls(first, listed, tolls)


def _lowest(
    problem: Problem,
    members: dict[int, Vehicle],
    weighing: Any,
    prices: Prices,
    layout: Layout,
    progress: Callable[[str], None],
) -> dict[int, int]:
    """The least reduced cost of a q-route, for each of some types that share one recursion."""
    size, first = problem.size, next(iter(members.values()))._replace(fixed=0)
    alike = {(vehicle.rate, vehicle.home, vehicle.returns) for vehicle in members.values()}
    require(len(alike) == 1, "its types differ in their rate, their depot or their return")
    windows = {index: weighed(problem, vehicle, weighing) for index, vehicle in members.items()}
    weights, levels = next(iter(windows.values()))[0], max(highest for _, _, highest in windows.values()) + 1
    require(levels * size <= MOST_STATES, "its weights are too large")
    served = {node for vehicle in members.values() for node in vehicle.serves}
    pay, tolls = _entry_prices(prices, layout.order)

    def cost(tail: int, head: int) -> int:
        exact = problem.cost(first, tail, head)
        return NEVER if exact == ENDLESS else min(exact >> prices.shift, DEAREST)

    def tell(share: float) -> None:
        progress(f"Q-routes of type {shown(first.name)}: {share:.0%}")

    steps = integers(min(weights[node], levels) if node in served else levels for node in layout.order)
    outward, homeward = integers(cost(0, n) for n in layout.order), integers(cost(n, 0) for n in layout.order)
    walks, space = Walks(levels, steps, pay, outward, homeward), layout.priced(first.rate, prices.shift)
    if "clock" in weighing:
        cheapest = cheapest_by_weight(
            problem, members.values(), weighing, layout, (space, tolls), walks, tell
        )
    else:
        cheapest = _cheapest_by_weight(space, tolls, walks, tell)
    return {
        index: min(cheapest[low : high + 1], default=NEVER)
        + (members[index].fixed >> prices.shift)
        - prices.per_route(index)
        for index, (_, low, high) in windows.items()
    }


def _cheapest_by_weight(
    space: Space, tolls: Tolls, walks: Walks, progress: Callable[[float], None]
) -> Integers:
    size, levels = space.size, walks.levels
    require(min(walks.weight) > 0, "its weights are too small")
    ways = Ways(*(integers([value]) * (levels * size) for value in (NEVER, DEPOT, NEVER)))  # by weight
    places = integers(weight * size + customer for customer, weight in enumerate(walks.weight))
    for customer, outward in enumerate(walks.outward):
        if walks.weight[customer] < levels and outward < NEVER:
            ways.best[places[customer]] = outward - walks.pay[customer]
    scratch, cheapest = scratch_for(space), [NEVER]
    for level in range(1, levels):
        progress(level / levels)
        cheapest.append(_cheapest_end(ways.best, level * size, walks.homeward))
        extend(space, tolls, ways, level * size, places, walks.pay, scratch)
    return cheapest


@compiled
def _cheapest_end(paths: Integers, start: int, homeward: Integers) -> int:
    cheapest = NEVER
    for customer in range(len(homeward)):
        if paths[start + customer] < NEVER and homeward[customer] < NEVER:
            cheapest = min(cheapest, paths[start + customer] + homeward[customer])
    return cheapest
