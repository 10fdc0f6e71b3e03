"""Plain reasons why an instance has no plan. Each one is a proof; finding none proves nothing."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Ints
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.rules import Rules
from hvrpcr.validation.reach import unreachable_customers

_MOST_NAMED = 5
_MOST_INTERVALS = 20_000
_MOST_GROUPS = 100
_LETTERS = {"L": "min_load_rate", "H": "max_load_rate", "S": "max_stops"}


def plain_causes(instance: Instance, arrays: Arrays) -> list[str]:
    if least := list(_least_number_causes(instance, arrays)):
        return least
    if not arrays.size:
        return []
    if not arrays.count.any():
        return ["The fleet has no vehicles: every count is 0."]
    causes = [*_customer_causes(instance, arrays), *_fleet_causes(instance, arrays)]
    if not causes and arrays.rules:
        causes += unreachable_customers(instance, arrays, arrays.rules)
        causes += _shared_capacity_causes(instance, arrays, arrays.rules)
    if not causes and not _windows_can_add_up(arrays):
        causes.append(
            f"No set of vehicles has load windows that add up to the total demand of {_total(instance)} "
            f"({_stated(instance, 'L', 'H', 'S')})."
        )
    return causes


def _customer_causes(instance: Instance, arrays: Arrays) -> Iterator[str]:
    types, demand = np.flatnonzero(arrays.count).tolist(), arrays.demand[1:]
    too_heavy = demand > arrays.high[types].max()
    if too_heavy.any():
        most = max(_most_load(instance, vehicle_type) for vehicle_type in types)
        yield f"No vehicle fits {_named(instance, too_heavy)}: the largest load allowed is {most:.12g}."
    # The most that a route through each customer can carry: it, and the S - 1 heaviest others.
    heaviest = np.sort(demand)[::-1][: arrays.max_stops]
    reach = heaviest[:-1].sum() + np.minimum(demand, heaviest[-1])
    served = np.zeros(arrays.size, dtype=bool)
    for vehicle_type in arrays.usable:
        served |= (demand <= arrays.high[vehicle_type]) & (reach >= arrays.low[vehicle_type])
    if (stranded := ~served & ~too_heavy).any():
        within = (
            f"with S = {arrays.max_stops}" if arrays.max_stops < arrays.size else "even with other customers"
        )
        yield (
            f"No route through {_named(instance, stranded)} can reach the minimum load of a vehicle that fits, "
            f"{within} ({_stated(instance, 'L')})."
        )


def _fleet_causes(instance: Instance, arrays: Arrays) -> Iterator[str]:
    counts = arrays.count.tolist()
    if sum(count * high for count, high in zip(counts, arrays.high.tolist(), strict=True)) < int(
        arrays.demand.sum()
    ):
        capacity = sum(
            count * _most_load(instance, vehicle_type) for vehicle_type, count in enumerate(counts)
        )
        yield (
            f"The fleet's capacity is too small: it carries at most {capacity:.12g}, "
            f"and the total demand is {_total(instance)}."
        )
    stops = int((arrays.count * (arrays.rules.max_stops if arrays.rules else arrays.max_stops)).sum())
    if stops < arrays.size:
        yield (
            f"The fleet has too few stops: {sum(counts)} vehicles with {stops} stops in all "
            f"cannot visit {arrays.size} customers."
        )


def _least_number_causes(instance: Instance, arrays: Arrays) -> Iterator[str]:
    if not (rules := arrays.rules):
        return
    owed = rules.min_count.tolist()
    needed = sum(count * stops for count, stops in zip(owed, rules.min_stops.tolist(), strict=True))
    if needed > arrays.size:
        yield f"The {sum(owed)} vehicles that must be used need {needed} customers, and there are {arrays.size}."
    elif sum(count * low for count, low in zip(owed, arrays.low.tolist(), strict=True)) > int(
        arrays.demand.sum()
    ):
        yield f"The minimum loads of the vehicles that must be used exceed the total demand of {_total(instance)}."
    elif (fewest := int(rules.min_stops.min())) * -(-arrays.size // max(arrays.max_stops, 1)) > arrays.size:
        yield f"{arrays.size} customers cannot be split into routes of at least {fewest} stops within the limits."


def _shared_capacity_causes(instance: Instance, arrays: Arrays, rules: Rules) -> Iterator[str]:
    """Customers that allow only some types must fit into those together, in every measure."""
    allowed = rules.allowed[:, 1 : arrays.size + 1]
    groups = np.unique(rules.allowed[:, : arrays.size + 1], axis=1).T[-_MOST_GROUPS:]
    measures = zip(
        ("demand", *instance.measures),
        (arrays.demand / arrays.units_per_load, *rules.loads),
        (arrays.high / arrays.units_per_load, *rules.capacities),
        strict=True,
    )
    for (name, loads, capacities), group in product(measures, groups):
        owned = group & (arrays.count > 0)
        needed = loads[1 : arrays.size + 1][~allowed[~group].any(axis=0)].sum()
        if owned.any() and needed > (room := capacities[owned] @ arrays.count[owned]) * (1 + 1e-9):
            names = " or ".join(
                instance.vehicle_types[vehicle_type].name for vehicle_type in np.flatnonzero(group).tolist()
            )
            whom = "The customers" if group.all() else f"The customers that allow only {names}"
            yield f"{whom} need {needed:.8g} in {name}, and their vehicles hold {room:.8g}."


def _windows_can_add_up(arrays: Arrays) -> bool:
    """Track the totals that some vehicles can carry, as intervals. True also when these grow too many."""
    total = int(arrays.demand.sum())
    types = arrays.usable
    if -(-arrays.size // arrays.max_stops) * int(arrays.low[types].min()) > total:
        return False
    intervals = np.zeros((1, 2), dtype=np.int64)
    for vehicle_type in types:
        low, high = int(arrays.low[vehicle_type]), int(arrays.heaviest[vehicle_type])
        left, batch = min(int(arrays.count[vehicle_type]), total // max(low, 1) + 1), 1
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


def _most_load(instance: Instance, index: int) -> float:
    vehicle_type = instance.vehicle_types[index]
    return instance.limits(vehicle_type).max_load_rate * vehicle_type.capacity


def _stated(instance: Instance, *letters: str) -> str:
    """Such as "L = 0.8, S = 4 or 6". A limit that no type has is left out."""
    limits = list(map(instance.limits, instance.vehicle_types))
    values = {
        letter: sorted({getattr(own, _LETTERS[letter]) for own in limits} - {np.inf}) for letter in letters
    }
    return ", ".join(
        f"{letter} = {' or '.join(f'{value:g}' for value in found)}"
        for letter, found in values.items()
        if found
    )


def _total(instance: Instance) -> str:
    return f"{sum(customer.demand for customer in instance.customers):.12g}"


def _named(instance: Instance, chosen: Sequence[bool] | np.ndarray) -> str:
    indices = np.flatnonzero(chosen)
    names = ", ".join(
        f"{instance.customers[i].title} (demand {instance.customers[i].demand:.12g})"
        for i in indices[:_MOST_NAMED]
    )
    more = f" and {len(indices) - _MOST_NAMED} more" if len(indices) > _MOST_NAMED else ""
    return f"customer{'s' if len(indices) > 1 else ''} {names}{more}"
