"""VRPLIB instances, in the dialects of TSPLIB, CVRPLIB, LKH-3, PyVRP, VRPH and the mixed-fleet families."""

import re
from typing import Any
from urllib.parse import unquote

from hvrpcr.formats.instances.vrplib_distances import read_distances
from hvrpcr.formats.instances.vrplib_fleet import Fleet, read_fleet
from hvrpcr.formats.instances.vrplib_keywords import vet
from hvrpcr.formats.instances.vrplib_nodes import read_nodes
from hvrpcr.formats.instances.vrplib_syntax import VrplibFile, split_entries
from hvrpcr.problem.instance import Instance


def parse_vrplib(text: str, name: str) -> Instance:
    file = split_entries(text)
    vet(file)
    nodes = read_nodes(file)
    depot, *customers = nodes.customers()
    fleet = read_fleet(file, nodes)
    limits: dict[str, Any] = {
        key.lower(): file[key].number()
        for key in ("MIN_LOAD_RATE", "MAX_LOAD_RATE", "MAX_STOPS")
        if key in file
    }
    distances = read_distances(file, nodes)
    own_name = unquote(file.text("NAME")).strip() or name
    _note_count_in_name(file, f"{own_name} {name}", fleet)
    return Instance(
        customers,
        fleet.types,
        depot,
        name=own_name,
        vehicle_order=fleet.order,
        notes=file.notes,
        warnings=file.warnings,
        **distances,
        **limits,
    )


def _note_count_in_name(file: VrplibFile, names: str, fleet: Fleet) -> None:
    found = re.search(r"(?i)[-_]k(\d{1,6})(?![a-z\d])", names)
    if found and [kind.count for kind in fleet.types] == [None]:
        file.notes.append(
            f"The name says k{found[1]}, but the file does not limit the vehicles. "
            f"Published costs often assume that limit; --vehicles {found[1]} sets it."
        )
