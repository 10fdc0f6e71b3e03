"""What an instance lost by being written and read back. Fields are compared by what they mean."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from hvrpcr.problem.instance import FROM_READING, Instance
from hvrpcr.problem.records import Customer, VehicleType

_COMPARED_APART = ("customers", "depot", "depots", "vehicle_types", "distances", "durations")
_NOT_OF_THE_PROBLEM = ("vehicle_order", *FROM_READING)


def losses(instance: Instance, copy: Instance, *, numbered: bool) -> list[str]:
    """Sentences. A `numbered` format has no ids."""
    return [f"This format cannot hold {what}." for what in _lost(instance, copy, numbered)]


def _lost(instance: Instance, copy: Instance, numbered: bool) -> Iterator[str]:
    if [node.id for node in copy.nodes] != [node.id for node in instance.nodes]:
        first = len(instance.depots) + 1
        how = f"customers are now {first}, {first + 1}, ... in order"
        yield f"the ids: {how if numbered else 'padding or control characters changed'}"
    lost = _differing(*([_node_meaning(each, node) for node in each.nodes] for each in (instance, copy)))
    if {"x", "y"} & set(lost):
        yield "coordinates for only some of the customers"
    yield from (f"the customers' {name}" for name in lost if name not in ("x", "y"))
    types = (
        [_type_meaning(each, vehicle_type) for vehicle_type in each.vehicle_types]
        for each in (instance, copy)
    )
    yield from (f"the vehicle types' {name} exactly" for name in _differing(*types))
    if copy.distances is not None and instance.distances is None:
        yield "great-circle distances, so they are listed as a matrix"
    for name in ("distances", "durations"):
        if getattr(instance, name) is not None and not np.array_equal(
            getattr(instance, name), getattr(copy, name)
        ):
            yield f"the instance's {name} exactly"
    if len(copy.depots) != len(instance.depots):
        yield "the further depots"
    for name in (item.name for item in fields(instance)):
        if name not in (*_COMPARED_APART, *_NOT_OF_THE_PROBLEM) and getattr(copy, name) != getattr(
            instance, name
        ):
            yield f"the instance's {name} exactly"


def _differing(records: Sequence[dict[str, Any]], copies: Sequence[dict[str, Any]]) -> list[str]:
    pairs = [(record, copy) for record, copy in zip(records, copies, strict=False) if record != copy]
    return list(
        dict.fromkeys(name for record, copy in pairs for name in record if record[name] != copy[name])
    )


def _values(record: Customer | VehicleType) -> dict[str, Any]:
    return {name: getattr(record, name) for name in record.__slots__} | {"earliest": record.earliest or 0}


def _node_meaning(instance: Instance, node: Customer) -> dict[str, Any]:
    allowed = node.vehicle_types
    barred = [
        place
        for place, vehicle_type in enumerate(instance.vehicle_types if allowed is not None else ())
        if vehicle_type.count != 0 and vehicle_type.name not in (allowed or ())
    ]
    name = None if node.name == node.id else node.name
    return _values(node) | {"id": None, "name": name, "vehicle_types": barred}


def _type_meaning(instance: Instance, vehicle_type: VehicleType) -> dict[str, Any]:
    home = instance.node_index[instance.depot_of(vehicle_type).id]
    return _values(vehicle_type) | instance.limits(vehicle_type)._asdict() | {"depot": home}
