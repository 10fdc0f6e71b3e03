"""How far exact reaches. It never sees a best known cost; those only audit its claims afterwards."""

import csv
import multiprocessing
from argparse import Namespace
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean

from measuring import Row, data_folder, hvrpcr, in_percent, main, shown

from hvrpcr import Instance, generate, read_instance, solve, write_instance

ROUNDING = 0.0051  # of the published costs


def prove(path: Path, seconds: float) -> Row:
    run = hvrpcr("solve", path, "--method", "exact", "--time-limit", seconds, "--json")
    result = run.result
    figures = {name: result[name] and round(result[name], 3) for name in ("cost", "lower_bound")}
    spent = {"seconds": round(run.seconds, 1), "megabytes": round(run.megabytes)}
    return shown(
        {
            "instance": path.stem,
            "status": result["status"],
            **figures,
            "percent_gap": in_percent(result["gap"]),
            **spent,
        }
    )


def prove_all(paths: Iterable[Path], seconds: float, options: Namespace) -> list[Row]:
    with ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(partial(prove, seconds=seconds), paths))
    gaps = [row["percent_gap"] or 0 for row in rows]
    proved = sum(row["status"] in ("optimal", "infeasible") for row in rows)
    print(f"{proved} of {len(rows)} proved; mean gap {fmean(gaps):.3f}%, worst {max(gaps):.3f}%")
    return rows


def public(patterns: list[str], seconds: float, options: Namespace) -> list[Row]:
    data = data_folder(options)
    rows = prove_all([path for pattern in patterns for path in sorted(data.glob(pattern))], seconds, options)
    with open(data / "best-known.csv") as file:
        known = {Path(line["instance"]).stem: line for line in csv.DictReader(file)}
    for row in rows:
        cost, proved = (
            float(known[row["instance"]]["cost"]),
            known[row["instance"]]["proved_optimal"] == "yes",
        )
        sound = row["status"] != "infeasible" and row["lower_bound"] <= cost + ROUNDING
        row["audit"] = (
            "ok" if sound and not (proved and (row["cost"] or cost) < cost - ROUNDING) else "CONTRADICTED"
        )
    print("Contradicted by best-known.csv:", [row["instance"] for row in rows if row["audit"] != "ok"])
    return rows


def thirty(options: Namespace) -> list[Row]:
    paths = []
    for case, min_load, seed in product((1, 2, 3, 4), (0, 0.8), range(5)):
        paths.append(options.scratch / f"case{case}-L{min_load}-seed{seed}.json")
        write_instance(generate(case, 30, seed=seed, min_load=min_load, max_stops=10), paths[-1])
    return prove_all(paths, 30, options)


def _attempt(instance: Instance, method: str) -> Row:
    if method == "CP-SAT":
        from circuit_model import cp_sat_gap

        gap, seconds = cp_sat_gap(instance, 60)
    else:
        result = solve(instance, method, time_limit=60)
        gap, seconds = result.gap, result.seconds
    return shown(
        {
            "customers": len(instance.customers),
            "method": method,
            "percent_gap": in_percent(gap),
            "seconds": round(seconds, 1),
        }
    )


def growing(options: Namespace) -> list[Row]:
    instances = [
        *map(read_instance("example").first, (10, 12, 15, 20)),
        generate(1, 30, min_load=0.8, max_stops=10),
    ]
    # A process for each: OR-Tools carries a HiGHS of its own, which cannot be loaded beside highspy's.
    with ProcessPoolExecutor(
        options.jobs, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        return list(pool.map(_attempt, *zip(*product(instances, ("exact", "milp", "CP-SAT")), strict=True)))


if __name__ == "__main__":
    suites = {
        "proofs-30": thirty,
        "proofs-min-load": partial(public, ["min-load/*.json"], 120),
        "proofs-classic-50": partial(public, ["classic/c50_*"], 300),
        "proofs-classic": partial(public, ["classic/c*"], 60),
        "proofs-x": partial(public, ["x/X1??-*.vrp", "x/X204-*.vrp"], 300),
        "proofs-1000": partial(public, ["x/X1001-*.vrp"], 60),
        "proofs-growing": growing,
    }
    main(__doc__, suites)
