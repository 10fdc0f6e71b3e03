"""Tests on a block of labels at once, in vector instructions. Each returns a bit for each label that passes.

Numba does not vectorise a search that may stop early, so these are written in LLVM's own vector types, which
it maps to whatever the processor has. They take `bare` pointers, and do not check their indices.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hvrpcr.compiled.checked import CheckedPointer

LANE_BITS = 4
LANES = 1 << LANE_BITS  # labels in a block
GROUP = 16  # subset rows in one entry of a digest


class _Emitter:
    """Writes the instructions of one test."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        self.builder = builder
        self.arguments = [
            builder.extract_value(value, 0) if isinstance(kind, CheckedPointer) else value
            for kind, value in zip(signature.args, arguments, strict=True)
        ]

    def item(self, data: Any, index: Any) -> Any:
        return self.builder.load(self.builder.gep(data, [index]))

    def block(self, data: Any, first: Any, element: Any) -> Any:
        pointer = ir.VectorType(element, LANES).as_pointer()
        return self.builder.load(self.builder.bitcast(self.builder.gep(data, [first]), pointer), align=1)

    def repeated(self, value: Any) -> Any:
        empty, index = ir.VectorType(value.type, LANES)(None), ir.IntType(32)
        single = self.builder.insert_element(empty, value, index(0))
        return self.builder.shuffle_vector(single, empty, ir.VectorType(index, LANES)(None))

    def bits(self, flags: Any) -> Any:
        return self.builder.zext(self.builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


@intrinsic  # type: ignore[untyped-decorator]
def at_most(typing: Any, values: Any, first: Any, limit: Any) -> Any:
    """values[first + lane] <= limit"""

    def generate(*call: Any) -> Any:
        emit = _Emitter(*call)
        values, first, limit = emit.arguments
        block = emit.block(values, first, ir.DoubleType())
        return emit.bits(emit.builder.fcmp_ordered("<=", block, emit.repeated(limit)))

    return types.int64(values, types.int64, types.float64), generate


def _sum_compared(comparison: str) -> Any:
    def define(typing: Any, values: Any, first: Any, addend: Any, limit: Any) -> Any:
        def generate(*call: Any) -> Any:
            emit = _Emitter(*call)
            values, first, addend, limit = emit.arguments
            sums = emit.builder.fadd(emit.block(values, first, ir.DoubleType()), emit.repeated(addend))
            return emit.bits(emit.builder.fcmp_ordered(comparison, sums, emit.repeated(limit)))

        return types.int64(values, types.int64, types.float64, types.float64), generate

    return intrinsic(define)


# values[first + lane] + addend, against the limit
sum_at_most, sum_under = _sum_compared("<="), _sum_compared("<")


@intrinsic  # type: ignore[untyped-decorator]
def subset_of(typing: Any, sets: Any, first: Any, allowed: Any) -> Any:
    """sets[first + lane] & ~allowed == 0"""

    def generate(*call: Any) -> Any:
        emit = _Emitter(*call)
        (sets, first, allowed), builder, word = emit.arguments, emit.builder, ir.IntType(32)
        others = emit.repeated(builder.not_(builder.trunc(allowed, word)))
        extra = builder.and_(emit.block(sets, first, word), others)
        return emit.bits(builder.icmp_unsigned("==", extra, extra.type(None)))

    return types.int64(sets, types.int64, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def penalised_at_most(
    typing: Any, costs: Any, first: Any, digest: Any, charged: Any, smallest: Any, groups: Any, limit: Any
) -> Any:
    """costs[first + lane] + a lower bound on its penalties <= limit

    Each subset row that is set both in the label's digest and in `charged` counts as its group's `smallest`.
    """

    def generate(*call: Any) -> Any:
        emit = _Emitter(*call)
        costs, first, digest, charged, smallest, groups, limit = emit.arguments
        builder, entry = emit.builder, ir.IntType(GROUP)
        entries, reals = ir.VectorType(entry, LANES), ir.VectorType(ir.DoubleType(), LANES)
        count_bits = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(entries, [entries]), f"llvm.ctpop.v{LANES}i{GROUP}"
        )
        total = cgutils.alloca_once_value(builder, emit.block(costs, first, ir.DoubleType()))
        with cgutils.for_range(builder, groups) as loop:
            place = builder.add(builder.mul(first, groups), builder.mul(loop.index, first.type(LANES)))
            due = builder.and_(
                emit.block(digest, place, entry), emit.repeated(emit.item(charged, loop.index))
            )
            count = builder.uitofp(builder.call(count_bits, [due]), reals)
            penalty = builder.fmul(count, emit.repeated(emit.item(smallest, loop.index)))
            builder.store(builder.fadd(builder.load(total), penalty), total)
        return emit.bits(builder.fcmp_ordered("<=", builder.load(total), emit.repeated(limit)))

    return types.int64(costs, types.int64, digest, charged, smallest, types.int64, types.float64), generate
