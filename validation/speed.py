"""Time and memory of whole commands, start-up included. Those on the example are the median of three runs."""

import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from measuring import ROOT, Measured, Row, hvrpcr, main, shown

from hvrpcr import Instance, VehicleType, generate, write_instance

MOST_OVERHEAD_MS, MOST_TABLE_SECONDS = 50, 30


def timed(*arguments: object, repeats: int = 3, **environment: str) -> Measured:
    return sorted(hvrpcr(*arguments, **environment) for _ in range(repeats))[repeats // 2]


def row(job: str, run: Measured, outcome: object = "") -> Row:
    return shown(
        {"job": job, "seconds": round(run.seconds, 2), "megabytes": round(run.megabytes), "outcome": outcome}
    )


def solved(job: str, path: object, method: str, *more: object, repeats: int = 3) -> Row:
    run = timed("solve", path, "--method", method, "--json", *more, repeats=repeats)
    return row(job, run, f"{run.result['status']} {run.result['cost'] or 0:.2f}")


def saved(instance: Instance, options: Namespace) -> Path:
    path = options.scratch / f"{instance.name}-{len(instance.customers)}.json"
    write_instance(instance, path)
    return Path(path)


def commands(options: Namespace) -> list[Row]:
    plan = options.scratch / "plan.json"
    hvrpcr("solve", "example", "-o", plan)
    rows = [row("check, example", timed("check", "example", plan)), row("--help", timed("--help"))]
    one_route = generate(1, 300).replace(vehicle_types=[VehicleType("any", 1000)])
    rows.append(solved("sweep, one route of 300", saved(one_route, options), "sweep"))
    for size in (10_000, 100_000):
        # Written by other processes, as a child's peak memory is never reported below its parent's.
        path = options.scratch / f"large-{size}.json"
        hvrpcr("generate", "-n", size, "--max-stops", 10, "-o", path)
        rows.append(solved(f"sweep, {size}", path, "sweep", "-o", plan, repeats=1))
        for suffix in (".json", ".csv", ".vrp", ".xlsx"):
            hvrpcr("convert", path, "-o", path.with_suffix(suffix))
            rows.append(row(f"check, {size}, {suffix}", hvrpcr("check", path.with_suffix(suffix), plan)))
    return rows


def compiling(options: Namespace) -> list[Row]:
    every_kernel = "solve", options.scratch / "warm.json", "--method", "exact"
    first = "compare", "example", "--methods", "sweep,search,milp,exact", "--no-store"
    return [
        row(
            "every kernel, nothing cached",
            hvrpcr(*every_kernel, NUMBA_CACHE_DIR=str(options.scratch / "one")),
        ),
        row("every kernel, cached", hvrpcr(*every_kernel)),
        row("first command, nothing cached", hvrpcr(*first, NUMBA_CACHE_DIR=str(options.scratch / "two"))),
        row("first command, cached", hvrpcr(*first)),
        row(
            "example, nothing cached",
            hvrpcr("solve", "example", NUMBA_CACHE_DIR=str(options.scratch / "three")),
        ),
        row("example, cached", hvrpcr("solve", "example")),
        *(solved(f"{method}, example", "example", method, repeats=1) for method in ("exact", "milp")),
    ]


def searching(options: Namespace) -> list[Row]:
    large = saved(generate(1, 10_000, min_load=0.8, max_stops=10), options)
    rows = [
        solved("split, 10000, L = 0.8", large, "split"),
        solved("search, the same", large, "search", "--time-limit", 60, repeats=1),
    ]
    for size in (100, 1000):
        path = saved(generate(1, size, max_stops=10), options)
        for threads in (1, 2):
            run = hvrpcr("solve", path, "--method", "search", "--threads", threads, "--json")
            rows.append(
                row(f"search, {size}, threads {threads}", run, f"{run.result['iterations']} iterations")
            )
    return rows


def harness(options: Namespace) -> list[Row]:
    idle, busy = options.scratch / "idle.py", options.scratch / "busy.py"
    idle.write_text("def solve(instance):\n    return [[customer.id] for customer in instance.customers]\n")
    busy.write_text(
        "import idle\ndef solve(instance):\n    sum(range(10**7))\n    return idle.solve(instance)\n"
    )

    def batch(plug_in: Path, runs: int, jobs: int) -> Row:
        store = options.scratch / f"{plug_in.stem}-{jobs}.sqlite"
        run = hvrpcr(
            "compare",
            "example",
            "--methods",
            plug_in,
            "--seeds",
            runs,
            "--jobs",
            jobs,
            "--bound-time",
            0,
            "--store",
            store,
        )
        each = 1000 * run.seconds / runs
        outcome = against(each, MOST_OVERHEAD_MS, "ms a run") if plug_in == idle else f"{each:.0f} ms a run"
        return without_memory(row(f"{runs} {plug_in.stem} runs, jobs {jobs}", run, outcome))

    return [batch(idle, 300, 1), batch(busy, 60, 1), batch(busy, 60, 2)]


def study(options: Namespace) -> list[Row]:
    run = hvrpcr("study", "--jobs", 2, "--store", options.scratch / "study.sqlite", "--format", "markdown")
    (options.results / "study.md").write_text(run.output)
    return [without_memory(row("the full study, jobs 2", run))]


def without_memory(figures: Row) -> Row:
    """For a batch, as the memory measured is that of one process only."""
    return {name: value for name, value in figures.items() if name != "megabytes"}


def tables(options: Namespace) -> list[Row]:
    store = options.scratch / "many.sqlite"
    # In another process, as a child's peak memory is never reported below its parent's.
    subprocess.run([sys.executable, ROOT / "validation" / "many_runs.py", store], check=True)
    run = hvrpcr("compare", "--from-store", store, "--format", "latex")
    return [row("tables for 100000 stored runs", run, against(run.seconds, MOST_TABLE_SECONDS, "s"))]


def against(figure: float, target: float, unit: str) -> str:
    return f"{figure:.0f} {unit}; {'within' if figure < target else 'MISSES'} the target of {target} {unit}"


if __name__ == "__main__":
    suites = commands, compiling, searching, harness, tables, study
    main(__doc__, {f"speed-{suite.__name__}": suite for suite in suites})
