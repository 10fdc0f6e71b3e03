"""The command `check`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import (
    AsJson,
    InstancePath,
    command,
    option,
    time_left,
)
from hvrpcr.cli.picture_options import Pictures
from hvrpcr.cli.reading_options import Reading
from hvrpcr.cli.results import show_result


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
    from hvrpcr.api import plans
    from hvrpcr.report.terminal import status_line

    pictures.vet()
    problem = reading.instance(instance)
    given = reading.plan(plan, problem)
    with status_line() as progress:
        result = plans.check(problem, given, gap=gap, time_limit=time_left(time_limit), progress=progress)
    failed = None
    if rows:
        from hvrpcr.models.milp.substitution import failing_rows

        failed = dict(failing_rows(problem, result.plan))
    show_result(problem, result, as_json, failed)
    pictures.of_result(problem, result)
    return 0 if result.feasible else 1
