"""search beside PyVRP and OR-Tools: one thread each, equal wall time, every plan judged by our checker."""

from argparse import Namespace
from functools import partial

from measuring import ROOT, Row, data_folder, in_percent, main, shown

import hvrpcr

PYVRP, ORTOOLS = (f"{ROOT}/heuristics/{peer}_adapter.py:solve" for peer in ("pyvrp", "ortools"))
NAMES = {"search": "search", PYVRP: "PyVRP", ORTOOLS: "OR-Tools"}
SECONDS = {"classic": 5, "x": 30, "min-load": 5}


def contest(folder: str, methods: list[str], seeds: list[int], options: Namespace) -> list[Row]:
    data = data_folder(options)
    known = data / "best-known.csv"
    comparison = hvrpcr.compare(
        data / folder, methods, time_limit=SECONDS[folder], seeds=seeds, best_known=known, jobs=options.jobs
    )
    for summary in comparison.summaries():
        gaps = {name: in_percent(getattr(summary, name)) for name in ("mean_gap", "worst_gap", "hit_share")}
        shown(
            {"method": NAMES[summary.method], "feasible": f"{summary.feasible}/{summary.runs}", "gaps": gaps}
        )
    return [
        {
            "instance": result.instance,
            "method": NAMES[result.method],
            "seed": result.seed,
            "status": "failed" if result.error else result.status,
            "cost": result.cost and round(result.cost, 2),
            "percent_above_best_known": in_percent(result.gap_to_best_known),
            "seconds": round(result.seconds, 1),
        }
        for result in comparison
    ]


if __name__ == "__main__":
    suites = {f"peers-{folder}": partial(contest, folder, ["search", PYVRP], [1, 2, 3]) for folder in SECONDS}
    suites |= {
        f"ortools-{folder}": partial(contest, folder, [ORTOOLS], [1]) for folder in SECONDS
    }  # it takes no seed
    main(__doc__, suites)
