"""Splits a VRPLIB file into its headers and sections, and refuses what we do not model."""

import re
from dataclasses import dataclass, field

from hvrpcr.formats.numerals import is_plain_number, plain_number
from hvrpcr.problem.errors import InputError, located, shown, unknown_name

_HEADERS = """NAME COMMENT TYPE DIMENSION CAPACITY VEHICLES VEHICLE_KINDS EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT
    NODE_COORD_TYPE DISPLAY_DATA_TYPE BEST_KNOWN OPTIMAL_VALUE MIN_LOAD_RATE MAX_LOAD_RATE MAX_STOPS ROUNDING
    COORDINATES VEHICLE_TYPE_NAMES VEHICLE_TYPE_COUNTS VEHICLES_FIXED_COST VEHICLES_UNIT_DISTANCE_COST"""
_SECTIONS = """NODE_COORD_SECTION DEMAND_SECTION DEPOT_SECTION EDGE_WEIGHT_SECTION DISPLAY_DATA_SECTION
    CAPACITY_SECTION VEHICLES_FIXED_COST_SECTION VEHICLES_UNIT_DISTANCE_COST_SECTION
    CAPACITIES FIXED_COSTS VARIABLE_COSTS COST_COEFFICIENTS NUMBER_OF_VEHICLES VEHICLES_AVAILABLE"""
_UNMODELLED = {
    r"TIME_WINDOW|RELEASE_TIME|READY_TIME|DUE_": "time windows",
    r"^DISTANCE$|MAX_DISTANCE|MAX_DURATION|MAX_LENGTH|^DURATION": "a limit on route length",
    r"SERVICE_TIME": "service times",
    r"PICKUP|BACKHAUL|LINEHAUL": "pickups",
    r"VEHICLES_DEPOT|^DEPOTS$": "several depots",
    r"RELOAD": "several trips for a vehicle",
    r"PRIZE|GROUP": "optional customers",
    r"ALLOWED_CLIENTS": "which vehicles may serve a customer",
}
_UNMODELLED_TYPES = {
    "TW": "time windows",
    "^MD": "several depots",
    "PD|VRPB": "pickups",
    "^OVRP": "open routes",
    "^SD": "split deliveries or site dependence",
}
_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*(?::\s*)?(.*)")


@dataclass
class Entry:
    """A header with its `value`, or a section with its numbered `rows`."""

    name: str
    line: int
    value: str = ""
    rows: list[tuple[int, str]] = field(default_factory=list)

    @property
    def place(self) -> str:
        return f"line {self.line}: {self.name}"

    def number(self) -> float:
        with located(self.place):
            return plain_number(self.value)

    def numbers(self) -> list[float]:
        values: list[float] = []
        for line, text in self.rows:
            with located(f"line {line}: {self.name}"):
                values += map(plain_number, text.split())
        return values

    def column(self, count: int, counted_by: str) -> list[float]:
        """One number for each id, in order of id. Quick where the rows are in order and most repeat a value."""
        values: list[float] = []
        known: dict[str, float] = {}
        for expected, (_, text) in enumerate(self.rows, 1):
            name, _space, value = text.partition(" ")
            if name != str(expected) or (value not in known and not is_plain_number(value)):
                break
            values.append(known[value] if value in known else known.setdefault(value, plain_number(value)))
        if len(values) == len(self.rows) == count:
            return values
        return [row[0] for row in self.by_id(1, count, counted_by).values()]

    def by_id(self, width: int, count: int, counted_by: str) -> dict[int, list[float]]:
        """Rows of an id and `width` numbers, in order of id."""
        if len(self.rows) != count:
            raise InputError(
                f"{self.place} has {len(self.rows):,} rows, but {counted_by} is {count:,}; "
                f"the file is truncated, or {counted_by} is wrong"
            )
        table: dict[int, list[float]] = {}
        for line, text in self.rows:
            try:
                name, *values = map(plain_number, text.split())
                if len(values) != width or not name.is_integer():
                    raise InputError(f"expected a whole id and {width} more, not {shown(text)}")
                if int(name) in table:
                    raise InputError(f"id {name:g} is repeated")
            except InputError as error:
                raise InputError(f"line {line}: {self.name}: {error}") from None
            table[int(name)] = values
        return dict(sorted(table.items()))


def is_vrplib(text: str) -> bool:
    pattern = r"^[ \t]*(?:DIMENSION[ \t]*:|NODE_COORD_SECTION|DEMAND_SECTION|EDGE_WEIGHT_(?:TYPE|SECTION))"
    return re.search(pattern, text, re.MULTILINE | re.IGNORECASE) is not None


def split_entries(text: str) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    current: Entry | None = None
    sections, ended = _SECTIONS.split(), False
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if not content or content.startswith(("#", "//")):
            continue
        keyword = _KEYWORD.match(content) if content[0].isalpha() else None
        if ended:
            if keyword and (":" in content or keyword[1].upper().endswith("_SECTION")):
                raise InputError(f"line {line}: {shown(content)} comes after EOF")
        elif keyword is None:
            if current is None:
                raise InputError(f"line {line}: {shown(content)} is in no section")
            current.rows.append((line, content))
        elif (name := keyword[1].upper()) == "EOF":
            ended = True
        elif name in entries and name != "COMMENT":
            raise InputError(f"line {line}: {name} is repeated from line {entries[name].line}")
        else:
            entries[name] = entry = Entry(name, line, keyword[2].strip('" \t'))
            current = entry if name in sections or name.endswith("_SECTION") else None
            if current and entry.value:
                entry.rows.append((line, entry.value))
    for entry in entries.values():
        _vet(entry)
    if (
        not ended
        and not (current and current.name == "DEPOT_SECTION" and current.rows)
        and not _ends_in_header(entries)
    ):
        raise InputError(
            "the file ends without EOF, so it may be truncated; if it is whole, add a last line EOF"
        )
    return entries


def _ends_in_header(entries: dict[str, Entry]) -> bool:
    return "DEPOT_SECTION" in entries and not max(entries.values(), key=lambda entry: entry.line).rows


def _vet(entry: Entry) -> None:
    patterns, subject = (
        (_UNMODELLED_TYPES, entry.value.upper()) if entry.name == "TYPE" else (_UNMODELLED, entry.name)
    )
    for pattern, constraint in patterns.items():
        if re.search(pattern, subject):
            if is_plain_number(entry.value) and float(entry.value) == 0 and not entry.rows:
                return
            raise InputError(
                f"{entry.place} {entry.value[:30]} states {constraint}, which hvrpcr does not model".replace(
                    "  ", " "
                )
            )
    known = [*_HEADERS.split(), *_SECTIONS.split()]
    if entry.name not in known:
        error = unknown_name("keyword", entry.name, known)
        raise InputError(f"line {entry.line}: it may state a constraint, so it cannot be skipped: {error}")
