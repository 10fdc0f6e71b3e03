"""What certificates cost: exact runs with one, and the verifier then checks it. Each is a whole process.

Where the run ends before its time limit, it is repeated without a certificate, to show what asking for one costs.
--only PATTERN (on instances' names) makes a suite shorter, and --keep FOLDER keeps the certificates.
"""

import re
import sys
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from measuring import Row, hvrpcr, in_percent, main, shown
from proofs import HALVES, LONGER, Case, Cases, first_of_windows, public

PROVED = ("optimal", "infeasible")


def certify(case: Case, seconds: float, folder: Path) -> Row:
    file = folder / f"{case.path.stem}.json.gz"
    limit = LONGER.get(case.path.stem, seconds)
    solve = ["solve", case.path, "--method", "exact", "--time-limit", limit, "--threads", 1, "--json"]
    solve += case.options
    run = hvrpcr(*solve, "--certificate", file)
    plain = hvrpcr(*solve) if run.result["status"] in PROVED else None
    check = hvrpcr("verify", file, case.path, "--json", *case.options)
    proved, claimed = run.result["lower_bound"], check.result["lower_bound"]
    return shown(
        {
            "instance": case.path.stem,
            "half": case.half,
            "status": run.result["status"],
            "claim": check.result["status"],
            "verified": check.result["verified"],
            "lower_bound": claimed and round(claimed, 3),
            "percent_below_run": proved and in_percent(1 - (claimed or 0) / proved),
            "seconds_without": plain and round(plain.seconds, 1),
            "seconds_with": round(run.seconds, 1),
            "seconds_to_verify": round(check.seconds, 1),
            "megabytes_to_verify": round(check.megabytes),
            "kilobytes": round(file.stat().st_size / 1000),
        }
    )


def summary(rows: list[Row]) -> str:
    checking = [row["seconds_to_verify"] / row["seconds_with"] for row in rows]
    asking = [row["seconds_with"] / row["seconds_without"] for row in rows if row["seconds_without"]] or [1]
    return (
        f"{sum(row['verified'] for row in rows)} of {len(rows)} verified, "
        f"{sum(row['verified'] and row['claim'] in PROVED for row in rows)} as proofs; "
        f"verifying takes {geometric_mean(checking):.2f} times the run, at worst {max(checking):.2f}; "
        f"asking takes {geometric_mean(asking):.2f} times, at worst {max(asking):.2f}"
    )


def suite(cases: Cases, seconds: float, choice: Namespace, options: Namespace) -> list[Row]:
    folder = choice.keep or options.scratch
    folder.mkdir(exist_ok=True)
    for method in ("exact", "auto"):  # so that no measurement pays for compiling the verifier
        size = 30 if method == "exact" else 500
        hvrpcr("generate", "-n", size, "--max-stops", 10, "-o", warm := options.scratch / "warm.json")
        hvrpcr(
            "solve", warm, "--method", method, "--time-limit", 4, "--certificate", options.scratch / "warm.gz"
        )
        hvrpcr("verify", options.scratch / "warm.gz")
    chosen = [case for case in cases(options) if re.search(choice.only, case.path.stem)]
    # The suite's own rules and sizes may need kernels that the runs above did not compile.
    hvrpcr("solve", chosen[0].path, "--method", "exact", "--time-limit", 4)
    with ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(partial(certify, seconds=seconds, folder=folder), chosen))
    for half in (*HALVES, "all"):
        if part := [row for row in rows if half in (row["half"], "all")]:
            print(f"{half}: {summary(part)}")
    return rows


if __name__ == "__main__":
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--only", default="")
    parser.add_argument("--keep", type=Path)
    choice, sys.argv[1:] = parser.parse_known_args()
    limits: dict[str, tuple[Cases, float]] = {
        "min-load": (public("min-load"), 60),
        "windows-50": (partial(first_of_windows, 50), 60),
        "cvrp": (public("cvrp"), 60),
        "classic": (public("classic"), 60),
        "windows-1000": (public("windows-1000"), 60),
        "large": (public("large", "x"), 60),
    }
    main(__doc__, {f"certificates-{name}": partial(suite, *limit, choice) for name, limit in limits.items()})
