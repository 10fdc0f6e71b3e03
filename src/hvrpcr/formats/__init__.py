"""Files: bytes to text to data, and back."""

from pathlib import Path

from hvrpcr.formats.examples import EXAMPLES, example
from hvrpcr.formats.files import PathLike, read_bytes
from hvrpcr.formats.json_format import instance_from_data, parse_json, plan_from_data
from hvrpcr.problem.errors import located
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan


def read_instance(
    path: PathLike,
    *,
    min_load: float | None = None,
    max_load: float | None = None,
    max_stops: int | None = None,
) -> Instance:
    with located(path):
        if isinstance(path, str) and path in EXAMPLES:
            instance = example(path)
        else:
            instance = instance_from_data(
                parse_json(read_bytes(path).decode("utf-8-sig", "replace")), Path(path).stem
            )
        limits = {"min_load_rate": min_load, "max_load_rate": max_load, "max_stops": max_stops}
        return instance.replace(**{name: value for name, value in limits.items() if value is not None})


def read_plan(path: PathLike, instance: Instance | None = None) -> Plan:
    with located(path):
        return plan_from_data(parse_json(read_bytes(path).decode("utf-8-sig", "replace")))
