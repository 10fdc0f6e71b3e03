"""How nearly a bound must meet a cost to prove it optimal."""

import math
from collections.abc import Sequence

import numpy as np

# Solvers prove that no plan is cheaper by more than this share of the cost.
PROOF_TOLERANCE = 1e-9
BLURRED = (
    "Some costs dwarf the others, and the arithmetic cannot rank plans by the smaller ones, so no plan is called "
    "optimal. Use a fixed cost that is just large enough, or null for a closed road."
)

_DWARFING = 1e4
_SHARE_OF_THE_SMALL = 1e-5
# Half of the last digit that a cost is shown with. No tolerance needs to be finer.
NEGLIGIBLE = 0.005
_BLUR_MARGIN = 1e-5


def cost_tolerance(terms: Sequence[float]) -> float:
    """For a plan with these fixed costs and costs of arcs.

    Where some terms dwarf all smaller ones together, a billionth of the cost could hide those entirely.
    """
    ordered = np.sort(np.asarray(terms, dtype=np.float64))
    cost = float(ordered.sum())
    ordered = ordered[ordered > NEGLIGIBLE]
    smaller = np.cumsum(ordered)[:-1]
    dwarfed = float(smaller[ordered[1:] > _DWARFING * smaller].min(initial=math.inf))
    return min(PROOF_TOLERANCE * cost, max(_SHARE_OF_THE_SMALL * dwarfed, NEGLIGIBLE, 8 * math.ulp(cost)))


def is_blurred(solved_cost: float, tolerance: float) -> bool:
    """Whether a solver that works with costs of this size can miss a saving that exceeds the tolerance."""
    return PROOF_TOLERANCE * solved_cost > 1.001 * tolerance


def despite_blur(bound: float) -> float:
    """Well below what any solver's rounding can reach."""
    return bound * (1 - _BLUR_MARGIN)
