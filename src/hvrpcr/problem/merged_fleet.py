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

    def original_tours(self, tours: Sequence[Tour], start: Sequence[Tour] = ()) -> list[Tour]:
        """As far as it can, a route keeps the vehicle that served most of its customers in `start`."""
        before = {stop: kind for kind, stops in start for stop in stops}
        in_start, chosen = Counter(kind for kind, _ in start), {}
        for merged, group in enumerate(self.members):
            positions = [position for position, tour in enumerate(tours) if tour.kind == merged]
            vehicles = Counter(islice(self._vehicles(group, in_start), len(positions)))
            for position in positions if start else ():
                served = Counter(before[stop] for stop in tours[position].stops if stop in before)
                for kind in [kind for kind, _ in served.most_common() if vehicles[kind]][:1]:
                    chosen[position] = kind
                    vehicles[kind] -= 1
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


def _as_one(kinds: Sequence[VehicleType]) -> VehicleType:
    counts = [kind.count for kind in kinds if kind.count is not None]
    count = min(sum(counts), int(LARGEST)) if len(counts) == len(kinds) else None
    return replace(kinds[0], count=count, min_count=min(sum(kind.min_count for kind in kinds), int(LARGEST)))
