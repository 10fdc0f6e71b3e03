"""Routes in nested lists and objects: other programs' JSON, and what Python prints."""

import ast
import json
import re
import warnings
from typing import Any

from hvrpcr.formats.numerals import written
from hvrpcr.formats.plans.draft import DraftRoute
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import MEASURE, ROUTE, VEHICLE, split_stops
from hvrpcr.formats.tables.sheets import Sheet

_NUMPY = re.compile(
    r"\b(?:np|numpy)\.(?:u?int|float|str)\w*\(([^()]*)\)|\b(?:np\.)?array\((\[[^()]*\])[^()\[\]]*\)"
)
# Keys, without case or punctuation, best first.
_PLAN_KEYS = "routes tours bestroutes bestsolution solution vehicleroutes vehicles trips paths plan result results data"
_STOPS_KEYS = (
    "customers customerids stops route path nodes sequence visits tour clients activities locations jobs"
)
_STOP_KEYS = "customerid customer id nodeid node stopid locationid location name index"
_TYPE_KEYS = "vehicletype type trucktype"
_VEHICLE_KEYS = "vehicleid vehicle truckid truck vehiclename driver"
_LABEL_KEYS = "label routeid route routenumber id name"
_COST_KEYS = "cost totalcost objective objectivevalue bestcost"
_NUMBERED_KEY = re.compile(rf"(?:({VEHICLE})|{ROUTE})?[ _#-]*(\d+)", re.IGNORECASE)
_FIGURES_KEY = re.compile(rf"(?:(?:{ROUTE}|{VEHICLE})[ _]?)?(?:{MEASURE})s", re.IGNORECASE)
_DEEPEST = 5


def without_numpy(text: str) -> str:
    return _NUMPY.sub(lambda call: call[1] or call[2], text)


def python_literal(text: str) -> Any:
    """The list, tuple or dictionary with which the text starts, or None."""
    depth = 0
    for bracket in re.finditer(r"[\[({]|([\])}])", text):
        depth += -1 if bracket[1] else 1
        if depth == 0:
            text = text[: bracket.end()]
            break
    with_commas = re.sub(r"(?<=[\d.\]])\s+(?=[\d\[])", ",", text)  # NumPy prints none
    for parse, source in ((json.loads, text), (ast.literal_eval, text), (ast.literal_eval, with_commas)):
        try:
            with warnings.catch_warnings(action="ignore"):
                return parse(source)
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            continue
    return None


def routes_in(data: Any, words: Vocabulary, place: str = "", depth: int = 0) -> list[DraftRoute]:
    """The routes, or none if the data is not shaped like a plan. `place` is by default the path to each."""
    if depth > _DEEPEST:
        return []
    if isinstance(data, list | tuple):
        found = [_route(item, words, place or f"routes[{index}]") for index, item in enumerate(data)]
        if None in found and len(data) <= 3:  # a plan beside its cost
            inner = [item for item in data if not isinstance(item, int | float)]
            return routes_in(inner[0], words, place, depth + 1) if len(inner) == 1 else []
        return [] if None in found else [route for route in found if route]
    if not isinstance(data, dict):
        return []
    fields = _fields(data)
    for key in _PLAN_KEYS.split():
        if routes := routes_in(fields.get(key), words, place, depth + 1):
            return routes
    if single := _route(data, words, place or "the route"):
        return [single]
    return _keyed_routes(data, words, place)


def records_in(data: Any) -> Sheet | None:
    """A list of flat objects, as a data frame is exported: a table in all but name."""
    if not isinstance(data, list) or not data or not all(isinstance(item, dict) for item in data):
        return None
    if any(isinstance(value, list | dict) for item in data for value in item.values()):
        return None
    keys = list(data[0])
    rows = [["" if item.get(key) is None else str(item[key]) for key in keys] for item in data]
    return Sheet(list(enumerate([keys, *rows])), "records")


def cost_in(data: Any) -> float | None:
    fields = _fields(data) if isinstance(data, dict) else {}
    costs = (fields.get(key) for key in _COST_KEYS.split())
    return next((float(cost) for cost in costs if isinstance(cost, int | float) and abs(cost) < 1e300), None)


def _keyed_routes(data: dict[Any, Any], words: Vocabulary, place: str) -> list[DraftRoute]:
    """Such as {"vehicle_1": [...], "vehicle_2": [...]}. Figures beside the routes are passed over."""
    routes = []
    lists = (_stops(value, words, whole=True) or [] for value in data.values())
    visited = {stop for stops in lists if all(map(words.may_be_stop, stops)) for stop in stops}
    for key, value in data.items():
        if not isinstance(value, list | tuple | dict):
            continue
        name = str(key).strip()
        numbered = _NUMBERED_KEY.fullmatch(name)
        route = _route(value, words, place or f"{name!r}")
        if route is None:
            trips = (
                routes_in(value, words, place or f"{name!r}", _DEEPEST)
                if name in words.types or numbered
                else []
            )
        else:
            is_route = all(map(words.may_be_stop, route.stops)) or _has_one_slip(
                name, route.stops, visited, words
            )
            is_route = is_route and not _FIGURES_KEY.fullmatch(name)
            trips = [route] if numbered or name in words.types or is_route else []
        for trip in trips:
            if numbered:
                trip.label = trip.label or numbered[2]
                trip.vehicle = trip.vehicle or (numbered[2] if numbered[1] or name.isdigit() else None)
            if not (numbered or re.search(f"{ROUTE}|solution|best", name, re.IGNORECASE)) or (
                name in words.types and not name.isdigit()
            ):
                trip.title = trip.title or name
        routes += trips
    return routes


def _has_one_slip(key: str, stops: list[str], visited: set[str], words: Vocabulary) -> bool:
    """Beside other routes, one stranger among customers that they do not visit leaves a list a route."""
    customers = [stop for stop in stops if not words.is_depot(stop)]
    new = [stop for stop in customers if stop in words and stop not in visited]
    is_figures = re.search(rf"(?<![a-z])(?:{MEASURE})s?(?![a-z])", key, re.IGNORECASE)
    return bool(visited and new) and len(new) == len(customers) - 1 and not is_figures


def _route(item: Any, words: Vocabulary, place: str) -> DraftRoute | None:
    if not isinstance(item, dict):
        if (
            isinstance(item, list | tuple)
            and len(item) == 2
            and (stops := _stops(item[1], words, whole=True))
        ):
            return DraftRoute(stops, place, title=_word(item[0]))
        stops = _stops(item, words, whole=True)
        return None if stops is None else DraftRoute(stops, place)
    fields = _fields(item)
    lists = (_stops(fields[key], words) for key in _STOPS_KEYS.split() if key in fields)
    stops = next((stops for stops in lists if stops is not None), None)
    if stops is None:
        return None
    vehicle, vehicle_type = _first(fields, _VEHICLE_KEYS), _first(fields, _TYPE_KEYS)
    return DraftRoute(
        stops,
        place,
        label=_first(fields, _LABEL_KEYS) or vehicle,
        vehicle_type=vehicle_type if "vehicletype" in fields else None,
        vehicle=vehicle,
        title=vehicle_type,
        depot=_first(fields, "depot depotid"),
    )


def _stops(value: Any, words: Vocabulary, *, whole: bool = False) -> list[str] | None:
    """A text such as "0-1-0" counts too, unless the value must be a `whole` list."""
    if isinstance(value, str) and not whole:
        stops = split_stops(value, words)
        return stops if len(stops) > 1 and all(map(words.may_be_stop, stops)) else None
    if not isinstance(value, list | tuple):
        return None
    found = [_stop(item, words) for item in value if item is not None]  # a data frame pads with null
    return None if None in found else [stop for stop in found if stop]


def _stop(item: Any, words: Vocabulary) -> str | None:
    if not isinstance(item, dict):
        return _word(item)
    fields = _fields(item)
    if fields.get("type") in ("start", "end", "depot"):
        return "depot"
    given = [word for key in _STOP_KEYS.split() if (word := _word(fields.get(key)))]
    return next((word for word in given if word in words), given[0] if given else None)


def _fields(data: dict[Any, Any]) -> dict[str, Any]:
    return {re.sub(r"[\W_]", "", str(key)).casefold(): value for key, value in data.items()}


def _first(fields: dict[str, Any], keys: str) -> str | None:
    return next(
        (word for key in keys.split() if (word := _word(fields.get(key))) and not re.search("->|→", word)),
        None,
    )


def _word(value: Any) -> str | None:
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, float):
        return written(value) if value.is_integer() else None
    return str(value) if type(value) is int else None
