"""Recognises an instance by its content, and gathers its parts from one file or several."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hvrpcr.formats.decoding import Decoded, decode
from hvrpcr.formats.files import PathLike, read_bytes
from hvrpcr.formats.instances.distance_table import PAIRS, parse_distances
from hvrpcr.formats.instances.examples import EXAMPLES, example
from hvrpcr.formats.instances.golden import is_golden, parse_golden
from hvrpcr.formats.instances.tables import CUSTOMERS, FLEET, parse_customers, parse_fleet, parse_settings
from hvrpcr.formats.instances.vrplib_reader import parse_vrplib
from hvrpcr.formats.instances.vrplib_syntax import is_vrplib
from hvrpcr.formats.json_format import fleet_from_data, instance_from_data, is_json, parse_json
from hvrpcr.formats.numerals import check_decimal_mark
from hvrpcr.formats.tables.sheets import Sheet, parse_csv
from hvrpcr.formats.tables.table import Layout, key
from hvrpcr.formats.tables.workbook import is_workbook, parse_workbook
from hvrpcr.problem.distances import ROUNDING_WORDS
from hvrpcr.problem.errors import InputError, located
from hvrpcr.problem.instance import Customer, Instance, refuse_many_customers

_SHEET_NAMES = {
    "customers": "customers customer nodes stops locations orders 고객",
    "fleet": "fleet vehicles vehicletypes trucks 차량",
    "distance": "distances distance distancematrix matrix 거리",
    "settings": "settings limits parameters 설정",
}
_FOREIGN = {
    r"(?is)\bVEHICLE\b.{0,300}READY\s+TIME": "this is a Solomon file with time windows",
    r"\A\s*[26] +\d+ +\d+ +\d+ *\n": "this is a Cordeau file with several depots",
    r"\A\s*\d+\s+\d+[ \t]+\d+[ \t]*\n\s*0(?:[ \t]+\d+){8}[ \t]*\n": "this is a Li and Lim file with pickups",
}


def read_instance(
    path: PathLike,
    *,
    fleet: PathLike | None = None,
    distances: PathLike | None = None,
    min_load: float | None = None,
    max_load: float | None = None,
    max_stops: float | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read JSON, VRPLIB, Golden's text, a table of customers or a workbook; or `example` or `example-small`.

    The other arguments add to the file or override it. A `max_stops` of infinity lifts the file's limit.
    `encoding` and `decimal` ("point" or "comma") settle a reading that is ambiguous.
    """
    check_decimal_mark(decimal)
    reader = _Reader(encoding, decimal)
    with located(path):
        whole = reader.main_file(path)
    if fleet is None and whole is None and "vehicle_types" not in reader.parts:
        fleet = _fleet_beside(Path(path))
        reader.notes.append(f"The fleet was read from {fleet.name}.")
    if fleet is not None:
        with located(fleet):
            reader.fleet_file(fleet)
    if named := reader.parts.pop("distance_table", None):
        distances = distances or Path(fleet or path).parent / Path(named).name
    if distances is not None:
        with located(distances):
            reader.distance_file(distances)
    given = {
        "min_load_rate": min_load,
        "max_load_rate": max_load,
        "max_stops": max_stops,
        "rounding": rounding,
    }
    parts: dict[str, Any] = reader.parts | {name: value for name, value in given.items() if value is not None}
    if max_stops == math.inf:
        parts["max_stops"] = None
    with located(path):
        instance = Instance(**parts) if whole is None else whole.replace(**parts) if parts else whole
    notes = [*instance.notes, *reader.notes]
    if reader.reports_rounding or instance.rounding != "none" or instance.geographic:
        notes.append(_distance_note(instance))
    return instance.replace(notes=dict.fromkeys(notes)) if notes else instance


@dataclass
class _Reader:
    encoding: str | None
    decimal: str | None
    parts: dict[str, Any] = field(default_factory=dict)  # arguments for Instance
    notes: list[str] = field(default_factory=list)
    reports_rounding: bool = False
    nodes: Sequence[Customer] = ()  # in the file's order
    depot: int = 0

    def main_file(self, path: PathLike) -> Instance | None:
        """The instance, if the file holds a whole one. A table's content goes to `parts`."""
        content = None if isinstance(path, str) and path in EXAMPLES else self._open(path)
        name = Path(path).stem.encode(errors="replace").decode().strip() or "instance"
        if content is None:
            instance = example(str(path))
        elif isinstance(content, list):
            self._tables(content, name)
            return None
        elif is_json(content.text):
            instance = instance_from_data(parse_json(self._certain(content)), name)
        elif is_vrplib(content.text) or is_golden(content.text):
            self.reports_rounding = True
            instance = (parse_golden if is_golden(content.text) else parse_vrplib)(content.text, name)
        else:
            for pattern, description in _FOREIGN.items():
                if re.search(pattern, content.text[:2000]):
                    raise InputError(f"{description}, which hvrpcr does not model")
            self._tables([parse_csv(self._certain(content))], name)
            return None
        self.nodes = instance.nodes
        return instance

    def fleet_file(self, path: PathLike) -> None:
        content = self._open(path)
        self.parts["vehicle_order"] = ()
        if isinstance(content, list):
            self._fleet(_sheet_for(FLEET, content) or content[0])
        elif is_json(content.text):
            self.parts["vehicle_types"] = fleet_from_data(parse_json(self._certain(content)))
        else:
            self._fleet(parse_csv(self._certain(content)))

    def distance_file(self, path: PathLike) -> None:
        content = self._open(path)
        sheets = content if isinstance(content, list) else [parse_csv(self._certain(content))]
        self._distances(_sheet_for(PAIRS, sheets) or sheets[0])

    def _open(self, path: PathLike) -> list[Sheet] | Decoded:
        data = read_bytes(path)
        return parse_workbook(data) if is_workbook(data) else decode(data, self.encoding)

    def _certain(self, content: Decoded) -> str:
        self.notes += content.notes
        return content.certain()

    def _tables(self, sheets: list[Sheet], name: str) -> None:
        customers = _sheet_for(CUSTOMERS, sheets) or sheets[0]
        if customers.delimiter and not any(CUSTOMERS.fields_in(row) for _, row in customers.rows[:30]):
            raise InputError(
                "not an instance: expected JSON, VRPLIB, Golden's text, or a table with id and demand"
            )
        refuse_many_customers(len(customers.rows) - 30)
        nodes, self.depot, geographic = parse_customers(customers, self.decimal, self.notes)
        self.nodes = list(nodes)
        self.parts |= {
            "depot": nodes.pop(self.depot),
            "customers": nodes,
            "name": name,
            "geographic": geographic,
        }
        others = [sheet for sheet in sheets if sheet is not customers]
        if fleet := _sheet_for(FLEET, others):
            self._fleet(fleet)
        if distances := _sheet_for(PAIRS, others):
            self._distances(distances)
        for sheet in others:
            if key(sheet.name) in _SHEET_NAMES["settings"].split():
                self.parts |= parse_settings(sheet, self.decimal, self.notes)
            elif sheet is not fleet and sheet is not distances:
                self.notes.append(f"The sheet {sheet.name} was not used.")

    def _fleet(self, sheet: Sheet) -> None:
        self.parts["vehicle_types"], settings = parse_fleet(sheet, self.decimal, self.notes)
        self.parts |= settings

    def _distances(self, sheet: Sheet) -> None:
        matrix = parse_distances(sheet, [node.id for node in self.nodes], self.decimal, self.notes)
        order = [self.depot, *(place for place in range(len(self.nodes)) if place != self.depot)]
        self.parts["distances"] = matrix[np.ix_(order, order)]


def _sheet_for(layout: Layout, sheets: list[Sheet]) -> Sheet | None:
    """By its name, or else by its header."""
    named = [sheet for sheet in sheets if key(sheet.name) in _SHEET_NAMES[layout.what].split()]
    fitting = named or [sheet for sheet in sheets if layout.header_index(sheet) is not None]
    if len(fitting) > 1:
        one, other = (repr(sheet.name) for sheet in fitting[:2])
        raise InputError(
            f"both {one} and {other} could be the {layout.what} sheet; call only one of them {layout.what}"
        )
    return fitting[0] if fitting else None


def _fleet_beside(path: Path) -> Path:
    """Where `convert` puts the fleet."""
    fleet = path.with_name(f"{path.stem}-fleet{path.suffix}")
    if not fleet.is_file():
        raise InputError(
            f"{path}: there are customers but no fleet; give one with --fleet FILE, or as a sheet"
        )
    return fleet


def _distance_note(instance: Instance) -> str:
    kind = "great-circle kilometres" if instance.geographic else "straight lines"
    source = kind if instance.distances is None else "as listed"
    return f"Distances are {source}, {ROUNDING_WORDS[instance.rounding]} (--rounding {instance.rounding})."
