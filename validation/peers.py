"""search beside PyVRP and OR-Tools: one thread each, equal wall time, every plan judged by our checker.

The suites pyvrp-* and ortools-* run a peer alone, as its figures need no rerun when our code changes.
Further options: --seeds (default 1-3), --methods (default search), and --share, the part of each set's
time limit to use (default 1).
"""

import argparse
import sys
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import fmean

from measuring import Row, compared, data_folder, in_percent, main, shown

PEERS = {
    peer: f"{peer}=heuristics/{file}_adapter.py:solve"
    for peer, file in (("PyVRP", "pyvrp"), ("OR-Tools", "ortools"))
}
SECONDS = {
    "classic": 5,
    "x": 30,
    "min-load": 5,
    "windows": 10,
    "length": 30,
    "depots": 30,
    "sites": 30,
    "roads": 10,
}
# The folder, the files in it, and the seconds for each.
SETS = {folder: (folder, "", seconds) for folder, seconds in SECONDS.items()} | {
    "large-x": ("large", "X*.vrp", 60),
    "large-cities": ("large", "[GL]*.vrp", 120),
}
HALVES = ("tuned", "untuned")  # the even and the odd positions in sorted order


def contest(
    name: str, chosen: str, methods: list[str], seeds: str, share: float, options: argparse.Namespace
) -> list[Row]:
    folder, pattern, seconds = SETS[chosen]
    limits = ("--time-limit", share * seconds, "--seeds", seeds)
    rows = compared(
        name, folder, pattern, [PEERS.get(method, method) for method in methods], options, *limits
    )
    files = sorted(
        path.name for path in (data_folder(options) / folder).iterdir() if path.suffix not in (".sol", ".csv")
    )
    half_of = {Path(file).stem: HALVES[position % 2] for position, file in enumerate(files)}
    for row in rows:
        instance = Path(str(row["instance"]))
        row["half"] = half_of.get(instance.name) or half_of[instance.stem]
    show_halves(rows)
    return rows


def show_halves(rows: list[Row]) -> None:
    groups = defaultdict(list)
    for row in rows:
        groups[row["method"], row["half"]].append(row)
    for (method, half), runs in sorted(groups.items()):
        feasible = [run for run in runs if run["status"] in ("feasible", "optimal")]
        gaps = [float(run["gap_to_best_known"]) for run in feasible if run["gap_to_best_known"]]
        figures = f"mean {in_percent(fmean(gaps))}%, worst {in_percent(max(gaps))}%" if gaps else "no gap"
        shown(
            {
                "method": method,
                "half": half,
                "feasible": f"{len(feasible)}/{len(runs)} feasible",
                "gaps": figures,
            }
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--seeds", default="1-3")
    parser.add_argument("--methods", default="search")
    parser.add_argument("--share", type=float, default=1.0)
    own, sys.argv[1:] = parser.parse_known_args()
    plans = [(f"peers-{folder}", folder, own.methods.split(","), own.seeds) for folder in SETS]
    plans += [(f"pyvrp-{folder}", folder, ["PyVRP"], own.seeds) for folder in SETS]
    # OR-Tools takes no seed.
    plans += [(f"ortools-{folder}", folder, ["OR-Tools"], "1") for folder in ("classic", "x", "min-load")]
    main(__doc__, {plan[0]: partial(contest, *plan, own.share) for plan in plans})
