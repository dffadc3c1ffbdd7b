"""Finding an induced path x - y - z with a given end x, as Cluster Editing does at every node.

The middle y is a neighbour of x, and z is a *stranger*: a neighbour of y that is neither x nor
adjacent to x. These operations assume that the graph has lost no vertices but whole components.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import set_cells
from hybridbench.solvers.compiler.dispatch import operation, operation_with_default
from hybridbench.solvers.compiler.intrinsics import lowest_bit
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, list_buffer, padded
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops

NOT_FOUND = 0xFFFF  # above every vertex, so that it is also the lowest of no vertices
MiddleAndEnd = tuple[int | np.int64, int | np.int64]


class PathScratch(NamedTuple):
    around: Array  # for the neighbours of x
    buffer: Array
    marks: Array  # NOT_FOUND for x and its neighbours, and all zero between uses
    bits: Array  # the neighbours of x, LANES to a cell


def build_path_scratch(n: int) -> PathScratch:
    around, buffer = (list_buffer(n, first_line=line) for line in (12, 20))
    marks = padded(n, first_line=28)
    return PathScratch(around, buffer, marks, np.zeros(len(marks) // LANES, dtype=np.uint64))


@operation_with_default
def takes_shortcuts(graph: Representation) -> bool:
    """Whether the search may use what it knows from the parent node to look at fewer vertices."""
    return True


@operation_with_default
def path_from(graph: Representation, x: int, first: int, scratch: PathScratch) -> MiddleAndEnd:
    """The lowest (y, z), or NOT_FOUND twice. It is known that no y is below `first`, and that no
    vertex below x is the end of an induced path."""
    return path_by_marks(graph, x, first, scratch)


@step
def lowest_from(vertices: Array, first: int) -> np.int64:
    """The lowest of the vertices that is at least `first`."""
    lowest = np.int64(NOT_FOUND)
    for i in range(len(vertices)):
        if vertices[i] >= first and vertices[i] < lowest:
            lowest = np.int64(vertices[i])
    return lowest


@step
def stranger_by_queries(graph: Representation, x: int, y: int, buffer: Array) -> np.int64:
    """The lowest stranger, by an adjacency query for each neighbour of y."""
    around = ops.neighbors(graph, y, buffer)
    lowest = np.int64(NOT_FOUND)
    for i in range(len(around)):
        z = np.int64(around[i])
        if z != x and not ops.adjacent(graph, x, z) and z < lowest:
            lowest = z
    return lowest


@step
def path_by_marks(graph: Representation, x: int, first: int, scratch: PathScratch) -> MiddleAndEnd:
    """Marks the neighbours of x in an array, and so needs no adjacency query."""
    around, marks = ops.neighbors(graph, x, scratch.around), scratch.marks
    set_cells(marks, around, NOT_FOUND)
    marks[np.uint64(x)] = NOT_FOUND
    y, z = lowest_from(around, first), np.int64(NOT_FOUND)
    while y != NOT_FOUND:
        theirs = ops.neighbors(graph, y, scratch.buffer)
        for i in range(len(theirs)):
            z = min(z, np.int64(theirs[i] | marks[theirs[i]]))
        if z != NOT_FOUND:
            break
        y = lowest_from(around, y + 1)
    set_cells(marks, around, 0)
    marks[np.uint64(x)] = 0
    return y, z


class BitRows:
    """A representation inherits this if it can give a row as bits, by `neighbor_bits`."""


@operation
def neighbor_bits(graph: BitRows, v: int, start: int) -> np.uint64:
    """A bit for each neighbour of v among the LANES vertices from `start`, a multiple of LANES."""


@path_from.register(BitRows)
def _path_by_bits(graph: BitRows, x: int, first: int, scratch: PathScratch) -> MiddleAndEnd:
    near = scratch.bits
    for piece in range(len(near)):
        near[piece] = neighbor_bits(graph, x, piece * LANES)
    near[np.uint64(x // LANES)] |= np.uint64(1 << x % LANES)
    for middle_piece in range(first // LANES, len(near)):
        middles = near[np.uint64(middle_piece)]
        while middles:
            y = middle_piece * LANES + np.int64(lowest_bit(middles))
            middles &= middles - np.uint64(1)
            if y < first or y == x:
                continue
            for piece in range(len(near)):
                strangers = neighbor_bits(graph, y, piece * LANES) & ~near[piece]
                if strangers:
                    return y, piece * LANES + np.int64(lowest_bit(strangers))
    return NOT_FOUND, NOT_FOUND


@operation_with_default
def has_unequal_neighbor(graph: Representation, v: int, buffer: Array) -> bool:
    """Whether a neighbour of v has another degree than v, so that their component is no clique."""
    around = ops.neighbors(graph, v, buffer)
    for i in range(len(around)):
        if ops.degree(graph, around[i]) != len(around):
            return True
    return False
