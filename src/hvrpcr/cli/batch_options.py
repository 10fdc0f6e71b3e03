"""The options of the commands that run a batch."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hvrpcr.cli.options import option
from hvrpcr.cli.wrapper import OptionGroup
from hvrpcr.problem.errors import InputError

if TYPE_CHECKING:
    from hvrpcr.batch.dispatch import Batch, Watcher


@dataclass(frozen=True)
class Batching(OptionGroup):
    """Where a batch runs, and where it is kept."""

    jobs: Annotated[
        int | None, option("N", "Runs at a time (default 1; for study, one per core).", "--jobs", "-j")
    ] = None
    scheduler: Annotated[str | None, option("ADDRESS", "Run on this Dask scheduler's workers.")] = None
    store: Annotated[Path | None, option("FILE", "Keep every run in this SQLite file, and reuse it.")] = None
    no_store: Annotated[bool, typer.Option("--no-store", help="Keep nothing, and reuse nothing.")] = False

    def batch(self, watcher: "Watcher", usual_jobs: int = 1) -> "Batch":
        from hvrpcr.batch.dispatch import Batch

        if self.store and self.no_store:
            raise InputError("give --store or --no-store, not both")
        jobs = usual_jobs if self.jobs is None else self.jobs
        return Batch(jobs, self.scheduler, self.store or not self.no_store, watcher)
