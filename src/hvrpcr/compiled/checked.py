"""A pointer that knows its length, for when Numba checks bounds.

Arrays would check their indices too, but records of them take minutes to compile.
"""

import operator
from typing import Any

from numba import config, types
from numba.core import cgutils
from numba.core.imputils import lower_builtin
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import models, register_model

CHECKS_BOUNDS = bool(config.BOUNDSCHECK)


class CheckedPointer(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"checked({dtype})")


@register_model(CheckedPointer)
class _Model(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, pointer: CheckedPointer) -> None:
        super().__init__(manager, pointer, [("data", types.CPointer(pointer.dtype)), ("size", types.intp)])


def checked_pointer(context: Any, builder: Any, dtype: Any, array: Any) -> Any:
    pointer = cgutils.create_struct_proxy(CheckedPointer(dtype))(context, builder)
    pointer.data, pointer.size = array.data, array.nitems
    return pointer._getvalue()


@infer_global(operator.getitem)
class _Get(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer, index = arguments
        if isinstance(pointer, CheckedPointer) and isinstance(index, types.Integer):
            return signature(pointer.dtype, pointer, types.intp)
        return None


@infer_global(operator.setitem)
class _Set(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, keywords: Any) -> Any:
        pointer, index, _ = arguments
        if isinstance(pointer, CheckedPointer) and isinstance(index, types.Integer):
            return signature(types.none, pointer, types.intp, pointer.dtype)
        return None


def _address(context: Any, builder: Any, pointer: Any, index: Any) -> Any:
    with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, builder.extract_value(pointer, 1))):
        context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
    return builder.gep(builder.extract_value(pointer, 0), [index])


@lower_builtin(operator.getitem, CheckedPointer, types.intp)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, typed: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, *arguments))


@lower_builtin(operator.setitem, CheckedPointer, types.intp, types.Any)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, typed: Any, arguments: Any) -> None:
    builder.store(arguments[2], _address(context, builder, *arguments[:2]))
