"""The commands generate, study and counterexample."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hvrpcr.cli.options import (
    AsJson,
    Batching,
    Format,
    MaxLoad,
    MaxStops,
    MinLoad,
    Reading,
    Seed,
    command,
    option,
    print_json,
    rate,
    stop_limit,
    whole_numbers,
)
from hvrpcr.problem.errors import InputError

if TYPE_CHECKING:
    from hvrpcr.experiments.study_tables import Digest


@command
def generate(
    case: Annotated[
        int,
        option("N", "1, 2: within 50 km; 3, 4: 50 to 100 km. 1, 3: light demands; 2, 4: heavy (default 1)."),
    ] = 1,
    customers: Annotated[int, option("N", "How many customers (default 50).", "--customers", "-n")] = 50,
    seed: Seed = 0,
    count: Annotated[
        int, option("N", "Draw N instances, from --seed on, into the folder given by --output.")
    ] = 1,
    min_load: MinLoad = None,
    max_load: MaxLoad = None,
    max_stops: MaxStops = None,
    output: Annotated[
        Path | None,
        option(
            "FILE",
            "A file in any instance format, or a folder (default: JSON on standard output).",
            "--output",
            "-o",
        ),
    ] = None,
) -> int:
    """Draw random instances of the paper's four cases."""
    from hvrpcr.formats.files import made_folder
    from hvrpcr.formats.json_format import dump_json, instance_to_data
    from hvrpcr.formats.writing import write_instance
    from hvrpcr.problem import generator
    from hvrpcr.problem.fields import whole_number
    from hvrpcr.report.terminal import notify

    if whole_number("count", count, least=1) > 1 and (
        output is None or (output.suffix and not output.is_dir())
    ):
        raise InputError("--count needs a folder to write to, as in: --count 30 -o instances")
    stops = stop_limit("--max-stops", max_stops or "none")
    for own_seed in range(seed, seed + count):
        instance = generator.generate(
            case,
            customers,
            seed=own_seed,
            min_load=rate("--min-load", min_load or "0"),
            max_load=rate("--max-load", max_load or "1"),
            max_stops=None if stops == math.inf else int(stops),
        )
        if output is None:
            print(dump_json(instance_to_data(instance)), end="")
            continue
        path = (
            output if output.suffix and not output.is_dir() else made_folder(output) / f"{instance.name}.json"
        )
        for note in write_instance(instance, path):
            notify(note)
    return 0


@command
def study(
    reading: Reading,
    batching: Batching,
    instance: Annotated[
        str | None, typer.Argument(metavar="[INSTANCE]", help="Run the grid on this instance, as a what-if.")
    ] = None,
    method: Annotated[
        str | None, option("NAME", "Any method or plug-in (default: sweep; search for an INSTANCE).")
    ] = None,
    time_limit: Annotated[float, option("SECONDS", "Wall time for each run (default 1).")] = 1,
    cases: Annotated[str, option("LIST", "The paper's cases (default 1-4).")] = "1-4",
    customers: Annotated[int, option("N", "Customers in each drawn instance (default 50).")] = 50,
    instances: Annotated[int, option("N", "Instances drawn for each case (default 30).")] = 30,
    stops: Annotated[str | None, option("LIST", "Values of S (default 2-10).")] = None,
    min_loads: Annotated[
        str | None, option("LIST", "Values of L (default 0.8,0.85,0.9,0.95,1; times H).")
    ] = None,
    sample: Annotated[
        int, option("N", "Points in each case that auto also solves, on every fleet (default 4).")
    ] = 4,
    sample_time: Annotated[float, option("SECONDS", "Wall time for each of those runs (default 2).")] = 2,
    seed: Seed = 0,
    output: Annotated[
        Path | None, option("FOLDER", "Write the tables, the runs and Figures 2 to 4 here.", "--output", "-o")
    ] = None,
    style: Format = "table",
    as_json: AsJson = False,
) -> int:
    """Rerun the paper's simulation study, or run its grid on your instance."""
    from hvrpcr.batch.jobs import solver_for
    from hvrpcr.batch.local import usable_cores
    from hvrpcr.experiments.study import MIN_LOADS, Study
    from hvrpcr.experiments.study_tables import PAPER_CUSTOMERS, Digest
    from hvrpcr.formats.files import made_folder, write_whole
    from hvrpcr.problem import generator
    from hvrpcr.problem.settings import Settings
    from hvrpcr.report.rendering import style_named
    from hvrpcr.report.terminal import batch_progress, notify

    style = style_named("json" if as_json else style)
    if instance:
        drawn = {(own := reading.instance(instance)).name: [own]}
    elif reading != Reading(min_load=reading.min_load, max_stops=reading.max_stops):
        raise InputError(
            "the options for reading an instance need an INSTANCE; the paper's cases have their own fleet"
        )
    else:
        seeds = range(seed, seed + instances)
        drawn = {
            str(case): [generator.generate(case, customers, seed=s) for s in seeds]
            for case in whole_numbers("--cases", cases)
        }
    loads, top = min_loads or reading.min_load, own.max_load_rate if instance else 1
    grid = Study(
        drawn,
        solver_for(method or ("search" if instance else "sweep")),
        Settings(time_limit, seed),
        sorted(whole_numbers("--stops", stops or reading.max_stops or "2-10")),
        sorted(
            {rate("--min-loads", text) for text in loads.split(",")}
            if loads
            else (top * share for share in MIN_LOADS)
        ),
        sample,
        sample_time,
    )
    if output:
        made_folder(output)
    with batch_progress() as watcher:
        findings = grid.run(batching.batch(watcher, usual_jobs=usable_cores()))
    if findings.interrupted:
        notify("Interrupted. The same command resumes.")
        return 1
    for error in list(dict.fromkeys(result.error for result in findings.runs.values() if result.error))[:5]:
        notify(f"Some runs failed: {error}")
    digest = Digest(findings, like_paper=not instance and customers == PAPER_CUSTOMERS)
    print(_rendered(digest, style), end="")
    if output:
        from hvrpcr.experiments.study_figures import study_figures
        from hvrpcr.report.figures import save_figure

        write_whole(output / "tables.md", _rendered(digest, "markdown"))
        write_whole(output / "runs.csv", _rendered(digest, "csv"))
        for name, figure in study_figures(digest).items():
            for note in save_figure(figure, output / f"{name}.png"):
                notify(note)
    return 0


def _rendered(digest: "Digest", style: str) -> str:
    from hvrpcr.problem.result import RESULT_VERSION
    from hvrpcr.report.rendering import rendered

    def data() -> dict[str, object]:
        tables = [
            {name: getattr(table, name) for name in ("title", "header", "rows", "notes")}
            for table in digest.tables()
        ]
        return {"version": RESULT_VERSION, "tables": tables, "runs": digest.records()}

    return rendered(style, digest.tables, digest.records, data)


@command
def counterexample(
    method: Annotated[
        str, typer.Argument(metavar="METHOD", help="Ours by name, FILE.py:FUNCTION, or a command.")
    ],
    goal: Annotated[
        str, option("GOAL", "broken (a rule), gap (the largest), or any (the default: broken, else gap).")
    ] = "any",
    customers: Annotated[int, option("N", "Most customers in an instance (default 8).")] = 8,
    tries: Annotated[int, option("N", "Instances to try (default 200).")] = 200,
    time_limit: Annotated[float, option("SECONDS", "Wall time in all (default 60).")] = 60,
    seed: Seed = 0,
    min_load: MinLoad = None,
    max_load: MaxLoad = None,
    max_stops: MaxStops = None,
    output: Annotated[
        Path,
        option(
            "FOLDER", "Where to save the instance and both plans (default: counterexample).", "--output", "-o"
        ),
    ] = Path("counterexample"),
    as_json: AsJson = False,
) -> int:
    """Find a tiny instance on which a heuristic breaks a rule, or is far from optimal."""
    from hvrpcr.batch.jobs import solver_for
    from hvrpcr.experiments.counterexample import Hunt
    from hvrpcr.formats.files import made_folder
    from hvrpcr.formats.json_format import instance_to_data
    from hvrpcr.formats.writing import write_instance, write_result
    from hvrpcr.report.terminal import batch_progress, notify, result_lines
    from hvrpcr.report.text import counted, limits_in_words

    least = None if min_load is None else rate("--min-load", min_load)
    stops = None if max_stops is None else stop_limit("--max-stops", max_stops)
    hunt = Hunt(
        solver_for(method),
        goal,
        customers,
        tries,
        time_limit,
        seed,
        least,
        rate("--max-load", max_load or "1"),
        stops,
    )
    with batch_progress() as watcher:
        case, tried, broken = hunt.run(watcher)
    if as_json:
        results = [result.to_dict() for result in (case[1:] if case else ())]
        print_json(
            {
                "tried": tried,
                "broken": broken,
                "instance": case and instance_to_data(case.instance),
                "results": results,
            }
        )
    else:
        print(f"Of {counted(tried, 'instance')} with a plan, {method} gave no feasible one on {broken}.")
        print(
            f"Shrunk to {limits_in_words(case.instance)}"
            if case
            else "No counterexample was found, which proves nothing."
        )
        for result in case[1:] if case else ():
            print("", *result_lines(result), sep="\n")
    if case:
        write_instance(case.instance, made_folder(output) / "instance.json")
        write_result(case.instance, case.heuristic, output / "heuristic.json")
        write_result(case.instance, case.optimum, output / "optimum.json")
        notify(f"Saved instance.json, heuristic.json and optimum.json in {output}.")
    return 0
