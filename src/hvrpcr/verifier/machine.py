"""Arrays of 64-bit integers, and the inner loops' compiler. Without Numba, the same code runs as it is.

Compiled sums wrap round where Python's grow. So every value is kept well within 64 bits: costs that are too
high are lowered to DEAREST, which only weakens a bound, and a path's cost below -FAR ends the check.
"""

import hashlib
import mmap
from array import array
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

Integers = Any
Function = TypeVar("Function", bound=Callable[..., Any])

DEAREST, FAR, NEVER = 1 << 56, 1 << 60, 1 << 61
_SOURCES = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))


def integers(values: Iterable[int]) -> Integers:
    return array("q", values)


def zeros(count: int) -> Integers:
    """They take memory only where they are written."""
    try:
        return memoryview(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY)).cast("q")
    except OSError:
        raise MemoryError from None


def compiled(function: Function) -> Function:
    try:
        from numba import config, njit
    except ImportError:
        return function
    # Compiled code is kept by this name. It does not suit a renamed copy of this folder, other checks of indices,
    # or a change to any file here, as Numba looks only at the function's own.
    variant = _SOURCES.hexdigest()[:16] + "_checked" * bool(config.BOUNDSCHECK)
    function.__qualname__ = f"{__package__}.{function.__name__}_{variant}"
    # The loops allocate nothing, so they need no reference counts, which would take most of their time.
    options = {"nogil": True, "_nrt": False, "forceinline": True, "error_model": "numpy"}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # there is no folder to keep compiled code in
        return cast(Function, njit(**options)(function))
