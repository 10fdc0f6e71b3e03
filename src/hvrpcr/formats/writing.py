"""Writes instances and plans in the format that a file's extension names."""

from pathlib import Path

from hvrpcr.formats.files import PathLike, suffix_among, write_whole
from hvrpcr.formats.instances.losses import losses
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.formats.instances.table_writer import MATRICES, instance_grids
from hvrpcr.formats.instances.vrplib.pyvrp_differences import pyvrp_differences
from hvrpcr.formats.instances.vrplib.writer import vrplib_text
from hvrpcr.formats.json_format import dump_json, instance_to_data
from hvrpcr.formats.plans.geojson import geojson_data
from hvrpcr.formats.plans.reader import read_plan
from hvrpcr.formats.plans.sol import sol_text
from hvrpcr.formats.plans.writer import plan_grid, plan_workbook
from hvrpcr.formats.tables.sheets import csv_text
from hvrpcr.formats.tables.workbook_writer import workbook_bytes
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result

INSTANCE_SUFFIXES = (".json", ".vrp", ".csv", ".tsv", ".xlsx")
PLAN_SUFFIXES = (".json", ".sol", ".csv", ".tsv", ".xlsx")
RESULT_SUFFIXES = (*PLAN_SUFFIXES, ".geojson")  # which only places on the globe have
_DELIMITERS = {".csv": ",", ".tsv": "\t"}


def write_instance(instance: Instance, path: PathLike) -> list[str]:
    """Write an instance in the format that the file's name ends in.

    Args:
        instance: What to write.
        path: A .json, .vrp, .csv, .tsv or .xlsx file. Beside a .csv or .tsv, the fleet and any matrices get files.

    Returns:
        Sentences on the extra files, and on what the format could not hold.

    >>> write_instance(read_instance("example"), "example.csv")[0]
    'Wrote the fleet to example-fleet.csv.'
    """
    suffix, target = suffix_among(path, INSTANCE_SUFFIXES, "an instance"), Path(path)
    if suffix == ".json":
        write_whole(path, dump_json(instance_to_data(instance)))
        return []
    notes = []
    if suffix == ".vrp":
        write_whole(path, vrplib_text(instance))
        notes += pyvrp_differences(instance)
    elif suffix == ".xlsx":
        write_whole(path, workbook_bytes(instance_grids(instance)))
    else:
        beside = {
            part: target.with_name(f"{target.stem}-{part}{target.suffix}") for part in ("fleet", *MATRICES)
        }
        for part, grid in reversed(
            instance_grids(instance, {part: file.name for part, file in beside.items()}).items()
        ):
            write_whole(beside.get(part, target), csv_text(grid, _DELIMITERS[suffix]))
            notes += [f"Wrote the {part} to {beside[part]}."] if part in beside else []
    return notes + (_losses(instance, target) if target.is_file() else [])


def _losses(instance: Instance, path: Path) -> list[str]:
    """Found by reading the file back, so that nothing is lost unremarked."""
    try:
        copy = read_instance(path)
    except InputError as error:
        return [f"The file does not read back; use .json instead. ({error})"]
    return losses(instance, copy, numbered=path.suffix.lower() == ".vrp")


def write_result(instance: Instance, result: Result, path: PathLike) -> list[str]:
    """Write the whole result as .json, or its plan as .sol, a table or GeoJSON. Returns what did not survive."""
    suffix, plan = suffix_among(path, RESULT_SUFFIXES, "a plan"), result.plan
    if suffix == ".json":
        write_whole(path, dump_json(result.to_dict()))
        return []
    if result.status in ("infeasible", "unknown"):
        return [f"There is no plan, so {path} was not written."]
    if suffix == ".geojson":
        write_whole(path, dump_json(geojson_data(instance, result)))
        return []
    if suffix == ".sol":
        write_whole(path, sol_text(instance, plan, result.cost))
    elif suffix == ".xlsx":
        write_whole(path, plan_workbook(instance, result))
    else:
        write_whole(path, csv_text(plan_grid(instance, result), _DELIMITERS[suffix]))
    try:
        driven = {route for route in plan.routes if route.customers}
        if Path(path).is_file() and set(read_plan(path, instance).routes) != driven:
            return ["This format cannot hold some of the plan's ids or types exactly; .json can."]
    except InputError as error:
        return [f"The file does not read back as a plan; .json would. ({error})"]
    return []
