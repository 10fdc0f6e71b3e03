"""How kernels are compiled with Numba and cached. Importing this module imports Numba."""

import hashlib
import os
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic
from platformdirs import user_cache_path

from hvrpcr.problem.run import Run

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")

# Kernels allocate nothing, so they can do without reference counts, which would dominate small functions.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_ONE_AT_A_TIME = threading.Lock()


# Numba compiles a helper anew for each integer type and each literal that it is called with.
wide = cast(Callable[[Any], int], np.int64)


@cache
def cache_folder() -> Path:
    """A folder for this very source code: Numba itself misses changes to a helper in another file."""
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    package = Path(__file__).parent
    digest.update(str(package).encode())
    for source in [Path(__file__), *sorted(package.glob("*/**/kernels/*.py"))]:
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("hvrpcr", appauthor=False)
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def helper(function: Function) -> Function:
    """A function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A helper for an inner loop, where passing tuples of arrays would cost more than the work."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def kernel(function: Function) -> "Kernel":
    """A compiled function that Python calls."""
    return Kernel(function)


class Kernel:
    """Called with the run and then the function's own arguments. Compiling is announced and not timed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__name__}"
        self._ready = False
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
        try:
            self._compiled = numba.njit(cache=True, **_OPTIONS)(function)
        except RuntimeError:  # no folder can be written to
            self._compiled = numba.njit(**_OPTIONS)(function)
        finally:
            numba.config.CACHE_DIR = users_folder

    def __call__(self, run: Run, *arguments: Any) -> Any:
        if not self._ready:
            with _ONE_AT_A_TIME:
                self._prepare(run, tuple(map(numba.typeof, arguments)))
        return self._compiled(*arguments)

    def _prepare(self, run: Run, signature: tuple[Any, ...]) -> None:
        marker = cache_folder() / f"{self._name}.compiled"
        if not self._ready and not marker.exists():
            with run.off_the_clock("Compiling, once for this installation; the time limit waits."):
                self._compiled.compile(signature)
            if os.access(cache_folder(), os.W_OK):
                marker.touch()
        self._ready = True


@intrinsic  # type: ignore[untyped-decorator]
def _pointers(context: Any, record: Any) -> Any:
    def is_vector(field: Any) -> bool:
        return isinstance(field, numba.types.Array) and field.ndim == 1 and field.layout == "C"

    fields = [numba.types.CPointer(field.dtype) if is_vector(field) else field for field in record]
    result = numba.types.NamedTuple(fields, record.instance_class)

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [builder.extract_value(arguments[0], index) for index in range(len(fields))]
        values = [
            target.make_array(field)(target, builder, value).data if is_vector(field) else value
            for field, value in zip(record, values, strict=True)
        ]
        return target.make_tuple(builder, result, values)

    return result(record), generate


# `bare(record)` turns a named tuple's vectors into pointers, which have no length and no negative indices.
# A pointer is one word and an array seven, which decides the speed of code with many small functions.
# Under NUMBA_BOUNDSCHECK the arrays stay, so that every index is checked.
bare: Callable[[Record], Record] = helper(lambda record: record) if numba.config.BOUNDSCHECK else _pointers
