"""The commands that end in one plan: solve and check."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hvrpcr.cli.options import (
    AsJson,
    InstancePath,
    Iterations,
    Pictures,
    Plain,
    Reading,
    Seed,
    Threads,
    command,
    option,
    print_json,
    time_left,
)

if TYPE_CHECKING:
    from hvrpcr.problem.result import Result


@command
def solve(
    instance: InstancePath,
    reading: Reading,
    pictures: Pictures,
    method: Annotated[
        str, option("NAME", "auto (the default), sweep, split, search, milp or exact.")
    ] = "auto",
    time_limit: Annotated[
        float | None, option("SECONDS", "Wall time (default: auto 30, search 10, the others 60).")
    ] = None,
    seed: Seed = 0,
    threads: Threads = 1,
    iterations: Iterations = None,
    start: Annotated[Path | None, option("PLAN", "A plan to start from.")] = None,
    plain: Plain = False,
    fill: Annotated[
        float | None, option("SHARE", "The sweep closes a route at this load (default L, or H if L is 0).")
    ] = None,
    no_three_opt: Annotated[
        bool, typer.Option("--no-three-opt", help="The sweep's plan before 3-opt.")
    ] = False,
    output: Annotated[
        Path | None, option("FILE", "Write the plan: .json, .sol, .csv, .tsv or .xlsx.", "--output", "-o")
    ] = None,
    as_json: AsJson = False,
) -> int:
    """Find a plan, and say how good it is."""
    from hvrpcr import api
    from hvrpcr.formats.writing import PLAN_SUFFIXES, suffix_among, write_result
    from hvrpcr.report.terminal import notify, status_line

    if output:
        suffix_among(output, PLAN_SUFFIXES, "a plan")
    pictures.vet()
    problem = reading.instance(instance)
    with status_line() as progress:
        result = api.solve(
            problem,
            method,
            time_limit=time_left(time_limit),
            seed=seed,
            threads=threads,
            iterations=iterations,
            start=start and reading.plan(start, problem),
            plain=plain,
            fill=fill,
            three_opt=not no_three_opt,
            progress=progress,
        )
    _show(result, as_json)
    if output:
        for note in write_result(problem, result, output):
            notify(note)
    pictures.of_result(problem, result)
    return 0 if result.feasible else 1


@command
def check(
    instance: InstancePath,
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="JSON, .sol, a table, VROOM's output or typed routes.")
    ],
    reading: Reading,
    pictures: Pictures,
    gap: Annotated[bool, typer.Option("--gap", help="Also prove a lower bound, or the optimum.")] = False,
    time_limit: Annotated[float | None, option("SECONDS", "Wall time for --gap (default 60).")] = None,
    rows: Annotated[
        bool, typer.Option("--rows", help="Also list the MILP's rows that the plan breaks.")
    ] = False,
    as_json: AsJson = False,
) -> int:
    """List every rule that a plan breaks, and recompute its cost."""
    from hvrpcr import api
    from hvrpcr.report.terminal import status_line

    pictures.vet()
    problem = reading.instance(instance)
    given = reading.plan(plan, problem)
    with status_line() as progress:
        result = api.check(problem, given, gap=gap, time_limit=time_left(time_limit), progress=progress)
    failed = None
    if rows:
        from hvrpcr.models.milp.substitution import failing_rows

        failed = dict(failing_rows(problem, result.plan))
    _show(result, as_json, failed)
    pictures.of_result(problem, result)
    return 0 if result.feasible else 1


def _show(result: "Result", as_json: bool, failed_rows: dict[str, str] | None = None) -> None:
    from hvrpcr.report.terminal import result_lines

    if as_json:
        print_json(result.to_dict() | ({} if failed_rows is None else {"failed_rows": failed_rows}))
        return
    print("\n".join(result_lines(result, colour=sys.stdout.isatty() and not os.environ.get("NO_COLOR"))))
    if failed_rows is not None:
        print(
            "\nRows of the MILP that fail:" if failed_rows else "\nThe plan satisfies every row of the MILP."
        )
        for name, reason in failed_rows.items():
            print(f"  {name}: {reason}")
