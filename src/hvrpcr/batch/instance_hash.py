"""The hash that identifies an instance in a store and in the record of a run."""

import hashlib
from collections import namedtuple
from collections.abc import Collection, Iterator, Mapping
from dataclasses import MISSING, Field, fields
from typing import Any

import numpy as np

from hvrpcr.problem.instance import FROM_READING, Instance
from hvrpcr.problem.limits import PAPERS_LIMITS
from hvrpcr.problem.records import Customer, VehicleType

# The paper's fields are hashed exactly as the first release did, so that its stored runs are still found.
_NODE = ("id", "x", "y", "demand")
_PaperType = namedtuple("VehicleType", "name capacity fixed_cost variable_cost count")  # type: ignore[name-match]
_INSTANCE = ("customers", "vehicle_types", "depot", "distances", "geographic", "rounding", *PAPERS_LIMITS)
_FOR_SHOW = ("name", "clock_times", "vehicle_order", *FROM_READING)


def instance_hash(instance: Instance) -> str:
    """SHA-256 of all that decides which plans are feasible and what they cost."""
    nodes = [(node.id, node.x, node.y, node.demand) for node in instance.nodes]
    fleet = tuple(
        _PaperType(*(getattr(each, name) for name in _PaperType._fields)) for each in instance.vehicle_types
    )
    limits = tuple(getattr(instance, name) for name in PAPERS_LIMITS)
    digest = hashlib.sha256(repr((nodes, fleet, limits, instance.geographic, instance.rounding)).encode())
    digest.update(b"" if instance.distances is None else instance.distances.tobytes())
    for rule in _further_rules(instance):
        digest.update(repr(rule).encode())
    return digest.hexdigest()


def _further_rules(instance: Instance) -> Iterator[object]:
    """Every other field that is not at its default, so a rule that is added later is covered too."""
    for kind, holders, covered in (
        (Instance, [instance], _INSTANCE),
        (VehicleType, instance.vehicle_types, _PaperType._fields),
        (Customer, instance.nodes, _NODE),
    ):
        for name, default in _defaults(fields(kind), (*covered, *_FOR_SHOW)).items():
            for place, holder in enumerate(holders):
                if isinstance(value := getattr(holder, name), np.ndarray):
                    yield name, hashlib.sha256(value.tobytes()).hexdigest()
                elif value != default:
                    yield kind.__name__, place, name, _canonical(value)


def _defaults(among: Collection["Field[Any]"], covered: Collection[str]) -> dict[str, object]:
    return {
        item.name: item.default if item.default_factory is MISSING else item.default_factory()
        for item in among
        if item.name not in covered
    }


def _canonical(value: object) -> object:
    if isinstance(value, Mapping):
        return sorted(value.items())
    if isinstance(value, tuple):
        return sorted(item.id if isinstance(item, Customer) else item for item in value)
    return value
