"""The classic text of Golden et al. and Taillard: a count, rows of nodes, a count, rows of vehicle types."""

from hvrpcr.formats.instances.numeric.numeric_rows import Row, Rows, is_count, leading_numbers, plain_numbers
from hvrpcr.formats.numerals import plain_number
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance, refuse_many_customers
from hvrpcr.problem.records import Customer, VehicleType


def is_golden(text: str) -> bool:
    head = leading_numbers(text, 2)
    return len(head) == 2 and len(head[0]) == 1 and len(head[1]) > 1 and is_count(head[0][0] + 1)


def parse_golden(text: str, name: str) -> Instance:
    rows = Rows(text)
    size = rows.count("the number of customers")
    refuse_many_customers(size)
    nodes = []
    for _ in range(size + 1):
        line, words = rows.take(f"{size} customers and the depot")
        try:
            if len(words) != 4:
                raise InputError(
                    f"expected id, x, y and demand for each of {size} customers, not {shown(' '.join(words))}"
                )
            x, y, demand = plain_numbers(" ".join(words[1:]))
            nodes.append(Customer(words[0], x, y, demand))
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
    fleet = _fleet_rows(rows)
    types: list[VehicleType] = []
    for line, words in fleet:
        with located(f"line {line}"):
            if len(words) != len(fleet[0].words):
                raise InputError(f"{len(words)} values, but the first vehicle type has {len(fleet[0].words)}")
            types.append(_vehicle_type(str(len(types) + 1), words))
    if (extra := rows.peek()) and (_is_marked(extra) or extra.is_numeric):
        raise InputError(f"line {extra.line}: more vehicle types than the {len(types)} announced")
    rows.finish(f"{len(types)} vehicle types")
    depot = next((node for node in nodes if node.id == "0"), nodes[0])
    return Instance([node for node in nodes if node is not depot], types, depot, name=name, notes=rows.notes)


def _is_marked(row: Row | None) -> bool:
    return row is not None and row.words[0].lower() == "v"


def _fleet_rows(rows: Rows) -> list[Row]:
    """Rows that start with v need no count before them."""
    fleet = []
    while _is_marked(rows.peek()):
        fleet.append(rows.take("the vehicle types"))
    if fleet:
        return fleet
    count = rows.count("the number of vehicle types (is the number of customers right?)")
    return [rows.take("all vehicle types") for _ in range(count)]


def _vehicle_type(name: str, words: list[str]) -> VehicleType:
    if words[0].lower() == "v" and 4 <= len(words) <= 6:
        return VehicleType(name, *map(plain_number, words[2:]))  # type: ignore[arg-type]
    if len(words) != 5:
        raise InputError(
            "expected capacity, fixed cost, variable cost, least and most vehicles; or a row that starts with v"
        )
    capacity, fixed, variable, least, most = map(plain_number, words)
    return VehicleType(
        name,
        capacity,
        fixed,
        variable,
        whole_number("most vehicles", most),
        min_count=whole_number("least vehicles", least),
    )
