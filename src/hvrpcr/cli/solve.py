"""The command `solve`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import AsJson, InstancePath, Iterations, Plain, Seed, option
from hvrpcr.cli.outputs import deliver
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


@command
def solve(
    instance: InstancePath,
    reading: ReadingFlags,
    pictures: Pictures,
    method: Annotated[
        str, option("NAME", "auto (the default), sweep, split, search, milp or exact.")
    ] = "auto",
    time_limit: Annotated[
        float | None, option("SECONDS", "Wall time (default: auto 30, search 10, the others 60).")
    ] = None,
    seed: Seed = 0,
    threads: Annotated[
        int | None, option("N", "Threads to use (default: every core, or 1 with --iterations).")
    ] = None,
    iterations: Iterations = None,
    start: Annotated[
        Path | None, option("PLAN", "A plan to start from. Says what is saved, and which routes differ.")
    ] = None,
    plain: Plain = False,
    no_fixing: Annotated[
        bool, typer.Option("--no-fixing", help="The MILP without reduced-cost fixing, to check exact by.")
    ] = False,
    fill: Annotated[
        float | None, option("SHARE", "The sweep closes a route at this load (default L, or H if L is 0).")
    ] = None,
    no_three_opt: Annotated[
        bool, typer.Option("--no-three-opt", help="The sweep's plan before 3-opt.")
    ] = False,
    output: PlanOutput = None,
    certificate: CertificateOutput = None,
    as_json: AsJson = False,
) -> int:
    """Find a plan, and say how good it is."""
    from hvrpcr.api import plans
    from hvrpcr.report.terminal import status_line

    pictures.vet()
    held = HeldCertificate(certificate)
    problem = reading.instance(instance)
    vet_plan_file(output, problem)
    with status_line() as progress:
        result = plans.solve(
            problem,
            method,
            time_limit=time_left(time_limit),
            seed=seed,
            threads=_usual_threads(iterations) if threads is None else threads,
            iterations=iterations,
            start=start and reading.plan(start, problem),
            plain=plain,
            fixing=not no_fixing,
            fill=fill,
            three_opt=not no_three_opt,
            certificate=held.receive,
            progress=progress,
        )
    files = [plan_file(output, problem, result), held.file, *pictures.of_result(problem, result)]
    deliver(files, lambda: show_result(problem, result, as_json))
    return 0 if result.feasible else 1


def _usual_threads(iterations: int | None) -> int:
    """A run that counts its iterations must repeat on any machine."""
    from hvrpcr.problem.cores import usable_cores
    from hvrpcr.problem.settings import MOST_THREADS

    return 1 if iterations is not None else min(usable_cores(), MOST_THREADS)
