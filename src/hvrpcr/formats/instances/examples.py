"""The built-in instances: the paper's Table 3, with the fleet of instance 3 of Golden et al. (1984)."""

from importlib.resources import files

from hvrpcr.formats.json_format import instance_from_data, parse_json
from hvrpcr.problem.instance import Instance

EXAMPLES = {"example": 20, "example-small": 10}


def example(name: str) -> Instance:
    text = files("hvrpcr").joinpath("data/example.json").read_text(encoding="utf-8")
    return instance_from_data(parse_json(text), name).first(EXAMPLES[name]).replace(name=name)
