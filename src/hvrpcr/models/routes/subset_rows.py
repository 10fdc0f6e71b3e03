"""Finds subset-row cuts that a fractional solution breaks (Jepsen et al., 2008).

Of 2k + 1 customers, the routes of a plan can visit at most k pairs.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from hvrpcr.models.routes.capacity_cuts import LEAST_VIOLATION
from hvrpcr.models.routes.kernels.columns import SUBSET
from hvrpcr.models.routes.master import Relaxation, visits
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.distances import Floats, Ints

_NEARLY_TIGHT = -0.15
_FEW = 3  # with fewer broken triples than this for each cut wanted, sets of five are tried too
_MOST_GROWN, _LEAST_TIE = 300, 0.1
_HANDICAP = 0.7  # a cut on five customers slows pricing more than one on three


def subset_row_cuts(
    relaxation: Relaxation, customers: int, present: Sequence[Row], most: int, *, full_memory: bool
) -> list[Row]:
    """A cut on the customers of a `present` one has its memory too, and so can take its place."""
    fractional = relaxation.weights < 1 - 1e-6
    support, weights = relaxation.support[fractional], relaxation.weights[fractional]
    on_route = np.minimum(visits(support, customers), 1).astype(np.float64)
    on_route[:, 0] = 0
    triples, excess = _triples(on_route, weights)
    broken = excess > LEAST_VIOLATION
    ranked = list(zip(excess[broken].tolist(), triples[broken].tolist(), strict=True))
    if len(ranked) < _FEW * most:
        ranked += _grown_to_five(on_route, weights, triples[~broken])
    routes = [tour.stops for tour in support.tours()]
    known = {row.members: row.memory for row in present if row.family == SUBSET}
    cuts: dict[frozenset[int], Row] = {}
    uses = np.zeros(customers + 1, dtype=np.int64)
    for _, chosen in sorted(ranked, reverse=True):
        members = frozenset(chosen)
        if members not in cuts and uses[chosen].max() < 2 + 3 * most // customers:  # spread the cuts about
            memory = frozenset(range(1, customers + 1)) if full_memory else _memory(members, routes)
            memory |= known.get(members, frozenset())
            cuts[members] = Row(SUBSET, members, upper=len(members) // 2, memory=memory, is_cut=True)
            uses[chosen] += 1
            if len(cuts) == most:
                break
    return list(cuts.values())


def _triples(on_route: Floats, weights: Floats) -> tuple[Ints, Floats]:
    """The sets of three whose cut is broken or nearly tight, and by how much it is broken."""
    together = (on_route.T * weights) @ on_route
    triples, excesses = [np.zeros((0, 3), dtype=np.int64)], [np.zeros(0)]
    for first in np.flatnonzero(on_route.any(axis=0)).tolist():
        others = np.flatnonzero(together[first, first + 1 :] > 1e-6) + first + 1
        seen = on_route[:, first] > 0
        all_three = (on_route[seen][:, others].T * weights[seen]) @ on_route[seen][:, others]
        pairs = together[first, others]
        excess = pairs[:, None] + pairs + together[np.ix_(others, others)] - 2 * all_three - 1
        second, third = np.nonzero(np.triu(excess > _NEARLY_TIGHT, 1))
        triples.append(np.column_stack([np.full(len(second), first), others[second], others[third]]))
        excesses.append(excess[second, third])
    return np.concatenate(triples), np.concatenate(excesses)


def _grown_to_five(on_route: Floats, weights: Floats, triples: Ints) -> Iterator[tuple[float, list[int]]]:
    """Add the best two customers to each of a sample of the triples."""
    for triple in triples[:: len(triples) // _MOST_GROWN + 1].tolist():
        pairs, odd = np.divmod(on_route[:, triple].sum(axis=1), 2)
        alone = (weights * odd) @ on_route
        alone[triple] = 0
        if len(others := np.flatnonzero(alone > _LEAST_TIE)) < 2:
            continue
        near = on_route[:, others]
        gain = alone[others, None] + alone[others] + (near.T * (weights * (1 - 2 * odd))) @ near
        np.fill_diagonal(gain, -np.inf)
        one, other = divmod(int(gain.argmax()), len(gain))
        if (excess := _HANDICAP * float(weights @ pairs + gain[one, other] - 2)) > LEAST_VIOLATION:
            yield excess, [*triple, int(others[one]), int(others[other])]


def _memory(members: frozenset[int], routes: list[tuple[int, ...]]) -> frozenset[int]:
    """The fewest customers that the cut must remember across for these routes to count in it."""
    memory = set(members)
    for route in routes:
        places = [place for place, stop in enumerate(route) if stop in members]
        if len(places) % 2 and sum(places[2::2]) - sum(places[1::2]) < sum(places[1::2]) - sum(places[:-1:2]):
            places = places[1:]
        for start, end in zip(places[::2], places[1::2], strict=False):
            memory.update(route[start:end])
    return frozenset(memory)
