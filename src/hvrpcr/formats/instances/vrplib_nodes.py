"""A VRPLIB file's nodes: how they are numbered, where they lie, and which is the depot."""

from dataclasses import dataclass

from hvrpcr.formats.instances.vrplib_keywords import is_tour
from hvrpcr.formats.instances.vrplib_syntax import Entry, VrplibFile
from hvrpcr.problem.errors import InputError, located, shown
from hvrpcr.problem.instance import Customer, refuse_many_customers

Table = dict[int, list[float]]


@dataclass(frozen=True)
class Nodes:
    """By the file's own numbers. `numbers` has them in the order of `Instance.nodes`."""

    numbers: list[int]
    points: Table | None
    demands: Table

    def customers(self) -> list[Customer]:
        """With the ids that .sol files use: 0 for the depot, and 1, 2, ... for the others."""
        nodes = []
        for position, number in enumerate(self.numbers):
            x, y = self.points[number][:2] if self.points else (None, None)
            try:
                nodes.append(Customer(str(position), x, y, self.demands[number][0]))
            except InputError as error:
                raise InputError(f"node {number}: {error}") from None
        return nodes


def read_nodes(file: VrplibFile) -> Nodes:
    size = file["DIMENSION"].whole(least=1)
    with located(file["DIMENSION"].place):
        refuse_many_customers(size - 1)
    _list_the_depot(file, size)
    if "DEMAND_SECTION" in file and _leaves_out_node_zero(file["DEMAND_SECTION"], size):
        file.notes.append(f"DIMENSION counts the {size} customers without the depot.")
        size += 1
    points = _points(file, size)
    demands = _demands(file, points, size)
    depot = _depot(file, demands)
    if demands[depot][0]:
        file.warnings.append(
            f"The depot, node {depot}, has a demand of {demands[depot][0]:g}, which was left out."
        )
        demands[depot] = [0.0]
    return Nodes([depot, *(number for number in demands if number != depot)], points, demands)


def _leaves_out_node_zero(demands: Entry, size: int) -> bool:
    return len(demands.rows) == size + 1 and demands.rows[0][1].split()[0] == "0"


def _list_the_depot(file: VrplibFile, size: int) -> None:
    """VRPH's files list only the customers, and give the depot's x and y in DEPOT_SECTION. It becomes node 0."""
    if not all(name in file for name in ("DEPOT_SECTION", "NODE_COORD_SECTION", "DEMAND_SECTION")):
        return
    depots, points, demands = file["DEPOT_SECTION"], file["NODE_COORD_SECTION"], file["DEMAND_SECTION"]
    if (
        depots.rows
        and len(depots.rows[0][1].split()) == 2
        and len(points.rows) == len(demands.rows) == size - 1
    ):
        line, place = depots.rows[0]
        points.rows.append((line, f"0 {place}"))
        demands.rows.append((line, "0 0"))
        depots.rows[0] = (line, "0")


def _points(file: VrplibFile, size: int) -> Table | None:
    if "NODE_COORD_SECTION" in file or "EDGE_WEIGHT_SECTION" not in file:
        spatial = file.text("EDGE_WEIGHT_TYPE").upper().endswith("3D")
        return file["NODE_COORD_SECTION"].by_id(3 if spatial else 2, size, "DIMENSION")
    return (
        file["DISPLAY_DATA_SECTION"].by_id(2, size, "DIMENSION") if "DISPLAY_DATA_SECTION" in file else None
    )


def _demands(file: VrplibFile, points: Table | None, size: int) -> Table:
    if is_tour(file):
        if not points and size * (size - 1) > 2 * len(file["EDGE_WEIGHT_SECTION"].numbers()):
            raise InputError(f"{file['EDGE_WEIGHT_SECTION'].place} is too short for DIMENSION {size:,}")
        return {number: [0.0] for number in points or range(1, size + 1)}
    entry = file["DEMAND_SECTION"]
    if points and len(entry.rows) == size - 1 and "DEPOT_SECTION" in file:
        demands = entry.by_id(1, size - 1, "DIMENSION")
        unlisted = set(points) - set(demands)
        if len(unlisted) == 1 and unlisted == set(file["DEPOT_SECTION"].numbers()) - {-1}:
            return {number: demands.get(number, [0.0]) for number in points}
    demands = entry.by_id(1, size, "DIMENSION")
    if points and list(points) != list(demands):
        raise InputError(f"{entry.place} lacks node {min(set(points) - set(demands))}, which has coordinates")
    return demands


def _depot(file: VrplibFile, demands: Table) -> int:
    first = next(iter(demands))
    if "DEPOT_SECTION" not in file:
        idle = [number for number, demand in demands.items() if not any(demand)]
        depot = idle[0] if len(idle) == 1 else first
        (file.notes if depot == first else file.warnings).append(
            f"The file names no depot, so it is node {depot}."
        )
        return depot
    entry = file["DEPOT_SECTION"]
    depots = [number for number in dict.fromkeys(entry.numbers()) if number != -1]
    if len(depots) > 1:
        raise InputError(f"{entry.place} lists several depots, which hvrpcr does not model")
    if (
        depots == [1 - first]
        and not any(demands[first])
        and any(demands.get(1 - first, [1]))
        and first in (0, 1)
    ):
        file.warnings.append(
            f"The nodes count from {first}, yet DEPOT_SECTION says {1 - first}. "
            f"The depot is the first node, {first}, which has no demand."
        )
        return first
    if not depots or depots[0] not in demands:
        raise InputError(f"{entry.place} must name one of the nodes, not {shown(depots)}")
    if depots[0] != first:
        file.notes.append(
            f"The depot, node {depots[0]:g}, has the id 0; the other nodes are 1, 2, ... in order."
        )
    return int(depots[0])
