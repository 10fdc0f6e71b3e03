"""Carries out a batch: takes what is stored, runs the rest, and stores each run as it ends."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from hvrpcr.batch.cluster import run_on_cluster
from hvrpcr.batch.jobs import BuiltIn, Job, code_digest, instance_key
from hvrpcr.batch.local import run_locally
from hvrpcr.batch.store import Store
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.result import Result

EXACT = BuiltIn("exact")


class Tally(NamedTuple):
    done: int
    total: int


# Told of each finished run, and of notices.
Watcher = Callable[[Tally | str], None]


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

    def run(self, jobs: Sequence[Job], only_for_bounds: Sequence[Job] = ()) -> list[Result]:
        """A result for each job of both lists, in order. For the second, a stored proof of any length will do."""
        whole_number("jobs", self.jobs, least=1)
        every = [*jobs, *only_for_bounds]
        contents = {id(job.instance): job.instance for job in every}
        hashes = {identity: instance_key(instance) for identity, instance in contents.items()}
        keys = [job.key(hashes[id(job.instance)]) for job in every]
        proofs = [f"proof {hashes[id(job.instance)]} {code_digest()}" for job in every]
        with closing(self._opened()) as store:
            results: dict[str, Result] = {}
            for index, job in enumerate(every):
                stored = store.get(keys[index])
                if not stored and job.solver == EXACT and (proof := store.get(proofs[index])):
                    stored = proof if index >= len(jobs) or proof.seconds <= job.time_limit else None
                if stored:
                    results[keys[index]] = stored
            if results:
                self.watcher(
                    f"Taken from the store, not run again: {len(results):,} of {len(set(keys)):,} runs."
                )
            missing = list({key: index for index, key in enumerate(keys) if key not in results}.values())
            with suppress(KeyboardInterrupt):
                for index, result in self._outcomes(every, missing):
                    results[keys[index]] = result
                    # A failure may have a passing cause, such as a missing package, so it is tried again.
                    if not (result.error or result.interrupted):
                        store.put(keys[index], result)
                    if every[index].solver == EXACT and result.status in ("optimal", "infeasible"):
                        store.put(proofs[index], result)
                if self.store is True and not any(result.interrupted for result in results.values()):
                    store.forget(keys)
        return [_labelled(job, results.get(key)) for job, key in zip(every, keys, strict=True)]

    def _outcomes(self, every: Sequence[Job], missing: Sequence[int]) -> Iterator[tuple[int, Result]]:
        jobs = [every[index] for index in missing]
        if not jobs:
            return
        self.watcher(Tally(0, len(jobs)))
        ending = (
            run_on_cluster(jobs, self.scheduler, self.watcher)
            if self.scheduler
            else run_locally(jobs, self.jobs, self.watcher)
        )
        for done, (place, result) in enumerate(ending, 1):
            yield missing[place], result
            self.watcher(Tally(done, len(jobs)))

    def _opened(self) -> Store:
        if self.store is not True:
            return Store(self.store or ":memory:")
        path = Path(
            os.environ.get("HVRPCR_STORE") or user_cache_path("hvrpcr", appauthor=False) / "runs.sqlite"
        )
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            return Store(path)
        except (OSError, InputError) as error:
            self.watcher(f"Runs are not being stored, so this batch cannot be resumed: {error}")
            return Store(":memory:")


def _labelled(job: Job, result: Result | None) -> Result:
    """Runs are stored by content, and so may have been made under other names."""
    result = result or replace(job.failed("Not run: the batch was interrupted."), interrupted=True)
    return replace(result, instance=job.instance.name, method=job.solver.name, seed=job.settings.seed)
