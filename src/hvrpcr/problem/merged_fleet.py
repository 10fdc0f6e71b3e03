"""Vehicle types that differ only in name, as one type. A fleet that is listed vehicle by vehicle has many."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, repeat

from hvrpcr.problem.arrays import Tour
from hvrpcr.problem.fields import LARGEST
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.records import VehicleType


@dataclass(frozen=True)
class MergedFleet:
    """`instance` is the one to solve. Each of its types has the name of the first of its `members`."""

    instance: Instance
    originals: Sequence[VehicleType]
    members: Sequence[Sequence[int]]

    @classmethod
    def of(cls, instance: Instance) -> "MergedFleet":
        types = instance.vehicle_types
        restrictions = {frozenset(one.vehicle_types) for one in instance.customers if one.vehicle_types}
        alike: dict[object, list[int]] = defaultdict(list)
        for index, vehicle_type in enumerate(types):
            nameless = replace(
                vehicle_type, name="any", count=None, min_count=0, depot=instance.depot_of(vehicle_type).id
            )
            alike[nameless, tuple(vehicle_type.name in names for names in restrictions)].append(index)
        members = list(alike.values())
        if len(members) == len(types):
            return cls(instance, types, members)
        merged = [_as_one([types[index] for index in group]) for group in members]
        kept = {vehicle_type.name for vehicle_type in merged}
        customers = [
            replace(one, vehicle_types=[name for name in one.vehicle_types if name in kept])
            if one.vehicle_types
            else one
            for one in instance.customers
        ]
        return cls(
            instance.replace(vehicle_types=merged, customers=customers, vehicle_order=()), types, members
        )

    def merged_plan(self, plan: Plan) -> Plan:
        names: dict[str | None, str] = {
            self.originals[index].name: self.originals[group[0]].name
            for group in self.members
            for index in group
        }
        return Plan([replace(route, vehicle_type=names.get(route.vehicle_type)) for route in plan.routes])

    def original_tours(self, tours: Sequence[Tour], start: Sequence[Tour] = ()) -> list[Tour]:
        """As far as it can, a route keeps the vehicle that served most of its customers in `start`."""
        before = {stop: vehicle_type for vehicle_type, stops in start for stop in stops}
        in_start, chosen = Counter(vehicle_type for vehicle_type, _ in start), {}
        for merged, group in enumerate(self.members):
            positions = [position for position, tour in enumerate(tours) if tour.type == merged]
            vehicles = Counter(islice(self._vehicles(group, in_start), len(positions)))
            for position in positions if start else ():
                served = Counter(before[stop] for stop in tours[position].stops if stop in before)
                for vehicle_type in [
                    vehicle_type for vehicle_type, _ in served.most_common() if vehicles[vehicle_type]
                ][:1]:
                    chosen[position] = vehicle_type
                    vehicles[vehicle_type] -= 1
            waiting = [position for position in positions if position not in chosen]
            chosen.update(zip(waiting, vehicles.elements(), strict=True))
        return [Tour(chosen[position], tour.stops) for position, tour in enumerate(tours)]

    def _vehicles(self, group: Sequence[int], in_start: Counter[int]) -> Iterator[int]:
        """Those that must be used, then those of the start, then the others. The sweep may ask for too many."""
        owed = {index: self.originals[index].min_count for index in group}
        owned = {
            index: int(LARGEST) if (count := self.originals[index].count) is None else count
            for index in group
        }
        kept = {index: min(max(in_start[index], owed[index]), owned[index]) for index in group}
        for drawn, up_to in pairwise((dict.fromkeys(group, 0), owed, kept, owned)):
            for index in group:
                yield from repeat(index, up_to[index] - drawn[index])
        yield from repeat(group[-1])


def _as_one(types: Sequence[VehicleType]) -> VehicleType:
    counts = [vehicle_type.count for vehicle_type in types if vehicle_type.count is not None]
    count = min(sum(counts), int(LARGEST)) if len(counts) == len(types) else None
    return replace(types[0], count=count, min_count=min(sum(each.min_count for each in types), int(LARGEST)))
