"""One thread's search: it owns the kernels' arrays, and turns plans into them and back."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hvrpcr.heuristics.search.kernels.anneal import anneal
from hvrpcr.heuristics.search.kernels.records import Best, RouteMemory
from hvrpcr.heuristics.search.kernels.ruin import Moves
from hvrpcr.heuristics.search.kernels.state import COST, FAULTS, OPEN, REMOVED, UNSAVED, WINDOW, State
from hvrpcr.heuristics.search.landscape import LARGEST_MATRIX, Landscape
from hvrpcr.heuristics.search.penalties import Penalties
from hvrpcr.problem.arrays import Tour
from hvrpcr.problem.run import Run

_MEMORY_SLOTS = 1 << 15
_LONGEST_REMEMBERED = 60
_MOVES = Moves(
    mean_removed=6.0,
    longest_string=6.0,
    tail_slack=3.0,
    ranks_exchanged=30,
    in_place=False,
    exchange_heat=0.6,
    string_growth=0.45,
    any_route=0.2,
    exchange=0.5,
    swap_tails=0.45,
    reverse_tails=0.5,
    change_fleet=0.2,
    retype_early=0.55,
    mend=0.5,
    thorough=0.05,
)
_MOVES_IF_LARGE = _MOVES._replace(
    mean_removed=4.5, any_route=0.0, exchange=0.25, swap_tails=0.6, change_fleet=0.1
)
_MOVES_WITH_RULES = _MOVES._replace(mean_removed=7.0, any_route=0.05, exchange=0.3, swap_tails=0.4)
_SHORT_ROUTE = 10  # stops
_MORE_REMOVED = 2.0  # where routes are longer
_FLEET_CHANGES_WITH_ONE_TYPE = 0.3
_BIAS_IN_ARCS, _BIAS_SHARE = 4.0, 0.1


class Annealer:
    def __init__(self, landscape: Landscape, seed: np.random.SeedSequence, run: Run) -> None:
        self._landscape, self._run = landscape, run
        self.rng = np.random.default_rng(seed)
        size = landscape.arrays.size
        self.state = _new_state(size, len(landscape.types), self.rng)
        self._best = Best(
            np.full(1, np.inf),
            self.state.after.copy(),
            self.state.type.copy(),
            np.zeros(size, np.uint32),
            np.zeros(size, np.uint8),
        )
        self._rules = landscape.new_rules()
        slots = _MEMORY_SLOTS if size <= LARGEST_MATRIX else 1
        width = min(max(map(landscape.arrays.most_stops, landscape.types.tolist())), _LONGEST_REMEMBERED) + 1
        self._memory = RouteMemory(
            slots,
            width,
            np.random.default_rng(0).integers(1, 1 << 62, size + 1),
            landscape.graph_of_each_type(),
            np.zeros(slots, np.int64),
            np.zeros(slots),
            np.full(slots, np.inf),
            np.zeros(slots * width, np.int16),
        )
        self._penalties = Penalties(self.state.weights, landscape.unit_weights, size, landscape.is_large)
        self.problem = landscape.problem
        self.iterations = 0

    def restart(self, tours: Sequence[Tour]) -> None:
        """Begin from these routes. Customers that they lack are placed by the first step."""
        self.remove_bias()
        state, problem, size = self.state, self.problem, self.problem.customers
        type_index = {
            vehicle_type: index for index, vehicle_type in enumerate(self._landscape.types.tolist())
        }
        state.after[:] = state.before[:] = np.arange(len(state.after))
        state.route_of[:] = np.maximum(np.arange(len(state.after)) - size - 1, -1)
        state.routes[:] = state.place[:] = np.arange(size)
        state.type[:] = -1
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
        np.add.at(state.load, state.route_of[nodes], problem.demand[np.where(nodes > size, 0, nodes)])
        state.type[: len(tours)] = [type_index[tour.type] for tour in tours]
        np.add.at(state.used, state.type[: len(tours)], 1)
        waiting = np.flatnonzero(state.route_of[1 : size + 1] < 0) + 1
        state.removed[: len(waiting)] = waiting
        state.counters[OPEN], state.counters[REMOVED] = len(tours), len(waiting)
        self._best.cost[0] = np.inf
        self._best.unsaved[:], self._best.is_unsaved[:], state.counters[UNSAVED] = np.arange(size), True, size
        if rules := self._rules:
            for array in (rules.carried, rules.penalty, rules.faults, rules.old_penalty, rules.old_faults):
                array[:] = 0
        self._penalties.restart()

    def bias_fleet(self) -> None:
        """Misstate what each type costs, at random, so that the plan settles on another fleet. No best is kept."""
        true = self._landscape.problem
        shift, scale = self.rng.uniform(-1, 1, (2, true.types))
        scale = 1 + _BIAS_SHARE * (scale - scale.mean())
        fixed = scale * true.fixed + shift * _BIAS_IN_ARCS * self._landscape.arc_cost
        least_fixed = min(true.least_fixed, float(fixed.min()))
        self.problem = true._replace(fixed=fixed, rate=scale * true.rate, least_fixed=least_fixed)
        self._best.cost[0] = -np.inf

    def remove_bias(self) -> None:
        if self.problem is not self._landscape.problem:
            self.problem, self._best.cost[0] = self._landscape.problem, np.inf

    def step(
        self, heat: float, iterations: int, remember: bool = False, leeway: float = 1.0, reward: float = 0.0
    ) -> None:
        """`heat` is the temperature, and `reward` is for each route. Both are in typical arcs."""
        temperature, faulty = heat * self._landscape.arc_cost, np.zeros(FAULTS, np.int64)
        records = (self._best, self._memory)
        anneal(
            self._run,
            self.problem._replace(reward=reward * self._landscape.arc_cost) if reward else self.problem,
            self._rules,
            self.state,
            self._moves(),
            *records,
            temperature,
            iterations,
            remember,
            faulty,
        )
        self.iterations += iterations
        self._penalties.steer(faulty / (iterations + 1), self.best_cost < np.inf, leeway)

    def _moves(self) -> Moves:
        """Moves that take time in the length of a route, or in the number of routes, are the rarer for it."""
        problem, landscape = self.problem, self._landscape
        moves = _MOVES_WITH_RULES if self._rules else _MOVES_IF_LARGE if landscape.is_large else _MOVES
        shortness = min(1.0, _SHORT_ROUTE * max(int(self.state.counters[OPEN]), 1) / problem.customers)
        types_differ = 1 if problem.types > 1 else _FLEET_CHANGES_WITH_ONE_TYPE
        return moves._replace(
            mean_removed=moves.mean_removed + _MORE_REMOVED * (shortness < 1),
            ranks_exchanged=min(moves.ranks_exchanged, problem.ranks),
            in_place=landscape.has_windows,
            exchange=moves.exchange * (problem.ranks > 0),
            swap_tails=moves.swap_tails * shortness**0.5,
            reverse_tails=0.1 if landscape.has_windows else moves.reverse_tails,
            change_fleet=moves.change_fleet * shortness * types_differ,
            thorough=min(moves.thorough, 1 / problem.customers),
        )

    @property
    def best_cost(self) -> float:
        return float(self._best.cost[0]) if self.problem is self._landscape.problem else np.inf

    @property
    def current_cost(self) -> float:
        return float(self.state.totals[COST])

    def best(self) -> list[Tour]:
        """The cheapest plan since the restart that keeps every rule, if `best_cost` is finite."""
        return self._tours(self._best.after, self._best.type)

    def current(self) -> list[Tour]:
        return self._tours(self.state.after, self.state.type)

    def recall(self, most: int) -> NDArray[np.int16]:
        """Hand over, and forget, the remembered routes from the cheapest plans."""
        memory = self._memory
        seen = np.flatnonzero(memory.key)
        stops: NDArray[np.int16] = memory.stops.reshape(memory.slots, -1)[
            seen[np.argsort(memory.plan_cost[seen], kind="stable")[:most]]
        ]
        memory.key[:], memory.plan_cost[:] = 0, np.inf
        return stops

    def _tours(self, links: NDArray[np.uint32], types: NDArray[np.int32]) -> list[Tour]:
        after, size, tours = links.tolist(), self.problem.customers, []
        for route in np.flatnonzero(types >= 0).tolist():
            stops, node = [], after[size + 1 + route]
            while node <= size:
                stops.append(node)
                node = after[node]
            if stops:
                tours.append(Tour(int(self._landscape.types[types[route]]), tuple(stops)))
        return tours


def _new_state(customers: int, types: int, rng: np.random.Generator) -> State:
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
        type=np.zeros(customers, np.int32),
        routes=whole(customers),
        place=whole(customers),
        used=np.zeros(types, np.int64),
        touched=whole(customers),
        touched_in=np.zeros(customers, np.int64),
        stale=np.zeros(customers, np.uint8),
        tried_for=np.zeros(customers, np.int64),
        old_type=np.zeros(customers, np.int32),
        old_load=np.zeros(customers),
        old_length=np.zeros(customers),
        log=np.zeros(20 * customers, np.int32),  # four moves in and out for each customer, at the most
        removed=whole(customers),
        seeds=whole(customers),
        suspects=whole(customers),
        is_suspect=np.zeros(customers, np.uint8),
        keys=np.zeros(customers),
        window=whole(WINDOW),
        window_load=np.zeros(WINDOW),
        window_length=np.zeros(WINDOW),
        # Padded, so that two threads' hot counters never share a cache line.
        counters=np.zeros(32, np.int64),
        totals=np.zeros(24),
        weights=np.zeros(24)[:FAULTS],
        faults=np.zeros(24, np.int64)[:FAULTS],
        random=rng.integers(1 << 63, size=24, dtype=np.uint64),
    )
