"""Vectors of 32 cells for kernels. LLVM maps them to whatever instructions the processor has.

`load` and `store` check no bounds: their arrays come from `padded`.
"""

from math import prod

import numpy as np
from llvmlite import ir
from llvmlite.ir import IRBuilder, Value
from numba import types
from numba.extending import models, register_model
from numpy.typing import DTypeLike

from hybridbench.solvers.compiler.intrinsics import (
    AS_GIVEN,
    broadcast,
    call,
    instruction,
    lowest_bit,
    popcount,
)
from hybridbench.solvers.compiler.jit import Compiled, step
from hybridbench.solvers.compiler.target import instruction_set
from hybridbench.solvers.core.graph import Array

LANES = 32
_LINE_BYTES = 64
_PAGE_BYTES = 4096


def padded(*shape: int, dtype: DTypeLike = np.uint16, first_line: int = 0) -> Array:
    """Zeros in rows of whole vectors, placed alike in every run so that timings repeat.

    The array starts at cache line `first_line` of a page. The rows of a matrix take an odd number
    of vectors, since a stride that is a power of two would crowd a column into one cache set.
    """
    vectors = max(1, -(-shape[-1] // LANES))
    shape = (*shape[:-1], (vectors | 1 if len(shape) > 1 else vectors) * LANES)
    size = prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + _PAGE_BYTES, dtype=np.uint8)
    start = (first_line * _LINE_BYTES - memory.ctypes.data) % _PAGE_BYTES
    return memory[start : start + size].view(dtype).reshape(shape)


def stacked(levels: int, n: int, first_line: int = 0) -> Array:
    """A padded vector of n cells for each level. Levels that are never reached cost no memory."""
    return padded(levels * len(padded(n)), first_line=first_line).reshape(levels, -1)


def list_buffer(n: int, first_line: int = 0) -> Array:
    """Room for a list of up to n vertices that is written a vector at a time."""
    return padded(n + LANES, first_line=first_line)


class Vector(types.Type):
    """In a kernel, a value of several unsigned numbers."""

    def __init__(self, bits: int, lanes: int = LANES) -> None:
        self.llvm = ir.VectorType(ir.IntType(bits), lanes)
        super().__init__(f"{lanes} x uint{bits}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: object, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def _llvm(bits: int) -> ir.VectorType:
    return ir.VectorType(ir.IntType(bits), LANES)


_CELLS, _SUMS = Vector(16), Vector(32)


def _address(builder: IRBuilder, array: Value, start: Value) -> Value:
    cell = builder.gep(array, [start], inbounds=True)
    return builder.bitcast(cell, _llvm(array.type.pointee.width).as_pointer())


@instruction(_CELLS, AS_GIVEN, types.int64)
def load(builder: IRBuilder, array: Value, start: Value) -> Value:
    """The 32 cells of a uint8 or uint16 array from `start` on."""
    cells = _llvm(array.type.pointee.width)
    return builder.zext(builder.load(_address(builder, array, start), "", 1, cells), _CELLS.llvm)


@instruction(types.void, AS_GIVEN, types.int64, _CELLS)
def store(builder: IRBuilder, array: Value, start: Value, cells: Value) -> None:
    """Writes 32 cells into a uint16 array."""
    builder.store(cells, _address(builder, array, start), align=1)


@instruction(_CELLS, types.uint16)
def splat(builder: IRBuilder, value: Value) -> Value:
    """One value in every lane."""
    return broadcast(builder, value, _CELLS.llvm)


@instruction(_SUMS, _CELLS)
def widen(builder: IRBuilder, cells: Value) -> Value:
    """The same values in 32-bit lanes, for sums that would overflow a cell."""
    return builder.zext(cells, _SUMS.llvm)


@instruction(_CELLS, types.uint16)
def counting_from(builder: IRBuilder, first: Value) -> Value:
    """The numbers first, first + 1, and so on."""
    return builder.add(broadcast(builder, first, _CELLS.llvm), _CELLS.llvm(list(range(LANES))))


@instruction(_CELLS, types.uint32)
def lanes_from_bits(builder: IRBuilder, bits: Value) -> Value:
    """All ones in the lanes whose bits are set, and zero in the others."""
    return builder.sext(builder.bitcast(bits, _llvm(1)), _CELLS.llvm)


def _comparison(relation: str) -> Compiled:
    """Makes a function whose result has bit i set if lane i of two vectors is in the relation."""

    def compare(builder: IRBuilder, first: Value, second: Value) -> Value:
        bits = builder.bitcast(builder.icmp_unsigned(relation, first, second), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return instruction(types.uint64, _CELLS, _CELLS)(compare)


def _reduction(name: str) -> Compiled:
    def reduce(builder: IRBuilder, vector: Value) -> Value:
        lane, lanes = vector.type.element, vector.type.count
        reduced = call(builder, f"llvm.vector.reduce.{name}.v{lanes}i{lane.width}", lane, vector)
        return builder.zext(reduced, ir.IntType(64))

    return instruction(types.int64, AS_GIVEN)(reduce)


_lanewise = instruction(AS_GIVEN, AS_GIVEN, AS_GIVEN)
either = _lanewise(lambda builder, a, b: builder.or_(a, b))
both = _lanewise(lambda builder, a, b: builder.and_(a, b))
add = _lanewise(lambda builder, a, b: builder.add(a, b))
subtract = _lanewise(lambda builder, a, b: builder.sub(a, b))
lane_minimum = _lanewise(lambda ir, a, b: ir.select(ir.icmp_unsigned("<", a, b), a, b))
lane_maximum = _lanewise(lambda ir, a, b: ir.select(ir.icmp_unsigned(">", a, b), a, b))
equal_lanes, lower_lanes = _comparison("=="), _comparison("<")
smallest, largest, total = _reduction("umin"), _reduction("umax"), _reduction("add")


@instruction(types.void, AS_GIVEN, types.int64, _CELLS, types.uint32)
def _store_chosen(
    builder: IRBuilder, array: Value, start: Value, cells: Value, bits: Value
) -> None:
    """Writes the chosen lanes side by side, and anything after them. AVX-512 without VBMI2 can
    only compress 32-bit lanes, so there it takes two halves."""
    lanes, width = (LANES, 16) if "avx512vbmi2" in instruction_set() else (LANES // 2, 32)
    for first in range(0, LANES, lanes):
        part = ir.VectorType(ir.IntType(32), lanes)(list(range(first, first + lanes)))
        part = builder.shuffle_vector(cells, cells, part)
        wide = builder.zext(part, ir.VectorType(ir.IntType(width), lanes))
        chosen = builder.trunc(builder.lshr(bits, bits.type(first)), ir.IntType(lanes))
        mask = builder.bitcast(chosen, ir.VectorType(ir.IntType(1), lanes))
        name = f"llvm.experimental.vector.compress.v{lanes}i{width}"
        packed = builder.trunc(call(builder, name, wide.type, wide, mask, wide), part.type)
        address = builder.bitcast(builder.gep(array, [start]), part.type.as_pointer())
        builder.store(packed, address, align=1)
        start = builder.add(start, builder.zext(builder.ctpop(chosen), start.type))


@instruction(types.boolean)
def _compresses_in_hardware(builder: IRBuilder) -> Value:
    return ir.IntType(1)("avx512f" in instruction_set())


@step
def append_lanes(cells: Vector, bits: int, buffer: Array, count: int) -> int:
    """Appends the lanes whose bits are set to buffer[:count], and returns the new count.

    It may write a whole vector, so the buffer comes from `list_buffer`.
    """
    left = np.uint64(np.uint32(bits))
    if _compresses_in_hardware():
        _store_chosen(buffer, count, cells, left)
        return count + popcount(left)
    start = np.uint64(count)
    store(buffer, count, cells)
    while left:
        buffer[np.uint64(count)] = buffer[start + lowest_bit(left)]
        left &= left - np.uint64(1)
        count += 1
    return count
