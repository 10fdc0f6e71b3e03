"""Where PyVRP would read one of our .vrp files as another problem."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from hvrpcr.formats.instances.vrplib.keywords import NO_LIMIT
from hvrpcr.problem.errors import listed
from hvrpcr.problem.instance import Instance

# PyVRP's `round_func` for the roundings that it cannot see in a file.
_ROUND_FUNCS = {"nearest": "round", "tenths": "dimacs"}


def pyvrp_differences(instance: Instance) -> list[str]:
    """Sentences. Without any, `pyvrp.read(path)` is the same problem."""
    return [*_ignored(instance), *_cut(instance)]


def _ignored(instance: Instance) -> Iterator[str]:
    types = [vehicle_type for vehicle_type in instance.vehicle_types if vehicle_type.count != 0]
    limits = list(map(instance.limits, types))
    in_use = {
        "the minimum load L": any(own.min_load_rate for own in limits),
        "the maximum load H": any(own.max_load_rate != 1 for own in limits),
        "the stop limit S": any(own.max_stops < math.inf for own in limits),
        "the least number of stops": any(own.min_stops > 1 for own in limits),
        "the least number of vehicles": any(vehicle_type.min_count for vehicle_type in types),
        "the open routes": not all(vehicle_type.returns for vehicle_type in types),
        "the shifts": any(vehicle_type.earliest or vehicle_type.latest is not None for vehicle_type in types),
        "the speeds": any(vehicle_type.speed != 1 for vehicle_type in types),
        "the table of durations": instance.durations is not None,
    }
    if ignored := [rule for rule, used in in_use.items() if used]:
        yield f"PyVRP and other programs ignore our own headers, and so {listed(ignored)}."
    if "missing roads" in instance.further_rules:
        yield f"PyVRP and other programs take a missing road for one of length {NO_LIMIT}."
    if not types:
        yield "PyVRP refuses a file without vehicles."


def _cut(instance: Instance) -> Iterator[str]:
    types = [vehicle_type for vehicle_type in instance.vehicle_types if vehicle_type.count != 0]
    values = {
        "demands": [load for node in instance.customers for load in (node.demand, *node.loads.values())],
        "capacities": [limit for each in types for limit in (each.capacity, *each.capacities.values())],
        "times": [
            time or 0 for node in instance.nodes for time in (node.service_time, node.earliest, node.latest)
        ],
        "limits on routes": [
            limit for own in map(instance.limits, types) for limit in (own.max_distance, own.max_duration)
        ],
        "fixed costs": [vehicle_type.fixed_cost for vehicle_type in types],
    }
    fractional = [name for name, numbers in values.items() if _has_fraction(numbers)]
    if _has_fractional_distances(instance):
        if instance.rounding == "none":
            fractional.insert(0, "distances")
        elif instance.rounding in _ROUND_FUNCS:
            yield f'PyVRP ignores the rounding unless it is given round_func="{_ROUND_FUNCS[instance.rounding]}".'
        elif instance.distances is not None or instance.geographic:
            yield "PyVRP ignores the rounding, and cuts the fractions off the distances."
    if fractional:
        yield (
            f"PyVRP works in whole numbers, and cuts the fractional {listed(fractional)}; "
            'its round_func="exact" keeps three decimals.'
        )
    if _has_fraction(vehicle_type.variable_cost for vehicle_type in types):
        yield (
            "PyVRP cuts fractional variable costs to whole numbers, whatever its round_func; "
            "multiply all costs by a power of ten first."
        )


def _has_fraction(values: Iterable[float]) -> bool:
    return any(value < math.inf and not float(value).is_integer() for value in values)


def _has_fractional_distances(instance: Instance) -> bool:
    """Before our rounding. A row at a time, as nearly always the first has one."""
    metric, nodes = instance.replace(rounding="none").metric, np.arange(len(instance.nodes))
    return any(np.any((row := metric.between(node, nodes)) != np.floor(row)) for node in nodes)
