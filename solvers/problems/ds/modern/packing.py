"""Packs the live part of a component into two small blocked bit matrices, and counts in them.

A blocked bit matrix keeps word w of its rows 64b to 64b + 63 side by side, in the 64 cells from
(b * words + w) * 64 on. One vector instruction then works on several rows, with no horizontal sums.
"""

from typing import NamedTuple

import numpy as np
from llvmlite import ir
from llvmlite.ir import IRBuilder, Value
from numba import types
from numba.core import cgutils

from hybridbench.solvers.compiler.bits import bit_of
from hybridbench.solvers.compiler.intrinsics import AS_GIVEN, broadcast, call, instruction
from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.meter import Record, record
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, partners

LANES = 64
_WORD = ir.IntType(64)
_COUNT = ir.IntType(16)
_WORDS = ir.VectorType(_WORD, LANES)
_COUNTS = ir.VectorType(_COUNT, LANES)
_FLAGS = ir.VectorType(ir.IntType(1), LANES)


class Packed(NamedTuple):
    """The two matrices. They follow from the cover, so snapshots leave them out."""

    by_set: Array  # a row of elements for each set
    by_element: Array  # a row of sets for each element
    number: Array  # the number of each live set in the matrices
    original: Array  # the set with a given number
    shape: Record


def new_packed(vertices: int) -> Packed:
    """Room for any component."""
    words = bitsets.words_for(vertices)
    return Packed(
        by_set=padded(words * words * LANES, dtype=np.uint64),
        by_element=padded(words * words * LANES, dtype=np.uint64),
        number=np.zeros(2 * vertices, np.uint16),
        original=np.zeros(vertices, np.uint16),
        shape=record("sets", "elements", "set_words", "element_words", "is_filled"),
    )


@inline
def cell(row: int, word: int, words: int) -> np.uint64:
    """Where a blocked matrix with `words` words a row keeps one of them."""
    return np.uint64(((row >> 6) * words + word) * LANES + (row & 63))


@subroutine
def pack(packed: Packed, cover: Cover, component: Component) -> int:
    """Fills the matrices, and returns the work that this took."""
    sets = 0
    for item in component.sets:
        if cover.alive[item]:
            packed.number[item] = sets
            packed.original[sets] = item
            sets += 1
    elements = 0
    for item in component.elements:
        elements += cover.alive[item]
    set_words = (sets + 63) >> 6
    element_words = (elements + 63) >> 6
    work = set_words * element_words * LANES
    for index in range(work):
        packed.by_set[index] = 0
        packed.by_element[index] = 0
    row = 0
    for item in component.elements:
        if cover.alive[item]:
            for partner in partners(cover.lists, item):
                # A dead set writes a zero to row 0, which is cheaper than a branch.
                live = cover.alive[partner]
                column = np.int64(packed.number[partner] * live)
                packed.by_set[cell(column, row >> 6, element_words)] |= bit_of(row) * live
                packed.by_element[cell(row, column >> 6, set_words)] |= bit_of(column) * live
            work += 3 * len(partners(cover.lists, item))
            row += 1
    shape = packed.shape
    shape.sets = sets
    shape.elements = elements
    shape.set_words = set_words
    shape.element_words = element_words
    shape.is_filled = True
    return work + len(component.sets) + len(component.elements)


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
