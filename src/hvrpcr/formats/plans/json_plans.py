"""Tells our own JSON from VROOM's and from any other program's."""

import re
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from hvrpcr.formats.json_format import parse_json, plan_from_data
from hvrpcr.formats.plans.depots import is_depot_word
from hvrpcr.formats.plans.draft import Draft
from hvrpcr.formats.plans.geojson import is_geojson, routes_in_geojson
from hvrpcr.formats.plans.headings import has_plan_header
from hvrpcr.formats.plans.nested import cost_in, python_literal, records_in, routes_in, without_numpy
from hvrpcr.formats.plans.table import parse_plan_table
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.vroom import is_vroom, parse_vroom
from hvrpcr.formats.reading import Reading
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.plan import Plan


def parse_json_plan(text: str, words: Vocabulary, reading: Reading) -> Plan | Draft | None:
    """None for what only starts like JSON: lists as Python prints them, or one to a line."""
    try:
        data = parse_json(text)
    except InputError:
        is_line_by_line = re.fullmatch(r"(?:[\[{].*[\]}]\n+){2,}", text.strip() + "\n")
        if ('"' in text and not is_line_by_line) or python_literal(without_numpy(text).lstrip()) is None:
            raise
        return None
    if is_geojson(data):
        data = {"routes": routes_in_geojson(data)}
    if is_vroom(data):
        return parse_vroom(data, words)
    if (records := records_in(data)) and has_plan_header(records, reading.options):
        return parse_plan_table(records, words, reading)
    return _own_or_foreign(data, words, reading)


def _own_or_foreign(data: Any, words: Vocabulary, reading: Reading) -> Plan | Draft:
    routes = data.get("routes") if isinstance(data, dict) else data
    objects = [route for route in routes if isinstance(route, dict)] if isinstance(routes, list) else []
    try:
        own = plan_from_data(data)
    except InputError:
        foreign = _foreign(data, words)
        keys = {key for route in objects for key in route} - {"vehicle_type", "vehicleType", "vehicle_id"}
        is_misspelt = get_close_matches("vehicle_type", keys, cutoff=0.85)
        if (
            not foreign.stops
            or is_misspelt
            or (isinstance(data, dict) and isinstance(data.get("version"), int))
        ):
            raise
        return foreign
    has_depots = all(
        len(stops) > 1 and words.is_depot(stops[0]) and words.is_depot(stops[-1])
        for route in own.routes
        if (stops := route.customers)
    )
    if (has_depots or not objects) and (foreign := _foreign(data, words)).stops:
        return foreign
    reading.plan_format = "JSON"
    return _with_known_spellings(own, words, reading)


def _foreign(data: Any, words: Vocabulary) -> Draft:
    return Draft("JSON", routes_in(data, words), cost_in(data))


def _with_known_spellings(plan: Plan, words: Vocabulary, reading: Reading) -> Plan:
    """Our own format says exactly what it means, so only the spelling of ids and types is forgiven."""
    routes = [
        replace(
            route,
            vehicle_type=route.vehicle_type and (words.types.find(route.vehicle_type) or route.vehicle_type),
            customers=[words.id_of(stop) or stop for stop in route.customers],
            depot=_depot_id(route.depot, words),
        )
        for route in plan.routes
    ]
    reading.note(*words.ids.notes("the plan"), *words.types.notes("the plan's vehicles"))
    return replace(plan, routes=routes)


def _depot_id(word: str | None, words: Vocabulary) -> str | None:
    """A mere word for a depot names none."""
    return word and (words.id_of(word) or (None if is_depot_word(word) else word))
