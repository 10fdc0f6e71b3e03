"""Rows, their duals, and the bound that duals give.

A row counts something that adds up over a plan's routes, and every plan keeps that count within two limits.
Pay each route its customers' duals, and each row's dual for each time it counts. Its cost less that pay is its
reduced cost. A plan's routes are paid at least the duals' value, so it costs at least that value plus their
reduced costs. This holds for any duals at all, so they are simply rounded to whole numbers.
"""

from array import array
from collections.abc import Collection
from functools import lru_cache
from typing import Any, NamedTuple

from .document import LARGEST, distinct, number, of_kind, record, require, sized, whole
from .fleet import Fleet
from .problem import ENDLESS, Problem, fine

ROUTES, ENTRIES, PAIRS = "routes", "entries", "pairs"
_MOST_WEIGHT, _MOST_NEED = 1000, 10_000
DUAL_BITS = 53  # all duals together are below 2 ** DUAL_BITS in a step's unit, which leaves room in 64 bits


class Row(NamedTuple):
    """Counts routes, or arcs that enter a set of customers, or every second visit to a set."""

    counts: str
    weights: tuple[int, ...]  # what one occurrence counts, by type
    customers: frozenset[int]
    memory: frozenset[int] | None  # if given, an odd visit is forgotten at a stop that is in neither set

    @lru_cache(maxsize=4096)  # noqa: B019
    def flags(self, nodes: int) -> "array[int]":
        return array("q", (node in self.customers for node in range(nodes)))


Branches = dict[Row, tuple[int, int]]  # the least and the most that the branches taken allow


def signed(value: Any) -> int:
    return fine(number(value, -LARGEST))


def read_rows(problem: Problem, fleet: Fleet, proof: Any) -> list[Row]:
    return [_row(problem, fleet, row) for row in of_kind(list, proof["rows"])]


def _row(problem: Problem, fleet: Fleet, data: Any) -> Row:
    data = record(data, "counts weights customers memory")
    most_weight = {ROUTES: 1, ENTRIES: _MOST_WEIGHT, PAIRS: 1}[data["counts"]]
    weights = sized(data.get("weights", [1] * len(fleet)), len(fleet))
    weights = [whole(weight, int(data["counts"] == PAIRS), most_weight) for weight in weights]
    customers = distinct(data.get("customers", []), 1, problem.size)
    memory = distinct(data["memory"], 1, problem.size) if "memory" in data else None
    require(bool(customers) == (data["counts"] != ROUTES), "only a row that counts routes has no customers")
    return Row(data["counts"], tuple(weights), customers, memory)


def most_vehicles(problem: Problem, fleet: Fleet, branches: Branches, cutoff: int) -> tuple[list[int], int]:
    """The most routes, by type and in all, in a plan that keeps the branches and costs less than the cutoff."""
    by_type, total = [vehicle.most for vehicle in fleet], problem.size
    counted = [(row.weights, most) for row, (_, most) in branches.items() if row.counts == ROUTES]
    for weights, most in counted:
        by_type = [min(count, most) if weight else count for count, weight in zip(by_type, weights)]
    for weights, most in counted:
        total = min(total, most + sum(count for count, weight in zip(by_type, weights) if not weight))
    usable = [vehicle for vehicle, count in zip(fleet, by_type) if count]
    for name, measure in problem.measures.items():
        if lightest := min((vehicle.windows[name][0] for vehicle in usable), default=0):
            total = min(total, sum(measure.amounts) // lightest)
    if cheapest := min((vehicle.fixed for vehicle in usable), default=0):
        total = min(total, cutoff // cheapest)
    return by_type, total


def needed(problem: Problem, fleet: Fleet, weights: dict[int, int], customers: Collection[int]) -> int:
    """The least total weight of vehicles that have room for the customers; `weights` is by usable type."""
    need = min(weights.values(), default=0) if customers else 0
    for name, measure in problem.measures.items():
        load = sum(measure.amounts[node] for node in customers)
        rooms = [(weight, fleet[index].windows[name][1]) for index, weight in weights.items()]
        if all(weight == 1 for weight, _ in rooms):
            need = max(need, -(-load // max([1, *(room for _, room in rooms)])))
        elif all(weight or not room for weight, room in rooms):
            held = [0]  # for each total weight, the most that vehicles of no more than that weight can hold
            while held[-1] < load and len(held) < _MOST_NEED:
                last = [held[-weight] + room for weight, room in rooms if 0 < weight <= len(held)]
                held.append(max(last, default=0))
            need = max(need, len(held) - 1)
    return need


class Prices:
    """One step's duals. They, and all costs in that step, are in units of 2 ** shift fine units."""

    def __init__(
        self, problem: Problem, fleet: Fleet, rows: list[Row], branches: Branches, cutoff: int, data: Any
    ) -> None:
        self._problem, self._fleet = problem, fleet
        self.by_type, self._total = most_vehicles(problem, fleet, branches, cutoff)
        self.types = [index for index, count in enumerate(self.by_type) if count]
        customers = [0, *map(signed, sized(data["duals"], problem.size))]
        priced = [(rows[whole(row, 0, len(rows) - 1)], signed(dual)) for row, dual in data["row_duals"]]
        require(all(dual <= 0 for row, dual in priced if row.counts == PAIRS), "a dual on pairs is above 0")
        on_rows = sum(abs(dual) * max(*row.weights, 1) for row, dual in priced)
        self.shift = max((cutoff + sum(map(abs, customers)) + on_rows).bit_length() - DUAL_BITS, 0)
        self.customers = [self._toward_zero(dual) for dual in customers]
        self.rows = [(row, dual) for row, exact in priced if (dual := self._toward_zero(exact))]
        self._value = sum(self.customers)
        for row, dual in self.rows:
            least, most = branches.get(row, (0, ENDLESS))
            self._value += dual * (max(self._least(row), least) if dual > 0 else min(self._most(row), most))

    def _toward_zero(self, dual: int) -> int:
        return dual >> self.shift if dual > 0 else -(-dual >> self.shift)

    def _least(self, row: Row) -> int:
        """The vehicles that enter a set must have room for it, and all vehicles must have room for everyone."""
        weights = {index: row.weights[index] for index in self.types}
        if row.counts == ENTRIES:
            return needed(self._problem, self._fleet, weights, row.customers)
        owed = sum(weight * vehicle.least for weight, vehicle in zip(row.weights, self._fleet))
        return max(owed, needed(self._problem, self._fleet, weights, self._problem.customers))

    def _most(self, row: Row) -> int:
        if row.counts == ROUTES:
            return sum(weight * count for weight, count in zip(row.weights, self.by_type))
        return len(row.customers) // 2 if row.counts == PAIRS else len(row.customers) * max(row.weights)

    def of_rows(self, counts: str) -> list[tuple[Row, int]]:
        return [(row, dual) for row, dual in self.rows if row.counts == counts]

    def per_route(self, index: int) -> int:
        """What any route of this type is paid."""
        return sum(dual * row.weights[index] for row, dual in self.of_rows(ROUTES))

    def bound(self, lowest: dict[int, int]) -> int:
        """In fine units, given that no route has a reduced cost below both 0 and its type's `lowest`."""
        bound, left = self._value, self._total
        for index in sorted(lowest, key=lambda index: lowest[index]):
            routes = min(self.by_type[index], left)
            bound, left = bound + routes * min(lowest[index], 0), left - routes
        return bound << self.shift


def require_bound(bound: int, wanted: int) -> None:
    found, lack = bound / fine(1), (wanted - bound) / fine(1)
    require(bound >= wanted, f"the duals give a bound of {found:.12g}, which is {lack:.3g} too low")
