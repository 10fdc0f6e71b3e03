"""Puts methods and finished plans side by side on many instances."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hvrpcr.batch.best_known import BestKnown, best_known_notes
from hvrpcr.batch.dispatch import EXACT, Batch, Task
from hvrpcr.batch.instance_files import Entry, plan_in
from hvrpcr.batch.instance_hash import instance_hash
from hvrpcr.batch.jobs import BuiltIn, Job, Solver, default_time_limit, is_built_in
from hvrpcr.batch.machine import this_machine, versions_of
from hvrpcr.batch.manifest import Manifest
from hvrpcr.batch.plugins import Function
from hvrpcr.batch.solvers import MethodLike, PlanFolder, named_apart, solver_or_folder
from hvrpcr.formats.files import distinct_stems, made_folder
from hvrpcr.formats.plans.reader import read_plan
from hvrpcr.methods import METHODS, suitable_methods
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import finite_or_none, number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.reading_options import TableLike
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.foreign_plans import review
from hvrpcr.validation.record import InstanceRecord, MethodRecord, Record

_LEAST_BOUND_SECONDS = 5


@dataclass(frozen=True)
class Benchmark:
    """What to compare; see `hvrpcr.compare`. `reading` has options for plan files."""

    methods: Sequence[MethodLike] | None = None
    plans: Sequence[Plan | Result | TableLike] = ()
    settings: Settings = field(default_factory=Settings)
    seeds: Sequence[int] = (0,)
    best_known: BestKnown = field(default_factory=BestKnown)
    bound_time: float | None = None
    time_per_customer: float | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    command: str | None = None
    certificates: Path | None = None

    def __post_init__(self) -> None:
        if not self.seeds or not (self.methods is None or self.methods or self.plans):
            raise InputError("there is nothing to compare: give at least one method or plan, and one seed")
        if self.time_per_customer is not None and not number("time_per_customer", self.time_per_customer):
            raise InputError("time_per_customer must be above 0")
        if self.certificates and self.bound_time == 0:
            raise InputError("certificates come from the runs for the bounds, so bound_time must be above 0")

    def run(self, entries: Sequence[Entry], batch: Batch, skipped: Sequence[str] = ()) -> Comparison:
        named = named_apart(map(solver_or_folder, self.methods or ()))
        chosen = [method for method in named if not isinstance(method, PlanFolder)]
        folders = [method for method in named if isinstance(method, PlanFolder)]
        folders += [PlanFolder(str(Path(plan)), Path(plan)) for plan in self.plans if _is_folder(plan)]  # type: ignore[arg-type]
        finished = self._finished_plans(entries, folders)
        listed = [self._listed(entry) for entry in entries]
        runs, bounds = list[Task](), list[Task]()
        files = self._certificate_files(entries, batch)
        for (instance, _), facts, file in zip(entries, listed, files, strict=True):
            solvers = list(map(BuiltIn, suitable_methods(instance))) if self.methods is None else chosen
            digest = facts.sha256 or ""
            jobs = (job for solver in solvers for job in self._jobs(instance, solver))
            runs += [Task(job, job.key(digest), digest) for job in jobs]
            if seconds := self._bound_seconds(solvers, facts):
                job = Job(instance, EXACT, Settings(seconds), certificate=file)
                bounds.append(Task(job, job.key(digest), digest, only_for_bound=True))
        record = self._record(
            listed, {task.job.solver.name: task.job.solver for task in runs}, folders, batch
        )
        slots = [[task.slot for task in tasks] for tasks in (runs, bounds)]
        manifest = Manifest(record, slots[0], slots[1], finished, skipped)
        keys = {task.key for task in runs}
        tasks = [*runs, *(task for task in bounds if task.key not in keys)]
        comparison = manifest.comparison(batch.outcomes(tasks, manifest))
        return replace(
            comparison,
            instances={entry.instance.name: entry.instance for entry in entries},
            notes=(
                *comparison.notes,
                *self.best_known.notes,
                *(best_known_notes(comparison) if self.best_known else ()),
            ),
        )

    def _certificate_files(self, entries: Sequence[Entry], batch: Batch) -> Sequence[Path | None]:
        if not self.certificates:
            return [None] * len(entries)
        if batch.scheduler:
            raise InputError("certificates are written on this machine, so they cannot go with a scheduler")
        folder = made_folder(self.certificates).absolute()
        return [
            folder / f"{stem}.json.gz" for stem in distinct_stems(entry.instance.name for entry in entries)
        ]

    def _time_limit(self, instance: Instance) -> float | None:
        if self.time_per_customer is None:
            return self.settings.time_limit
        grown = (self.settings.time_limit or 0) + self.time_per_customer * max(len(instance.customers), 1)
        return float(f"{grown:.12g}")

    def _jobs(self, instance: Instance, solver: Solver) -> list[Job]:
        method = METHODS[solver.method] if isinstance(solver, BuiltIn) else None
        iterations = self.settings.iterations if method and "iterations" in method.options else None
        seeds = self.seeds if method is None or method.seeded else self.seeds[:1]
        settings = replace(self.settings, time_limit=self._time_limit(instance), iterations=iterations)
        return [Job(instance, solver, replace(settings, seed=seed)) for seed in dict.fromkeys(seeds)]

    def _bound_seconds(self, solvers: Sequence[Solver], instance: InstanceRecord) -> float:
        if self.bound_time is not None:
            return number("bound_time", self.bound_time)
        if self.certificates:
            return max(instance.time_limit or default_time_limit(EXACT), _LEAST_BOUND_SECONDS)
        if instance.best_known is not None or any(is_built_in(solver, "exact", "auto") for solver in solvers):
            return 0
        return max(instance.time_limit or self.settings.time_limit or 0, _LEAST_BOUND_SECONDS)

    def _listed(self, entry: Entry) -> InstanceRecord:
        instance, path = entry
        facts = InstanceRecord(
            instance.name,
            len(instance.customers),
            instance_hash(instance),
            path.as_posix() if path else None,
            finite_or_none(self._time_limit(instance)),
        )
        return self.best_known.added_to(facts)

    def _record(
        self,
        instances: Sequence[InstanceRecord],
        solvers: Mapping[str, Solver],
        folders: Sequence[PlanFolder],
        batch: Batch,
    ) -> Record:
        methods = [*map(_described, solvers.values())]
        methods += [MethodRecord(name, f"the finished plans in {folder}") for name, folder in folders]
        return Record(
            self.command,
            (this_machine(),),
            tuple(dict.fromkeys(Settings(seed=seed).seed for seed in self.seeds)),
            self.settings.threads,
            None if batch.scheduler else batch.jobs,
            finite_or_none(self.settings.time_limit),
            finite_or_none(self.time_per_customer),
            self.settings.iterations,
            finite_or_none(self.bound_time),
            tuple(methods),
            tuple(instances),
        )

    def _finished_plans(self, entries: Sequence[Entry], folders: Sequence[PlanFolder]) -> list[Result]:
        results = []
        for place, plan in enumerate((plan for plan in self.plans if not _is_folder(plan)), 1):
            name = os.fspath(plan) if isinstance(plan, str | os.PathLike) else f"plan {place}"
            owners = [entry for entry in entries if len(entries) == 1 or Path(name).stem in entry.names]
            if len(owners) != 1:
                raise InputError(
                    f"{name}: among several instances, a plan file must be named after one of them"
                )
            results.append(self._reviewed(owners[0].instance, plan, name))
        for name, folder in folders:
            for entry in entries:
                try:
                    if (path := plan_in(folder, entry)) is None:
                        raise InputError(f"{folder} has no file named after this instance")
                    results.append(self._reviewed(entry.instance, path, name))
                except InputError as error:
                    results.append(Result.failure(entry.instance.name, name, f"{error}."))
        return results

    def _reviewed(self, instance: Instance, plan: Plan | Result | TableLike, name: str) -> Result:
        if not isinstance(plan, Plan | Result):
            plan = read_plan(plan, instance, **self.reading)
        return replace(review(instance, plan.plan if isinstance(plan, Result) else plan, name), seconds=0.0)


def _described(solver: Solver) -> MethodRecord:
    packages = solver.sources.packages if isinstance(solver, Function) and solver.sources else []
    return MethodRecord(
        solver.name,
        solver.definition,
        hashlib.sha256(solver.fingerprint.encode()).hexdigest(),
        finite_or_none(default_time_limit(solver)),
        versions_of(name for name in packages if name not in ("hvrpcr", *this_machine()["versions"])),
    )


def _is_folder(plan: object) -> bool:
    return isinstance(plan, str | os.PathLike) and os.path.isdir(plan)
