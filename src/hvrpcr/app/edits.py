"""Changes to an instance, as data: they are replayed when the files are read again, and make up a scenario."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, Literal, TypeVar

from hvrpcr.app.fields import Field, Table, fields_of
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import Customer, VehicleType
from hvrpcr.problem.remedy import Remedy

Item = TypeVar("Item")
Holder = TypeVar("Holder", Instance, VehicleType, Customer)


@dataclass(frozen=True)
class Edit:
    """`row` is a type's name or a place's id, and `text` is as typed. Adding copies the row; a place is a depot.

    A remedy has its limit in `field` and its value in `text`.
    """

    table: Table | Literal["remedy"]
    row: str = ""
    field: str = ""
    text: str = ""
    action: Literal["set", "add", "remove"] = "set"

    def applied_to(self, instance: Instance) -> Instance:
        if self.table == "remedy":
            return self._remedied(instance)
        if self.table == "limits":
            return self._set_in(instance, instance)
        with located(self.row):
            changed = self._on_fleet(instance) if self.table == "fleet" else self._on_places(instance)
        if ":" in self.text and self._field(instance).kind == "time" and not instance.clock_times:
            return changed.replace(clock_times=True)
        return changed

    def in_words(self, instance: Instance) -> str:
        if self.action != "set":
            return f"{'A copy of' if self.action == 'add' else 'Without'} {self.row}"
        field = self._field(instance)
        value = (
            self.text.strip().removesuffix("%") + "%" * (field.kind == "percent")
            if self.text
            else field.blank
        )
        return f"{self.row}: {field.label.lower()} {value}" if self.row else f"{field.label} = {value}"

    def _field(self, instance: Instance) -> Field:
        fields = () if self.table == "remedy" else fields_of(self.table, instance)
        return _named("field", self.field, {field.key: field for field in fields})

    def _remedied(self, instance: Instance) -> Instance:
        try:
            return Remedy(self.field, float(self.text)).applied_to(instance)
        except (AttributeError, TypeError, ValueError) as error:
            raise InputError(f"the remedy for {shown(self.field)} does not apply: {error}") from None

    def _set_in(self, holder: Holder, instance: Instance) -> Holder:
        field = self._field(instance)
        (name, _, measure), value = field.key.partition("."), field.parse(self.text)
        if measure:
            amounts = {**getattr(holder, name), measure: value}
            value = {key: amount for key, amount in amounts.items() if amount is not None}
        elif value is None:
            value = next(item.default for item in dataclasses.fields(holder) if item.name == name)
            if value is dataclasses.MISSING:
                raise InputError(f"{field.label} cannot be empty")
        return replace(holder, **{name: value})

    def _on_fleet(self, instance: Instance) -> Instance:
        types = {vehicle_type.name: vehicle_type for vehicle_type in instance.vehicle_types}
        old = _named("vehicle type", self.row, types)
        if self.action == "add":
            copy = replace(old, name=_unused("type", types), min_count=0)
            return instance.replace(vehicle_types=[*types.values(), copy])
        new = [] if self.action == "remove" else [self._set_in(old, instance)]
        fleet = [other for each in types.values() for other in (new if each is old else [each])]

        def renamed(names: Iterable[str]) -> list[str]:
            return [new[0].name if name == old.name else name for name in names if new or name != old.name]

        customers = [
            replace(customer, vehicle_types=renamed(customer.vehicle_types))
            if customer.vehicle_types and old.name in customer.vehicle_types
            else customer
            for customer in instance.customers
        ]
        order = renamed(instance.vehicle_order) if new and new[0].count == old.count else ()
        return instance.replace(vehicle_types=fleet, customers=customers, vehicle_order=order)

    def _on_places(self, instance: Instance) -> Instance:
        nodes, size = list(instance.nodes), len(instance.customers)
        node = _named("place", self.row, instance.node_index)
        if self.action == "set":
            nodes[node] = self._set_in(nodes[node], instance)
        elif instance.distances is not None or instance.durations is not None:
            raise InputError("the depots are those of the distance table; change that file instead")
        elif self.action == "add":
            nodes.append(Customer(_unused("depot", instance.node_index), nodes[node].x, nodes[node].y))
        elif node > size:
            del nodes[node]
        else:
            raise InputError("only a further depot can be removed")
        return instance.replace(depot=nodes[0], customers=nodes[1 : size + 1], depots=nodes[size + 1 :])


def edited(instance: Instance, edits: Iterable[Edit]) -> Instance:
    for edit in edits:
        instance = edit.applied_to(instance)
    return instance


def _named(what: str, name: str, known: dict[str, Item]) -> Item:
    if name not in known:
        raise unknown_name(what, name, list(known)[:50])
    return known[name]


def _unused(stem: str, taken: dict[str, Any]) -> str:
    return next(name for number in count(2) if (name := f"{stem} {number}") not in taken)
