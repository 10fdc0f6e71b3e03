"""Options that several commands share, and the wrapper that every command runs in."""

import functools
import inspect
import json
import math
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Annotated, Any

import typer

from hvrpcr.cli import STARTED
from hvrpcr.problem.errors import InputError, shown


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
MinLoad = Annotated[str | None, option("L", "Least load, as a share of capacity: 0.8 or 80%.")]
MaxLoad = Annotated[str | None, option("H", "Greatest load, as a share of capacity.")]
MaxStops = Annotated[str | None, option("S", "Most customers on a route, or 'none'.")]
Format = Annotated[str, option("STYLE", "table (the default), json, csv, markdown or latex.", "--format")]
Plain = Annotated[bool, typer.Option("--plain", help="The MILP with only the paper's rows and the mends.")]


@dataclass(frozen=True)
class OptionGroup:
    """A command that takes a subclass as a parameter gets an option for each of its fields."""


def whole_numbers(flag: str, text: str) -> list[int]:
    """From a list such as 2,5,8-10."""
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,15})(?:-([0-9]{1,15}))?\s*", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(span) <= 10_000:
            raise InputError(f"{flag} takes whole numbers such as 2,5,8-10, not {shown(text)}")
        numbers += span
    return list(dict.fromkeys(numbers))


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
    """Spread each parameter that is a group of options, and turn the outcome into an exit status."""
    signature = inspect.signature(function)
    groups = {
        name: p.annotation
        for name, p in signature.parameters.items()
        if inspect.isclass(p.annotation) and issubclass(p.annotation, OptionGroup)
    }
    parameters = [parameter for parameter in signature.parameters.values() if parameter.name not in groups]
    parameters += [
        inspect.Parameter(
            field.name, inspect.Parameter.KEYWORD_ONLY, default=field.default, annotation=field.type
        )
        for group in reversed(groups.values())
        for field in fields(group)
    ]

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        for name, group in groups.items():
            arguments[name] = group(**{field.name: arguments.pop(field.name) for field in fields(group)})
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
