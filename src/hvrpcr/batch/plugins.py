"""Other people's Python functions as methods. Only their plans are believed."""

import copy
import hashlib
import importlib
import importlib.util
import inspect
import os
import random
import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from hvrpcr.batch.improvements import Improvements
from hvrpcr.batch.method_syntax import Parameters, native_path, with_parameters
from hvrpcr.batch.plugin_files import PluginFiles
from hvrpcr.batch.returned_plans import as_plan
from hvrpcr.problem.errors import InputError, shown, unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan

CANNOT_LOAD = "It cannot be loaded"


class RunFailed(Exception):
    """A run gave no plan. The message says why."""


def described(error: BaseException) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    file, line = (
        (error.filename, error.lineno) if isinstance(error, SyntaxError) else (frame.filename, frame.lineno)
    )
    return f"{type(error).__name__}: {str(error)[:300]} ({os.path.basename(file or '')}, line {line})"


def is_python_file(text: str) -> bool:
    return text.lower().endswith(".py")


@dataclass(frozen=True)
class Function:
    """Found by `attribute` in a `module` or in the sources' entry file; or else `pickled`."""

    name: str
    sources: PluginFiles | None
    attribute: str = ""
    module: str = ""
    pickled: bytes = b""
    parameters: Parameters = ()

    @classmethod
    def named(cls, text: str) -> "Function":
        """From FILE.py:FUNCTION or MODULE:FUNCTION. Nothing is imported yet."""
        place, _, attribute = (f"{text}:solve" if is_python_file(text) else text).rpartition(":")
        if is_python_file(place):
            if not os.path.isfile(place := native_path(place)):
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
        parameters = f" {self.parameters!r}" if self.parameters else ""
        return f"{content} {self.attribute} {hashlib.sha256(self.pickled).hexdigest()}{parameters}"

    @property
    def definition(self) -> str:
        place = self.module or (self.sources.entry if self.sources else "")
        return (
            "a Python object"
            if self.pickled
            else with_parameters(f"{place}:{self.attribute}", self.parameters)
        )

    def plan(
        self, instance: Instance, time_limit: float, seed: int, scratch: Path, improvements: Improvements
    ) -> tuple[Plan, float]:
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
        options: dict[str, object] = {
            name: value
            for name, value in {"time_limit": time_limit, "seed": seed}.items()
            if takes_any or name in takes
        }
        if unknown := [name for name, _ in self.parameters if not takes_any and name not in takes]:
            raise RunFailed(f"{CANNOT_LOAD}: {unknown_name('parameter', unknown[0], takes)}.")
        # The function gets a copy, so that nothing it does to it can sway the check.
        own, started = copy.deepcopy(instance), time.perf_counter()
        # A default such as False or "brief" shows that its `report` means something else.
        if "report" in takes and _is_for_callback(takes["report"]):
            options["report"] = improvements.callback()
        returned = function(own, **options | dict(self.parameters))
        plan = improvements.best if returned is None and improvements.best else as_plan(returned, instance)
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


def _is_for_callback(parameter: inspect.Parameter) -> bool:
    return parameter.default is None or callable(parameter.default)  # no default at all is a class, too
