"""Which types may serve a customer: by name, by skill, or by the depot that the customer is tied to."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from hvrpcr.formats.ids import IdMatcher
from hvrpcr.formats.reading import ask
from hvrpcr.formats.tables.cells import ABSENT, Table
from hvrpcr.formats.tables.heading_words import folded
from hvrpcr.problem.errors import InputError, shown, unknown_name
from hvrpcr.problem.records import VehicleType

_ANY = {*ABSENT, "any", "all", "*"}
_SEPARATORS = re.compile(r"\s*(?:[,;|/+]|\bor\b)\s*")


@dataclass
class Fleet:
    """`groups` has the types' names under each word of the fleet's own column of types, and `skills` each type's."""

    types: Sequence[VehicleType]
    groups: dict[str, list[str]] = field(default_factory=dict)
    skills: dict[str, set[str]] | None = None


def listed_names(text: str) -> list[str]:
    """From `van; lorry`, or a list as Python or JSON prints it."""
    if text.startswith("["):
        try:
            return [str(item) for item in json.loads(text)]
        except (ValueError, TypeError, RecursionError):
            pass
    return [name for part in _SEPARATORS.split(text.strip("[](){}")) if (name := part.strip("'\" "))]


def skills_in(text: str) -> set[str]:
    return set() if text.casefold() in ABSENT else set(map(folded, listed_names(text)))


def allowed_types(
    table: Table, fleet: Fleet, served: Sequence[int], depot_named: Callable[[str], str] | None, home: str
) -> dict[int, list[str]]:
    """For those of the rows `served` that have a restriction. `depot_named` gives the id for a depot's name."""
    ways: dict[str, Callable[[str], list[str] | None]] = {
        "vehicle_types": lambda text: _named(text, fleet),
        "skills": lambda text: _skilled(text, fleet),
    }
    if depot_named:
        ways["depot"] = lambda text: _based_at(text and depot_named(text), fleet, home)
    allowed: dict[int, list[str]] = {}
    for name, way in ways.items():
        if column := table.view.column(name):
            texts, known = table.texts(name), dict[str, list[str] | None]()
            for row in served:
                try:
                    types = (
                        known[texts[row]]
                        if texts[row] in known
                        else known.setdefault(texts[row], way(texts[row]))
                    )
                except InputError as error:
                    raise ask(
                        f"{table.place(row)}: {column.title}: {error}", table.ignoring(column)
                    ) from None
                if types is not None:
                    allowed[row] = [each for each in allowed.get(row, types) if each in types]
    return allowed


def _named(text: str, fleet: Fleet) -> list[str] | None:
    meanings = fleet.groups | {vehicle_type.name: [vehicle_type.name] for vehicle_type in fleet.types}
    matcher = IdMatcher(meanings)
    if text not in matcher and text.casefold() in _ANY:
        return None
    names = [text] if text in matcher else listed_names(text)
    if len(names) == 1 and names[0] not in matcher and all(word in matcher for word in names[0].split()):
        names = names[0].split()
    for name in names:
        if name not in matcher:
            raise unknown_name("vehicle type", name, meanings)
    return list(
        dict.fromkeys(vehicle_type for name in names for vehicle_type in meanings[matcher.find(name) or name])
    )


def _skilled(text: str, fleet: Fleet) -> list[str] | None:
    if not (needed := skills_in(text)):
        return None
    if fleet.skills is None:
        raise InputError(f"the skill {shown(min(needed))} is needed, but the fleet has no column of skills")
    return [name for name, own in fleet.skills.items() if own >= needed]


def _based_at(depot: str, fleet: Fleet, home: str) -> list[str] | None:
    return [each.name for each in fleet.types if (each.depot or home) == depot] if depot else None
