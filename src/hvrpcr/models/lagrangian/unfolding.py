"""Unfolds a family's arcs in time, into a graph with a row for each customer and slot."""

import numpy as np

from hvrpcr.models.lagrangian.clocks import Ticks
from hvrpcr.models.lagrangian.families import Family, Weights
from hvrpcr.models.lagrangian.kernels.timed_paths import TimedGraph
from hvrpcr.problem.distances import Ints


def unfolded(family: Family, weights: Weights, ticks: Ticks, tails: Ints, heads: Ints) -> TimedGraph:
    """The arcs are sorted by their tails. The costs that depend on the duals are left at 0."""
    _, step, opens, closes, first, last, use = ticks
    slots = np.where((weights.weight < weights.loads) & (opens <= closes), (closes - opens) // step + 1, 0)
    (customer, slot), first_row = counted(slots), np.append(0, np.cumsum(slots))
    time, arrival = opens[customer] + step * slot, opens[tails] + use[tails, heads]
    can_start = (slots > 0) & (first <= closes) & np.isfinite(family.outward)
    return TimedGraph(
        loads=weights.loads,
        order=np.argsort(time, kind="stable"),
        customer=customer,
        first_row=first_row,
        start_row=np.where(can_start, first_row[:-1] + np.maximum(first - opens, 0) // step, -1),
        weight=weights.weight,
        start_cost=np.zeros(len(slots)),
        end_cost=np.where(time <= last[customer], family.homeward[customer], np.inf),
        load_cost=np.zeros(weights.loads),
        first_arc=np.searchsorted(tails, np.arange(len(slots) + 1)),
        head=heads,
        shift=(arrival - opens[heads]) // step,
        in_time=np.where(slots[heads] > 0, (closes[heads] - arrival) // step + 1, 0),
        cost=np.zeros(len(heads)),
    )


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """Each index as often as its count, and beside it the numbers from 0 up."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]
