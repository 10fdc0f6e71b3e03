"""How kernels are compiled with Numba and cached. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from hvrpcr.compiled.checked import CHECKS_BOUNDS
from hvrpcr.compiled.dispatch import Kernel
from hvrpcr.compiled.helpers import HelperCompiler
from hvrpcr.compiled.references import reference_to

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")

# Kernels allocate nothing, so they can do without reference counts, which would dominate small functions.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


# Numba compiles a helper anew for each integer type and each literal that it is called with.
wide = cast(Callable[[Any], int], np.int64)


def helper(function: Function) -> Function:
    """A function that only compiled code calls."""
    return cast(
        Function, numba.njit(pipeline_class=HelperCompiler, no_cpython_wrapper=True, **_OPTIONS)(function)
    )


def inlined(function: Function) -> Function:
    """A helper for an inner loop, where passing tuples of arrays would cost more than the work."""
    return cast(
        Function,
        numba.njit(
            pipeline_class=HelperCompiler, no_cpython_wrapper=True, forceinline=not CHECKS_BOUNDS, **_OPTIONS
        )(function),
    )


def kernel(function: Function) -> Kernel:
    """A compiled function that Python calls."""
    return Kernel(numba.njit(**_OPTIONS)(function))


# `bare(record)` is a reference to a named tuple whose vectors are pointers, with no length and no negative indices.
# It is for a kernel's arguments, and lasts until that kernel returns. None stays None.
bare: Callable[[Record], Record] = reference_to
