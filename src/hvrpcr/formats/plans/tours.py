"""The fixed layouts of LKH's tours and of Cordeau's solutions."""

import re

from hvrpcr.formats.plans.depots import depots_of
from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance

_TOUR_SECTION = re.compile(r"^[ \t]*TOUR_SECTION[ \t:]*", re.MULTILINE)
_LENGTH = re.compile(r"(?:Length\s*=|Cost\s*[:=])\s*(?:-?\d+_)?(\d{1,18}(?:\.\d+)?)")
_SALESMAN = re.compile(r"\s*((?:\d+\s+)+)\(#\d+\)\s+Cost:.*")
_DECIMAL = r"\d{1,18}\.\d+"
_CORDEAU_ROUTE = re.compile(rf"\s*(\d{{1,9}})\s+(\d+)\s+{_DECIMAL}\s+[\d.]+\s+(\d.*)")


def parse_fixed_layout(text: str, instance: Instance | None) -> Draft | None:
    if section := _TOUR_SECTION.search(text):
        return _tour(text, section, instance)
    lines = {f"line {number}": line for number, line in enumerate(text.split("\n"), 1) if line.strip()}
    return _salesmen(lines) or _cordeau(lines, instance)


def _tour(text: str, section: re.Match[str], instance: Instance | None) -> Draft:
    """One tour of node numbers, in which the numbers beyond the last node are copies of the depot."""
    place = f"line {text.count(chr(10), 0, section.start()) + 1}"
    routes: list[list[str]] = [[]]
    for word in text[section.end() :].split():
        if word == "EOF":
            break
        if not re.fullmatch(r"-1|\d{1,9}", word, re.ASCII):
            raise InputError(f"{place}: TOUR_SECTION has {shown(word)}, which is no node number")
        if int(word) <= 1 or (instance and int(word) > len(instance.nodes)):
            routes.append([])
        else:
            routes[-1].append(word)
    # The tour is a cycle, so what comes before its first depot ends its last route.
    if routes[0] and len(routes) > 2:
        routes[-2] += routes.pop(0)
    used = [DraftRoute(stops, place) for stops in routes if stops]
    return Draft("LKH's tour", used, _length(text[: section.start()]), "nodes")


def _salesmen(lines: dict[str, str]) -> Draft | None:
    found = {
        place: route for place, line in lines.items() if "(#" in line and (route := _SALESMAN.fullmatch(line))
    }
    if not found:
        return None
    routes = [DraftRoute(route[1].split(), place) for place, route in found.items()]
    heading = "\n".join(line for place, line in lines.items() if place not in found)
    return Draft("LKH's routes", routes, _length(heading), "nodes")


def _length(heading: str) -> float | None:
    stated = _LENGTH.search(heading)
    return float(stated[1]) if stated else None


def _cordeau(lines: dict[str, str], instance: Instance | None) -> Draft | None:
    """The cost, then on each line the depot, the vehicle, the duration, the load and the stops."""
    (_, first), *rest = lines.items()
    found = {place: route for place, line in rest if (route := _CORDEAU_ROUTE.fullmatch(line))}
    if not rest or len(found) < len(rest) or not re.fullmatch(_DECIMAL, first.strip()):
        return None
    depots = {
        str(number): depot.id for number, depot in enumerate(depots_of(instance) if instance else (), 1)
    }
    draft = Draft("Cordeau's layout", stated_cost=float(first))
    for place, route in found.items():
        if instance and route[1] not in depots:
            raise InputError(
                f"{place}: the route is of depot or day {route[1]}, which the instance does not have"
            )
        stops = [stop for stop in re.sub(r"\([^()]*\)", " ", route[3]).split() if stop != "0"]
        label = f"{route[1]}.{route[2]}" if len(depots) > 1 else route[2]
        draft.routes.append(DraftRoute(stops, place, label, depot=depots.get(route[1])))
    return draft
