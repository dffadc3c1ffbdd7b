"""Vectors of 32 cells for kernels. LLVM maps them to whatever instructions the processor has.

`load` and `store` check no bounds: their arrays come from `padded`.
"""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import models, register_model
from numpy.typing import DTypeLike

from hybridbench.solvers.graph import Array
from hybridbench.solvers.intrinsics import broadcast, call, intrinsic, lowest_bit, popcount
from hybridbench.solvers.jit import step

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


class _Vector(types.Type):
    def __init__(self, bits: int) -> None:
        self.llvm = _llvm(bits)
        super().__init__(f"{LANES} x uint{bits}")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def _llvm(bits: int) -> Any:
    return ir.VectorType(ir.IntType(bits), LANES)


_CELLS, _SUMS = _Vector(16), _Vector(32)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, arguments[0]).data
    cell = builder.gep(data, [arguments[1]], inbounds=True)
    return builder.bitcast(cell, _llvm(array.dtype.bitwidth).as_pointer())


@intrinsic
def load(_typing: Any, array: Any, _start: Any) -> Any:
    """The 32 cells of a uint8 or uint16 array from `start` on."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        cells = builder.load(address, align=1, typ=_llvm(array.dtype.bitwidth))
        return builder.zext(cells, _CELLS.llvm)

    return _CELLS(array, types.int64), generate


@intrinsic
def store(_typing: Any, array: Any, _start: Any, _cells: Any) -> Any:
    """Writes 32 cells into a uint16 array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(array, types.int64, _CELLS), generate


@intrinsic
def splat(_typing: Any, _value: Any) -> Any:
    """One value in every lane."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return broadcast(builder, arguments[0], _CELLS.llvm)

    return _CELLS(types.uint16), generate


@intrinsic
def widen(_typing: Any, _cells: Any) -> Any:
    """The same values in 32-bit lanes, for sums that would overflow a cell."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.zext(arguments[0], _SUMS.llvm)

    return _SUMS(_CELLS), generate


@intrinsic
def counting_from(_typing: Any, _first: Any) -> Any:
    """The numbers first, first + 1, and so on."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.add(
            broadcast(builder, arguments[0], _CELLS.llvm), _CELLS.llvm(list(range(LANES)))
        )

    return _CELLS(types.uint16), generate


def _comparison(relation: str) -> Callable[..., Any]:
    """Makes a function whose result has bit i set if lane i of two vectors is in the relation."""

    @intrinsic
    def compare(_typing: Any, _first: Any, _second: Any) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            bits = builder.bitcast(builder.icmp_unsigned(relation, *arguments), ir.IntType(LANES))
            return builder.zext(bits, ir.IntType(64))

        return types.uint64(_CELLS, _CELLS), generate

    return compare


@intrinsic
def lanes_from_bits(_typing: Any, _bits: Any) -> Any:
    """All ones in the lanes whose bits are set, and zero in the others."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.sext(builder.bitcast(arguments[0], _llvm(1)), _CELLS.llvm)

    return _CELLS(types.uint32), generate


def _lanewise(emit: Callable[..., Any]) -> Callable[..., Any]:
    @intrinsic
    def apply(_typing: Any, first: Any, _second: Any) -> Any:
        return first(first, first), lambda _context, builder, _signature, pair: emit(builder, *pair)

    return apply


def _choice(comparison: str) -> Callable[..., Any]:
    return _lanewise(
        lambda builder, a, b: builder.select(builder.icmp_unsigned(comparison, a, b), a, b)
    )


def _reduction(name: str) -> Callable[..., Any]:
    @intrinsic
    def reduce(_typing: Any, vector: Any) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            lane = vector.llvm.element
            reduced = call(
                builder, f"llvm.vector.reduce.{name}.v{LANES}i{lane.width}", lane, *arguments
            )
            return builder.zext(reduced, ir.IntType(64))

        return types.int64(vector), generate

    return reduce


equal_lanes, lower_lanes = _comparison("=="), _comparison("<")
either = _lanewise(ir.IRBuilder.or_)
add = _lanewise(ir.IRBuilder.add)
subtract = _lanewise(ir.IRBuilder.sub)
both = _lanewise(ir.IRBuilder.and_)
lane_minimum, lane_maximum = _choice("<"), _choice(">")
smallest, largest, total = _reduction("umin"), _reduction("umax"), _reduction("add")


@intrinsic
def _lane(_typing: Any, _cells: Any, _index: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.extract_element(*arguments)

    return types.uint16(_CELLS, types.uint64), generate


@intrinsic
def _compress(_typing: Any, _cells: Any, _bits: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        cells, chosen = arguments[0], builder.bitcast(arguments[1], _llvm(1))
        name = f"llvm.experimental.vector.compress.v{LANES}i16"
        return call(builder, name, _CELLS.llvm, cells, chosen, cells)

    return _CELLS(_CELLS, types.uint32), generate


@intrinsic
def _compresses_in_hardware(_typing: Any) -> Any:
    def generate(context: Any, _builder: Any, _signature: Any, _arguments: Any) -> Any:
        _triple, _processor, features = context.codegen().magic_tuple()
        return context.get_constant(types.boolean, "+avx512vbmi2" in features)

    return types.boolean(), generate


@step
def append_lanes(cells: Any, bits: int, buffer: Array, count: int) -> int:
    """Appends the lanes whose bits are set to buffer[:count], and returns the new count.

    It may write a whole vector, so the buffer comes from `list_buffer`.
    """
    left = np.uint64(bits)
    if _compresses_in_hardware():
        store(buffer, count, _compress(cells, left))
        return count + popcount(left)
    while left:
        buffer[np.uint64(count)] = _lane(cells, lowest_bit(left))
        left &= left - np.uint64(1)
        count += 1
    return count
