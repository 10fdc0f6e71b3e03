"""Arrays of 64-bit integers, and the inner loops' compiler. Without Numba, the same code runs as it is.

Compiled sums wrap round where Python's grow. So every value is kept well within 64 bits: costs that are too
high are lowered to DEAREST, which only weakens a bound, and a path's cost below -FAR ends the check.
"""

import mmap
from array import array
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

Integers = Any
Function = TypeVar("Function", bound=Callable[..., Any])

DEAREST, FAR, NEVER = 1 << 56, 1 << 60, 1 << 61


def integers(values: Iterable[int]) -> Integers:
    return array("q", values)


def zeros(count: int) -> Integers:
    """They take memory only where they are written."""
    return memoryview(mmap.mmap(-1, 8 * max(count, 1), access=mmap.ACCESS_COPY)).cast("q")


def compiled(function: Function) -> Function:
    try:
        from numba import njit
    except ImportError:
        return function
    # A copy of this folder under another name must not load the original's compiled code.
    function.__qualname__ = f"{__package__}.{function.__name__}"
    # The loops allocate nothing, so they need no reference counts, which would take most of their time.
    options = {"nogil": True, "_nrt": False, "forceinline": True, "error_model": "numpy"}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # there is no folder to keep compiled code in
        return cast(Function, njit(**options)(function))
