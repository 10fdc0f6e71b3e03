"""The instances that are one step simpler than a given one: fewer customers, types, depots or rules."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from itertools import combinations
from typing import Any, TypeVar

import numpy as np

from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer, VehicleType

Record = TypeVar("Record", Customer, VehicleType)

# Each field's value where it states nothing.
_INSTANCE_RULES = {
    "max_stops": None,
    "min_load_rate": 0,
    "max_load_rate": 1,
    "min_stops": None,
    "max_distance": None,
    "max_duration": None,
}
_CUSTOMER_RULES, _TYPE_RULES = (
    {item.name: getattr(plain, item.name) for item in fields(plain) if item.kw_only or item.name == "count"}
    for plain in (Customer("plain"), VehicleType("plain", 1))
)


def simpler(instance: Instance, kept: Collection[str] = ()) -> Iterator[Instance]:
    """The boldest steps first. The fields named in `kept` stay as they are."""
    yield from _fewer_customers(instance)
    for changes in (*_fewer_types(instance), *_fewer_depots(instance), *_fewer_rules(instance, kept)):
        with suppress(InputError):  # a type's own limit may be all that kept two others from clashing
            yield instance.replace(**changes)


def _fewer_customers(instance: Instance) -> Iterator[Instance]:
    positions = range(len(instance.customers))
    for size in (1, 2):  # under a minimum load, one customer can often leave only with another
        for gone in combinations(positions, size) if len(positions) > size else ():
            yield instance.keeping(position for position in positions if position not in gone)


def _fewer_types(instance: Instance) -> Iterator[dict[str, Any]]:
    types = instance.vehicle_types
    for gone in types if len(types) > 1 else ():
        yield {
            "vehicle_types": [vehicle_type for vehicle_type in types if vehicle_type is not gone],
            "vehicle_order": (),
            "customers": [
                replace(
                    node,
                    vehicle_types=node.vehicle_types and [n for n in node.vehicle_types if n != gone.name],
                )
                for node in instance.customers
            ],
        }


def _fewer_depots(instance: Instance) -> Iterator[dict[str, Any]]:
    """The types that were based there move to the first depot."""
    for gone in instance.depots:
        nodes = [index for index, node in enumerate(instance.nodes) if node is not gone]
        yield {
            "depots": [depot for depot in instance.depots if depot is not gone],
            "vehicle_types": [
                replace(k, depot=None) if k.depot == gone.id else k for k in instance.vehicle_types
            ],
            **{
                name: matrix[np.ix_(nodes, nodes)]
                for name in ("distances", "durations")
                if (matrix := getattr(instance, name)) is not None
            },
        }


def _fewer_rules(instance: Instance, kept: Collection[str]) -> Iterator[dict[str, Any]]:
    for name, nothing in _INSTANCE_RULES.items():
        if name not in kept and getattr(instance, name) != nothing:
            yield {name: nothing}
    if instance.durations is not None:
        yield {"durations": None}
    if instance.distances is not None and instance.metric.points is not None:
        yield {"distances": None}
    if instance.distances is not None and (missing := np.isinf(instance.distances)).any():
        yield {"distances": np.where(missing, instance.distances[~missing].max(), instance.distances)}
    yield from ({"vehicle_types": types} for types in _plainer(instance.vehicle_types, _TYPE_RULES, kept))
    yield from ({"customers": nodes} for nodes in _plainer(instance.customers, _CUSTOMER_RULES, kept))
    for depot, *depots in _plainer([instance.depot, *instance.depots], _CUSTOMER_RULES, kept):
        yield {"depot": depot, "depots": depots}


def _plainer(
    records: Sequence[Record], rules: dict[str, Any], kept: Collection[str]
) -> Iterator[list[Record]]:
    """Each rule taken from all the records at once, and then from one at a time."""
    for name, nothing in rules.items():
        holders = [record for record in records if name not in kept and getattr(record, name) != nothing]
        for chosen in [holders] * (len(holders) > 1) + [[holder] for holder in holders]:
            yield [replace(record, **{name: nothing}) if record in chosen else record for record in records]
