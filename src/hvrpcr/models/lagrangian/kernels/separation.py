"""Finds sets of customers that too few routes enter, by growing them greedily."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hvrpcr.compiled import kernel
from hvrpcr.problem.distances import Floats, Ints

_INSIDE = -1.0
_FAINT = 0.02  # a link that is not worth following


class Support(NamedTuple):
    first: NDArray[np.uint32]  # [customer] where its links begin
    neighbour: NDArray[np.uint32]  # [link]
    flow: Floats  # [link] both ways
    visits: Floats  # [customer]
    share: Floats  # [customer] of the largest vehicle


@kernel
def grow_set(support: Support, seed: int, members: Ints, pull: Floats, frontier: Ints) -> tuple[int, float]:
    """Fill `members`, and return how many of them make the most violated set, and its shortfall of routes.

    `pull` has each customer's flow to and from the set. It is zero between calls.
    """
    frontier[0], pull[seed], waiting, size = seed, 0.0, 1, 0
    entering, share, best_size, best_shortfall, best_score = 0.0, 0.0, 0, 0.0, 0.0
    while waiting and size < len(members):
        chosen = 0
        for place in range(waiting):
            if pull[frontier[place]] > pull[frontier[chosen]]:
                chosen = place
        customer = members[size] = frontier[chosen]
        size, waiting = size + 1, waiting - 1
        frontier[chosen] = frontier[waiting]
        entering += support.visits[customer] - pull[customer]
        share += support.share[customer]
        pull[customer] = _INSIDE
        for link in range(support.first[customer], support.first[customer + 1]):
            other = support.neighbour[link]
            if pull[other] > 0 or (pull[other] == 0 and support.flow[link] > _FAINT):
                if pull[other] == 0:
                    frontier[waiting] = other
                    waiting += 1
                pull[other] += support.flow[link]
        shortfall = (np.ceil(share - 1e-9) if share > 1 else 1.0) - entering
        score = shortfall / math.sqrt(math.sqrt(size))  # a small set's dual moves further
        if size > 2 and score > best_score:
            best_size, best_shortfall, best_score = size, shortfall, score
    for place in range(size):
        pull[members[place]] = 0
    for place in range(waiting):
        pull[frontier[place]] = 0
    return best_size, best_shortfall
