"""The paper's simulation study: a grid of minimum loads, stop limits and fleets, on its cases or on any instance."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from hvrpcr.batch.dispatch import Batch
from hvrpcr.batch.jobs import BuiltIn, Job, Solver
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LOAD_TOLERANCE
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.best_bound import with_best_bound
from hvrpcr.validation.diagnosis import plain_causes

STOPS = tuple(range(2, 11))
MIN_LOADS = (0.8, 0.85, 0.9, 0.95, 1.0)


class Point(NamedTuple):
    """One run of the grid. `fleet` is a type's name, or None for the mixed fleet."""

    case: str
    draw: int
    stops: int
    min_load: float
    fleet: str | None


@dataclass(frozen=True)
class Findings:
    """`runs` has the method's results. `references` has the well-solved ones, for the sampled points."""

    study: "Study"
    runs: dict[Point, Result]
    references: dict[Point, Result]

    @property
    def interrupted(self) -> bool:
        return any(result.interrupted for result in (*self.runs.values(), *self.references.values()))


@dataclass(frozen=True)
class Study:
    """`cases` has the instances of each case. As in the paper, single-type fleets have no minimum load.

    In each case `sample` points are also solved with `auto`, on every fleet under the same limits.
    """

    cases: Mapping[str, Sequence[Instance]]
    solver: Solver
    settings: Settings
    stops: Sequence[int] = STOPS
    min_loads: Sequence[float] = MIN_LOADS
    sample: int = 4
    sample_seconds: float = 2.0

    def single_types(self, case: str) -> list[str]:
        """The types that can carry every customer of the case."""
        first = self.cases[case][0]
        heaviest = max(
            (customer.demand for instance in self.cases[case] for customer in instance.customers), default=0
        )
        return [
            vehicle_type.name
            for vehicle_type in first.vehicle_types
            if heaviest <= (first.max_load_rate + LOAD_TOLERANCE) * vehicle_type.capacity
        ]

    def instance(self, point: Point) -> Instance:
        base = self.cases[point.case][point.draw]
        types = base.vehicle_types
        if point.fleet is not None:
            types = [replace(each, count=None) for each in types if each.name == point.fleet]
        return base.replace(vehicle_types=types, min_load_rate=point.min_load, max_stops=point.stops)

    def run(self, batch: Batch) -> Findings:
        if not self.stops or not self.min_loads or not all(self.cases.values()):
            raise InputError("the grid is empty: give at least one instance, one L and one S")
        whole_number("sample", self.sample)
        sampled = [point for case in self.cases for point in self._sampled(case)]
        points = list(
            dict.fromkeys([*(point for case in self.cases for point in self._grid(case)), *sampled])
        )
        instances = {point: self.instance(point) for point in points}
        jobs = [
            Job(instances[point], self.solver, self.settings, self.solver != BuiltIn("sweep"))
            for point in points
        ]
        well = Settings(self.sample_seconds, self.settings.seed)
        results = batch.run([*jobs, *(Job(instances[point], BuiltIn("auto"), well) for point in sampled)])
        runs, references = dict(zip(points, results, strict=False)), {}
        for point, reference in zip(sampled, results[len(points) :], strict=True):
            runs[point], references[point] = with_best_bound([runs[point], reference])
        return Findings(self, runs, references)

    def _grid(self, case: str) -> list[Point]:
        fleets = [
            *((rate, None) for rate in self.min_loads),
            *((0.0, name) for name in self.single_types(case)),
        ]
        return [
            Point(case, draw, stops, *fleet)
            for draw, stops, fleet in product(range(len(self.cases[case])), self.stops, fleets)
        ]

    def _sampled(self, case: str) -> list[Point]:
        """Half at L = 0, where the sweep keeps every rule; half at the grid's L, unless plainly infeasible."""
        rng, chosen = random.Random(f"{case} {self.settings.seed}"), list[Point]()
        for rates, share in ((0.0,), self.sample // 2), (self.min_loads, self.sample):
            points = [
                Point(case, *cell, None) for cell in product(range(len(self.cases[case])), self.stops, rates)
            ]
            for point in rng.sample(points, len(points)):
                if len(chosen) >= share:
                    break
                instance = self.instance(point)
                if point not in chosen and not plain_causes(instance, Arrays.of(instance)):
                    chosen.append(point)
        return [point._replace(fleet=fleet) for point in chosen for fleet in (None, *self.single_types(case))]
