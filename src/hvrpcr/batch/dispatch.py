"""Carries out a batch: takes what is stored, runs the rest, and stores each run as it ends."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from hvrpcr.batch.certified_runs import is_kept
from hvrpcr.batch.cluster import run_on_cluster
from hvrpcr.batch.events import Alert
from hvrpcr.batch.events import Tally as Tally
from hvrpcr.batch.events import Watcher as Watcher
from hvrpcr.batch.instance_hash import instance_hash
from hvrpcr.batch.jobs import BuiltIn, Job, code_digest, is_built_in
from hvrpcr.batch.local import run_locally
from hvrpcr.batch.machine import this_machine
from hvrpcr.batch.manifest import Manifest, Slot
from hvrpcr.batch.store.database import Store, in_memory
from hvrpcr.batch.store.rows import Outcome
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.result import Result

EXACT = BuiltIn("exact")


class Task(NamedTuple):
    """A job with its keys in the store. If it is `only_for_bound`, a stored proof of any length will do."""

    job: Job
    key: str
    instance_hash: str
    only_for_bound: bool = False

    @property
    def proof_key(self) -> str:
        return f"proof {self.instance_hash} {code_digest()}"

    @property
    def slot(self) -> Slot:
        return Slot(self.key, self.job.instance.name, self.job.solver.name, self.job.settings.seed)


@dataclass(frozen=True)
class Batch:
    """Where runs are carried out and kept.

    A `store` that is a file keeps every run. True stands for the user's own, which keeps proofs for good
    and other runs until their batch is complete: a killed batch resumes, and a repeated one is measured anew.
    """

    jobs: int = 1
    scheduler: str | None = None
    store: PathLike | bool = False
    watcher: Watcher = lambda event: None

    def run(self, jobs: Sequence[Job]) -> list[Result]:
        """A result for each job, in order."""
        instances = {id(job.instance): job.instance for job in jobs}
        hashes = {identity: instance_hash(instance) for identity, instance in instances.items()}
        tasks = [Task(job, job.key(digest := hashes[id(job.instance)]), digest) for job in jobs]
        outcomes = self.outcomes(tasks)
        return [task.slot.result(outcomes) for task in tasks]

    def outcomes(self, tasks: Sequence[Task], manifest: Manifest | None = None) -> dict[str, Outcome]:
        """By key; after an interruption, some are missing. A store that is a file keeps the `manifest` too."""
        whole_number("jobs", self.jobs, least=1)
        distinct = {task.key: task for task in tasks}
        with closing(self._opened()) as store:
            outcomes = {
                key: found
                for key, task in distinct.items()
                if (found := store.get(key)) and _still_holds(found, task.job)
            }
            unstored = {
                key: proof
                for key, task in distinct.items()
                if key not in outcomes and (proof := _stored_proof(task, store))
            }
            outcomes |= unstored
            if outcomes:
                self.watcher(
                    f"Taken from the store, not run again: {len(outcomes):,} of {len(distinct):,} runs."
                )
            self._list(store, manifest, unstored)
            with suppress(KeyboardInterrupt):
                for task, outcome in self._carried_out(
                    [t for key, t in distinct.items() if key not in outcomes]
                ):
                    outcomes[task.key], result = outcome, outcome.result
                    # A failure may have a passing cause, such as a missing package, so it is tried again.
                    if result.error or result.interrupted:
                        unstored[task.key] = outcome
                    else:
                        store.put(task.key, outcome)
                    if _proves(task) and result.status in ("optimal", "infeasible"):
                        store.put(task.proof_key, outcome)
                if self.store is True and not any(found.result.interrupted for found in outcomes.values()):
                    store.forget(distinct)
            if unstored:
                self._list(store, manifest, unstored)
        return outcomes

    def _list(self, store: Store, manifest: Manifest | None, unstored: dict[str, Outcome]) -> None:
        if manifest and not isinstance(self.store, bool):
            store.put_manifest(manifest.key, manifest.to_dict(unstored))

    def _carried_out(self, tasks: Sequence[Task]) -> Iterator[tuple[Task, Outcome]]:
        jobs = [task.job for task in tasks]
        if not jobs:
            return
        self.watcher(Tally(0, len(jobs)))
        if self.scheduler:
            ending = run_on_cluster(jobs, self.scheduler, self.watcher)
        else:
            results = run_locally(jobs, self.jobs, self.watcher)
            ending = ((place, Outcome(result, this_machine())) for place, result in results)
        for done, (place, outcome) in enumerate(ending, 1):
            yield tasks[place], outcome
            self.watcher(Tally(done, len(jobs)))

    def _opened(self) -> Store:
        def alert(notice: str) -> None:
            self.watcher(Alert(notice))

        if self.store is not True:
            return Store(self.store, alert) if self.store else in_memory()
        chosen = os.environ.get("HVRPCR_STORE")
        path = Path(chosen or user_cache_path("hvrpcr", appauthor=False) / "runs.sqlite")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            return Store(path, alert, surely_ours=not chosen)
        except (OSError, InputError) as error:
            alert(f"Runs are not being stored, so this batch cannot be resumed: {error}")
            return in_memory()


def _proves(task: Task) -> bool:
    solver = task.job.solver
    return (
        is_built_in(solver, EXACT.method)
        and solver.fingerprint == EXACT.fingerprint
        and not task.job.certificate
    )


def _stored_proof(task: Task, store: Store) -> Outcome | None:
    proof = store.get(task.proof_key) if _proves(task) else None
    return proof if proof and (task.only_for_bound or proof.result.seconds <= task.job.time_limit) else None


def _still_holds(outcome: Outcome, job: Job) -> bool:
    """A run is made again if its certificate is gone, or if the first release misread the depot at a route's ends."""
    if job.certificate:
        return is_kept(outcome.result.certificate, job.certificate)
    kinds = (violation.kind for violation in outcome.result.violations)
    return outcome.machine is not None or "unknown_customer" not in kinds
