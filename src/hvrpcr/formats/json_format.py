"""Our own JSON for instances and plans."""

import json
import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import fields
from typing import Any, TypeVar

from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.fields import number
from hvrpcr.problem.instance import FROM_READING, Instance
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.records import Customer, VehicleType
from hvrpcr.problem.result import CheckedRoute

VERSIONS = (1, 2)

# What version 1 has. Any other field of these classes is a key of version 2, written where it is not the default.
_FIRST_KEYS = {
    Customer: ("id", "x", "y", "demand"),
    VehicleType: ("name", "capacity", "fixed_cost", "variable_cost", "count"),
    Instance: (
        *("name", "depot", "customers", "vehicle_types", "min_load_rate", "max_load_rate", "max_stops"),
        *("distances", "geographic", "rounding", "vehicle_order"),
    ),
}
_LATER_DEFAULTS = {
    record: {
        item.name: item.default_factory() if callable(item.default_factory) else item.default
        for item in fields(record)
        if item.name not in (*keys, *FROM_READING)
    }
    for record, keys in _FIRST_KEYS.items()
}
_KEYS = {record: dict.fromkeys((*keys, *_LATER_DEFAULTS[record])) for record, keys in _FIRST_KEYS.items()}
_ROUTE_KEYS = (*(item.name for item in fields(CheckedRoute)), "depot")
_UNMODELLED = {
    "pickup|backhaul|shipment": "pickups",
    "prize|optional|required|priority": "optional customers",
    "split": "split deliveries",
    "trips|reload": "several trips for a vehicle",
    "break": "breaks",
    "windows": "several windows for a customer",
    "hour|(?:time|duration)_cost": "costs per hour",
    "end_depot": "a route that ends at another depot",
}

Item = TypeVar("Item")


def is_json(text: str) -> bool:
    return re.match(r"\s*(?:\{|\[\s*[\[{\]])", text) is not None


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("not usable JSON: it is nested too deeply, or a number is too long") from None


def dump_json(data: dict[str, Any]) -> str:
    """Strict JSON, with each top-level key and each item of a top-level list on a line of its own."""

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def spread(value: object) -> str:
        if not isinstance(value, list) or not value:
            return compact(value)
        return "[\n    " + ",\n    ".join(map(compact, value)) + "\n  ]"

    return "{\n" + ",\n".join(f"  {compact(key)}: {spread(value)}" for key, value in data.items()) + "\n}\n"


def instance_from_data(data: Any, name: str) -> Instance:
    if isinstance(data, dict) and "routes" in data and "customers" not in data:
        raise InputError("this is a plan, not an instance")
    if isinstance(data, dict):
        _check_version(data)
        data = {key: value for key, value in data.items() if key != "version"}
    parts = {"name": name, **_arguments(Instance, data, ("customers", "vehicle_types"))}
    with located("depot"):
        parts["depot"] = Customer(**{"id": "0", **_arguments(Customer, data.get("depot", {}))})
    parts["customers"] = each_item(
        data, "customers", lambda item: Customer(**_arguments(Customer, item, ("id", "demand")))
    )
    if "depots" in parts:
        parts["depots"] = each_item(
            data, "depots", lambda item: Customer(**_arguments(Customer, item, ("id",)))
        )
    parts["vehicle_types"] = fleet_from_data(data)
    return Instance(**parts)


def is_own_fleet(data: Any) -> bool:
    """Whether it is a bare list of vehicle types, under our keys."""
    return isinstance(data, list) and all(
        isinstance(item, dict) and {"name"} <= item.keys() <= _KEYS[VehicleType].keys() for item in data
    )


def fleet_from_data(data: Any) -> list[VehicleType]:
    """From an instance, or from a bare list of vehicle types."""
    data = data if isinstance(data, dict) else {"vehicle_types": data}
    return each_item(
        data, "vehicle_types", lambda item: VehicleType(**_arguments(VehicleType, item, ("name", "capacity")))
    )


def _arguments(record: type, data: Any, required: Collection[str] = ()) -> dict[str, Any]:
    """Null for a key of version 2 is as good as leaving it out."""
    if isinstance(data, dict):
        if tuple(data) == _FIRST_KEYS[record]:  # the usual customer, of which there may be a million
            return data
        _refuse_unmodelled(key for key in data if key not in _KEYS[record])
    checked_keys(data, _KEYS[record], required)
    return {key: value for key, value in data.items() if value is not None or key in _FIRST_KEYS[record]}


def _refuse_unmodelled(keys: Iterable[str]) -> None:
    for key in keys:
        for pattern, rule in _UNMODELLED.items():
            if re.search(pattern, key):
                raise InputError(f"the key {shown(key)} states {rule}, which hvrpcr does not model")


def instance_to_data(instance: Instance) -> dict[str, Any]:
    """As version 1 if that can hold it, so that earlier releases open the file."""
    version = 1

    def later_keys(record: Customer | VehicleType | Instance) -> dict[str, Any]:
        nonlocal version
        stated = {}
        for key, default in _LATER_DEFAULTS[type(record)].items():
            value = getattr(record, key)
            if value is not None and (default is None or value != default):
                version, stated[key] = 2, list(value) if isinstance(value, tuple) else value
        return stated

    def node(place: Customer, **demand: float) -> dict[str, Any]:
        point = {} if place.x is None else {"x": place.x, "y": place.y}
        return {"id": place.id, **point, **demand, **later_keys(place)}

    data = {
        "name": instance.name,
        "depot": node(instance.depot),
        "customers": [node(customer, demand=customer.demand) for customer in instance.customers],
        "vehicle_types": [
            {key: getattr(vehicle_type, key) for key in _FIRST_KEYS[VehicleType]} | later_keys(vehicle_type)
            for vehicle_type in instance.vehicle_types
        ],
        "min_load_rate": instance.min_load_rate,
        "max_load_rate": instance.max_load_rate,
        "max_stops": instance.max_stops,
        **later_keys(instance),
    }
    if instance.depots:
        data["depots"] = list(map(node, instance.depots))
    for key in ("distances", "durations"):
        if (matrix := getattr(instance, key)) is not None:
            data[key] = _with_nulls(matrix)
    if instance.geographic:
        data["geographic"] = True
    if instance.rounding != "none":
        data["rounding"] = instance.rounding
    if instance.vehicle_order:
        data["vehicle_order"] = instance.vehicle_order
    return {"version": 2 if "missing roads" in instance.further_rules else version, **data}


def _with_nulls(matrix: Floats) -> list[list[float | None]]:
    return [
        [None if value == math.inf else value for value in row] if math.inf in row else row
        for row in matrix.tolist()
    ]


def plan_from_data(data: Any) -> Plan:
    """A result is also a plan, so other top-level keys are allowed."""
    data = {"routes": data} if isinstance(data, list) else data
    if not isinstance(data, dict) or "routes" not in data:
        raise InputError('a plan is an object with "routes", which is missing')
    _check_version(data)

    def route(item: Any) -> Route:
        if isinstance(item, list):
            return Route(None, item)
        checked_keys(item, _ROUTE_KEYS, ("customers",))
        return Route(
            item.get("vehicle_type"), item["customers"], label=item.get("label"), depot=item.get("depot")
        )

    cost = data.get("cost")
    return Plan(each_item(data, "routes", route), stated_cost=None if cost is None else number("cost", cost))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {shown(key)} is repeated within one object")
            seen.add(key)
    return data


def _check_version(data: dict[str, Any]) -> None:
    if data.get("version", 1) not in VERSIONS:
        raise InputError(f"version is {shown(data['version'])}, and this release reads versions 1 and 2")


def checked_keys(data: Any, known: Collection[str], required: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise InputError(f"expected an object with {', '.join(required or known)}, not {shown(data)}")
    for key in data:
        if key not in known:
            raise unknown_name("key", key, known)
    for key in required:
        if key not in data:
            raise InputError(f"{key} is missing")
    return data


def each_item(data: dict[str, Any], key: str, make: Callable[[Any], Item]) -> list[Item]:
    if not isinstance(data.get(key), list):
        raise InputError(f"{key} must be a list, not {shown(data.get(key))}")
    made = []
    for index, item in enumerate(data[key]):
        try:
            made.append(make(item))
        except InputError as error:
            name = item.get("id", item.get("name")) if isinstance(item, dict) else None
            raise InputError(
                f"{key}[{index}]{'' if name is None else f' ({shown(name)})'}: {error}"
            ) from None
    return made
