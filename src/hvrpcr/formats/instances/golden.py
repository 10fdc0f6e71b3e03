"""The classic text of Golden et al. and Taillard: a count, rows of nodes, a count, rows of vehicle types."""

import re
from collections.abc import Iterator

from hvrpcr.formats.numerals import is_plain_number, plain_number
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Customer, Instance, VehicleType, refuse_many_customers

Lines = Iterator[tuple[int, list[str]]]


def is_golden(text: str) -> bool:
    return re.match(r"(?:\s*(?://|#)[^\n]*\n)*\s*\d+[ \t]*\n\s*\d+[ \t]+[-+.\d]", text[:5000]) is not None


def parse_golden(text: str, name: str) -> Instance:
    numbered = enumerate(map(str.split, text.split("\n")), 1)
    lines = ((line, words) for line, words in numbered if words and not words[0].startswith(("//", "#")))
    size = _count(lines, "the number of customers")
    refuse_many_customers(size)
    nodes = []
    for _ in range(size + 1):
        line, words = _next(lines, f"{size} customers and the depot")
        with located(f"line {line}"):
            if len(words) != 4:
                raise InputError(
                    f"expected id, x, y and demand for each of {size} customers, not {shown(' '.join(words))}"
                )
            nodes.append(Customer(words[0], *map(plain_number, words[1:])))
    rows = [_next(lines, "all vehicle types") for _ in range(_count(lines, "the number of vehicle types"))]
    kinds: list[VehicleType] = []
    for line, words in rows:
        with located(f"line {line}"):
            if len(words) != len(rows[0][1]):
                raise InputError(f"{len(words)} values, but the first vehicle type has {len(rows[0][1])}")
            kinds.append(_vehicle_type(str(len(kinds) + 1), words))
    notes = []
    for line, words in lines:
        if words[0].lower() == "v" or is_plain_number(words[0]):
            raise InputError(f"line {line}: more vehicle types than the {len(kinds)} announced")
        notes.append(f"The free text from line {line} on was not read.")
        break
    depot = next((node for node in nodes if node.id == "0"), nodes[0])
    return Instance([node for node in nodes if node is not depot], kinds, depot, name=name, notes=notes)


def _vehicle_type(name: str, words: list[str]) -> VehicleType:
    if words[0].lower() == "v" and 4 <= len(words) <= 6:
        return VehicleType(name, *map(plain_number, words[2:]))  # type: ignore[arg-type]
    if len(words) != 5:
        raise InputError(
            "expected capacity, fixed cost, variable cost, least and most vehicles; or a row that starts with v"
        )
    capacity, fixed, variable, least, most = map(plain_number, words)
    if least:
        raise InputError(f"a least number of vehicles ({least:g}) is a constraint that hvrpcr does not model")
    return VehicleType(name, capacity, fixed, variable, whole_number("most vehicles", most))


def _next(lines: Lines, what: str) -> tuple[int, list[str]]:
    found = next(lines, None)
    if found is None:
        raise InputError(f"the file ends before {what}; it may be truncated")
    return found


def _count(lines: Lines, what: str) -> int:
    line, words = _next(lines, what)
    with located(f"line {line}"):
        if len(words) != 1:
            raise InputError(
                f"expected {what}, not {shown(' '.join(words))}; is the number of customers right?"
            )
        return whole_number(what, plain_number(words[0]))
