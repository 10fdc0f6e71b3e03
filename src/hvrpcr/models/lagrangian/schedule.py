"""How finely each round of the q-route bound counts loads and time, and how much work that is."""

import math
from typing import NamedTuple

from hvrpcr.models.lagrangian.clocks import TIME, Clock
from hvrpcr.models.lagrangian.families import Family, Weights

# A mean customer's weight while steering: in the first round, and its factor from one round to the next.
_FINENESS, _REFINEMENT = 3.0, 1.4
_PRICING_FINER = 4
_MOST_LOADS, _MOST_STATES = 4000, 10_000_000  # which take about 1.2 GB
_ARCS_PER_PRICED_STATE = 50  # in work

# With a clock. Budgets are in states for each customer, and grow from round to round.
_MOST_SLOTS_TIMES_STOPS = 250  # beyond this, the clock alone limits a route
_STEERED_SLOTS, _STEERED_STATES, _PRICED_STATES, _GROWTH = 30, 450, 1100, 1.15
_SLOTS_IN_WINDOW, _MOST_SLOTS_IN_ARC = 4, 4
_WORK_PER_STEERED_ARC, _WORK_PER_PRICED_PAIR = 3, 0.1


class Grain(NamedTuple):
    """One round's weights and steps for a family."""

    steering: Weights
    pricing: Weights


def grain(family: Family, round_: int) -> Grain:
    fineness = _FINENESS * _REFINEMENT**round_
    if clock := family.clock:
        return _timed_grain(family, clock, fineness, _GROWTH**round_)
    finest = min(_MOST_LOADS, _MOST_STATES // len(family.use)) / family.stops
    return Grain(
        family.rounded(min(fineness, finest)), family.relaxed(min(_PRICING_FINER * fineness, finest))
    )


def keeps_loads(family: Family) -> bool:
    """Whether the family's states count loads. Beside a clock, only tight windows and short routes leave room."""
    clock = family.clock
    return not clock or (clock.kind == TIME and (1 + clock.width) * family.stops <= _MOST_SLOTS_TIMES_STOPS)


def _timed_grain(family: Family, clock: Clock, fineness: float, growth: float) -> Grain:
    """Pricing lengthens no arc if it can afford that, and takes the steering's own step where that is short enough.

    Duals are quick to exploit any route that pricing has and steering lacks.
    """
    usual, short = clock.usual_step, clock.short_step
    step = usual * min(max(clock.width / _SLOTS_IN_WINDOW, 1 / _MOST_SLOTS_IN_ARC), 1)
    if not keeps_loads(family):
        step = min(step, max(usual * clock.width / (_STEERED_SLOTS * growth), usual / _MOST_SLOTS_IN_ARC))
    step = short if 0.6 * step < short < step else step
    parts = math.ceil(step / max(short, step / _MOST_SLOTS_IN_ARC))
    if not keeps_loads(family):
        parts = parts if clock.kind == TIME else _MOST_SLOTS_IN_ARC
        return Grain(
            *(family.weightless._replace(step=step / each, parts=parts // each) for each in (1, parts))
        )
    finest = growth / (clock.slots(step) * family.stops)
    return Grain(
        family.rounded(min(fineness, _STEERED_STATES * finest))._replace(step=step, parts=parts),
        family.relaxed(min(2 * _PRICING_FINER * fineness, _PRICED_STATES * finest / parts))._replace(
            step=step / parts
        ),
    )


def work(family: Family, grain: Grain, evaluations: int, arcs: int) -> float:
    """In arcs of the smoothed dual."""
    size, (steered, priced) = len(family.use), (_states(family, weights) for weights in grain)
    if family.clock:
        return _WORK_PER_STEERED_ARC * evaluations * steered * arcs + _WORK_PER_PRICED_PAIR * priced * size**2
    return evaluations * steered * arcs + _ARCS_PER_PRICED_STATE * priced * size


def is_too_large(family: Family, grain: Grain) -> bool:
    """No customer weighs less than 1, and no arc takes less than a step. So very long routes fit in no unit."""
    if clock := family.clock:
        slots = float((clock.closes - clock.opens).sum()) / grain.pricing.step + len(family.use)
        return (
            slots * grain.pricing.loads > _MOST_STATES / 2 or clock.closes.max() > 1e10 * grain.pricing.step
        )
    return max(weights.loads for weights in grain) * len(family.use) > 2 * _MOST_STATES


def _states(family: Family, weights: Weights) -> float:
    """For each customer."""
    return weights.loads * (family.clock.slots(weights.step) if family.clock else 1)
