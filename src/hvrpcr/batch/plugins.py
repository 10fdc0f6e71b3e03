"""Other people's methods: a Python function or an outside program. Only their plans are believed."""

import hashlib
import importlib
import importlib.util
import inspect
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from hvrpcr.batch.plugin_files import PluginFiles
from hvrpcr.formats import read_instance, read_plan, write_instance
from hvrpcr.formats.json_format import plan_from_data
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.result import Result

CANNOT_LOAD = "It cannot be loaded"
_PLACEHOLDER = re.compile(r"\{(instance|vrplib|plan|time_limit|seed)\}")


class RunFailed(Exception):
    """A run gave no plan. The message says why."""


def described(error: BaseException) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    file, line = (
        (error.filename, error.lineno) if isinstance(error, SyntaxError) else (frame.filename, frame.lineno)
    )
    return f"{type(error).__name__}: {str(error)[:300]} ({os.path.basename(file or '')}, line {line})"


@dataclass(frozen=True)
class Function:
    """Found by `attribute` in a `module` or in the sources' entry file; or else `pickled`."""

    name: str
    sources: PluginFiles | None
    attribute: str = ""
    module: str = ""
    pickled: bytes = b""

    @classmethod
    def named(cls, text: str) -> "Function":
        """From FILE.py:FUNCTION or MODULE:FUNCTION. Nothing is imported yet."""
        place, _, attribute = (f"{text}:solve" if text.endswith(".py") else text).rpartition(":")
        if place.endswith(".py"):
            if not os.path.isfile(place):
                raise InputError(f"{text}: there is no file {place}")
            return cls(text, PluginFiles.of(Path(place)), attribute)
        if not all(part.isidentifier() for part in place.split(".")):
            raise InputError(f"{text}: write FILE.py:FUNCTION or MODULE:FUNCTION")
        for root in (Path(folder).absolute() for folder in ("", *sys.path)):
            target = root.joinpath(*place.split("."))
            for entry in (target.with_suffix(".py"), target / "__init__.py"):
                if entry.is_file():
                    return cls(text, PluginFiles.of(entry, root), attribute, place)
        if importlib.util.find_spec(place.split(".")[0]) is None:
            raise InputError(f"{text}: there is no module {place}")
        return cls(text, None, attribute, place)

    @classmethod
    def of(cls, function: Callable[..., object]) -> "Function":
        inner = function
        while isinstance(inner, partial):
            inner = inner.func
        name, home = (
            getattr(inner, "__name__", type(inner).__name__),
            getattr(inner, "__module__", None) or "",
        )
        file = Path(getattr(sys.modules.get(home), "__file__", None) or "").absolute()
        depth = min(home.count(".") + (file.name == "__init__.py"), len(file.parents) - 1)
        try:
            sources = PluginFiles.of(file, file.parents[depth]) if file.is_file() else None
            return cls(name, sources, pickled=cloudpickle.dumps(function))
        except Exception as error:
            raise InputError(
                f"{name} cannot be sent to another process ({error}); name it as FILE.py:FUNCTION"
            ) from None

    @property
    def fingerprint(self) -> str:
        # Without its source, an edit could go unnoticed; so nothing stored is ever taken for it.
        content = self.sources.digest if self.sources else os.urandom(8).hex()
        return f"{content} {self.attribute} {hashlib.sha256(self.pickled).hexdigest()}"

    def plan(self, instance: Instance, time_limit: float, seed: int, scratch: Path) -> tuple[Plan, float]:
        """The plan, and the seconds that the call took."""
        # Or every fork would draw the same numbers.
        random.seed(seed)
        np.random.seed(seed % 2**32)
        try:
            function = self._loaded(scratch)
        except Exception as error:
            raise RunFailed(
                f"{CANNOT_LOAD}: {error if isinstance(error, RunFailed) else described(error)}."
            ) from None
        takes = inspect.signature(function).parameters
        takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in takes.values())
        options = {
            name: value
            for name, value in {"time_limit": time_limit, "seed": seed}.items()
            if takes_any or name in takes
        }
        started = time.perf_counter()
        plan = _as_plan(function(instance, **options))
        return plan, time.perf_counter() - started

    def _loaded(self, scratch: Path) -> Callable[..., object]:
        folder = self.sources.placed(scratch) if self.sources else scratch
        sys.dont_write_bytecode = True  # a cached copy could hide an edit made within the same second
        found: Any
        if self.pickled:
            sys.path.append(str(folder))
            found = cloudpickle.loads(self.pickled)
        else:
            sys.path.insert(0, str(folder))
            found = importlib.import_module(self.module) if self.module else self._imported_file(folder)
            for part in self.attribute.split("."):
                found = getattr(found, part, None)
        if not callable(found):
            raise RunFailed(f"there is no function {shown(self.attribute)}")
        return found  # type: ignore[no-any-return]

    def _imported_file(self, folder: Path) -> Any:
        assert self.sources
        path = folder / self.sources.entry
        name = "hvrpcr_plugin" if path.stem in sys.modules else path.stem
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec and spec.loader
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module


def _as_plan(value: object) -> Plan:
    """A Plan, a Result, JSON data, or a list of routes: each a Route, a (type, ids) pair or a list of ids."""
    if isinstance(value, Plan | Result):
        return value.plan if isinstance(value, Result) else value
    if isinstance(value, dict):
        return plan_from_data(value)
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise RunFailed(f"It returned {shown(value)}, which is not a plan.")

    def route(item: Any) -> Route:
        if isinstance(item, dict):
            return plan_from_data([item]).routes[0]
        if isinstance(item, list | tuple) and len(item) == 2 and isinstance(item[1], list | tuple):
            return Route(*item)
        return item if isinstance(item, Route) else Route(None, item)

    return Plan([route(item) for item in value])


@dataclass(frozen=True)
class Program:
    """A command, run without a shell. `files` holds those of its words that name a file, by position."""

    name: str
    words: tuple[str, ...]
    files: dict[int, PluginFiles]
    fingerprint: str

    @staticmethod
    def is_command(text: str) -> bool:
        return bool(_PLACEHOLDER.search(text)) or (
            os.path.isfile(text) and os.access(text, os.X_OK) and not text.endswith(".py")
        )

    @classmethod
    def named(cls, text: str) -> "Program":
        try:
            words = [os.path.abspath(text)] if os.path.isfile(text) else shlex.split(text)
        except ValueError as error:
            raise InputError(f"{text}: {error}") from None
        executable = shutil.which(words[0]) if words else None
        if executable is None:
            raise InputError(f"{shown(text)} does not begin with a program that can be run")
        name = " ".join(os.path.basename(word) for word in words if not _PLACEHOLDER.search(word))
        if not _PLACEHOLDER.search(text):
            words += ["{instance}", "{plan}"]
        # A program that is installed, or an interpreter that is linked to, stays where it is.
        own = [os.sep in words[0] and not os.path.islink(words[0]), *[True] * (len(words) - 1)]
        files = {
            place: PluginFiles.of(Path(word))
            for place, word in enumerate(words)
            if own[place] and os.path.isfile(word)
        }
        stamp = None if 0 in files else os.stat(executable).st_mtime_ns
        return cls(name, tuple(words), files, repr((words, stamp, [file.digest for file in files.values()])))

    def plan(self, instance: Instance, time_limit: float, seed: int, scratch: Path) -> tuple[Plan, float]:
        """The plan, and the seconds that the program ran. Without {plan}, it prints the plan."""
        used = set(_PLACEHOLDER.findall(" ".join(self.words)))
        paths = {
            "instance": scratch / "instance.json",
            "vrplib": scratch / "instance.vrp",
            "plan": scratch / "plan",
        }
        for name in used & {"instance", "vrplib"}:
            write_instance(instance, paths[name])
        values = {**paths, "time_limit": f"{time_limit:g}", "seed": seed}
        words = [_PLACEHOLDER.sub(lambda match: str(values[match[1]]), word) for word in self.words]
        for place, file in self.files.items():
            words[place] = str(file.placed(scratch / f"word-{place}") / file.entry)
        started = time.perf_counter()
        ended = subprocess.run(words, stdout=None if "plan" in used else subprocess.PIPE, check=False)
        seconds = time.perf_counter() - started
        if "plan" not in used:
            paths["plan"].write_bytes(ended.stdout)
        if ended.returncode:
            raise RunFailed(f"The program ended with status {ended.returncode}.")
        if not paths["plan"].is_file():
            raise RunFailed("The program wrote no plan.")
        if "vrplib" not in used:
            return read_plan(paths["plan"], instance), seconds
        numbered = read_instance(paths["vrplib"])
        return _renamed(read_plan(paths["plan"], numbered), numbered, instance), seconds


def _renamed(plan: Plan, numbered: Instance, instance: Instance) -> Plan:
    """VRPLIB numbers the customers; give them their ids again."""
    ids = {theirs.id: ours.id for theirs, ours in zip(numbered.nodes, instance.nodes, strict=True)}
    return Plan(
        [
            Route(route.vehicle_type, [ids.get(stop, stop) for stop in route.customers])
            for route in plan.routes
        ]
    )
