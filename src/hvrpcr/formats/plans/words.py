"""The words that people put around routes, and a route's text cut into its stops."""

import re

from hvrpcr.formats.plans.draft import BAR
from hvrpcr.formats.plans.vocabulary import Vocabulary

ROUTE = (
    "route|tour|trip|path|itinerary|sequence|subroute|ruta|rota|rute|trasa|percorso|tourn[ée]e"
    "|trajet|recorrido|маршрут|경로|路线|路径|线路|ルート"
)
VEHICLE = (
    "vehicle|veh|truck|van|car|bus|lorry|driver|courier|salesman|agent|veh[ií]culo|ve[ií]culo"
    "|veicolo|v[ée]hicule|fahrzeug|lkw|cami[oó]n|caminh[aã]o|kendaraan|pojazd|araç|машина|차량|车辆|車両"
)
MEASURE = (
    "load|demand|cap|capacity|capacitie|weight|volume|quantity|qty|amount|delivery|utili[sz]ation|dist|distance"
    "|length|mileage|cost|objective|obj|time|runtime|duration|slack|wait|waiting|arrival|departure|window|tw"
    "|service|fitness|score|penalty|gap|bound|total|carga|demanda|distancia|distância|costo|custo|co[uû]t|charge"
    "|kosten|distanz|ladung|jarak|거리|비용|距离|成本|载重"
)
UNASSIGNED = re.compile(
    r"(?:un(?:assigned|served|routed|planned|visited)|dropped|skipped|not[ _]?(?:assigned|served|visited))"
    r"(?:[ _]?(?:customers|clients|stops|nodes|jobs|orders))?",
    re.IGNORECASE,
)
PLACE = "customer|client|cliente|cust|node|nodo|location|stop|order|city|point|kunde"
_UNIT = (
    r"(?:kms?|m|mi|miles?|meters?|metres?|kgs?|t|tons?|lbs?|units?|mins?|minutes?|h|hrs?|hours?|s|secs?"
    r"|stops?|customers)\b"
)
_QUANTITY = rf"[$€£]?-?\d[\d.:]*(?:,\d{{3}}(?!\d)[\d.]*)*(?:\s*/\s*\d[\d.]*)?(?:\s?(?:{_UNIT}|%))?"

# An arrow may carry its leg's length: -(4.5)->
ARROW = re.compile(r"(?<!-)-+(?:[(\[][^()\[\]]{1,30}[)\]]-+)?>|(?<!=)=+>|[→⇒➔➜➡⟶>]")
MEASURED = re.compile(
    rf"\b(?:(?:with|and|an?|total|route|travel)[ _]){{0,3}}(?:{MEASURE})s?(?:\s+(?:of|is))?\s*{_QUANTITY}",
    re.IGNORECASE,
)
_MEASURED_IN_BRACKETS = re.compile(rf"\b(?:{MEASURE})\s?[(\[][^()\[\]]*[)\]]", re.IGNORECASE)
_PLACE_WORD = re.compile(
    rf"\b(?:visits? )?(?:{PLACE})(?:\s*[:#]\s*|\s+)(?=\w)|\b(?:{PLACE})\((\w+)\)", re.IGNORECASE
)
_ANNOTATIONS = [
    re.compile(r"(?<=[\w):] )[^\W\d]+\([^()]*\)"),
    re.compile(r"(?<=[\w\]])\s?\([^()]*\)|(?<=\w)\s?\[[^\[\]]*\]"),
    re.compile(
        rf"(?:(?<=[,;|])\s?(?:[^\W\d]+ ){{1,3}}|\btotal )?\b[^\W\d]+\s?[:=]\s*(?:{_QUANTITY}|\w+|[(\[][^)\]]*[)\]])",
        re.IGNORECASE,
    ),
    MEASURED,
    re.compile(
        rf"(?<![\w.])\d[\d.]*\s?{_UNIT}|(?:@|\bat )?\b\d\d?:\d\d(?::\d\d)?|@\s?[\d.]+|\bEnd ?Route\b.*|(?<=\d) -1$"
    ),
]
_LIST_AND_FIGURES = re.compile(r"(\[[^\[\]]*\])[\d\s.,:=]+")
_ENDLESS_WORD = re.compile(r"\b\w{200}")  # no stop, and slow to search through
_PUNCTUATION = " \t[](){}'\"*.,;:|"
_SEPARATORS = [re.compile(pattern) for pattern in (r"([,;])", r"(\s(?:[-–—/]|to)\s)", r"(\s)", r"(-+|[–—])")]
_MOST_PARTS_OF_AN_ID = 6


def split_stops(text: str, known: Vocabulary) -> list[str]:
    """Loads, times and the like are left out. A known id or name stays whole, whatever is in it."""
    text = text.strip()
    if text in known:
        return [text]
    if all(word.isdigit() or word in known for word in text.split()):
        return text.split()
    if _ENDLESS_WORD.search(text):
        return [text]
    if BAR in text and all(part.strip() in known for part in text.strip("[]").split(BAR)):
        return [part.strip() for part in text.strip("[]").split(BAR)]
    text = _MEASURED_IN_BRACKETS.sub(" ", text)
    if len(links := ARROW.split(text)) > 1:
        return _chain([stops for link in links if (stops := split_stops(link, known))])
    if (plain := _cut(text, known)) and all(stop in known for stop in plain):
        return plain
    if listed := _LIST_AND_FIGURES.fullmatch(text):
        text = listed[1]
    text = _PLACE_WORD.sub(r"\1", re.sub(r"\s+", " ", text))
    for annotation in _ANNOTATIONS:
        text = annotation.sub(" ", text)
    trips = [stops for part in text.split(BAR) if (stops := _cut(part, known))]
    if all(len(stops) == 1 for stops in trips):
        return [stop for [stop] in trips]
    return [stop for stops in trips for stop in (BAR, *stops)][1:]


def _chain(links: list[list[str]]) -> list[str]:
    """Where arrows lead back to the start, the numbers on either side of them are figures."""
    if len(links) > 2 and links[0][-1] == links[-1][0]:
        first, *middle, last = links
        figures = len(first) > 2 and all(word[0].isdigit() for word in first)
        links = [first[-1:] if figures else first, *middle, last[:1]]
    return [stop for link in links for stop in link]


def _cut(text: str, known: Vocabulary, level: int = 0) -> list[str]:
    """By the strongest separator first, keeping together the neighbours that make a known id."""
    if (text := text.strip()) not in known:
        text = text.strip(_PUNCTUATION)
    if text in known or level == len(_SEPARATORS):
        return [text] if text else []
    parts, stops, start = _SEPARATORS[level].split(text), [], 0
    while start < len(parts):
        longest = min(start + 2 * _MOST_PARTS_OF_AN_ID - 1, len(parts))
        ends = range(longest, start + 1, -2)
        joined = {end: "".join(parts[start:end]).strip() for end in ends}
        misspelt = (
            end for end in ends if level == len(_SEPARATORS) - 1 and known.is_hyphenated_like_id(joined[end])
        )
        end = next((end for end in ends if joined[end] in known), None) or next(misspelt, start + 1)
        stops += _cut("".join(parts[start:end]), known, level + 1)
        start = end + 1
    return stops
