"""How a run's time is divided between the plan and the bound. docs/bounds.md gives the reasons.

Work comes in turns that grow, and each takes up where the last one stopped. A turn's length depends on the
instance; the time limit only caps it. So a longer run does what a shorter one did, and then more.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hvrpcr.problem.run import Run

ENUMERATED_AT_ONCE = 12  # so few customers need no search before their proof
LISTING_SECONDS = 5  # with less left, the search comes first even where all routes can be listed
FIRST_PLAN_SHARE = 0.6  # at most; one that is cut short leaves nothing
MILP_SEARCH_SHARE = 0.1
# A search ends after this many iterations without gain, times the cube of the customers.
BRIEF_PATIENCE, MILP_PATIENCE, FULL_PATIENCE = 2, 15, 25

_ALWAYS_TRIED, MOST_PROVED = 60, 400  # customers
_Q_ROUTES_FIRST_FROM = 150  # below this, the proof's own pricing usually gives a better bound sooner
_WIDE_GAP = 0.01  # within which q-routes have nothing to add to a proof's bound
# A round that the search has to wait for must promise this share of the bound, and more if it takes long.
_LEAST_GAIN, _GAIN_FOR_ALL_TIME = 5e-4, 0.02
_SHORTEST_FOR_Q_ROUTES = 0.75  # seconds; with less, loading them would take it all
_SHORTEST_OPENING = 1.5  # seconds; loading the kernels takes a part of it
_FIRST_TURN, _TURN_GROWTH = 3, 1.5  # the first is in openings
_SEARCH_BESIDE_PROMISING_PROOF = 0.04
ROUNDED_FROM_SECONDS = 1.5  # of the proof; a quicker one needs no plans from its LPs
_ROUNDING_SHARE, _ROUNDING_PATIENCE = 0.25, 15
_LAST_TURN = 1.5  # a turn takes all that is left if that is less than so many turns


class Turn(NamedTuple):
    seconds: float  # for the proof and the search together
    last: bool


@dataclass(frozen=True)
class TimePolicy:
    """Seconds are for each pair of customers, and shares are of the time that is left."""

    least_seconds_for_proof: float
    opening_seconds: float  # of search, before any proof
    opening_share: float
    q_route_share: float
    search_share: float  # of a turn, once the proof no longer looks like finishing

    def tries_proof(self, size: int, run: Run) -> bool:
        in_time = run.remaining > self.least_seconds_for_proof * size**2
        return size <= _ALWAYS_TRIED or (size <= MOST_PROVED and in_time)

    def opening(self, size: int, run: Run) -> float:
        return min(max(self.opening_seconds * size**2, _SHORTEST_OPENING), self.opening_share * run.remaining)

    def q_route_seconds(self, run: Run) -> float:
        seconds = self.q_route_share * run.remaining
        return seconds if seconds >= _SHORTEST_FOR_Q_ROUTES else 0.0

    def turns(self, size: int, run: Run) -> Iterator[Turn]:
        seconds = _FIRST_TURN * max(self.opening_seconds * size**2, _SHORTEST_OPENING)
        while run.remaining > _LAST_TURN * seconds:
            yield Turn(seconds, last=False)
            seconds *= _TURN_GROWTH
        yield Turn(run.remaining, last=True)

    def search_seconds(self, turn: Turn, promising: bool) -> float:
        """A proof that may still finish gets the whole of the last turn."""
        if promising:
            return 0.0 if turn.last else _SEARCH_BESIDE_PROMISING_PROOF * turn.seconds
        return self.search_share * turn.seconds


def q_routes_come_first(size: int) -> bool:
    return size >= _Q_ROUTES_FIRST_FROM


def q_routes_may_help(run: Run) -> bool:
    return (run.bound or 0.0) < (1 - _WIDE_GAP) * run.cost


def rounding_share(fruitless: int) -> float:
    """Of the time, for starts from the LP, when so many in a row have found no better plan."""
    return _ROUNDING_SHARE / (1 + fruitless / _ROUNDING_PATIENCE)


def worth_another_round(gain: float, seconds: float, run: Run) -> bool:
    return gain > _LEAST_GAIN and gain * run.remaining > _GAIN_FOR_ALL_TIME * seconds


PLAN_FIRST = TimePolicy(1.5e-3, 6e-4, opening_share=0.4, q_route_share=0.55, search_share=0.55)
PROOF_FIRST = TimePolicy(6e-4, 3e-4, opening_share=0.15, q_route_share=0.65, search_share=0.15)
