"""A plan that keeps every rule, found at once and without compiled code, if the instance has an easy one."""

from dataclasses import replace

import numpy as np

from hvrpcr.heuristics.sweep import sweep_order
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.run import Run

_CUSTOMERS_PLACED = 400  # over all attempts; each but the first is shuffled
_MOST_ATTEMPTS = 8
_CANDIDATES = 8  # the nearest customers that are tried as a route's next
_HORIZON = 1000  # with coordinates, how far along the sweep order a route looks


def first_plan(arrays: Arrays, run: Run) -> list[Tour] | None:
    """Fill one vehicle after another with nearest neighbours. None proves nothing about the instance."""
    rng = np.random.default_rng(0)
    for attempt in range(min(_CUSTOMERS_PLACED // arrays.size + 1, _MOST_ATTEMPTS)):
        tours = _Filling(arrays, run, rng if attempt else None).tours()
        if arrays.allows(tours):
            return tours
    return None


class _Filling:
    def __init__(self, arrays: Arrays, run: Run, rng: np.random.Generator | None) -> None:
        self._arrays, self._run, self._rng, rules = arrays, run, rng, arrays.rules
        # What a route must keep while it is still growing.
        self._upper_limits = replace(
            arrays,
            low=np.zeros_like(arrays.low),
            rules=rules and replace(rules, min_stops=np.ones_like(rules.min_stops)),
        )
        self._deadline = rules.timing.latest if rules and rules.timing else np.full(arrays.size + 1, np.inf)
        placed = arrays.metric.points is not None
        self._waiting: Ints = (
            np.array(sweep_order(arrays.metric)) if placed else np.arange(1, arrays.size + 1)
        )
        self._horizon = _HORIZON if placed else arrays.size
        self._used, self._types = np.zeros_like(arrays.count), arrays.usable

    def tours(self) -> list[Tour]:
        """As far as they get: the customers that fill no vehicle are squeezed into the others."""
        tours: list[Tour] = []
        while len(self._waiting) and (tour := self._next_tour()):
            tours.append(tour)
            self._used[tour.type] += 1
            near, far = np.split(self._waiting, [self._horizon])
            self._waiting = np.append(near[~np.isin(near, tour.stops)], far)
        for customer in self._waiting.tolist():
            if not self._squeezed(customer, tours):
                break
        return tours

    def _next_tour(self) -> Tour | None:
        """On a vehicle that must be used, with as few stops as will do; or else on the largest that works."""
        arrays = self._arrays
        free = self._types[self._used[self._types] < arrays.count[self._types]]
        owed = self._used < arrays.min_count
        for vehicle_type in sorted(
            free.tolist(), key=lambda vehicle_type: (not owed[vehicle_type], -arrays.high[vehicle_type])
        ):
            if stops := self._filled(vehicle_type, sparing=bool(owed[vehicle_type])):
                tours = [
                    Tour(other, stops) for other in ([vehicle_type] if owed[vehicle_type] else free.tolist())
                ]
                if fitting := list(filter(arrays.fits, tours)):
                    return min(fitting, key=lambda tour: arrays.cost([tour]))
        return None

    def _filled(self, vehicle_type: int, sparing: bool) -> tuple[int, ...]:
        arrays, pool = self._arrays, self._waiting[: self._horizon]
        if arrays.rules:
            pool = pool[arrays.rules.allowed[vehicle_type, pool]]
        stops: tuple[int, ...] = ()
        while len(stops) < arrays.max_stops and not (
            sparing and stops and arrays.fits(Tour(vehicle_type, stops))
        ):
            self._run.check_time()
            pool = pool[arrays.demand[pool] <= arrays.high[vehicle_type] - arrays.load(stops)]
            # A route begins with the customer that is hardest to place.
            rank = arrays.metric.between(stops[-1], pool) if stops else -arrays.demand[pool]
            if self._rng:
                rank = rank * self._rng.uniform(0.3, 1, len(pool))
            for customer in pool[np.argsort(rank, kind="stable")[:_CANDIDATES]].tolist():
                longer = tuple(sorted((*stops, customer), key=self._deadline.item))
                if not arrays.rules or self._upper_limits.fits(Tour(vehicle_type, longer)):
                    stops, pool = longer, pool[pool != customer]
                    break
            else:
                break
        return stops

    def _squeezed(self, customer: int, tours: list[Tour]) -> bool:
        arrays = self._arrays
        for index, (vehicle_type, stops) in enumerate(tours):
            self._run.check_time()
            if arrays.load((*stops, customer)) <= arrays.high[vehicle_type]:
                for place in range(len(stops) + 1):
                    if arrays.fits(longer := Tour(vehicle_type, (*stops[:place], customer, *stops[place:]))):
                        tours[index] = longer
                        return True
        return False
