"""Data to try the app on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

from hvrpcr.app.data import Data
from hvrpcr.app.edits import Edit
from hvrpcr.app.sources import File, Role, Sources
from hvrpcr.formats.json_format import dump_json, instance_to_data
from hvrpcr.problem.generator import generate


@dataclass(frozen=True)
class Sample:
    title: str
    about: str
    load: Callable[[], Data]


def _paper() -> Data:
    limits = [Edit("limits", field="min_load_rate", text="80"), Edit("limits", field="max_stops", text="10")]
    return Data.read(Sources(example="example"), limits)


def _bakery() -> Data:
    roles: dict[str, Role] = {"bakery.csv": "instance", "vans.csv": "fleet", "rounds.csv": "plan"}
    folder = files("hvrpcr.app").joinpath("sample_files")
    brought = (
        File(name, role, folder.joinpath(name).read_bytes(), own=False) for name, role in roles.items()
    )
    return Data.read(Sources(tuple(brought)))


def _generated(customers: int) -> Data:
    instance = generate(1, customers, min_load=0.6, max_stops=12)
    content = dump_json(instance_to_data(instance)).encode()
    return Data.read(Sources((File(f"{instance.name}.json", "instance", content, own=False),)))


SAMPLES = {
    "paper": Sample(
        "The paper's example", "20 customers, five truck types, and loads of at least 80%.", _paper
    ),
    "bakery": Sample(
        "A bakery's morning", "Spreadsheets with names, time windows and a plan made by hand.", _bakery
    ),
    "hundred": Sample(
        "100 customers", "The paper's first case, with its four trucks.", partial(_generated, 100)
    ),
    "large": Sample("2,000 customers", "Large enough to watch the plan improve.", partial(_generated, 2000)),
}
