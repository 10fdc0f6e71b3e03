"""Plans as lines of text: .sol files, and routes typed by hand."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from urllib.parse import unquote

from hvrpcr.formats.instances.vrplib_writer import as_word
from hvrpcr.formats.numerals import reading, written
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route

_SOL_ROUTE = re.compile(r"route\s*#\s*(\d{1,9})\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"(?:total\s+)?(?:cost|objective)\b\s*[:=]?\s*(.*)", re.IGNORECASE)
_REMARK = re.compile(
    r"(?:time|runtime|optimal|status|name|instance|comment|vehicles|routes|distance|eof)\b", re.IGNORECASE
)
_NUMBERED = re.compile(r"(?:route|vehicle|truck|tour|trip)\s*#?\s*\d*\s*(?:[(\[](.*)[)\]])?", re.IGNORECASE)
_ARROW = re.compile(r"\s*(?:-+>|=>|→|⇒|>)\s*")


def is_sol(text: str) -> bool:
    first = re.search(r"^\s*route\s*#\s*\d+\s*:(.*)", text, re.IGNORECASE | re.MULTILINE)
    return (first is not None and not re.search("[->→,]", first[1])) or "Numbering: position" in text


def parse_sol(text: str, instance: Instance | None) -> Plan:
    numbered, stated, kinds, by_position = [], None, None, False
    for line, content in _content_lines(text):
        if route := _SOL_ROUTE.fullmatch(content):
            numbered.append((line, int(route[1]), route[2].split()))
        elif cost := _COST.fullmatch(content):
            stated = _stated_cost(cost[1], line)
        elif content.lower().startswith("types:"):
            kinds = [unquote(word) for word in content[6:].split()]
        elif content == "Numbering: position":
            by_position = True
        elif content.lower().startswith("route") or not content[0].isalpha():
            raise InputError(f"line {line}: expected 'Route #k: customers', not {shown(content)}")
    used = [entry for entry in numbered if entry[2]]
    if kinds is not None and len(kinds) != len(used):
        raise InputError(f"Types names {len(kinds)} vehicle types for {len(used)} routes")
    types: Sequence[str | None] = kinds or [_vehicle_type(instance, number) for _, number, _ in used]
    if kinds is None and instance and instance.vehicle_order:
        _refuse_reused_vehicles(used)
    plan = Plan(
        [Route(kind, stops) for kind, (*_, stops) in zip(types, used, strict=True)], stated_cost=stated
    )
    return plan if instance is None else _from_positions(plan, instance, by_position)


def _vehicle_type(instance: Instance | None, number: int) -> str | None:
    if instance is None or not instance.vehicle_order:
        return None
    if not 1 <= number <= len(instance.vehicle_order):
        return f"vehicle #{number}"  # the checker reports it, along with all else
    return instance.vehicle_order[number - 1]


def _refuse_reused_vehicles(routes: list[tuple[int, int, list[str]]]) -> None:
    first_line: dict[int, int] = {}
    for line, number, _ in routes:
        if first_line.setdefault(number, line) != line:
            raise InputError(f"line {line}: Route #{number} is repeated from line {first_line[number]}")


def _from_positions(plan: Plan, instance: Instance, declared: bool) -> Plan:
    """A .sol file counts customers from 1, whatever their ids."""
    stops = {stop for route in plan.routes for stop in route.customers}
    if not declared and (not stops or stops & {customer.id for customer in instance.customers}):
        return plan
    ids = {str(place): node.id for place, node in enumerate(instance.nodes)}
    routes = [
        Route(route.vehicle_type, [ids.get(stop, stop) for stop in route.customers]) for route in plan.routes
    ]
    notes = (
        []
        if declared
        else ["The plan's numbers are not ids, and were read as positions among the customers."]
    )
    return replace(plan, routes=routes, notes=notes)


def sol_text(instance: Instance, plan: Plan, cost: float | None) -> str:
    routes = [route for route in plan.routes if route.customers]
    numbered = dict(enumerate(routes, 1))
    free: dict[str | None, list[int]] = {}
    for number, name in reversed(list(enumerate(instance.vehicle_order, 1))):
        free.setdefault(name, []).append(number)
    by_vehicle = {free[route.vehicle_type].pop(): route for route in routes if free.get(route.vehicle_type)}
    if len(by_vehicle) == len(routes):
        numbered = dict(sorted(by_vehicle.items()))
    lines = []
    for number in range(1, max(numbered, default=0) + 1):
        stops = numbered[number].customers if number in numbered else ()
        lines.append(
            " ".join(
                [f"Route #{number}:", *(str(instance.node_index.get(stop, as_word(stop))) for stop in stops)]
            )
        )
    if cost is not None:
        lines.append(f"Cost: {written(cost)}")
    lines.append(" ".join(["Types:", *(as_word(route.vehicle_type or "?") for route in numbered.values())]))
    return "\n".join([*lines, "Numbering: position", ""])


def parse_typed(text: str, instance: Instance | None) -> Plan:
    ids = instance.node_index if instance else {}
    kinds = {kind.name for kind in instance.vehicle_types} if instance else set()
    routes, stated = [], None
    for line, content in _content_lines(text):
        head = re.split(r"[\s:]", content)[0]
        if head not in kinds and head not in ids:
            if cost := _COST.fullmatch(content):
                stated = _stated_cost(cost[1], line)
                continue
            if _REMARK.match(content):
                continue
        # The paper prints several routes to a line, each as a type and then customers joined by hyphens.
        several = re.fullmatch(r"(?:[^\W\d]\w*:? \S+(?:\s{2,}|\t|$)){2,}", content)
        routes += [
            _typed_route(part, kinds, ids)
            for part in (re.split(r"\s{2,}|\t", content) if several else [content])
        ]
    stops = [stop for route in routes for stop in route.customers]
    if instance and not any(stop in ids or stop.isdigit() for stop in stops):
        raise InputError(
            "no route was found; expected JSON, a .sol file, a table, or lines such as 'A: 0-1-2-0'"
        )
    return Plan(routes, stated_cost=stated)


def _typed_route(text: str, kinds: Collection[str], ids: Collection[str]) -> Route:
    label, colon, rest = text.partition(":")
    if not colon:
        label, _, rest = text.replace("\t", " ").partition(" ")
        lettered = len(label) == 1 and label.isupper() and bool(rest)
        if label in ids or not (label in kinds or lettered):
            return Route(None, split_stops(text, ids))
    label = label.strip()
    numbered = None if label in kinds else _NUMBERED.fullmatch(label)
    return Route(((numbered[1] or "").strip() if numbered else label) or None, split_stops(rest, ids))


def split_stops(text: str, ids: Collection[str]) -> list[str]:
    """A known id stays whole, even with a hyphen or a space in it."""
    text = text.strip()
    if text in ids:
        return [text]
    for separator in (_ARROW, r"\s*[,;|]\s*", r"\s+[-–—]\s+", r"\s+"):
        if len(parts := re.split(separator, text.strip("[]()"))) > 1:
            return [stop for part in parts for stop in split_stops(part, ids)]
    pieces, stops = [piece for piece in re.split("[-–—]", text.strip("[]()")) if piece], []
    while pieces:
        length = next((n for n in range(min(len(pieces), 5), 1, -1) if "-".join(pieces[:n]) in ids), 1)
        stops.append("-".join(pieces[:length]))
        del pieces[:length]
    return [stop for stop in stops if stop.strip()]


def _content_lines(text: str) -> Iterator[tuple[int, str]]:
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    return ((line, content) for line, content in lines if content and not content.startswith(("#", "//")))


def _stated_cost(text: str, line: int) -> float:
    for mark in ("point", "comma"):
        if (value := reading(text, mark)) is not None and abs(value) < 1e300:
            return value
    raise InputError(f"line {line}: the cost {shown(text)} is not a number")
