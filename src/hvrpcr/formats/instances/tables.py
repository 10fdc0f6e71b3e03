"""An instance as tables: customers, fleet, and optionally distances and settings."""

from collections.abc import Sequence
from typing import Any

from hvrpcr.formats.tables.sheets import Cell, Grid, Sheet, cell_text
from hvrpcr.formats.tables.table import Layout, Table, key
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.instance import Customer, Instance, VehicleType

_UNMODELLED = {
    "time windows": "timewindow timewindows tw twstart twend twearly twlate readytime duedate duetime "
    "ready due earliest latest earliesttime latesttime earliestarrival latestarrival windowstart windowend "
    "timewindowstart timewindowend "
    "opentime closetime open close opens closes starttime endtime deadline releasetime shiftstart shiftend 시간창",
    "service times": "servicetime serviceduration",
    "pickups": "pickup pickups pickupdemand pickupquantity pickupamount backhaul backhauls",
    "a limit on route length": "maxdistance maxlength maxroutelength routelength maxduration maxtime maxrouteduration "
    "maxtraveltime distancelimit range maxrange",
    "several depots": "depotid startdepot enddepot homedepot",
    "which vehicles may serve a customer": "skills skill allowedvehicles allowedvehicletypes",
    "a second measure of load": "demand2 capacity2",
    "a least number of vehicles": "mincount minvehicles",
}
CUSTOMERS = Layout(
    "customers",
    {
        "id": "id customerid custid custno customerno customernumber nodeid stopid locationid customer node no "
        "number # code stop location name customername 번호 고객번호 고객 거래처",
        "x": "x xcoord xcoordinate coordx posx easting x좌표",
        "y": "y ycoord ycoordinate coordy posy northing y좌표",
        "latitude": "latitude lat 위도",
        "longitude": "longitude lon lng long 경도",
        "demand": "demand demands quantity qty load weight volume amount delivery ordersize 수요 수요량 물량",
        "role": "role type kind nodetype",
    },
    ("id", "demand"),
    _UNMODELLED,
)
_SETTINGS = {
    "min_load_rate": "minloadrate minload minimumload minimumloadrate l 최소적재율",
    "max_load_rate": "maxloadrate maxload maximumloadrate h 최대적재율",
    "max_stops": "maxstops stops stoplimit maximumstops maxcustomers s",
    "rounding": "rounding",
    "instance": "instance instancename",
    "distance_table": "distancetable",
}
FLEET = Layout(
    "fleet",
    {
        "name": "name vehicletype type typename vehicle vehiclename truck trucktype id vehicleid 차종 차량",
        "capacity": "capacity cap payload maxweight size 용량 적재량 적재용량",
        "fixed_cost": "fixedcost fixed fixedcosts fixcost costpervehicle costperday dailycost 고정비 고정비용",
        "variable_cost": "variablecost variable variablecosts varcost costperkm costpermile costperdistance perkm "
        "distancecost unitcost unitdistancecost rate rateperkm 변동비 변동비용",
        "count": "count number available quantity qty vehicles numvehicles numberofvehicles numavailable maxcount "
        "maxvehicles units 대수",
        **_SETTINGS,
    },
    ("capacity",),
    _UNMODELLED,
)
_NUMERIC_SETTINGS = ("min_load_rate", "max_load_rate", "max_stops")


def parse_customers(sheet: Sheet, decimal: str | None, notes: list[str]) -> tuple[list[Customer], int, bool]:
    """The rows in order, the depot's place among them, and whether they lie on the globe."""
    table = Table(sheet, CUSTOMERS, ("x", "y", "latitude", "longitude", "demand"), decimal, notes)
    geographic = "latitude" in table or "longitude" in table
    if geographic and ("x" in table or "y" in table):
        raise InputError("the table has both x, y and latitude, longitude; remove or rename one pair")
    ids = table.texts("id")
    depot = _find_depot(table, ids)
    east, north = ("longitude", "latitude") if geographic else ("x", "y")
    demands: list[Any] = table.numbers("demand")
    demands[depot] = demands[depot] or 0.0
    nodes, seen = [], {}  # type: ignore[var-annotated]
    for index, row in enumerate(zip(ids, table.numbers(east), table.numbers(north), demands, strict=True)):
        try:
            nodes.append(Customer(*row))
            if seen.setdefault(row[0], index) != index:
                raise InputError(f"id {shown(row[0])} is repeated from {table.place(seen[row[0]])}")
        except InputError as error:
            raise InputError(f"{table.place(index)}: {error}") from None
    return nodes, depot, geographic


def _find_depot(table: Table, ids: Sequence[str]) -> int:
    depots = [index for index, role in enumerate(table.texts("role")) if role.casefold() == "depot"]
    depots = depots or [index for index, name in enumerate(ids) if name.casefold() in ("0", "0.0", "depot")]
    if not depots:
        raise InputError("no row is the depot; give it the id 0 or depot")
    if len(depots) > 1:
        places = f"{table.place(depots[0])} and {table.place(depots[1])}"
        raise InputError(f"{places} are both depots, and hvrpcr does not model several depots")
    return depots[0]


def parse_fleet(
    sheet: Sheet, decimal: str | None, notes: list[str]
) -> tuple[list[VehicleType], dict[str, Any]]:
    """The types, and any settings that the table has columns for."""
    table = Table(
        sheet, FLEET, ("capacity", "fixed_cost", "variable_cost", "count", *_NUMERIC_SETTINGS), decimal, notes
    )
    columns: dict[str, Sequence[Any]] = {
        "name": table.texts("name") if "name" in table else range(1, len(table.rows) + 1),
        "count": table.numbers("count", may_be_unlimited=True),
    }
    columns |= {
        name: table.numbers(name) for name in ("capacity", "fixed_cost", "variable_cost") if name in table
    }
    for name, default in (("fixed_cost", 0), ("variable_cost", 1)):
        if name not in table:
            notes.append(f"The fleet table has no {name}, so it is {default}.")
    kinds = []
    for index in range(len(table.rows)):
        with located(table.place(index)):
            kinds.append(VehicleType(**{name: values[index] for name, values in columns.items()}))
    return kinds, _settings(table)


def _settings(table: Table) -> dict[str, Any]:
    settings = {}
    for name in _SETTINGS:
        values = (
            table.numbers(name, may_be_unlimited=True) if name in _NUMERIC_SETTINGS else table.texts(name)
        )
        stated = {value for value in values if value not in (None, "")}
        if len(stated) > 1 or (stated and None in values):
            raise InputError(
                f"{name} differs between vehicle types, and hvrpcr models one value for the whole fleet"
            )
        if stated:
            settings["name" if name == "instance" else name] = stated.pop()
    return settings


def parse_settings(sheet: Sheet, decimal: str | None, notes: list[str]) -> dict[str, Any]:
    """A sheet with a setting's name and its value on each row."""
    known = {heading: name for name, headings in _SETTINGS.items() for heading in headings.split()} | {
        "name": "instance"
    }
    names: list[Cell] = []
    values: list[Cell] = []
    for line, row in sheet.rows:
        name, value, *_ = [*(cell for cell in row if cell != ""), ""]
        if key(name) in known:
            names.append(known[key(name)])
            values.append(value)
        elif value != "" and key(value) != "value":
            raise InputError(f"{sheet.place(line)}: {unknown_name('setting', cell_text(name), _SETTINGS)}")
    as_row = sheet._replace(rows=[(1, names), (1, values)])
    return (
        _settings(Table(as_row, Layout("settings", _SETTINGS, ()), _NUMERIC_SETTINGS, decimal, notes))
        if names
        else {}
    )


def instance_grids(instance: Instance, distance_table: str | None = None) -> dict[str, Grid]:
    """`distance_table` is the name of the file that the distances go to, if they get one of their own."""
    nodes = instance.nodes
    columns: dict[str, Sequence[Cell | None]] = {"id": [node.id for node in nodes]}
    if any(node.x is not None for node in nodes):
        east, north = ("longitude", "latitude") if instance.geographic else ("x", "y")
        columns |= {east: [node.x for node in nodes], north: [node.y for node in nodes]}
    columns["demand"] = [node.demand for node in nodes]
    if [node for node in nodes if node.id.casefold() in ("0", "0.0", "depot")] != [instance.depot]:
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
