"""A loosened limit, under which an instance without a plan has one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from hvrpcr.problem.fields import LARGEST
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer, VehicleType

Timed = TypeVar("Timed", Customer, VehicleType)


@dataclass(frozen=True)
class Remedy:
    """A change for which a plan was found and checked. What `value` means depends on `limit`:

    min_load_rate, min_stops, min_count: none is above it.
    max_load_rate, max_stops, max_distance, max_duration: none is below it.
    count: so many more of each limited type.
    capacities: the limits on further measures are multiplied by it.
    latest: every window and shift ends so much later.
    vehicle_types: nothing; any type may serve any customer.
    """

    limit: str
    value: float
    message: str = ""

    def applied_to(self, instance: Instance) -> Instance:
        """A copy of the instance with this change."""
        types = instance.vehicle_types
        if self.limit == "vehicle_types":
            return instance.replace(
                customers=[replace(one, vehicle_types=None) for one in instance.customers]
            )
        if self.limit == "latest":
            return instance.replace(
                depot=self._changed(instance.depot),
                **{
                    name: list(map(self._changed, getattr(instance, name)))
                    for name in ("customers", "depots", "vehicle_types")
                },
            )
        for_all = {self.limit: self._loosened(instance)} if hasattr(instance, self.limit) else {}
        return instance.replace(vehicle_types=list(map(self._changed, types)), **for_all)

    def _changed(self, holder: Timed) -> Timed:
        return replace(holder, **{self.limit: self._loosened(holder)})

    def _loosened(self, holder: object) -> Any:
        old = getattr(holder, self.limit)
        loosen = _LOOSENINGS.get(self.limit) or (min if self.limit.startswith("min_") else max)
        return None if old is None else loosen(old, self.value)


_LOOSENINGS: dict[str, Callable[[Any, float], Any]] = {
    "count": lambda old, extra: min(old + extra, LARGEST),
    "latest": lambda old, extra: min(old + extra, LARGEST),
    "capacities": lambda old, factor: {name: min(room * factor, LARGEST) for name, room in old.items()},
}
