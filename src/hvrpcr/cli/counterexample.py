"""The command `counterexample`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import AsJson, MaxLoad, MaxStops, MinLoad, Seed, option, rate, stop_limit
from hvrpcr.cli.outputs import File, deliver, print_json
from hvrpcr.cli.wrapper import command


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
    min_stops: Annotated[int | None, option("N", "Least customers on a route.")] = None,
    max_distance: Annotated[float | None, option("LENGTH", "Longest route.")] = None,
    max_duration: Annotated[
        float | None, option("TIME", "Longest time from leaving to a route's end.")
    ] = None,
    service_time: Annotated[float | None, option("TIME", "Time spent at each customer.")] = None,
    speed: Annotated[float | None, option("SPEED", "Distance per unit of time.")] = None,
    open_routes: Annotated[
        bool, typer.Option("--open-routes", help="Routes end at their last customer.")
    ] = False,
    rules: Annotated[
        str,
        option(
            "LIST",
            "Further rules to draw: all, or some of min-stops, min-vehicles, distance, duration, service, "
            "windows, shifts, loads, allowed, open, depots and roads.",
        ),
    ] = "",
    start: Annotated[
        str | None,
        option("INSTANCE", "Shrink this instance, of at most 30 customers, and draw none.", "--from"),
    ] = None,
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
    from hvrpcr.experiments.drawn_rules import RULES
    from hvrpcr.formats.files import made_folder
    from hvrpcr.formats.instances.reader import read_instance
    from hvrpcr.formats.json_format import instance_to_data
    from hvrpcr.formats.writing import write_instance, write_result
    from hvrpcr.report.terminal import batch_progress, result_lines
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
        min_stops=min_stops,
        max_distance=max_distance,
        max_duration=max_duration,
        service_time=service_time,
        speed=speed,
        open_routes=open_routes,
        rules=tuple(RULES) if rules == "all" else rules.replace(",", " ").split(),
        start=None if start is None else read_instance(start),
    )
    with batch_progress() as watcher:
        case, tried, broken = hunt.run(watcher)

    def show() -> None:
        results = case[1:] if case else ()
        if as_json:
            instance = case and instance_to_data(case.instance)
            print_json(
                {
                    "tried": tried,
                    "broken": broken,
                    "instance": instance,
                    "results": [each.to_dict() for each in results],
                }
            )
            return
        print(f"Of {counted(tried, 'instance')} with a plan, {method} gave no feasible one on {broken}.")
        print(
            f"Shrunk to {limits_in_words(case.instance)}"
            if case
            else "No counterexample was found, which proves nothing."
        )
        for result in results:
            print("", *result_lines(result), sep="\n")

    def save(folder: Path) -> list[str]:
        assert case is not None
        write_instance(case.instance, made_folder(folder) / "instance.json")
        write_result(case.instance, case.heuristic, folder / "heuristic.json")
        write_result(case.instance, case.optimum, folder / "optimum.json")
        return [f"Saved instance.json, heuristic.json and optimum.json in {folder}."]

    deliver([File(output if case else None, save)], show)
    return 0
