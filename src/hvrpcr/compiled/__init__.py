"""How kernels are compiled with Numba and cached. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from hvrpcr.compiled.checked import CheckedPointer, checked_pointer
from hvrpcr.compiled.dispatch import Kernel
from hvrpcr.compiled.helpers import HelperCompiler

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")

# Kernels allocate nothing, so they can do without reference counts, which would dominate small functions.
_CHECKED = bool(numba.config.BOUNDSCHECK)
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
            pipeline_class=HelperCompiler, no_cpython_wrapper=True, forceinline=not _CHECKED, **_OPTIONS
        )(function),
    )


def kernel(function: Function) -> Kernel:
    """A compiled function that Python calls."""
    return Kernel(numba.njit(**_OPTIONS)(function))


@intrinsic  # type: ignore[untyped-decorator]
def _pointers(context: Any, record: Any) -> Any:
    def is_vector(field: Any) -> bool:
        return isinstance(field, numba.types.Array) and field.ndim == 1 and field.layout == "C"

    pointer_to = CheckedPointer if _CHECKED else numba.types.CPointer
    fields = [pointer_to(field.dtype) if is_vector(field) else field for field in record]
    result = numba.types.NamedTuple(fields, record.instance_class)

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def pointer(field: Any, value: Any) -> Any:
            array = target.make_array(field)(target, builder, value)
            return checked_pointer(target, builder, field.dtype, array) if _CHECKED else array.data

        values = [builder.extract_value(arguments[0], index) for index in range(len(fields))]
        values = [
            pointer(field, value) if is_vector(field) else value
            for field, value in zip(record, values, strict=True)
        ]
        return target.make_tuple(builder, result, values)

    return result(record), generate


# `bare(record)` turns a named tuple's vectors into pointers, which have no length and no negative indices.
# A pointer is one word and an array seven, which decides the speed of code with many small functions.
# Under NUMBA_BOUNDSCHECK each pointer carries its length, and every index is checked.
bare: Callable[[Record], Record] = _pointers
