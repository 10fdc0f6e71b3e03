"""The command `check`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import AsJson, InstancePath, option
from hvrpcr.cli.outputs import File, deliver
from hvrpcr.cli.picture_options import Pictures
from hvrpcr.cli.reading_options import ReadingFlags
from hvrpcr.cli.results import (
    CertificateOutput,
    HeldCertificate,
    PlanOutput,
    plan_file,
    show_result,
    vet_plan_file,
)
from hvrpcr.cli.wrapper import command, time_left
from hvrpcr.problem.errors import InputError


@command
def check(
    instance: InstancePath,
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="JSON, .sol, a table, VROOM's output or typed routes.")
    ],
    reading: ReadingFlags,
    pictures: Pictures,
    gap: Annotated[
        bool,
        typer.Option(
            "--gap", help="Also prove a lower bound or the optimum, and say what a better plan saves."
        ),
    ] = False,
    time_limit: Annotated[float | None, option("SECONDS", "Wall time for --gap (default 60).")] = None,
    threads: Annotated[int, option("N", "Threads for --gap (default 1).")] = 1,
    rows: Annotated[
        bool, typer.Option("--rows", help="Also list the MILP's rows that the plan breaks.")
    ] = False,
    output: PlanOutput = None,
    better: Annotated[Path | None, option("FILE", "With --gap, write the better plan, as -o would.")] = None,
    certificate: CertificateOutput = None,
    as_json: AsJson = False,
) -> int:
    """List every rule that a plan breaks, and recompute its cost."""
    from hvrpcr.api import plans
    from hvrpcr.report.terminal import status_line

    if better and not gap:
        raise InputError("--better writes the plan that --gap finds; give --gap too")
    if certificate and not gap:
        raise InputError("--certificate carries the bound that --gap proves; give --gap too")
    pictures.vet()
    held = HeldCertificate(certificate)
    problem = reading.instance(instance)
    for path in (output, better):
        vet_plan_file(path, problem)
    given = reading.plan(plan, problem)
    with status_line() as progress:
        result = plans.check(
            problem,
            given,
            gap=gap,
            time_limit=time_left(time_limit),
            threads=threads,
            certificate=held.receive,
            progress=progress,
        )

    def show() -> None:
        failed = None
        try:
            if rows:
                from hvrpcr.models.milp.substitution import failing_rows

                failed = dict(failing_rows(problem, result.plan))
        finally:  # the verdict stands even if the rows cannot be listed
            show_result(problem, result, as_json, failed)

    improved = (
        plan_file(better, problem, result.better)
        if result.better
        else File(better, lambda path: [f"No better plan was found, so {path} was not written."])
    )
    deliver(
        [plan_file(output, problem, result), improved, held.file, *pictures.of_result(problem, result)], show
    )
    return 0 if result.feasible else 1
