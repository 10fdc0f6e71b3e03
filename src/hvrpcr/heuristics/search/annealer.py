"""One thread's search: it owns the kernels' arrays, cools them, and tunes the penalties."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hvrpcr.heuristics.search.kernels.anneal import Best, RouteMemory, anneal
from hvrpcr.heuristics.search.kernels.ruin import Moves
from hvrpcr.heuristics.search.kernels.state import COST, OPEN, OVERLOAD, REMOVED, UNDERLOAD, Problem, State
from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import EARTH_RADIUS_KM
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.run import Run

LARGEST_MATRIX = 2000
_NEIGHBOURS = 100
_MEMORY_SLOTS = 1 << 15
_LONGEST_REMEMBERED = 60
_MOVES = Moves(mean_removed=7.0, longest_string=10.0, swap_tails=0.35, change_fleet=0.2, retype_early=0.55)
# Penalties are steered so that the plan is outside a load window for this share of the iterations.
_BROKEN_SHARE = 0.6
_PENALTY_STEP = 0.4
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY = 30, 0.3, 1e12  # in typical arcs for a mean demand


class Landscape:
    """What all threads share. The kernels see only the types that have a vehicle."""

    def __init__(self, arrays: Arrays) -> None:
        if arrays.rules:
            raise InputError("this method keeps only the paper's rules")
        self.arrays = arrays
        self.kinds = np.flatnonzero(arrays.count)
        metric, kinds = arrays.metric, self.kinds
        has_matrix = metric.explicit is not None or arrays.size <= LARGEST_MATRIX
        # Without a matrix, unrounded chords guide the search; plans are still costed by the true distances.
        self.table = (
            arrays.distance
            if has_matrix
            else metric.embedded() * (EARTH_RADIUS_KM if metric.geographic else 1)
        )
        neighbours = metric.neighbours(min(_NEIGHBOURS if has_matrix else 40, arrays.size - 1))
        self.problem = Problem(
            customers=arrays.size,
            kinds=len(kinds),
            ranks=neighbours.shape[1],
            max_stops=arrays.max_stops,
            symmetric=(symmetric := metric.symmetric),
            has_matrix=has_matrix,
            least_fixed=float(arrays.fixed[kinds].min()),
            total_demand=float(arrays.demand.sum()),
            leaving=self.table.ravel(),
            arriving=self.table.ravel() if symmetric else self.table.T.ravel(),
            demand=arrays.demand.astype(np.float64),
            neighbours=neighbours.astype(np.uint32).ravel(),
            low=arrays.low[kinds].astype(np.float64),
            high=arrays.high[kinds].astype(np.float64),
            fixed=arrays.fixed[kinds],
            rate=arrays.rate[kinds],
            count=arrays.count[kinds],
        )
        self.arc_cost = self._typical_arc_cost(neighbours)
        self.mean_demand = max(float(arrays.demand[1:].mean()), 1.0)

    def _typical_arc_cost(self, neighbours: NDArray[np.int64]) -> float:
        """The unit of temperature and of penalties."""
        arrays, customers = self.arrays, np.arange(1, self.arrays.size + 1)[:, None]
        near = np.minimum(
            arrays.metric.between(customers, neighbours[1:, :8]),
            arrays.metric.between(neighbours[1:, :8], customers),
        )
        near = near[near > 0]
        # Closed roads with huge distances must not set the scale.
        length = float(np.minimum(near, 5 * np.median(near)).mean()) if len(near) else 0.0
        return length * float(self.problem.rate.mean()) or 0.05 * float(self.problem.fixed.mean()) or 1.0


class Annealer:
    def __init__(self, landscape: Landscape, seed: np.random.SeedSequence, run: Run) -> None:
        self._landscape, self._run = landscape, run
        self.rng = np.random.default_rng(seed)
        size = landscape.arrays.size
        self.state = _new_state(size, len(landscape.kinds), self.rng)
        self._best = Best(np.full(1, np.inf), self.state.after.copy(), self.state.kind.copy())
        slots = _MEMORY_SLOTS if size <= LARGEST_MATRIX else 1
        width = min(max(map(landscape.arrays.most_stops, landscape.kinds.tolist())), _LONGEST_REMEMBERED) + 1
        self._memory = RouteMemory(
            slots,
            width,
            np.random.default_rng(0).integers(1, 1 << 62, size + 1),
            np.zeros(slots, np.int64),
            np.zeros(slots),
            np.full(slots, np.inf),
            np.zeros(slots * width, np.int16),
        )
        self._unit_weight = landscape.arc_cost / landscape.mean_demand
        self.state.weights[:] = _FIRST_PENALTY * self._unit_weight
        self.problem = landscape.problem
        self.iterations = 0

    def restart(self, tours: Sequence[Tour]) -> None:
        """Begin from these routes. Customers that they lack are placed by the first step."""
        state, problem, size = self.state, self.problem, self.problem.customers
        kind_index = {kind: index for index, kind in enumerate(self._landscape.kinds.tolist())}
        state.after[:] = state.before[:] = np.arange(len(state.after))
        state.route_of[:] = np.maximum(np.arange(len(state.after)) - size - 1, -1)
        state.routes[:] = state.place[:] = np.arange(size)
        state.kind[:] = -1
        for array in (state.leg, state.load, state.stops, state.length, state.used):
            array[:] = 0
        nodes = np.array(
            [node for route, tour in enumerate(tours) for node in (size + 1 + route, *tour.stops)], int
        )
        following = np.array(
            [node for route, tour in enumerate(tours) for node in (*tour.stops, size + 1 + route)], int
        )
        state.after[nodes], state.before[following] = following, nodes
        state.stops[: len(tours)] = [len(tour.stops) for tour in tours]
        state.route_of[nodes] = np.repeat(np.arange(len(tours)), state.stops[: len(tours)] + 1)
        sites, onward = np.where(nodes > size, 0, nodes), np.where(following > size, 0, following)
        table = self._landscape.table
        state.leg[nodes] = (
            table[sites, onward]
            if problem.has_matrix
            else np.linalg.norm(table[sites] - table[onward], axis=1)
        )
        np.add.at(state.load, state.route_of[nodes], problem.demand[sites])
        np.add.at(state.length, state.route_of[nodes], state.leg[nodes])
        state.kind[: len(tours)] = [kind_index[tour.kind] for tour in tours]
        np.add.at(state.used, state.kind[: len(tours)], 1)
        waiting = np.flatnonzero(state.route_of[1 : size + 1] < 0) + 1
        state.removed[: len(waiting)] = waiting
        state.counters[OPEN], state.counters[REMOVED] = len(tours), len(waiting)
        self._best.cost[0] = np.inf

    def step(self, heat: float, iterations: int, remember: bool = False) -> None:
        """`heat` is the temperature in typical arcs."""
        state, temperature = self.state, heat * self._landscape.arc_cost
        broken = anneal(
            self._run,
            self.problem,
            state,
            _MOVES,
            self._best,
            self._memory,
            temperature,
            iterations,
            remember,
        )
        self.iterations += iterations
        for side, count in zip((OVERLOAD, UNDERLOAD), broken, strict=True):
            steered = state.weights[side] * math.exp(
                _PENALTY_STEP * (count / max(iterations, 1) - _BROKEN_SHARE)
            )
            state.weights[side] = min(
                max(steered, _LEAST_PENALTY * self._unit_weight), _MOST_PENALTY * self._unit_weight
            )

    @property
    def best_cost(self) -> float:
        return float(self._best.cost[0])

    @property
    def current_cost(self) -> float:
        return float(self.state.totals[COST])

    def best(self) -> list[Tour]:
        """The cheapest plan since the restart that keeps every rule, if `best_cost` is finite."""
        return self._tours(self._best.after, self._best.kind)

    def current(self) -> list[Tour]:
        return self._tours(self.state.after, self.state.kind)

    def recall(self, most: int) -> NDArray[np.int16]:
        """Hand over, and forget, the remembered routes from the cheapest plans."""
        memory = self._memory
        seen = np.flatnonzero(memory.key)
        stops: NDArray[np.int16] = memory.stops.reshape(memory.slots, -1)[
            seen[np.argsort(memory.plan_cost[seen], kind="stable")[:most]]
        ]
        memory.key[:], memory.plan_cost[:] = 0, np.inf
        return stops

    def _tours(self, links: NDArray[np.uint32], kinds: NDArray[np.int32]) -> list[Tour]:
        after, size, tours = links.tolist(), self.problem.customers, []
        for route in np.flatnonzero(kinds >= 0).tolist():
            stops, node = [], after[size + 1 + route]
            while node <= size:
                stops.append(node)
                node = after[node]
            if stops:
                tours.append(Tour(int(self._landscape.kinds[kinds[route]]), tuple(stops)))
        return tours


def _new_state(customers: int, kinds: int, rng: np.random.Generator) -> State:
    nodes = 2 * customers + 1

    def whole(size: int) -> NDArray[np.uint32]:
        return np.zeros(size, np.uint32)

    return State(
        after=whole(nodes),
        before=whole(nodes),
        leg=np.zeros(nodes),
        route_of=np.zeros(nodes, np.int32),
        load=np.zeros(customers),
        stops=np.zeros(customers, np.int32),
        length=np.zeros(customers),
        kind=np.zeros(customers, np.int32),
        routes=whole(customers),
        place=whole(customers),
        used=np.zeros(kinds, np.int64),
        touched=whole(customers),
        touched_in=np.zeros(customers, np.int64),
        tried_for=np.zeros(customers, np.int64),
        old_kind=np.zeros(customers, np.int32),
        old_load=np.zeros(customers),
        old_length=np.zeros(customers),
        log=np.zeros(20 * customers, np.int32),  # four moves in and out for each customer, at the most
        removed=whole(customers),
        keys=np.zeros(customers),
        # Padded, so that two threads' hot counters never share a cache line.
        counters=np.zeros(32, np.int64),
        totals=np.zeros(24)[:3],
        weights=np.zeros(24)[:3],
        random=rng.integers(1 << 63, size=24, dtype=np.uint64),
    )
