"""Options that several commands share, and the wrapper that every command runs in."""

import functools
import inspect
import json
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hvrpcr.cli import STARTED
from hvrpcr.problem.errors import InputError, shown

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.plan import Plan


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


InstancePath = Annotated[
    str,
    typer.Argument(metavar="INSTANCE", help="An instance file, or the built-in example or example-small."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, option("N", "Seed for random choices (default 0).")]
Threads = Annotated[int, option("N", "Threads for the search (default 1).")]
Iterations = Annotated[int | None, option("N", "Stop the search after N iterations; repeatable.")]
Plain = Annotated[bool, typer.Option("--plain", help="The MILP with only the paper's rows and the mends.")]


@dataclass(frozen=True)
class Reading:
    """How to read an instance. A command with a parameter of this type gets each field as an option."""

    min_load: Annotated[str | None, option("L", "Least load, as a share of capacity: 0.8 or 80%.")] = None
    max_load: Annotated[str | None, option("H", "Greatest load, as a share of capacity.")] = None
    max_stops: Annotated[str | None, option("S", "Most customers on a route, or 'none'.")] = None
    fleet: Annotated[Path | None, option("FILE", "Vehicle types, as a table or JSON.")] = None
    distances: Annotated[Path | None, option("FILE", "A distance table to use instead of coordinates.")] = (
        None
    )
    rounding: Annotated[str | None, option("HOW", "Round distances: none, nearest, up, down or tenths.")] = (
        None
    )
    encoding: Annotated[
        str | None, option("NAME", "Text encoding, where it is ambiguous: cp949, cp1252, ...")
    ] = None
    decimal: Annotated[
        str | None, option("MARK", "Decimal mark in tables, where it is ambiguous: point or comma.")
    ] = None

    def instance(self, path: str) -> "Instance":
        from hvrpcr.formats import read_instance

        given = {name: value for name, value in vars(self).items() if value is not None}
        for name, parse in (("min_load", rate), ("max_load", rate), ("max_stops", stop_limit)):
            if name in given:
                given[name] = parse(f"--{name.replace('_', '-')}", given[name])
        return read_instance(path, **given)

    def plan(self, path: Path, instance: "Instance") -> "Plan":
        from hvrpcr.formats import read_plan

        return read_plan(path, instance, encoding=self.encoding, decimal=self.decimal)


def rate(flag: str, text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise InputError(f"{flag} takes a share such as 0.8 or 80%, not {shown(text)}") from None


def stop_limit(flag: str, text: str) -> float:
    try:
        return math.inf if text.lower() == "none" else int(text)
    except ValueError:
        raise InputError(f"{flag} takes a whole number or 'none', not {shown(text)}") from None


def time_left(time_limit: float | None) -> float | None:
    """The limit is for the whole command, so starting up and reading count. A bad limit passes unchanged."""
    if time_limit is None or not time_limit > 0:
        return time_limit
    return max(time_limit - (time.perf_counter() - STARTED), min(time_limit, 0.2))


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, allow_nan=False))


def command(function: Callable[..., int]) -> Callable[..., None]:
    """Spread a `reading` parameter into options, and turn the outcome into an exit status."""
    signature = inspect.signature(function)
    parameters = [parameter for parameter in signature.parameters.values() if parameter.name != "reading"]
    shared = fields(Reading) if "reading" in signature.parameters else ()
    parameters += [
        inspect.Parameter(field.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=field.type)
        for field in shared
    ]

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        if shared:
            arguments["reading"] = Reading(**{field.name: arguments.pop(field.name) for field in shared})
        try:
            status = function(**arguments)
        except InputError as error:
            from hvrpcr.report.terminal import notify

            notify(f"Error: {error}")
            status = 2
        raise typer.Exit(status)

    run.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
