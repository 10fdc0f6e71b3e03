"""One run of one method on one instance: what identifies it, and how it is carried out."""

import hashlib
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from hvrpcr.batch.certified_runs import certified_run, seconds_to_verify
from hvrpcr.batch.improvements import Improvements
from hvrpcr.batch.method_syntax import Parameters, with_parameters
from hvrpcr.batch.plugins import Function, RunFailed, described
from hvrpcr.batch.programs import Program
from hvrpcr.methods import METHODS
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method
from hvrpcr.validation.foreign_plans import review

PLUG_IN_SECONDS = 60
_IMPORT_SECONDS = 3
_COMPILING_SECONDS = 600
_MOST_WARNINGS = 5


@dataclass(frozen=True)
class BuiltIn:
    """One of our methods. `parameters` override the batch's settings, and `name` is what tables call it."""

    method: str
    parameters: Parameters = ()
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", self.name or self.method)

    @property
    def fingerprint(self) -> str:
        return f"{self.method} {code_digest()}{self.parameters or ''}"

    @property
    def definition(self) -> str:
        return with_parameters(self.method, self.parameters)

    def settings(self, shared: Settings) -> Settings:
        return replace(shared, **dict(self.parameters))  # type: ignore[arg-type]


Solver = BuiltIn | Function | Program


def is_built_in(solver: Solver, *methods: str) -> bool:
    return isinstance(solver, BuiltIn) and solver.method in methods


def default_time_limit(solver: Solver) -> float:
    return METHODS[solver.method].default_seconds if isinstance(solver, BuiltIn) else PLUG_IN_SECONDS


@cache
def code_digest() -> str:
    """Of this package's source, so that nothing proved by other code is taken on trust."""
    sources = sorted(Path(__file__).parent.parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


@dataclass(frozen=True)
class Job:
    instance: Instance
    solver: Solver
    settings: Settings
    isolated: bool = True  # False spares the fork, for a method of ours that takes less time than one
    certificate: Path | None = None  # where a run of `exact` for a bound keeps its certificate

    def key(self, instance_hash: str) -> str:
        settings = self.settings
        content = (
            instance_hash,
            self.solver.fingerprint,
            settings.time_limit and float(settings.time_limit),
            settings.seed,
            settings.threads,
            settings.iterations,
            *([str(self.certificate)] if self.certificate else []),
        )
        return hashlib.sha256(repr(content).encode()).hexdigest()

    @property
    def time_limit(self) -> float:
        return self.settings.time_limit or default_time_limit(self.solver)

    @property
    def deadline(self) -> float:
        """After so many seconds the run's process is killed. Our own methods stop themselves long before."""
        if isinstance(self.solver, BuiltIn):
            iterations = self.solver.settings(self.settings).iterations
            verifying = seconds_to_verify(self.time_limit) if self.certificate else 0
            return 2 * self.time_limit + _COMPILING_SECONDS + (iterations or 0) + verifying
        return self._allowance + _IMPORT_SECONDS

    @property
    def _allowance(self) -> float:
        return 1.1 * self.time_limit + 1

    def failed(self, reason: str, seconds: float = 0.0) -> Result:
        return Result.failure(self.instance.name, self.solver.name, reason, seconds)

    def carry_out(self, scratch: Path, listener: Listener | None) -> Result:
        """In the run's own process. Whatever goes wrong becomes the result."""
        try:
            if self.certificate:
                return certified_run(self.instance, self.time_limit, self.certificate, listener)
            if isinstance(self.solver, BuiltIn):
                return run_method(
                    self.instance, self.solver.method, self.solver.settings(self.settings), listener
                )
            improvements = Improvements(self.instance)
            with _warnings_kept() as warned:
                plan, seconds = self.solver.plan(
                    self.instance, self.time_limit, self.settings.seed, scratch, improvements
                )
            result = replace(review(self.instance, plan, self.solver.name), seconds=seconds)
            result = improvements.added_to(result).noting(*warned)
        except RunFailed as error:
            return self.failed(str(error))
        except InputError as error:
            reason = str(error).replace(f"{scratch.absolute()}{os.sep}", "")
            return self.failed(
                f"{reason}." if isinstance(self.solver, BuiltIn) else f"It gave no usable plan: {reason}."
            )
        except BaseException as error:
            return self.failed(f"It raised {described(error)}.")
        if seconds > self._allowance:
            result = result.noting(f"It took {seconds:.1f} s, and the time limit was {self.time_limit:g} s.")
        return result


@contextmanager
def _warnings_kept() -> Iterator[list[str]]:
    """A plug-in speaks to its user with `warnings.warn`. Other kinds of warning are printed as usual."""
    kept: list[str] = []
    usual = warnings.showwarning

    def keep(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is not UserWarning:
            usual(message, category, *place, **more)
        elif len(kept) < _MOST_WARNINGS:
            kept.append(str(message)[:300])

    with warnings.catch_warnings():
        warnings.showwarning = keep
        yield kept
