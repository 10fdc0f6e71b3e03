"""VROOM's JSON output as a plan."""

from typing import Any

from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import label, number


def is_vroom(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    routes = data.get("routes")
    has_steps = isinstance(routes, list) and any(
        isinstance(route, dict) and "steps" in route for route in routes
    )
    return has_steps or ("code" in data and not routes)


def parse_vroom(data: dict[str, Any], words: Vocabulary) -> Draft:
    """VROOM's ids are numbers, so a description that is one of our ids or types outranks them."""
    if data.get("code", 0) != 0 or not isinstance(data.get("routes"), list):
        raise InputError(f"VROOM returned no routes: {shown(data.get('error'))}")
    draft = Draft("VROOM's output", fleet_numbering="ids")
    for index, route in enumerate(data["routes"]):
        with located(place := f"routes[{index}]"):
            steps = route.get("steps") if isinstance(route, dict) else None
            if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
                raise InputError("steps must be a list of objects")
            stops = [
                _customer(step, words) for step in steps if step.get("type") not in ("start", "end", "break")
            ]
            vehicle = None if route.get("vehicle") is None else label("vehicle", route["vehicle"])
            described = route.get("description")
            vehicle_type = described if isinstance(described, str) and described in words.types else None
            draft.routes.append(DraftRoute(stops, place, vehicle, vehicle_type, vehicle))
    if isinstance(data.get("summary"), dict) and data["summary"].get("cost") is not None:
        draft.stated_cost = number("summary.cost", data["summary"]["cost"])
    return draft


def _customer(step: dict[str, Any], words: Vocabulary) -> str:
    if step.get("type") != "job":
        raise InputError(
            f"a step of type {shown(step.get('type'))}; hvrpcr does not model pickups and shipments"
        )
    described = step.get("description")
    if isinstance(described, str) and described in words.ids:
        return described
    job = label("id", step.get("id", step.get("job")))
    return described if job not in words and isinstance(described, str) and words.is_name(described) else job
