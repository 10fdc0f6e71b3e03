"""Recognises, by their content, the layouts that hold a whole instance in one text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from hvrpcr.formats.instances.cordeau import is_cordeau, parse_cordeau
from hvrpcr.formats.instances.golden import is_golden, parse_golden
from hvrpcr.formats.instances.or_library import (
    is_demand_first,
    is_or_library,
    is_taillard,
    parse_demand_first,
    parse_or_library,
    parse_taillard,
)
from hvrpcr.formats.instances.prins import is_prins, is_roads, parse_prins, parse_roads
from hvrpcr.formats.instances.solomon import is_solomon, parse_solomon
from hvrpcr.formats.instances.vroom_input import is_vroom_input, parse_vroom_input
from hvrpcr.formats.instances.vrplib_reader import parse_vrplib
from hvrpcr.formats.instances.vrplib_syntax import is_vrplib
from hvrpcr.formats.json_format import instance_from_data, is_json, parse_json
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance


@dataclass(frozen=True)
class InstanceLayout:
    """`parse` takes the text, and a name for an instance that has none of its own.

    A layout with `free_text` has ids or names in any script, so its encoding must be certain. The others
    are benchmark families, whose rounding is a convention that is always reported.
    """

    name: str
    recognises: Callable[[str], bool]
    parse: Callable[[str, str], Instance]
    free_text: bool = False


def _unmodelled(name: str, pattern: str, rule: str) -> InstanceLayout:
    def refuse(_text: str, _name: str) -> Instance:
        raise InputError(f"this is a {name} file with {rule}, which hvrpcr does not model")

    return InstanceLayout(name, lambda text: re.search(pattern, text[:2000]) is not None, refuse)


def _parse_own_json(text: str, name: str) -> Instance:
    return instance_from_data(parse_json(text), name)


# The first that recognises a text reads it.
LAYOUTS = (
    InstanceLayout("VROOM's input", is_vroom_input, parse_vroom_input, free_text=True),
    InstanceLayout("JSON", is_json, _parse_own_json, free_text=True),
    InstanceLayout("Golden's text", is_golden, parse_golden),
    InstanceLayout("Prins's text", is_prins, parse_prins),
    InstanceLayout("Duhamel, Lacomme and Prodhon's text", is_roads, parse_roads),
    InstanceLayout("OR-Library's text", is_or_library, parse_or_library),
    InstanceLayout("Taillard's text", is_taillard, parse_taillard),
    InstanceLayout("rows of demand, x and y", is_demand_first, parse_demand_first),
    InstanceLayout("VRPLIB", is_vrplib, parse_vrplib),
    InstanceLayout("Solomon's text", is_solomon, parse_solomon),
    InstanceLayout("Cordeau's text", is_cordeau, parse_cordeau),
    _unmodelled("Li and Lim", r"\A\s*\d+\s+\d+[ \t]+\d+[ \t]*\n\s*0(?:[ \t]+\d+){8}[ \t]*\n", "pickups"),
    _unmodelled("Schneider", r"\A\s*StringID\s+Type\s", "recharging"),
)


def layout_of(text: str) -> InstanceLayout | None:
    """None if the text is in none of them; it may then be a table."""
    return next((layout for layout in LAYOUTS if layout.recognises(text)), None)
