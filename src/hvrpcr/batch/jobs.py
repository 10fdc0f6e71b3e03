"""One run of one method on one instance: what identifies it, and how it is carried out."""

import copy
import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hvrpcr.batch.plugins import Function, Program, RunFailed, described
from hvrpcr.methods import METHODS, method_named
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result
from hvrpcr.problem.run import Listener
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method
from hvrpcr.validation.foreign_plans import review

PLUG_IN_SECONDS = 60
_IMPORT_SECONDS = 3
_COMPILING_SECONDS = 600


@dataclass(frozen=True)
class BuiltIn:
    name: str

    @property
    def fingerprint(self) -> str:
        return f"{self.name} {code_digest()}"


Solver = BuiltIn | Function | Program
MethodLike = str | Callable[..., object] | Program


def solver_for(method: MethodLike) -> Solver:
    if isinstance(method, Program):
        return method
    if callable(method):
        return Function.of(method)
    if not isinstance(method, str):
        raise InputError(f"a method is a name or a function, not {shown(method)}")
    if method not in METHODS and Program.is_command(method):
        return Program.named(method)
    if ":" in method or method.endswith(".py"):
        return Function.named(method)
    if os.sep in method:
        raise InputError(f"{method} is neither a folder of plans nor a program that can be run")
    method_named(method)
    return BuiltIn(method)


@cache
def code_digest() -> str:
    """Of this package's source, so that nothing proved by other code is taken on trust."""
    sources = sorted(Path(__file__).parent.parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def instance_key(instance: Instance) -> str:
    """Of all that decides which plans are feasible and what they cost."""
    nodes = [(node.id, node.x, node.y, node.demand) for node in instance.nodes]
    limits = instance.min_load_rate, instance.max_load_rate, instance.max_stops
    digest = hashlib.sha256(
        repr((nodes, instance.vehicle_types, limits, instance.geographic, instance.rounding)).encode()
    )
    digest.update(b"" if instance.distances is None else instance.distances.tobytes())
    return digest.hexdigest()


@dataclass(frozen=True)
class Job:
    instance: Instance
    solver: Solver
    settings: Settings
    isolated: bool = True  # False spares the fork, for a method of ours that takes less time than one

    def key(self, instance_key: str) -> str:
        settings = self.settings
        content = (
            instance_key,
            self.solver.fingerprint,
            settings.time_limit and float(settings.time_limit),
            settings.seed,
            settings.threads,
            settings.iterations,
        )
        return hashlib.sha256(repr(content).encode()).hexdigest()

    @property
    def time_limit(self) -> float:
        own = (
            METHODS[self.solver.name].default_seconds if isinstance(self.solver, BuiltIn) else PLUG_IN_SECONDS
        )
        return self.settings.time_limit or own

    @property
    def deadline(self) -> float:
        """After so many seconds the run's process is killed. Our own methods stop themselves long before."""
        if isinstance(self.solver, BuiltIn):
            return 2 * self.time_limit + _COMPILING_SECONDS + (self.settings.iterations or 0)
        return self._allowance + _IMPORT_SECONDS

    @property
    def _allowance(self) -> float:
        return 1.1 * self.time_limit + 1

    def failed(self, reason: str, seconds: float = 0.0) -> Result:
        return Result.failure(self.instance.name, self.solver.name, reason, seconds)

    def carry_out(self, scratch: Path, listener: Listener | None) -> Result:
        """In the run's own process. Whatever goes wrong becomes the result."""
        try:
            if isinstance(self.solver, BuiltIn):
                return run_method(self.instance, self.solver.name, self.settings, listener)
            # The plug-in gets a copy, so that nothing it does to it can sway the check.
            plan, seconds = self.solver.plan(
                copy.deepcopy(self.instance), self.time_limit, self.settings.seed, scratch
            )
            result = replace(review(self.instance, plan, self.solver.name), seconds=seconds)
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
