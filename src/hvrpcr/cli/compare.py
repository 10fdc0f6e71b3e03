"""The command compare."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hvrpcr.cli.batch_options import Batching
from hvrpcr.cli.command_line import command_line, given
from hvrpcr.cli.options import AsJson, Format, Iterations, Seed, Threads, option
from hvrpcr.cli.outputs import File, deliver
from hvrpcr.cli.paper_options import Paper, gap
from hvrpcr.cli.picture_options import Pictures
from hvrpcr.cli.reading_options import ReadingFlags
from hvrpcr.cli.wrapper import command
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.reading_options import for_plans

if TYPE_CHECKING:
    from hvrpcr.batch.solvers import MethodLike
    from hvrpcr.validation.comparison import Comparison

_MOST_FAILURES_SHOWN = 10
_INCOMPLETE = "The stored batch is not complete. The command in its record resumes it."
# The others say what to run, or need the instances.
_OPTIONS_WITH_A_STORE = {
    *("--from-store", "--batch", "--best-known", "--encoding", "--decimal", "--fail-above"),
    *("--output", "--format", "--json", "--report"),
    *(f"--{name.replace('_', '-')}" for name in vars(Paper())),
}


@command
def compare(
    context: typer.Context,
    reading: ReadingFlags,
    batching: Batching,
    pictures: Pictures,
    paper_options: Paper,
    instances: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="INSTANCE...",
            help="Files, folders, patterns, example or example-small.",
            show_default=False,
        ),
    ] = None,
    methods: Annotated[
        str | None,
        option(
            "A,B",
            "Ours by name, FILE.py:FUNCTION, MODULE:FUNCTION or a folder of plans (default: ours that "
            "suit the size). With a name and parameters: 'mine=my.py:solve(rounds=5)'.",
        ),
    ] = None,
    program: Annotated[
        list[str] | None,
        option(
            "COMMAND",
            "A program, with {instance} or {vrplib}, and {plan}, {time_limit}, {seed}, {improved}. Repeatable.",
        ),
    ] = None,
    plan: Annotated[
        list[Path] | None, option("FILE", "A finished plan, or a folder of them. Repeatable.")
    ] = None,
    time_limit: Annotated[
        float | None,
        option("SECONDS", "Wall time for each run (default: the method's own; 60 for a plug-in)."),
    ] = None,
    time_per_customer: Annotated[
        float | None,
        option("SECONDS", "A time limit that grows with the instance; --time-limit is added to it."),
    ] = None,
    seed: Seed = 0,
    seeds: Annotated[
        str, option("N", "Run each random method with N seeds, from --seed on; or list them: 1,2,3.")
    ] = "1",
    threads: Threads = 1,
    iterations: Iterations = None,
    best_known: Annotated[
        Path | None,
        option("FILE", "A table with the columns instance and cost (default: a folder's best-known.csv)."),
    ] = None,
    bound_time: Annotated[
        float | None,
        option(
            "SECONDS",
            "Time for exact to bound each instance (default: the time limit, at least 5, if nothing else gives a gap).",
        ),
    ] = None,
    certificates: Annotated[
        Path | None, option("FOLDER", "Keep a certificate for each instance's bound there, and verify it.")
    ] = None,
    fail_above: Annotated[
        str | None, option("GAP", "Exit with 1 if a run has no feasible plan or a larger gap: 2% or 0.02.")
    ] = None,
    from_store: Annotated[
        Path | None, option("FILE", "Show the last batch in this store, without running anything.")
    ] = None,
    batch: Annotated[int | None, option("N", "With --from-store: show this batch instead.")] = None,
    output: Annotated[
        Path | None,
        option("FILE", "Also write the results: .json, .csv, .md, .tex or .txt.", "--output", "-o"),
    ] = None,
    style: Format = "table",
    as_json: AsJson = False,
) -> int:
    """Run methods on instances, and show each one's gap."""
    from hvrpcr.batch.benchmark import Benchmark
    from hvrpcr.batch.best_known import BestKnown
    from hvrpcr.batch.instance_files import find_instances
    from hvrpcr.batch.stored_comparison import stored_comparison
    from hvrpcr.problem.settings import Settings
    from hvrpcr.report.rendering import style_for, style_named
    from hvrpcr.report.terminal import batch_progress, notify

    _refuse_mixed_sources(context)
    style = style_named("json" if as_json else style)
    if output:
        style_for(output)
    most_gap = None if fail_above is None else gap("--fail-above", fail_above)
    pictures.vet()
    paper_options.vet()
    spelling = reading.given.get("encoding"), reading.given.get("decimal")
    known = BestKnown.read(best_known, *spelling) if best_known else BestKnown()
    if from_store:
        comparison = stored_comparison(from_store, batch, known)
    else:
        beside, tables = BestKnown.found_in(instances or (), *spelling)
        others = [path for path in (best_known, *tables, *reading.files, output, *(plan or ())) if path]
        entries, skipped = find_instances(instances or (), reading.instance, others)
        for reason in skipped:
            notify(f"Skipped {reason}")
        benchmark = Benchmark(
            _methods(methods, program),
            plan or (),
            Settings(time_limit, seed, threads, iterations),
            _seeds(seeds, seed),
            known if best_known else beside,
            bound_time,
            time_per_customer,
            for_plans(reading.given),
            command_line(context),
            certificates,
        )
        with batch_progress() as watcher:
            comparison = benchmark.run(entries, batching.batch(watcher), skipped)
    comparison = paper_options.applied_to(comparison)
    _deliver(comparison, style, output, paper_options, pictures)
    if comparison.interrupted:
        notify(_INCOMPLETE if from_store else "Interrupted. The same command resumes.")
    return int(comparison.interrupted or (most_gap is not None and _fails(comparison, most_gap)))


def _refuse_mixed_sources(context: typer.Context) -> None:
    options = given(context)
    if "--from-store" in options:
        for name in options.keys() - _OPTIONS_WITH_A_STORE:
            shown = name if name.startswith("-") else "INSTANCE"
            raise InputError(f"--from-store shows a stored batch as it was run, and takes no {shown}")
    elif "--batch" in options:
        raise InputError("--batch needs --from-store")
    elif "instances" not in options:
        raise InputError("give at least one INSTANCE, or --from-store FILE to show a stored batch")


def _methods(methods: str | None, programs: list[str] | None) -> "list[MethodLike] | None":
    from hvrpcr.batch.method_syntax import split_methods
    from hvrpcr.batch.solvers import program_for

    if methods is None and not programs:
        return None
    return [*split_methods(methods or ""), *map(program_for, programs or ())]


def _deliver(
    comparison: "Comparison", style: str, output: Path | None, paper: Paper, pictures: Pictures
) -> None:
    from hvrpcr.formats.files import write_whole
    from hvrpcr.report.batch.output import comparison_text
    from hvrpcr.report.rendering import style_for
    from hvrpcr.report.terminal import notify

    def write(path: Path) -> None:
        write_whole(path, comparison_text(comparison, style_for(path), paper.table_names()))

    def show() -> None:
        bold = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        print(comparison_text(comparison, style, paper.table_names(), bold=bold), end="", flush=True)
        for note in comparison.notes:
            notify(note)
        if not (paper.save_best or paper.paper) and comparison.new_best():
            notify("--save-best FOLDER saves the plans with new best costs.")

    deliver([File(output, write), *paper.files(comparison), *pictures.comparison_files(comparison)], show)


def _fails(comparison: "Comparison", most_gap: float) -> bool:
    from hvrpcr.report.batch.gate import gate_failures
    from hvrpcr.report.terminal import notify

    failures = gate_failures(comparison, most_gap)
    for failure in failures[:_MOST_FAILURES_SHOWN]:
        notify(f"Failed: {failure}.")
    if len(failures) > _MOST_FAILURES_SHOWN:
        notify(f"... and {len(failures) - _MOST_FAILURES_SHOWN} more.")
    return bool(failures)


def _seeds(text: str, first: int) -> list[int]:
    from hvrpcr.cli.options import whole_numbers

    numbers = whole_numbers("--seeds", text)
    return (
        whole_numbers("--seeds", f"{first}-{first + numbers[0] - 1}")
        if text.strip().isdigit() and numbers[0]
        else numbers
    )
