"""Turns guessed tables into the arguments of Instance."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hvrpcr.formats.instances.customer_table import Places, read_places
from hvrpcr.formats.instances.depot import Depots, find_depots
from hvrpcr.formats.instances.distance_table import DistanceTable
from hvrpcr.formats.instances.sources import Source
from hvrpcr.formats.instances.suspicious import metres_per_unit
from hvrpcr.formats.reading import Choice, Reading, ask, within
from hvrpcr.formats.tables.cells import Table
from hvrpcr.formats.tables.units import KILOMETRE, METRE, Unit
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.errors import shown
from hvrpcr.problem.instance import Customer, Instance


@dataclass
class Network:
    """The places and what lies between them. `parts` are arguments of Instance."""

    parts: dict[str, Any] = field(default_factory=dict)
    distance_unit: Unit | None = None


def network_of_instance(instance: Instance, distances: Source | None, reading: Reading) -> Network:
    """For a whole instance, whose distances a table may replace."""
    reading.depot, reading.depot_basis = instance.depot.id, "the file says so"
    given = reading.options.depot_text
    if given not in (None, instance.depot.id):
        raise ask(f"the file has its own depot, {shown(instance.depot.id)}, so --depot cannot name another")
    if not distances:
        return Network({}, KILOMETRE if instance.geographic and instance.distances is None else None)
    ids = [node.id for node in instance.nodes]
    with within(distances.file):
        table = DistanceTable(
            distances.sheet, ids, [node.name for node in instance.nodes], reading, distances.file
        )
        return Network({"distances": table.matrix(ids, ids[:1])}, table.unit)


def network_of_tables(customers: Table, depots: Table | None, distances: Source | None) -> Network:
    reading = customers.reading
    with within(customers.view.file):
        places = read_places(customers)
    reading.totals |= {"customers": len(places.ids), "demand": sum(filter(None, places.demands))}
    own = table = None
    if depots:
        with within(depots.view.file):
            own = read_places(depots)
    if distances:
        with within(distances.file):
            table = DistanceTable(distances.sheet, places.ids, places.values["name"], reading, distances.file)
    with within(customers.view.file):
        found = find_depots(places, own, table)
        if places.numbered and not found.rows:
            places.values["id"] = [str(number) for number in range(1, len(places.ids) + 1)]
        rows = _nodes(places, found)
        bases = [*found.apart, *(rows[index] for index in found.rows)]
        _vet_depots(places, bases)
    others = {*found.rows, *found.left_out}
    served = [node for index, node in enumerate(rows) if index not in others]
    reading.depot, reading.depot_basis = bases[0].id, found.basis
    reading.totals |= {"customers": len(served), "demand": sum(node.demand for node in served)}
    if places.numbered:
        reading.note(f"The customers have no ids, so the rows are numbered from {places.ids[0]}.")
    network = Network({"depot": bases[0], "customers": served, "geographic": places.geographic})
    if table and distances:
        listed = [*found.apart, *rows]
        if table.labels is not None or table.size != len(listed):
            listed = [*found.apart, *(node for index, node in enumerate(rows) if index not in found.left_out)]
        with within(distances.file):
            matrix = table.matrix(
                [node.id for node in listed], [node.id for node in bases], numbered=places.numbered
            )
        place_of = {id(node): place for place, node in enumerate(listed)}
        nodes = [bases[0], *served]
        order = [place_of[id(node)] for node in nodes]
        network.parts["distances"] = matrix = matrix[np.ix_(order, order)]
        network.distance_unit = table.unit or (
            _unit_by_size(matrix, nodes, reading) if places.geographic else None
        )
    else:
        network.distance_unit = KILOMETRE if places.geographic else _plane_unit(customers)
    return network


def _nodes(places: Places, found: Depots) -> list[Customer]:
    reading = places.table.reading
    for index in found.rows:
        if stray := places.demands[index]:
            reading.warn(
                f"The depot on {places.describe(index)} has a demand of {stray:g}, which is left out."
            )
    for index in found.left_out:
        reading.warn(f"The other depot, on {places.describe(index)}, is left out.")
    for index in (*found.rows, *found.left_out):
        places.demands[index] = 0.0
    if places.geographic:
        _vet_globe(places)
    return places.nodes()


def _vet_globe(places: Places) -> None:
    table = places.table
    for index, latitude in enumerate(places.values["y"]):
        if latitude is not None and abs(latitude) > 90:
            east, north = table.view.column("longitude"), table.view.column("latitude")
            text = f"{table.place(index)}: latitude {latitude:g} is not on the globe"
            if not east or not north:
                raise ask(text)
            if all(abs(value or 0) <= 90 for value in places.values["x"]):
                swap = f"{table.picking('longitude', north)} with --column latitude={east.position}"
                raise ask(f"{text}; latitude and longitude look swapped, and {swap} swaps them")
            raise ask(f"{text}; for a plane, give {table.picking('x', east)} and {table.picking('y', north)}")


def _vet_depots(places: Places, bases: list[Customer]) -> None:
    if len(bases) > 1:
        names = " and ".join(shown(node.id) for node in bases[:2])
        raise ask(
            f"{names} are both depots, and hvrpcr does not model several depots",
            *(Choice("depot", node.id) for node in bases[:3]),
        )
    table = places.table
    column = table.view.column("depot")
    if column and len(set(table.texts("depot")) - {""}) > 1:
        text = (
            f"the column {shown(column.title)} ties customers to several depots, which hvrpcr does not model"
        )
        raise ask(text, table.ignoring(column))


def _plane_unit(customers: Table) -> Unit | None:
    across, along = (customers.units(name).get("distance") for name in ("x", "y"))
    if across and along and across != along:
        raise ask(
            f"{customers.view.file}: x is in {across.name} and y in {along.name}; give both in one unit"
        )
    return across or along


def _unit_by_size(matrix: Floats, nodes: list[Customer], reading: Reading) -> Unit | None:
    """Roads are up to three times as long as great circles, and never a thousand times."""
    placed = [index for index, node in enumerate(nodes) if node.x is not None]
    points = np.array([(nodes[index].x, nodes[index].y) for index in placed])
    if len(placed) > 1 and 1 / 3 < metres_per_unit(matrix[np.ix_(placed, placed)], points) < 1.1:
        reading.warn(
            "By the coordinates, the distance table is in metres; --unit distances=km says otherwise."
        )
        return METRE
    return None
