"""A limit along the route, as a clock: the windows, the duration or the distance.

A q-route with a clock is at each customer in one of some slots. The first begins when the window opens, and each
lasts one step. A time is rounded down to its slot's beginning, which only relaxes.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hvrpcr.models.lagrangian.network import Network
from hvrpcr.problem.distances import Floats, Ints
from hvrpcr.problem.evidence import grid_error

TIME, DURATION, DISTANCE = "time", "duration", "distance"
_MOST_TIMED = 3000  # customers; a clock takes tables of all pairs
_TICK_BITS = 17  # of a step; the verifier counts in the same ticks
# The verifier's clock may be slow by less than these shares of an arc's time, and of the last deadline.
_ARC_ERROR, _DEADLINE_ERROR = 1e-8, 1e-11

_WAITING = 0.05  # how much a wait parts two customers, beside a drive of that time


class Ticks(NamedTuple):
    """A clock in whole numbers, which every route keeps. Each arc takes at least a step."""

    tick: float
    step: int
    opens: Ints  # [customer]
    closes: Ints
    first: Ints  # [customer] the arrival straight from the depot
    last: Ints  # [customer] the latest start from which the route can end
    use: Ints  # [tail, head]


@dataclass(frozen=True)
class Clock:
    """One vehicle type's limit. Times count from the start of one service to the arrival at the next."""

    network: Network
    kind: str
    speed: float
    leave: float
    end: float
    home: int
    returns: bool

    @cached_property
    def opens(self) -> Floats:
        return np.maximum(self._of_customers("earliest", TIME), self.leave)

    @cached_property
    def closes(self) -> Floats:
        return np.minimum(self._of_customers("latest", TIME, otherwise=np.inf), self.end)

    @cached_property
    def first(self) -> Floats:
        return self.leave + self._travel(self.home, self.network.nodes)

    @cached_property
    def last(self) -> Floats:
        back = self._travel(self.network.nodes, self.home) if self.returns else 0.0
        return np.where(np.isfinite(back), min(self.end, 1e300) - self._service - back, -np.inf)

    def use(self, tails: Ints, heads: Ints) -> Floats:
        nodes = self.network.nodes
        return self._service[tails] + self._travel(nodes[tails], nodes[heads])

    @cached_property
    def usual_window(self) -> tuple[Floats, Floats]:
        """[customer] when service can start, if the direct ways from and to the depot are the quickest."""
        opens = np.minimum(
            np.where(np.isfinite(self.first), np.maximum(self.opens, self.first), self.opens), self.closes
        )
        return opens, np.clip(np.where(np.isfinite(self.last), self.last, self.closes), opens, self.closes)

    @cached_property
    def usual_step(self) -> float:
        """About how long a short arc takes."""
        near = self.network.near
        uses = self.use(np.arange(len(near))[:, None], near)
        uses = uses[np.isfinite(uses) & (uses > 0)]
        return float(np.median(uses)) if len(uses) else math.inf

    @cached_property
    def short_step(self) -> float:
        """Just under the quickest arc out of nearly every customer."""
        near = self.network.near[:, 0]
        uses = np.minimum(self.use(np.arange(len(near)), near), self.usual_step)
        return 0.99 * float(np.quantile(uses, 0.01))

    def slots(self, step: float) -> float:
        """In the mean window."""
        return 1 + self.width * self.usual_step / step

    @cached_property
    def width(self) -> float:
        """Of the mean window, in usual steps."""
        opens, closes = self.usual_window
        return float((closes - opens).mean() / self.usual_step)

    def neighbours(self, count: int) -> Ints:
        """[customer, rank] in turn the nearest that it can drive to, and that can drive to it; then among its like.

        Those with wide windows are near to everyone in time, and would crowd out the others.
        """
        (opens, closes), everyone = self.usual_window, np.arange(self.network.size)
        use = self.use(everyone[:, None], everyone)
        apart = use + _WAITING * np.maximum(opens - closes[:, None] - use, 0)
        apart[opens[:, None] + use > closes] = np.finfo(np.float64).max
        np.fill_diagonal(apart, np.inf)
        width = closes - opens + self.usual_step
        alike = np.where(
            (width < 3 * width[:, None]) & (width[:, None] < 3 * width), apart, np.maximum(apart, 1e300)
        )
        count = min(count * 2 // 3, len(everyone) - 1)
        sides = [
            np.argpartition(side, range(count), axis=1)[:, :count]
            for side in (apart, apart.T, alike, alike.T)
        ]
        return np.stack(sides, axis=2).reshape(len(everyone), -1)

    def in_ticks(self, step: float, most_stops: int) -> Ticks:
        """Short arcs are lengthened to a step, and all deadlines are put off by the most that a route can gain so."""
        network, tick = self.network, 2.0 ** (math.frexp(step)[1] - _TICK_BITS)
        horizon = float(self.closes.max())
        error = _DEADLINE_ERROR * horizon + 2 * tick
        far = horizon + (most_stops + 2) * (step + error)

        def down(times: Floats) -> Ints:
            return np.floor(np.clip(times, -far, 2 * far) / tick).astype(np.int64)

        travel = network.lengths - grid_error(network.arrays.metric)
        if self._durations is not None:
            travel = self._durations[np.ix_(network.nodes, network.nodes)]
        use = down(self._service[:, None] + travel * ((1 - _ARC_ERROR) / self.speed) - 2 * tick)
        np.fill_diagonal(use, down(np.array(np.inf)))
        whole_step = int(step / tick)
        gained = int(np.sort(np.maximum(whole_step - use.min(axis=1), 0))[::-1][:most_stops].sum())
        closes, last = (down(times + error) + gained for times in (self.closes, self.last))
        return Ticks(
            tick,
            whole_step,
            down(self.opens),
            closes,
            down(self.first - error),
            last,
            np.maximum(use, whole_step),
        )

    @cached_property
    def _service(self) -> Floats:
        return self._of_customers("service", TIME, DURATION)

    def _of_customers(self, name: str, *kinds: str, otherwise: float = 0.0) -> Floats:
        """A field of the timing, if this clock is of one of the kinds that heed it."""
        rules, nodes = self.network.arrays.rules, self.network.nodes
        return (
            getattr(rules.timing, name)[nodes]
            if rules and self.kind in kinds
            else np.full(len(nodes), otherwise)
        )

    @property
    def _durations(self) -> Floats | None:
        rules = self.network.arrays.rules
        return rules.timing.durations if rules and rules.timing and self.kind != DISTANCE else None

    def _travel(self, tails: Ints | int, heads: Ints | int) -> Floats:
        distance = self.network.arrays.metric.between(tails, heads)
        if self._durations is not None:
            distance = np.where(np.isfinite(distance), self._durations[tails, heads], np.inf)
        return distance / self.speed


def tightest_clock(network: Network, vehicle_type: int) -> Clock | None:
    """The type's clock with the narrowest windows, of those that give every customer a deadline."""
    clocks = [
        clock
        for clock in _clocks(network, vehicle_type)
        if np.isfinite(clock.closes).all() and math.isfinite(clock.usual_step)
    ]
    return min(clocks, key=lambda clock: clock.width, default=None)


def _clocks(network: Network, vehicle_type: int) -> Iterator[Clock]:
    if not (rules := network.arrays.rules) or network.size > _MOST_TIMED:
        return
    way = int(rules.home[vehicle_type]), bool(rules.returns[vehicle_type])
    if timing := rules.timing:
        speed, leave = float(timing.speed[vehicle_type]), float(timing.leave_from[vehicle_type])
        yield Clock(network, TIME, speed, leave, float(timing.end_by[vehicle_type]), *way)
        yield Clock(network, DURATION, speed, 0.0, float(timing.max_duration[vehicle_type]), *way)
    yield Clock(network, DISTANCE, 1.0, 0.0, float(rules.max_distance[vehicle_type]), *way)
