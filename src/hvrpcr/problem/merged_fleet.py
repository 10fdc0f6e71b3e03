"""Vehicle types that differ only in name, as one type. A fleet that is listed vehicle by vehicle has many."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat

from hvrpcr.problem.arrays import Tour
from hvrpcr.problem.instance import Instance, VehicleType
from hvrpcr.problem.plan import Plan


@dataclass(frozen=True)
class MergedFleet:
    """`instance` is the one to solve. Each of its types has the name of the first of its `members`."""

    instance: Instance
    originals: Sequence[VehicleType]
    members: Sequence[Sequence[int]]

    @classmethod
    def of(cls, instance: Instance) -> "MergedFleet":
        kinds = instance.vehicle_types
        restrictions = {frozenset(one.vehicle_types) for one in instance.customers if one.vehicle_types}
        alike: dict[object, list[int]] = defaultdict(list)
        for index, kind in enumerate(kinds):
            nameless = replace(kind, name="any", count=None, min_count=0, depot=instance.depot_of(kind).id)
            alike[nameless, tuple(kind.name in names for names in restrictions)].append(index)
        members = list(alike.values())
        if len(members) == len(kinds):
            return cls(instance, kinds, members)
        merged = [_as_one([kinds[index] for index in group]) for group in members]
        kept = {kind.name for kind in merged}
        customers = [
            replace(one, vehicle_types=[name for name in one.vehicle_types if name in kept])
            if one.vehicle_types
            else one
            for one in instance.customers
        ]
        return cls(
            instance.replace(vehicle_types=merged, customers=customers, vehicle_order=()), kinds, members
        )

    def merged_plan(self, plan: Plan) -> Plan:
        names: dict[str | None, str] = {
            self.originals[index].name: self.originals[group[0]].name
            for group in self.members
            for index in group
        }
        return Plan([replace(route, vehicle_type=names.get(route.vehicle_type)) for route in plan.routes])

    def original_tours(self, tours: Sequence[Tour]) -> list[Tour]:
        vehicles = list(map(self._vehicles, self.members))
        return [Tour(next(vehicles[kind]), stops) for kind, stops in tours]

    def _vehicles(self, group: Sequence[int]) -> Iterator[int]:
        """Those that must be used, then the others. The sweep may ask for more than there are."""
        kinds = [(index, self.originals[index]) for index in group]
        owed = [repeat(index, kind.min_count) for index, kind in kinds]
        spare = [
            repeat(i) if kind.count is None else repeat(i, kind.count - kind.min_count) for i, kind in kinds
        ]
        return chain(*owed, *spare, repeat(group[-1]))


def _as_one(kinds: Sequence[VehicleType]) -> VehicleType:
    counts = [kind.count for kind in kinds if kind.count is not None]
    count = sum(counts) if len(counts) == len(kinds) else None
    return replace(kinds[0], count=count, min_count=sum(kind.min_count for kind in kinds))
