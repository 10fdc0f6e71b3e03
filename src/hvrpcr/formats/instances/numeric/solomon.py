"""Solomon's layout for time windows, which Gehring and Homberger's instances share."""

import re
from dataclasses import replace

from hvrpcr.formats.instances.numeric.numeric_rows import Rows
from hvrpcr.formats.numerals import is_plain_number
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance, refuse_many_customers
from hvrpcr.problem.records import Customer, VehicleType

_COLUMNS = "number, x, y, demand, ready time, due date and service time"


def is_solomon(text: str) -> bool:
    """The same headings between commas or tabs, without the vehicles above them, are a table's."""
    return (
        re.search(r"(?is)\bVEHICLES?\b.{0,300}CAPACITY.{0,100}\n.{0,200}READY[\s_]+TIME\s+DUE", text[:2000])
        is not None
    )


def parse_solomon(text: str, name: str) -> Instance:
    rows = Rows(text)
    above = []
    while "READY" not in " ".join((row := rows.take("the customers")).words).upper():
        above.append(row.words)
    if above and not above[0][0].upper().startswith("VEHICLE"):
        name = " ".join(above.pop(0))
    fleet = [float(word) for words in above for word in words if is_plain_number(word)]
    if len(fleet) != 2:
        raise InputError(f"expected the vehicles' number and capacity above line {row.line}")
    refuse_many_customers(len(rows) - 1)
    nodes = [_node(rows)]
    while (ahead := rows.peek()) and is_plain_number(ahead.words[0]):
        nodes.append(_node(rows))
    if (ahead := rows.peek()) and len(rows) > 1:
        raise InputError(f"line {ahead.line}: expected {_COLUMNS}")
    rows.finish(f"{len(nodes) - 1} customers")
    if len(nodes) > 1 and replace(nodes[-1], id=nodes[0].id) == nodes[0]:
        rows.notes.append(f"The last row, {nodes.pop().id}, repeats the depot, and was left out.")
    vehicle_type = VehicleType("1", fleet[1], count=whole_number("the number of vehicles", fleet[0]))
    return Instance(nodes[1:], [vehicle_type], nodes[0], name=name, rounding="tenths", notes=rows.notes)


def _node(rows: Rows) -> Customer:
    with rows.numbers(_COLUMNS, 7) as (number, x, y, demand, ready, due, service):
        name = str(whole_number("number", number))
        return Customer(name, x, y, demand, service_time=service, earliest=ready, latest=due)
