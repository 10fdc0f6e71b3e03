"""Our own JSON for instances and plans."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import asdict
from typing import Any, TypeVar

from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.fields import number
from hvrpcr.problem.instance import Customer, Instance, VehicleType
from hvrpcr.problem.plan import Plan, Route

FORMAT_VERSION = 1

_SETTINGS = (
    "name",
    "min_load_rate",
    "max_load_rate",
    "max_stops",
    "distances",
    "geographic",
    "rounding",
    "vehicle_order",
)
_INSTANCE_KEYS = ("version", "depot", "customers", "vehicle_types", *_SETTINGS)
_CUSTOMER_KEYS = ("id", "x", "y", "demand")
_VEHICLE_KEYS = ("name", "capacity", "fixed_cost", "variable_cost", "count")
_ROUTE_KEYS = ("vehicle_type", "customers", "load", "load_rate", "distance", "cost", "label")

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
    checked_keys(data, _INSTANCE_KEYS, required=("customers", "vehicle_types"))
    _check_version(data)
    with located("depot"):
        depot = Customer(**{"id": "0", **checked_keys(data.get("depot", {}), _CUSTOMER_KEYS)})
    customers = each_item(
        data, "customers", lambda item: Customer(**checked_keys(item, _CUSTOMER_KEYS, ("id", "demand")))
    )
    settings = {"name": name, **{key: data[key] for key in _SETTINGS if key in data}}
    return Instance(customers, fleet_from_data(data), depot, **settings)


def fleet_from_data(data: Any) -> list[VehicleType]:
    """From an instance, or from a bare list of vehicle types."""
    data = data if isinstance(data, dict) else {"vehicle_types": data}
    return each_item(
        data,
        "vehicle_types",
        lambda item: VehicleType(**checked_keys(item, _VEHICLE_KEYS, ("name", "capacity"))),
    )


def instance_to_data(instance: Instance) -> dict[str, Any]:
    def node(place: Customer) -> dict[str, Any]:
        return {"id": place.id} if place.x is None else {"id": place.id, "x": place.x, "y": place.y}

    data = {
        "version": FORMAT_VERSION,
        "name": instance.name,
        "depot": node(instance.depot),
        "customers": [{**node(customer), "demand": customer.demand} for customer in instance.customers],
        "vehicle_types": [asdict(kind) for kind in instance.vehicle_types],
        "min_load_rate": instance.min_load_rate,
        "max_load_rate": instance.max_load_rate,
        "max_stops": instance.max_stops,
    }
    if instance.distances is not None:
        data["distances"] = instance.distances.tolist()
    if instance.geographic:
        data["geographic"] = True
    if instance.rounding != "none":
        data["rounding"] = instance.rounding
    if instance.vehicle_order:
        data["vehicle_order"] = instance.vehicle_order
    return data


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
        return Route(item.get("vehicle_type"), item["customers"], label=item.get("label"))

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
    if data.get("version", FORMAT_VERSION) != FORMAT_VERSION:
        raise InputError(
            f"version is {shown(data['version'])}, and this release reads version {FORMAT_VERSION}"
        )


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
