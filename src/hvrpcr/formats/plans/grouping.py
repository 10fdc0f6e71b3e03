"""Decides which of a print-out's lines make the plan, and joins headings to their stops."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from hvrpcr.formats.plans.depots import is_depot_word
from hvrpcr.formats.plans.draft import Draft, DraftRoute
from hvrpcr.formats.plans.lines import Kind, Line
from hvrpcr.formats.plans.vocabulary import NUMBERED_STOP, Vocabulary
from hvrpcr.formats.reading import Reading
from hvrpcr.problem.errors import shown


def routes_among(lines: list[Line], draft: Draft, words: Vocabulary, reading: Reading) -> list[DraftRoute]:
    routes = _routes(_without_stray_numbers(lines, words, reading), words)
    return _last_plan(_without_overviews(routes, reading), draft, reading)


def _without_stray_numbers(lines: list[Line], words: Vocabulary, reading: Reading) -> list[Line]:
    """Numbers under an unknown label, or one alone, are a route only if they add customers to the plan."""
    maybe = [line for line in lines if line.kind is Kind.MAYBE_ROUTE]
    # In a file of nothing but bare lists, a lone number is one more of them, unless it counts the others.
    if len(maybe) == len(lines) and not any(
        line.route.title or words.is_depot(line.route.stops[0]) for line in lines
    ):
        return lines[1:] if _counts_the_rest(lines) else lines
    visited = {stop for line in lines if line.kind is Kind.ROUTE for stop in line.route.stops}
    passed_over = []
    for line in sorted(maybe, key=lambda line: (bool(line.route.title), -len(line.route.stops))):
        stops = [stop for stop in line.route.stops if not words.is_depot(stop)]
        is_closed = words.is_depot(line.route.stops[0]) and len(stops) + 2 <= len(line.route.stops)
        title = (line.route.title or "").casefold()
        is_misspelt = words.is_like_type(title) and not title.endswith("s")  # `vans: 3` counts them
        if (
            is_closed
            or is_misspelt
            or any(stop not in visited and _may_be_customer(stop, words) for stop in stops)
        ):
            visited.update(stops)
        else:
            line.kind = Kind.REMARK
            passed_over.append(line)
    # A bare list right below a route is one too, though its customers are visited twice.
    are_named = sum(line.kind is Kind.MAYBE_ROUTE and bool(line.route.title) for line in lines) > 1
    stray = {
        id(line)
        for line in passed_over
        if len(line.route.stops) > 1 or (are_named and line.route.title and line.route.stops[0] in words)
    }
    for above, line in pairwise(lines):
        if id(line) in stray and not line.route.title and above.kind not in (Kind.REMARK, Kind.PROSE):
            line.kind = Kind.MAYBE_ROUTE
    counts = Counter(line.body for line in lines)
    for listed in _lists_below_headings(lines):
        _keep_listed_stops([line for line in listed if not _is_layout(line, counts, words)], words, reading)
    if skipped := [line for line in lines if id(line) in stray and line.kind is Kind.REMARK]:
        more = f", and {len(skipped) - 1:,} more like it" if len(skipped) > 1 else ""
        reading.warn(
            f"The plan's {skipped[0].route.place} was not read as a route: {shown(skipped[0].body)}{more}."
        )
    return lines


def _lists_below_headings(lines: list[Line]) -> Iterator[list[Line]]:
    """The lines without a label that follow each route's heading without a gap."""
    listed: list[Line] | None = None
    for above, line in pairwise(lines):
        if above.kind is Kind.HEADING and above.route.label and not above.route.stops:
            listed = []
        is_bare = line.route.stops and not line.route.label and not line.route.title
        if listed is not None and is_bare and _line_of(line.route) == _line_of(above.route) + 1:
            listed.append(line)
        else:
            yield listed or []
            listed = None
    yield listed or []


def _is_layout(line: Line, counts: Counter[str], words: Vocabulary) -> bool:
    """A sign, a leg's length, or a word that is printed again and again, is no slip."""
    if line.kind not in (Kind.REMARK, Kind.PROSE) or any(
        stop.isdigit() or stop in words for stop in line.route.stops
    ):
        return False
    return counts[line.body] > 1 or bool(re.fullmatch(r"\W*|\d+\.\d+", line.body))


def _keep_listed_stops(listed: list[Line], words: Vocabulary, reading: Reading) -> None:
    """With a stop on each line, a repeated or unknown one counts too. At either end it may be a load or a cost."""
    kept = [index for index, line in enumerate(listed) if line.kind not in (Kind.REMARK, Kind.PROSE)]
    if not kept or any(len(listed[index].route.stops) > 1 for index in kept):
        return
    for index, line in enumerate(listed):
        if line.kind not in (Kind.REMARK, Kind.PROSE) or words.is_depot(line.route.stops[0]):
            continue
        if kept[0] < index < kept[-1] and line.route.stops == [line.body]:
            line.kind = Kind.MAYBE_ROUTE
        else:
            reading.warn(f"The plan's {line.route.place} was not read as a stop: {shown(line.body)}.")


def _line_of(route: DraftRoute) -> int:
    return int(route.place.split()[1])


def _may_be_customer(stop: str, words: Vocabulary) -> bool:
    number = NUMBERED_STOP.fullmatch(stop)
    return (
        stop in words
        or not words.instance
        or bool(number and int(number[1]) <= len(words.instance.customers))
    )


def _counts_the_rest(lines: list[Line]) -> bool:
    count = str(len(lines) - 1)
    return (
        bool(lines)
        and lines[0].route.stops == [count]
        and any(count in line.route.stops for line in lines[1:])
    )


def _routes(lines: list[Line], words: Vocabulary) -> list[DraftRoute]:
    """Stops without a label belong to the heading above them."""
    routes: list[DraftRoute] = []
    heading: DraftRoute | None = None
    vehicle_type: str | None = None
    labels: set[str | None] = set()
    attached, types_follow = False, _types_follow(lines)
    for line in lines:
        route = line.route
        if line.kind in (Kind.REMARK, Kind.PROSE):
            continue
        if line.kind is Kind.HEADING and not route.label and not route.stops and types_follow:
            routes[-1].title = route.title
        elif (
            line.kind is Kind.HEADING
            and not route.stops
            and routes
            and route.label
            and route.label == routes[-1].label
        ):
            routes[-1].title = routes[-1].title or route.title
        elif heading and line.kind is not Kind.HEADING and _belongs(route, heading, words):
            heading.title = heading.title or (route.title if (route.title or "") in words.types else None)
            if not attached:
                heading.stops, heading.place, attached = route.stops, route.place, True
            elif _customers(route) != _customers(heading) or not _customers(route):
                heading.stops = heading.stops + route.stops
        elif line.kind is Kind.HEADING and not route.label and not route.stops:
            vehicle_type, heading = route.title, None
        else:
            route.title = route.title or vehicle_type
            heading, attached = route if line.kind is Kind.HEADING and route.label else None, False
            if heading and route.label in labels:
                route.stops = []  # words about an earlier route, as in a summary
            labels.add(route.label)
            routes.append(route)
    return [route for route in routes if route.stops]


def _types_follow(lines: list[Line]) -> bool:
    """A line with only a type is about the route above it, unless the first such line has none above it."""
    first = next((line for line in lines if line.kind not in (Kind.REMARK, Kind.PROSE)), None)
    return first is not None and bool(first.route.label or first.route.stops)


def _belongs(route: DraftRoute, heading: DraftRoute, words: Vocabulary) -> bool:
    if route.label:
        return route.label == heading.label and not heading.stops
    return (route.title or "") not in words.types or not heading.stops


def _customers(route: DraftRoute) -> list[str]:
    return [stop for stop in route.stops if not is_depot_word(stop)]


def _without_overviews(routes: list[DraftRoute], reading: Reading) -> list[DraftRoute]:
    """Beside numbered routes, a list of all their customers is the input or a giant tour."""
    numbered = [route for route in routes if route.label]
    everyone = {stop for route in numbered for stop in _customers(route)}
    kept = []
    for route in routes:
        if len(numbered) > 1 and not route.label and not route.title and set(_customers(route)) == everyone:
            reading.warn(
                f"The plan's {route.place} lists the customers of all routes, and was not read as one."
            )
        else:
            kept.append(route)
    return kept


def _last_plan(routes: list[DraftRoute], draft: Draft, reading: Reading) -> list[DraftRoute]:
    """A log may print the plan as it improves. Each print starts with the same label, and has the same stops."""
    everyone = {stop for route in routes for stop in _customers(route)}
    plans: list[list[DraftRoute]] = [[]]
    seen: set[str] = set()
    for route in routes:
        if plans[-1] and len(seen) == len(everyone) and _customers(route):
            first = plans[-1][0]
            is_set_apart = (
                route.label or _has_text_between(plans[-1][-1], route, draft) or _is_own_list(route, routes)
            )
            if route.label == first.label and is_set_apart:
                plans.append([])
                seen = set()
        plans[-1].append(route)
        seen.update(_customers(route))
    if len(plans) == 1 or seen != everyone:
        return routes
    last = [_customers(route) for route in plans[-1]]
    if any([_customers(route) for route in plan] != last for plan in plans):
        reading.warn(f"The file has {len(plans)} plans; the last was read, from {plans[-1][0].place}.")
    return plans[-1]


def _has_text_between(one: DraftRoute, other: DraftRoute, draft: Draft) -> bool:
    return any(f"line {number}" in draft.unread for number in range(_line_of(one) + 1, _line_of(other) + 1))


def _is_own_list(route: DraftRoute, routes: list[DraftRoute]) -> bool:
    """Whether the route's line holds a whole plan: nested lists, or a tour through the depot."""
    return sum(other.place == route.place for other in routes) > 1 or sum(map(is_depot_word, route.stops)) > 2
