"""Records that compiled functions pass as one pointer.

Numba passes a named tuple field by field, and an array as seven words. In code with many small functions, that
decides both the speed and the time to compile. Under NUMBA_BOUNDSCHECK each vector keeps its length, and every
index is checked.
"""

import hashlib
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from hvrpcr.compiled.checked import CHECKS_BOUNDS, CheckedPointer, checked_pointer


def _is_vector(field: Any) -> bool:
    return isinstance(field, types.Array) and field.ndim == 1 and field.layout == "C"


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, record: Any) -> None:
        pointer_to = CheckedPointer if CHECKS_BOUNDS else types.CPointer
        self.fields = {
            name: pointer_to(field.dtype) if _is_vector(field) else field
            for name, field in zip(record.fields, record, strict=True)
        }
        # Types are compared by name, and very often.
        super().__init__(
            f"{record.instance_class.__name__}{hashlib.sha256(repr(self.fields).encode()).hexdigest()[:12]}"
        )


@register_model(Reference)
class _ReferenceModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        layout = ir.LiteralStructType(
            [manager.lookup(field).get_value_type() for field in reference.fields.values()]
        )
        super().__init__(manager, reference, layout.as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.fields.get(name)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _field(target: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, list(reference.fields).index(name)))


@intrinsic  # type: ignore[untyped-decorator]
def reference_to(context: Any, record: Any) -> Any:
    if isinstance(record, types.NoneType):
        return record(record), lambda target, *_: target.get_dummy_value()
    reference = Reference(record)

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = cgutils.alloca_once(builder, target.data_model_manager[reference].get_value_type().pointee)
        for index, field in enumerate(record):
            value = builder.extract_value(arguments[0], index)
            if _is_vector(field):
                array = target.make_array(field)(target, builder, value)
                value = checked_pointer(target, builder, field.dtype, array) if CHECKS_BOUNDS else array.data
            builder.store(value, cgutils.gep_inbounds(builder, pointer, 0, index))
        return pointer

    return reference(record), generate
