"""The degrees of 64 vertices as one vector, of bytes or of 16-bit cells, beside a word of bits."""

from llvmlite import ir
from llvmlite.ir import IRBuilder, Value
from numba import types

from hybridbench.solvers.compiler.intrinsics import AS_GIVEN, broadcast, call, instruction
from hybridbench.solvers.compiler.target import instruction_set
from hybridbench.solvers.compiler.vectors import Vector

WORD = 64
_FLAGS = ir.VectorType(ir.IntType(1), WORD)
_BITS = ir.IntType(WORD)
BLOCK = 8
_WORDS = ir.VectorType(_BITS, BLOCK)


def _address(builder: IRBuilder, array: Value, word: Value) -> Value:
    lanes = ir.VectorType(array.type.pointee, WORD)
    return builder.gep(builder.bitcast(array, lanes.as_pointer()), [word], inbounds=True)


@instruction(lambda array: Vector(array.dtype.bitwidth, WORD), AS_GIVEN, types.int64)
def load(builder: IRBuilder, array: Value, word: Value) -> Value:
    return builder.load(_address(builder, array, word), align=WORD)


@instruction(types.void, AS_GIVEN, types.int64, AS_GIVEN)
def store(builder: IRBuilder, array: Value, word: Value, lanes: Value) -> None:
    """The array's cells may be wider than the lanes."""
    address = _address(builder, array, word)
    builder.store(builder.zext(lanes, address.type.pointee), address, align=WORD)


@instruction(Vector(8, WORD), AS_GIVEN)
def narrowed(builder: IRBuilder, cells: Value) -> Value:
    return builder.trunc(cells, ir.VectorType(ir.IntType(8), WORD))


@instruction(AS_GIVEN, AS_GIVEN, types.uint64)
def minus_one(builder: IRBuilder, lanes: Value, bits: Value) -> Value:
    """Subtracts one in the lanes whose bits are set."""
    return builder.add(lanes, builder.sext(builder.bitcast(bits, _FLAGS), lanes.type))


@instruction(AS_GIVEN, AS_GIVEN, types.int64, types.int64)
def plus(builder: IRBuilder, lanes: Value, lane: Value, amount: Value) -> Value:
    """Adds to one lane. Without AVX-512, choosing it by a word of bits would be far slower."""
    chosen, amounts = (
        broadcast(builder, builder.trunc(value, lanes.type.element), lanes.type)
        for value in (lane, amount)
    )
    is_chosen = builder.icmp_unsigned("==", lanes.type(list(range(WORD))), chosen)
    return builder.add(lanes, builder.select(is_chosen, amounts, lanes.type(None)))


@instruction(AS_GIVEN, AS_GIVEN, types.uint64)
def only(builder: IRBuilder, lanes: Value, bits: Value) -> Value:
    """Keeps the lanes whose bits are set, and zeroes the others."""
    return builder.select(builder.bitcast(bits, _FLAGS), lanes, lanes.type(None))


@instruction(types.uint64, AS_GIVEN, types.int64)
def equal(builder: IRBuilder, lanes: Value, value: Value) -> Value:
    values = broadcast(builder, builder.trunc(value, lanes.type.element), lanes.type)
    return builder.bitcast(builder.icmp_unsigned("==", lanes, values), _BITS)


@instruction(types.uint64, AS_GIVEN, AS_GIVEN)
def below(builder: IRBuilder, lanes: Value, cells: Value) -> Value:
    return builder.bitcast(
        builder.icmp_unsigned("<", builder.zext(lanes, cells.type), cells), _BITS
    )


@instruction(Vector(WORD, BLOCK), AS_GIVEN)
def partial_sums(builder: IRBuilder, lanes: Value) -> Value:
    """Numbers that add up to the sum of the lanes. x86 has an instruction that adds eight bytes."""
    for feature, name, count in (
        ("avx512bw", "avx512.psad.bw.512", 64),
        ("avx2", "avx2.psad.bw", 32),
    ):
        if lanes.type.element.width == 8 and feature in instruction_set():
            sums = []
            for first in range(0, WORD, count):
                part = builder.shuffle_vector(lanes, lanes, _places(first, count))
                result = ir.VectorType(_BITS, count // 8)
                sums.append(call(builder, f"llvm.x86.{name}", result, part, part.type(None)))
            return builder.shuffle_vector(sums[0], sums[-1], _places(0, BLOCK))
    wide = builder.zext(lanes, ir.VectorType(ir.IntType(32), WORD))
    total = call(builder, "llvm.vector.reduce.add.v64i32", ir.IntType(32), wide)
    return builder.insert_element(_WORDS(None), builder.zext(total, _BITS), _BITS(0))


def _places(first: int, count: int) -> Value:
    return ir.VectorType(ir.IntType(32), count)(list(range(first, first + count)))


@instruction(Vector(WORD, BLOCK), AS_GIVEN, types.int64)
def load_block(builder: IRBuilder, words: Value, start: Value) -> Value:
    """Several words of bits at once. Those past the end of a row mean nothing."""
    return builder.load(builder.bitcast(builder.gep(words, [start]), _WORDS.as_pointer()), align=8)


@instruction(types.void, AS_GIVEN, AS_GIVEN)
def store_block(builder: IRBuilder, words: Value, block: Value) -> None:
    builder.store(block, builder.bitcast(words, _WORDS.as_pointer()), align=8)
