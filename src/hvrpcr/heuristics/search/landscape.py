"""An instance in the form that the kernels read. All threads share it."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hvrpcr.heuristics.search.kernels.rules import Rules
from hvrpcr.heuristics.search.kernels.state import FAULTS, LATE, OVERLOAD, TOO_FAR, UNDERLOAD, Problem
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import EARTH_RADIUS_KM, Floats, Ints

LARGEST_MATRIX = 2000
_LARGEST_RECOMBINED = 400
_STEEPNESS = 0.3  # for each mean demand of overload
_LONG_ROUTE, _ANCHORS = 30, 4
_FEW_ROUTES = 40
_SMALL, _SMALL_WITH_RULES = 300, 60  # customers; in larger instances only near routes are tried
_NEIGHBOURS, _NEIGHBOURS_WITHOUT_MATRIX = 100, 40
_NEIGHBOURS_TRIED, _NEIGHBOURS_TRIED_WITH_RULES = 14, 25
_WAITING = 0.15
_GRAIN_AND_NUDGE = {
    "none": (0.0, 0.0),
    "nearest": (1.0, 0.5),
    "up": (-1.0, 0.0),
    "down": (1.0, 0.0),
    "tenths": (10.0, 0.0),
}


class Landscape:
    """The kernels see only the types that have a vehicle: `types`."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.is_large = arrays.size > _LARGEST_RECOMBINED  # then one long cooling beats several
        self.types = types = np.flatnonzero(arrays.count)
        metric, self.has_windows = arrays.metric, arrays.has_windows
        has_matrix, symmetric = metric.explicit is not None or arrays.size <= LARGEST_MATRIX, metric.symmetric
        table, self._no_road = _without_gaps(arrays.distance) if has_matrix else (metric.embedded(), np.inf)
        self.neighbours = neighbours = metric.neighbours(
            min(_NEIGHBOURS if has_matrix else _NEIGHBOURS_WITHOUT_MATRIX, arrays.size - 1)
        )
        nodes = np.arange(metric.size)
        priority = self._priorities()
        arc, time = self._typical_arc(neighbours)
        if self.has_windows and self.is_large and has_matrix:
            neighbours = self._neighbours_in_time(table, neighbours.shape[1])
        typical_breach = np.ones(FAULTS)
        typical_breach[[OVERLOAD, UNDERLOAD]] = max(float(arrays.demand[1:].mean()), 1.0)
        typical_breach[[TOO_FAR, LATE]] = 5 * (arc or 1.0), 5 * (time or 1.0)
        grain, nudge = _GRAIN_AND_NUDGE[metric.rounding]
        self.problem = Problem(
            customers=arrays.size,
            sites=metric.size,
            types=len(types),
            ranks=neighbours.shape[1],
            ranks_tried=min(
                _NEIGHBOURS_TRIED_WITH_RULES if arrays.rules else _NEIGHBOURS_TRIED, neighbours.shape[1]
            ),
            max_stops=arrays.max_stops,
            long_route=_LONG_ROUTE,
            anchors=_ANCHORS,
            few_routes=_FEW_ROUTES if arrays.size <= (_SMALL_WITH_RULES if arrays.rules else _SMALL) else 0,
            symmetric=symmetric,
            radius=None if has_matrix else EARTH_RADIUS_KM * metric.geographic,
            grain=grain,
            nudge=nudge,
            least_fixed=-np.inf if arrays.min_count.any() else float(arrays.fixed[types].min()),
            reward=0.0,
            steepness=_STEEPNESS / float(typical_breach[OVERLOAD]),
            total_demand=float(arrays.demand.sum()),
            leaving=table.ravel(),
            arriving=table.ravel() if symmetric else table.T.ravel(),
            round_trip=metric.between(0, nodes) + metric.between(nodes, 0),
            demand=arrays.demand.astype(np.float64),
            neighbours=neighbours.astype(np.uint32).ravel(),
            orderings=len(priority),
            priority=priority.ravel(),
            low=arrays.low[types].astype(np.float64),
            high=arrays.high[types].astype(np.float64),
            fixed=arrays.fixed[types],
            rate=arrays.rate[types],
            count=arrays.count[types],
            least_breach=0.01 * typical_breach,
        )
        # The unit of temperature.
        self.arc_cost = (
            arc * float(self.problem.rate.mean()) or 0.05 * float(self.problem.fixed.mean()) or 1.0
        )
        # For each fault, the weight at which a typical amount of it costs a typical arc.
        self.unit_weights = self.arc_cost / typical_breach

    def _neighbours_in_time(self, distance: Floats, count: int) -> Ints:
        """Nearest by the travel, the least lateness and a part of the least wait (Vidal et al., 2013)."""
        assert self.arrays.rules and self.arrays.rules.timing
        timing = self.arrays.rules.timing
        travel = distance if timing.durations is None else self._durations.reshape(distance.shape)
        travel = travel / timing.speed[self.types].mean()
        use = timing.service[:, None] + travel
        apart = travel + _WAITING * np.maximum(timing.earliest - timing.latest[:, None] - use, 0)
        apart += np.maximum(timing.earliest[:, None] + use - timing.latest, 0)
        np.fill_diagonal(apart, np.inf)
        either_way = np.minimum(apart, apart.T)[:, 1 : self.arrays.size + 1]
        return np.argsort(either_way, axis=1, kind="stable")[:, :count] + 1

    def _typical_arc(self, neighbours: Ints) -> tuple[float, float]:
        """The distance and the time from one customer to the next."""
        arrays = self.arrays
        customers, near = np.arange(1, arrays.size + 1)[:, None], neighbours[1 : arrays.size + 1, :8]
        arc = _typical(
            np.minimum(arrays.metric.between(customers, near), arrays.metric.between(near, customers))
        )
        if not arrays.rules or not (timing := arrays.rules.timing):
            return arc, 0.0
        travel = arc if timing.durations is None else _typical(timing.durations[customers, near])
        return arc, travel / float(timing.speed[self.types].mean())

    def _priorities(self) -> NDArray[np.int32]:
        """[ordering, site] ranks. An ordering that is repeated is drawn more often."""
        arrays, rules = self.arrays, self.arrays.rules
        nodes, homes = np.arange(arrays.metric.size), np.unique(rules.home[self.types]) if rules else [0]
        away = np.min([arrays.metric.between(home, nodes) for home in homes], axis=0)
        demand = np.pad(arrays.demand, (0, arrays.metric.further_depots))
        keys = [(np.zeros(len(nodes)), 4), (demand, 4), (away, 2), (-away, 1)]
        if rules and rules.timing and self.has_windows:
            earliest, latest = rules.timing.earliest, rules.timing.latest
            keys += [(earliest - latest, 2), (-earliest, 1), (latest, 1)]
        if rules and not rules.allowed.all():
            keys += [(-rules.allowed[self.types].sum(axis=0), 2)]
        ranks = np.array([np.unique(key, return_inverse=True)[1] for key, _ in keys], np.int32)
        return np.repeat(ranks, [times for _, times in keys], axis=0)

    def graph_of_each_type(self) -> Ints:
        """Types with one number share their depot and whether they return, and so agree on a route's length."""
        rules = self.arrays.rules
        return (2 * rules.home + rules.returns)[self.types] if rules else np.zeros_like(self.types)

    def new_rules(self) -> Rules | None:
        """With room for one thread's measurements."""
        rules, types, size = self.arrays.rules, self.types, self.arrays.size
        if rules is None:
            return None
        timing, none = rules.timing, np.zeros(len(types))
        mean_loads = rules.loads[:, 1 : size + 1].mean(axis=1, keepdims=True)
        unit = 2.0 ** np.frexp(mean_loads)[1]  # a power of two, which adds no rounding error
        opens, closes = (timing.leave_from[types], timing.leave_by[types]) if timing else (none, none)
        durations = timing.durations if timing else None
        return Rules(
            measures=len(rules.loads),
            loads=(rules.loads / unit).T.ravel(),
            capacities=(rules.capacities[:, types] / unit).T.ravel(),
            min_stops=rules.min_stops[types],
            max_stops=rules.max_stops[types],
            min_count=rules.min_count[types],
            home=rules.home[types],
            returns=rules.returns[types].astype(np.uint8),
            barred=(~rules.allowed[types]).astype(np.uint8).ravel(),
            no_road=self._no_road,
            max_distance=rules.max_distance[types],
            timed=timing is not None,
            has_durations=durations is not None,
            durations=np.zeros(0) if durations is None else self._durations,
            pace=1 / timing.speed[types] if timing else none,
            max_duration=timing.max_duration[types] if timing else none + np.inf,
            visit=_segments(timing.service, 0, timing.earliest, timing.latest)
            if timing
            else np.zeros(4 * self.problem.sites),
            # A shift that misses its depot's hours is late before it starts.
            start=_segments(0, np.maximum(opens - closes, 0), opens, np.maximum(opens, closes)),
            end=_segments(0, 0, 0, timing.end_by[types] if timing else none + np.inf),
            carried=np.zeros(size * len(rules.loads)),
            head=np.zeros(4 * (2 * size + 1)),
            tail=np.zeros(4 * (2 * size + 1)),
            penalty=np.zeros(size),
            resource_penalty=np.zeros(size),
            faults=np.zeros(size, np.int64),
            old_penalty=np.zeros(size),
            old_faults=np.zeros(size, np.int64),
        )

    @cached_property
    def _durations(self) -> Floats:
        assert (
            self.arrays.rules and self.arrays.rules.timing and self.arrays.rules.timing.durations is not None
        )
        return _without_gaps(self.arrays.rules.timing.durations)[0].flatten()


def _without_gaps(matrix: Floats) -> tuple[Floats, float]:
    """The matrix with a value above all others for each missing road, and that value."""
    missing = np.isinf(matrix)
    if not missing.any():
        return matrix, np.inf
    stand_in = 1.01 * float(matrix[~missing].max()) or 1.0
    return np.where(missing, stand_in, matrix), stand_in


def _typical(values: Floats) -> float:
    values = values[(values > 0) & np.isfinite(values)]
    # Closed roads with huge distances must not set the scale.
    return float(np.minimum(values, 5 * np.median(values)).mean()) if len(values) else 0.0


def _segments(*fields: Floats | float) -> Floats:
    return np.column_stack(np.broadcast_arrays(*fields)).astype(np.float64).ravel()
