"""Writes an instance as tables: customers, fleet, and distances if it lists them."""

from collections.abc import Sequence

from hvrpcr.formats.tables.sheets import Cell, Grid
from hvrpcr.problem.instance import Instance

_NUMERIC_SETTINGS = ("min_load_rate", "max_load_rate", "max_stops")


def instance_grids(instance: Instance, distance_table: str | None = None) -> dict[str, Grid]:
    """`distance_table` is the name of the file that the distances go to, if they get one of their own."""
    nodes = instance.nodes
    columns: dict[str, Sequence[Cell | None]] = {"id": [node.id for node in nodes]}
    if any(node.name for node in nodes):
        columns["name"] = [node.name for node in nodes]
    if any(node.x is not None for node in nodes):
        east, north = ("longitude", "latitude") if instance.geographic else ("x", "y")
        columns |= {east: [node.x for node in nodes], north: [node.y for node in nodes]}
    columns["demand"] = [node.demand for node in nodes]
    if instance.depot.id not in ("0", "depot") or not all(customer.demand for customer in instance.customers):
        columns["role"] = ["depot", *["customer"] * len(instance.customers)]
    settings: dict[str, Cell | None] = {
        name: getattr(instance, name) for name in (*_NUMERIC_SETTINGS, "rounding")
    }
    settings["instance"] = instance.name
    if distance_table and instance.distances is not None:
        settings["distance_table"] = distance_table
    fields = ("name", "capacity", "fixed_cost", "variable_cost", "count")
    fleet = (
        [*(getattr(kind, name) for name in fields), *settings.values()] for kind in instance.vehicle_types
    )
    grids: dict[str, Grid] = {
        "customers": [list(columns), *zip(*columns.values(), strict=True)],
        "fleet": [[*fields, *settings], *fleet],
    }
    if instance.distances is not None:
        rows = ([node.id, *row] for node, row in zip(nodes, instance.distances.tolist(), strict=True))
        grids["distances"] = [["id", *columns["id"]], *rows]
    return grids
