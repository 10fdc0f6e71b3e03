"""One line of a printed plan: a route, the heading of one, or something else."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto

from hvrpcr.formats.plans.draft import BAR, DraftRoute
from hvrpcr.formats.plans.vocabulary import Vocabulary
from hvrpcr.formats.plans.words import ARROW, MEASURE, MEASURED, PLACE, ROUTE, VEHICLE, split_stops


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_START, _END = r"(?<![^\W\d_])", r"(?![^\W\d_])"
_ID = rf"{_END}(?:[ _]?(?:no\.?|nr\.?|number|id))?[\s#_-]*([^\W_]*\d[^\W_]*(?:[-./_]\w+)*|(?-i:[A-Z])\b)"
_ROUTE_ID = _pattern(rf"{_START}(?:{ROUTE}){_ID}")
_VEHICLE_ID = _pattern(rf"{_START}(?:{VEHICLE}){_ID}")
_DEPOT_ID = _pattern(r"\bdepot[\s#:=]*(\w+)")
_TYPE = _pattern(
    rf"{_START}(?:type\b\s*[:=]?|(?:{VEHICLE})\s*[:=])\s*([^\s,;|:()\[\]]+(?: [^\s,;|:()\[\]]+)?)"
)
_ROUTE_WORD = _pattern(rf"{_START}(?:{ROUTE}|{VEHICLE}){_END}")
_LIST_WORD = _pattern(
    rf"{_START}(?:(?:{ROUTE}|{VEHICLE})s|solution|soluci[oó]n|plan|stops|customers|clients|nodes|visits|order){_END}"
)
_REMARK_WORD = _pattern(
    rf"{_START}(?:(?:{MEASURE})s?|number|num|count|used|status|name|instance|comment|authors?|date|reference|seed"
    r"|iter|iterations?|generation|epoch|dimension|matrix|coord\w*|locations|version|feasible|eof|average|mean"
    rf"|dropped|skipped|missing|un(?:served|assigned|visited|used|routed)|not){_END}"
)
_ENDS_AS_ROUTE = _pattern(rf"^(?!.*\b(?:of|for|per|on|in)\b).*\b(?:{ROUTE})s?$")
_NEXT_LIST = _pattern(
    rf"{_START}(?:(?:{ROUTE})s?|solution|stops|customers|nodes|visits)\s*(?:[:=]|(?=\[))\s*"
)
_LEADING_HEAD = _pattern(
    rf"(?:(?:{ROUTE})\s+(?:for|of)\s+(?:the\s+)?)?(?:{ROUTE}|{VEHICLE}){_ID}(?:\s*\([^()]*[^\W\d][^()]*\))?"
    rf"(?:'s)?(?:\s+(?:{ROUTE}|visits|serves|is)\b)*(?:\s*(?:[-=]+>|[-–|,](?=\s)))?"
)
_KIND_OF_VEHICLE = _pattern("truck|van|car|bus|lorry")
_COUNT = _pattern(r"\d+ (?:depot|client|customer|vehicle|route|stop)s?\b.*")
_NO_STOPS = _pattern(r"\W*(?:empty|unused|idle|none|(?:is |was )?not? \w+(?: \w+){0,2})?\W*")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_DELIMITER = re.compile(r"：|(?<!\d):|:(?!\d\d\b(?![-,]| \d))|=(?![=>])")
_DATE = re.compile(r"\d{4}-\d\d-\d\d\b")
_LONGEST_HEAD = 200


class Kind(Enum):
    ROUTE = auto()
    MAYBE_ROUTE = auto()  # stops, with nothing to say that they are a route
    HEADING = auto()  # names a route; what it has for stops counts only if no better follow
    REMARK = auto()
    PROSE = auto()


@dataclass
class Line:
    """`body` is the text that holds the stops."""

    kind: Kind
    route: DraftRoute
    body: str = ""


def read_line(text: str, place: str, words: Vocabulary) -> Line:
    head, body = _head_and_body(text, words)
    route = _described(head, text, place, words)
    if head.casefold().endswith("type") and head not in words.types and len(body.split()) == 1:
        return Line(Kind.HEADING, replace(route, title=body))
    if _is_remark(head or body, words, has_head=bool(head)):
        return _after_remark(route, body if head else text, words)
    return _with_stops(route, head, body, words)


def _head_and_body(text: str, words: Vocabulary) -> tuple[str, str]:
    masked = _BRACKETED.sub(lambda group: "(" + "_" * (len(group[0]) - 1), text)[:_LONGEST_HEAD]
    if text in words:
        return "", text
    arrow = ARROW.search(masked)
    delimiter = _DELIMITER.search(masked, 0, arrow.start() if arrow else len(masked))
    leading = _LEADING_HEAD.match(text)
    if delimiter and not _starts_with_stops(text[: delimiter.start()], words, has_arrows=bool(arrow)):
        return text[: delimiter.start()].strip(), text[delimiter.end() :].strip()
    first, _, rest = text.replace("\t", " ").partition(" ")
    lettered = len(first) == 1 and first.isupper() and rest and not ARROW.match(rest.lstrip())
    if words.is_type(first) or (lettered and first not in words):
        return first, rest.strip()
    if leading and leading[0].strip(" ->") not in words:
        return leading[0].strip(" ->=–|,"), text[leading.end() :].strip()
    if first not in words and first in words.types and not first.isdigit():
        return first, rest.strip()
    start = re.search(r"\[|[^\s\[]+(?=\s*(?:-+>|→))|\b\d+(?=\s?-\s?\d+\s?-\s?\d)", text[:_LONGEST_HEAD])
    before = text[: start.start()].strip() if start else ""
    if (
        start
        and (_ROUTE_WORD.search(before) or _LIST_WORD.search(before))
        and not _starts_with_stops(before, words)
    ):
        return before, text[start.start() :]
    return "", text


def _starts_with_stops(head: str, words: Vocabulary, *, has_arrows: bool = False) -> bool:
    """As in `0 Load: 5 -> ...`, `Node:0 -> ...` or `[0, 1, 0] cost: 5`, where the colon ends no label."""
    first, *others = head.split() or [""]
    if head.strip() in words.types:
        return False
    if not others:
        return first.casefold() == "node"
    if re.fullmatch(PLACE, first, re.IGNORECASE) and first.casefold() != "stop" and has_arrows:
        return True
    return first[:1] == "[" or (words.may_be_stop(re.split("[-,]", first)[0]) and first.casefold() != "depot")


def _described(head: str, text: str, place: str, words: Vocabulary) -> DraftRoute:
    """What a line says about its route, apart from the stops."""
    route = DraftRoute([], place)
    if vehicle_type := words.types.find(head):
        return replace(route, title=vehicle_type)
    plain = MEASURED.sub("", head)
    numbered, vehicle, depot = _ROUTE_ID.search(plain), _VEHICLE_ID.search(plain), _DEPOT_ID.search(plain)
    route.vehicle, route.depot = vehicle[1] if vehicle else None, depot[1] if depot else None
    route.label = numbered[1] if numbered else route.vehicle
    if not route.label and not _ROUTE_WORD.search(plain) and not _LIST_WORD.search(plain):
        route.title = _BRACKETED.sub("", plain).strip(" ,-") or None
    elif _KIND_OF_VEHICLE.fullmatch(plain):
        route.title = plain
    bracketed = [part.strip() for group in _BRACKETED.findall(head) for part in group[1:-1].split(",")]
    candidates = [*bracketed, *([vehicle[0]] if vehicle else []), *re.findall(r"\(([^\W\d][^()]*)\)$", text)]
    candidates += re.findall(r"\b[^\W\d]\w+", plain)
    types = (word for word in candidates if word in words.types and not word.isdigit())
    unknown = bracketed[0] if len(bracketed) == 1 and bracketed[0].isalnum() else None
    route.title = (
        next(types, None) or route.title or unknown or next(filter(words.is_like_type, bracketed), None)
    )
    if (route.title or "") not in words.types and (stated := _TYPE.search(text)):
        word = stated[1] if stated[1] in words.types else stated[1].split()[0]
        if "type" in stated[0].casefold() or (word in words.types and not word.isdigit()):
            route.title = word
    return route


def _is_remark(text: str, words: Vocabulary, *, has_head: bool) -> bool:
    if text in words.types or text in words:
        return False
    if not has_head:
        first = re.split(r"[\s:,-]", text)[0]
        return bool(_COUNT.fullmatch(text) and not ARROW.search(text) and len(text.split()) < 7) or (
            first not in words and bool(_REMARK_WORD.match(text) or _DATE.match(text))
        )
    plain = _BRACKETED.sub("", MEASURED.sub("", text)).strip()
    return bool(_REMARK_WORD.search(plain)) and not _ENDS_AS_ROUTE.match(plain)


def _after_remark(route: DraftRoute, rest: str, words: Vocabulary) -> Line:
    """A route may follow its figures: `Cost: 44, route: 0-1-0`."""
    route = route if route.label else DraftRoute([], route.place)
    if _NEXT_LIST.search(rest) or (route.label and BAR in rest):
        line = _with_stops(
            route, "route", rest.rpartition(BAR)[2] if not _NEXT_LIST.search(rest) else rest, words
        )
        if len(line.route.stops) > 1 and line.kind is Kind.ROUTE:
            return line
    return Line(Kind.HEADING if route.label else Kind.REMARK, route)


def _with_stops(route: DraftRoute, head: str, body: str, words: Vocabulary) -> Line:
    if body not in words and (keys := list(_NEXT_LIST.finditer(body))):
        lists = [body[key.end() :] for key in keys] + [body[: keys[0].start()]]
        body = max(lists[::-1], key=lambda text: _list_length(text, words))
    named = bool(route.label) or (route.title or "") in words.types
    if head and body not in words and (_NO_STOPS.fullmatch(body) or body in words.types):
        title = body if body in words.types else route.title
        return Line(
            Kind.HEADING if named or title != route.title else Kind.REMARK, replace(route, title=title)
        )
    route.stops = stops = split_stops(body, words)
    if len(stops) == 1 and not named and re.fullmatch(rf"(?:{VEHICLE})(?:[ _]?id)?", head, re.IGNORECASE):
        return Line(Kind.HEADING, replace(route, stops=[], label=stops[0], vehicle=stops[0], title=None))
    is_called_route = bool(_ROUTE_WORD.search(head) or _LIST_WORD.search(head))
    is_marked = named or (len(stops) > 1 and (is_called_route or bool(ARROW.search(body))))
    likely = sum(
        stop == BAR or words.may_be_stop(stop) or (is_marked and (stop.isdigit() or words.instance is None))
        for stop in stops
    )
    if not stops or 2 * likely < len(stops):
        return Line(Kind.HEADING if named else Kind.PROSE, route, body)
    if is_marked:
        return Line(Kind.ROUTE, route, body)
    if re.fullmatch(rf"(?:{ROUTE}|{VEHICLE})s|solution", head, re.IGNORECASE):
        return Line(Kind.REMARK, route, body)
    is_sentence = not all(
        words.may_be_stop(stop) or words.is_made_like_id(stop) or stop == BAR for stop in stops
    )
    return Line(Kind.PROSE if is_sentence else Kind.MAYBE_ROUTE, route, body)


def _list_length(text: str, words: Vocabulary) -> int:
    """How many stops the text has before its next field."""
    field = re.search(r"[^\W\d]+\s*[:=]", text)
    return sum(map(words.may_be_stop, split_stops(text[: field.start()] if field else text, words)))
