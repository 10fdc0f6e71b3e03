"""Adds rules beyond the paper to a small instance at random, in whole numbers that can be followed by hand."""

from collections.abc import Callable, Collection
from dataclasses import replace
from random import Random
from typing import Any

import numpy as np

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer


def _on_customers(instance: Instance, draw: Callable[[], dict[str, Any]]) -> Instance:
    return instance.replace(customers=[replace(customer, **draw()) for customer in instance.customers])


def _on_types(instance: Instance, draw: Callable[[], dict[str, Any]]) -> Instance:
    return instance.replace(vehicle_types=[replace(each, **draw()) for each in instance.vehicle_types])


def _windows(instance: Instance, rng: Random) -> Instance:
    return _on_customers(
        instance,
        lambda: {"earliest": (opens := rng.randrange(0, 90, 10)), "latest": opens + rng.choice([30, 60])},
    )


def _loads(instance: Instance, rng: Random) -> Instance:
    loaded = _on_customers(instance, lambda: {"loads": {"volume": rng.randint(0, 5)}})
    return _on_types(loaded, lambda: {"capacities": {"volume": rng.randint(5, 12)}})


def _allowed(instance: Instance, rng: Random) -> Instance:
    names = [vehicle_type.name for vehicle_type in instance.vehicle_types]
    return _on_customers(instance, lambda: {"vehicle_types": rng.choice([None, None, [rng.choice(names)]])})


def _depots(instance: Instance, rng: Random) -> Instance:
    both = instance.replace(depots=[Customer("second", rng.randint(-20, 20), rng.randint(-20, 20))])
    return _on_types(both, lambda: {"depot": rng.choice([None, "second"])})


def _roads(instance: Instance, rng: Random) -> Instance:
    rows = np.rint(instance.distance_matrix()).tolist()
    return instance.replace(
        distances=[[None if rng.random() < 0.15 else length for length in row] for row in rows]
    )


# Roads come last, as their matrix covers the depots.
RULES: dict[str, Callable[[Instance, Random], Instance]] = {
    "min-stops": lambda instance, _: instance.replace(min_stops=min(2, instance.max_stops or 2)),
    "min-vehicles": lambda instance, rng: _on_types(instance, lambda: {"min_count": rng.choice([0, 0, 1])}),
    "distance": lambda instance, rng: instance.replace(max_distance=rng.choice([60, 70, 80])),
    "duration": lambda instance, rng: instance.replace(max_duration=rng.choice([70, 90, 110])),
    "service": lambda instance, rng: _on_customers(
        instance, lambda: {"service_time": rng.choice([0, 5, 10])}
    ),
    "windows": _windows,
    "shifts": lambda instance, rng: _on_types(instance, lambda: {"latest": rng.choice([80, 120, 160])}),
    "loads": _loads,
    "allowed": _allowed,
    "open": lambda instance, rng: _on_types(instance, lambda: {"returns": rng.random() < 0.3}),
    "depots": _depots,
    "roads": _roads,
}


def with_rules(instance: Instance, names: Collection[str], rng: Random) -> Instance:
    """About three of the named rules at a time, as an instance with them all seldom has a plan."""
    for name, add in RULES.items():
        if name in names and rng.random() < 3 / len(names):
            instance = add(instance, rng)
    return instance
