"""Operations on blocks of 64 counts, in portable LLVM vector IR.

A blocked bit matrix keeps word w of its rows 64b to 64b + 63 side by side, in the 64 cells from
(b * words + w) * 64 on. One vector instruction then works on several rows, with no horizontal sums.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from hybridbench.solvers.intrinsics import broadcast, call, intrinsic

LANES = 64
_WORD = ir.IntType(64)
_COUNT = ir.IntType(16)
_WORDS = ir.VectorType(_WORD, LANES)
_COUNTS = ir.VectorType(_COUNT, LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)


def _data(context: Any, builder: Any, signature: Any, arguments: Any, index: int) -> Any:
    return context.make_array(signature.args[index])(context, builder, arguments[index]).data


def _block(builder: Any, data: Any, index: Any, vector: Any) -> Any:
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [index])


@intrinsic
def count_block(
    _typing: Any, counts: Any, matrix: Any, bits: Any, _words: Any, _index: Any, _rows: Any
) -> Any:
    """Counts the `bits` in each row of block `index`, and returns the largest count.

    The counts go to that block of the uint16 array `counts`. Rows not in the mask `rows` get zero.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counts, matrix, bits = (_data(context, builder, signature, arguments, i) for i in range(3))
        words, index, rows = arguments[3:]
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

    return types.int64(counts, matrix, bits, types.int64, types.int64, types.uint64), generate


@intrinsic
def at_least(_typing: Any, counts: Any, _index: Any, _threshold: Any) -> Any:
    """The mask of the counts in block `index` that reach a threshold from 0 to 65,535."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counts = _data(context, builder, signature, arguments, 0)
        values = builder.load(_block(builder, counts, arguments[1], _COUNTS), align=2)
        threshold = broadcast(builder, builder.trunc(arguments[2], _COUNT), _COUNTS)
        return builder.bitcast(builder.icmp_unsigned(">=", values, threshold), _WORD)

    return types.uint64(counts, types.int64, types.int64), generate
