"""Puts methods and finished plans side by side on many instances."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from hvrpcr.batch.dispatch import EXACT, Batch
from hvrpcr.batch.instance_files import Entry, distinct, plan_in
from hvrpcr.batch.jobs import BuiltIn, Job, MethodLike, Solver, solver_for
from hvrpcr.formats import read_plan
from hvrpcr.formats.files import PathLike
from hvrpcr.methods import METHODS, suitable_methods
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.comparison import Comparison, with_best_bound
from hvrpcr.validation.foreign_plans import review

_LEAST_BOUND_SECONDS = 5


@dataclass(frozen=True)
class Benchmark:
    """What to compare; see `hvrpcr.compare`. `reading` has options for plan files."""

    methods: Sequence[MethodLike] | None = None
    plans: Sequence[Plan | Result | PathLike] = ()
    settings: Settings = field(default_factory=Settings)
    seeds: Sequence[int] = (0,)
    best_known: Mapping[str, float] = field(default_factory=dict)
    bound_time: float | None = None
    reading: Mapping[str, str | None] = field(default_factory=dict)

    def run(self, entries: Sequence[Entry], batch: Batch, skipped: Sequence[str] = ()) -> Comparison:
        if not self.seeds or not (self.methods is None or self.methods or self.plans):
            raise InputError("there is nothing to compare: give at least one method or plan, and one seed")
        folders = [Path(item) for item in (*(self.methods or ()), *self.plans) if _is_folder(item)]  # type: ignore[arg-type]
        chosen = _named_apart([solver_for(method) for method in self.methods or () if not _is_folder(method)])
        finished = self._finished_plans(entries, folders)
        known = [self._best_known(entry) for entry in entries]
        jobs, provers = [], []
        for (instance, _), cost in zip(entries, known, strict=True):
            solvers = chosen
            if self.methods is None:
                solvers = [BuiltIn(name) for name in suitable_methods(instance)]
            jobs += [job for solver in solvers for job in self._jobs(instance, solver)]
            if seconds := self._bound_seconds(solvers, cost):
                provers.append(Job(instance, EXACT, Settings(seconds)))
        outcomes = batch.run(jobs, provers)
        rows: dict[str, list[Result]] = {entry.instance.name: [] for entry in entries}
        for result in (*outcomes[: len(jobs)], *finished):
            rows[result.instance].append(result)
        proofs = {result.instance: [result] for result in outcomes[len(jobs) :]}
        results = [
            replace(result, best_known=cost)
            for name, cost in zip(rows, known, strict=True)
            for result in with_best_bound(rows[name], proofs.get(name, ()))
        ]
        notes = []
        if self.best_known and (
            unlisted := [name for name, cost in zip(rows, known, strict=True) if cost is None]
        ):
            notes.append(f"No best known cost is listed for {', '.join(unlisted)}.")
        instances = {entry.instance.name: entry.instance for entry in entries}
        return Comparison(
            tuple(results), instances, tuple(skipped), tuple(notes), any(r.interrupted for r in outcomes)
        )

    def _jobs(self, instance: Instance, solver: Solver) -> list[Job]:
        method = METHODS[solver.name] if isinstance(solver, BuiltIn) else None
        iterations = self.settings.iterations if method and "iterations" in method.options else None
        seeds = self.seeds if method is None or method.seeded else self.seeds[:1]
        return [
            Job(instance, solver, replace(self.settings, seed=seed, iterations=iterations))
            for seed in dict.fromkeys(seeds)
        ]

    def _bound_seconds(self, solvers: Sequence[Solver], best_known: float | None) -> float:
        if self.bound_time is not None:
            return number("bound_time", self.bound_time)
        if best_known is not None or EXACT in solvers or BuiltIn("auto") in solvers:
            return 0
        return max(self.settings.time_limit or 0, _LEAST_BOUND_SECONDS)

    def _best_known(self, entry: Entry) -> float | None:
        if not self.best_known:
            return None
        for name in entry.names:
            if name in self.best_known:
                return number(f"the best known cost of {name}", self.best_known[name])
        # The table may have folders and extensions that the instance lacks.
        alike = {cost for name, cost in self.best_known.items() if Path(name).stem in entry.names}
        return number("a best known cost", alike.pop()) if len(alike) == 1 else None

    def _finished_plans(self, entries: Sequence[Entry], folders: Sequence[Path]) -> list[Result]:
        results = []
        for place, plan in enumerate((plan for plan in self.plans if not _is_folder(plan)), 1):
            name = f"plan {place}" if isinstance(plan, Plan | Result) else os.fspath(plan)
            owners = [entry for entry in entries if len(entries) == 1 or Path(name).stem in entry.names]
            if len(owners) != 1:
                raise InputError(
                    f"{name}: among several instances, a plan file must be named after one of them"
                )
            results.append(self._reviewed(owners[0].instance, plan, name))
        for folder in folders:
            for entry in entries:
                try:
                    if (path := plan_in(folder, entry)) is None:
                        raise InputError(f"{folder} has no file named after this instance")
                    results.append(self._reviewed(entry.instance, path, str(folder)))
                except InputError as error:
                    results.append(Result.failure(entry.instance.name, str(folder), f"{error}."))
        return results

    def _reviewed(self, instance: Instance, plan: Plan | Result | PathLike, name: str) -> Result:
        if not isinstance(plan, Plan | Result):
            plan = read_plan(plan, instance, **self.reading)
        return replace(review(instance, plan.plan if isinstance(plan, Result) else plan, name), seconds=0.0)


def _is_folder(method: object) -> bool:
    return isinstance(method, str | os.PathLike) and method not in METHODS and os.path.isdir(method)


def _named_apart(solvers: list[Solver]) -> list[Solver]:
    """One of ours that is named twice runs once, and keeps its name."""
    once = [
        solver
        for place, solver in enumerate(solvers)
        if not isinstance(solver, BuiltIn) or solver not in solvers[:place]
    ]
    ours = [solver.name for solver in once if isinstance(solver, BuiltIn)]
    names = iter(
        distinct([*ours, *(solver.name for solver in once if not isinstance(solver, BuiltIn))])[len(ours) :]
    )
    return [solver if isinstance(solver, BuiltIn) else replace(solver, name=next(names)) for solver in once]
