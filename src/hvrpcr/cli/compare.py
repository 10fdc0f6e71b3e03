"""The command compare."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hvrpcr.cli.batch_options import Batching
from hvrpcr.cli.options import (
    AsJson,
    Format,
    Iterations,
    Seed,
    Threads,
    command,
    option,
    rate,
)
from hvrpcr.cli.picture_options import Pictures
from hvrpcr.cli.reading_options import Reading
from hvrpcr.problem.errors import InputError

if TYPE_CHECKING:
    from hvrpcr.validation.comparison import Comparison

_MOST_FAILURES_SHOWN = 10


@command
def compare(
    instances: Annotated[
        list[str],
        typer.Argument(metavar="INSTANCE...", help="Files, folders, patterns, example or example-small."),
    ],
    reading: Reading,
    batching: Batching,
    pictures: Pictures,
    methods: Annotated[
        str | None,
        option(
            "A,B",
            "Ours by name, FILE.py:FUNCTION, MODULE:FUNCTION or a folder of plans (default: ours that suit the size).",
        ),
    ] = None,
    program: Annotated[
        list[str] | None,
        option(
            "COMMAND",
            "An outside program, with {instance} or {vrplib}, and {plan}, {time_limit}, {seed}. Repeatable.",
        ),
    ] = None,
    plan: Annotated[
        list[Path] | None, option("FILE", "A finished plan, or a folder of them. Repeatable.")
    ] = None,
    time_limit: Annotated[
        float | None,
        option("SECONDS", "Wall time for each run (default: the method's own; 60 for a plug-in)."),
    ] = None,
    seed: Seed = 0,
    seeds: Annotated[
        str, option("N", "Run each random method with N seeds, from --seed on; or list them: 1,2,3.")
    ] = "1",
    threads: Threads = 1,
    iterations: Iterations = None,
    best_known: Annotated[Path | None, option("FILE", "A table with the columns instance and cost.")] = None,
    bound_time: Annotated[
        float | None,
        option(
            "SECONDS",
            "Time for exact to bound each instance (default: the time limit, at least 5, if nothing else gives a gap).",
        ),
    ] = None,
    fail_above: Annotated[
        str | None, option("GAP", "Exit with 1 if a run has no feasible plan or a larger gap: 2% or 0.02.")
    ] = None,
    output: Annotated[
        Path | None,
        option("FILE", "Also write the results: .json, .csv, .md, .tex or .txt.", "--output", "-o"),
    ] = None,
    style: Format = "table",
    as_json: AsJson = False,
) -> int:
    """Run methods on instances, and show each one's gap."""
    from hvrpcr.batch.benchmark import Benchmark
    from hvrpcr.batch.instance_files import find_instances
    from hvrpcr.batch.jobs import MethodLike
    from hvrpcr.batch.plugins import Program
    from hvrpcr.formats.best_known import read_best_known
    from hvrpcr.formats.files import write_whole
    from hvrpcr.problem.settings import Settings
    from hvrpcr.report.rendering import style_for, style_named
    from hvrpcr.report.terminal import batch_progress, notify

    style, output_style = style_named("json" if as_json else style), output and style_for(output)
    most_gap = None if fail_above is None else _gap(fail_above)
    pictures.vet()
    known = read_best_known(best_known, reading.encoding, reading.decimal) if best_known else {}
    others = [path for path in (best_known, reading.fleet, reading.distances, output, *(plan or ())) if path]
    entries, skipped = find_instances(instances, reading.instance, others)
    for reason in skipped:
        notify(f"Skipped {reason}")
    names: list[MethodLike] | None = None
    if methods is not None or program:
        names = [name.strip() for name in (methods or "").split(",") if name.strip()]
        names += map(Program.named, program or ())
    options = {"encoding": reading.encoding, "decimal": reading.decimal}
    benchmark = Benchmark(
        names,
        plan or (),
        Settings(time_limit, seed, threads, iterations),
        _seeds(seeds, seed),
        known,
        bound_time,
        options,
    )
    with batch_progress() as watcher:
        comparison = benchmark.run(entries, batching.batch(watcher), skipped)
    if output and output_style:
        write_whole(output, _rendered(comparison, output_style))
    print(_rendered(comparison, style), end="")
    for note in (*comparison.notes, *["Interrupted. The same command resumes."] * comparison.interrupted):
        notify(note)
    pictures.of_comparison(comparison)
    return int(comparison.interrupted or (most_gap is not None and _fails(comparison, most_gap)))


def _rendered(comparison: "Comparison", style: str) -> str:
    from hvrpcr.report.batch.tables import comparison_tables, run_records
    from hvrpcr.report.rendering import rendered

    return rendered(
        style, lambda: comparison_tables(comparison), lambda: run_records(comparison), comparison.to_dict
    )


def _fails(comparison: "Comparison", most_gap: float) -> bool:
    from hvrpcr.report.batch.tables import gate_failures
    from hvrpcr.report.terminal import notify

    failures = gate_failures(comparison, most_gap)
    for failure in failures[:_MOST_FAILURES_SHOWN]:
        notify(f"Failed: {failure}.")
    if len(failures) > _MOST_FAILURES_SHOWN:
        notify(f"... and {len(failures) - _MOST_FAILURES_SHOWN} more.")
    return bool(failures)


def _gap(text: str) -> float:
    gap = rate("--fail-above", text)
    if not gap >= 0 or (gap >= 1 and not text.endswith("%")):
        raise InputError(
            f"--fail-above is {text}; write a percentage such as 2%, or a share below 1 such as 0.02"
        )
    return gap


def _seeds(text: str, first: int) -> list[int]:
    from hvrpcr.cli.options import whole_numbers

    numbers = whole_numbers("--seeds", text)
    return (
        whole_numbers("--seeds", f"{first}-{first + numbers[0] - 1}")
        if text.strip().isdigit() and numbers[0]
        else numbers
    )
