"""Options that several commands share, and the wrapper that every command runs in."""

import functools
import inspect
import json
import math
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hvrpcr.cli import STARTED
from hvrpcr.problem.errors import InputError, shown

if TYPE_CHECKING:
    from hvrpcr.batch.running import Batch, Watcher
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.plan import Plan
    from hvrpcr.problem.result import Result
    from hvrpcr.validation.comparison import Comparison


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
class Reading:
    """How to read an instance."""

    min_load: MinLoad = None
    max_load: MaxLoad = None
    max_stops: MaxStops = None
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


@dataclass(frozen=True)
class Batching:
    """Where a batch runs, and where it is kept."""

    jobs: Annotated[
        int | None, option("N", "Runs at a time (default 1; for study, one per core).", "--jobs", "-j")
    ] = None
    scheduler: Annotated[str | None, option("ADDRESS", "Run on this Dask scheduler's workers.")] = None
    store: Annotated[Path | None, option("FILE", "Keep every run in this SQLite file, and reuse it.")] = None
    no_store: Annotated[bool, typer.Option("--no-store", help="Keep nothing, and reuse nothing.")] = False

    def batch(self, watcher: "Watcher", usual_jobs: int = 1) -> "Batch":
        from hvrpcr.batch.running import Batch

        if self.store and self.no_store:
            raise InputError("give --store or --no-store, not both")
        jobs = usual_jobs if self.jobs is None else self.jobs
        return Batch(jobs, self.scheduler, self.store or not self.no_store, watcher)


@dataclass(frozen=True)
class Pictures:
    """The files that show a result."""

    plot: Annotated[Path | None, option("FILE", "Draw the routes: .png, .svg or .pdf.")] = None
    report: Annotated[Path | None, option("FILE", "Write a self-contained .html page.")] = None

    def vet(self) -> None:
        """Refuse a bad destination before any work is spent."""
        from hvrpcr.formats.writing import suffix_among

        if self.plot:
            suffix_among(self.plot, (".png", ".svg", ".pdf"), "a plot")
        if self.report:
            suffix_among(self.report, (".html", ".htm"), "a report")

    def of_result(self, instance: "Instance", result: "Result") -> None:
        self._write(
            lambda page: page.result_page(instance, result),
            lambda figures: figures.result_figure(instance, result),
        )

    def of_comparison(self, comparison: "Comparison") -> None:
        self._write(
            lambda page: page.comparison_page(comparison),
            lambda figures: figures.comparison_figure(comparison),
        )

    def _write(self, make_page: Callable[[Any], str], make_figure: Callable[[Any], Any]) -> None:
        if self.report:
            from hvrpcr.formats.files import write_whole
            from hvrpcr.report import page

            write_whole(self.report, make_page(page))
        if self.plot:
            from hvrpcr.report import figures, terminal

            for note in figures.save_figure(make_figure(figures), self.plot):
                terminal.notify(note)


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
        if p.annotation in (Pictures, Batching, Reading)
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
