"""A study's findings as tables, with the paper's values beside ours where they apply."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from statistics import fmean
from typing import Any

from hvrpcr.experiments.study import STOPS, Findings, Point
from hvrpcr.problem.result import Result
from hvrpcr.report.text import Table, amount, percent

PAPER_CUSTOMERS = 50
_PAPER_UNIT = 10_000  # won, in Table 10


@cache
def _paper() -> Any:
    return json.loads(files("hvrpcr").joinpath("data/paper_study.json").read_text(encoding="utf-8"))


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def saving(mixed: float | None, single: float | None) -> float | None:
    return 1 - mixed / single if mixed is not None and single else None


class Digest:
    """Means over each cell of the grid. `like_paper` says that the cases are the paper's own."""

    def __init__(self, findings: Findings, like_paper: bool) -> None:
        self.findings, self.study, self.like_paper = findings, findings.study, like_paper
        # The paper details its highest L. Methods that keep the rules often have no plan there.
        rates = [
            point.min_load for point, result in findings.runs.items() if point.fleet is None and result.routes
        ]
        self.top_load = max(set(rates) & set(self.study.min_loads) or self.study.min_loads)

    def cell(self, case: str, stops: int, min_load: float, fleet: str | None = None) -> list[Result]:
        return [
            self.findings.runs[Point(case, draw, stops, min_load, fleet)]
            for draw in range(len(self.study.cases[case]))
        ]

    def cost(self, case: str, stops: int, min_load: float, fleet: str | None = None) -> float | None:
        return _mean(result.cost for result in self.cell(case, stops, min_load, fleet))

    def single_cost(self, case: str, stops: int) -> float | None:
        return _mean(self.cost(case, stops, 0.0, name) for name in self.study.single_types(case))

    def mixed_saving(
        self, case: str, stops: int, min_load: float, pick: Callable[[list[float]], float] = fmean
    ) -> float | None:
        """On the mean or best single type, over only the instances on which every fleet has a plan."""
        fleets = [
            self.cell(case, stops, min_load),
            *(self.cell(case, stops, 0.0, name) for name in self.study.single_types(case)),
        ]
        draws = [
            [result.cost or 0.0 for result in draw]
            for draw in zip(*fleets, strict=True)
            if all(result.cost is not None for result in draw)
        ]
        means = [fmean(costs) for costs in zip(*draws, strict=True)]
        return saving(means[0], pick(means[1:])) if len(means) > 1 else None

    def vehicles(self, case: str, stops: int, name: str) -> float | None:
        planned = (result for result in self.cell(case, stops, self.top_load) if result.routes)
        return _mean(sum(route.vehicle_type == name for route in result.routes) for result in planned)

    def paper_cost(self, case: str, stops: int, min_load: float | None) -> float | None:
        """A `min_load` of None stands for the single-type fleet."""
        for row in _paper()["table_10"] if self.like_paper and stops in STOPS else ():
            if (str(row["case"]), row["min_load_rate"]) == (case, min_load):
                return float(row["costs"][STOPS.index(stops)])
        return None

    def tables(self) -> list[Table]:
        return [self._costs(), *self._fleet_use(), self._breaches(), self._savings(), *self._sample()]

    def _by_stops(self, title: str, second: str, rows: list[list[str]], *notes: str) -> Table:
        header = ["case", second, *(f"S={stops}" for stops in self.study.stops)]
        return Table(title, header, rows, ("case", second), notes)

    def _costs(self) -> Table:
        def shown(cost: float | None, results: Sequence[Result], paper: float | None = None) -> str:
            text = amount(cost) if cost is None or not self.like_paper else f"{cost / _PAPER_UNIT:.0f}"
            text += "*" * any(result.violations for result in results)
            text += "!" * (cost is not None and any(result.cost is None for result in results))
            return text if paper is None else f"{text} ({paper / _PAPER_UNIT:.0f})"

        rows, grid = [], self.study.stops
        for case in self.study.cases:
            names = self.study.single_types(case)
            every = {
                stops: [result for name in names for result in self.cell(case, stops, 0.0, name)]
                for stops in grid
            }
            rows.append(
                [
                    case,
                    "single, mean",
                    *(
                        shown(self.single_cost(case, s), every[s], self.paper_cost(case, s, None))
                        for s in grid
                    ),
                ]
            )
            for name in () if self.like_paper else names:
                rows.append(
                    [
                        case,
                        f"only {name}",
                        *(shown(self.cost(case, s, 0.0, name), self.cell(case, s, 0.0, name)) for s in grid),
                    ]
                )
            for rate in self.study.min_loads:
                cells = (
                    shown(self.cost(case, s, rate), self.cell(case, s, rate), self.paper_cost(case, s, rate))
                    for s in grid
                )
                rows.append([case, f"mixed, L={rate:g}", *cells])
        title = f"Mean cost by {self.study.solver.name}"
        return self._by_stops(
            f"Table 10. {title}, in 10,000 won (the paper's in brackets)" if self.like_paper else title,
            "fleet",
            rows,
            "* Includes plans that break a rule. ! Leaves out runs that gave no plan. - No run gave a plan.",
            "Single-type fleets have no minimum load and no limit on the count; each type can carry every customer.",
        )

    def _fleet_use(self) -> Iterator[Table]:
        case, grid = next(iter(self.study.cases)), self.study.stops
        types = {vehicle_type.name: vehicle_type for vehicle_type in self.study.cases[case][0].vehicle_types}
        shown = [stops for stops in grid if stops in (5, 10)] or [grid[-1]]
        columns = []
        for stops in shown:
            plans = [result for result in self.cell(case, stops, self.top_load) if result.cost is not None]
            routes = [route for result in plans for route in result.routes if route.customers]
            fixed = _mean(
                sum(types[route.vehicle_type or ""].fixed_cost for route in result.routes if route.customers)
                for result in plans
            )
            total = _mean(result.cost for result in plans)
            counts = [self.vehicles(case, stops, name) for name in types]
            lengths = [
                _mean(route.distance for route in routes if route.vehicle_type == name) for name in types
            ]
            variable = None if total is None or fixed is None else total - fixed
            ours = [*counts, _mean(result.vehicles for result in plans), *lengths, fixed, variable, total]
            columns.append((f"S={stops}", ours))
            if (
                self.like_paper
                and (case, self.top_load) == ("1", 1)
                and (paper := _paper()["table_11"].get(str(stops)))
            ):
                costs = paper["fixed"], paper["variable"], paper["fixed"] + paper["variable"]
                columns.append(
                    ("paper", [*paper["vehicles"], sum(paper["vehicles"]), *paper["distance"], *costs])
                )
        labels = [
            *(f"vehicles, {name}" for name in types),
            "vehicles, all",
            *(f"distance per vehicle, {name}" for name in types),
        ]
        labels += ["fixed cost", "variable cost", "total cost"]
        rows = [
            [label, *(amount(values[index]) for _, values in columns)] for index, label in enumerate(labels)
        ]
        title = f"{'Table 11. ' * self.like_paper}The mixed fleet in use: case {case}, L={self.top_load:g}"
        if any(values[-1] is not None for _, values in columns):
            yield Table(title, ["mean", *(name for name, _ in columns)], rows, ("mean",))

    def _breaches(self) -> Table:
        def share(results: Sequence[Result]) -> str:
            return percent(
                _mean(any(v.equation == 5 for v in result.violations) for result in results if result.routes),
                0,
            )

        rows = [
            [case, f"{rate:g}", *(share(self.cell(case, stops, rate)) for stops in self.study.stops)]
            for case in self.study.cases
            for rate in self.study.min_loads
        ]
        return self._by_stops("Share of the mixed fleet's plans that break the load window (5)", "L", rows)

    def _savings(self) -> Table:
        rows = []
        for case in self.study.cases:
            for against, pick in ("the mean single type", fmean), ("the best single type", min):
                shares = (self.mixed_saving(case, stops, self.top_load, pick) for stops in self.study.stops)
                rows.append([case, against, *(percent(share, 0) for share in shares)])
        title = f"What the mixed fleet saves at L={self.top_load:g}, by {self.study.solver.name}"
        return self._by_stops(
            title,
            "against",
            rows,
            "Plans that break a rule count here, as they do in the paper. Instances without a plan are left out.",
        )

    def _sample(self) -> Iterator[Table]:
        runs, references, rows = self.findings.runs, self.findings.references, []
        for case in self.study.cases:
            for label, bounded in ("0", False), ("above 0", True):
                points = [p for p in references if (p.case, p.fleet, p.min_load > 0) == (case, None, bounded)]
                gaps = {
                    basis: [runs[p].gap for p in points if runs[p].feasible and runs[p].gap_to == basis]
                    for basis in ("optimum", "bound")
                }
                gaps["saving"] = [
                    share for point in points if (share := self._well_solved_saving(point)) is not None
                ]
                shown = [f"{percent(_mean(values), 1)} ({len(values)})" for values in gaps.values()]
                rows += (
                    [[case, label, str(len(points)), str(sum(runs[p].feasible for p in points)), *shown]]
                    if points
                    else []
                )
        header = ["case", "L", "points", "feasible", "gap to optimum", "gap to bound", "saving, solved well"]
        name = self.study.solver.name
        notes = (
            f"Feasible and the gaps are {name}'s, on the mixed fleet. Each mean is over the points in brackets.",
            "The saving is auto's plan for the mixed fleet against its plan for the best single type under the "
            f"same L and S, at {self.study.sample_seconds:g} s each. It needs a plan for both.",
        )
        if rows:
            yield Table(
                f"A sample of the grid: {name} against the optimum, and fleets solved well",
                header,
                rows,
                ("case", "L"),
                notes,
            )

    def _well_solved_saving(self, point: Point) -> float | None:
        references = self.findings.references
        singles = (references[point._replace(fleet=name)] for name in self.study.single_types(point.case))
        best = min((result.cost or 0.0 for result in singles if result.feasible), default=None)
        return saving(references[point].cost if references[point].feasible else None, best)

    def records(self) -> list[dict[str, Any]]:
        """A flat record for each run."""
        fields = ("method", "status", "cost", "lower_bound", "gap", "gap_to", "vehicles", "seconds", "error")
        return [
            {
                **point._asdict(),
                **{name: getattr(result, name) for name in fields},
                "equations_broken": " ".join(
                    sorted({str(v.equation) for v in result.violations if v.equation})
                ),
            }
            for results in (self.findings.runs, self.findings.references)
            for point, result in results.items()
        ]
