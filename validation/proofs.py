"""How far exact reaches. It never sees a best known cost; those only audit its claims afterwards.

The instances at even places in a set's sorted order may be used to choose parameters. Both halves are reported.
--half tuned or untuned, --only PATTERN (on instances' names) and --seconds LIMIT make a suite shorter.
"""

import csv
import multiprocessing
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import NamedTuple

from measuring import BEST_KNOWN, Row, data_folder, hvrpcr, in_percent, main, shown

from hvrpcr import Instance, generate, read_instance, solve, write_instance

ROUNDING = 0.0051  # of the published costs
LONGER = {"Ghent1": 180}  # seconds
HALVES = ("tuned", "untuned")


class Case(NamedTuple):
    path: Path
    half: str
    best_known: float | None = None
    is_optimum: bool = False

    @property
    def options(self) -> tuple[str, ...]:
        """The published costs of these are for distances cut to tenths, whatever their files say."""
        return ("--rounding", "tenths") if self.path.parent.name == "windows-1000" else ()


Cases = Callable[[Namespace], list[Case]]


def prove(case: Case, seconds: float, threads: int = 1, method: str = "exact") -> Row:
    run = hvrpcr(
        "solve",
        case.path,
        "--method",
        method,
        "--time-limit",
        seconds,
        "--threads",
        threads,
        "--json",
        *case.options,
    )
    result = run.result
    return shown(
        {
            "instance": case.path.stem,
            "half": case.half,
            "status": result["status"],
            **{name: result[name] and round(result[name], 3) for name in ("cost", "lower_bound")},
            "percent_gap": in_percent(result["gap"]),
            "seconds": round(run.seconds, 1),
            "megabytes": round(run.megabytes),
            "audit": audit(case, result),
        }
    )


def audit(case: Case, result: dict) -> str:
    if (known := case.best_known) is None:
        return ""
    sound = result["status"] != "infeasible" and (result["lower_bound"] or 0) <= known + ROUNDING
    below_optimum = case.is_optimum and (result["cost"] or known) < known - ROUNDING
    return "ok" if sound and not below_optimum else "CONTRADICTED"


def summary(rows: Sequence[Row]) -> str:
    gaps = [row["percent_gap"] for row in rows if row["percent_gap"] is not None] or [0]
    proved = sum(row["status"] in ("optimal", "infeasible") for row in rows)
    without = sum(row["percent_gap"] is None and row["status"] != "infeasible" for row in rows)
    return (
        f"{proved} of {len(rows)} proved; mean gap {fmean(gaps):.3f}%, worst {max(gaps):.3f}%; "
        f"{without} without a gap; geometric mean {geometric_mean(row['seconds'] for row in rows):.1f} s"
    )


def chosen(cases: list[Case], choice: Namespace) -> list[Case]:
    cases = [
        case for case in cases if choice.half in (None, case.half) and re.search(choice.only, case.path.stem)
    ]
    if not cases:
        raise SystemExit("--half and --only leave no instance of this suite.")
    return cases


def suite(
    cases: Cases, seconds: float, choice: Namespace, options: Namespace, method: str = "exact"
) -> list[Row]:
    def prove_in_time(case: Case) -> Row:
        return prove(case, choice.seconds or LONGER.get(case.path.stem, seconds), method=method)

    with ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(prove_in_time, chosen(cases(options), choice)))
    for half in (*HALVES, "all"):
        if part := [row for row in rows if half in (row["half"], "all")]:
            print(f"{half}: {summary(part)}")
    print(
        "Contradicted by a best known cost:",
        [row["instance"] for row in rows if row["audit"] == "CONTRADICTED"],
    )
    return rows


def _table(path: Path) -> list[dict[str, str]]:
    with open(path) as file:
        return list(csv.DictReader(file))


def public(*folders: str, keep: Callable[[Case], bool] = lambda case: True) -> Cases:
    def cases(options: Namespace) -> list[Case]:
        data, found = data_folder(options), []
        for folder in (data / name for name in folders):
            table = next(path for path in (folder / BEST_KNOWN, data / BEST_KNOWN) if path.exists())
            known = {Path(line["instance"]).name: line for line in _table(table)}
            for place, path in enumerate(sorted(path for path in folder.iterdir() if path.name in known)):
                line = known[path.name]
                found.append(
                    Case(path, HALVES[place % 2], float(line["cost"]), line["proved_optimal"] == "yes")
                )
        return list(filter(keep, found))

    return cases


def at_most(customers: int) -> Callable[[Case], bool]:
    return lambda case: len(read_instance(case.path).customers) <= customers


def first_of_windows(customers: int, options: Namespace) -> list[Case]:
    table = _table(data_folder(options) / "windows" / "first-25-and-50.csv")
    known = {line["instance"]: float(line["cost"]) for line in table if int(line["customers"]) == customers}
    cases = []
    for whole in public("windows")(options):
        path = options.scratch / f"{whole.path.stem}-{customers}.json"
        write_instance(read_instance(whole.path).first(customers), path)
        cases.append(Case(path, whole.half, known[whole.path.name]))
    return cases


def generated(
    customers: int,
    fleets: Sequence[int],
    min_loads: Sequence[float],
    seeds: int,
    options: Namespace,
    stops: int = 10,
) -> list[Case]:
    cases = []
    for fleet, min_load, seed in product(fleets, min_loads, range(seeds)):
        path = options.scratch / f"case{fleet}-n{customers}-L{min_load}-seed{seed}.json"
        write_instance(generate(fleet, customers, seed=seed, min_load=min_load, max_stops=stops), path)
        cases.append(Case(path, HALVES[seed % 2]))
    return cases


def two_threads(choice: Namespace, options: Namespace) -> list[Row]:
    """One run at a time. Only proofs that take one thread over 10 s are repeated with two."""
    rows = []
    for case in chosen(
        public("classic", keep=lambda case: not case.path.name.startswith("c50"))(options), choice
    ):
        if (one := prove(case, choice.seconds or 60))["status"] == "optimal" and one["seconds"] > 10:
            two = prove(case, choice.seconds or 60, threads=2)
            rows.append(one | {"seconds_on_two": two["seconds"], "status_on_two": two["status"]})
    print(
        f"Two threads: {geometric_mean(row['seconds'] / row['seconds_on_two'] for row in rows):.2f} times as fast"
    )
    return rows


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
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--half", choices=HALVES)
    parser.add_argument("--only", default="")
    parser.add_argument("--seconds", type=float)
    choice, sys.argv[1:] = parser.parse_known_args()
    limits: dict[str, tuple[Cases, float]] = {
        "30": (partial(generated, 30, (1, 2, 3, 4), (0, 0.8), 5), 30),
        "100": (partial(generated, 100, (1, 2, 3, 4), (0.8,), 2), 120),
        "100000": (partial(generated, 100_000, (1,), (0,), 1), 300),
        "min-load": (public("min-load"), 120),
        "classic": (public("classic"), 60),
        "cvrp": (public("cvrp"), 60),
        "xml": (public("xml"), 60),
        "roads": (public("roads", keep=lambda case: case.is_optimum), 60),
        "large": (public("large", "x"), 60),
        "windows-25": (partial(first_of_windows, 25), 30),
        "windows-50": (partial(first_of_windows, 50), 60),
        "windows": (public("windows"), 120),
        "windows-1000": (public("windows-1000"), 60),
        "min-load-100": (public("min-load-100"), 120),
        "length-and-depots": (public("length", "depots", keep=at_most(100)), 60),
    }
    suites = {f"proofs-{name}": partial(suite, *limit, choice) for name, limit in limits.items()}
    small = partial(generated, 25, (1, 2, 3, 4), (0.8,), 2, stops=6)
    suites["proofs-milp"] = partial(suite, small, 60, choice, method="milp")
    main(__doc__, suites | {"proofs-threads": partial(two_threads, choice), "proofs-growing": growing})
