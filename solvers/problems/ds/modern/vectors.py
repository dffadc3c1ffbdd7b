"""Operations on blocks of 64 counts, in portable LLVM vector IR.

A blocked bit matrix keeps word w of its rows 64b to 64b + 63 side by side, in the 64 cells from
(b * words + w) * 64 on. One vector instruction then works on several rows, with no horizontal sums.
"""

from llvmlite import ir
from llvmlite.ir import IRBuilder, Value
from numba import types
from numba.core import cgutils

from hybridbench.solvers.compiler.intrinsics import AS_GIVEN, broadcast, call, instruction

LANES = 64
_WORD = ir.IntType(64)
_COUNT = ir.IntType(16)
_WORDS = ir.VectorType(_WORD, LANES)
_COUNTS = ir.VectorType(_COUNT, LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)


def _block(builder: IRBuilder, data: Value, index: Value, vector: ir.VectorType) -> Value:
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [index])


@instruction(types.int64, AS_GIVEN, AS_GIVEN, AS_GIVEN, types.int64, types.int64, types.uint64)
def count_block(builder: IRBuilder, *arguments: Value) -> Value:
    """Counts the `bits` in each row of block `index`, and returns the largest count.

    The counts go to that block of the uint16 array `counts`. Rows not in the mask `rows` get zero.
    """
    counts, matrix, bits, words, index, rows = arguments
    first = builder.mul(index, words)
    total = cgutils.alloca_once_value(builder, _WORDS(None))
    with cgutils.for_range(builder, words) as loop:
        cells = _block(builder, matrix, builder.add(first, loop.index), _WORDS)
        wanted = broadcast(builder, builder.load(builder.gep(bits, [loop.index])), _WORDS)
        both = builder.and_(builder.load(cells, align=8), wanted)
        ones = call(builder, "llvm.ctpop.v64i64", _WORDS, both)
        builder.store(builder.add(builder.load(total), ones), total)
    narrow = builder.trunc(builder.load(total), _COUNTS)
    masked = builder.select(builder.bitcast(rows, _FLAGS), narrow, _COUNTS(None))
    builder.store(masked, _block(builder, counts, index, _COUNTS), align=2)
    return builder.zext(call(builder, "llvm.vector.reduce.umax.v64i16", _COUNT, masked), _WORD)


@instruction(types.uint64, AS_GIVEN, types.int64, types.int64)
def at_least(builder: IRBuilder, counts: Value, index: Value, threshold: Value) -> Value:
    """The mask of the counts in block `index` that reach a threshold from 0 to 65,535."""
    values = builder.load(_block(builder, counts, index, _COUNTS), align=2)
    thresholds = broadcast(builder, builder.trunc(threshold, _COUNT), _COUNTS)
    return builder.bitcast(builder.icmp_unsigned(">=", values, thresholds), _WORD)
