"""Maximises a smooth concave function by L-BFGS, keeping above lower limits.

SciPy's L-BFGS-B takes no preconditioner, and without one long routes need many times the evaluations.
"""

from collections import deque
from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from hvrpcr.problem.distances import Floats

_REMEMBERED_STEPS = 12
_SUFFICIENT_RISE, _FLAT_ENOUGH = 1e-4, 0.9  # Wolfe's conditions
_MOST_TRIALS = 12


class Sample(Protocol):
    @property
    def point(self) -> Floats: ...
    @property
    def value(self) -> float: ...
    @property
    def gradient(self) -> Floats: ...


Found = TypeVar("Found", bound=Sample)


def ascend(
    sample: Callable[[Floats], Found],
    precondition: Callable[[Found, Floats], Floats],
    here: Found,
    lowest: Floats,
    evaluations: int,
    done: Callable[[Found], bool],
) -> Found:
    """Climb from `here`. `precondition` multiplies by an estimate of the inverse curvature."""
    spent = 0
    history: deque[tuple[Floats, Floats]] = deque(maxlen=_REMEMBERED_STEPS)
    while spent < evaluations and not done(here):
        free = (here.point > lowest) | (here.gradient > 0)
        direction = _direction(here, free, history, precondition)
        there, trials = _line_search(sample, here, direction, lowest)
        spent += trials
        if there is here:
            if not history:
                break
            history.clear()
            continue
        step, change = there.point - here.point, (here.gradient - there.gradient) * free
        if step @ change > 1e-9 * abs(step @ here.gradient):
            history.append((step, change))
        here = there
    return here


def _direction(
    here: Found,
    free: NDArray[np.bool_],
    history: deque[tuple[Floats, Floats]],
    precondition: Callable[[Found, Floats], Floats],
) -> Floats:
    direction, weights = here.gradient * free, []
    for step, change in reversed(history):
        weights.append((step @ direction) / (step @ change))
        direction -= weights[-1] * change
    direction = precondition(here, direction * free)
    if history:
        step, change = history[-1]
        direction *= (step @ change) / (change @ precondition(here, change))
    for (step, change), weight in zip(history, reversed(weights), strict=True):
        direction += (weight - (change @ direction) / (step @ change)) * step
    return direction * free


def _line_search(
    sample: Callable[[Floats], Found], here: Found, direction: Floats, lowest: Floats
) -> tuple[Found, int]:
    """The best sample along the direction, and how many were taken."""
    best, length, too_short, too_long = here, 1.0, 0.0, np.inf
    for trial in range(_MOST_TRIALS):
        point = np.maximum(here.point + length * direction, lowest)
        step = point - here.point
        promised = float(step @ here.gradient)
        if not promised > 0:
            return best, max(trial, 1)
        there = sample(point)
        rise, slope = there.value - here.value, float(step @ there.gradient)
        if not (rise >= _SUFFICIENT_RISE * promised and there.value > best.value):
            too_long = length
            # The dual falls off like a cliff, whose edge is about where the two tangents meet.
            edge = (rise - slope) / (promised - slope) if slope < 0 else 0.5
            length = too_short + (too_long - too_short) * min(max(0.6 * edge, 0.05), 0.6)
        elif slope > _FLAT_ENOUGH * promised and too_long == np.inf:
            best, too_short, length = there, length, 3 * length
        else:
            return there, trial + 1
    return best, _MOST_TRIALS
