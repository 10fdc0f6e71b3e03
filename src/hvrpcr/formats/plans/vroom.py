"""VROOM's JSON output as a plan."""

from typing import Any

from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import label, number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route


def is_vroom(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    routes = data.get("routes")
    has_steps = isinstance(routes, list) and any(
        isinstance(route, dict) and "steps" in route for route in routes
    )
    return "code" in data or has_steps


def parse_vroom(data: dict[str, Any], instance: Instance | None) -> Plan:
    """VROOM's ids are numbers, so a description that names one of our customers or types outranks them."""
    if data.get("code", 0) != 0 or not isinstance(data.get("routes"), list):
        raise InputError(f"VROOM returned no routes: {shown(data.get('error'))}")
    ids = instance.node_index if instance else {}
    kinds = [kind.name for kind in instance.vehicle_types] if instance else []
    routes = []
    for index, route in enumerate(data["routes"]):
        with located(f"routes[{index}]"):
            steps = route.get("steps") if isinstance(route, dict) else None
            if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
                raise InputError("steps must be a list of objects")
            stops = [
                _customer(step, ids) for step in steps if step.get("type") not in ("start", "end", "break")
            ]
            routes.append(Route(route["description"] if route.get("description") in kinds else None, stops))
    cost = data["summary"].get("cost") if isinstance(data.get("summary"), dict) else None
    return Plan(routes, stated_cost=None if cost is None else number("summary.cost", cost))


def _customer(step: dict[str, Any], ids: dict[str, int]) -> str:
    if step.get("type") != "job":
        raise InputError(
            f"a step of type {shown(step.get('type'))}; hvrpcr does not model pickups and shipments"
        )
    described = step.get("description")
    return (
        described
        if isinstance(described, str) and described in ids
        else label("id", step.get("id", step.get("job")))
    )
