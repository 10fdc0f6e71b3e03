"""Plain reasons why an instance has no plan. Each one is a proof; finding none proves nothing."""

from collections.abc import Iterator, Sequence

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.instance import Instance

_MOST_NAMED = 5
_MOST_INTERVALS = 20_000


def plain_causes(instance: Instance, arrays: Arrays) -> list[str]:
    if not arrays.size:
        return []
    if not arrays.count.any():
        return ["The fleet has no vehicles: every count is 0."]
    causes = [*_customer_causes(instance, arrays), *_fleet_causes(instance, arrays)]
    if not causes and not _windows_can_add_up(arrays):
        causes.append(
            f"No set of vehicles has load windows that add up to the total demand of {_total(instance)} "
            f"(L = {instance.min_load_rate:g}, H = {instance.max_load_rate:g}"
            + (f", S = {instance.max_stops})." if instance.max_stops else ").")
        )
    return causes


def _customer_causes(instance: Instance, arrays: Arrays) -> Iterator[str]:
    kinds, demand = np.flatnonzero(arrays.count).tolist(), arrays.demand[1:]
    too_heavy = demand > arrays.high[kinds].max()
    if too_heavy.any():
        most = instance.max_load_rate * max(instance.vehicle_types[kind].capacity for kind in kinds)
        yield f"No vehicle fits {_named(instance, too_heavy)}: the largest load allowed is {most:.12g}."
    # The most that a route through each customer can carry: it, and the S - 1 heaviest others.
    heaviest = np.sort(demand)[::-1][: arrays.max_stops]
    reach = heaviest[:-1].sum() + np.minimum(demand, heaviest[-1])
    served = np.zeros(arrays.size, dtype=bool)
    for kind in arrays.usable:
        served |= (demand <= arrays.high[kind]) & (reach >= arrays.low[kind])
    if (stranded := ~served & ~too_heavy).any():
        within = f"within {instance.max_stops} stops" if instance.max_stops else "even with other customers"
        yield (
            f"No route through {_named(instance, stranded)} can reach the minimum load of a vehicle that fits, "
            f"{within} (L = {instance.min_load_rate:g})."
        )


def _fleet_causes(instance: Instance, arrays: Arrays) -> Iterator[str]:
    counts = arrays.count.tolist()
    if sum(count * high for count, high in zip(counts, arrays.high.tolist(), strict=True)) < int(
        arrays.demand.sum()
    ):
        capacity = sum(
            count * kind.capacity for count, kind in zip(counts, instance.vehicle_types, strict=True)
        )
        yield (
            f"The fleet's capacity is too small: it carries at most {instance.max_load_rate * capacity:.12g}, "
            f"and the total demand is {_total(instance)}."
        )
    if sum(counts) * arrays.max_stops < arrays.size:
        yield (
            f"The fleet has too few stops: {sum(counts)} vehicles with {arrays.max_stops} stops each "
            f"cannot visit {arrays.size} customers."
        )


def _windows_can_add_up(arrays: Arrays) -> bool:
    """Track the totals that some vehicles can carry, as intervals. True also when these grow too many."""
    total = int(arrays.demand.sum())
    kinds = arrays.usable
    if -(-arrays.size // arrays.max_stops) * int(arrays.low[kinds].min()) > total:
        return False
    intervals = np.zeros((1, 2), dtype=np.int64)
    for kind in kinds:
        low, high = int(arrays.low[kind]), int(arrays.heaviest[kind])
        left, batch = min(int(arrays.count[kind]), total // max(low, 1) + 1), 1
        while left:  # batches of 1, 2, 4, ... vehicles make up every count
            taken = min(batch, left)
            left, batch = left - taken, 2 * batch
            more = intervals + np.array([taken * low, min(taken * high, total)])
            intervals = _merged(np.minimum(np.vstack([intervals, more[more[:, 0] <= total]]), total))
            if intervals[-1, 1] == total or len(intervals) > _MOST_INTERVALS:
                return True
    return False


def _merged(intervals: Ints) -> Ints:
    starts, ends = intervals[np.argsort(intervals[:, 0])].T
    ends = np.maximum.accumulate(ends)
    breaks = np.flatnonzero(starts[1:] > ends[:-1] + 1)
    return np.column_stack([starts[np.append(0, breaks + 1)], ends[np.append(breaks, -1)]])


def _total(instance: Instance) -> str:
    return f"{sum(customer.demand for customer in instance.customers):.12g}"


def _named(instance: Instance, chosen: Sequence[bool] | np.ndarray) -> str:
    indices = np.flatnonzero(chosen)
    names = ", ".join(
        f"{instance.customers[i].id} (demand {instance.customers[i].demand:.12g})"
        for i in indices[:_MOST_NAMED]
    )
    more = f" and {len(indices) - _MOST_NAMED} more" if len(indices) > _MOST_NAMED else ""
    return f"customer{'s' if len(indices) > 1 else ''} {names}{more}"
