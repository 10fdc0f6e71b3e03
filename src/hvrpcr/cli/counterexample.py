"""The command `counterexample`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import (
    AsJson,
    MaxLoad,
    MaxStops,
    MinLoad,
    Seed,
    command,
    option,
    print_json,
    rate,
    stop_limit,
)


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
    from hvrpcr.batch.solvers import solver_for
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
