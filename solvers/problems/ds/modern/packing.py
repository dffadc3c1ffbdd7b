"""Renumbers the live part of a component into two small blocked bit matrices."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of
from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, partners
from hybridbench.solvers.problems.ds.modern.state import Record, record
from hybridbench.solvers.problems.ds.modern.vectors import LANES

CACHE_LINE = 64


class Packed(NamedTuple):
    """It follows from the cover, so snapshots leave it out."""

    by_set: Array  # a row of elements for each set
    by_element: Array  # a row of sets for each element
    number: Array  # of a live set
    original: Array  # the set with a given number
    shape: Record


def _aligned_words(length: int) -> Array:
    room = np.zeros(length + CACHE_LINE // 8, np.uint64)
    return room[-room.ctypes.data % CACHE_LINE // 8 :][:length]


def new_packed(vertices: int) -> Packed:
    """Room for any component."""
    words = -(-vertices // 64)
    return Packed(
        by_set=_aligned_words(words * words * LANES),
        by_element=_aligned_words(words * words * LANES),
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
