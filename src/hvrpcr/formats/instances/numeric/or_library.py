"""Rows of numbers for a fleet of one type: OR-Library's layout, Taillard's, and that of many courses."""

from hvrpcr.formats.instances.numeric.numeric_rows import Rows, is_count, leading_numbers, stated_limit
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance, refuse_many_customers
from hvrpcr.problem.records import Customer, VehicleType


def is_or_library(text: str) -> bool:
    head = leading_numbers(text, 3)
    return list(map(len, head)) in ([4, 2, 3], [4, 3, 3]) and is_count(head[0][0]) and not any(head[1][2:])


def parse_or_library(text: str, name: str) -> Instance:
    """Customers, capacity, longest route and service time; the depot's x and y; then x, y and demand."""
    rows = Rows(text)
    with rows.numbers("the sizes", 4) as (customers, capacity, longest, service_time):
        size, vehicle_type = customer_count(customers), VehicleType("1", capacity)
    depot, *rest = located_nodes(rows, size, service_time)
    return Instance(
        rest, [vehicle_type], depot, name=name, max_duration=stated_limit(longest), notes=rows.notes
    )


def is_taillard(text: str) -> bool:
    head = leading_numbers(text, 4)
    return list(map(len, head)) in ([2, 1, 2, 4], [1, 1, 2, 4]) and is_count(head[0][0])


def parse_taillard(text: str, name: str) -> Instance:
    """Customers and the best known cost; the capacity; the depot's x and y; then id, x, y and demand."""
    rows = Rows(text)
    with rows.numbers("the number of customers") as sizes:
        size = customer_count(sizes[0])
    with rows.numbers("the capacity", 1) as (capacity,):
        vehicle_type = VehicleType("1", capacity)
    with rows.numbers("the depot's x and y", 2) as (x, y):
        depot = Customer("0", x, y)
    customers = []
    for _ in range(size):
        with rows.numbers(f"id, x, y and demand for each of {size} customers", 4) as (number, x, y, demand):
            customers.append(Customer(str(whole_number("id", number)), x, y, demand))
    rows.finish(f"{size} customers")
    return Instance(customers, [vehicle_type], depot, name=name, notes=rows.notes)


def is_demand_first(text: str) -> bool:
    """A table without headings looks the same, so the count must fit too."""
    head = leading_numbers(text, 3)
    return (
        list(map(len, head)) == [3, 3, 3]
        and all(map(is_count, head[0]))
        and head[1][0] == 0
        and len(Rows(text)) == head[0][0] + 1
    )


def parse_demand_first(text: str, name: str) -> Instance:
    """Nodes, vehicles and capacity; then demand, x and y, the depot first."""
    rows = Rows(text)
    with rows.numbers("the sizes", 3) as (size, vehicles, capacity):
        vehicle_type = VehicleType("1", capacity, count=int(vehicles))
    nodes = []
    for number in range(customer_count(size - 1) + 1):
        with rows.numbers("demand, x and y", 3) as (demand, x, y):
            nodes.append(Customer(str(number), x, y, demand))
    note = "The first line was read as nodes, vehicles and capacity, and the others as demand, x and y."
    return Instance(nodes[1:], [vehicle_type], nodes[0], name=name, notes=[note])


def customer_count(value: float) -> int:
    size = whole_number("the number of customers", value)
    refuse_many_customers(size)
    return size


def located_nodes(rows: Rows, size: int, service_time: float) -> list[Customer]:
    """The rest of the file: the depot's x and y, then each customer's x, y and demand."""
    with rows.numbers("the depot's x and y", 2, 3) as values:
        nodes = [Customer("0", *values)]
    for number in range(1, size + 1):
        with rows.numbers(f"x, y and demand for each of {size} customers", 3) as values:
            nodes.append(Customer(str(number), *values, service_time=service_time))
    rows.finish(f"{size} customers")
    return nodes
