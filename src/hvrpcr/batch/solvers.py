"""Finds the solver for each way of giving a method."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from hvrpcr.batch.instance_files import distinct
from hvrpcr.batch.jobs import BuiltIn, Solver
from hvrpcr.batch.method_syntax import Parameters, native_path, split_name, split_parameters
from hvrpcr.batch.plugins import Function, is_python_file
from hvrpcr.batch.programs import Program
from hvrpcr.formats.files import PathLike
from hvrpcr.methods import METHODS, method_named
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.fields import flag, label
from hvrpcr.problem.settings import Settings

Unnamed = PathLike | Callable[..., object] | Program
MethodLike = Unnamed | tuple[str, Unnamed]

# The batch sets these, and the record of the run states them.
_SUPPLIED = ("time_limit", "seed")


class PlanFolder(NamedTuple):
    """Finished plans, each named after its instance."""

    name: str
    path: Path


def solver_or_folder(method: MethodLike) -> Solver | PlanFolder:
    name: str | None = None
    if isinstance(method, tuple) and len(method) == 2:
        name, method = label("a method's name", method[0]), method[1]
    if isinstance(method, str | os.PathLike):
        own_name, text = split_name(os.fspath(method))
        if text not in METHODS and os.path.isdir(folder := native_path(text)):
            return PlanFolder(name or own_name or str(Path(folder)), Path(folder))
        name, solver = name or own_name, _written(text)
    elif isinstance(method, Program):
        solver = method
    elif callable(method):
        solver = Function.of(method)
    else:
        raise InputError(f"a method is a name or a function, not {shown(method)}")
    return replace(solver, name=name) if name else solver


def solver_for(method: MethodLike) -> Solver:
    if isinstance(found := solver_or_folder(method), PlanFolder):
        raise InputError(f"{found.path} is a folder, and a method that can be run is needed here")
    return found


def program_for(text: str) -> Program:
    name, command = split_name(text) if "=" in "".join(text.split()[:1]) else (None, text)
    program = Program.named(command)
    return replace(program, name=name) if name else program


def _written(text: str) -> Solver:
    if text not in METHODS and Program.is_command(text):
        return Program.named(text)
    target, parameters = split_parameters(text)
    if supplied := [key for key, _ in parameters if key in _SUPPLIED]:
        option = supplied[0].replace("_", "-")
        raise InputError(f"{text}: {supplied[0]} is the same for every method; set it with --{option}")
    is_path = any(separator in target.rpartition(":")[2] for separator in "/\\")
    if is_python_file(target) or (":" in target and not is_path):
        return replace(Function.named(target), name=text, parameters=parameters)
    if is_path:
        raise InputError(f"{target} is neither a folder of plans nor a program that can be run")
    return _built_in(target, parameters, text)


def _built_in(method: str, parameters: Parameters, name: str) -> BuiltIn:
    options = [option for option in method_named(method).options if option != "start"]
    solver = BuiltIn(method, parameters, name)
    with located(name):
        for key, value in parameters:
            if key not in options:
                raise unknown_name("parameter", key, options)
            if isinstance(getattr(Settings, key), bool):
                flag(key, value)
        solver.settings(Settings())
    return solver


def named_apart(methods: Iterable[Solver | PlanFolder]) -> list[Solver | PlanFolder]:
    """One of ours that is named twice runs once, and keeps its name."""
    once: list[Solver | PlanFolder] = []
    for method in methods:
        if not isinstance(method, BuiltIn) or method not in once:
            once.append(method)
    order = sorted(range(len(once)), key=lambda place: not isinstance(once[place], BuiltIn))
    for place, name in zip(order, distinct(once[place].name for place in order), strict=True):
        method = once[place]
        once[place] = (
            method._replace(name=name) if isinstance(method, PlanFolder) else replace(method, name=name)
        )
    return once
